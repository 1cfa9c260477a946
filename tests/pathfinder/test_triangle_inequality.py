"""The proof that a matrix obeys the triangle inequality, and so keeps every link."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import pfjit
from pfjit._pathfinder.auto import triangle_inequality

N = 300


@pytest.fixture
def verdicts(monkeypatch):
    """What each try at a proof gave. No probe may find a fault before the proof does."""
    given, is_proven = [], triangle_inequality.is_proven

    def recorded(problem):
        given.append(is_proven(problem))
        return given[-1]

    monkeypatch.setattr(triangle_inequality, "_FEW_NODES", 0)
    monkeypatch.setattr(triangle_inequality, "_passes_probes", lambda _: True)
    monkeypatch.setattr(triangle_inequality, "is_proven", recorded)
    return given


def distances(rng, n_dimensions, directed):
    points = rng.random((N, n_dimensions))
    tolls = rng.random(N) * 0.01 * directed  # A toll for entering a node keeps the inequality.
    return (cdist(points, points) + tolls) * (1 - np.eye(N))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("n_dimensions", [1, 2, 10])
@pytest.mark.parametrize("q", [2, None])
def test_distances_between_points_are_proven_to_stay(q, n_dimensions, directed, verdicts):
    matrix = distances(np.random.default_rng(0), n_dimensions, directed)
    assert pfjit.pfnet(matrix, 1, q).n_links == N * (N - 1) // (1 if directed else 2)
    assert verdicts == [True]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_one_link_that_is_barely_too_long_is_found(seed, directed, verdicts):
    rng = np.random.default_rng(seed)
    matrix, (a, b) = distances(rng, 2, directed), rng.choice(N, 2, replace=False)
    matrix[a, b] = np.delete(matrix[a] + matrix[:, b], [a, b]).min() * (1 + 1e-8)
    if not directed:
        matrix[b, a] = matrix[a, b]
    pruned = pfjit.pfnet(matrix, 1)
    assert verdicts == [False]
    assert pruned.n_links == N * (N - 1) // (1 if directed else 2) - 1
    assert np.isinf(pruned.to_matrix(missing=np.inf)[a, b])


def test_savings_within_the_tolerance_add_up_along_a_path(verdicts):
    steps = np.abs(np.subtract.outer(np.arange(N), np.arange(N)))
    pruned = pfjit.pfnet(steps**1.01, 1, rtol=0.05)  # No triangle saves even 1%.
    assert verdicts == [False]
    assert pruned.n_links == np.count_nonzero(np.triu(steps**1.01 * 0.95 <= steps, 1))
