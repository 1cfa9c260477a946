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


@contextmanager
def whole_file(path: StrPath) -> Iterator[BinaryIO]:
    """Open a draft that replaces `path` only once it has been written to its end."""
    check_destination(path)
    path = Path(path)
    if _is_device(path):
        with path.open("wb") as stream:
            yield stream
        return

    final = path.resolve()  # Write through a symbolic link, not over it.
    draft = final.with_name(f".pfjit-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            yield stream
        if final.exists():
            shutil.copymode(final, draft)
        draft.replace(final)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
    finally:
        draft.unlink(missing_ok=True)


def _is_device(path: Path) -> bool:
    """Tell a pipe or a device, which must be written to and not replaced."""
    return path.exists() and not path.is_file()
