"""Cuts UTF-8 text into cells, reads numbers from them, and numbers the distinct ones.

A cell is a span of bytes, quotes included. Each kernel makes one pass and takes linear time.

A decimal number is its digits times a power of ten. That product is taken to about 100 bits, as a
sum of two floats (Dekker, "A floating-point technique for extending the available precision",
1971). If both ends of its error interval round to the same float, that float is the one Python's
`float` gives; the rare number for which they do not is left to the caller.
"""

import math

import numpy as np
from numpy.typing import NDArray

from pfjit._arrays import Floats, Ints
from pfjit._kernels.jit import inner, kernel

Bytes = NDArray[np.uint8]
Offsets = NDArray[np.uint32]

# The decimal mark in a number. In a doubtful one, such as 1,234, it could set off thousands.
NO_MARK, POINT, COMMA, DOUBTFUL = 0, 1, 2, 4

# Powers of ten up to this one keep the two-float product clear of overflow and underflow.
MAX_EXPONENT = 250

_TAB, _LF, _CR, _SPACE, _QUOTE, _BACKSLASH = b'\t\n\r "\\'
_PLUS, _MINUS, _DOT, _COMMA, _ZERO, _NINE, _LOWER_E, _UPPER_E = b"+-.,09eE"


@kernel
def split_cells(
    data: Bytes, delimiter: int, comment: int, starts: Offsets, ends: Offsets, rows: Offsets
) -> int:
    """Find the cells, and return the number of rows that hold anything.

    `data` ends with a line feed. A space as `delimiter` stands for any run of blanks. Lines that
    open with the byte `comment` are skipped. For each row, `rows` receives its first cell, its
    number of cells, and that number without the empty cells at its end.
    """
    at = n_cells = n_rows = 0
    while at < len(data):
        at = _skip_blanks(data, at, delimiter)
        if data[at] == comment:
            while not _ends_line(data[at]):
                at += 1
        first, width = n_cells, 0
        more = not _ends_line(data[at])
        while more:
            start = at
            if delimiter == _SPACE:
                end = _word_end(data, start)
                at = _skip_blanks(data, end, delimiter)
                more = not _ends_line(data[at])
            else:
                end = at = _next_delimiter(data, start, delimiter)
                while end > start and _is_blank(data[end - 1]):
                    end -= 1
                more = data[at] == delimiter
                if more:
                    at = _skip_blanks(data, at + 1, delimiter)
            starts[n_cells], ends[n_cells] = start, end
            n_cells += 1
            if end > start and not (end == start + 2 and data[start] == data[end - 1] == _QUOTE):
                width = n_cells - first
        if width:
            rows[0, n_rows], rows[1, n_rows], rows[2, n_rows] = first, n_cells - first, width
            n_rows += 1
        at += 1
    return n_rows


@kernel
def parse_numbers(
    data: Bytes, starts: Offsets, ends: Offsets, powers: Floats, values: Floats, marks: Bytes
) -> None:
    """Read each cell as a plain number with either decimal mark; NaN where that fails.

    Row ``MAX_EXPONENT + e`` of `powers` holds two floats whose sum is 10^e.
    """
    for cell in range(len(starts)):
        at, end = starts[cell] + 0, ends[cell] + 0  # The sum is a signed 64-bit integer.
        if end - at > 2 and data[at] == data[end - 1] == _QUOTE:
            at, end = at + 1, end - 1
        values[cell], marks[cell] = _number(data, at, end, powers)


@kernel
def hash_cells(data: Bytes, starts: Offsets, ends: Offsets, keys: Ints) -> None:
    """Give each cell a key: its bytes if it has seven or fewer, and else a negative hash."""
    for cell in range(len(starts)):
        key = 0
        if ends[cell] - starts[cell] <= 7:
            for at in range(starts[cell], ends[cell]):
                key = key << 8 | data[at]
        else:
            for at in range(starts[cell], ends[cell]):
                key = (key ^ data[at]) * 0x100000001B3
            key |= -(2**63)
        keys[cell] = key


@kernel
def code_cells(
    data: Bytes, starts: Offsets, ends: Offsets, keys: Ints, table: Ints, codes: Ints
) -> bool:
    """Give equal cells equal codes, counting up from 0. Return False if `table` is too small.

    `table` is zeroed and has a power of two of rows. A row takes a key, and then 1 + the first cell
    with that key in the upper 32 bits, and its code in the lower.
    """
    mask, count = len(table) - 1, 0
    for cell, key in enumerate(keys):
        slot = (key ^ key >> 29) * 0x2545F4914F6CDD1D >> 32 & mask
        while table[slot, 1] and not (
            table[slot, 0] == key
            and (key >= 0 or _same(data, starts, ends, cell, (table[slot, 1] >> 32) - 1))
        ):
            slot = slot + 1 & mask
        if not table[slot, 1]:
            if 2 * count > mask:
                return False
            table[slot, 0], table[slot, 1] = key, cell + 1 << 32 | count
            count += 1
        codes[cell] = table[slot, 1] & 0xFFFFFFFF
    return True


@kernel
def join_cells(data: Bytes, starts: Offsets, ends: Offsets, joined: Bytes) -> None:
    """Copy the cells into the zeroed `joined`, leaving one zero after each."""
    size = 0
    for cell in range(len(starts)):
        for at in range(starts[cell], ends[cell]):
            joined[size] = data[at]
            size += 1
        size += 1


