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
    shown = [_row("td", row) for row in islice(rows, MAX_ROWS)]
    parts = [f"<p>{_as_text(summary)}</p>"]
    if shown:
        head, body = _row("th", header), "".join(shown)
        parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
    if n_rows > len(shown):
        parts.append(f"<p>… and {counted(n_rows - len(shown), 'more row')}</p>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _row(tag: str, values: Iterable[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{_as_text(_cell(value))}</{tag}>' for value in values)}</tr>"


def _cell(value: object) -> str:
    if isinstance(value, Real) and not isinstance(value, Integral):
        return f"{float(value):.6g}"
    text = "" if value is None else str(value)
    return text if len(text) <= _MAX_CHARACTERS else text[: _MAX_CHARACTERS - 1] + "…"


def _as_text(text: str) -> str:
    # Not every notebook heeds the classes that turn MathJax off, but no formula spans elements.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))
