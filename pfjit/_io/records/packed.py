"""Millions of references, held as bytes rather than as a Python string each.

That takes half the memory, and lets kernels find the distinct ones and parse them.
"""

from collections.abc import Iterator, Sequence
from typing import Any, cast, overload

import numpy as np

from pfjit._arrays import Ints
from pfjit._io.core.cells import Cells
from pfjit._io.core.compression import check_size
from pfjit._io.core.text import Text
from pfjit._io.core.tokenizer import Bytes, Offsets
from pfjit._io.records.lists import split
from pfjit._jit.decorators import kernel

_BATCH, _PIECE_BYTES = 2**16, 2**20
_BLANK = ord(" ")


class Lines(Sequence[str]):
    """One record's references: the lines of a field, added to a buffer that all records share."""

    __slots__ = ("buffer", "start", "stop")

    def __init__(self, text: str, buffer: bytearray) -> None:
        self.buffer, self.start = buffer, len(buffer)
        buffer += text.encode(errors="replace")
        buffer += b"\n"
        self.stop = len(buffer)

    def __iter__(self) -> Iterator[str]:
        return iter(split(self.buffer[self.start : self.stop].decode(), "\n"))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, place: Any) -> Any:
        return [*self][place]


class PackedTexts(Sequence[str]):
    """Strings that stay spans of one text until they are asked for."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells

    def __len__(self) -> int:
        return len(self.cells)

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _BATCH):
            yield from self.cells[start : start + _BATCH].strings()

    @overload
    def __getitem__(self, place: int) -> str: ...
    @overload
    def __getitem__(self, place: slice) -> "PackedTexts": ...
    def __getitem__(self, place: int | slice) -> "str | PackedTexts":
        if isinstance(place, slice):
            return PackedTexts(self.cells[place])
        return self.cells.string(place)


def numbered(lists: Sequence[Sequence[str]]) -> tuple[PackedTexts, Ints, Ints]:
    """Return the distinct strings, the number of each string, and where each list starts.

    At least one of the lists is `Lines`. The others join its buffer.
    """
    buffer = next(strings.buffer for strings in lists if isinstance(strings, Lines))
    spans = np.zeros((len(lists), 2), np.int64)
    for row, strings in enumerate(lists):
        if not isinstance(strings, Lines):
            strings = Lines("\n".join(text.replace("\n", " ") for text in strings), buffer)
        spans[row] = strings.start, strings.stop
    check_size("the list of all references", len(buffer))
    lines = _trimmed_lines(Text("the references", cast(bytes, buffer)))
    first, last = np.searchsorted(lines.starts, spans.T.astype(lines.starts.dtype))
    starts = np.r_[0, np.cumsum(last - first)]
    chosen = np.arange(starts[-1]) + np.repeat(first - starts[:-1], last - first)
    distinct, codes = lines[chosen].distinct()
    return PackedTexts(distinct), codes, starts


def _trimmed_lines(text: Text) -> Cells:
    data = np.frombuffer(text.data, np.uint8)
    pieces = range(0, len(data), _PIECE_BYTES)
    found = [at + np.flatnonzero(data[at : at + _PIECE_BYTES] == ord("\n")) for at in pieces]
    ends = np.concatenate(found, dtype=np.uint32, casting="unsafe")
    starts = np.r_[np.uint32(0), ends[:-1] + 1]
    _trim(data, starts, ends)
    return Cells(text, starts, ends)[starts < ends]


@kernel
def _trim(data: Bytes, starts: Offsets, ends: Offsets) -> None:
    for line in range(len(starts)):
        while starts[line] < ends[line] and data[starts[line]] <= _BLANK:
            starts[line] += 1
        while starts[line] < ends[line] and data[ends[line] - 1] <= _BLANK:
            ends[line] -= 1
