"""Makes a fork wait while another thread loads or compiles pfjit.

A child has only the thread that forked. It would wait for ever for a lock that another one held.
"""

# These two take locks before a fork, which a thread that is loading pfjit needs. Hooks run in
# reverse order of registration, so theirs must be registered before ours.
import concurrent.futures.thread  # noqa: F401
import logging  # noqa: F401
import os
import sys
import threading
from contextlib import ExitStack

loading = threading.RLock()  # Held while a public name is imported.

_forking = threading.local()


def _take_locks() -> None:
    _forking.locks = locks = ExitStack()
    locks.enter_context(loading)
    numba_lock = sys.modules.get("numba.core.compiler_lock")
    if lock := getattr(numba_lock, "global_compiler_lock", None):
        locks.enter_context(lock)


def _release_locks() -> None:
    if locks := vars(_forking).pop("locks", None):
        locks.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_take_locks, after_in_parent=_release_locks, after_in_child=_release_locks
    )
