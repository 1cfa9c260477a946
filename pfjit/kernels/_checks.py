"""Checks of the arguments of public kernels.

Compiled code trusts its indices, so whatever comes from Python is checked in full first. A caller
that is itself compiled has had its types checked by Numba, and gets the checks that take O(1) time.
"""

from numbers import Integral, Real
from typing import Any

import numpy as np

from pfjit._arrays import Array
from pfjit._errors import InputError
from pfjit._jit.decorators import inner

MAX_COUNT = 2**31 - 1  # Nodes and arcs are numbered in 32 bits.


def integer(name: str, value: object) -> int:
    """Return an argument as an int that fits in 64 bits."""
    if isinstance(value, bool) or not isinstance(value, Integral) or abs(int(value)) >= 2**63:
        raise InputError(f"{name} must be a whole number, not {value!r}")
    return int(value)


def real(name: str, value: object) -> float:
    """Return an argument as a float."""
    if not isinstance(value, Real):
        raise InputError(f"{name} must be a number, not {value!r}")
    return float(value)


def array(name: str, values: Any, ndim: int, kinds: str = "iuf") -> Array:
    """Return an argument as an array of real numbers, or with ``kinds="iu"`` of whole ones."""
    try:
        found = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} has rows of different lengths") from error
    if found.ndim != ndim or (found.size and found.dtype.kind not in kinds):
        wanted = f"a {ndim}-D array of {'numbers' if 'f' in kinds else 'whole numbers'}"
        raise InputError(f"{name} must be {wanted}, not {found.dtype} of shape {found.shape}")
    return found


def is_vector(values: object, dtype: type, length: int | None = None) -> bool:
    """Tell whether a field of a named tuple is still the array that it was made as."""
    return (
        type(values) is np.ndarray
        and values.dtype == dtype
        and values.ndim == 1
        and length in (None, len(values))
    )


@inner
def check_count(n: int) -> None:
    """Refuse an impossible number of nodes."""
    if not 0 <= n <= MAX_COUNT:
        raise InputError("n must be a number of nodes from 0 to 2**31 - 1")


@inner
def check_node(node: int, n_nodes: int) -> None:
    """Refuse a node that is out of range."""
    if not 0 <= node < n_nodes:
        raise InputError("the node is out of range; nodes are numbered from 0 to n - 1")


@inner
def check_exponent(r: float) -> None:
    """Refuse an r that gives no metric."""
    if not r >= 1:
        raise InputError("r must be a number from 1 to infinity")


@inner
def check_distance(distance: float) -> None:
    """Refuse a negative distance, and NaN."""
    if not distance >= 0:
        raise InputError("a distance cannot be negative or NaN; use infinity for no link")
