import pickle

import pytest

import pfjit


def as_released(network):
    """Pickle a network with the state and the module names that the first release had."""
    del network._columns, network._doubt
    return pickle.dumps(network, 0).replace(b"_network.nodes\n", b"_network.network\n")


@pytest.mark.parametrize("prune", [False, True])
@pytest.mark.parametrize("is_matrix", [False, True])
def test_a_network_pickled_by_the_first_release_works(is_matrix, prune, tmp_path):
    network = pfjit.Network.from_edges([0, 0, 1], [1, 2, 2], [3, 6, 4], labels="abc")
    if is_matrix:
        network = pfjit.Network.from_matrix(network.to_matrix(), labels="abc")
    stored = as_released(pfjit.pfnet(network) if prune else network)
    assert b"_doubt" not in stored
    assert b"_network.network\nNodes" in stored

    loaded = pickle.loads(stored)
    assert pfjit.pfnet(loaded).to_pandas().to_numpy().tolist() == [["a", "b", 3], ["b", "c", 4]]
    pfjit.write(loaded, tmp_path / "links.csv")
    assert pfjit.read(tmp_path / "links.csv").weight.tolist() == loaded.weight.tolist()
