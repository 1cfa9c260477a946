"""The decorators that compile kernels."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

from pfjit._kernels.cache import KernelCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Never `fastmath`: infinity marks a missing link.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: serial, cached, and free of the GIL."""
    compiled = numba.njit(**_OPTIONS)(function)
    if function.__closure__ is None:  # The cache knows a function by its name alone.
        compiled._cache = KernelCache(function)
    return compiled


def inner(function: _Function) -> _Function:
    """Compile a step of a hot loop. It is inlined into kernels, and cannot allocate arrays.

    Without Numba's runtime there is no atomic reference counting on the arrays passed in, which
    would otherwise cost more than a small step itself.
    """
    return numba.njit(_nrt=False, forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
