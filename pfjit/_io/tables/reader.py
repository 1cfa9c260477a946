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
from pfjit._io.tables import (
    delimiters,
    dict_edges,
    edge_list,
    header_row,
    matrix,
    node_table,
)
from pfjit._io.tables.cell_values import cell_text
from pfjit._network import Network

_COMMENT = re.compile(r"[#%]+(\s|$)")
# The first comment in a file of the KONECT collection, and one of those on top of a SNAP file.
_KONECT = re.compile(rb"\s*%[ \t]*(sym|asym|bip)\b[ \t]*([\w-]*)[ \t]*[\r\n]")
_SNAP = re.compile(
    rb"(?:\s*+#[^\r\n]*+){0,30}?\s*+#[ \t]*(un)?directed"
    rb"(?:[ \t]*[\r\n(]| (?:\w+ )?(?:multi)?(?:graph|network)\b)",
    re.IGNORECASE,
)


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
            and not header_row.heads_links(rows)
            and not _has_snap_header(text)
            and matrix.is_matrix(rows, options)
        )
    else:
        is_matrix = options.layout == "matrix"
    return (matrix if is_matrix else edge_list).read(rows, options)


def cut(text: Text, options: Options) -> tuple[Rows, Options]:
    """Return the rows from the top of the table on, and the options with its delimiter."""
    declared = delimiters.declared(text)
    delimiter = options.delimiter or declared or delimiters.by_shape(text)
    options = replace(options, delimiter=delimiter)
    return _below_titles(split(text, delimiter)[1 if declared else 0 :], options), options


def cut_nodes(text: Text, options: Options, delimiter: str | None = None) -> tuple[Rows, Options]:
    """Return the rows of a table of nodes, and the options with its delimiter."""
    delimiter = delimiter or delimiters.beside_node_key(text) or options.delimiter or "\t"
    rows = split(text, delimiter)
    if not len(rows):
        raise text.error("there is no table of nodes; check the file")
    return rows, replace(options, delimiter=delimiter)


def _has_snap_header(text: Text) -> bool:
    """Tell whether the comments count nodes and links, which a matrix has no need of."""
    return bool(_SNAP.match(text.data) and b"Edges:" in text.data[: delimiters.SAMPLE_BYTES])


def _read_konect(text: Text, kind: str, weighting: str, options: Options) -> Network:
    """Return the links of a KONECT file, whose columns are the ends, the weight and the time."""
    rows = split(text, options.delimiter or " ", comment="%")
    if options.delimiter is None and len(rows) and "," in rows.row(0).string(0):
        rows = split(text, ",", comment="%")
    if not len(rows):
        raise text.error("there are only comments; check that the file is whole")
    if weighting == "dynamic":
        warn(f"{text.name}: each row adds or removes a link, but all are read as links")
    settings = replace(
        options,
        header=bool(options.header),
        source=options.source or (None if options.header or options.target else "column1"),
        target=options.target or (None if options.header or options.source else "column2"),
        directed=kind == "asym" if options.directed is None else options.directed,
    )
    if options.weight is None and not options.header and rows.widths[0] > 3:
        settings = replace(settings, weight="column3")
    return edge_list.read(rows, settings, two_mode=kind == "bip")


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
        if options.delimiter == " " and rows.row(0).string(0) in header_row.COMMENT_MARKS:
            return rows.without_first(np.arange(len(rows)) == 0)
        return rows
    titles = (row for row in range(top) if not _is_comment(rows, row))
    if not options.header and (title := next(titles, None)) is not None:
        warn(str(rows.error(title, "{} is skipped as a title, though no header follows it")))
    return rows[top:]


def _header_row(rows: Rows, top: int, options: Options) -> int | None:
    """Find a header by its names or its place. Above row `top` are only titles and comments."""
    for row in range(max(top - 1, 0), min(top + header_row.MAX_TITLE_ROWS, len(rows))):
        cells = rows.row(row).strings()
        stands_out = (rows.widths[top:row] != len(cells)).all()
        if header_row.names_ends(rows[row:], options.delimiter):
            if options.header or stands_out:
                return row
            raise rows.error(row, "{} could be a header or a link; " + header_row.HEADER_CURE)
        if stands_out and matrix.starts_matrix(rows[row:]):
            return row
        if row >= top and any(numbers.is_number(cell_text(cell)) for cell in cells[2:]):
            # A title that holds the delimiter is still narrower than the header above these data.
            wide = np.flatnonzero(rows.widths[top:row] >= len(cells)) + top
            return row - 1 if wide.tolist() == [row - 1] else None
    return None


def _is_comment(rows: Rows, row: int) -> bool:
    """Tell "# note" from a link that starts at "#tag" or at "#"."""
    written = rows.row(row).strings()
    is_link = len(written) == 3 and numbers.is_number(written[2]) and written[1][-1:] != ":"
    return bool(_COMMENT.match(written[0])) and not is_link
