"""Finds the matrix in a table that has labels on top and at its side, and perhaps remarks."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pfjit import _memory
from pfjit._arrays import Floats
from pfjit._io.core import numbers
from pfjit._io.core.cells import Cells, Rows
from pfjit._io.core.options import Options
from pfjit._io.tables.cell_values import cell_text, matrix_values
from pfjit._io.tables.triangle import are_values
from pfjit._network.inference import matrix_labels
from pfjit._network.inference.matrix_labels import (
    are_numbered,
    column_order,
    corner_meaning,
    stagger,
)


class Block(NamedTuple):
    """A labelled table without its remarks. `columns` are places in the rows of `body`."""

    body: Rows
    columns: list[int]
    side: list[str]
    top: list[str]
    warnings: list[str]


def repeats_side(rows: Rows) -> bool:
    """Tell whether the first row, with or without a corner cell, repeats the first column."""
    n_rows, body = len(rows) - 1, rows[1:]
    # A pivot table of directed links can be far from square, but not as far as a list of them.
    if not n_rows or n_rows > matrix_labels.MAX_EXTRAS * int(rows.widths[0]):
        return False
    top = top_labels(rows)
    if top[0] and n_rows == 1:
        return False
    side = [cell_text(cell).casefold() for cell in body.column(0).strings()]
    # Without a corner, the rows are wider than the header. Short lists of links match by chance.
    is_narrow = bool(top[0]) and len(top) == n_rows >= body.n_cells.max()
    if len(top) - n_rows in (0, 1) and sorted(map(str.casefold, top[-n_rows:])) == sorted(side):
        return not is_narrow

    if is_narrow and hold_values(body, 0):
        return False
    if _is_cross_table(rows, top, side):
        return True
    if abs(len(top) - n_rows) > matrix_labels.MAX_EXTRAS:
        return False
    if are_numbered(top) and len(top) > n_rows:  # Then the first column is like the others.
        return False
    # Any looser match counts only above numbers.
    block = find_block(rows, is_remark)
    if min(len(block.side), len(block.top)) < 2 or not are_values(
        block.body[:20].columns(*block.columns)
    ):
        return False
    if shift := stagger(block.side, block.top):
        far = block.body[:1].column(block.columns[-1]) if shift > 0 else block.body[-1:].column(1)
        is_short = shift < 0 and block.body.widths[-1] == 2
        return bool(is_short or not numbers.are_numbers(far).any())
    if len(block.side) == len(block.top) > 3 and are_numbered(block.top):
        return _has_same_labels(block) or not are_values(block.body.column(0))
    could_be_link = top[0] and len(block.side) < 3 and any(map(numbers.is_number, top))
    return _has_same_labels(block) and not could_be_link


def find_block(rows: Rows, is_extra: Callable[[Cells], bool]) -> Block:
    """Find the matrix in a table with labels on two sides. R writes no cell above the side ones."""
    top, body = top_labels(rows), rows[1:]
    side = list(map(cell_text, body.column(0).strings()))
    if not top[0]:
        headers = [top[1:]]
    elif top[0] in side and top[0] not in top[1:] and len(top) <= body.n_cells.max():
        headers = [top]
    else:
        headers = [top[1:], top] if len(top) > len(side) else [top, top[1:]]
    blocks = [_without_remarks(body, side, header, is_extra) for header in headers]
    for is_evidence in (_has_same_labels, lambda block: stagger(block.side, block.top)):
        if found := next(filter(is_evidence, blocks), None):
            return found
    # Without matching labels, the width of the rows tells whether there is a corner.
    return min(blocks, key=lambda block: (block.top.count(""), len(block.warnings)))


def top_labels(rows: Rows) -> list[str]:
    """Return the first row, in which a corner that only gives the weights' meaning is empty."""
    corner, *labels = map(cell_text, rows.row(0).strings())
    return [corner if corner_meaning(corner) is None else "", *labels]


def is_remark(cells: Cells) -> bool:
    """Tell whether a row or column has no number, or has words more often than numbers."""
    filled = cells[~cells.are_empty()]
    are_numbers = numbers.are_numbers(filled)
    if not are_numbers.any():
        return True
    return not are_values(filled) and bool(are_numbers.mean() <= 0.5)


def hold_values(rows: Rows, column: int) -> bool:
    """Tell whether the first rows hold only matrix cells from a column onwards."""
    return are_values(rows[:20].from_column(column)[0])


def block_values(block: Block, header_width: int, options: Options) -> Floats:
    """Return the cells of some columns, with NaN for no link."""
    body, columns = block.body, block.columns
    if not len(body) or not columns:
        return np.empty((len(body), len(columns)))
    if not block.top[-1]:
        body.refuse(
            body.widths > max(columns[-1], header_width - 1),
            "the row {} has more cells than there are labels on top; make the matrix square",
        )
    size = len(body) * len(columns)
    _memory.require(32 * size, f"the matrix in {body.text.name}", "list its links instead")
    values = matrix_values(body.columns(*columns), options).reshape(len(body), -1)
    # Only the rows of a lower triangle may stop short, at the diagonal or just before it.
    is_lower = not np.triu(~np.isnan(values), 1).any()
    needed = np.minimum(np.arange(len(body)) + columns[0], columns[-1] + 1)
    body.refuse(
        body.n_cells < (needed if is_lower else columns[-1] + 1),
        f"the row {{}} has fewer than {columns[-1]:,} cells; fill it out with empty ones",
    )
    return values


def _without_remarks(
    body: Rows, side: list[str], header: list[str], is_extra: Callable[[Cells], bool]
) -> Block:
    top = header + [""] * (int(body.widths.max()) - 1 - len(header))
    rows, columns, warnings = matrix_labels.select(
        side,
        top,
        lambda row: is_extra(body.row(row)[1:]),
        lambda column: is_extra(body.column(column + 1)),
    )
    labels = [side[row] for row in rows], [top[column] for column in columns]
    return Block(body[np.array(rows, np.int64)], [k + 1 for k in columns], *labels, warnings)


def _has_same_labels(block: Block) -> bool:
    return bool(block.side) and column_order(block.side, block.top) is not None


def _is_cross_table(rows: Rows, top: list[str], side: list[str]) -> bool:
    """Tell whether numbers stand under and beside many of the same labels."""
    if numbers.is_number(top[0]) or are_numbered(side) or len(set(side)) < len(side):
        return False
    shared = set(side).intersection(map(str.casefold, top[1:]))
    return len(shared) >= max(3, min(len(side), len(top)) // 4) and hold_values(rows[1:], 1)
