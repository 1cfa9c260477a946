"""Reads a table that is a square matrix, or one triangle of it.

This module tells cells from labels. `matrix_labels` has the rules by which labels are matched.
"""

from dataclasses import replace

import numpy as np

from pfjit import _memory
from pfjit._arrays import Bools, Floats
from pfjit._errors import warn
from pfjit._io.core import numbers
from pfjit._io.core.cells import Rows
from pfjit._io.core.options import Options
from pfjit._io.tables import triangle
from pfjit._io.tables.cell_values import cell_text, matrix_values, texts
from pfjit._io.tables.header_row import HEADER_CURE
from pfjit._io.tables.labelled_matrix import (
    block_values,
    find_block,
    hold_values,
    is_remark,
    repeats_side,
    top_labels,
)
from pfjit._io.tables.triangle import are_values
from pfjit._network import Network
from pfjit._network.inference import matrix_labels
from pfjit._network.inference.column_roles import end_columns
from pfjit._network.inference.matrix_labels import Labels, are_numbered, corner_meaning


def starts_matrix(rows: Rows) -> bool:
    """Tell whether the first row is the top of a matrix: its labels, or a triangle's first row."""
    return repeats_side(rows) or triangle.holds(rows) or _heads_triangle(rows)


def is_matrix(rows: Rows, options: Options) -> bool:
    """Tell a matrix from a list of links."""
    if corner_meaning(cell_text(rows.row(0).string(0))) is not None:
        return True
    if _without_value_names(rows) is not rows:
        return True
    top = texts(rows.row(0))
    ends = end_columns(top)
    if ends and 0 in ends:
        return False
    if options.match is not None or triangle.holds(rows) or _heads_triangle(rows):
        return True
    if options.header is not False and repeats_side(rows):
        if not top[0] or len(rows) > 3 or not _could_be_links(rows):
            return True
    elif ends or "weight" in map(str.lower, top):
        return False
    elif _shows_by_shape(rows, options):
        return True
    elif not top[0]:
        # Links that follow a column of row numbers have labels where a matrix has numbers.
        if not hold_values(rows[1:], 1):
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
    rows = _without_value_names(rows)
    if not options.is_proximity and (square := _without_last_column(rows)) is not rows:
        warn(f"{rows.text.name}: the last column holds remarks, and is left out")
        rows = square
    labels: Labels
    if not options.header and not options.is_proximity and triangle.holds(rows):
        values, labels = triangle.read(rows, options)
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
        has_header = repeats_side(rows) or not are_values(rows[:1].column(1))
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
        top = top_labels(rows)
        if top[0] and len(top) == len(rows) and triangle.holds(body):
            return triangle.without_diagonal(body, options), top  # Its empty row is no row.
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
    block = find_block(rows, is_remark if not options.is_proximity else lambda cells: False)
    body, n_rows = block.body, len(block.body)
    if block.columns == list(range(1, n_rows + 1)) and body.widths.max(initial=0) <= n_rows + 1:
        cells = _values(body, 1, True, options)
    else:
        cells = block_values(block, len(rows.row(0)), options)
    try:
        square = matrix_labels.arrange(cells, block.side, block.top, options.match)
    except matrix_labels.MismatchError as error:
        fault = f"{error}; if the table lists links, say layout='edges'"
        first = rows.row(0) if error.row is None else body.row(error.row)
        raise rows.text.error(fault, int(first.starts[0])) from None
    for warning in block.warnings + square.warnings:
        warn(f"{rows.text.name}: {warning}")
    return square.values, square.labels


def _without_value_names(rows: Rows) -> Rows:
    """Drop the row in which a pivot table of pandas repeats the name of its values."""
    top = top_labels(rows)
    is_such = len(top) > 3 and not top[0] and len(set(top[1:])) == 1
    return rows[1:] if is_such and not are_values(rows.row(0)) and repeats_side(rows[1:]) else rows


def _without_last_column(rows: Rows) -> Rows:
    """Drop the remarks beside a symmetric square that has labels on one side at most."""
    last = int(rows.widths.max()) - 1
    for has_header, has_side in ((0, 0), (0, 1), (1, 0)):
        body = rows[has_header:]
        fits = len(body) == last - has_side > 3 and not are_values(body.column(last))
        if fits and is_remark(body.column(last)) and _is_symmetric(body, has_side):
            n_cells, widths = np.minimum(rows.n_cells, last), np.minimum(rows.widths, last)
            return replace(rows, n_cells=n_cells, widths=widths)
    return rows


