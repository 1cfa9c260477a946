import math
from itertools import groupby, product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

from pfjit import InputError, InputWarning, bursts
from pfjit._analysis.bursts import bursts_in_matrix


def by_enumeration(has, years, s, gamma):
    """Try every sequence of states, over every calendar year."""
    calendar, rate = range(years.min(), years.max() + 1), has.mean()
    if not 0 < s * rate <= 1:
        return []
    d, r = np.array([((years == year).sum(), has[years == year].sum()) for year in calendar]).T
    cost = -binom.logpmf(r, d, [[rate], [s * rate]])

    def total(states):
        rises = sum(b > a for a, b in zip((0, *states), states, strict=False))
        fit = sum(cost[state, t] for t, state in enumerate(states))
        return fit + rises * gamma * math.log(len(calendar))

    best = min(product((0, 1), repeat=len(calendar)), key=total)
    runs = [list(run) for state, run in groupby(np.flatnonzero(d), best.__getitem__) if state]
    return [(calendar[t[0]], calendar[t[-1]], (cost[0, t] - cost[1, t]).sum()) for t in runs]


@pytest.mark.parametrize(("s", "gamma"), [(2, 1), (1.5, 0.3), (3, 0), (2, 2.5)])
@pytest.mark.parametrize("seed", range(3))
def test_bursts_are_the_cheapest_of_all_state_sequences(seed, s, gamma):
    rng = np.random.default_rng(seed)
    years = rng.choice([2000, 2001, 2002, 2004, 2005, 2006, 2007], 120)
    matrix = rng.random((120, 12)) < (rng.random((8, 12)) ** np.arange(12))[years - 2000]
    matrix[:, 1] = years <= np.sort(years)[50]
    expected = [
        (item, *burst)
        for item in range(12)
        for burst in by_enumeration(matrix[:, item], years, s, gamma)
    ]
    expected.sort(key=lambda burst: (-round(burst[3], 9), burst[1], str(burst[0])))
    assert expected
    items = [2 * np.flatnonzero(row).tolist() for row in matrix]
    for table in (
        bursts(items, years, s=s, gamma=gamma),
        bursts_in_matrix(3 * matrix, range(12), years, s=s, gamma=gamma),
    ):
        assert list(table) == ["label", "start", "end", "strength"]
        assert table.to_numpy() == pytest.approx(np.array(expected))


def test_an_item_in_half_the_records_can_burst():
    table = bursts([["web"]] * 5 + [[]] * 5, [1] * 5 + [2] * 5)
    assert table.to_numpy().tolist() == [["web", 1, 1, pytest.approx(5 * math.log(2))]]


def test_missing_years_and_items():
    items = pd.Series([{"b", "a", None}] * 4 + [None, np.nan] * 4 + [["a"]])
    years = pd.array([1] * 4 + [2] * 8 + [None], dtype="Int64")
    with pytest.warns(InputWarning, match="leave out 1 record without a year"):
        assert bursts(items, years)["label"].tolist() == ["a", "b"]


@pytest.mark.parametrize(
    ("items", "years"), [([], []), ([[], []], [1, 2]), ([["a"], [], [], []], [1] * 4)]
)
def test_no_bursts_give_an_empty_table(items, years):
    assert bursts(items, years).shape == (0, 4)


@pytest.mark.parametrize(
    ("items", "years", "keywords", "message"),
    [
        (["a; b"], [1], {}, "not a list"),
        ([[["a"]]], [1], {}, "flat list"),
        (pd.DataFrame({"a": [1]}), [1], {}, "not a DataFrame"),
        ([["a"]], [1, 2], {}, "2 years for 1 record"),
        ([["a"]], [1.5], {}, "whole number"),
        ([["a"]], ["2001"], {}, "whole number"),
        ([["a"]], [1], {"s": 1}, "s must be"),
        ([["a"]], [1], {"gamma": -1}, "gamma must be"),
    ],
)
def test_bad_input_is_refused(items, years, keywords, message):
    with pytest.raises(InputError, match=message):
        bursts(items, years, **keywords)
