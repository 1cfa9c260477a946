"""Reads a table that is one triangle of a matrix, with no row of labels on top."""

import numpy as np

from pfjit import _memory
from pfjit._arrays import Floats
from pfjit._errors import warn
from pfjit._io.core import links, numbers
from pfjit._io.core.cells import Cells, Rows
from pfjit._io.core.options import Options
from pfjit._io.tables.cell_values import cell_text, matrix_values, texts
from pfjit._network.inference.matrix_labels import are_numbered


def holds(rows: Rows) -> bool:
    """Tell whether rows of numbers grow from one cell or shrink to one, perhaps after names."""
    if len(rows) < 3 or sorted((rows.widths[0], rows.widths[-1])) != [1, len(rows)]:
        return False
    if abs(np.diff(rows.widths.astype(np.int64))).max() > 1 or rows.column(0).are_empty().any():
        return False
    if not are_values(rows[:20].from_column(1)[0]):
        return False
    if not _has_names(rows):
        return are_values(rows.column(0))
    # Where the other rows have a diagonal, a lone word above them is a title.
    named = rows[rows.widths > 1]
    return not _is_constant(_edge(named, rows.widths[0] == 1, skip=1))


def read(rows: Rows, options: Options) -> tuple[Floats, list[str]]:
    """Return the square, with NaN in its other half, and its labels."""
    lower, has_names = bool(rows.widths[0] == 1), _has_names(rows)
    diagonal = not has_names and _is_constant(_edge(rows, lower, skip=0))
    n_nodes = len(rows) + (not has_names and not diagonal)
    cells = _cells(rows, int(has_names), options)
    if n_nodes > len(rows) and _could_be_covariances(links.triangle(cells, len(rows), lower, True)):
        fault = (
            f"the triangle from {{}} is taken to have no diagonal, and so {n_nodes:,} nodes; "
            "if it has one, add a row of labels"
        )
        warn(str(rows.error(0, fault)))
    elif n_nodes > len(rows) > 3 and are_numbered(texts(rows.column(0))):
        fault = (
            "the column under {} is read as cells; "
            "if it holds labels, repeat them on top, after an empty corner cell"
        )
        warn(str(rows.error(0, fault)))
    labels = texts(rows.column(0)) if has_names else numbers.numbered_labels(n_nodes)
    return links.triangle(cells, n_nodes, lower, diagonal, mirrored=False), labels


def without_diagonal(rows: Rows, options: Options) -> Floats:
    """Return the square for rows of numbers that are known to leave out the diagonal."""
    cells, lower = _cells(rows, 0, options), bool(rows.widths[0] == 1)
    return links.triangle(cells, len(rows) + 1, lower, diagonal=False, mirrored=False)


def are_values(cells: Cells) -> bool:
    """Tell whether every cell is a number, or says that there is no link."""
    words = cells[~numbers.are_numbers(cells)].distinct()[0].strings()
    return all(cell_text(word).lower() in numbers.NO_VALUE for word in words)


def _cells(rows: Rows, skip: int, options: Options) -> Floats:
    size = 32 * (len(rows) + 1) ** 2
    _memory.require(size, f"the matrix in {rows.text.name}", "list its links instead")
    return matrix_values(rows.from_column(skip)[0], options)


def _has_names(rows: Rows) -> bool:
    side = rows.column(0)
    return not numbers.are_numbers(side).any() and not are_values(side)


def _edge(rows: Rows, lower: bool, skip: int) -> Cells:
    """Return the cells that would be the diagonal."""
    return rows.cells[rows.firsts + rows.widths - 1] if lower else rows.column(skip)


def _is_constant(cells: Cells) -> bool:
    if not numbers.are_numbers(cells).all():
        return not numbers.are_numbers(cells).any()
    # Either mark will do to tell 0 and 0.00 from other numbers.
    spellings = {text.replace(",", ".") for text in texts(cells)}
    return len({text.rstrip("0").rstrip(".") if "." in text else text for text in spellings}) == 1


def _could_be_covariances(values: Floats) -> bool:
    """Tell whether the diagonal bounds the other cells, as variances and frequencies do."""
    roots = np.sqrt(np.abs(values.diagonal()))
    return bool((np.abs(values) <= np.outer(roots, roots) * (1 + 1e-9)).all())