def _is_symmetric(body: Rows, skip: int) -> bool:
    """Tell whether a symmetric square of values follows the first `skip` columns."""
    cells = body.columns(*range(skip, skip + len(body)))
    codes = cells.distinct()[1].reshape(len(body), -1)
    return bool((codes == codes.T).all()) and are_values(cells)


def _heads_triangle(rows: Rows) -> bool:
    return bool(int(rows.widths[0]) - len(rows) in (-1, 0) and triangle.holds(rows[1:]))


def _shows_by_shape(rows: Rows, options: Options) -> bool:
    """Tell whether a table is a matrix, though no labels on top repeat those at its side."""
    if options.header is not False and (_is_lone_header(rows) or _has_numbered_header(rows)):
        return True
    return _without_last_column(rows) is not rows


def _is_lone_header(rows: Rows) -> bool:
    """Tell whether a table is one row, which has too many words or too few ends to be a link."""
    top = top_labels(rows)
    return len(rows) == 1 and (
        not top[0] or (len(top) > 3 and not any(map(numbers.is_number, top)))
    )


def _has_numbered_header(rows: Rows) -> bool:
    """Tell whether a square of numbers has a header such as 0,1,2 or V1,V2,V3."""
    body, n_nodes = rows[1:], len(rows) - 1
    n_corners, skip = int(rows.widths[0]) - n_nodes, int(body.n_cells.max(initial=0)) - n_nodes
    if n_nodes < 3 or not 0 <= n_corners <= skip <= 1 or not hold_values(body, skip):
        return False
    top = top_labels(rows)
    if not are_numbered(top[n_corners:]) or (n_corners and hold_values(rows[:1], 0)):
        return False
    return n_nodes > 3 or _is_symmetric(body, skip)  # So few rows could also be links.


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
        return not hold_values(rows[:1], 0) and hold_values(rows[1:], 0)
    if rows.widths.max() <= 3 and not hold_values(rows[:1], 1):
        return False  # A header that does not repeat the first column, over very few links.
    # A table that is wider than long needs labels, or more columns than links are likely to have.
    fits = len(rows) == rows.widths.max() or len(rows) == widest or widest > 4
    return hold_values(rows[1:], 1) and bool(fits or not hold_values(rows, 0))


def _has_header(rows: Rows) -> bool:
    if not hold_values(rows[:1], 1) or _has_numbered_header(rows):
        return True
    if corner_meaning(cell_text(rows.row(0).string(0))) is not None:
        return True
    # Labels that are numbers show by the corner, or by the extra row that they make.
    if repeats_side(rows):
        if rows.widths[0] < len(rows) or not hold_values(rows[:1], 0):
            return True
        if not cell_text(rows.row(0).string(0)):
            if _lacks_diagonal(rows):
                raise rows.error(0, "{} could be labels or the first row; " + HEADER_CURE)
            return True
    elif not (top := top_labels(rows))[0] and not rows[1:].column(0).are_empty().any():
        return not hold_values(rows[1:], 0) or (are_numbered(top[1:]) and not _lacks_diagonal(rows))
    return bool(len(rows) == rows.n_cells.max() + 1 and rows.widths[0] == len(rows) - 1)


def _lacks_diagonal(rows: Rows) -> bool:
    diagonal = rows.firsts + np.minimum(np.arange(len(rows)), rows.n_cells - 1)
    return bool(rows.cells[diagonal].are_empty().all())


def _has_side(rows: Rows, body: Rows, has_header: bool) -> bool:
    """Tell whether the first column holds labels."""
    if body.widths.max() > len(body) or (has_header and repeats_side(rows)):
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
    # Rows that were padded with empty cells are recognised by a diagonal in column one.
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
    values[filled] = matrix_values(cells, options)
    if not has_header and is_triangle(filled) and len(np.unique(values.diagonal())) > 1:
        raise body.error(
            0, "it is unclear whether the triangle from {} has a diagonal; add a row of labels"
        )
    return values
