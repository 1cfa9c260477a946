"""The decorators that compile kernels.

Numba checks a cached function against its own file only, so an edit to a callee in another file
would leave stale code in use. Kernels are therefore cached in a folder named after a digest of
every source file in this package.
"""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.misc.appdirs import user_cache_dir

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Never `fastmath`: infinity marks a missing link.
_OPTIONS = {"nogil": True, "error_model": "numpy"}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: serial, cached, and free of the GIL."""
    folder = _cache_folder()
    # Numba reads this setting as it decorates, so other people's functions are not affected.
    setting, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder or ""
    try:
        return numba.njit(cache=folder is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = setting


def inner(function: _Function) -> _Function:
    """Compile a step of a hot loop. It is inlined into kernels, and cannot allocate arrays.

    Without Numba's runtime there is no atomic reference counting on the arrays passed in, which
    would otherwise cost more than a small step itself.
    """
    return numba.njit(
        _nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS
    )(function)


@cache
def _cache_folder() -> str | None:
    """Return a writable folder for this version of the kernels, if there is one."""
    package = Path(__file__).parent
    digest = hashlib.sha256()
    for source in sorted(package.rglob("*.py")):
        digest.update(source.read_bytes())

    for root in (
        os.environ.get("NUMBA_CACHE_DIR"),
        package / "__pycache__",
        user_cache_dir("pfjit"),
    ):
        if root:
            folder = Path(root, f"pfjit-{digest.hexdigest()[:16]}")
            try:
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError:
                continue
            return str(folder)
    return None
