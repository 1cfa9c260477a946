"""Puts costs in order by a radix sort, in O(m) time.

NumPy's `argsort` is several times slower, most of all on ties. The bits of costs sort as the costs
do. A key holds the leading 33 bits of a cost above its position, and three passes sort the keys.
Insertion then orders the costs that differ only in later bits.
"""

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, kernel

_POSITION_BITS, _DIGIT_BITS, _N_DIGITS = 31, 11, 3
_POSITION_MASK, _DIGIT_MASK = 2**_POSITION_BITS - 1, 2**_DIGIT_BITS - 1
_MOST_MOVES_PER_COST = 8


@kernel
def sort_costs(costs: Floats, order: Ints, spare: Ints) -> bool:
    """Fill `order` with the stable order of costs, none negative. Gives up on many near ties."""
    slots = np.zeros((_N_DIGITS, _DIGIT_MASK + 1), np.int64)
    for i, bits in enumerate(costs.view(np.int64)):
        key = spare[i] = (bits << 1) & ~_POSITION_MASK | i
        for place in range(_N_DIGITS):
            slots[place, _digit(key, place)] += 1
    unsorted, into = spare, order
    for place in range(_N_DIGITS):
        _distribute(unsorted, place, slots[place], into)
        unsorted, into = into, unsorted
    return _finish(costs, order)


@inner
def _digit(key: int, place: int) -> np.uint64:
    return np.uint64((key >> (_POSITION_BITS + place * _DIGIT_BITS)) & _DIGIT_MASK)


@inner
def _distribute(keys: Ints, place: int, slots: Ints, into: Ints) -> None:
    """Sort keys by one digit, given in `slots` how many have each value."""
    total = 0
    for value, count in enumerate(slots):
        slots[value], total = total, total + count
    for key in keys:
        digit = _digit(key, place)
        into[np.uint64(slots[digit])] = key
        slots[digit] += 1


@inner
def _finish(costs: Floats, keys: Ints) -> bool:
    """Turn keys into positions, and order each run with equal leading bits."""
    moves_left, run_start, run_bits = _MOST_MOVES_PER_COST * len(keys), 0, 0
    for i in range(len(keys)):
        bits, position, slot = keys[i] >> _POSITION_BITS, keys[i] & _POSITION_MASK, i
        run_start, run_bits = (run_start if bits == run_bits else i), bits
        while slot > run_start and costs[keys[slot - 1]] > costs[position]:
            keys[slot] = keys[slot - 1]
            slot, moves_left = slot - 1, moves_left - 1
        keys[slot] = position
        if moves_left < 0:
            return False
    return True
