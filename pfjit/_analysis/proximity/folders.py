"""Finds the files of proximities in a folder, among terms files, notes and earlier results."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from os import fspath
from pathlib import Path
from typing import TYPE_CHECKING

from pfjit._errors import InputError, warn
from pfjit._files import StrPath

if TYPE_CHECKING:
    from pfjit._network import Network

_PACKED = r"(\.(gz|bz2|zip))?"
_PROXIMITY_FILE = re.compile(rf".*\.prx(\.(txt|csv|xlsx))?{_PACKED}", re.IGNORECASE)
# Terms files, hidden files, and what editors, Office and Windows leave behind.
_NO_DATA = re.compile(
    rf"(.*\.trm(\.txt)?|terms\.txt){_PACKED}|\..*|~\$.*|.*(~|\.bak)|thumbs\.db|desktop\.ini",
    re.IGNORECASE,
)


def expand_folders(
    paths: Iterable[StrPath], read: Callable[[str], Network], without: Sequence[StrPath] = ()
) -> list[str]:
    """Replace each folder by its files of proximities, except those in `without`."""
    files = []
    for path in paths:
        files += _files_in(Path(path), read, without) if Path(path).is_dir() else [fspath(path)]
    return files


def short_names(paths: Sequence[str]) -> list[str]:
    """Return the files' names up to the first dot, or their paths if those names repeat."""
    names = [Path(path).name.partition(".")[0] for path in paths]
    return names if all(names) and len(set(names)) == len(names) else list(paths)


def is_among(path: StrPath, others: Iterable[StrPath]) -> bool:
    """Tell whether a file is one of the others, however their paths are spelled."""
    return Path(path).exists() and any(
        Path(other).exists() and Path(other).samefile(path) for other in others
    )


def _files_in(
    folder: Path, read: Callable[[str], Network], without: Sequence[StrPath]
) -> list[str]:
    """Return the files that are named as proximity files, and others that have the same labels."""
    files = [
        str(file)
        for file in sorted(folder.iterdir(), key=_natural_order)
        if file.is_file() and not _NO_DATA.fullmatch(file.name) and not is_among(file, without)
    ]
    named = [file for file in files if _PROXIMITY_FILE.fullmatch(file)]
    strays = {} if named == files else _strays(files, named, read)
    for file, reason in strays.items():
        warn(f"{file} is left out: {reason}")
    if len(strays) == len(files):
        raise InputError(f"{folder} holds no files of proximities; its subfolders are not searched")
    return [file for file in files if file not in strays]


def _strays(files: list[str], named: list[str], read: Callable[[str], Network]) -> dict[str, str]:
    """Say why each stray file is one. Almost any text reads as some table, so labels decide."""
    labels: dict[str, set[Hashable]] = {}
    reasons = {}
    for file in files:
        try:
            with warnings.catch_warnings(action="ignore"):  # Those that are kept are read again.
                labels[file] = set(read(file).labels)
        except InputError as error:
            if file in named:
                raise
            reasons[file] = str(error).removeprefix(file).lstrip(":, ")

    def fitting(terms: set[Hashable]) -> list[str]:
        return [file for file, own in labels.items() if 2 * len(own & terms) > len(own)]

    if named:
        terms = set[Hashable]().union(*(labels[file] for file in named))
    else:
        terms = max(labels.values(), key=lambda own: (len(fitting(own)), len(own)), default=set())
    kept = {*named, *fitting(terms)}
    unlike = "its labels are not those of the other files; to use it, give it by name"
    return {file: reasons.get(file, unlike) for file in files if file not in kept}


def _natural_order(file: Path) -> tuple[list[str | int], str]:
    """Put s2 before s10."""
    parts = re.split("([0-9]+)", file.name.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)], file.name
