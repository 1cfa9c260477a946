"""Bursts: spans of years in which an item is in far more of the records than usual.

In Kleinberg's model for batches, an item is in each of a year's records with its overall rate p,
or in a burst with the rate s·p. A year costs the negative log-likelihood of its count, entering a
burst costs γ·ln(years), and leaving one is free. Viterbi's algorithm finds the cheapest states of
all the items at once, in time and memory that grow as items times years.

Kleinberg (2003), "Bursty and hierarchical structure in streams", section 4,
doi:10.1023/A:1024940629314.
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.special import xlog1py

from pfjit._arrays import Bools, Floats
from pfjit._errors import InputError, counted, warn
from pfjit._network.checks import as_values


def bursts(
    items: Iterable[Iterable[Hashable]], years: Iterable[Any], *, s: float = 2.0, gamma: float = 1.0
) -> pd.DataFrame:
    """Find the years in which keywords, references or other items were unusually frequent.

    Parameters
    ----------
    items : iterable of lists
        The items of each record, such as a column of `pfjit.read_records`. They are compared
        exactly, and count once in a record.
    years : iterable of int
        The year of each record. Records without one are left out, with a warning.
    s : float
        How many times its overall rate an item has in a burst. An item that is in more than 1/s
        of all the records cannot have one.
    gamma : float
        How hard it is to start a burst. A greater one gives fewer.

    Returns
    -------
    DataFrame
        A row for each burst, the strongest first, with the columns ``label``, ``start``, ``end``
        (the first and the last year) and ``strength``: the logarithm of how much likelier the
        counts of those years are in a burst. A year without records does not end a burst.

    Examples
    --------
    >>> keywords = [["tree"]] * 20 + [["tree", "web"]] * 10 + [["tree"]] * 10
    >>> bursts(keywords, [2001] * 10 + [2002] * 10 + [2003] * 10 + [2004] * 10).round(2)
      label  start   end  strength
    0   web   2003  2003      6.93
    """
    number: dict[Hashable, int] = {}
    columns: list[int] = []
    starts = [0]
    for record, own in enumerate(_one_for_each_record("items", items)):
        if isinstance(own, Iterable) and not isinstance(own, str | bytes):
            try:
                present = (item for item in own if not _is_missing(item))
                columns += [number.setdefault(item, len(number)) for item in present]
            except TypeError as error:
                raise InputError(f"items[{record}] must be a flat list of items") from error
        elif not _is_missing(own):
            raise InputError(
                f"items[{record}] is {own!r}, not a list; give a list of items for each record"
            )
        starts.append(len(columns))
    shape = len(starts) - 1, len(number)
    matrix = csr_array((np.ones(len(columns), bool), columns, starts), shape=shape)
    return bursts_in_matrix(matrix, list(number), years, s=s, gamma=gamma)


def bursts_in_matrix(
    matrix: Any,
    labels: Sequence[Hashable],
    years: Iterable[Any],
    *,
    s: float = 2.0,
    gamma: float = 1.0,
) -> pd.DataFrame:
    """Do as `bursts` does, for a matrix of records by items in which 0 means absent."""
    if not (_is_finite(s) and s > 1):
        raise InputError(f"s must be a number above 1, not {s!r}")
    if not (_is_finite(gamma) and gamma >= 0):
        raise InputError(f"gamma must be a number of at least 0, not {gamma!r}")
    year_of = _checked_years(years, matrix.shape[0])
    dated = np.flatnonzero(~np.isnan(year_of))
    # A year without records costs nothing in either state, so it needs no row.
    calendar, batch, n_records = np.unique(year_of[dated], return_inverse=True, return_counts=True)
    by_year = csr_array((np.ones(len(dated)), (batch, dated)), shape=(len(calendar), len(year_of)))
    counts = by_year @ (csr_array(matrix) != 0)
    entry_cost = gamma * math.log(calendar[-1] - calendar[0] + 1) if len(dated) else 0.0

    # An item saves at most ln s in each of its records, which rules out the many rare ones.
    totals = counts.sum(axis=0)
    candidates = np.flatnonzero((totals * math.log(s) > entry_cost) & (s * totals <= len(dated)))
    savings = _savings(counts[:, candidates].toarray(), n_records[:, None], s)
    in_burst = _viterbi(savings, entry_cost)

    changes = np.diff(in_burst.T.astype(np.int8), prepend=0, append=0)
    (column, first), (_, after) = np.nonzero(changes > 0), np.nonzero(changes < 0)
    strength = [savings[a:b, item].sum() for item, a, b in zip(column, first, after, strict=True)]
    table = pd.DataFrame(
        {
            "label": pd.Series([labels[item] for item in candidates[column]]),
            "start": calendar[first].astype(np.int64),
            "end": calendar[after - 1].astype(np.int64),
            "strength": np.array(strength, np.float64),
        }
    )
    # Ties go by label, so that the order within a set of items does not matter.
    order = np.lexsort(
        (np.array([str(label) for label in table["label"]]), first, -table["strength"])
    )
    return table.iloc[order].reset_index(drop=True)


def _savings(counts: Floats, n_records: Any, s: float) -> Floats:
    """Return how much less each year costs each item in a burst than outside one."""
    totals, n = counts.sum(axis=0), n_records.sum()
    without = n_records - counts
    return counts * math.log(s) + xlog1py(without, -s * totals / n) - xlog1py(without, -totals / n)


def _viterbi(savings: Floats, entry_cost: float) -> Bools:
    """Return the cheapest states, by years and items. A tie goes against a burst."""
    # By how much the best path that is now in a burst beats the best that is not.
    lead = np.empty_like(savings)
    before = np.full(savings.shape[1], -entry_cost)
    for year, saving in enumerate(savings):
        lead[year] = before = np.clip(before, -entry_cost, 0) + saving
    in_burst, after = np.empty(savings.shape, bool), np.zeros(savings.shape[1], bool)
    for year in reversed(range(len(savings))):
        in_burst[year] = after = lead[year] > np.where(after, -entry_cost, 0)
    return in_burst


def _checked_years(years: Iterable[Any], n_records: int) -> Floats:
    """Return the years, with NaN where one is missing."""
    given = _one_for_each_record("years", years)
    if len(given) != n_records:
        raise InputError(
            f"there are {counted(len(given), 'year')} for {counted(n_records, 'record')}; "
            "give one for each"
        )
    year_of = np.full(n_records, np.nan)
    for record, year in enumerate(given):
        if _is_finite(year) and year == int(year):
            year_of[record] = year
        elif not _is_missing(year):
            raise InputError(f"years[{record}] is {year!r}; give each year as a whole number")
    if n_undated := int(np.isnan(year_of).sum()):
        warn(f"the bursts leave out {counted(n_undated, 'record')} without a year")
    return year_of


def _one_for_each_record(name: str, values: Any) -> list[Any]:
    if isinstance(values, str | bytes | dict | pd.DataFrame) or not isinstance(values, Iterable):
        raise InputError(
            f"{name} must be a list or a column with an entry for each record, "
            f"not a {type(values).__name__}"
        )
    return list(as_values(values))


def _is_finite(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def _is_missing(value: Any) -> bool:
    return (
        value is None
        or value is pd.NA
        or (isinstance(value, float | np.floating) and math.isnan(value))
    )
