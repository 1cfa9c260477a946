"""Reads a table that is a square matrix, or one triangle of it.

This module tells cells from labels. `matrix_labels` has the rules by which labels are matched.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pfjit import _memory
from pfjit._arrays import Bools, Floats
from pfjit._errors import warn
from pfjit._io import numbers, table_triangle
from pfjit._io.cells import Cells, Rows
from pfjit._io.options import Options
from pfjit._io.table_cells import cell_text, is_wary, texts
from pfjit._io.table_edges import HEADER_CURE, end_columns
from pfjit._io.table_triangle import are_values
from pfjit._network import Network, matrix_labels
from pfjit._network.matrix_labels import Labels, are_numbered, column_order, corner_meaning, stagger


class _Core(NamedTuple):
    """A labelled table without its remarks. `columns` are places in the rows of `body`."""

    body: Rows
    columns: list[int]
    side: list[str]
    top: list[str]
    warnings: list[str]


def has_labels_on_top(rows: Rows) -> bool:
    """Tell whether the first row is the top of a matrix: its labels, or the tip of a triangle."""
    return _repeats_side(rows) or table_triangle.holds(rows) or _heads_triangle(rows)


def is_matrix(rows: Rows, options: Options) -> bool:
    """Tell a matrix from a list of links."""
    if corner_meaning(cell_text(rows.row(0).string(0))) is not None:
        return True
    top = texts(rows.row(0))
    ends = end_columns(top)
    if ends and 0 in ends:
        return False
    if options.match is not None or table_triangle.holds(rows) or _heads_triangle(rows):
        return True
    if options.header is not False and _repeats_side(rows):
        if not top[0] or len(rows) > 3 or not _could_be_links(rows):
            return True
    elif ends or "weight" in map(str.lower, top):
        return False
    elif options.header is not False and (_is_lone_header(rows) or _has_numbered_header(rows)):
        return True
    elif not top[0]:
        # Links that follow a column of row numbers have labels where a matrix has numbers.
        if not _hold_values(rows[1:], 1):
            return False
        if len(top) > 4 or len(rows) == len(top):
            return True
    elif not _has_matrix_shape(rows):
        return False
    elif min(len(rows), rows.widths.max()) > 3:
        return True
    raise rows.error(
        0,
        "the table that starts with {} could list links or be a matrix; "
        "say layout='edges' or layout='matrix'",
    )


def read(rows: Rows, options: Options) -> Network:
    """Return the matrix. If one triangle is empty, the other stands for both directions."""
    for name in ("weight", "default_weight"):
        if (value := getattr(options, name)) is not None:
            raise rows.text.error(f"{name}={value!r} does not apply to a matrix; leave it out")
    labels: Labels
    if not options.header and not options.is_proximity and table_triangle.holds(rows):
        values, labels = table_triangle.read(rows, options)
    else:
        values, labels = _read_square(rows, options)
    if not options.directed and is_triangle(~np.isnan(values)):
        values = np.where(np.isnan(values), values.T, values)
    return Network.from_matrix(
        values,
        labels=labels,
        directed=options.directed,
        zeros=options.zeros,
        merge="keep",
        similarity=corner_meaning(cell_text(rows.row(0).string(0))),
    )


def is_triangle(filled: Bools) -> bool:
    """Tell whether nothing is filled in on one side of the diagonal."""
    return not (np.triu(filled, 1).any() and np.tril(filled, -1).any())


def _read_square(rows: Rows, options: Options) -> tuple[Floats, Labels]:
    has_header = options.header
    if has_header is None and options.is_proximity:
        # Such a table has labels at its side, and starts with a cell of the diagonal.
        has_header = _repeats_side(rows) or not are_values(rows[:1].column(1))
    elif has_header is None:
        has_header = len(rows) == 1 or _has_header(rows)
    body = rows[1:] if has_header else rows
    if not len(body):
        raise rows.error(0, "no rows follow the header {}; add them")
    has_side = options.is_proximity or _has_side(rows, body, has_header)
    if has_header and has_side:
        return _read_labelled(rows, options)

    labels = texts(body.column(0)) if has_side else numbers.numbered_labels(len(body))
    if has_header:
        top = _top(rows)
        if top[0] and len(top) == len(rows) and table_triangle.holds(body):
            return table_triangle.without_diagonal(body, options), top  # Its empty row is no row.
        labels = top[1:] if len(top) > len(body) or not top[0] else top
        if len(labels) != len(body):
            raise rows.error(
                0,
                f"the matrix has {len(body):,} rows but {len(labels):,} column labels; "
                "make it square, or say layout='edges' if the table lists links",
            )
    return _values(body, int(has_side), has_header, options), labels


def _read_labelled(rows: Rows, options: Options) -> tuple[Floats, Labels]:
    """Read a matrix that has labels both on top and at its side."""
    # In a table of proximities any word is a cell, so none can be told to be a remark.
    core = _core(rows, _is_remark if not options.is_proximity else lambda cells: False)
    body, n_rows = core.body, len(core.body)
    if core.columns == list(range(1, n_rows + 1)) and body.widths.max(initial=0) <= n_rows + 1:
        cells = _values(body, 1, True, options)
    else:
        cells = _chosen_values(core, len(rows.row(0)), options)
    try:
        square = matrix_labels.arrange(cells, core.side, core.top, options.match)
    except matrix_labels.MismatchError as error:
        fault = f"{error}; if the table lists links, say layout='edges'"
        first = rows.row(0) if error.row is None else body.row(error.row)
        raise rows.text.error(fault, int(first.starts[0])) from None
    for warning in core.warnings + square.warnings:
        warn(f"{rows.text.name}: {warning}")
    return square.values, square.labels


def _top(rows: Rows) -> list[str]:
    """Return the first row, in which a corner that only gives the weights' meaning is empty."""
    corner, *labels = map(cell_text, rows.row(0).strings())
    return [corner if corner_meaning(corner) is None else "", *labels]


