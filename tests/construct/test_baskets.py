import math
import random
from itertools import groupby

import numpy as np
import pandas as pd
import pytest

import pfjit
from pfjit import InputError, _memory
from pfjit._construct import links
from tests.construct import oracle
from tests.construct.oracle import MEASURES, links_of, nodes_of


def random_baskets(seed, n_baskets=300, n_items=70):
    rng = random.Random(seed)
    odds = [1 / (1 + item) for item in range(n_items)]
    return [rng.choices(range(n_items), odds, k=rng.randint(1, 9)) for _ in range(n_baskets)]


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(links, "_BLOCK_CELLS", 200)
    monkeypatch.setattr(links, "_RANKED_AT_ONCE", 5)


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("seed", range(12))
def test_every_measure_and_filter_matches_the_oracle(measure, seed):
    rng, baskets = random.Random(f"{measure}{seed}"), random_baskets(seed)
    min_frequency, top_items = rng.choice([1, 6]), rng.choice([None, 40])
    min_count, top_links = rng.choice([1, 1, 2]), rng.choice([None, 1, 30, 200, 10**6])
    nodes = oracle.nodes(baskets, min_frequency, top_items)
    weights = [weight for *_, weight in oracle.links(baskets, nodes, measure)]
    min_weight = rng.choice([0, rng.choice(weights)])
    net = pfjit.cooccurrence(
        baskets,
        measure=measure,
        min_frequency=min_frequency,
        top_items=top_items,
        min_count=min_count,
        min_weight=min_weight,
        top_links=top_links,
        workers=rng.choice([1, 3]),
    )
    assert list(nodes_of(net).items()) == list(nodes.items())
    assert links_of(net) == oracle.links(baskets, nodes, measure, min_count, min_weight, top_links)


@pytest.mark.usefixtures("small_blocks")
def test_top_links_is_exact_when_all_weights_tie():
    net = pfjit.cooccurrence([range(90)], top_links=91, workers=3)
    assert links_of(net) == [(0, j, 1) for j in range(1, 90)] + [(1, 2, 1), (1, 3, 1)]
    assert net.n_nodes == 90


def test_the_order_of_baskets_and_items_does_not_matter():
    baskets = [[*basket, "x", (1, 2)][basket[0] % 3 :] for basket in random_baskets(0)]
    one = pfjit.cooccurrence(baskets, top_items=50, top_links=99)
    other = pfjit.cooccurrence([b[::-1] for b in baskets[::-1]], top_items=50, top_links=99)
    assert (one.labels, links_of(one)) == (other.labels, links_of(other))


def test_counts_beyond_small_integers():
    net = pfjit.cooccurrence([(1, 2)] * 70_000, measure="cosine")
    assert (links_of(net), nodes_of(net)) == ([(0, 1, 1)], {1: 70_000, 2: 70_000})


ROWS = [("p", 7), ("p", 8), ("p", 7), ("q", 7), ("q", 9)]


@pytest.mark.parametrize(
    "make",
    [
        lambda: [{7, 8}, (7, 9)],
        lambda: np.array([[7, 8], [7, 9]]),
        lambda: {"p": [7, 8], "q": [9, 7]},
        lambda: pd.DataFrame(ROWS, columns=["playlist", "track"]),
        lambda: pd.DataFrame([*ROWS, ("r", None), (None, None)]).astype({1: "Int64"}),
        lambda: pd.Series([[7, 8, math.nan], None, [7, None, 9, pd.NA], [], math.nan]),
        lambda: ((item for _, item in rows) for _, rows in groupby(ROWS, lambda row: row[0])),
    ],
)
def test_every_form_of_baskets(make):
    net = pfjit.cooccurrence(make())
    assert repr(net.labels) == "(7, 8, 9)"
    assert links_of(net) == [(0, 1, 0.5), (0, 2, 0.5)]
    assert (net.similarity, net.directed, net.attributes["baskets"]) == (True, False, 2)


def test_baskets_that_share_nothing_give_no_link():
    assert pfjit.cooccurrence([["a"], ["b"]], top_links=3).n_links == 0


@pytest.mark.parametrize(
    ("baskets", "keywords", "message"),
    [
        ("tea milk", {}, "must be a list of lists"),
        (["tea", "milk"], {}, "basket 0 is 'tea', not a list"),
        ({"p": 3}, {}, "basket 'p' is 3"),
        ([[["tea"]]], {}, "cannot be a label"),
        ([[], None], {}, "no basket holds an item"),
        (pd.DataFrame([[1, 2, 3]]), {}, "two columns"),
        (pd.DataFrame([["p", "tea"], [None, "jam"]]), {}, "row 1: 'jam' is in no basket"),
        ([[1, 2]], {"min_frequency": 2}, "highest frequency is 1"),
        ([[1, 2]], {"measure": "pmi"}, "measure must be one of"),
        ([[1, 2]], {"min_weight": math.nan}, "min_weight must be"),
        ([[1, 2]], {"min_count": 0}, "min_count must be"),
        ([[1, 2]], {"top_links": 0.5}, "top_links must be"),
        ([[1, 2]], {"top_items": 0}, "top_items must be"),
    ],
)
def test_bad_input_is_refused(baskets, keywords, message):
    with pytest.raises(InputError, match=message):
        pfjit.cooccurrence(baskets, **keywords)


def test_a_network_that_cannot_fit_is_refused_and_the_cure_works(monkeypatch):
    monkeypatch.setattr(_memory, "available_bytes", lambda: 10**7)
    with pytest.raises(InputError, match=r"links or more needs .* top_links="):
        pfjit.cooccurrence([range(3000)])
    assert pfjit.cooccurrence([range(3000)], top_links=10).n_links == 10


def test_progress_is_shown_on_request(capsys):
    pfjit.cooccurrence(random_baskets(0), progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    "baskets", [["tea; milk;", "tea", None, " "], {1: ["tea;milk", "tea"], 2: ["tea", None]}]
)
def test_strings_are_split(baskets):
    network = pfjit.cooccurrence(baskets, split=";")
    assert network.to_pandas().to_numpy().tolist() == [["tea", "milk", 0.5]]


def test_splitting_is_suggested():
    with pytest.raises(pfjit.InputError, match=r"split='\|'"):
        pfjit.cooccurrence(["tea|milk"])
    with pytest.warns(pfjit.InputWarning, match="split=';'"):
        pfjit.cooccurrence([["tea; milk"], ["tea"]])
    with pytest.raises(pfjit.InputError, match="split must be"):
        pfjit.cooccurrence(["tea"], split="")
