"""`sweep` and its heat map."""

import math

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import pfjit
from tests.pathfinder import oracle
from tests.pathfinder.cases import random_list, triples
from tests.pathfinder.test_published import TABLE, TABLE_EXPONENTS

NET = random_list(np.random.default_rng(1), 12, 60, "uniform", directed=True)


def test_schvaneveldts_table_in_one_call(data_folder):
    table = pfjit.sweep(pfjit.read(data_folder / "proximity" / "psycsv.prx.csv"))
    assert table.index.tolist() == TABLE_EXPONENTS
    assert table[list(TABLE)].to_dict("list") == TABLE


@pytest.mark.parametrize("workers", [1, 3])
def test_counts_follow_the_definition(workers):
    table = pfjit.sweep(NET, np.array([2, 1, math.inf]), [None, 1, 2], workers=workers)
    assert (table.index.tolist(), table.columns.tolist()) == ([2, 1, math.inf], [11, 1, 2])
    for (r, q), count in table.stack().items():
        assert count == len(oracle.kept_links(12, triples(NET), True, r, q))


def test_on_a_cluster(client):
    assert pfjit.sweep(NET, math.inf, client=client).equals(pfjit.sweep(NET, math.inf))


@pytest.mark.parametrize(("n", "columns"), [(0, [1]), (3, [2]), (5, [2, 3, 4])])
def test_the_usual_q_suit_a_small_network(n, columns):
    assert pfjit.sweep(np.ones((n, n)), r=1).columns.tolist() == columns


def test_zeros_in_a_matrix_are_reported_once():
    with pytest.warns(pfjit.InputWarning, match="zeros") as warnings:
        pfjit.sweep([[0, 1, 0], [1, 0, 2], [0, 2, 0]])
    assert len(warnings) == 1


@pytest.mark.parametrize("grid", [{"r": []}, {"r": [0.5]}, {"r": "12"}, {"q": [2.5]}, {"q": 0}])
def test_a_bad_grid_is_refused(grid):
    with pytest.raises(pfjit.InputError, match=f"^{next(iter(grid))} "):
        pfjit.sweep(NET, **grid)


def test_the_heat_map_shows_every_count():
    table = pd.DataFrame([[1200, 5], [7, 0]], [1.5, math.inf], [2, 9])
    ax = pfjit.plot_sweep(table, ax=Figure().add_subplot())
    assert [text.get_text() for text in ax.texts] == ["1,200", "5", "7", "0"]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["1.5", "∞"]


def test_a_crowded_heat_map_gets_a_colour_bar():
    ax = pfjit.plot_sweep(
        pd.DataFrame(np.arange(1, 401).reshape(100, 4)), ax=Figure().add_subplot()
    )
    ax.figure.draw_without_rendering()
    assert (len(ax.texts), len(ax.figure.axes)) == (0, 2)


@pytest.mark.parametrize("table", [NET, pd.DataFrame(), pd.DataFrame([["x"]])])
def test_only_a_table_of_counts_is_drawn(table):
    with pytest.raises(pfjit.InputError, match="give the DataFrame"):
        pfjit.plot_sweep(table)
