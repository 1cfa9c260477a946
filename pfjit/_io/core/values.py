"""Tells what kind of value a caller gave, without importing pandas."""

import sys
from numbers import Real
from typing import Any


def is_frame(value: object) -> bool:
    """Tell whether a value is a DataFrame, of pandas or of a library like it."""
    return hasattr(value, "columns")


def is_missing(value: Any) -> bool:
    """Tell whether a value marks an empty cell: None, NaN, or pandas' NA or NaT."""
    pandas = sys.modules.get("pandas")
    if value is None or (pandas and (value is pandas.NA or value is pandas.NaT)):
        return True
    return isinstance(value, Real) and value != value
