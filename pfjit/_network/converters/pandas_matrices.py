"""Networks from pandas DataFrames that are square matrices."""

from collections.abc import Hashable
from numbers import Number

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype, is_timedelta64_dtype

from pfjit._arrays import Array
from pfjit._errors import InputError, warn
from pfjit._network import checks
from pfjit._network.checks import Match, Similarity
from pfjit._network.converters.frames import (
    cell_values,
    has_default_index,
    holds_text,
    with_label_index,
)
from pfjit._network.converters.pandas_links import named_column, named_ends
from pfjit._network.inference import matrix_labels
from pfjit._network.inference.matrix_labels import Selection, column_order, corner_meaning, stagger

# A table with more rows and columns than this, all of numbers, is no list of links.
_FEW_NODES = 3


def is_matrix(frame: pd.DataFrame) -> bool:
    """Tell a square matrix from a table of links."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"expected a DataFrame, not {type(frame).__name__}")
    frame = _flattened(frame)
    n_rows, n_columns = frame.shape
    if declared_meaning(frame) is not None:
        return True
    if n_rows == n_columns and set(map(str, frame.index)) == set(map(str, frame.columns)):
        return True
    if named_ends(frame):
        return False
    if n_rows <= matrix_labels.MAX_EXTRAS * n_columns:  # Lists of links are far longer.
        table = _labelled(frame)
        if not has_default_index(table) and _repeats_its_labels(table):
            return True
        is_square = len(table) == table.shape[1] > _FEW_NODES
        if is_square or len(set(table.index).intersection(table.columns)) > _FEW_NODES:
            frame = table
    if not n_rows or not _looks_like_cells(frame):
        return False
    if frame.shape[0] != frame.shape[1]:
        return not isinstance(frame.index, pd.RangeIndex)
    if n_rows <= _FEW_NODES and has_default_index(frame):
        raise InputError(
            f"a {n_rows} by {n_rows} table of numbers could be a matrix or a list of links; "
            "use Network.from_matrix, or name its source and target columns"
        )
    return True


def declared_meaning(frame: pd.DataFrame) -> Similarity | None:
    """Return what the corner of a matrix that pfjit wrote says that the weights mean."""
    said = map(corner_meaning, (frame.index.name, *frame.columns[:1]))
    return next((meaning for meaning in said if meaning is not None), None)


def matrix_of(
    frame: pd.DataFrame, match: Match | None = None, directed: bool | None = None
) -> tuple[Array, list[Hashable]]:
    """Return the cells of a square table, with its columns in the rows' order, and its labels."""
    frame = _labelled(_flattened(frame))
    if len(frame.columns) and not len(frame):
        raise InputError("the matrix has column labels but no rows; add them")
    chosen = _selection(frame)
    if chosen.warnings:
        frame = frame.iloc[chosen.rows, chosen.columns]
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    shift = 0 if has_default_index(frame) or match == "position" else stagger(rows, columns)
    if len(rows) == len(columns) and not shift and column_order(rows, columns) is None:
        if isinstance(frame.index, pd.RangeIndex):
            rows = columns
        elif isinstance(frame.columns, pd.RangeIndex):
            columns = rows

    cells = checks.real_numbers(cell_values(frame), "matrix")
    try:
        values, labels, warnings = matrix_labels.arrange(
            cells, rows, columns, match, "use Network.from_matrix(frame, {})".format
        )
    except matrix_labels.MismatchError as error:
        if error.row is not None:
            fault = f"the matrix's rows and columns must have the same labels: {error}"
        else:
            fault = f"{error}; if the table lists links, name its source and target columns"
        raise InputError(fault) from None
    for warning in chosen.warnings + warnings:
        warn(warning)
    if shift and len(labels) > len(rows) and not directed:  # One half stands for both.
        values = np.where(np.isnan(values), values.T, values)
    return values, labels


def _flattened(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a pivot table without the name of its values, which it puts above the columns."""
    while frame.columns.nlevels > frame.index.nlevels and len(frame.columns.unique(0)) == 1:
        frame = frame.droplevel(0, axis=1)
    return frame


def _labelled(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a table with the labels of its rows as the index."""
    if not has_default_index(frame) or frame.shape[1] < 2:
        return frame
    corner = frame.columns[0]
    if corner_meaning(corner) is not None:
        return with_label_index(frame, 0)
    # Labels may be numbers too, or come last, as in an Arrow table that was made from pandas.
    is_name = isinstance(corner, str) and not corner.isdigit()
    for place in (0, frame.shape[1] - 1):
        if holds_text(frame.iloc[:, place]) or (is_name and not place and len(frame) > 2):
            table = with_label_index(frame, place)
            if _repeats_its_labels(table):
                return table
    return with_label_index(frame, 0) if holds_text(frame.iloc[:, 0]) else frame


def _selection(frame: pd.DataFrame) -> Selection:
    return matrix_labels.select(
        frame.index.tolist(),
        frame.columns.tolist(),
        lambda row: _is_remark(frame.iloc[row]),
        lambda column: _is_remark(frame.iloc[:, column]),
    )


def _is_remark(line: pd.Series) -> bool:
    cells = line.dropna()
    if not len(cells) or _is_amount(line.dtype):
        return not len(cells)
    return holds_text(cells) and 2 * sum(isinstance(cell, Number) for cell in cells) <= len(cells)


def _repeats_its_labels(frame: pd.DataFrame) -> bool:
    """Tell whether the rows and columns of a table of numbers are named alike."""
    chosen = _selection(frame)
    core = frame.iloc[chosen.rows, chosen.columns] if chosen.warnings else frame
    rows, columns = core.index.tolist(), core.columns.tolist()
    if len(rows) < 2 or not all(map(_is_amount, core.dtypes)):
        return False
    if shift := stagger(rows, columns):
        return bool(pd.isna(core.iloc[(0, -1) if shift > 0 else (-1, 0)]))
    is_numbered = len(rows) == len(columns) > _FEW_NODES and matrix_labels.are_numbered(columns)
    return is_numbered or column_order(rows, columns) is not None


def _looks_like_cells(frame: pd.DataFrame) -> bool:
    """Tell whether a table holds only numbers, under no heading that a list of links would have."""
    if named_column(frame, "weight") is not None:
        return False
    square = frame.shape[0] == frame.shape[1]
    shares_labels = not set(frame.index).isdisjoint(frame.columns)
    return (square or shares_labels) and all(map(_is_amount, frame.dtypes))


def _is_amount(kind: object) -> bool:
    return is_numeric_dtype(kind) or is_timedelta64_dtype(kind)
