"""Reads CSV and TSV: finds the delimiter, the top of the table, and its layout."""

import re
from dataclasses import replace

import numpy as np

from pfjit._errors import warn
from pfjit._io.core import numbers
from pfjit._io.core.cells import Rows, split
from pfjit._io.core.options import Options
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text
from pfjit._io.tables import dict_edges, edge_list, header as table_header, matrix, node_table
from pfjit._io.tables.cell_values import cell_text
from pfjit._network import Network
from pfjit._network.inference.column_roles import end_columns
from pfjit._network.inference.matrix_labels import corner_meaning

# In a tie the earlier one wins: labels and numbers hold commas more often than they hold tabs.
_DELIMITERS = "\t;|, "
_SAMPLE_BYTES = 2**16
_SAMPLE_ROWS = 100
_MAX_TITLE_ROWS = 30

# Excel writes and heeds this first line.
_DECLARATION = re.compile(rb'"?sep=([\t -/:-@|])"?[\r\n]', re.IGNORECASE)
_NODE_KEY = rb'[" ]*\b(?:id|label|name|node)\b[" ]*'
_NODE_HEADER = re.compile(rb"%s([\t;|,])|([\t;|,])%s" % (_NODE_KEY, _NODE_KEY), re.IGNORECASE)
_COMMENT_MARKS = ("#", "%")
_COMMENT = re.compile(r"[#%]+(\s|$)")
# The first comment in a file of the KONECT collection, and one of those on top of a SNAP file.
_KONECT = re.compile(rb"\s*%[ \t]*(sym|asym|bip)\b[ \t]*([\w-]*)[ \t]*[\r\n]")
_SNAP = re.compile(
    rb"(?:\s*+#[^\r\n]*+){0,30}?\s*+#[ \t]*(un)?directed"
    rb"(?:[ \t]*[\r\n(]| (?:\w+ )?(?:multi)?(?:graph|network)\b)",
    re.IGNORECASE,
)
# A cell that holds a whole row, cut by another delimiter.
_ROW_IN_CELL = re.compile(r'[^",;|]+([,;|])[^\s,;|][^,;|]*\1\S')


def read(source: Source, options: Options) -> Network:
    """Return the network in a file, with the nodes of another if the caller names one."""
    network = parse(source.text, options)
    if options.nodes is None:
        return network
    return node_table.with_nodes(network, *cut_nodes(options.nodes.text, options))


def parse(text: Text, options: Options) -> Network:
    """Return the network in an edge list or a matrix."""
    if options.layout != "matrix":
        if konect := _KONECT.match(text.data):
            return _read_konect(text, konect[1].decode(), konect[2].decode(), options)
        if (snap := _SNAP.match(text.data)) and not snap[1] and options.directed is None:
            options = replace(options, directed=True)
        if spread := dict_edges.as_table(text, options):
            return edge_list.read(*spread)
    rows, options = cut(text, options)
    if options.layout is None:
        is_matrix = (
            (options.source, options.target, options.weight) == (None, None, None)
            and not table_header.heads_links(rows)
            and not _has_snap_header(text)
            and matrix.is_matrix(rows, options)
        )
    else:
        is_matrix = options.layout == "matrix"
    return (matrix if is_matrix else edge_list).read(rows, options)


def cut(text: Text, options: Options) -> tuple[Rows, Options]:
    """Return the rows from the top of the table on, and the options with its delimiter."""
    declared = _DECLARATION.match(text.data)
    delimiter = options.delimiter or (declared[1].decode() if declared else _delimiter(text))
    options = replace(options, delimiter=delimiter)
    return _below_titles(split(text, delimiter)[1 if declared else 0 :], options), options


def cut_nodes(text: Text, options: Options, delimiter: str | None = None) -> tuple[Rows, Options]:
    """Return the rows of a table of nodes, and the options with its delimiter.

    Its cells can be any text, so the header shows the delimiter: the one next to "id" or "label".
    """
    if delimiter is None:
        found = _NODE_HEADER.search(text.data, 0, _SAMPLE_BYTES)
        delimiter = (found[1] or found[2]).decode() if found else options.delimiter or "\t"
    rows = split(text, delimiter)
    if not len(rows):
        raise text.error("there is no table of nodes; check the file")
    return rows, replace(options, delimiter=delimiter)


def _has_snap_header(text: Text) -> bool:
    """Tell whether the comments count nodes and links, which a matrix has no need of."""
    return bool(_SNAP.match(text.data) and b"Edges:" in text.data[:_SAMPLE_BYTES])


