"""Link counts on real data, as published or as other programs find them."""

import math

import pytest

import pfjit
from tests.pathfinder.cases import methods_for

# Table I of Schvaneveldt, Durso and Dearholt (1989), "Network structures in proximity data".
TABLE_EXPONENTS = [1, 1.01, 1.05, 1.1, 1.15, 1.2, 1.4, 1.6, 1.8, 2, 3, 4, 5, 6, math.inf]
TABLE = {
    2: [119, 102, 95, 86, 76, 72, 63, 56, 50, 47, 39, 35, 32, 32, 32],
    3: [104, 89, 83, 75, 66, 65, 53, 51, 47, 44, 37, 31, 30, 30, 28],
    4: [103, 87, 81, 70, 62, 60, 53, 51, 45, 42, 36, 31, 29, 28, 27],
    24: [103, 87, 81, 70, 61, 59, 52, 50, 45, 42, 34, 29, 27, 26, 25],
}


@pytest.mark.parametrize("q", TABLE)
def test_schvaneveldts_table(data_folder, q):
    ratings = pfjit.read(data_folder / "proximity" / "psycsv.prx.csv")
    for r, count in zip(TABLE_EXPONENTS, TABLE[q], strict=True):
        for method in methods_for(ratings, r, q):
            assert pfjit.pfnet(ratings, r, q, method=method).n_links == count, (r, method)


@pytest.fixture(scope="module")
def reuters(data_folder):
    return pfjit.read(data_folder / "derived" / "reuters_words.net")


@pytest.mark.parametrize(
    ("r", "q", "method", "count"),
    [
        (math.inf, None, "auto", 32_513),
        (math.inf, None, "mst", 32_513),
        (1, None, "auto", 37_943),
        (2, None, "auto", 33_173),
        (math.inf, 2, "auto", 60_811),
        (math.inf, 2, "sparse", 60_811),
        (math.inf, 3, "auto", 36_028),
        (math.inf, 5, "auto", 32_578),
    ],
)
def test_reuters(reuters, r, q, method, count):
    assert (reuters.n_nodes, reuters.n_links) == (13_332, 148_038)
    assert pfjit.pfnet(reuters, r, q, similarity=True, method=method).n_links == count
