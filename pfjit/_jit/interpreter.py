"""Runs a kernel as plain Python, for as long as that is quicker than compiling it.

Compiling a kernel takes a second or more, and on a small network Python needs milliseconds. So a
kernel that is neither loaded nor on disk runs uncompiled if its arrays are small. It is the same
code, and gives the same result. How much more work will come is unknown, as in the ski rental
problem, so the kernel is compiled once it has used about as much time as compiling takes.

Karlin, Manasse, Rudolph and Sleator (1988), "Competitive snoopy caching".
"""

import os
from collections.abc import Callable, Iterator
from time import thread_time
from types import FunctionType
from typing import Any

import numpy as np

from pfjit._jit import clock
from pfjit._jit.cache import KernelCache

is_enabled = os.environ.get("PFJIT_INTERPRET") != "0"

# What one kernel may use in this process, and in all processes that share its cache.
_SECONDS_PER_PROCESS, _SECONDS_IN_ALL = 1.0, 5.0

# A call cannot change to compiled code midway, so only a small one is begun. These limits admit a
# complete directed network of 100 nodes. A kernel's input is its first argument that holds arrays;
# later ones may be working memory, of which it touches little.
_MOST_INPUT_BYTES, _MOST_TEXT_BYTES, _MOST_OTHER_BYTES = 160_000, 400_000, 2**20

_copies: dict[Callable[..., Any], Callable[..., Any]] = {}


class Interpreter:
    """Decides whether a kernel runs uncompiled, runs it so, and keeps account of the time."""

    def __init__(self, function: Callable[..., Any], kept: KernelCache) -> None:
        self._function, self._cache = function, kept
        self._seconds = self._seconds_noted = 0.0
        self._seconds_allowed: float | None = None

    def has_time_left(self) -> bool:
        """Tell whether the kernel may still run uncompiled."""
        if not is_enabled:
            return False
        if self._seconds_allowed is None:
            left_in_all = _SECONDS_IN_ALL - self._cache.seconds_interpreted()
            self._seconds_allowed = min(_SECONDS_PER_PROCESS, left_in_all)
        return self._seconds < self._seconds_allowed

    def charge(self, seconds: float) -> None:
        """Count time that the compiled kernel would have saved."""
        self._seconds += seconds
        self._seconds_noted += self._cache.note_interpreted(self._seconds - self._seconds_noted)

    def run(self, *arguments: Any) -> Any:
        """Call the kernel uncompiled."""
        began = thread_time()
        # Python reads bytes from a memoryview several times as fast as from an array.
        plain = [value.data if _is_text(value) else value for value in arguments]
        with np.errstate(all="ignore"):  # Compiled arithmetic does not warn either.
            result = _uncompiled(self._function)(*plain)
        self.charge(seconds := thread_time() - began)
        clock.leave_out(seconds)
        return _with_python_numbers(result)


def can_interpret(arguments: tuple[Any, ...]) -> bool:
    """Tell whether an uncompiled call will be over soon, and give the same result."""
    limit = _MOST_INPUT_BYTES
    for argument in arguments:
        arrays = list(_arrays_in(argument))
        for array in arrays:
            if array.nbytes > (_MOST_TEXT_BYTES if _is_text(array) else limit):
                return False
            if array.dtype.kind == "c":  # The last bits differ, and a layout magnifies that.
                return False
        if arrays:
            limit = _MOST_OTHER_BYTES
    return True


def _arrays_in(value: Any) -> Iterator[Any]:
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple):
        for part in value:
            yield from _arrays_in(part)


def _is_text(value: Any) -> bool:
    is_row = isinstance(value, np.ndarray) and value.ndim == 1
    return is_row and value.dtype == np.uint8 and not value.flags.writeable


def _uncompiled(function: Any) -> Callable[..., Any]:
    """Return a copy of a function that calls the plain Python of its kernels and steps."""
    if function not in _copies:
        code, names = function.__code__, dict(function.__globals__)
        copy = FunctionType(code, names, None, function.__defaults__, function.__closure__)
        _copies[function] = copy  # Before its callees, which may name it in turn.
        for name in code.co_names:
            if plain := getattr(names.get(name), "plain_python", None):
                names[name] = _uncompiled(plain) if isinstance(plain, FunctionType) else plain
    return _copies[function]


def _with_python_numbers(result: Any) -> Any:
    """Return a result as a compiled kernel would."""
    if isinstance(result, np.generic):
        return result.item()
    return tuple(map(_with_python_numbers, result)) if type(result) is tuple else result
