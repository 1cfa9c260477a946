"""Turns whatever a caller gives as documents into a list of strings."""

import os
import reprlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pfjit._errors import InputError, warn
from pfjit._io.core.values import is_frame, is_missing
from pfjit._io.corpora import text_columns
from pfjit._io.corpora.files import read_files
from pfjit._io.corpora.text_columns import Columns
from pfjit._network.converters.frames import as_pandas, as_values
from pfjit._parallel import Runner


def as_documents(
    given: Any, format: str | None, column: Any, encoding: str | None, runner: Runner
) -> list[str]:
    """Return the documents that are neither missing nor blank."""
    wanted = [] if column is None else column if isinstance(column, list | tuple) else [column]
    given = as_values(as_pandas(given))
    items = None if is_frame(given) else _items(given)
    if items and all(isinstance(item, os.PathLike) for item in items.values()):
        texts = read_files(list(map(Path, items.values())), format, wanted, encoding, runner)
    elif format is not None:
        raise InputError(f"format={format!r} is for files; give a path, or a list of pathlib.Path")
    elif items is None:
        texts = _rows(given, wanted)
    elif wanted:
        raise InputError(f"column={wanted[0]!r} is for a DataFrame or a file; leave it out")
    else:
        texts = _strings(items)
    if not (documents := [text for text in texts if text and not text.isspace()]):
        raise InputError("there is no document that holds any text; check the input")
    return documents


def _items(given: Any) -> Mapping[Any, Any]:
    """Return each document or path, under what a message should call it."""
    if isinstance(given, str) and not os.path.exists(given):  # noqa: PTH110 - It may be very long.
        raise InputError(
            f"there is no file or folder {reprlib.repr(given)}; "
            "check the path, or if this is the text itself put it in a list"
        )
    if isinstance(given, str | os.PathLike):
        return {0: Path(given)}
    if isinstance(given, bytes) or not isinstance(given, Iterable):
        raise InputError(
            f"documents must be a list of strings, a DataFrame or a path, not {reprlib.repr(given)}"
        )
    return given if isinstance(given, Mapping) else dict(enumerate(given))


def _strings(items: Mapping[Any, Any]) -> list[str]:
    for name, item in items.items():
        if not isinstance(item, str) and not is_missing(item):
            cure = "convert it, or for lists of words use cooccurrence"
            raise InputError(f"document {name!r} is {reprlib.repr(item)}, not a string; {cure}")
    texts = [item for item in items.values() if isinstance(item, str)]
    if texts and all(map(os.path.isfile, texts)):
        warn(
            f"the documents are the names of files, such as {texts[0]!r}, and were taken as text; "
            "to read the files give a list of pathlib.Path"
        )
    return texts


def _rows(frame: Any, wanted: Columns) -> list[str]:
    names = list(frame.columns)
    places = text_columns.choose(names, wanted or (names if len(names) == 1 else []), "the table")
    return list(
        map(text_columns.joined, zip(*(frame[names[place]] for place in places), strict=True))
    )
