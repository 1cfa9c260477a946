"""The k best weights by Held–Karp on a matrix, and matrices that strain floating-point proofs."""

import numpy as np
from numba import njit

import pfjit


@njit
def _best_sums(gains, length, k, start, end, node_sets):
    """Return the k greatest sums, or -inf, over the paths whose set of nodes is allowed."""
    n = len(gains)
    table, best = np.full((1 << n, n, k), -np.inf), np.full(k, -np.inf)
    for node in range(n):
        if start < 0 or start == node:
            table[1 << node, node, 0] = 0.0
    for visited in range(1 << n):
        size = 0
        for node in range(n):
            size += visited >> node & 1
        for last in range(n):
            for rank in range(k):
                total = table[visited, last, rank]
                if total == -np.inf:
                    break
                if size <= length:
                    for node in range(n):
                        row, longer = visited | 1 << node, total + gains[last, node]
                        if row != visited and longer > table[row, node, k - 1]:
                            _insert(table[row, node], longer)
                elif (end < 0 or end == last) and node_sets[visited] and total > best[k - 1]:
                    _insert(best, total)
    return best


@njit
def _insert(ranking, value):
    place = len(ranking) - 1
    while place and ranking[place - 1] < value:
        ranking[place] = ranking[place - 1]
        place -= 1
    ranking[place] = value


def best_sums(gains, directed, length, k=1, start=None, end=None, earlier=(), max_overlap=0):
    """Return the k greatest sums along simple paths, in a matrix with NaN for no link."""
    copies = 1 if directed or k == 1 or (start, end) != (None, None) else 2
    sets = np.arange(1 << len(gains))
    allowed = np.ones(len(sets), bool)
    for path in earlier:
        allowed &= sum(sets >> node & 1 for node in path) <= max_overlap
    ends = (-1 if node is None else node for node in (start, end))
    sums = _best_sums(np.nan_to_num(gains, nan=-np.inf), length, copies * k, *ends, allowed)
    return sums[::copies][sums[::copies] > -np.inf]


def network_of(matrix, directed):
    source, target = np.nonzero(~np.isnan(matrix if directed else _upper(matrix)))
    weight = matrix[source, target]
    return pfjit.Network.from_edges(source, target, weight, n_nodes=len(matrix), directed=directed)


def _upper(matrix):
    return np.where(np.triu(np.ones(matrix.shape, bool), 1), matrix, np.nan)


def _pairs(rng, n, count):
    return tuple(np.sort([rng.choice(n, 2, replace=False) for _ in range(count)]).T)


def no_road(rng, gains, big):
    gains[_pairs(rng, len(gains), 1)] = -big


def many_no_roads(rng, gains, big):
    gains[rng.random(gains.shape) < rng.choice([0.1, 0.6])] = -big


def needed_no_road(rng, gains, big):
    cut = rng.choice([1, len(gains) // 2])
    gains[:cut, cut:] = gains[cut:, :cut] = -big


def prize(rng, gains, big):
    gains[_pairs(rng, len(gains), rng.choice([1, 5]))] = big


def prize_apart(rng, gains, big):
    gains[:2] = gains[:, :2] = np.nan
    gains[0, 1] = big


def prize_in_a_dead_end(rng, gains, big):
    """A path can reach the prize only over a link that loses more."""
    gains[:2] = gains[:, :2] = np.nan
    gains[0, 1], gains[1, 2] = big, -3 * big


def offset(rng, gains, big):
    gains += rng.choice([-1, 1]) * min(big, 1e13)


def tiny(rng, gains, big):
    gains *= rng.choice([1e-12, 1e-300])


def huge(rng, gains, big):
    gains *= rng.choice([1e12, 1e290])


def near_ties(rng, gains, big):
    gains[:] = rng.integers(1, 4, gains.shape) + gains * rng.choice([1e-10, 1e-12])


def ties_and_no_road(rng, gains, big):
    gains[:] = rng.integers(1, 6, gains.shape) / -10
    no_road(rng, gains, big)


def every_magnitude(rng, gains, big):
    gains *= 10 ** rng.uniform(-15, 15, gains.shape)


STRAINS = [
    *(no_road, many_no_roads, needed_no_road, prize, prize_apart, prize_in_a_dead_end),
    *(offset, tiny, huge, near_ties, ties_and_no_road, every_magnitude),
]


def strained_gains(strain, rng, n, directed):
    """Return gains of 1 to 999 in size, whole or not and of one sign, changed by `strain`."""
    gains = rng.uniform(1, 999, (n, n)) * rng.choice([-1, 1])
    if rng.random() < 0.6:
        gains = gains.round()
    strain(rng, gains, rng.choice([1e9, 1e12, 1e12, 1e14, 1e18, 1e100]))
    np.fill_diagonal(gains, np.nan)
    return gains if directed else np.fmax(_upper(gains), _upper(gains).T)
