"""The forms of input, and what is said about doubtful ones."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import pfjit
from pfjit import InputError, InputWarning, Network, _memory

CONDENSED = pdist([[0], [1], [3], [7], [12]])
SQUARE = squareform(CONDENSED)
CALLS = {
    "average": lambda data: pfjit.average([data, SQUARE]).to_matrix().tolist(),
    "coherence": pfjit.coherence,
    "compare": lambda data: pfjit.compare(data, pfjit.pfnet(SQUARE)),
    "correlation": lambda data: round(pfjit.correlation(data, SQUARE**2), 12),
    "merge": lambda data: pfjit.merge([data, pfjit.pfnet(SQUARE)]).to_matrix().tolist(),
    "neighbours": lambda data: pfjit.nearest_neighbours(data).to_matrix().tolist(),
    "properties": lambda data: repr(pfjit.properties(data)),
    "threshold": lambda data: pfjit.threshold(data).to_matrix().tolist(),
}


def path(labels, **keywords):
    steps = np.arange(len(labels) - 1)
    return Network.from_edges(steps, steps + 1, steps + 1, labels=labels, **keywords)


@pytest.mark.filterwarnings("ignore:.*possible links")
@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_every_form_of_data_gives_the_same(call):
    net = Network.from_matrix(SQUARE)
    forms = [CONDENSED, SQUARE.tolist(), SQUARE.astype(np.int32), pd.DataFrame(SQUARE)]
    for form in [*forms, net.to_pandas(), net.to_scipy(), net.to_networkx()]:
        assert call(form) == call(net)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_what_would_not_fit_is_refused(call, monkeypatch):
    monkeypatch.setattr(_memory, "fits", lambda n_bytes: False)
    with pytest.raises(InputError, match="GB of memory"):
        call(SQUARE)


def test_large_sparse_networks_stay_sparse():
    a, b = path(range(200_000)), path([*range(100_000), *range(199_999, 99_999, -1)])
    found = pfjit.compare(a, b)
    assert (found.common, found.possible, found.p_value) == (199_998, 19_999_900_000, 0)
    assert pfjit.average([a, b]).n_links == 200_000
    with pytest.raises(InputError, match="coherence of 200,000 nodes needs"):
        pfjit.coherence(a)


def test_the_p_value_holds_among_billions_of_pairs():
    n = 200_000
    star = Network.from_edges(np.zeros(n - 1), np.arange(1, n))
    found = pfjit.compare(path(range(n)), star)  # Nearly Poisson, with a mean of 2.
    assert (found.common, found.p_value) == (1, pytest.approx(1 - math.exp(-2), rel=1e-3))


def test_labels_that_differ_or_repeat_are_named():
    with pytest.warns(InputWarning, match="'a' lacks 1, such as 'D'.*'b' lacks 1, such as 'd'"):
        assert pfjit.compare(path("abcd"), path("abcD")).possible == 10
    with pytest.raises(InputError, match=r"shares no label .* has 0 and lacks '0'"):
        pfjit.compare(path(range(4)), path("0123"))
    with pytest.raises(InputError, match="2 nodes of network 1 have the label 'a'"):
        pfjit.merge([path("abcd"), path("abca")])
    with pytest.warns(InputWarning, match="matched by position"):
        assert pfjit.compare(path("abca"), path("abca")).common == 3


def test_many_networks_are_compared_with_a_reference_on_either_side():
    reference, others = path("abcd"), {"reference": pfjit.threshold(path("bacd"), 1)}
    frame = pfjit.compare(reference, others)
    assert frame.loc["reference", ["links_a", "links_b", "common"]].tolist() == [3, 1, 1]
    frame = pfjit.compare([*others.values(), reference], reference)
    assert frame[["links_a", "links_b"]].to_numpy().tolist() == [[1, 3], [3, 3]]
    with pytest.raises(InputError, match="one must be a single reference"):
        pfjit.compare(others, others)


def test_raw_ratings_are_not_compared_silently():
    with pytest.warns(InputWarning, match="network 'a' has 10 of its 10 possible links"):
        pfjit.compare(SQUARE, pfjit.pfnet(SQUARE))


def test_distances_are_not_mixed_up_with_similarities():
    near, far = path("abcd", similarity=True), path("abcd")
    assert pfjit.correlation(near, far) == pytest.approx(-1)
    with pytest.raises(InputError, match=r"0 are similarities, but .* 1 are distances"):
        pfjit.average([near, far])
    assert pfjit.average([near, far], similarity=True).similarity is True
    flipped = pfjit.coherence(13 - CONDENSED, similarity="linear")
    assert flipped == pytest.approx(pfjit.coherence(CONDENSED))


def test_a_zero_in_a_matrix_is_not_left_out_silently():
    matrices = [[[0, 0], [0, 0]], [[0, 4], [4, 0]]]
    with pytest.warns(InputWarning, match="network 0 has 2 zeros"):
        assert pfjit.average(matrices).weight == [4]
    assert pfjit.average(matrices, zeros="link").weight == [2]


def test_what_is_undefined_is_nan_with_a_warning():
    for call in (pfjit.coherence, lambda data: pfjit.correlation(data, CONDENSED)):
        with pytest.warns(InputWarning, match="undefined"):
            assert math.isnan(call(np.full(10, 0.1)))


def test_rounding_breaks_no_tie_and_attributes_stay():
    net = Network.from_edges([0, 0], [1, 2], [0.3, 0.1 + 0.2], link_attributes={"id": [7, 8]})
    assert pfjit.nearest_neighbours(net).link_attributes["id"].tolist() == [7, 7, 8, 8]
    assert pfjit.threshold(net, 0.3).link_attributes["id"].tolist() == [7, 8]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pfjit.average([]), "no networks"),
        (lambda: pfjit.average(SQUARE), "a list or a dict of networks, not one ndarray"),
        (lambda: pfjit.merge(path("ab")), "not one Network"),
        (lambda: pfjit.average({"ann": "ann.prx"}), "network 'ann': .* pfjit.read"),
        (lambda: pfjit.average([SQUARE], "mode"), "statistic must be"),
        (lambda: pfjit.threshold(SQUARE, math.nan), "cut must be a number"),
        (lambda: pfjit.nearest_neighbours(-SQUARE), "cannot be negative"),
        (lambda: pfjit.feature_network([1, 2]), "a row for each item"),
        (lambda: pfjit.feature_network([[1], [None]], labels="ab"), "'b' has a missing"),
        (lambda: pfjit.feature_network(pd.DataFrame({"x": [1, None]}, dtype="Int64")), "missing"),
        (lambda: pfjit.feature_network(pd.DataFrame({"x": ["oak"]})), "'oak', not a real number"),
        (lambda: pfjit.feature_network([[0], [1]], unit_length=True), "0 is all zeros"),
        (lambda: pfjit.feature_network([[0], [1]], "cosine"), "between 0 and 1 is undefined"),
        (lambda: pfjit.feature_network([[0], [1]], "taxi"), "metric='taxi'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("form", [np.array, pd.DataFrame, sparse.csr_array])
@pytest.mark.parametrize(
    ("keywords", "distance"),
    [
        ({}, 20**0.5),
        ({"metric": "cityblock"}, 6),
        ({"metric": "cosine"}, 0.4),
        ({"unit_length": True}, 0.8**0.5),
    ],
)
def test_distances_between_vectors(form, keywords, distance):
    net = pfjit.feature_network(form([[3, 4], [1, 0], [1, 0]]), **keywords)
    assert net.weight == pytest.approx([distance, distance, 0])
    assert (net.labels, net.similarity) == ((0, 1, 2), False)
