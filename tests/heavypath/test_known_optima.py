"""Optima on real networks that other solvers have proven."""

from functools import cache

import pytest

import pfjit

FILES = {
    "cora": "derived/cora_topics.csv",
    "lastfm": "derived/lastfm_artists.csv",
    "bay": "raw/USA-road-d.BAY.gr.gz",
}
OPTIMA = {
    "cora": {
        4: 0.55129201,
        8: 0.91951223,
        12: 1.28405976,
        16: 1.61988287,
        25: 2.33232463,
        40: 3.40279306,
        69: 4.75489284,
    },
    "lastfm": {4: 4.0, 7: 5.61688312, 10: 7.60589084, 12: 9.10454545},
    "bay": {10: 967, 36: 7023, 50: 10327},
}


@cache
def read(path):
    return pfjit.read(path, directed=False, merge="min")


@pytest.mark.parametrize(
    ("name", "length", "method"),
    [
        *[(name, length, "auto") for name in OPTIMA for length in OPTIMA[name]],
        *[
            (name, length, "heavypath")
            for name, length in [("cora", 4), ("lastfm", 7), ("bay", 10)]
        ],
    ],
)
def test_known_optima(data_folder, name, length, method):
    network = read(data_folder / FILES[name])
    found = pfjit.heavy_paths(
        network, length, method=method, lightest=name == "bay", time_limit=None
    )
    assert found.exact
    assert found.weights == pytest.approx([OPTIMA[name][length]], abs=2e-8)


@pytest.mark.parametrize(("name", "length"), [("cora", 6), ("lastfm", 6), ("bay", 12)])
def test_auto_and_heavypath_agree_on_the_top_hundred(data_folder, name, length):
    network, options = read(data_folder / FILES[name]), {"lightest": name == "bay"}
    expected = pfjit.heavy_paths(network, length, 100, method="heavypath", lazy=True, **options)
    found = pfjit.heavy_paths(network, length, 100, **options)
    assert found.weights == pytest.approx(expected.weights, rel=1e-12)
