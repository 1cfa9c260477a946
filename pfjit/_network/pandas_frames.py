"""What all readers of DataFrames share."""

import numpy as np
import pandas as pd

from pfjit._arrays import Array


def cell_values(table: pd.DataFrame | pd.Series) -> Array:
    """Return the cells, in place where they are plain numbers, with None for missing objects."""
    values = table.to_numpy()
    return np.where(pd.isna(values), np.array(None), values) if values.dtype == object else values
