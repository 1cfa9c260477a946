"""The decorators that compile kernels. With NUMBA_DISABLE_JIT=1, all of them leave plain Python."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.extending import intrinsic, overload, register_jitable

from pfjit._jit.cache import KernelCache
from pfjit._jit.interrupts import call_off_main_thread

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Never `fastmath`: infinity marks a missing link.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
# Without Numba's runtime there is no atomic reference counting on the arrays passed in, which would
# cost more than a small step itself.
_INNER_OPTIONS = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: serial, cached, and free of the GIL."""
    if numba.config.DISABLE_JIT:
        return np.errstate(all="ignore")(function)  # Compiled arithmetic does not warn either.
    compiled = numba.njit(**_OPTIONS)(function)
    if function.__closure__ is None:  # The cache knows a function by its name alone.
        compiled._cache = KernelCache(function)
    compiled.compile = partial(_compile_interruptibly, compiled.compile)
    return compiled


def inner(function: _Function) -> _Function:
    """Compile a step of a hot loop. It is inlined into kernels, and cannot allocate arrays.

    A call from Python runs it uncompiled.
    """
    compiled = numba.njit(**_INNER_OPTIONS)(function)
    if isinstance(compiled, CPUDispatcher):
        compiled.__class__ = _InnerDispatcher
    return compiled


def jitable(function: _Function) -> _Function:
    """Leave a function as plain Python, but let kernels call it too."""
    return register_jitable(**_OPTIONS)(function)


def compiles_to(step: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Have compiled code call `step` in place of a public function, which checks its input."""
    options = _INNER_OPTIONS if isinstance(step, _InnerDispatcher) else _OPTIONS
    body = getattr(step, "py_func", step)

    def decorate(public: _Function) -> _Function:
        overload(public, jit_options=options, strict=False)(lambda *_, **__: body)
        return public

    return decorate


def vectorised(write_code: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Replace a function by LLVM code that does the same. `write_code` is a Numba intrinsic."""
    return lambda plain: plain if numba.config.DISABLE_JIT else intrinsic(write_code)


class _InnerDispatcher(CPUDispatcher):  # type: ignore[misc]
    """An inner step has no compiled entry for Python, so Numba's own call would crash."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        with np.errstate(all="ignore"):
            return self.py_func(*arguments, **keywords)


def _compile_interruptibly(compile_for: Callable[[Any], Any], signature: Any) -> Any:
    """Compile or load a kernel on another thread, as LLVM's calls back to Python swallow Ctrl-C.

    That thread imports the kernel's module, so no module may call its own kernels as it loads.
    """
    if global_compiler_lock.is_locked():  # By this thread, which is compiling a caller.
        return compile_for(signature)
    return call_off_main_thread(compile_for, signature)
