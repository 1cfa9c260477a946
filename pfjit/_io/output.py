"""What writers share: exact numbers, rows in batches, and the warning for what is left out."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import Any, BinaryIO

from pfjit._arrays import Array
from pfjit._errors import InputError, warn

_BATCH = 2**16


def number_text(value: float) -> str:
    """Return the shortest text that reads back as the same float."""
    return repr(value).removesuffix(".0")


def items(values: Array) -> Iterator[Any]:
    """Yield an array's entries as Python objects, without making them all at once."""
    for start in range(0, len(values), _BATCH):
        yield from values[start : start + _BATCH].tolist()


def write_lines(lines: Iterable[str], stream: BinaryIO, line_end: str = "\n") -> None:
    """Write lines as UTF-8."""
    lines = iter(lines)
    while batch := list(islice(lines, 2**10)):
        text = line_end.join(batch) + line_end
        try:
            stream.write(text.encode())
        except UnicodeEncodeError as error:
            character = text[error.start]
            raise InputError(f"{character!r} is no Unicode character; remove it") from error


def warn_of_attributes(holder: str, owner: str, names: Collection[str]) -> None:
    """Say which node or link attributes a format leaves out."""
    if names:
        warn(f"{holder} leaves out the {owner} attributes {', '.join(map(repr, names))}")
