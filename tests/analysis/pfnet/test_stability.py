"""`stability`, against a bootstrap that makes each network from its raw input."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import squareform

import pfjit
from pfjit._analysis.proximity.average import average

RNG = np.random.default_rng(3)
WORDS = ["oak", "elm", "ash", "yew", "fir", "box", "bay", "fig"]
BASKETS = [list(RNG.choice(WORDS, RNG.integers(1, 5))) for _ in range(25)]
DOCUMENTS = [
    ". ".join(" ".join(basket).title() for basket in BASKETS[i : i + 1 + i % 3]) for i in range(20)
]
MATRICES = [squareform(RNG.integers(1, 8, 28)) for _ in range(6)]
RATERS = [pd.DataFrame(m, WORDS, WORDS).iloc[(o := RNG.permutation(8)), o] for m in MATRICES]
ARCS = [
    pfjit.Network.from_edges(
        *np.divmod(RNG.choice(25, 12, False), 5), RNG.random(12), n_nodes=5, directed=True
    )
    for _ in range(5)
]
MAKERS = {"documents": pfjit.text_network, "baskets": pfjit.cooccurrence, "raters": average}


def by_pair(net, values):
    ends = tuple if net.directed else frozenset
    links = zip(net.source, net.target, values, strict=True)
    return {ends((net.labels[u], net.labels[v])): value for u, v, value in links}


@pytest.mark.parametrize(
    ("unit", "data", "options"),
    [
        ("baskets", BASKETS, {}),
        ("baskets", BASKETS, {"measure": "jaccard", "min_count": 2}),
        ("baskets", BASKETS, {"min_count": 25}),
        ("documents", DOCUMENTS, {"measure": "cosine"}),
        ("documents", DOCUMENTS, {"scope": "sentence"}),
        ("documents", DOCUMENTS, {"scope": "window", "window": 3}),
        ("raters", RATERS, {}),
        ("raters", RATERS, {"statistic": "median"}),
        ("raters", ARCS, {}),
    ],
)
def test_shares_equal_those_of_a_plain_bootstrap(unit, data, options):
    counts = Counter()
    for number in range(10):
        drawn = np.random.default_rng([7, number]).integers(len(data), size=len(data))
        pruned = pfjit.pfnet(MAKERS[unit]([data[i] for i in drawn], **options), 2, 3)
        counts.update(by_pair(pruned, pruned.weight).keys())
    whole = MAKERS[unit](data, **options)
    pruned = pfjit.pfnet(whole, 2, 3)
    in_pfnet = by_pair(pruned, pruned.weight)
    expected = {
        pair: (weight, counts[pair] / 10, pair in in_pfnet)
        for pair, weight in by_pair(whole, whole.weight).items()
        if counts[pair] or pair in in_pfnet
    }
    found = pfjit.stability(data, 2, 3, unit=unit, resamples=10, seed=7, **options)
    assert (
        by_pair(found, zip(found.weight, *found.link_attributes.values(), strict=True)) == expected
    )


def table(**keywords):
    return pfjit.stability(BASKETS, unit="baskets", resamples=20, **keywords).to_pandas()


def test_the_seed_matters_and_the_workers_do_not():
    assert table(workers=1).equals(table(workers=3))
    assert not table(seed=1).equals(table(seed=2))


def test_on_a_cluster(client):
    assert table(client=client).equals(table())


def test_rare_links_can_be_left_out():
    common = table().query("stability >= 0.5").reset_index(drop=True)
    assert 0 < len(common) < len(table())
    assert table(min_stability=0.5).equals(common)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"unit": "people"}, "unit must be"),
        ({"resamples": 0}, "resamples must be"),
        ({"seed": -1}, "seed must be"),
        ({"min_stability": 50}, "from 0 to 1"),
        ({"stem": True}, "baskets have no option 'stem'"),
        ({"similarity": False}, "are similarities"),
        ({"data": BASKETS[:1]}, "at least two baskets"),
        ({"data": RATERS, "unit": "raters", "statistic": "mode"}, "statistic must be"),
    ],
)
def test_bad_arguments_are_refused(keywords, message):
    with pytest.raises(pfjit.InputError, match=message):
        pfjit.stability(**{"data": BASKETS, "unit": "baskets"} | keywords)
