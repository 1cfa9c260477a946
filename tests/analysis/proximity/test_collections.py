"""Several networks or vectors at once: the forms that they come in, and the warnings they draw."""

import numpy as np
import pytest

import pfjit

PATH = pfjit.Network.from_edges([0, 1, 2], [1, 2, 3])
STAR = pfjit.Network.from_edges([0, 0, 0], [1, 2, 3])


@pytest.mark.parametrize("form", [iter, lambda nets: dict(enumerate(nets)).values()])
def test_compare_takes_what_merge_and_average_do(form):
    assert pfjit.compare(PATH, form([PATH, STAR])).common.tolist() == [3, 1]


def test_one_warning_does_for_all_unpruned_networks():
    full = np.ones((4, 4))
    with pytest.warns(pfjit.InputWarning, match="'reference' has 6 of.* 2 other networks") as found:
        pfjit.compare(full, [full, PATH, full])
    assert len(found) == 1


def test_one_warning_does_for_all_matrices_with_zeros():
    with pytest.warns(pfjit.InputWarning, match="network 0 has 2 zeros.* 2 other") as found:
        pfjit.average([[[0, 1, 0], [1, 0, 2], [0, 2, 0]]] * 3)
    assert len(found) == 1


@pytest.mark.parametrize("statistic", ["mean", "median"])
def test_an_average_does_not_overflow(statistic):
    assert pfjit.average([[1e308, 1, 2], [1e308, 3, 2]], statistic).weight.tolist() == [1e308, 2, 2]


def test_feature_vectors_come_from_a_dict_or_a_generator():
    vectors = {"oak": [0, 0], "elm": [3, 4]}
    assert pfjit.feature_network(vectors).to_pandas().to_numpy().tolist() == [["oak", "elm", 5]]
    assert pfjit.feature_network(iter(vectors.values())).weight.tolist() == [5]
