"""Reads weights, matrix cells, node numbers and counts from cells."""

import math
import re
from functools import cache

import numpy as np

from pfjit import _memory
from pfjit._arrays import Bools, Floats, Ints
from pfjit._io.core.cells import Cells
from pfjit._io.core.number_parser import (
    AMBIGUOUS,
    COMMA,
    MAX_EXPONENT,
    NO_MARK,
    POINT,
    parse_nodes,
    parse_numbers,
)
from pfjit._io.core.options import Decimal
from pfjit._io.core.text import Text, shown
from pfjit._io.core.tokenizer import Bytes
from pfjit._network.checks import MAX_NODES, first

# How programs and people spell the lack of a value, in lower case.
GAPS = frozenset(("", "-", "–", "—", ".", "na", "n/a", "#n/a", "nan", "null", "none"))
NO_VALUE = GAPS | {"inf", "infinity", "∞"}

# A file may declare this many nodes more than it has bytes.
_FREE_NODES = 5_000_000

# The minus sign, and the full-width forms of East Asian keyboards.
_TO_ASCII = str.maketrans("−－＋．，０１２３４５６７８９", "--+.,0123456789")

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?) (?=[.,]?[0-9])
    (?P<whole> [0-9]* | [1-9][0-9]{0,2} (?P<group>[.,'’\s]) [0-9]{3} (?:(?P=group)[0-9]{3})* )
    (?: (?!(?P=group)) (?P<mark>[.,]) (?P<fraction>[0-9]*) )?
    (?P<exponent>[eE][-+]?[0-9]+)?""",
    re.VERBOSE,
)


def is_number(value: str) -> bool:
    """Tell whether a string is a number, with either decimal mark."""
    return not math.isnan(_number(value)[0])


def are_numbers(cells: Cells) -> Bools:
    """Tell which cells are numbers, with either decimal mark."""
    return ~np.isnan(_parsed(cells)[0])


def numbers(cells: Cells, decimal: Decimal | None, point_may_group: bool = False) -> Floats:
    """Return the value of each cell, or NaN where it is no number.

    One mark is the decimal one, and the other may set off thousands. Without `decimal`, cells that
    all look like 1,234 are ambiguous. With `point_may_group`, so are those like 1.234.
    """
    values, marks = _parsed(cells)
    if not marks.any():
        return values
    if decimal is not None:
        mark = POINT if decimal == "." else COMMA
    elif (sure := first((marks == POINT) | (marks == COMMA))) is not None:
        mark = marks[sure]
    else:
        mark = POINT
        cells.refuse(
            marks != NO_MARK if point_may_group else marks == COMMA | AMBIGUOUS,
            "the mark in {} could set off decimals or thousands; say decimal=',' or decimal='.'",
        )
    other = POINT + COMMA - mark
    cells.refuse(
        marks == other,
        f"{{}} does not fit {f'decimal={decimal!r}' if decimal else 'earlier numbers'}; "
        "use one decimal mark throughout",
    )
    thousands = marks == other | AMBIGUOUS
    values[thousands] = np.rint(values[thousands] * 1000)
    return values


def weights(cells: Cells, decimal: Decimal | None, point_may_group: bool = False) -> Floats:
    """Return a finite number for each cell."""
    values = numbers(cells, decimal, point_may_group)
    if (cell := first(~np.isfinite(values))) is not None:
        fault = "{} is not a finite number" if cells.string(cell) else "is missing"
        raise cells.error(cell, f"the weight {fault}; give the link a weight or remove it")
    return values


def weights_or_ones(cells: Cells, decimal: Decimal | None, point_may_group: bool = False) -> Floats:
    """Return a finite number for each cell, and 1 for an empty one."""
    values, given = np.ones(len(cells)), ~cells.are_empty()
    values[given] = weights(cells[given], decimal, point_may_group)
    return values


def matrix_cells(cells: Cells, decimal: Decimal | None, point_may_group: bool = False) -> Floats:
    """Return the value of each cell, or NaN where it says that there is no link."""
    values = numbers(cells, decimal, point_may_group)
    words, _ = cells[~np.isfinite(values)].distinct()
    words.refuse(
        np.array([word.strip('"').strip().lower() not in NO_VALUE for word in words.strings()]),
        "the matrix cell {} is not a finite number; correct it, or leave it empty for no link",
    )
    return values


def node_numbers(cells: Cells, n_nodes: int, signed: bool = False) -> Ints:
    """Return nodes that the file numbers from 1, numbered from 0. `signed` ignores minus signs."""
    nodes = np.empty(len(cells), np.int64)
    if not cells.are_few and all(cells.map(parse_nodes, n_nodes, nodes)):
        return nodes
    values, marks = _parsed(cells)
    if signed:
        np.abs(values, out=values)
    cells.refuse(
        (values != np.floor(values)) | (marks > POINT),
        "{} is not a node number; correct the line",
    )
    cells.refuse(
        (values < 1) | (values > n_nodes),
        f"node {{}} is out of range; nodes are numbered from 1 to the {n_nodes:,} declared",
    )
    return values.astype(np.int64) - 1


def count(cells: Cells, cell: int, what: str) -> int:
    """Return the number of things that a header declares."""
    value = cells.string(cell)
    if not re.fullmatch("[0-9]{1,100}", value):
        raise cells.error(cell, f"{{}} is not a number of {what}; correct the line")
    return int(value)


def node_count(cells: Cells, cell: int) -> int:
    """Return the number of nodes that a header declares, if that is plausible."""
    count(cells, cell, "nodes")
    return checked_node_count(cells.text, cells.string(cell), int(cells.starts[cell]))


def checked_node_count(text: Text, digits: str, offset: int) -> int:
    """Return the number of nodes that some digits at a byte declare, if that is plausible."""
    limit = min(_FREE_NODES + len(text.data), MAX_NODES)
    if len(digits) > 100 or int(digits) > limit:
        fault = f"are over the limit of {limit:,} for a file this size; check the count"
        raise text.error(f"{shown(digits)} nodes {fault}", offset)
    _memory.require(70 * int(digits), f"labelling the nodes of {text.name}", "check the count")
    return int(digits)


def are_repeats(values: Ints) -> Bools:
    """Tell which values have come before."""
    repeated = np.ones(len(values), bool)
    repeated[np.unique(values, return_index=True)[1]] = False
    return repeated


def numbered_labels(n_nodes: int) -> list[str]:
    """Return the labels of nodes that a file only numbers."""
    return list(map(str, range(1, n_nodes + 1)))


def _parsed(cells: Cells) -> tuple[Floats, Bytes]:
    """Return each cell's value, taking a lone mark as the decimal one, and that mark."""
    values, marks = np.empty(len(cells)), np.zeros(len(cells), np.uint8)
    if cells.are_few:
        values.fill(np.nan)
    else:
        cells.map(parse_numbers, _powers_of_ten(), values, marks)
    left = np.flatnonzero(np.isnan(values) & ~cells.are_empty())
    if len(left):
        unusual, codes = cells[left].distinct()
        values[left], marks[left] = np.array(list(map(_number, unusual.strings())))[codes].T
    return values, marks


def _number(value: str) -> tuple[float, int]:
    """Read any number, also with grouped digits, other blanks and signs, or a hard rounding."""
    if len(value) > 1 and value[0] == value[-1] == '"':
        value = value[1:-1]
    parts = _NUMBER.fullmatch(value.strip().translate(_TO_ASCII))
    if parts is None:
        return math.nan, NO_MARK
    sign, whole, group, mark, fraction, exponent = parts.groups("")
    kind = POINT if mark == "." or group == "," else COMMA if mark or group == "." else NO_MARK
    if re.fullmatch("[1-9][0-9]{0,2}[.,][0-9]{3}", f"{whole}{mark}{fraction}{exponent}"):
        kind |= AMBIGUOUS
    return float(f"{sign}{whole.replace(group, '')}.{fraction}{exponent}"), kind


@cache
def _powers_of_ten() -> Floats:
    """Return each power of ten as the nearest float and what that leaves over."""
    rows = []
    for exponent in range(-MAX_EXPONENT, MAX_EXPONENT + 1):
        top, bottom = 10 ** max(exponent, 0), 10 ** max(-exponent, 0)
        near_top, near_bottom = (top / bottom).as_integer_ratio()
        rest = (top * near_bottom - near_top * bottom) / (bottom * near_bottom)
        rows.append((top / bottom, rest))
    return np.array(rows)
