"""Finds the delimiter of a table: as declared, by the names in its header, or by its shape."""

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from pfjit._io.core import numbers
from pfjit._io.core.cells import Rows, split
from pfjit._io.core.text import Text
from pfjit._io.tables import header_row
from pfjit._io.tables.cell_values import cell_text, unquoted
from pfjit._network.inference.matrix_labels import corner_meaning

# In a tie the earlier one wins: labels and numbers hold commas more often than they hold tabs.
_DELIMITERS = "\t;|, "
# Names hold spaces but seldom commas, and a header of one name is taken for plain CSV.
_HEADER_DELIMITERS = ",;\t|"
SAMPLE_BYTES = 2**16
_SAMPLE_ROWS = 100
_HEADER_LINES = 20

# Excel writes and heeds this first line.
_DECLARATION = re.compile(rb'"?sep=([\t -/:-@|])"?[\r\n]', re.IGNORECASE)
_LINE = re.compile(rb"([^\r\n]*)(?:\r\n|\r|\n)")
_NODE_KEY = rb'[" ]*\b(?:id|label|name|node)\b[" ]*'
_NODE_HEADER = re.compile(rb"%s([\t;|,])|([\t;|,])%s" % (_NODE_KEY, _NODE_KEY), re.IGNORECASE)
# How R prints a matrix that lacks the names of its columns or its rows.
_R_PRINTOUT = re.compile(rb"\s*\[,1\]\s|[^\r\n]*[\r\n]+ *\[1,\] ")
# A cell that holds a whole row, cut by another delimiter.
_ROW_IN_CELL = re.compile(r'[^",;|]+([,;|])[^\s,;|][^,;|]*\1\S')


class Header(NamedTuple):
    """A line read as the names of columns. `end` is the offset of the line below it."""

    line: int
    end: int
    delimiter: str
    names: list[str]


def declared(text: Text) -> str | None:
    """Return the delimiter that a first line such as "sep=;" states."""
    found = _DECLARATION.match(text.data)
    return found[1].decode() if found else None


def find_header(text: Text, is_header: Callable[[list[str]], bool]) -> Header:
    """Return the first line whose names pass a test, or failing that the first line.

    This finds the delimiter of a table of free text, whose rows say little about it.
    """
    stated = declared(text)
    lines = ((n, line) for n, line in enumerate(_LINE.finditer(text.data), 1) if line[1].strip())
    readings = [
        Header(number, line.end(), delimiter, names_in(line[1], delimiter))
        for number, line in islice(lines, bool(stated), _HEADER_LINES)
        for delimiter in stated or _HEADER_DELIMITERS
    ]
    if not readings:
        raise text.error("no header follows; check that the file was saved in full", 0)
    readings.sort(key=lambda reading: (reading.line, -len(reading.names)))
    found = next((reading for reading in readings if is_header(reading.names)), readings[0])
    # The data may hold a wanted name too. Above a true header, every line has fewer cells.
    is_data = any(
        sum(map(bool, above.names)) >= len(found.names)
        for above in readings
        if above.line < found.line and above.delimiter == found.delimiter
    )
    return readings[0] if is_data else found


def beside_node_key(text: Text) -> str | None:
    """Return the delimiter next to "id" or "label" in a table of nodes, if there is one."""
    found = _NODE_HEADER.search(text.data, 0, SAMPLE_BYTES)
    return (found[1] or found[2]).decode() if found else None


def by_shape(text: Text) -> str:
    """Return the delimiter that makes the start of the text look most like a table of links."""
    if _R_PRINTOUT.match(text.data):
        return " "
    line_end = re.compile(rb"[\r\n]").search(text.data, SAMPLE_BYTES)
    size = line_end.start() if line_end else len(text.data)
    sample = Text(text.name, text.data[:size] + b"\n")
    return max(_DELIMITERS, key=lambda delimiter: _fitness(split(sample, delimiter), delimiter))


def names_in(line: bytes, delimiter: str) -> list[str]:
    """Return the cells of one line, without quotes and without the empty ones at its end."""
    opening = line[:SAMPLE_BYTES].decode(errors="ignore").encode()  # The cut may split a character.
    rows = split(Text("", opening + b"\n"), delimiter)
    return [unquoted(name).strip() for name in rows.row(0).strings()] if len(rows) else []


def _fitness(rows: Rows, delimiter: str) -> tuple[float, ...]:
    """Return the signs of a table, from the strongest to the weakest."""
    marked = rows.column(0).open_with(b"#%")
    n_comments = int(marked.argmin()) if len(rows) else 0
    past_titles = max(n_comments, len(rows) // 2, len(rows) - _SAMPLE_ROWS)
    late = rows[past_titles:]
    if not len(late) or _is_miscut(late, delimiter):
        return (0,) * 5
    named = any(
        header_row.names_ends(rows[row:], delimiter)
        for row in range(len(rows[: header_row.MAX_TITLE_ROWS]))
    )
    has_corner = all(
        not cell or corner_meaning(cell_text(cell)) is not None
        for cell in rows[:1].column(0).strings()
    )
    strong = bool(named or has_corner), (late.n_cells > 1).mean()
    if delimiter == "\t":  # Tabs are seldom part of a label, so they need no other evidence.
        return *strong, 1, 1, 1
    weighted = numbers.are_numbers(late.column(2)).mean()
    return *strong, _has_fitting_header(rows[n_comments:], late), not _cuts_lists(late), weighted


def _has_fitting_header(rows: Rows, late: Rows) -> bool:
    """Tell whether the late rows have equally many cells, and the first such row has no number."""
    n_cells = late.n_cells[0]
    if n_cells < 3 or (late.n_cells != n_cells).any():
        return False
    return not numbers.are_numbers(rows.row(int((rows.n_cells == n_cells).argmax()))).any()


def _cuts_lists(rows: Rows) -> bool:
    """Tell whether rows were cut inside a list, so that their first cell has the real columns."""
    first, second = (map(_ROW_IN_CELL.match, rows.column(k).strings()) for k in (0, 1))
    return all(first) and not any(second)


def _is_miscut(rows: Rows, delimiter: str) -> bool:
    """Tell whether blanks only pad the real delimiter, or tabs only stand in for some spaces."""
    if delimiter == " ":
        return any(re.match('[^"]*[,;|]', cell) for cell in rows.columns(0, 1).strings())
    cells = rows.column(0).strings()
    return delimiter == "\t" and all(re.fullmatch(r".*[,;|]|\d+ +\d+", cell) for cell in cells)
