"""Reads numbers from the cells of a text, in one pass.

A decimal number is its digits times a power of ten. That product is taken to about 100 bits, as a
sum of two floats (Dekker, "A floating-point technique for extending the available precision",
1971). If both ends of its error interval round to the same float, that float is the one Python's
`float` gives; the rare number for which they do not is left to the caller.

`float` and `numpy.fromstring` give the same values, but take over ten times as long.
"""

import math
from typing import Any

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._io.core.tokenizer import Bytes, Offsets
from pfjit._jit.decorators import always_compiled, inner

# The decimal mark in a number. In an ambiguous one, such as 1,234, it could set off thousands.
NO_MARK, POINT, COMMA, AMBIGUOUS = 0, 1, 2, 4

# Powers of ten up to this one keep the two-float product clear of overflow and underflow.
MAX_EXPONENT = 250

_QUOTE, _PLUS, _MINUS, _DOT, _COMMA, _ZERO, _NINE, _LOWER_E, _UPPER_E = b'"+-.,09eE'
_EACH_BYTE = 0x0101010101010101
_HIGH_BITS = _EACH_BYTE * 0x80 - 2**64


@always_compiled
def parse_numbers(
    data: Bytes,
    starts: Offsets,
    ends: Offsets,
    powers: Floats,
    values: Floats,
    marks: Bytes,
    start: int,
    stop: int,
) -> None:
    """Read each cell as a plain number with either decimal mark; NaN where that fails.

    Row ``MAX_EXPONENT + e`` of `powers` holds two floats whose sum is 10^e.
    """
    for cell in range(np.uint64(start), np.uint64(stop)):
        at, end = starts[cell] + 0, ends[cell] + 0  # The sum is a signed 64-bit integer.
        if end - at > 2 and data[at] == data[end - 1] == _QUOTE:
            at, end = at + 1, end - 1
        values[cell], marks[cell] = _number(data, at, end, powers)


@always_compiled
def parse_nodes(
    data: Bytes, starts: Offsets, ends: Offsets, n_nodes: int, nodes: Ints, start: int, stop: int
) -> bool:
    """Read each cell as a number, less 1. Tell whether all are bare digits from 1 to `n_nodes`."""
    plain = True
    for cell in range(np.uint64(start), np.uint64(stop)):
        number = bare_digits(data, starts[cell], ends[cell])
        plain &= (number >= 1) & (number <= n_nodes)
        nodes[cell] = number - 1
    return plain


@inner
def bare_digits(data: Bytes, start: int, end: int) -> int:
    """Return the number that a span of 1 to 18 digits spells, or -1 if it is anything else."""
    size = np.int64(end) - np.int64(start)
    if not (1 <= size <= 8 <= end):
        number, plain = 0, 1 <= size <= 18
        for at in range(start, end if plain else start):
            plain &= _ZERO <= data[at] <= _NINE
            number = 10 * number + (data[at] - _ZERO)
        return number if plain else -1

    # The eight bytes up to the end are handled as one word, so no branch depends on the size.
    word: Any = 0
    for i in range(8):
        word |= np.int64(data[np.uint64(end - 8 + i)]) << 8 * i
    word = (word ^ _EACH_BYTE * _ZERO) & -1 << 8 * (8 - size)
    if (word | word + _EACH_BYTE * 0x76) & _HIGH_BITS:
        return -1
    word = (10 * word + (word >> 8)) & 0x00FF00FF00FF00FF
    word = (100 * word + (word >> 16)) & 0x0000FFFF0000FFFF
    return (10_000 * word + (word >> 32)) & 0xFFFFFFFF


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
        byte = data[np.uint64(at)]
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
            mark |= AMBIGUOUS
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
