"""Each statistic against its definition, on random lists and matrices."""

from dataclasses import asdict

import numpy as np
import pytest

import pfjit
from pfjit._analysis.proximity import coherence
from pfjit._analysis.proximity.average import average_rows
from pfjit._network import blocks
from tests.analysis.proximity import oracle

# The warnings have tests of their own.
pytestmark = pytest.mark.filterwarnings("ignore::pfjit.InputWarning")

SEEDS = range(120)


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(blocks, "_BLOCK_CELLS", 12)
    monkeypatch.setattr(coherence, "_BLOCK_ROWS", 3)


def several(seed, count, **keywords):
    """Return cases whose labels come in different orders, and often differ."""
    labels = ["abcdef", "abcdef", "abcdefg", "cdefgh"]
    return [
        oracle.random_case(f"{seed} {k}", labels[seed * (k + 1) // 3 % 4], **keywords)
        for k in range(count)
    ]


@pytest.mark.parametrize("similarity", [False, True])
def test_coherence(similarity):
    for seed in SEEDS:
        case = oracle.random_case(seed, similarity=similarity)
        expected = oracle.coherence(case.labels, oracle.distances(case))
        assert pfjit.coherence(case.network) == pytest.approx(expected, abs=1e-9, nan_ok=True), seed


@pytest.mark.parametrize(("scale", "offset", "outlier"), [(1e200, 0, 1), (1, 1e7, 1), (1, 0, 1e12)])
def test_coherence_loses_no_digits(scale, offset, outlier):
    matrix = np.triu(np.random.default_rng(0).uniform(1, 2, (7, 7)) * scale + offset, 1)
    matrix[0, 1] *= outlier
    expected = oracle.coherence(range(7), {p: d for p, d in np.ndenumerate(matrix) if d})
    assert pfjit.coherence(matrix + matrix.T) == pytest.approx(expected, abs=1e-7)


def test_correlation():
    for seed in SEEDS:
        a, b = several(seed, 2)
        shared = [pair for pair in a.arcs if pair in b.arcs]
        expected = oracle.pearson(map(a.arcs.get, shared), map(b.arcs.get, shared))
        found = pfjit.correlation(a.network, b.network)
        assert found == pytest.approx(expected, nan_ok=True), seed


def test_compare():
    for seed in SEEDS:
        a, b = several(seed, 2)
        found = asdict(pfjit.compare(a.network, b.network))
        assert found == pytest.approx(oracle.compare(a, b), nan_ok=True), seed


@pytest.mark.parametrize("statistic", ["mean", "median"])
def test_average(statistic):
    for seed in SEEDS:
        cases = several(seed, 1 + seed % 4, similarity=seed % 5 == 0)
        found = pfjit.average([case.network for case in cases], statistic)
        assert oracle.arcs_of(found) == pytest.approx(oracle.average(cases, statistic)), seed
        assert found.similarity == cases[0].network.similarity


def test_rows_of_a_stack_can_be_resampled():
    weights = np.array([[1, np.nan, np.nan], [4, 2, np.nan], [9, 9, 9]])
    np.testing.assert_array_equal(average_rows(weights, "mean", [0, 0, 1]), [2, 2, np.nan])


def test_merge():
    for seed in SEEDS:
        cases = several(seed, 3)
        merged = pfjit.merge([case.network for case in cases])
        pairs = [pair for case in cases for pair in case.arcs]
        assert oracle.arcs_of(merged) == {pair: pairs.count(pair) for pair in pairs}, seed
        for tail, head, _, *flags in merged.to_pandas().itertuples(index=False):
            assert flags == [(tail, head) in case.arcs for case in cases], seed


@pytest.mark.parametrize("similarity", [False, True, "linear"])
@pytest.mark.parametrize("name", ["nearest_neighbours", "threshold"])
def test_closest_links(name, similarity):
    for seed in SEEDS:
        case = oracle.random_case(seed, similarity=similarity)
        found = getattr(pfjit, name)(case.network)
        assert oracle.arcs_of(found) == getattr(oracle, name)(case), seed
        assert (found.labels, found.similarity) == (case.network.labels, similarity)


def test_properties():
    for seed in SEEDS:
        case = oracle.random_case(seed)
        found, hops = pfjit.properties(case.network), oracle.hops(case)
        copies = 1 if case.network.directed else 2
        degrees = [sum(label in pair for pair in case.arcs) // copies for label in case.labels]
        assert (found.degree.tolist(), found.n_links) == (degrees, len(case.arcs) // copies)
        assert found.eccentricity.tolist() == [max(own.values()) for own in hops.values()]
        assert found.n_components == len(set(map(frozenset, hops.values())))

        largest = max(hops.values(), key=len, default={})
        for nodes, fold in ((found.centre, max), (found.median, sum)):
            values = {label: fold(hops[label].values()) for label in largest}
            assert set(nodes) == {key for key in values if values[key] == min(values.values())}
        reaches = [max(hops[label].values()) for label in largest] or [0]
        assert (found.radius, found.diameter) == (min(reaches), max(reaches))


def test_blocks_hold_the_links_in_their_order():
    for seed in SEEDS:
        network = oracle.random_case(seed).network
        assert list(network._link_rows()) == list(network.to_pandas().itertuples(False, None))
