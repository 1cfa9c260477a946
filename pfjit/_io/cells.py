"""A text cut into rows of cells, which readers take a column at a time.

Cells stay spans of bytes until they are asked for, so no Python object is made for each link.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Bools, Ints
from pfjit._errors import InputError
from pfjit._io.text import Text, shown
from pfjit._kernels.text import Bytes, Offsets, code_cells, hash_cells, join_cells, split_cells
from pfjit._network.checks import first

Selection = slice | Array | list[int]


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

    def string(self, cell: int) -> str:
        """Return one cell as it is written."""
        return self.text.data[self.starts[cell] : self.ends[cell]].decode()

    def strings(self) -> list[str]:
        """Return every cell as it is written."""
        joined = np.zeros(int((self.ends - self.starts).sum()) + len(self), np.uint8)
        join_cells(self.data, self.starts, self.ends, joined)
        return joined.tobytes().decode().split("\0")[:-1]

    def distinct(self) -> tuple[Self, Ints]:
        """Return the first cell with each content, and for every cell which of those it equals."""
        keys, codes = np.empty((2, len(self)), np.int64)
        hash_cells(self.data, self.starts, self.ends, keys)
        table = np.zeros((2**10, 2), np.int64)
        while not code_cells(self.data, self.starts, self.ends, keys, table, codes):
            table = np.zeros((4 * len(table), 2), np.int64)
        entries = table[:, 1]
        return self[np.sort(entries[entries != 0] >> 32) - 1], codes

    def are_empty(self) -> Bools:
        """Tell which cells hold nothing, not even quotes."""
        return self.starts == self.ends

    def open_with(self, characters: bytes) -> Bools:
        """Tell which cells start with one of some ASCII characters."""
        wanted = np.zeros(256, bool)
        wanted[list(characters)] = True
        return wanted[self.data[self.starts]] & ~self.are_empty()

    def error(self, cell: int, message: str) -> InputError:
        """Return the error for a fault in a cell. The cell's text replaces "{}" in `message`."""
        message = message.replace("{}", shown(self.string(cell)), 1)
        return self.text.error(message, int(self.starts[cell]))

    def refuse(self, faulty: Bools, message: str) -> None:
        """Raise the error for the first faulty cell, if there is one."""
        if (cell := first(faulty)) is not None:
            raise self.error(cell, message)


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
        return type(self)(
            self.cells, self.firsts[chosen], self.n_cells[chosen], self.widths[chosen]
        )

    @property
    def text(self) -> Text:
        """The text that the rows are in."""
        return self.cells.text

    def row(self, row: int) -> Cells:
        """Return the cells of one row, up to its width."""
        return self.cells[self.firsts[row] : self.firsts[row] + self.widths[row]]

    def column(self, column: int) -> Cells:
        """Return one cell from each row: an empty one where the row is too short."""
        if self.widths.min(initial=column + 1) > column:
            return self.cells[self.firsts + np.int64(column)]
        cells = self.cells[self.firsts + np.minimum(self.widths - 1, column)]
        return replace(cells, starts=np.where(self.widths > column, cells.starts, cells.ends))

    def columns(self, *columns: int) -> Cells:
        """Return the cells of several columns, row by row."""
        parts = [self.column(column) for column in columns]
        starts = np.column_stack([part.starts for part in parts]).ravel()
        return Cells(self.text, starts, np.column_stack([part.ends for part in parts]).ravel())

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
    data = np.frombuffer(text.data, np.uint8)
    # Upper bounds, which count tabs as line ends. A quote can also end a word.
    max_rows = int(np.count_nonzero(data <= ord("\r")))
    max_cells = max_rows + int(np.count_nonzero(data == ord(delimiter)))
    if delimiter == " " and b'"' in text.data:
        max_cells += text.data.count(b'"')
    _memory.require(8 * max_cells + 12 * max_rows, f"reading {text.name}", "split the file")

    starts, ends = np.empty((2, max_cells), np.uint32)
    rows = np.empty((3, max_rows), np.uint32)
    n_rows = split_cells(data, ord(delimiter), ord(comment), starts, ends, rows)
    return Rows(Cells(text, starts, ends), *rows[:, :n_rows])
