"""Seeded random networks, and the methods that apply to each."""

import math

import numpy as np

import pfjit

WEIGHTS = {
    "uniform": lambda rng, size: rng.random(size),
    "ties": lambda rng, size: rng.integers(1, 5, size).astype(float),
    "zeros": lambda rng, size: rng.integers(0, 4, size).astype(float),
    "tenths": lambda rng, size: rng.integers(1, 10, size) / 10,
    "wide": lambda rng, size: 10 ** rng.uniform(-6, 6, size),
    "wide ties": lambda rng, size: 10.0 ** rng.choice([-6, 0, 6], size),
    "equal": lambda rng, size: np.full(size, 0.3),
}
EXPONENTS = [1, 1.5, 2, 7.25, 1000, math.inf]


def methods_for(network, r, q):
    methods = ["auto", "original", "binary", "sparse"]
    if q is None or q >= network.n_nodes - 1:
        methods.append("fast")
        if r == math.inf and not network.directed:
            methods.append("mst")
    return methods


def random_list(rng, n, m, kind, directed):
    """Loops and parallel links arise by chance, and so do several components."""
    source, target = rng.integers(0, max(n, 1), (2, m))
    weight = WEIGHTS[kind](rng, m)
    return pfjit.Network.from_edges(
        source,
        target,
        weight,
        n_nodes=n,
        directed=directed,
        merge="keep",
        link_attributes={"position": np.arange(m)},
    )


def random_matrix(rng, n, density, kind, directed):
    matrix = np.where(rng.random((n, n)) < density, WEIGHTS[kind](rng, (n, n)), np.inf)
    if not directed:
        matrix = np.where(np.tri(n, dtype=bool), matrix.T, matrix)
    return pfjit.Network.from_matrix(matrix, zeros="link", directed=directed)


def triples(network):
    return list(
        zip(network.source.tolist(), network.target.tolist(), network.weight.tolist(), strict=True)
    )
