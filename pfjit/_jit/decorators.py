"""The decorators that compile kernels."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import register_jitable

from pfjit._jit.cache import KernelCache
from pfjit._jit.interrupts import call_off_main_thread

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Never `fastmath`: infinity marks a missing link.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: serial, cached, and free of the GIL."""
    compiled = numba.njit(**_OPTIONS)(function)
    if function.__closure__ is None:  # The cache knows a function by its name alone.
        compiled._cache = KernelCache(function)
    compiled.compile = partial(_compile_interruptibly, compiled.compile)
    return compiled


def inner(function: _Function) -> _Function:
    """Compile a step of a hot loop. It is inlined into kernels, and cannot allocate arrays.

    Without Numba's runtime there is no atomic reference counting on the arrays passed in, which
    would otherwise cost more than a small step itself.
    """
    return numba.njit(_nrt=False, forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def jitable(function: _Function) -> _Function:
    """Leave a function as plain Python, but let kernels call it too."""
    return register_jitable(**_OPTIONS)(function)


def _compile_interruptibly(compile_for: Callable[[Any], Any], signature: Any) -> Any:
    """Compile or load a kernel on another thread, as LLVM's calls back to Python swallow Ctrl-C.

    That thread imports the kernel's module, so no module may call its own kernels as it loads.
    """
    if global_compiler_lock.is_locked():  # By this thread, which is compiling a caller.
        return compile_for(signature)
    return call_off_main_thread(compile_for, signature)
