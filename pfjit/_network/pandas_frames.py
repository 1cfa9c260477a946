"""What all readers of DataFrames share."""

import numpy as np
import pandas as pd

from pfjit._arrays import Array
from pfjit._errors import InputError, warn


def cell_values(table: pd.DataFrame | pd.Series) -> Array:
    """Return weights, in place where they are plain numbers, with None for missing objects.

    Durations count in seconds, whatever unit pandas keeps them in. Points in time are refused.
    """
    frame = table.to_frame() if isinstance(table, pd.Series) else table
    if any(dtype.kind == "O" for dtype in frame.dtypes):
        frame = frame.infer_objects()
    kinds = [dtype.kind for dtype in frame.dtypes]
    if "M" in kinds:
        raise InputError(
            f"the column {frame.columns[kinds.index('M')]!r} holds dates, which are no weights; "
            "subtract a start from them to get durations"
        )
    if "m" in kinds:
        warn(
            f"the durations in the column {frame.columns[kinds.index('m')]!r} are read as seconds; "
            "to choose the unit, divide them by one, such as pd.Timedelta(hours=1)"
        )
        seconds = frame.apply(lambda c: c.dt.total_seconds() if c.dtype.kind == "m" else c)
        return plain_values(seconds if table.ndim == 2 else seconds.iloc[:, 0])
    return plain_values(table)


def plain_values(table: pd.DataFrame | pd.Series) -> Array:
    """Return the cells, in place where they are plain numbers, with None for missing objects."""
    values = table.to_numpy()
    return np.where(pd.isna(values), np.array(None), values) if values.dtype == object else values
