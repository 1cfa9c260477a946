"""Keeps compiled kernels on disk, in place of Numba's own cache.

Numba checks a cached function against its own file only, so an edit to a callee in another file
would leave stale code in use. Before loading anything, it imports its whole compiler and SciPy's
linear algebra, which takes longer than all else in a small run. And processes that compile at the
same time, as a cluster's do, can spoil its index. Here each compiled function is one file, written
whole, in a folder named after a digest of its source file and of all pfjit's files that this one
imports, directly or not.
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

from pfjit._jit.notice import announce_compiling

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"\nfrom (pfjit\b[\w.]*) import (\([^)]*|.*)")

# Another version's folder may belong to another environment, so it is given this long to be used.
_STALE_SECONDS = 30 * 24 * 3600
# A time is kept as the length of a file, so that processes can add to it without a lock.
_SECONDS_PER_BYTE = 0.05


class KernelCache(NullCache):  # type: ignore[misc]
    """The compiled versions of one function. Any failure here only means compiling again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        self._source = Path(function.__code__.co_filename)
        self._versions: set[str] | None = None

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the function compiled for these types, or else None, upon which Numba compiles."""
        name = self._file_name(signature, context)
        for folder in _folders(self._source).to_read:
            with suppress(Exception):
                saved = pickle.loads((folder / name).read_bytes())
                rtsys.initialize(context)
                return CompileResult._rebuild(context, *saved)
        announce_compiling(is_kept=_folders(self._source).to_write is not None)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep what Numba has compiled."""
        folder = _folders(self._source).to_write
        if folder is None or compiled.library.has_dynamic_globals:  # Addresses in this process.
            return
        draft = _new_draft(folder)
        with suppress(Exception):
            draft.write_bytes(numba.core.serialize.dumps(compiled._reduce()))
            draft.replace(folder / self._file_name(signature, compiled.target_context))
        with suppress(OSError):
            draft.unlink()

    def holds(self, signature: Any, context: Any) -> bool:
        """Tell whether the function is on disk, compiled for these types."""
        return self._file_name(signature, context) in self.versions

    @property
    def versions(self) -> set[str]:
        """The function's files, as they were when this was first asked."""
        if self._versions is None:
            names = (name for f in _folders(self._source).to_read for name in _names_in(f))
            self._versions = {name for name in names if name.startswith(f"{self._name}-")}
        return self._versions

    def seconds_interpreted(self) -> float:
        """Return for how long all processes have run the function uncompiled."""
        if folder := _folders(self._source).to_write:
            with suppress(OSError):
                return (folder / f"{self._name}.time").stat().st_size * _SECONDS_PER_BYTE
        return 0.0

    def note_interpreted(self, seconds: float) -> float:
        """Add to that time in whole units, and return how much that took care of."""
        n_bytes = int(seconds / _SECONDS_PER_BYTE)
        if n_bytes > 0 and (folder := _folders(self._source).to_write):
            with suppress(OSError), (folder / f"{self._name}.time").open("ab") as note:
                note.write(bytes(n_bytes))
        return n_bytes * _SECONDS_PER_BYTE

    def _file_name(self, signature: Any, context: Any) -> str:
        target = sys.implementation.cache_tag, numba.__version__, context.codegen().magic_tuple()
        key = repr(([kind.name for kind in signature], target, numba.config.BOUNDSCHECK))
        return f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"


def root() -> Path | None:
    """Return the folder under which new kernels are kept, if any can be written."""
    folder = _folders(Path(__file__)).to_write
    return folder and folder.parent


class _Folders(NamedTuple):
    to_read: list[Path]
    to_write: Path | None


@cache
def _folders(source: Path) -> _Folders:
    """Return the first folder that can be written, and with it those before, for reading."""
    try:
        digest = _digest(source)
    except OSError:  # Without the source, stale code could not be told.
        return _Folders([], None)
    roots = os.environ.get("NUMBA_CACHE_DIR"), f"{_PACKAGE}/__pycache__", user_cache_dir("pfjit")
    folders: list[Path] = []
    for root in filter(None, roots):
        folders.append(folder := Path(root, f"pfjit-{digest}"))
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


def _digest(source: Path) -> str:
    """Return a digest of a file and of all pfjit's files that it imports at its top level."""
    found, waiting = {source}, [source]
    while waiting:
        new = _read(waiting.pop())[1] - found
        found |= new
        waiting += new
    return hashlib.sha256(b"".join(sorted(_read(path)[0] for path in found))).hexdigest()[:16]


@cache
def _read(source: Path) -> tuple[bytes, set[Path]]:
    """Return the digest of one file, and the files that it imports."""
    content, imported = source.read_bytes(), set()
    for module, names in _IMPORT.findall(content.decode()):
        stem = _PACKAGE.joinpath(*module.split(".")[1:])
        if stem.is_dir():  # Each name may be a module of that package.
            stems = [stem / name for name in ["__init__", *re.findall(r"\w+", names)]]
            stems += [module / "__init__" for module in stems]
        else:
            stems = [stem]
        imported |= {path for stem in stems if (path := stem.with_suffix(".py")).is_file()}
    return hashlib.sha256(content).digest(), imported


def _names_in(folder: Path) -> list[str]:
    try:
        return [file.name for file in folder.iterdir()]
    except OSError:
        return []


def _new_draft(folder: Path) -> Path:
    return folder / f"{os.urandom(8).hex()}.part"


@cache
def _remove_stale(root: Path) -> None:
    for folder in root.glob("pfjit-*"):
        is_ours = re.fullmatch("pfjit-[0-9a-f]{16}", folder.name)
        if is_ours and folder.stat().st_mtime < time.time() - _STALE_SECONDS:
            shutil.rmtree(folder, ignore_errors=True)
