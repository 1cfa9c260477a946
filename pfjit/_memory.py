"""How much memory this process may still take, and a pause of its garbage collector."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pfjit._errors import InputError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")

# Asking the system takes longer than a whole run on a small network.
_ALWAYS_FITS = 2**25


def available_bytes() -> int:
    """Return the free memory, within a container's limit and `ulimit -v`."""
    import psutil

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    if sys.platform == "linux":
        address_space, _ = psutil.Process().rlimit(psutil.RLIMIT_AS)
        if address_space != psutil.RLIM_INFINITY:
            room.append(address_space - used.vms)
        for path in map(Path, _CONTAINER_LIMITS):
            try:
                room.append(int(path.read_text()) - used.rss)
            except (OSError, ValueError):  # No such file, or it says "max".
                continue
    return max(0, min(room))


def fits(n_bytes: float) -> bool:
    """Tell whether this much can be allocated now."""
    return n_bytes <= _ALWAYS_FITS or n_bytes <= available_bytes()


def require(n_bytes: float, purpose: str, cure: str) -> None:
    """Refuse work that would not fit, before any of it is allocated."""
    if not fits(n_bytes):
        raise InputError(
            f"{purpose} needs {n_bytes / 1e9:,.1f} GB of memory, "
            f"but {available_bytes() / 1e9:,.1f} GB is free; {cure}"
        )


@contextmanager
def collector_paused() -> Iterator[None]:
    """Spare the garbage collector its repeated walks over millions of objects in use."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
