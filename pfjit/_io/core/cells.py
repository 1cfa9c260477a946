"""A text cut into rows of cells, which readers take a column at a time.

Cells stay spans of bytes until they are asked for, so no Python object is made for each link.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

import numba
import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Bools, Ints
from pfjit._errors import InputError
from pfjit._io.core.factorize import code_integers, code_keys, hash_cells, integer_keys, match_codes
from pfjit._io.core.number_parser import parse_numbers
from pfjit._io.core.text import Text, shown
from pfjit._io.core.tokenizer import (
    Bytes,
    Offsets,
    bound_cells,
    join_cells,
    split_cells,
    take_columns,
)
from pfjit._jit.dispatchers import can_do_without
from pfjit._network.checks import first
from pfjit._parallel import Runner

Selection = slice | Array | list[int]
_Result = TypeVar("_Result")

# The fewest cells that are worth a thread, and the bytes that a thread cuts at a time.
_MIN_CHUNK, _PIECE_BYTES = 2**16, 2**20

# Python takes milliseconds for this many cells, where compiling the kernels would take seconds.
# The kernels rely on integers that wrap around, so they are not run uncompiled.
_FEW = np.inf if numba.config.DISABLE_JIT else 2**12
_SECONDS_PER_CELL = 1.5e-6


@dataclass(frozen=True, eq=False)
class Cells:
    """Spans of a text, with their quotes but without the blanks around them."""

    text: Text
    starts: Offsets
    ends: Offsets

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: Selection) -> Self:
        starts, ends = (np.ascontiguousarray(part[chosen]) for part in (self.starts, self.ends))
        return replace(self, starts=starts, ends=ends)

    @property
    def data(self) -> Bytes:
        """The whole text."""
        return np.frombuffer(self.text.data, np.uint8)

    @property
    def are_few(self) -> bool:
        """Whether there are too few cells to be worth a kernel."""
        return len(self) < _FEW or can_do_without(parse_numbers, len(self) * _SECONDS_PER_CELL)

    def string(self, cell: int) -> str:
        """Return one cell as it is written."""
        return self.text.data[self.starts[cell] : self.ends[cell]].decode()

    def strings(self) -> list[str]:
        """Return every cell as it is written."""
        if self.are_few:
            return list(map(self.string, range(len(self))))
        return self.joined().tobytes().decode().split("\0")[:-1]

    def map(self, kernel: Callable[..., _Result], *arguments: Any) -> list[_Result]:
        """Run a kernel over all cells, on all cores."""
        return _map_chunks(kernel, len(self), self.data, self.starts, self.ends, *arguments)

    def distinct(self) -> tuple[Self, Ints]:
        """Return the first cell with each content, and for every cell which of those it equals."""
        if self.are_few:
            seen: dict[str, int] = {}
            equal = [seen.setdefault(value, cell) for cell, value in enumerate(self.strings())]
            firsts, codes = np.unique(np.array(equal, np.int64), return_inverse=True)
            return self[firsts], codes
        codes, factors = np.empty(len(self), np.int64), random.Random(0)
        greatest = self.map(integer_keys, codes)
        if 0 <= min(greatest) <= max(greatest) < 4 * len(self):
            table, firsts = np.zeros(max(greatest) + 1, np.uint32), np.empty(max(greatest) + 1, int)
            return self[firsts[: code_integers(codes, table, firsts)]], codes
        while True:  # If two texts share a hash, another factor parts them.
            hashed = any(self.map(hash_cells, factors.getrandbits(63) | 1, codes))
            found = self[_code_in_place(codes)]
            if not hashed:
                return found, codes
            places = np.r_[0, np.cumsum(found.ends - found.starts + 1, dtype=np.int64)]
            if all(self.map(match_codes, codes, found.joined(), places)):
                return found, codes

    def are_empty(self) -> Bools:
        """Tell which cells hold nothing, not even quotes."""
        return self.starts == self.ends

    def open_with(self, characters: bytes) -> Bools:
        """Tell which cells start with one of some ASCII characters."""
        opening, found = self.data.take(self.starts), np.zeros(len(self), bool)
        for character in characters:
            found |= opening == character
        return found & ~self.are_empty()

    def error(self, cell: int, message: str) -> InputError:
        """Return the error for a fault in a cell. The cell's text replaces "{}" in `message`."""
        message = message.replace("{}", shown(self.string(cell)), 1)
        return self.text.error(message, int(self.starts[cell]))

    def refuse(self, faulty: Bools, message: str) -> None:
        """Raise the error for the first faulty cell, if there is one."""
        if (cell := first(faulty)) is not None:
            raise self.error(cell, message)

    def joined(self) -> Bytes:
        """Return a copy of the cells, with a zero byte after each."""
        joined = np.zeros(int((self.ends - self.starts).sum()) + len(self), np.uint8)
        join_cells(self.data, self.starts, self.ends, joined)
        return joined


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows that hold something. A row's width leaves out empty cells at its end."""

    cells: Cells
    firsts: Offsets
    n_cells: Offsets
    widths: Offsets

    def __len__(self) -> int:
        return len(self.firsts)

    def __getitem__(self, chosen: Selection) -> Self:
        parts = (self.firsts, self.n_cells, self.widths)
        return type(self)(self.cells, *(np.ascontiguousarray(part[chosen]) for part in parts))

    @property
    def text(self) -> Text:
        """The text that the rows are in."""
        return self.cells.text

    def row(self, row: int) -> Cells:
        """Return the cells of one row, up to its width."""
        return self.cells[self.firsts[row] : self.firsts[row] + self.widths[row]]

    def column(self, column: int) -> Cells:
        """Return one cell from each row: an empty one where the row is too short."""
        return self.columns(column)

    def columns(self, *columns: int) -> Cells:
        """Return the cells of several columns, row by row."""
        taken = np.empty((2, len(self) * len(columns)), np.uint32)
        spans = self.cells.starts, self.cells.ends
        places = self.firsts, self.widths, np.array(columns)
        _map_chunks(take_columns, len(self), *spans, *places, taken)
        return Cells(self.text, *taken)

    def from_column(self, column: int) -> tuple[Cells, Ints]:
        """Return all cells from a column onwards, row by row, and how many each row has."""
        counts = np.maximum(self.widths.astype(np.int64) - column, 0)
        shifts = self.firsts + (counts - np.cumsum(counts) + column)
        return self.cells[np.repeat(shifts, counts) + np.arange(counts.sum())], counts

    def without_first(self, chosen: Bools) -> Self:
        """Drop the first cell of the chosen rows, each of which has another."""
        return type(self)(
            self.cells, self.firsts + chosen, self.n_cells - chosen, self.widths - chosen
        )

    def error(self, row: int, message: str) -> InputError:
        """Return the error for a fault in a row. The row's text replaces "{}" in `message`."""
        cells = self.row(row)
        return Cells(self.text, cells.starts[:1], cells.ends[-1:]).error(0, message)

    def refuse(self, faulty: Bools, message: str) -> None:
        """Raise the error for the first faulty row, if there is one."""
        if (row := first(faulty)) is not None:
            raise self.error(row, message)


