"""The search from 64 sources at once."""

import itertools

import numpy as np
import pytest

import pfjit
from pfjit._pathfinder import auto
from pfjit._pathfinder.auto import dense_fallback, edge_list, landmarks, source_batches
from tests.pathfinder import oracle
from tests.pathfinder.cases import WEIGHTS, random_list, triples


@pytest.fixture
def verdicts(monkeypatch):
    """Have `auto` search in batches whatever they cost, and count the links kept and pruned."""
    counts, decide = np.zeros(2, int), source_batches.decide

    def counted(problem, test, _work):
        before = test.undecided.sum()
        kept = decide(problem, test, 2**60)
        if kept is not None:
            counts[:] += kept.sum(), before - test.undecided.sum() - kept.sum()
        return kept

    monkeypatch.setattr(source_batches, "decide", counted)
    monkeypatch.setattr(landmarks, "prune_exactly", lambda *_: None)
    monkeypatch.setattr(dense_fallback, "can_replace_search", lambda *_: False)
    monkeypatch.setattr(auto, "_FEW_ARCS_READ", 0)
    monkeypatch.setattr(edge_list, "_FEW_ARCS", 0)
    monkeypatch.setattr(edge_list, "_FEW_UNDECIDED", 0)
    return counts


def associations(n_cues, n_words, n_links, seed):
    """Few nodes have arcs out, and most arcs were counted once."""
    rng = np.random.default_rng(seed)
    target = (n_words * rng.random(n_links) ** 4).astype(int)
    ends, count = (
        (rng.integers(n_cues, size=n_links), target),
        np.minimum(rng.zipf(2.2, n_links), 90),
    )
    return pfjit.Network.from_edges(*ends, 1 / count, n_nodes=n_words, directed=True, merge="keep")


@pytest.mark.parametrize("rtol", [1e-12, 0.07])
@pytest.mark.parametrize("r", [1, 2])
def test_batches_keep_the_oracles_links(r, rtol, verdicts):
    rng = np.random.default_rng(43)
    for kind, directed, unit in itertools.product(WEIGHTS, [False, True], [1, 1e-290, 1e290]):
        drawn = random_list(rng, 12, 50, kind, directed)
        columns = drawn.source, drawn.target, drawn.weight * unit
        network = pfjit.Network.from_edges(*columns, n_nodes=12, directed=directed, merge="keep")
        links = triples(network)
        kept = oracle.kept_links(12, links, directed, r, None, rtol)
        assert triples(pfjit.pfnet(network, r, rtol=rtol)) == [links[i] for i in kept]
    assert verdicts.min() > 30


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", [*WEIGHTS, "near ties"])
def test_many_batches_agree_with_the_published_method(kind, directed, verdicts):
    rng = np.random.default_rng(44)
    drawn = random_list(rng, 700, 6000, kind if kind in WEIGHTS else "tenths", directed)
    weight = drawn.weight + (kind == "near ties") * rng.uniform(-1e-5, 1e-5, drawn.n_links)
    network = pfjit.Network.from_edges(
        drawn.source, drawn.target, weight, directed=directed, merge="keep"
    )
    expected = triples(pfjit.pfnet(network, 1, method="sparse"))
    for workers in 1, 3:
        assert triples(pfjit.pfnet(network, 1, workers=workers)) == expected
    assert verdicts.any() or kind == "equal"


def test_a_batch_that_gives_up_leaves_its_links_to_the_search(verdicts, monkeypatch):
    network = associations(600, 1500, 15_000, seed=45)
    expected = triples(pfjit.pfnet(network, 1, method="sparse"))
    decided = set()
    for most_work in np.geomspace(1, 8, 40):
        verdicts[:] = 0
        monkeypatch.setattr(source_batches, "_MOST_WORK", most_work)
        assert triples(pfjit.pfnet(network, 1)) == expected
        decided.add(verdicts.sum())
    assert 0 in decided
    assert len(decided) > 2


def test_auto_chooses_batches_for_associations_and_a_cluster_runs_them(client, monkeypatch):
    network, chosen, decide = associations(2000, 6000, 80_000, seed=46), [], source_batches.decide
    monkeypatch.setattr(
        source_batches, "decide", lambda *a: chosen.append(decide(*a)) or chosen[-1]
    )
    expected = triples(pfjit.pfnet(network, 1, method="sparse"))
    assert triples(pfjit.pfnet(network, 1, client=client)) == expected
    assert chosen[0].any()