def _core(rows: Rows, is_remark: Callable[[Cells], bool]) -> _Core:
    """Find the matrix in a table with labels on two sides. R writes no cell above the side ones."""
    top, body = _top(rows), rows[1:]
    side = list(map(cell_text, body.column(0).strings()))
    if not top[0]:
        headers = [top[1:]]
    elif top[0] in side and top[0] not in top[1:] and len(top) <= body.n_cells.max():
        headers = [top]
    else:
        headers = [top[1:], top] if len(top) > len(side) else [top, top[1:]]
    cores = [_without_remarks(body, side, header, is_remark) for header in headers]
    for is_evidence in (_has_same_labels, lambda core: stagger(core.side, core.top)):
        if found := next(filter(is_evidence, cores), None):
            return found
    # Without matching labels, the width of the rows tells whether there is a corner.
    return min(cores, key=lambda core: (core.top.count(""), len(core.warnings)))


def _without_remarks(
    body: Rows, side: list[str], header: list[str], is_remark: Callable[[Cells], bool]
) -> _Core:
    top = header + [""] * (int(body.widths.max()) - 1 - len(header))
    rows, columns, warnings = matrix_labels.select(
        side,
        top,
        lambda row: is_remark(body.row(row)[1:]),
        lambda column: is_remark(body.column(column + 1)),
    )
    labels = [side[row] for row in rows], [top[column] for column in columns]
    return _Core(body[np.array(rows, np.int64)], [k + 1 for k in columns], *labels, warnings)


def _is_remark(cells: Cells) -> bool:
    """Tell whether a row or column is empty, or has words more often than numbers."""
    filled = cells[~cells.are_empty()]
    if not len(filled):
        return True
    return not are_values(filled) and bool(numbers.are_numbers(filled).mean() <= 0.5)


def _has_same_labels(core: _Core) -> bool:
    return bool(core.side) and column_order(core.side, core.top) is not None


