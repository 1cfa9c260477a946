"""Turns the tables of polars, Arrow and other libraries into pandas DataFrames, through narwhals.

Columns are copied one by one, since polars' own conversion needs pyarrow.
"""

import sys
from typing import Any

import numpy as np

from pfjit._arrays import Array
from pfjit._errors import InputError
from pfjit._network.checks import as_values as as_values, is_instance as is_instance, real_numbers

# Where Arrow keeps the index of the DataFrame that a table was made from.
_PANDAS_INDEX = "__index_level_0__"


def as_pandas(table: Any) -> Any:
    """Return another library's table as a pandas DataFrame, and anything else unchanged."""
    # The class is asked, since a lazy table would have to work out its columns.
    if not hasattr(type(table), "columns") or is_instance(table, "pandas", "DataFrame"):
        return table
    import narwhals
    import pandas as pd

    if is_instance(table, "pyarrow", "RecordBatch"):
        table = sys.modules["pyarrow"].Table.from_batches([table])
    try:
        frame = narwhals.from_native(table, pass_through=True)
    except narwhals.exceptions.DuplicateError:
        raise InputError("the table has several columns of one name; rename them") from None
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, narwhals.DataFrame):
        raise InputError(f"cannot read a {type(table).__name__}; convert it to a pandas DataFrame")
    converted = pd.DataFrame({column.name: _values(column) for column in frame.iter_columns()})
    if _PANDAS_INDEX in converted:
        return converted.set_index(_PANDAS_INDEX).rename_axis(None)
    return converted


def has_default_index(frame: Any) -> bool:
    """Tell whether a DataFrame's rows are only numbered from 0, as all of polars and Arrow are."""
    index = frame.index
    return is_instance(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1)


def holds_text(column: Any) -> bool:
    """Tell whether any cell of a pandas Series is a string."""
    return column.dtype.kind in "OUT" and any(isinstance(cell, str) for cell in column)


def with_label_index(frame: Any, place: int) -> Any:
    """Return a DataFrame with the column at a place as its index, even if names repeat."""
    others = [k for k in range(frame.shape[1]) if k != place]
    return frame.iloc[:, others].set_axis(frame.iloc[:, place].tolist())


def as_labelled(table: Any) -> Any:
    """Return what `as_pandas` does, but with a first column of text in place of a default index."""
    frame = as_pandas(table)
    if not is_instance(frame, "pandas", "DataFrame") or not has_default_index(frame):
        return frame
    has_labels = frame.shape[1] > 1 and holds_text(frame.iloc[:, 0])
    return with_label_index(frame, 0) if has_labels else frame


def cell_values(table: Any) -> Array:
    """Return the cells of a DataFrame or Series, with None for missing objects.

    Plain numbers are not copied. Durations count in seconds, whatever unit pandas keeps them in.
    """
    import pandas as pd

    values = table.to_numpy()
    if values.dtype.kind == "m":
        return real_numbers(values, "weight")
    return np.where(pd.isna(values), np.array(None), values) if values.dtype == object else values


def _values(column: Any) -> Any:
    """Return a column as an array, with a missing value where it is null."""
    import narwhals
    import pandas as pd

    kind = column.dtype
    if kind.is_integer() and column.null_count():  # As floats, they would make other labels.
        return pd.array(column.to_list(), dtype="UInt64" if kind == narwhals.UInt64 else "Int64")
    if kind == narwhals.Decimal:
        return column.cast(narwhals.Float64).to_numpy()
    if kind.is_numeric() or kind in (narwhals.Duration, narwhals.Datetime):
        return column.to_numpy()
    if column.null_count() == len(column):  # Its type is then only a reader's default.
        return np.full(len(column), np.nan)
    if kind == narwhals.Boolean and not column.null_count():
        return column.to_numpy()
    return np.fromiter(column.to_list(), dtype=object, count=len(column))
