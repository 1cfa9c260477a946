"""Networks from pandas DataFrames that are square matrices."""

from collections.abc import Hashable

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from pfjit._arrays import Array
from pfjit._errors import InputError
from pfjit._network.checks import Match, Similarity
from pfjit._network.meaning import WORDS
from pfjit._network.pandas_frames import cell_values
from pfjit._network.pandas_links import named_column, named_ends


def is_matrix(frame: pd.DataFrame) -> bool:
    """Tell a square matrix from a table of links."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"expected a DataFrame, not {type(frame).__name__}")
    n_rows, n_columns = frame.shape
    if n_rows != n_columns:
        if n_rows and not isinstance(frame.index, pd.RangeIndex) and _looks_like_cells(frame):
            raise InputError(
                f"the matrix must be square, not of shape {frame.shape}; "
                "if the table lists links, name its source and target columns"
            )
        return False
    if set(map(str, frame.index)) == set(map(str, frame.columns)):
        return True
    if not _looks_like_cells(frame):
        return False
    if n_rows <= 3 and isinstance(frame.index, pd.RangeIndex):
        raise InputError(
            f"a {n_rows} by {n_rows} table of numbers could be a matrix or a list of links; "
            "use Network.from_matrix, or name its source and target columns"
        )
    return True


def declared_meaning(frame: pd.DataFrame) -> Similarity | None:
    """Return what the corner of a matrix that pfjit wrote says that the weights mean."""
    corners = (frame.index.name, *frame.columns[:1])
    said = [f"weights: {words}" in corners for words in WORDS.values()]
    return list(WORDS)[said.index(True)] if any(said) else None


def matrix_of(frame: pd.DataFrame, match: Match | None = None) -> tuple[Array, list[Hashable]]:
    """Return the cells of a square table, with its columns in the rows' order, and its labels."""
    rows, columns = frame.index.map(str), frame.columns.map(str)
    labels = frame.index.tolist()
    if match != "position" and len(rows) == len(columns) and not rows.equals(columns):
        if rows.is_unique and set(rows) == set(columns):
            frame = frame.iloc[:, columns.get_indexer(rows)]
        elif isinstance(frame.index, pd.RangeIndex):
            labels = frame.columns.tolist()
        elif not isinstance(frame.columns, pd.RangeIndex):
            place = int(np.argmax(rows != columns))
            raise InputError(
                f"the matrix's rows and columns must have the same labels, but row {place} is "
                f"{rows[place]!r} and column {place} is {columns[place]!r}"
            )
    return cell_values(frame), labels


def _looks_like_cells(frame: pd.DataFrame) -> bool:
    """Tell whether a table holds only numbers, under no heading that a list of links would have."""
    if named_column(frame, "weight") is not None or named_ends(frame):
        return False
    square = frame.shape[0] == frame.shape[1]
    shares_labels = not set(frame.index).isdisjoint(frame.columns)
    return (square or shares_labels) and all(map(is_numeric_dtype, frame.dtypes))
