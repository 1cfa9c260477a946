"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from pfjit._errors import InputError

StrPath = str | os.PathLike[str]


def check_destination(path: StrPath) -> None:
    """Refuse a path where no file can be made, so that long work need not run first."""
    path = Path(path)
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: the folder {path.parent} does not exist")
    if not os.access(path if _is_device(path) else path.resolve().parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission is denied; choose another folder")
    if _is_read_only(path):
        raise InputError(
            f"cannot write {path}: the file is read-only; make it writable, or choose another name"
        )


@contextmanager
def whole_file(path: StrPath) -> Iterator[BinaryIO]:
    """Open a draft that replaces `path` only once it has been written to its end."""
    check_destination(path)
    path = Path(path)
    try:
        with path.open("wb") if _is_device(path) else _draft_of(path) as stream:
            yield stream
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error


@contextmanager
def _draft_of(path: Path) -> Iterator[BinaryIO]:
    final = path.resolve()  # Write through a symbolic link, not over it.
    draft = final.with_name(f".pfjit-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            yield stream
        if final.exists():
            shutil.copymode(final, draft)
        try:
            draft.replace(final)
        except PermissionError as error:  # Windows replaces no file that is open.
            cure = "if another program has the file open, close it there"
            raise PermissionError(error.errno, f"{error.strerror}; {cure}") from error
    finally:
        draft.unlink(missing_ok=True)


def _is_read_only(path: Path) -> bool:
    """Look at the mode too, since the superuser has access to every file."""
    return path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def _is_device(path: Path) -> bool:
    """Tell a pipe or a device, which must be written to and not replaced."""
    return path.exists() and not path.is_file()
