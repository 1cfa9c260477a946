"""Matches the columns of a labelled matrix to its rows, for files and DataFrames alike.

`select` tells from the labels which rows and columns belong to the matrix, so that the caller need
parse no others. `arrange` makes a square of their cells. Labels are compared as text.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array
from pfjit._errors import InputError, counted
from pfjit._network.checks import Match, Similarity
from pfjit._network.inference import margins
from pfjit._network.meaning import WORDS

Labels = Sequence[Hashable]

# A table with more rows or columns of remarks and totals than this is not guessed to be a matrix.
MAX_EXTRAS = 20
_BY_LABEL, _BY_POSITION = "match='label'", "match='position'"

# How R, pandas, polars and spreadsheets number what has no name: V1, 0, column_0, [,1] and so on.
_NUMBERED = re.compile(
    r"(?:v|x|var|col|column|unnamed:|\.\.\.|\[,?)?[ _.]?([0-9]{1,18})(?:,?\])?", re.IGNORECASE
)
_R_RESERVED = re.compile(
    "if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA"
)
_DECIMAL = re.compile(r"[-+]?[0-9]{1,15}(\.[0-9]*)?([eE][-+]?[0-9]+)?")


class Selection(NamedTuple):
    """The places of the rows and the columns that belong to a matrix, and a warning of others."""

    rows: list[int]
    columns: list[int]
    warnings: list[str]


class Square(NamedTuple):
    """A matrix with a row and a column for each label, and warnings of what was guessed."""

    values: Array
    labels: list[Hashable]
    warnings: list[str]


class MismatchError(InputError):
    """The rows and the columns are not the same nodes. `row` is the first at fault, if any is."""

    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


def corner_meaning(corner: object) -> Similarity | None:
    """Return what a corner cell such as "weights: similarity" says that the weights mean."""
    said = _loosely(corner) if isinstance(corner, str) else None
    return next((meaning for meaning, words in WORDS.items() if said == f"weights: {words}"), None)


def column_order(rows: Labels, columns: Labels) -> list[int] | None:
    """Return for each row the column with its label, or None if some label has no counterpart."""
    if len(rows) != len(columns):
        return None
    for side, top in _spellings(rows, columns):
        if side == top:
            return list(range(len(side)))
        places = {label: column for column, label in enumerate(top)}
        if len(places) == len(top) and places.keys() == set(side):
            return [places[label] for label in side]
    return None


def are_numbered(labels: Labels) -> bool:
    """Tell whether labels only count up from 0 or 1, as a program's default ones do."""
    found = [_NUMBERED.fullmatch(str(label)) for label in labels]
    numbers = [int(parts[1]) if parts else None for parts in found]
    return any(numbers == list(range(start, start + len(labels))) for start in (0, 1))


def stagger(rows: Labels, columns: Labels) -> int:
    """Return 1 for rows 2..n under columns 1..n-1, as in R's `dist`, -1 for the reverse, or 0."""
    if len(rows) == len(columns) > 1:
        for side, top in _spellings(rows, columns):
            if side[-1] not in top and top[0] not in side and side[:-1] == top[1:]:
                return 1
            if top[-1] not in side and side[0] not in top and top[:-1] == side[1:]:
                return -1
    return 0


def select(
    rows: Labels,
    columns: Labels,
    is_remark_row: Callable[[int], bool],
    is_remark_column: Callable[[int], bool],
) -> Selection:
    """Leave out the remarks and totals that have no counterpart on the other side.

    The two functions tell whether the row or column at a place holds text or nothing.
    """
    everything = Selection(list(range(len(rows))), list(range(len(columns))), [])
    if column_order(rows, columns) is not None or stagger(rows, columns):
        return everything
    if len(rows) == len(columns) and (are_numbered(rows) or are_numbered(columns)):
        return everything
    lone_rows, lone_columns = set(everything.rows), set(everything.columns)
    for side, top in _spellings(rows, columns):
        shared = set(side) & set(top)
        lone_rows -= {row for row, label in enumerate(side) if label in shared}
        lone_columns -= {column for column, label in enumerate(top) if label in shared}

    kept, left_out = [], []
    for kind, labels, lone, is_remark in (
        ("row", rows, lone_rows, is_remark_row),
        ("column", columns, lone_columns, is_remark_column),
    ):
        extras = {k for k in lone if margins.is_named(labels[k]) or is_remark(k)}
        kept.append([k for k in range(len(labels)) if k not in extras])
        left_out += [
            f"the {kind} {labels[k]!r}" if labels[k] != "" else f"an unnamed {kind}"
            for k in sorted(extras)
        ]
    listed = ", ".join(left_out[:5]) + (", ..." if len(left_out) > 5 else "")
    warning = f"remarks and totals are no nodes, so the matrix is read without {listed}"
    return Selection(kept[0], kept[1], [warning] if left_out else [])


