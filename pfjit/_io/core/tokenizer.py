"""Cuts UTF-8 text into rows of cells, and gathers cells by column.

A cell is a span of bytes, quotes included. Each kernel makes one pass and takes linear time.

This stands in for pandas and `csv` for three reasons. Messages need the place of every cell, which
pandas does not keep. With `factorize` and `number_parser`, it reads a million synthetic links in a
third to a sixth of the CPU time that pandas needs for the same network. And a small command does
not wait for pandas to be imported.
"""

import operator

import numpy as np
from numpy.typing import NDArray

from pfjit._arrays import Ints
from pfjit._jit.decorators import inner, interpreted_as, kernel

Bytes = NDArray[np.uint8]
Offsets = NDArray[np.uint32]

_TAB, _LF, _CR, _SPACE, _QUOTE, _BACKSLASH = b'\t\n\r "\\'


@kernel
def bound_cells(data: Bytes, delimiter: int) -> tuple[int, int]:
    """Return at least the number of rows, and of cells, in a text that ends with a line feed."""
    # Tabs and quotes can end a word too.
    tab, quote = (_TAB, _QUOTE) if delimiter == _SPACE else (delimiter, delimiter)
    n_rows = n_breaks = 0
    rest = data[1:]
    for at in range(len(rest)):  # Counting up from 0 lets the loop be vectorised.
        byte = rest[at]
        n_rows += _ends_line(byte) & (not _ends_line(data[at]))
        n_breaks += (byte == delimiter) | (byte == tab) | (byte == quote)
    return n_rows, n_rows + n_breaks + 1


@kernel
def split_cells(
    data: Bytes,
    at: int,
    delimiter: int,
    comment: int,
    starts: Offsets,
    ends: Offsets,
    n_cells: int,
    rows: Offsets,
    n_rows: int,
) -> tuple[int, bool]:
    """Find the cells from byte `at` on, and list them after the first `n_cells` and `n_rows`.

    `data` ends with a line feed. A space as `delimiter` stands for any run of blanks. Lines that
    open with the byte `comment` are skipped. For each row that holds anything, `rows` receives its
    first cell, its number of cells, and that number without the empty cells at its end.

    Returns the new number of rows, and whether a quote was still open at the end of `data`.
    """
    left_open = False
    while at < len(data):
        at = _skip_blanks(data, at, delimiter)
        if _byte(data, at) == comment:
            while not _ends_line(_byte(data, at)):
                at += 1
        first, width = n_cells, 0
        more = not _ends_line(_byte(data, at))
        while more:
            start = at
            if delimiter == _SPACE:
                end = _word_end(data, start)
                at = _skip_blanks(data, end, delimiter)
                more = not _ends_line(_byte(data, at))
            else:
                closing = _closing_quote(data, start) if _byte(data, start) == _QUOTE else 0
                left_open |= closing == len(data)
                end = at = _next_delimiter(data, start, closing, delimiter)
                while end > start and _is_blank(_byte(data, end - 1)):
                    end -= 1
                more = _byte(data, at) == delimiter
                if more:
                    at = _skip_blanks(data, at + 1, delimiter)
            starts[np.uint64(n_cells)], ends[np.uint64(n_cells)] = start, end
            n_cells += 1
            if end > start and not (
                end == start + 2 and _byte(data, start) == _byte(data, end - 1) == _QUOTE
            ):
                width = n_cells - first
        if width:
            rows[0, n_rows], rows[1, n_rows], rows[2, n_rows] = first, n_cells - first, width
            n_rows += 1
        at += 1
    return n_rows, left_open


@kernel
def take_columns(
    starts: Offsets,
    ends: Offsets,
    firsts: Offsets,
    widths: Offsets,
    columns: Ints,
    taken: Offsets,
    start: int,
    stop: int,
) -> None:
    """Put the starts and the ends of some columns' cells, row by row, in the two rows of `taken`.

    A row that is too short gives an empty cell at its end.
    """
    for place, column in enumerate(columns):
        for row in range(np.uint64(start), np.uint64(stop)):
            cell = np.uint64(firsts[row] + min(column, widths[row] - 1))
            at = np.uint64(np.int64(row) * len(columns) + place)
            taken[0, at] = starts[cell] if column < widths[row] else ends[cell]
            taken[1, at] = ends[cell]


@kernel
def join_cells(data: Bytes, starts: Offsets, ends: Offsets, joined: Bytes) -> None:
    """Copy the cells into the zeroed `joined`, leaving one zero after each."""
    size = 0
    for cell in range(len(starts)):
        for at in range(starts[cell], ends[cell]):
            joined[size] = data[at]
            size += 1
        size += 1


@interpreted_as({_LF, _CR}.__contains__)
@inner
def _ends_line(byte: int) -> bool:
    return (byte == _LF) | (byte == _CR)


@interpreted_as({_SPACE, _TAB}.__contains__)
@inner
def _is_blank(byte: int) -> bool:
    return (byte == _SPACE) | (byte == _TAB)


@interpreted_as(operator.getitem)
@inner
def _byte(data: Bytes, at: int) -> int:
    return data[np.uint64(at)]  # An unsigned index spares the test for a negative one.


@inner
def _skip_blanks(data: Bytes, at: int, delimiter: int) -> int:
    while _byte(data, at) == _SPACE or (_byte(data, at) == _TAB and delimiter != _TAB):
        at += 1
    return at


@inner
def _closing_quote(data: Bytes, at: int) -> int:
    """Return where the quote that opens a CSV cell is closed, or else the end of `data`."""
    at += 1
    while at < len(data) and (_byte(data, at) != _QUOTE or _byte(data, at + 1) == _QUOTE):
        at += 2 if _byte(data, at) == _QUOTE else 1
    return at


@inner
def _next_delimiter(data: Bytes, at: int, closing: int, delimiter: int) -> int:
    """Return where a CSV cell stops. Quotes protect it only if they enclose all of it."""
    if 0 < closing < len(data):
        ahead = _skip_blanks(data, closing + 1, delimiter)
        if _byte(data, ahead) == delimiter or _ends_line(_byte(data, ahead)):
            return ahead
    while _byte(data, at) != delimiter and not _ends_line(_byte(data, at)):
        at += 1
    return at


@inner
def _word_end(data: Bytes, at: int) -> int:
    """Return where a word, or a quoted phrase on one line, stops.

    Many programs leave inner quotes unescaped. So a quote closes the phrase only if it is the
    line's last, or if it pairs up, a blank follows it, and the next quote could open a phrase.
    """
    if _byte(data, at) != _QUOTE:
        while not (_is_blank(_byte(data, at)) | _ends_line(_byte(data, at))):
            at += 1
        return at
    last, n_quotes = 0, 1
    at += 1
    while not _ends_line(_byte(data, at)):
        if _byte(data, at) == _QUOTE:
            closes = n_quotes % 2 == 0 and _is_blank(_byte(data, last + 1))
            if closes and _is_blank(_byte(data, at - 1)):
                break
            last = at
            n_quotes += _byte(data, at - 1) != _BACKSLASH
        at += 1
    return last + 1 if last else at