def _read_konect(text: Text, kind: str, weighting: str, options: Options) -> Network:
    """Return the links of a KONECT file, whose columns are the ends, the weight and the time."""
    rows = split(text, options.delimiter or " ", comment="%")
    if options.delimiter is None and len(rows) and "," in rows.row(0).string(0):
        rows = split(text, ",", comment="%")
    if not len(rows):
        raise text.error("there are only comments; check that the file is whole")
    if weighting == "dynamic":
        warn(f"{text.name}: each row adds or removes a link, but all are read as links")
    told = replace(
        options,
        header=bool(options.header),
        source=options.source or (None if options.header or options.target else "column1"),
        target=options.target or (None if options.header or options.source else "column2"),
        directed=kind == "asym" if options.directed is None else options.directed,
    )
    if options.weight is None and not options.header and rows.widths[0] > 3:
        told = replace(told, weight="column3")
    return edge_list.read(rows, told, two_mode=kind == "bip")


def _delimiter(text: Text) -> str:
    """Return the delimiter that makes the start of the text look most like a table."""
    line_end = re.compile(rb"[\r\n]").search(text.data, _SAMPLE_BYTES)
    size = line_end.start() if line_end else len(text.data)
    sample = Text(text.name, text.data[:size] + b"\n")
    return max(_DELIMITERS, key=lambda delimiter: _fitness(split(sample, delimiter), delimiter))


def _fitness(rows: Rows, delimiter: str) -> tuple[float, ...]:
    """Return the signs of a table, from the strongest to the weakest."""
    marked = rows.column(0).open_with(b"#%")
    n_comments = int(marked.argmin()) if len(rows) else 0
    past_titles = max(n_comments, len(rows) // 2, len(rows) - _SAMPLE_ROWS)
    late = rows[past_titles:]
    if not len(late) or _is_miscut(late, delimiter):
        return (0,) * 5
    named = any(_names_ends(rows[row:], delimiter) for row in range(len(rows[:_MAX_TITLE_ROWS])))
    has_corner = all(
        not cell or corner_meaning(cell_text(cell)) is not None
        for cell in rows[:1].column(0).strings()
    )
    strong = bool(named or has_corner), (late.n_cells > 1).mean()
    if delimiter == "\t":  # Tabs are seldom part of a label, so nothing need vouch for them.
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


def _below_titles(rows: Rows, options: Options) -> Rows:
    """Drop the comments and titles above the table."""
    if not (rows.n_cells > 1).any():
        fault = "there is no table with two or more columns; check the file, or say delimiter='...'"
        raise rows.error(0, fault) if len(rows) else rows.text.error(fault)

    top = 0
    while top < len(rows) - 1 and (rows.widths[top] == 1 or _is_comment(rows, top)):
        top += 1
    if options.header is not False and (header := _header_row(rows, top, options)) is not None:
        rows = rows[header:]
        if options.delimiter == " " and rows.row(0).string(0) in _COMMENT_MARKS:
            return rows.without_first(np.arange(len(rows)) == 0)
        return rows
    titles = (row for row in range(top) if not _is_comment(rows, row))
    if not options.header and (title := next(titles, None)) is not None:
        warn(str(rows.error(title, "{} is skipped as a title, though no header follows it")))
    return rows[top:]


def _header_row(rows: Rows, top: int, options: Options) -> int | None:
    """Find a header by its names or its place. Above row `top` are only titles and comments."""
    for row in range(max(top - 1, 0), min(top + _MAX_TITLE_ROWS, len(rows))):
        cells = rows.row(row).strings()
        stands_out = (rows.widths[top:row] != len(cells)).all()
        if _names_ends(rows[row:], options.delimiter):
            if options.header or stands_out:
                return row
            raise rows.error(row, "{} could be a header or a link; " + table_header.HEADER_CURE)
        if stands_out and matrix.starts_matrix(rows[row:]):
            return row
        if row >= top and any(numbers.is_number(cell_text(cell)) for cell in cells[2:]):
            # A title that holds the delimiter is still narrower than the header above these data.
            wide = np.flatnonzero(rows.widths[top:row] >= len(cells)) + top
            return row - 1 if wide.tolist() == [row - 1] else None
    return None


def _names_ends(rows: Rows, delimiter: str | None) -> bool:
    """Tell whether the first row is a header of links, and not prose with "from" and "to" in it."""
    cells = rows.row(0).strings()
    n_names = len(cells) - (cells[0] in _COMMENT_MARKS)
    fits = (
        delimiter != " "
        or (rows.widths[1:2] == n_names).all()
        or table_header.has_row_names(rows, delimiter)
    )
    return bool(fits and end_columns(cells))


def _is_comment(rows: Rows, row: int) -> bool:
    """Tell "# note" from a link that starts at "#tag" or at "#"."""
    written = rows.row(row).strings()
    is_link = len(written) == 3 and numbers.is_number(written[2]) and written[1][-1:] != ":"
    return bool(_COMMENT.match(written[0])) and not is_link
