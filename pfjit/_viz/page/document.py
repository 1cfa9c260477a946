"""Puts a page together, as one file that needs nothing else."""

import html
import json
from dataclasses import dataclass
from importlib.resources import files
from string import Template
from typing import Any

from bokeh.resources import Resources

from pfjit._errors import InputError
from pfjit._files import StrPath, whole_file
from pfjit._viz.figures.files import is_page
from pfjit._viz.fonts import one_line

_SCRIPTS = (
    *("scene.js", "network.js", "view.js", "labels.js", "drawing.js"),
    *("controls.js", "details.js", "clusters.js", "legend.js", "main.js"),
)
# A link to a DOI opens in a tab of its own, where the publisher's site must work as usual.
_SANDBOX = "allow-scripts allow-popups allow-popups-to-escape-sandbox"


@dataclass(frozen=True, repr=False)
class Page:
    """A web page, as `pfjit.plot_interactive` returns it. `html` is its text."""

    html: str

    def save(self, path: StrPath) -> None:
        """Write the page to a file whose name ends in .html."""
        if not is_page(path):
            raise InputError(f"cannot save a page as {path}: end its name in .html")
        with whole_file(path) as stream:
            stream.write(self.html.encode())

    def __repr__(self) -> str:
        return "<interactive page: display it in a notebook, or call .save('map.html')>"

    def _repr_html_(self) -> str:
        """Return a frame, which keeps the page's scripts and styles apart from a notebook's."""
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" sandbox="{_SANDBOX}" title="Network" '
            'style="width: 100%; height: 640px; border: 1px solid #ccd2d9"></iframe>'
        )


def assemble(title: str | None, note: str, content: dict[str, Any]) -> Page:
    """Return the page that shows `content`, with a note under its title."""
    data = json.dumps(content, separators=(",", ":"), allow_nan=False)
    return Page(
        Template(_own_file("page.html")).substitute(
            title=html.escape(one_line(title or "Network")),
            note=html.escape(note),
            style=_own_file("page.css"),
            bokeh="\n".join(Resources("inline", components=["bokeh"], log_level="warn").js_raw),
            content=data.replace("<", "\\u003c"),  # No label can then end its script element.
            scripts="\n".join(map(_own_file, _SCRIPTS)),
        )
    )


def _own_file(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