def _repeats_side(rows: Rows) -> bool:
    """Tell whether the first row, with or without a corner cell, repeats the first column."""
    n_rows, body = len(rows) - 1, rows[1:]
    if not n_rows or abs(int(rows.widths[0]) - n_rows) > matrix_labels.MAX_EXTRAS:
        return False
    top = _top(rows)
    if top[0] and n_rows == 1:
        return False
    side = [cell_text(cell).casefold() for cell in body.column(0).strings()]
    # Without a corner, the rows are wider than the header. Short lists of links match by chance.
    is_narrow = bool(top[0]) and len(top) == n_rows >= body.n_cells.max()
    if len(top) - n_rows in (0, 1) and sorted(map(str.casefold, top[-n_rows:])) == sorted(side):
        return not is_narrow

    if is_narrow and _hold_values(body, 0):
        return False
    # Any looser match counts only above numbers.
    core = _core(rows, _is_remark)
    if min(len(core.side), len(core.top)) < 2 or not are_values(
        core.body[:20].columns(*core.columns)
    ):
        return False
    if shift := stagger(core.side, core.top):
        far = core.body[:1].column(core.columns[-1]) if shift > 0 else core.body[-1:].column(1)
        is_short = shift < 0 and core.body.widths[-1] == 2
        return bool(is_short or not numbers.are_numbers(far).any())
    return _has_same_labels(core) and (len(core.side) > 2 or not top[0])


def _heads_triangle(rows: Rows) -> bool:
    return bool(int(rows.widths[0]) - len(rows) in (-1, 0) and table_triangle.holds(rows[1:]))


def _is_lone_header(rows: Rows) -> bool:
    """Tell whether a table is one row, which has too many words or too few ends to be a link."""
    top = _top(rows)
    return len(rows) == 1 and (
        not top[0] or (len(top) > 3 and not any(map(numbers.is_number, top)))
    )


def _has_numbered_header(rows: Rows) -> bool:
    """Tell whether a square of numbers has a header such as 0,1,2 or V1,V2,V3."""
    body, n_nodes = rows[1:], len(rows) - 1
    n_corners, skip = int(rows.widths[0]) - n_nodes, int(body.n_cells.max(initial=0)) - n_nodes
    if n_nodes < 3 or not 0 <= n_corners <= skip <= 1 or not _hold_values(body, skip):
        return False
    top = _top(rows)
    if not are_numbered(top[n_corners:]) or (n_corners and _hold_values(rows[:1], 0)):
        return False
    if n_nodes > 3:
        return True
    # So few rows could be links, unless they are symmetric.
    cells = np.reshape(body.columns(*range(skip, skip + n_nodes)).strings(), (n_nodes, n_nodes))
    return bool((cells == cells.T).all())


def _could_be_links(rows: Rows) -> bool:
    """Tell whether a small table with labels on top could as well be links without a header."""
    top = rows.row(0)
    same_width = (rows.widths == len(top)).all()
    return bool(same_width and len(top) > 1 and numbers.are_numbers(top[2:]).all())


def _has_matrix_shape(rows: Rows) -> bool:
    """Tell whether a table is a square or a triangle of numbers, perhaps beside or below labels."""
    widest = int(rows.n_cells.max())
    if len(rows) < 2 or not widest - 1 <= len(rows) <= widest + 1:
        return False
    if len(rows) > widest:
        return not _hold_values(rows[:1], 0) and _hold_values(rows[1:], 0)
    if rows.widths.max() <= 3 and not _hold_values(rows[:1], 1):
        return False  # A header that does not repeat the first column, over very few links.
    # A table that is wider than long needs labels, or more columns than links are likely to have.
    fits = len(rows) == rows.widths.max() or len(rows) == widest or widest > 4
    return _hold_values(rows[1:], 1) and bool(fits or not _hold_values(rows, 0))


def _hold_values(rows: Rows, column: int) -> bool:
    """Tell whether the first rows hold only matrix cells from a column onwards."""
    return are_values(rows[:20].from_column(column)[0])


