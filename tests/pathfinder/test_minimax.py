"""The routes for r = ∞: the topological sweep, and the landmarks and search by threshold."""

import math
from unittest.mock import patch

import numpy as np
import pytest

import pfjit
from pfjit._pathfinder import auto
from pfjit._pathfinder.auto import (
    dense_fallback,
    edge_list,
    minimax,
    threshold_landmarks,
    threshold_search,
    topological_sweep,
)
from tests.pathfinder import oracle
from tests.pathfinder.cases import WEIGHTS, random_list, triples

RTOLS = [1e-9, 0, 0.3]


@pytest.fixture
def _always_taken(monkeypatch):
    """Make `auto` take these routes on networks of any size."""
    monkeypatch.setattr(auto, "_FEW_ARCS_READ", 0)
    monkeypatch.setattr(edge_list, "_FEW_ARCS", 0)
    monkeypatch.setattr(dense_fallback, "_MOST_MINIMAX_BYTES", 0)
    monkeypatch.setattr(minimax, "_FEW_UNDECIDED", 0)
    monkeypatch.setattr(minimax, "_estimate_work", lambda *_: 2**50)
    monkeypatch.setattr(topological_sweep, "_NODES_PER_STRETCH", 16)


def spy(module, name):
    return patch.object(module, name, side_effect=getattr(module, name))


def shuffled(rng, n, source, target, kind):
    number = rng.permutation(n)
    weight = WEIGHTS[kind](rng, len(source))
    return pfjit.Network.from_edges(
        number[source], number[target], weight, n_nodes=n, directed=True, merge="keep"
    )


def citations(rng, n, m, kind, n_reversed=0, span=None):
    source = rng.integers(0, n, m)
    target = np.maximum(source - rng.integers(0, span or n // 2, m), 0)
    is_reversed = np.arange(m) < n_reversed
    return shuffled(rng, n, *np.where(is_reversed, (target, source), (source, target)), kind)


def lattice(rng, side, kind):
    node = np.arange(side * side).reshape(side, side)
    source = np.r_[node[:, :-1].flat, node[:-1].flat, node[:-1, :-1].flat]
    target = np.r_[node[:, 1:].flat, node[1:].flat, node[1:, 1:].flat]
    return shuffled(rng, node.size, source, target, kind)


def by_definition(network, q, rtol):
    links = triples(network)
    rtol = rtol or 1e-25  # The oracle would round a long decimal up, past the link itself.
    kept = oracle.kept_links(network.n_nodes, links, network.directed, math.inf, q, rtol)
    return [links[i] for i in kept]


@pytest.mark.usefixtures("_always_taken")
@pytest.mark.parametrize("kind", [kind for kind in WEIGHTS if kind != "equal"])
def test_the_sweep_keeps_the_oracles_links(kind):
    rng = np.random.default_rng(30)
    networks = [citations(rng, 25, 90, kind, n_reversed) for n_reversed in (0, 2, 10, 45)]
    with spy(topological_sweep, "prune_if_quicker") as route:
        for network in *networks, lattice(rng, 5, kind):
            for rtol in RTOLS:
                assert triples(pfjit.pfnet(network, rtol=rtol)) == by_definition(
                    network, None, rtol
                )
    assert route.call_count == 15


@pytest.mark.usefixtures("_always_taken")
@pytest.mark.parametrize("has_landmarks", [False, True])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", [kind for kind in WEIGHTS if kind != "equal"])
def test_thresholds_keep_the_oracles_links(kind, directed, has_landmarks, monkeypatch):
    if not has_landmarks:
        monkeypatch.setattr(threshold_landmarks, "prune_in_rounds", lambda *_: None)
    rng = np.random.default_rng(31)
    route = (
        (threshold_landmarks, "_try_round") if has_landmarks else (threshold_search, "_test_links")
    )
    with spy(*route) as step:
        for q, rtol in zip((1, 2, 3, 4, 5, 8), 2 * RTOLS, strict=True):
            network = random_list(rng, 24, int(rng.integers(40, 150)), kind, directed)
            assert triples(pfjit.pfnet(network, q=q, rtol=rtol)) == by_definition(network, q, rtol)
    assert step.called


@pytest.mark.usefixtures("_always_taken")
@pytest.mark.parametrize("kind", ["uniform", "tenths"])
def test_many_batches_agree_with_sparse_on_any_number_of_workers(kind):
    rng = np.random.default_rng(32)
    networks = [
        *(citations(rng, 640, 4000, kind, n_reversed) for n_reversed in (0, 30)),
        citations(rng, 700, 3000, kind, n_reversed=300, span=6),
        lattice(rng, 25, kind),
        random_list(rng, 600, 1800, kind, directed=False),
    ]
    for network in networks:
        for q, rtol in (None, 1e-9), (None, 0.1), (7, 1e-9):
            expected = triples(pfjit.pfnet(network, q=q, rtol=rtol, method="sparse"))
            for workers in 1, 3:
                assert triples(pfjit.pfnet(network, q=q, rtol=rtol, workers=workers)) == expected


@pytest.mark.usefixtures("_always_taken")
@pytest.mark.parametrize("q", [None, 6])
def test_the_edge_test_takes_over_when_a_trial_fails(q, monkeypatch):
    for least in "_MUCH_WORK", "_ARCS_PER_LINK", "_ARCS_PER_SEARCH":
        monkeypatch.setattr(minimax, least, 0)
    monkeypatch.setattr(minimax, "_estimate_work", lambda *_: 1)
    network = citations(np.random.default_rng(33), 400, 2500, "uniform", n_reversed=40)
    with spy(edge_list, "_search") as search:
        assert triples(pfjit.pfnet(network, q=q)) == triples(
            pfjit.pfnet(network, q=q, method="sparse")
        )
    assert search.called


def test_auto_sweeps_a_lattice_in_linear_work_whatever_its_numbering():
    sweep, work = topological_sweep._sweep_batches, []

    def count_work(*arguments):
        pruned, spent = sweep(*arguments)
        work.append(spent)
        return pruned, spent

    for side in 50, 150:
        work.clear()
        network = lattice(np.random.default_rng(34), side, "uniform")
        with patch.object(topological_sweep, "_sweep_batches", count_work):
            pfjit.pfnet(network)
        assert 0 < sum(work) < 30 * network.n_links


@pytest.mark.usefixtures("_always_taken")
@pytest.mark.parametrize("q", [None, 6])
def test_a_cluster_keeps_the_same_links(client, q):
    network = citations(np.random.default_rng(35), 600, 4000, "tenths", n_reversed=5)
    expected = triples(pfjit.pfnet(network, q=q, method="sparse"))
    assert triples(pfjit.pfnet(network, q=q, client=client)) == expected
