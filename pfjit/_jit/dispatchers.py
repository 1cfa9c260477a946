"""What happens when Python or the compiler meets a kernel or an inner step."""

from collections.abc import Callable
from time import monotonic
from typing import Any

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from pfjit._jit import clock
from pfjit._jit.cache import KernelCache
from pfjit._jit.interpreter import Interpreter, can_interpret
from pfjit._jit.interrupts import call_off_main_thread

# Later runs pay this too, so it must not be noticed.
_MOST_SECONDS_WITHOUT = 0.1


class KernelDispatcher(CPUDispatcher):  # type: ignore[misc]
    """Loads, interprets or compiles a kernel. A call of loaded code does not pass through here."""

    interpreter: Interpreter
    plain_python: Callable[..., Any] | None = None  # What may run in place of compiled code.

    def keep_on_disk(self) -> None:
        """Use the cache, and let the kernel run uncompiled while it is not there."""
        self._cache = KernelCache(self.py_func)
        self.interpreter = Interpreter(self.py_func, self._cache)
        self.plain_python = self.py_func

    @property
    def is_compiled(self) -> bool:
        """Whether the kernel is loaded or on disk, for any types."""
        return bool(self.overloads or self._cache.versions)

    def compile(self, signature: Any) -> Any:
        """Compile or load on another thread, as LLVM's calls back to Python swallow Ctrl-C.

        That thread imports the kernel's module, so no module may call its own kernels as it loads.
        """
        if global_compiler_lock.is_locked():  # By this thread, which is compiling a caller.
            return super().compile(signature)
        return call_off_main_thread(self._compile_off_the_clock, signature)

    def _compile_off_the_clock(self, signature: Any) -> Any:
        with global_compiler_lock:
            began = monotonic()
            entry_point = super().compile(signature)
            clock.leave_out(monotonic() - began)
        return entry_point

    def _compile_for_args(self, *arguments: Any) -> Callable[..., Any]:
        """Return what Numba is to call, as it has nothing loaded for these arguments."""
        may_interpret = self.plain_python is not None and self.interpreter.has_time_left()
        if may_interpret and can_interpret(arguments) and not self._is_on_disk(arguments):
            return self.interpreter.run
        return super()._compile_for_args(*arguments)

    def _is_on_disk(self, arguments: tuple[Any, ...]) -> bool:
        if not self._cache.versions:  # Spares finding the types.
            return False
        return self._cache.holds(tuple(map(self.typeof_pyval, arguments)), self.targetctx)


def can_do_without(kernel: object, seconds: float) -> bool:
    """Tell whether a caller's slower way, which takes about so long, beats compiling a kernel.

    If so, that time counts towards the point at which the kernel is compiled after all.
    """
    if not isinstance(kernel, KernelDispatcher) or kernel.is_compiled:
        return False
    if seconds > _MOST_SECONDS_WITHOUT or not kernel.interpreter.has_time_left():
        return False
    kernel.interpreter.charge(seconds)
    return True


class InnerDispatcher(CPUDispatcher):  # type: ignore[misc]
    """An inner step has no compiled entry for Python, so Numba's own call would crash."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        """Run the step uncompiled."""
        with np.errstate(all="ignore"):
            return self.py_func(*arguments, **keywords)

    def add_overload(self, compiled: Any) -> None:
        """Keep a compiled version, for compiled callers only."""
        self.overloads[tuple(compiled.signature.args)] = compiled

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """Compile once, not once for each constant argument. LLVM folds those after inlining."""
        general = numba.types.unliteral
        keywords = {name: general(kind) for name, kind in dict(keywords).items()}
        return super().get_call_template(tuple(map(general, arguments)), keywords)
