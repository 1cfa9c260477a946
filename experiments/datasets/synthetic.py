"""Seeded random networks and documents."""

from itertools import islice, product

import numpy as np

import pfjit
from experiments.datasets.shapes import with_random_directions

_WORDS_PER_ABSTRACT, _VOCABULARY = 150, 50_000


def random_network(n: int, m: int, seed: int = 0) -> pfjit.Network:
    """Return an undirected network of m distinct random pairs, with weights uniform in (0, 1].

    Examples
    --------
    >>> random_network(100, 300)
    <Network: 100 nodes, 300 undirected links>
    """
    n_pairs = n * (n - 1) // 2
    if not 0 <= m <= n_pairs:
        raise pfjit.InputError(f"m must be from 0 to {n_pairs:,} for {n:,} nodes, not {m!r}")
    random = np.random.default_rng(seed)
    pairs = random.choice(n_pairs, m, replace=False)
    # Pairs are numbered row by row through the lower triangle.
    row_starts = np.arange(n) * (np.arange(n) - 1) // 2
    rows = np.searchsorted(row_starts, pairs, side="right") - 1
    return pfjit.Network.from_edges(pairs - row_starts[rows], rows, 1 - random.random(m), n_nodes=n)


def complete_network(n: int, seed: int = 0) -> pfjit.Network:
    """Return a complete undirected network, held as a matrix, with weights uniform in (0, 1].

    Examples
    --------
    >>> complete_network(5)
    <Network: 5 nodes, 10 undirected links>
    """
    return pfjit.Network.from_matrix(1 - np.random.default_rng(seed).random(n * (n - 1) // 2))


def stand_in(n: int, m: int, similarity: bool, directed: bool = False) -> pfjit.Network:
    """Return a random network with few heavy links and many light ones, as real data have."""
    net = random_network(n, m)
    weights = 0.01 - np.log(net.weight)
    if directed:
        net = with_random_directions(net)
    links = net.source, net.target, weights / weights.max()
    return pfjit.Network.from_edges(*links, n_nodes=n, directed=directed, similarity=similarity)


def random_abstracts(count: int, seed: int = 0) -> list[str]:
    """Return documents of 150 made-up words each, drawn by Zipf's law from 50,000."""
    syllables = ["".join(letters) for letters in product("bdgkpvz", "aou")]
    words = np.array(["".join(w) for w in islice(product(syllables, repeat=4), _VOCABULARY)], "O")
    odds = 1 / np.arange(10, _VOCABULARY + 10)
    drawn = np.random.default_rng(seed).choice(
        _VOCABULARY, (count, _WORDS_PER_ABSTRACT), p=odds / odds.sum()
    )
    return [" ".join(words[row]) for row in drawn]