def _has_header(rows: Rows) -> bool:
    if not _hold_values(rows[:1], 1) or _has_numbered_header(rows):
        return True
    if corner_meaning(cell_text(rows.row(0).string(0))) is not None:
        return True
    # Labels that are numbers show by the corner, or by the extra row that they make.
    if _repeats_side(rows):
        if rows.widths[0] < len(rows) or not _hold_values(rows[:1], 0):
            return True
        if not cell_text(rows.row(0).string(0)):
            if _lacks_diagonal(rows):
                raise rows.error(0, "{} could be labels or the first row; " + HEADER_CURE)
            return True
    elif not (top := _top(rows))[0] and not rows[1:].column(0).are_empty().any():
        return not _hold_values(rows[1:], 0) or (
            are_numbered(top[1:]) and not _lacks_diagonal(rows)
        )
    return bool(len(rows) == rows.n_cells.max() + 1 and rows.widths[0] == len(rows) - 1)


def _lacks_diagonal(rows: Rows) -> bool:
    diagonal = rows.firsts + np.minimum(np.arange(len(rows)), rows.n_cells - 1)
    return bool(rows.cells[diagonal].are_empty().all())


def _has_side(rows: Rows, body: Rows, has_header: bool) -> bool:
    """Tell whether the first column holds labels."""
    if body.widths.max() > len(body) or (has_header and _repeats_side(rows)):
        return True
    words = texts(body.column(0))
    return not any(map(numbers.is_number, words)) and not numbers.NO_VALUE.issuperset(words)


def _values(body: Rows, skip: int, has_header: bool, options: Options) -> Floats:
    """Return the square of cells that follow the first `skip` columns, with NaN for no link."""
    n_nodes = len(body)
    body.refuse(
        body.widths > n_nodes + skip,
        f"the row {{}} has more cells than the matrix's {n_nodes:,} rows; make the matrix square",
    )
    place = np.arange(n_nodes)
    lengths = body.n_cells.astype(np.int64) - skip
    start = np.zeros(n_nodes, np.int64)
    cells, counts = body.from_column(skip)
    # Rows that were padded with empty cells give themselves away by a diagonal in column one.
    if n_nodes > 2 and (counts == n_nodes - place).all():
        lengths = counts if len(set(texts(body.column(skip)))) == 1 else lengths
    if n_nodes > 1 and any((lengths == n_nodes - place - gap).all() for gap in (0, 1)):
        start = n_nodes - lengths  # An upper triangle whose rows were moved to the left.
    elif not any((lengths == place + gap).all() for gap in (0, 1)):
        body.refuse(
            lengths < n_nodes,
            f"the row {{}} has fewer than {n_nodes:,} cells; fill it out with empty ones",
        )

    _memory.require(32 * n_nodes**2, f"the matrix in {body.text.name}", "list its links instead")
    values = np.full((n_nodes, n_nodes), np.nan)
    filled = (place >= start[:, None]) & (place < (start + counts)[:, None])
    parse = numbers.numbers if options.is_proximity else numbers.matrix_cells
    values[filled] = parse(cells, options.decimal, is_wary(options))
    if not has_header and is_triangle(filled) and len(np.unique(values.diagonal())) > 1:
        raise body.error(
            0, "it is unclear whether the triangle from {} has a diagonal; add a row of labels"
        )
    return values


def _chosen_values(core: _Core, header_width: int, options: Options) -> Floats:
    """Return the cells of some columns, with NaN for no link."""
    body, columns = core.body, core.columns
    if not len(body) or not columns:
        return np.empty((len(body), len(columns)))
    if not core.top[-1]:
        body.refuse(
            body.widths > max(columns[-1], header_width - 1),
            "the row {} has more cells than there are labels on top; make the matrix square",
        )
    # Only the rows of a lower triangle may stop short, each at its diagonal or just before it.
    lengths = body.n_cells.astype(np.int64) - columns[0]
    is_short, to_diagonal = body.n_cells <= columns[-1], lengths - np.arange(len(body))
    if to_diagonal[0] not in (0, 1) or (to_diagonal[is_short] != to_diagonal[0]).any():
        fault = f"the row {{}} has fewer than {columns[-1]:,} cells; fill it out with empty ones"
        body.refuse(is_short, fault)
    size = len(body) * len(columns)
    _memory.require(32 * size, f"the matrix in {body.text.name}", "list its links instead")
    parse = numbers.numbers if options.is_proximity else numbers.matrix_cells
    return parse(body.columns(*columns), options.decimal, is_wary(options)).reshape(len(body), -1)
