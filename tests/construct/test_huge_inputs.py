"""Baskets with billions of pairs, and small files that unpack to millions of lines."""

import bz2
import gzip
import random
import re

import pytest

import pfjit
from pfjit import InputError, _memory
from pfjit._construct import large_contexts, links
from pfjit._io.corpora.basket_table import read_baskets
from tests.construct import oracle
from tests.construct.oracle import MEASURES, links_of

HUGE = 100_000


@pytest.mark.parametrize("measure", MEASURES)
def test_leaving_out_large_baskets_changes_no_link(measure, monkeypatch):
    monkeypatch.setattr(links, "_BLOCK_CELLS", 60)
    monkeypatch.setattr(links, "_RANKED_AT_ONCE", 2)
    monkeypatch.setattr(large_contexts, "_LEAST_SIZE", 6)
    for seed in range(40):
        rng = random.Random(f"{measure}{seed}")
        monkeypatch.setattr(large_contexts, "_MOST_CONTEXTS", rng.choice([2, 64]))
        sizes = rng.choices(range(6, 36), k=rng.choice([1, 2, 4, 70]))
        sizes += rng.choices(range(1, 6), k=rng.choice([0, 5, 40]))
        baskets = [rng.sample(range(36), size) for size in sizes]
        nodes = oracle.nodes(baskets)
        min_count, top = rng.choice([1, 1, 2, 3]), rng.choice([None, 1, 5, 20, 60])
        min_weight = rng.choice([0, 0, rng.choice(oracle.links(baskets, nodes, measure))[2]])
        rule = {"min_count": min_count, "min_weight": min_weight, "top_links": top}
        net = pfjit.cooccurrence(baskets, measure=measure, workers=rng.choice([1, 2]), **rule)
        assert links_of(net) == oracle.links(baskets, nodes, measure, *rule.values()), seed


@pytest.fixture
def few_pairs_are_formed(monkeypatch):
    """Fail once a thousandth of the pairs of a huge basket have been gone through."""
    product, counts = links._PairCounter._product, []

    def counting(*arguments):
        pairs = product(*arguments)
        counts.append(len(pairs.source))
        assert sum(counts) < HUGE**2 / 2 / 1000
        return pairs

    monkeypatch.setattr(links._PairCounter, "_product", counting)
    monkeypatch.setattr(_memory, "available_bytes", lambda: 10**10)


@pytest.mark.usefixtures("few_pairs_are_formed")
def test_a_huge_basket_is_refused_at_once_and_the_cures_work():
    baskets = [range(HUGE), [7, 8]]
    with pytest.raises(InputError, match=r"4,999,950,000 links .* top_links=.* min_count="):
        pfjit.cooccurrence(baskets)
    best = pfjit.cooccurrence(baskets, top_links=3, workers=2)
    assert links_of(best) == [(0, 1, 1), (0, 2, 0.5), (0, 3, 0.5)]
    for cure in ("min_count", "min_frequency"):
        assert links_of(pfjit.cooccurrence(baskets, **{cure: 2})) == [(0, 1, 1)]


@pytest.mark.usefixtures("few_pairs_are_formed")
def test_a_huge_document_gives_its_top_links():
    document = " ".join(f"w{number}" for number in range(HUGE))
    net = pfjit.text_network([document], measure="cosine", top_links=2, workers=2)
    assert links_of(net) == [(0, 1, 1), (0, 2, 1)]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress])
def test_a_packed_file_is_refused_wherever_a_network_would_be(tmp_path, pack):
    (path := tmp_path / "lines.gz").write_bytes(pack(b"basket,item\n" + b"a\n" * 1_500_000))
    for read in (
        pfjit.read,
        pfjit.text_network,
        lambda path: pfjit.text_network(["bees fly"], stop_words=path),
        lambda path: read_baskets(path, "basket", "item", None),
    ):
        with pytest.raises(InputError, match=re.escape(f"{path} unpacks to far more")):
            read(path)
