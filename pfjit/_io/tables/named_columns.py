"""Reads named columns of a CSV or TSV file as text, with the line on which each row starts.

`delimiters.find_header` finds the header, and `places_of` a name in it. A cell may be of any length
and span lines.
"""

import unicodedata
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np

from pfjit._io.core.cells import Rows, split
from pfjit._io.core.text import Text
from pfjit._io.tables.cell_values import QUOTED, unquoted
from pfjit._io.tables.delimiters import Header

# Receives the line of a row that does not fit the header, and the row's number of cells.
OnRagged = Callable[[int, int], None]

_OPEN_QUOTE = (
    "a cell opens with a double quote but does not end with one; put quotes around the whole "
    "cell, and double those within it"
)


def read_places(
    text: Text,
    header: Header,
    places: list[int],
    plain_quotes: bool = False,
    on_ragged: OnRagged | None = None,
) -> tuple[list[int], list[list[str]]]:
    """Return the line of each row below a header, and the cells of the columns at some places.

    Blank rows are left out, and so are the repeats of the header that joined exports have.
    With `plain_quotes`, a double quote is a character like any other, as in many tab files.
    A row that is longer than the header, or ends before a wanted column, is an error. If
    `on_ragged` is given, it hears instead of every row that is longer or shorter than the header,
    and the row is kept, with empty text for the cells that it lacks.
    """
    rows = _rows_below(text, header, plain_quotes)
    line_ends = np.flatnonzero(rows.cells.data == ord("\n"))
    lines = (np.searchsorted(line_ends, rows.column(0).starts) + 1).tolist()

    def content(written: str) -> str:
        return (written if plain_quotes else unquoted(written)).strip()

    columns = [list(map(content, rows.column(place).strings())) for place in places]
    width, kept = len(header.names), []
    for row, (line, n_cells) in enumerate(zip(lines, rows.n_cells.tolist(), strict=True)):
        # Only a row that may be blank, a header or ragged is read in full.
        if columns[0][row] in ("", header.names[places[0]]) or n_cells != width:
            cells = list(map(content, rows.row(row).strings()))
            if not any(cells) or cells[:width] == header.names:
                continue
            if any(cells[width:]) or n_cells < width:
                if on_ragged is not None:
                    on_ragged(line, n_cells)
                elif n_cells > width or n_cells <= max(places):
                    raise text.error_on_line(line, _ragged(header, n_cells, max(places)))
        kept.append(row)
    return [lines[row] for row in kept], [[column[row] for row in kept] for column in columns]


def places_of(names: Sequence[Hashable], wanted: Hashable) -> list[int]:
    """Find a name as it is, or else without regard to case and surrounding spaces."""
    exact = [place for place, name in enumerate(names) if name == wanted]
    return exact or [place for place, name in enumerate(names) if _loose(name) == _loose(wanted)]


def _loose(name: Hashable) -> str:
    return unicodedata.normalize("NFKC", str(name).strip().casefold())


def _rows_below(text: Text, header: Header, plain_quotes: bool) -> Rows:
    # Blank lines replace the titles, so that lines keep their numbers and a stray quote is gone.
    below = text.data[header.end :].replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    body = Text(text.name, b"\n" * header.line + below)
    if plain_quotes:
        rows = split(Text(text.name, body.data.replace(b'"', b"'")), header.delimiter)
        return replace(rows, cells=replace(rows.cells, text=body))
    rows = split(body, header.delimiter)
    cells = rows.from_column(0)[0]
    quoted = cells[cells.open_with(b'"')]
    spans = zip(quoted.starts.tolist(), quoted.ends.tolist(), strict=True)
    for start, end in spans:
        if not QUOTED.fullmatch(body.data[start:end].decode()):
            raise body.error(_OPEN_QUOTE, start)
    return rows


def _ragged(header: Header, n_cells: int, last_wanted: int) -> str:
    if n_cells > len(header.names):
        return (
            f"the row has {n_cells} cells, but the header has {len(header.names)}; "
            f"put double quotes around text that holds {header.delimiter!r}"
        )
    return (
        f"the row ends before the column {header.names[last_wanted]!r}; complete or remove it, "
        "or put double quotes around text that spans lines"
    )
