"""Chooses the records of some years, and the items that become nodes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pfjit._arrays import Bools, Floats, Ints
from pfjit._construct.incidence import column_counts
from pfjit._construct.records.items import Items
from pfjit._errors import InputError, whole_number


@dataclass(frozen=True)
class Selection:
    """The arguments of `record_network` that choose records and nodes."""

    top: int | None
    min_frequency: int
    first_year: int | None
    last_year: int | None
    slice_years: int | None

    @staticmethod
    def checked(top: Any, min_frequency: Any, years: Any, slice_years: Any) -> "Selection":
        """Check the arguments."""
        if isinstance(years, range) and years.step == 1 and years:
            years = years[0], years[-1]
        elif years is None or np.isscalar(years):
            years = years, years
        if not isinstance(years, tuple | list) or len(years) != 2:
            raise InputError(f"years must be a first and a last year, not {years!r}")
        first, last = (_optional("each of years", year) for year in years)
        if first and last and first > last:
            raise InputError(f"years must begin with the earlier year, not with {first}")
        least = whole_number("min_frequency", min_frequency, 1)
        width = _optional("slice_years", slice_years)
        return Selection(_optional("top", top), least, first, last, width)

    def records(self, year: Floats) -> Bools:
        """Tell which records are in the range of years. A year is NaN where it is missing."""
        limited = bool(self.first_year or self.last_year)
        if (limited or self.slice_years) and np.isnan(year).all():
            raise InputError(
                "no record has a year; export the publication year too, "
                "or do without years=... and slice_years=..."
            )
        if not limited:
            return np.ones(len(year), np.bool_)
        within = (year >= (self.first_year or -np.inf)) & (year <= (self.last_year or np.inf))
        if not within.any():
            raise InputError(
                f"no record is of these years; choose years=... between {np.nanmin(year):.0f} "
                f"and {np.nanmax(year):.0f}"
            )
        return within

    def nodes(self, items: Items, year: Floats, of_records: bool) -> tuple[Ints, list[str]]:
        """Return the chosen items, commonest first, and their texts.

        The records, whose years are given, are the matrix's columns if `of_records`, else its rows.
        """
        frequency = column_counts(items.matrix)
        common = frequency >= self.min_frequency
        if not common.any():
            raise InputError(
                f"min_frequency={self.min_frequency} leaves no node, since the highest frequency "
                f"is {frequency.max():,}; lower it"
            )
        if self.slice_years is None or self.top is None:
            candidates = [self._contenders(frequency * common)]
        else:
            slices = (year - (self.first_year or np.nanmin(year))) // self.slice_years
            candidates = []
            for number in np.unique(slices[~np.isnan(slices)]):
                inside = slices == number
                counts = frequency * inside if of_records else column_counts(items.matrix[inside])
                candidates.append(self._contenders(counts * common))
        asked = np.unique(np.concatenate([list(counts) for counts in candidates])).astype(np.int64)
        text = dict(zip(asked.tolist(), items.spell(asked), strict=True))
        overall = {item: (-frequency[item], text[item].casefold(), text[item]) for item in text}
        chosen = set()
        for found in candidates:
            ranked = sorted((-count, overall[item], item) for item, count in found.items())
            chosen |= {item for *_, item in ranked[: self.top]}
        if not chosen:
            raise InputError("no record with a year has a node; do without slice_years=...")
        nodes = sorted(chosen, key=lambda item: (overall[item], item))
        return np.array(nodes, np.int64), [text[item] for item in nodes]

    def _contenders(self, counts: Ints) -> dict[int, int]:
        """Return the count of each item that is among the top, or ties with the last of those."""
        items = np.flatnonzero(counts)
        if self.top is not None and self.top < len(items):
            items = items[counts[items] >= np.partition(counts[items], -self.top)[-self.top]]
        return dict(zip(items.tolist(), counts[items].tolist(), strict=True))


def _optional(name: str, value: object) -> int | None:
    return None if value is None else whole_number(name, value, 1)
