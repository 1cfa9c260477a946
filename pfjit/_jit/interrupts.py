"""Keeps Ctrl-C from being lost.

Python raises KeyboardInterrupt in whatever code the main thread is running. If that is a callback
from C or a destructor, the exception has no caller to go to, and the program goes on.
"""

import _thread
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

_Result = TypeVar("_Result")

_POLL_SECONDS = 0.05  # Not every system ends a wait for a signal.


def call_off_main_thread(function: Callable[..., _Result], *arguments: Any) -> _Result:
    """Make a call where Ctrl-C cannot land in it. After Ctrl-C, it finishes in the background."""
    if threading.current_thread() is not threading.main_thread():
        return function(*arguments)
    outcome: Future[_Result] = Future()

    def work() -> None:
        try:
            outcome.set_result(function(*arguments))
        except BaseException as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=work, name="pfjit").start()
    except RuntimeError:  # Python is shutting down, or may start no more threads.
        work()
    while not outcome.done():
        wait([outcome], _POLL_SECONDS)
    return outcome.result()


@contextmanager
def repeating_lost_interrupts() -> Iterator[None]:
    """Press Ctrl-C again whenever Python drops it. This changes a hook of the whole process."""
    report = sys.unraisablehook

    def repeat(dropped: Any) -> None:
        if issubclass(dropped.exc_type, KeyboardInterrupt):
            # Sent at once, it would be raised in this hook, and dropped again.
            threading.Timer(_POLL_SECONDS, _thread.interrupt_main).start()
        else:
            report(dropped)

    sys.unraisablehook = repeat
    try:
        yield
    finally:
        sys.unraisablehook = report
