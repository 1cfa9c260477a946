"""Reads CSV and TSV: finds the delimiter, the top of the table, and its layout."""

import re
from dataclasses import replace

from pfjit._errors import warn
from pfjit._io import numbers, table_edges, table_matrix
from pfjit._io.cells import Rows, split
from pfjit._io.options import Options
from pfjit._io.table_cells import cell_text
from pfjit._io.text import Text
from pfjit._network import Network

# In a tie the earlier one wins: labels and numbers hold commas more often than they hold tabs.
_DELIMITERS = "\t;|, "
_SAMPLE_BYTES = 2**16
_MAX_TITLE_ROWS = 30

# Excel writes and heeds this first line.
_DECLARATION = re.compile(rb'"?sep=([\t -/:-@|])"?[\r\n]', re.IGNORECASE)
_COMMENT = re.compile(r"[#%]+(\s|$)")


def read(text: Text, options: Options) -> Network:
    """Return the network in an edge list or a matrix."""
    declared = _DECLARATION.match(text.data)
    delimiter = options.delimiter or (declared[1].decode() if declared else _delimiter(text))
    options = replace(options, delimiter=delimiter)
    rows = _below_titles(split(text, delimiter)[1 if declared else 0 :], options)
    if options.layout is None:
        is_matrix = options.weight is None and table_matrix.is_matrix(rows, options)
    else:
        is_matrix = options.layout == "matrix"
    return (table_matrix if is_matrix else table_edges).read(rows, options)


def _delimiter(text: Text) -> str:
    """Return the delimiter that makes the start of the text look most like a table."""
    line_end = re.compile(rb"[\r\n]").search(text.data, _SAMPLE_BYTES)
    size = line_end.start() if line_end else len(text.data)
    sample = Text(text.name, text.data[:size] + b"\n")
    return max(_DELIMITERS, key=lambda delimiter: _fitness(split(sample, delimiter), delimiter))


def _fitness(rows: Rows, delimiter: str) -> tuple[bool, float, float]:
    """Return whether there is a header of links, the share of rows cut, and that with weights."""
    rows = rows[: 4 * _MAX_TITLE_ROWS]
    if not len(rows):
        return False, 0, 0
    named = any(
        table_edges.end_columns(row.strings()) and not _holds_delimiters(row.strings(), delimiter)
        for row in rows[:_MAX_TITLE_ROWS]
    )
    late = rows[len(rows) // 2 :]  # These are past any title.
    if delimiter == " " and _holds_delimiters(late.columns(0, 1).strings(), delimiter):
        return False, 0, 0
    return named, (late.n_cells > 1).mean(), numbers.are_numbers(late.column(2)).mean()


def _holds_delimiters(cells: list[str], delimiter: str) -> bool:
    """Tell whether words that were cut at blanks hold another delimiter."""
    return delimiter == " " and any(re.match('[^"]*[,;|]', cell) for cell in cells)


def _below_titles(rows: Rows, options: Options) -> Rows:
    """Drop the titles and comments above the table."""
    if not (rows.n_cells > 1).any():
        fault = "there is no table with two or more columns; check the file, or say delimiter='...'"
        raise rows.error(0, fault) if len(rows) else rows.text.error(fault)

    start = rows[:_MAX_TITLE_ROWS]
    top, all_notes = 0, True
    for row, cells in enumerate(start):
        written = cells.strings()
        if options.header is not False and (
            table_edges.end_columns(written) or table_matrix.has_labels_on_top(rows[row:])
        ):
            if all_notes or (start.widths[top:row] != len(cells)).all() or len(cells) > 2:
                return rows[row:]
            if options.header is None:
                raise rows.error(row, "{} could be a header or a link; " + table_edges.HEADER_CURE)
        is_note = _is_comment(rows, row) or (len(cells) == 1 and row < len(start) - 1)
        all_notes &= is_note
        top += all_notes
        if not is_note and any(numbers.is_number(cell_text(cell)) for cell in written[2:]):
            # A title with a delimiter in it is still narrower than the header above this row.
            if row > top and start.widths[top : row - 1].max(initial=0) < len(cells):
                top = row - 1 if start.widths[row - 1] >= len(cells) else top
            break
    while top < len(rows) - 1 and all_notes and _is_comment(rows, top):
        top += 1

    titles = [row for row in range(top) if not _is_comment(rows, row)]
    if titles and any(map(numbers.is_number, rows.row(top).strings())):
        warn(str(rows.error(titles[-1], "{} is skipped as a title, though no header follows it")))
    return rows[min(top, len(rows) - 1) :]


def _is_comment(rows: Rows, row: int) -> bool:
    """Tell "# note" from a link that starts at "#tag" or at "#"."""
    written = rows.row(row).strings()
    is_link = written[0] in ("#", "%") and len(written) == 3 and numbers.is_number(written[2])
    return bool(_COMMENT.match(written[0])) and not is_link
