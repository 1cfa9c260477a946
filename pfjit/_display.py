"""How a result looks in a notebook: a short summary over the first rows of a table."""

import html
import re
from collections.abc import Iterable
from itertools import islice
from numbers import Integral, Real

from pfjit._errors import counted

MAX_ROWS = 10

_MAX_CHARACTERS = 200


def html_summary(
    summary: str,
    header: Iterable[object] = (),
    rows: Iterable[Iterable[object]] = (),
    n_rows: int = 0,
) -> str:
    """Return the HTML for a `_repr_html_`. All that is passed in is shown as plain text.

    Only the first `MAX_ROWS` of `rows` are read. `n_rows` is how many there are in all.
    """
    shown = [tuple(row) for row in islice(rows, MAX_ROWS)]
    parts = [f"<p>{_as_text(summary)}</p>"]
    if shown:
        sides = [_side(column) for column in zip(*shown, strict=True)]
        head, body = _row("th", header, sides), "".join(_row("td", row, sides) for row in shown)
        parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
    if n_rows > len(shown):
        parts.append(f"<p>… and {counted(n_rows - len(shown), 'more row')}</p>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _side(column: Iterable[object]) -> str:
    return "left" if any(isinstance(value, str) for value in column) else "right"


def _row(tag: str, values: Iterable[object], sides: Iterable[str]) -> str:
    cells = (
        f'<{tag} style="text-align: {side}">{_as_text(_cell(value))}</{tag}>'
        for value, side in zip(values, sides, strict=True)
    )
    return f"<tr>{''.join(cells)}</tr>"


def _cell(value: object) -> str:
    if isinstance(value, Real) and not isinstance(value, Integral):
        return f"{float(value):.6g}"
    text = "" if value is None else str(value)
    return text if len(text) <= _MAX_CHARACTERS else text[: _MAX_CHARACTERS - 1] + "…"


def _as_text(text: str) -> str:
    # Not every notebook heeds the classes that turn MathJax off, but no formula spans elements.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))
