"""Tells the margins of a pivot table from a node that happens to be named Total."""

import re
from collections.abc import Hashable

import numpy as np

from pfjit._arrays import Array, Floats

# As pandas, R and spreadsheets name them, the last in several languages.
_NAME = re.compile(
    r"((grand|row|col|column)[ ._]?)?(totals?|sums?|means?|average)|\(?all\)?|overall|margin|σ"
    r"|gesamt(ergebnis)?|summe|total g[eé]n[eé]ral|total geral|totale( complessivo)?|eindtotaal"
    r"|totaal|итого|общий итог|[总合]计|[総合]計"
)
_CERTAIN_NAME = "grand total"
_EXCEL_BLANK = "(blank)"

# A sum may be that of cells which were rounded afterwards.
_SUM_TOLERANCE, _MEAN_TOLERANCE = 0.02, 1e-3


def is_named(label: Hashable) -> bool:
    """Tell whether a label is one that margins have."""
    return bool(_NAME.fullmatch(_plain(label)))


def removed(
    values: Array, rows: list[Hashable], columns: list[Hashable]
) -> tuple[Array, list[Hashable], list[Hashable], list[str]]:
    """Return a table and its labels without margins, and the warnings to give."""
    warnings = []
    suspects = [label for label in rows if is_named(label) or label == _EXCEL_BLANK]
    for label in reversed(suspects):
        places = [k for k, other in enumerate(columns) if _plain(other) == _plain(label)]
        if len(places) != 1 or rows.count(label) > 1 or min(values.shape) < 3:
            continue
        row, column = rows.index(label), places[0]
        verdict = _is_margin(values, row, column, label)
        if verdict:
            values = np.delete(np.delete(values, row, 0), column, 1)
            rows, columns = rows[:row] + rows[row + 1 :], columns[:column] + columns[column + 1 :]
            warnings.append(
                f"the row and the column {label!r} are taken for a table's margins, and are left "
                "out; if they are a node, give it another name"
            )
        elif verdict is None:
            warnings.append(
                f"{label!r} is read as a node, since its cells are not the sums or the means of "
                "the others; if it is a table's margin, remove its row and its column"
            )
    return values, rows, columns, warnings


def _is_margin(values: Array, row: int, column: int, label: Hashable) -> bool | None:
    """Tell whether a row and a column summarise the others. None is a doubt."""
    cells = np.where(np.isfinite(values), values, np.nan).astype(np.float64)
    corner = cells[row, column]
    right, bottom = np.delete(cells[:, column], row), np.delete(cells[row], column)
    if label == _EXCEL_BLANK:
        return bool(np.isnan(right).all() and np.isnan(bottom).all())
    inner = np.delete(np.delete(cells, row, 0), column, 1)
    is_last = (row + 1, column + 1) == cells.shape
    if corner == 0 or not np.nan_to_num(inner).any():  # A node's distance from itself.
        return False
    # Each margin beside the lines that it would summarise.
    parts = [(right, inner), (bottom, inner.T)]
    if not np.isnan(corner):
        parts.append((np.array([corner]), inner.reshape(1, -1)))
    if all(_agree(margin, np.nansum(lines, 1), _SUM_TOLERANCE) for margin, lines in parts):
        return True
    if _plain(label) == _CERTAIN_NAME:
        return True
    if np.isnan(corner) or not is_last or (inner.diagonal() == corner).all():
        return False
    if all(_agree(margin, _means(lines), _MEAN_TOLERANCE) for margin, lines in parts):
        return True
    # By default pandas averages the rows behind the cells, so only the range can be checked.
    parts += [(np.array([corner]), margin[None]) for margin in (right, bottom)]
    return True if label == "All" and all(_lie_within(*part) for part in parts) else None


def _agree(margin: Floats, expected: Floats, tolerance: float) -> bool:
    return np.allclose(np.nan_to_num(margin), expected, rtol=tolerance, atol=1e-12)


def _means(lines: Floats) -> Floats:
    return np.nansum(lines, 1) / np.maximum(np.isfinite(lines).sum(1), 1)


def _lie_within(margin: Floats, lines: Floats) -> bool:
    least, greatest = np.fmin.reduce(lines, 1), np.fmax.reduce(lines, 1)
    slack = 1e-9 * np.abs(margin)
    return not ((margin < least - slack) | (margin > greatest + slack)).any()


def _plain(label: Hashable) -> str:
    return str(label).strip().rstrip(":").casefold()