@inner
def _ends_line(byte: int) -> bool:
    return (byte == _LF) | (byte == _CR)


@inner
def _is_blank(byte: int) -> bool:
    return (byte == _SPACE) | (byte == _TAB)


@inner
def _skip_blanks(data: Bytes, at: int, delimiter: int) -> int:
    while data[at] == _SPACE or (data[at] == _TAB and delimiter != _TAB):
        at += 1
    return at


@inner
def _next_delimiter(data: Bytes, at: int, delimiter: int) -> int:
    """Return where a CSV cell stops. Quotes protect it only if they enclose all of it."""
    if data[at] == _QUOTE:
        ahead = at + 1
        while ahead < len(data) and (data[ahead] != _QUOTE or data[ahead + 1] == _QUOTE):
            ahead += 2 if data[ahead] == _QUOTE else 1
        if ahead < len(data):
            ahead = _skip_blanks(data, ahead + 1, delimiter)
            if data[ahead] == delimiter or _ends_line(data[ahead]):
                return ahead
    while data[at] != delimiter and not _ends_line(data[at]):
        at += 1
    return at


@inner
def _word_end(data: Bytes, at: int) -> int:
    """Return where a word, or a quoted phrase on one line, stops.

    Many programs leave inner quotes unescaped. So a quote closes the phrase only if it is the
    line's last, or if it pairs up, a blank follows it, and the next quote could open a phrase.
    """
    if data[at] != _QUOTE:
        while not (_is_blank(data[at]) | _ends_line(data[at])):
            at += 1
        return at
    last, n_quotes = 0, 1
    at += 1
    while not _ends_line(data[at]):
        if data[at] == _QUOTE:
            closes = n_quotes % 2 == 0 and _is_blank(data[last + 1])
            if closes and _is_blank(data[at - 1]):
                break
            last = at
            n_quotes += data[at - 1] != _BACKSLASH
        at += 1
    return last + 1 if last else at


@inner
def _number(data: Bytes, at: int, end: int, powers: Floats) -> tuple[float, int]:
    """Return the value of a span of bytes, and its decimal mark."""
    sign = -1.0 if data[at] == _MINUS else 1.0
    if data[at] == _MINUS or data[at] == _PLUS:
        at += 1
    first, mark, mark_at = at, NO_MARK, 0
    digits = exponent = 0
    cut = False
    while at < end:
        byte = data[at]
        if _ZERO <= byte <= _NINE:
            if digits < 9 * 10**17:
                digits = 10 * digits + (byte - _ZERO)
            else:
                exponent, cut = exponent + 1, True
        elif not mark and (byte == _DOT) | (byte == _COMMA):
            mark, mark_at = POINT if byte == _DOT else COMMA, at
        else:
            break
        at += 1
    if at - first <= (mark != NO_MARK):
        return math.nan, NO_MARK
    if mark:
        exponent -= at - mark_at - 1
        if at == end == mark_at + 4 and 1 <= mark_at - first <= 3 and data[first] != _ZERO:
            mark |= DOUBTFUL
    if at < end:
        exponent += _exponent(data, at, end)
    if abs(exponent) > MAX_EXPONENT:
        return math.nan, mark
    if exponent == 0 and not cut:
        return sign * digits, mark
    row = MAX_EXPONENT + exponent
    return sign * _rounded_product(digits, cut, powers[row, 0], powers[row, 1]), mark


@inner
def _exponent(data: Bytes, at: int, end: int) -> int:
    """Return the exponent in an ending such as "e-7", or one out of all range if there is none."""
    invalid = 2**40
    if data[at] != _LOWER_E and data[at] != _UPPER_E:
        return invalid
    sign = -1 if data[at + 1] == _MINUS else 1
    at += 2 if data[at + 1] == _MINUS or data[at + 1] == _PLUS else 1
    if not 1 <= end - at <= 4:
        return invalid
    size = 0
    for place in range(at, end):
        if not _ZERO <= data[place] <= _NINE:
            return invalid
        size = 10 * size + (data[place] - _ZERO)
    return sign * size


@inner
def _rounded_product(digits: int, cut: bool, power: float, power_rest: float) -> float:
    """Return the float nearest to digits × (power + power_rest), or NaN if that is in doubt."""
    value = float(digits)
    value_rest = float(digits - int(value))
    product = value * power
    a, b = _halves(value)
    c, d = _halves(power)
    rest = a * c - product + a * d + b * c + b * d + (value * power_rest + value_rest * power)
    error = 2 * power if cut else product * 2.0**-95
    low, high = product + (rest - error), product + (rest + error)
    return low if low == high else math.nan


@inner
def _halves(value: float) -> tuple[float, float]:
    """Split a float into two of 26 bits, whose products are exact."""
    scaled = value * (2.0**27 + 1)
    high = scaled - (scaled - value)
    return high, value - high


@inner
def _same(data: Bytes, starts: Offsets, ends: Offsets, one: int, other: int) -> bool:
    size = ends[one] - starts[one]
    same = size == ends[other] - starts[other]
    for step in range(size if same else 0):
        same &= data[starts[one] + step] == data[starts[other] + step]
    return same
