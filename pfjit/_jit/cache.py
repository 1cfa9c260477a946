"""Keeps compiled kernels on disk, in place of Numba's own cache.

Numba checks a cached function against its own file only, so an edit to a callee in another file
would leave stale code in use. Before loading anything, it imports its whole compiler and SciPy's
linear algebra, which takes longer than all else in a small run. And processes that compile at the
same time, as a cluster's do, can spoil its index. Here each compiled function is one file, written
whole, in a folder named after a digest of every source file in this package.
"""

import hashlib
import os
import pickle
import re
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.misc.appdirs import user_cache_dir

from pfjit._parallel import progress

# Another version's folder may belong to another environment, so it is given this long to be used.
_STALE_SECONDS = 30 * 24 * 3600


class KernelCache(NullCache):  # type: ignore[misc]
    """The compiled versions of one function. Any failure here only means compiling again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the function compiled for these types, or else None, upon which Numba compiles."""
        name = self._file_name(signature, context)
        for folder in _folders().to_read:
            with suppress(Exception):
                saved = pickle.loads((folder / name).read_bytes())
                rtsys.initialize(context)
                return CompileResult._rebuild(context, *saved)
        progress.announce_compiling(is_kept=_folders().to_write is not None)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep what Numba has compiled."""
        folder = _folders().to_write
        if folder is None or compiled.library.has_dynamic_globals:  # Addresses in this process.
            return
        draft = _new_draft(folder)
        with suppress(Exception):
            draft.write_bytes(numba.core.serialize.dumps(compiled._reduce()))
            draft.replace(folder / self._file_name(signature, compiled.target_context))
        with suppress(OSError):
            draft.unlink()

    def _file_name(self, signature: Any, context: Any) -> str:
        target = sys.implementation.cache_tag, numba.__version__, context.codegen().magic_tuple()
        key = repr(([kind.name for kind in signature], target, numba.config.BOUNDSCHECK))
        return f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"


class _Folders(NamedTuple):
    to_read: list[Path]
    to_write: Path | None


@cache
def _folders() -> _Folders:
    """Return the first folder that can be written, and with it those before, for reading."""
    package, digest = Path(__file__).parent, hashlib.sha256()
    for source in sorted(package.rglob("*.py")):
        digest.update(source.read_bytes())

    roots = os.environ.get("NUMBA_CACHE_DIR"), f"{package}/__pycache__", user_cache_dir("pfjit")
    folders: list[Path] = []
    for root in filter(None, roots):
        folders.append(folder := Path(root, f"pfjit-{digest.hexdigest()[:16]}"))
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            # Not `tempfile`: on Windows it tries billions of names in a folder that refuses them.
            (probe := _new_draft(folder)).write_bytes(b"")
            probe.unlink()
            with suppress(OSError):
                os.utime(folder)
                _remove_stale(folder.parent)
            return _Folders(folders, folder)
    return _Folders(folders, None)


def _new_draft(folder: Path) -> Path:
    return folder / f"{os.urandom(8).hex()}.part"


def _remove_stale(root: Path) -> None:
    for folder in root.glob("pfjit-*"):
        is_ours = re.fullmatch("pfjit-[0-9a-f]{16}", folder.name)
        if is_ours and folder.stat().st_mtime < time.time() - _STALE_SECONDS:
            shutil.rmtree(folder, ignore_errors=True)