def arrange(
    values: Array,
    rows: Labels,
    columns: Labels,
    match: Match | None,
    advise: Callable[[str], str] = "say {}".format,
) -> Square:
    """Return the square matrix in a table of numbers. `advise` words the use of a keyword."""
    n_rows = len(rows)
    values, rows, columns, warnings = margins.removed(values, list(rows), list(columns))
    is_pivot_table = len(rows) < n_rows
    is_square = len(rows) == len(columns)
    # Default labels give way to real ones.
    labels = columns if are_numbered(rows) and not are_numbered(columns) else rows
    if match == "position" and is_square:
        return Square(values, labels, warnings)

    if match != "position":
        if (order := column_order(rows, columns)) is not None:
            in_order = order == sorted(order)
            return Square(values if in_order else values[:, order], rows, warnings)
        if (shift := stagger(rows, columns)) and _is_half(values if shift > 0 else values.T):
            labels = [columns[0], *rows] if shift > 0 else [*rows, columns[-1]]
            square = np.full((len(labels), len(labels)), np.nan)
            (square[1:, :-1] if shift > 0 else square[:-1, 1:])[:] = values
            return Square(square, labels, warnings)
    if match is None and is_square and (are_numbered(rows) or are_numbered(columns)):
        if _shows_its_diagonal(values):
            return Square(values, labels, warnings)
        # A list of links often has numbered rows, but not numbered columns beside named rows.
        if not are_numbered(rows):
            doubt = (
                "the matrix's columns are only numbered, so they are taken to be in the rows' "
                "order, though it is not symmetric; "
                f"if that is right, {advise(_BY_POSITION)}"
            )
            return Square(values, labels, [*warnings, doubt])

    side, top = list(map(str, rows)), list(map(str, columns))
    can_unite = len(set(side)) == len(side) and len(set(top)) == len(top)
    can_unite = can_unite and not set(side).isdisjoint(top)
    if can_unite and (match == "label" or (match is None and is_pivot_table)):
        return _united(values, rows, columns, warnings)
    raise _mismatch(side, top, can_unite, advise)


def _united(values: Array, rows: Labels, columns: Labels, warnings: list[str]) -> Square:
    """Return the matrix over all labels, where some have no row or no column."""
    labels = {str(label): label for label in rows}
    for label in columns:
        labels.setdefault(str(label), label)
    nodes, n = {text: node for node, text in enumerate(labels)}, len(labels)
    _memory.require(8 * n * n, f"a matrix of {n:,} nodes", "list its links instead")
    square = np.full((n, n), np.nan)
    square[: len(rows), [nodes[str(label)] for label in columns]] = values
    lone = sorted(set(map(str, rows)) ^ set(map(str, columns)))
    warning = (
        f"the matrix has only a row or only a column for {counted(len(lone), 'node')}, "
        f"such as {lone[0]!r}; check that no label is misspelt"
    )
    return Square(square, list(labels.values()), [*warnings, warning])


def _mismatch(
    rows: list[str], columns: list[str], can_unite: bool, advise: Callable[[str], str]
) -> MismatchError:
    unite = f"; if some nodes have no row or no column, {advise(_BY_LABEL)}" * can_unite
    if len(rows) != len(columns):
        return MismatchError(
            f"the matrix has {len(rows):,} rows but {len(columns):,} column labels; "
            f"it must be square, so add or remove some{unite}"
        )
    known = set(columns)
    differing = [row for row, label in enumerate(rows) if label != columns[row]]
    row = next((row for row in differing if rows[row] not in known), differing[0])
    return MismatchError(
        f"the row is labelled {rows[row]!r} but its column {columns[row]!r}; give both the same "
        f"label, or if the columns are in the rows' order, {advise(_BY_POSITION)}{unite}",
        row,
    )


def _is_half(values: Array) -> bool:
    """Tell whether a table is the part below a matrix's diagonal, and holds no diagonal itself."""
    has_diagonal = np.unique(np.nan_to_num(values.diagonal())).tolist() in ([0], [1])
    is_unweighted = len(np.unique(values[np.isfinite(values) & (values != 0)])) <= 1
    return not np.triu(np.nan_to_num(values), 1).any() and (is_unweighted or not has_diagonal)


def _shows_its_diagonal(values: Array) -> bool:
    """Tell whether the cells themselves show that the columns are in the rows' order."""
    if len(values) > 3 and len(np.unique(np.nan_to_num(values.diagonal()))) == 1:
        return True
    return np.allclose(values, values.T, rtol=1e-6, atol=0, equal_nan=True)


def _spellings(rows: Labels, columns: Labels) -> Iterator[tuple[list[str], list[str]]]:
    """Yield the labels of both sides in ever looser spellings, in which they may be equal."""
    side, top = list(map(str, rows)), list(map(str, columns))
    yield side, top
    yield list(map(_loosely, side)), list(map(_loosely, top))
    yield _made_unique(side), top
    yield _made_unique(list(map(_r_name, side))), top
    for form in (_as_number, _letters_and_digits):
        yield list(map(form, side)), list(map(form, top))


def _loosely(label: str) -> str:
    return " ".join(unicodedata.normalize("NFC", label).split()).casefold()


def _r_name(label: str) -> str:
    """Return what R's `make.names` makes of a label when it becomes a column's name."""
    label = label if re.match(r"[^\W\d_]|\.(?!\d)", label) else "X" + label
    return re.sub(r"[^\w.]", ".", label) + "." * bool(_R_RESERVED.fullmatch(label))


def _made_unique(labels: list[str]) -> list[str]:
    """Add numbers to repeated labels, as R and pandas do with the names of columns."""
    uses: Counter[str] = Counter()
    unique = []
    for label in labels:
        unique.append(f"{label}.{uses[label]}" if uses[label] else label)
        uses[label] += 1
    return unique


def _as_number(label: str) -> str:
    """Return one spelling for 7, 007, 7.0, 7e+00 and V7."""
    if numbered := _NUMBERED.fullmatch(label):
        return str(int(numbered[1]))
    return repr(float(label)).removesuffix(".0") if _DECIMAL.fullmatch(label) else label


def _letters_and_digits(label: str) -> str:
    """Return what stays of a label when a program cleans it up to be a variable's name."""
    return re.sub(r"^x(?=\d)", "", re.sub(r"[\W_]", "", _loosely(label))) or label
