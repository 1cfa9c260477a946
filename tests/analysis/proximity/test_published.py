"""The values that Schvaneveldt's paper and PyPathfinder give for his rating data."""

import pytest

import pfjit


@pytest.fixture
def ratings(data_folder):
    return [pfjit.read(data_folder / "proximity" / f"{name}.prx.xlsx") for name in ("psy", "bio")]


def test_coherence_and_correlation(ratings):
    assert [round(pfjit.coherence(group), 3) for group in ratings] == [0.713, 0.734]
    assert round(pfjit.correlation(*ratings), 3) == 0.937


def test_the_links_in_common_in_the_paper(ratings):
    psy, bio = pfjit.pfnet(ratings[0], q=3), pfjit.pfnet(ratings[1], q=5)
    found = pfjit.compare(psy, bio)
    assert (found.links_a, found.links_b, found.common) == (28, 27, 14)
    assert pfjit.merge([psy, bio]).n_links == 28 + 27 - 14


def test_the_similarity_of_the_sparsest_networks(ratings):
    found = pfjit.compare(*map(pfjit.pfnet, ratings))
    assert (round(found.similarity, 4), round(found.adjusted, 4)) == (0.3784, 0.3198)


@pytest.mark.parametrize(("name", "count"), [("aviation.prx.txt", 21), ("assoc.prx.xlsx", 24)])
def test_link_counts(data_folder, name, count):
    pruned = pfjit.pfnet(pfjit.read(data_folder / "proximity" / name))
    assert pfjit.properties(pruned).n_links == count
