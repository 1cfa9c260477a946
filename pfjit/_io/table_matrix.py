"""Reads a table that is a square matrix, or one triangle of it."""

import numpy as np

from pfjit import _memory
from pfjit._arrays import Bools, Floats
from pfjit._io import numbers
from pfjit._io.cells import Cells, Rows
from pfjit._io.options import Options
from pfjit._io.table_cells import appearance, cell_text, is_wary, texts
from pfjit._io.table_edges import HEADER_CURE, end_columns
from pfjit._io.text import shown
from pfjit._network import Network


def has_labels_on_top(rows: Rows) -> bool:
    """Tell whether the first row, with or without a corner cell, repeats the first column."""
    n_nodes, body = len(rows) - 1, rows[1:]
    if not n_nodes or rows.widths[0] not in (n_nodes, n_nodes + 1):
        return False
    top = [cell_text(cell) for cell in rows.row(0).strings()]
    if top[0] and (n_nodes == 1 or (len(top) == n_nodes and body.n_cells.max() <= n_nodes)):
        return False  # Short lists of links match like this by chance.
    side = map(cell_text, body.column(0).strings())
    return sorted(map(_loosely, top[-n_nodes:])) == sorted(map(_loosely, side))


def is_matrix(rows: Rows, options: Options) -> bool:
    """Tell a matrix from a list of links."""
    top = texts(rows.row(0))
    ends = end_columns(top)
    if ends and 0 in ends:
        return False
    if options.header is not False and has_labels_on_top(rows):
        if not top[0] or len(rows) > 3 or not _could_be_links(rows):
            return True
    elif ends or "weight" in map(str.lower, top):
        return False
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
    has_header = options.header
    if has_header is None and options.is_proximity:
        # Such a table has labels at its side, and starts with a cell of the diagonal.
        has_header = has_labels_on_top(rows) or not _are_values(rows[:1].column(1))
    elif has_header is None:
        has_header = _has_header(rows)
    top, body = (texts(rows.row(0)), rows[1:]) if has_header else (None, rows)
    if not len(body):
        raise rows.error(0, "no rows follow the header {}; add them")
    has_side = options.is_proximity or _has_side(rows, body, has_header)
    side = texts(body.column(0)) if has_side else None

    n_nodes = len(body)
    if top is not None:
        top = top[1:] if len(top) > n_nodes or not top[0] else top
        if len(top) != n_nodes:
            raise rows.error(
                0,
                f"the matrix has {n_nodes:,} rows but {len(top):,} column labels; "
                "make it square, or say layout='edges' if the table lists links",
            )
    values = _values(body, int(has_side), has_header, options)
    if top is not None and side is not None and top != side:
        values = values[:, _column_order(body, top, side)]
    if not options.directed and is_triangle(~np.isnan(values)):
        values = np.where(np.isnan(values), values.T, values)
    labels = side or top or numbers.numbered_labels(n_nodes)
    return Network.from_matrix(
        values, labels=labels, directed=options.directed, zeros=options.zeros, merge="keep"
    )


def is_triangle(filled: Bools) -> bool:
    """Tell whether nothing is filled in on one side of the diagonal."""
    return not (np.triu(filled, 1).any() and np.tril(filled, -1).any())


def _loosely(label: str) -> str:
    return appearance(label).casefold()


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
    return _are_values(rows[:20].from_column(column)[0])


def _are_values(cells: Cells) -> bool:
    words = cells[~numbers.are_numbers(cells)].distinct()[0].strings()
    return all(cell_text(word).lower() in numbers.NO_VALUE for word in words)


def _has_header(rows: Rows) -> bool:
    if not _hold_values(rows[:1], 1):
        return True
    # Labels that are numbers show by the corner, or by the extra row that they make.
    if has_labels_on_top(rows):
        if rows.widths[0] < len(rows) or not _hold_values(rows[:1], 0):
            return True
        if not cell_text(rows.row(0).string(0)):
            diagonal = rows.firsts + np.minimum(np.arange(len(rows)), rows.n_cells - 1)
            if rows.cells[diagonal].are_empty().all():
                raise rows.error(0, "{} could be labels or the first row; " + HEADER_CURE)
            return True
    return bool(len(rows) == rows.n_cells.max() + 1 and rows.widths[0] == len(rows) - 1)


def _has_side(rows: Rows, body: Rows, has_header: bool) -> bool:
    """Tell whether the first column holds labels."""
    if body.widths.max() > len(body) or (has_header and has_labels_on_top(rows)):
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


def _column_order(body: Rows, top: list[str], side: list[str]) -> list[int]:
    """Return for each row the column with the same label."""
    for form in (str, _loosely):
        columns, rows = list(map(form, top)), list(map(form, side))
        places = {label: column for column, label in enumerate(columns)}
        if rows == columns:
            return list(range(len(rows)))
        if len(places) == len(columns) and set(rows) == set(columns):
            return [places[label] for label in rows]
    row = next(row for row, label in enumerate(rows) if label != columns[row])
    raise body.column(0).error(
        row, f"the row is labelled {{}} but its column {shown(top[row])}; give both the same label"
    )
