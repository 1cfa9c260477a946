"""What all readers of DataFrames share."""

import numpy as np
import pandas as pd

from pfjit._arrays import Array
from pfjit._network.checks import real_numbers


def cell_values(table: pd.DataFrame | pd.Series) -> Array:
    """Return the cells, in place where they are plain numbers, with None for missing objects.

    Durations count in seconds, whatever unit pandas keeps them in.
    """
    values = table.to_numpy()
    if values.dtype.kind == "m":
        return real_numbers(values, "weight")
    return np.where(pd.isna(values), np.array(None), values) if values.dtype == object else values
