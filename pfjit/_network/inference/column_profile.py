"""Describes one column of a table, from its name and a sample of its cells."""

import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._cached_property import cached_property

# These patterns are for a name's words, in lower case and parted by blanks.
PLACEHOLDER = re.compile(r"(column |[vx] )?\d+")
_ROW_NUMBER = re.compile(
    r"|unnamed \d+( \d+)*|level 0|index|idx|row ?(names?|num|number|id)|index level 0"
)
LINK_ID = re.compile(r"id|(edge|link) ?(id|key|index)|networkx key|suid")
ID = re.compile(r"(.* )?(id|key)|id .*|(e|f|g?u|uu|o|osm|object|pm)id|x( \d)?|row|no|nr")
TIME = re.compile(
    r"(.* )?(time ?stamp|date ?(time)?|year|epoch|unix ?(time|ts)|ts|created|updated)( utc| ms)?"
    r"|.+ at|(date|timestamp|year) (of .+|\d)"
)
MEASURE = re.compile(
    r"(.* )?(weight|similarity|distance|dist|length|cost|count|score|strength|value|rating|amount"
    r"|freq|frequency|correlation|duration|volume|flow|capacity|km|miles)s?( .*)?|n|w|.* per .*"
)

_SAMPLE_HALF = 250
# Unix times from 1989 to 2039, in seconds.
_EPOCHS = 6e8, 2.2e9
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:.*)?")


def plain(name: str) -> str:
    """Return a column's name without case, blanks and punctuation."""
    return re.sub(r"[\W_]", "", name.lower())


def sample_rows(n_rows: int) -> Ints:
    """Return the rows that guesses go by: the first and the last ones."""
    top = min(n_rows, _SAMPLE_HALF)
    return np.r_[np.arange(top), np.arange(max(top, n_rows - _SAMPLE_HALF), n_rows)]


@dataclass(frozen=True, eq=False)
class Column:
    """A column's name, and a way to get the text of its cells in `sample_rows`."""

    name: Hashable
    sample: Callable[[], Iterable[str]] = tuple
    is_first: bool = False
    is_unnamed: bool = False  # Its header cell is empty, so `name` only gives its place.

    @cached_property
    def words(self) -> list[str]:
        """The words and numbers in the name: "userId2" has "user", "id" and "2"."""
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(self.name))
        return re.findall(r"[^\W\d_]+|\d+", spaced.lower())

    @cached_property
    def cells(self) -> list[str]:
        """The sampled cells that hold something."""
        return [cell for cell in self.sample() if cell.lower() not in ("", "na", "nan")]

    @cached_property
    def numbers(self) -> Floats:
        """The sampled numbers: none, unless every cell is one."""
        try:
            return np.array([float(cell.replace(",", ".")) for cell in self.cells])
        except ValueError:
            return np.empty(0)

    def is_named(self, *patterns: re.Pattern[str]) -> bool:
        """Tell whether the name fits any of the patterns."""
        return any(pattern.fullmatch(" ".join(self.words)) for pattern in patterns)

    @property
    def is_index(self) -> bool:
        """Whether the name is one that pandas or R gives to saved row names."""
        return self.is_unnamed or self.name == "...1" or self.is_named(_ROW_NUMBER)

    @property
    def is_measure(self) -> bool:
        """Whether the name is that of a quantity, such as a count or a length."""
        return self.is_named(MEASURE) and not self.is_named(ID)

    @property
    def is_text(self) -> bool:
        """Whether some cell is no number."""
        return len(self.cells) > len(self.numbers)

    @property
    def is_whole(self) -> bool:
        """Whether all cells are whole numbers."""
        return bool(len(self.numbers) and (self.numbers == np.floor(self.numbers)).all())

    @property
    def is_distinct(self) -> bool:
        """Whether no cell repeats."""
        return len(set(self.cells)) == len(self.cells)

    @property
    def counts_rows(self) -> bool:
        """Whether the cells count up from 0 or 1."""
        top = self.numbers[:_SAMPLE_HALF]
        return len(top) > 1 and any((top == np.arange(len(top)) + base).all() for base in (0, 1))

    @property
    def holds_times(self) -> bool:
        """Whether the name or the numbers are those of points in time."""
        if self.is_measure:
            return False
        if self.is_named(TIME):
            return True
        if not len(self.numbers) or self.is_named(ID):
            return False
        low, high = self.numbers.min(), self.numbers.max()
        if any(
            _EPOCHS[0] <= low / unit <= high / unit <= _EPOCHS[1] for unit in (1, 1e3, 1e6, 1e9)
        ):
            return True
        date = r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{6})?"
        return all(re.fullmatch(date, cell) for cell in self.cells)

    @property
    def holds_no_nodes(self) -> bool:
        """Whether this is a measure or a time, which no link has for an end."""
        if self.is_text:
            return self.is_named(TIME) or all(map(_ISO_DATE.fullmatch, self.cells))
        return (
            self.is_measure or self.is_named(TIME) or bool(len(self.numbers) and not self.is_whole)
        )

    def shares_cells(self, other: "Column") -> bool:
        """Tell whether some value is in both columns."""
        if len(self.numbers) and len(other.numbers):
            return not set(self.numbers.tolist()).isdisjoint(other.numbers.tolist())
        return not set(self.cells).isdisjoint(other.cells)
