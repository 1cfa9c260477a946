"""Turns the tables of polars, Arrow and other libraries into pandas DataFrames, through narwhals.

Columns are copied one by one, since polars' own conversion needs pyarrow.
"""

import sys
from typing import Any

import numpy as np

from pfjit._errors import InputError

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


def is_instance(data: object, module: str, *classes: str) -> bool:
    """Test against a library's classes without importing it: if `data` is one, it is loaded."""
    library = sys.modules.get(module)
    return any(isinstance(data, getattr(library, name, ())) for name in classes)


def _values(column: Any) -> Any:
    """Return a column as an array, with NaN, NaT or None where it is null."""
    import narwhals

    kind = column.dtype
    if kind == narwhals.Decimal:
        return column.cast(narwhals.Float64).to_numpy()
    if kind.is_numeric() or kind in (narwhals.Duration, narwhals.Datetime):
        return column.to_numpy()
    if len(column) and column.null_count() == len(column) and kind == narwhals.Unknown:
        return np.full(len(column), np.nan)
    if kind == narwhals.Boolean and not column.null_count():
        return column.to_numpy()
    return np.fromiter(column.to_list(), dtype=object, count=len(column))
