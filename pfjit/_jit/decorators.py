"""The decorators that compile kernels. With NUMBA_DISABLE_JIT=1, all of them leave plain Python."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.extending import intrinsic, overload, register_jitable

from pfjit._jit.dispatchers import InnerDispatcher, KernelDispatcher
from pfjit._jit.pipeline import InnerCompiler, KernelCompiler

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Never `fastmath`: infinity marks a missing link.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
# Without Numba's runtime there is no atomic reference counting on the arrays passed in, which would
# cost more than a small step itself.
_INNER_OPTIONS = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: serial, cached, and free of the GIL.

    Until it is in the cache, small calls run uncompiled; see `interpreter`.
    """
    if numba.config.DISABLE_JIT:
        return np.errstate(all="ignore")(function)  # Compiled arithmetic does not warn either.
    compiled = numba.njit(pipeline_class=KernelCompiler, **_OPTIONS)(function)
    compiled.__class__ = KernelDispatcher
    if function.__closure__ is None:  # The cache knows a function by its name alone.
        compiled.keep_on_disk()
    return compiled


def always_compiled(function: _Function) -> _Function:
    """Make a `kernel` that is never interpreted, as it relies on machine arithmetic."""
    compiled: Any = kernel(function)
    compiled.plain_python = None
    return compiled


def inner(function: _Function) -> _Function:
    """Compile a step of a hot loop. It is inlined into kernels, and cannot allocate arrays.

    A call from Python runs it uncompiled.
    """
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(pipeline_class=InnerCompiler, **_INNER_OPTIONS)(function)
    compiled.__class__, compiled.plain_python = InnerDispatcher, function
    return compiled


def interpreted_as(plain: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Have an uncompiled kernel call `plain`, which does the same in NumPy or a builtin."""

    def decorate(step: Any) -> Any:
        step.plain_python = plain
        return step

    return decorate


def jitable(function: _Function) -> _Function:
    """Leave a function as plain Python, but let kernels call it too."""
    return register_jitable(**_OPTIONS)(function)


def compiles_to(step: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Have compiled code call `step` in place of a public function, which checks its input."""
    options = _INNER_OPTIONS if isinstance(step, InnerDispatcher) else _OPTIONS
    body = getattr(step, "py_func", step)

    def decorate(public: _Function) -> _Function:
        overload(public, jit_options=options, strict=False)(lambda *_, **__: body)
        return public

    return decorate


def register_overloads() -> None:
    """Tell a compilation in progress of the functions that were decorated since it began."""
    if global_compiler_lock.is_locked():  # By this thread.
        cpu_target.typing_context.refresh()


def vectorised(write_code: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Replace a function by LLVM code that does the same. `write_code` is a Numba intrinsic."""
    return lambda plain: (
        plain if numba.config.DISABLE_JIT else interpreted_as(plain)(intrinsic(write_code))
    )