def split(text: Text, delimiter: str = " ", comment: str = "\0") -> Rows:
    """Cut a text at a delimiter, or at blanks, and skip the lines that open with `comment`."""
    size = len(text.data)
    cuts = [0]
    while cuts[-1] < size:
        cuts.append(text.data.find(b"\n", cuts[-1] + _PIECE_BYTES) + 1 or size)
    rows, cuts_quote = _split_pieces(text, cuts, ord(delimiter), ord(comment))
    return _split_pieces(text, [0, size], ord(delimiter), ord(comment))[0] if cuts_quote else rows


def _split_pieces(text: Text, cuts: list[int], delimiter: int, comment: int) -> tuple[Rows, bool]:
    """Split pieces of a text side by side. Tell also whether a cut may be inside a quoted cell."""
    data, n_pieces = np.frombuffer(text.data, np.uint8), len(cuts) - 1
    bounds = _for_each(lambda k: bound_cells(data[cuts[k] : cuts[k + 1]], delimiter), n_pieces)
    first_rows, first_cells = np.cumsum([(0, 0), *bounds], axis=0).T.tolist()
    max_rows, max_cells = first_rows[-1], first_cells[-1]
    _memory.require(8 * max_cells + 12 * max_rows, f"reading {text.name}", "split the file")
    starts, ends = np.empty((2, max_cells), np.uint32)
    rows = np.empty((3, max_rows), np.uint32)

    def split_piece(k: int) -> tuple[int, bool]:
        piece = data[: cuts[k + 1]], cuts[k], delimiter, comment
        return split_cells(*piece, starts, ends, first_cells[k], rows, first_rows[k])

    last_rows, left_open = zip(*_for_each(split_piece, n_pieces), strict=True)
    n_rows = 0
    for start, stop in zip(first_rows, last_rows, strict=False):  # Close the gaps between pieces.
        for part in rows if start > n_rows else ():
            part[n_rows : n_rows + stop - start] = part[start:stop]
        n_rows += stop - start
    return Rows(Cells(text, starts, ends), *rows[:, :n_rows]), any(left_open[:-1])


def _code_in_place(keys: Ints) -> Ints:
    """Give equal keys equal codes, counting up from 0. Return where each code first appears."""
    table, firsts = np.zeros((2**7, 2), np.int64), np.empty(2**6, np.int64)
    count, done = code_keys(keys, table, firsts, 0, 0)
    while done < len(keys):
        entries, known = table[table[:, 1] != 0], np.empty(count, np.int64)
        known[entries[:, 1] - 1] = entries[:, 0]
        # The table is at most half full, so that a search soon meets an empty slot.
        table, firsts = np.zeros((8 * count, 2), np.int64), np.resize(firsts, 4 * count)
        code_keys(known, table, np.empty_like(known), 0, 0)
        count, done = code_keys(keys, table, firsts, count, done)
    return firsts[:count]


def _for_each(function: Callable[[int], _Result], count: int) -> list[_Result]:
    parts = _map_chunks(
        lambda start, stop: list(map(function, range(start, stop))), count, min_chunk=1
    )
    return [result for part in parts for result in part]


def _map_chunks(
    kernel: Callable[..., _Result], count: int, *arguments: Any, min_chunk: int = _MIN_CHUNK
) -> list[_Result]:
    if count <= min_chunk:  # Most calls are on a few cells, where even an idle Runner would show.
        return [kernel(*arguments, 0, count)]
    with Runner(progress=False) as runner:
        return runner.map(kernel, count, *arguments, min_chunk=min_chunk)
