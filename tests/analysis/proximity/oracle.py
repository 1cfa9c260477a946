"""The statistics of proximity data, straight from their definitions, and random cases for them."""

import math
import random
import statistics
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

import numpy as np

import pfjit


@dataclass
class Case:
    """A network, and its closest weight on each ordered pair of different labels."""

    network: pfjit.Network
    labels: list
    arcs: dict


def random_case(seed, labels=None, similarity=False):
    """Return a small list or matrix, with ties, zeros, gaps, loops and parallel links."""
    rng = random.Random(seed)
    labels = list("abcdefghi"[: rng.randrange(10)] if labels is None else labels)
    rng.shuffle(labels)
    n, directed, dense = len(labels), rng.random() < 0.4, rng.random() < 0.5
    count = rng.choice([0, n, n * n // 2, n * n])
    links = [(rng.randrange(n), rng.randrange(n), rng.randrange(6)) for _ in range(count)]
    cells = {}
    for tail, head, weight in links:
        for pair in [(tail, head)] if directed else [(tail, head), (head, tail)]:
            cells[pair] = (max if similarity else min)(cells.get(pair, weight), weight)
    shared = {"labels": labels, "directed": directed, "similarity": similarity}
    if dense:
        matrix = np.full((n, n), np.nan)
        for pair, weight in cells.items():
            matrix[pair] = weight
        network = pfjit.Network.from_matrix(matrix, zeros="link", **shared)
    else:
        network = pfjit.Network.from_edges(*np.reshape(links, (-1, 3)).T, merge="keep", **shared)
    arcs = {(labels[i], labels[j]): weight for (i, j), weight in cells.items() if i != j}
    return Case(network, labels, arcs)


def arcs_of(network):
    """Return a result's weights in the form of `Case.arcs`. It must repeat no link."""
    arcs = {}
    for tail, head, weight in zip(network.source, network.target, network.weight, strict=True):
        pair = network.labels[tail], network.labels[head]
        assert pair not in arcs
        arcs[pair] = weight
        if not network.directed:
            arcs[pair[::-1]] = weight
    return arcs


def distances(case):
    weights, meaning = case.arcs, case.network.similarity
    if meaning == "linear":
        return {
            pair: min(weights.values()) + max(weights.values()) - w for pair, w in weights.items()
        }
    return {pair: 1 / w for pair, w in weights.items() if w} if meaning else weights


def pearson(x, y):
    """Return the correlation in exact arithmetic, or NaN."""
    x, y = ([Fraction(value) for value in values] for values in (x, y))
    if len(set(x)) < 2 or len(set(y)) < 2:
        return math.nan
    x, y = ([value - sum(values) / len(values) for value in values] for values in (x, y))
    product = sum(p * q for p, q in zip(x, y, strict=True))
    square = product**2 / (sum(p * p for p in x) * sum(q * q for q in y))
    return math.sqrt(square) * (1 if product > 0 else -1)


def coherence(labels, given):
    d = {}
    for i, j in combinations(labels, 2):
        d[i, j] = d[j, i] = min(given.get((i, j), math.inf), given.get((j, i), math.inf))
    largest = max((value for value in d.values() if value < math.inf), default=0)
    d = {pair: min(value, largest + 1) for pair, value in d.items()}
    direct, indirect = [], []
    for i, j in combinations(labels, 2):
        rest = [k for k in labels if k not in (i, j)]
        value = pearson([d[i, k] for k in rest], [d[j, k] for k in rest])
        direct.append(d[i, j])
        indirect.append(0 if math.isnan(value) else value)
    return -pearson(direct, indirect)


def average(cases, statistic):
    pairs = {pair for case in cases for pair in case.arcs}
    fold = getattr(statistics, statistic)
    return {pair: fold([case.arcs[pair] for case in cases if pair in case.arcs]) for pair in pairs}


def compare(one, other):
    n = len({*one.labels, *other.labels})
    copies = 1 if one.network.directed or other.network.directed else 2
    possible, a, b = n * (n - 1) // copies, len(one.arcs) // copies, len(other.arcs) // copies
    common = len(one.arcs.keys() & other.arcs.keys()) // copies
    ways = [math.comb(a, k) * math.comb(possible - a, b - k) for k in range(b + 1)]
    expected = sum(k * count for k, count in enumerate(ways)) / sum(ways)
    either = len(one.arcs | other.arcs) // copies
    return {
        "similarity": common / either if either else math.nan,
        "adjusted": (common - expected) / either if either else math.nan,
        "p_value": sum(ways[common:]) / sum(ways),
        "common": common,
        "expected": expected,
        "links_a": a,
        "links_b": b,
        "possible": possible,
    }


def nearest_neighbours(case):
    d = distances(case)
    return {
        pair: case.arcs[pair]
        for pair in d
        if all(d[pair] <= d[other] for other in d if other[0] == pair[0])
    }


def threshold(case):
    d = distances(case)
    ranked = sorted(d[i, j] for i, j in d if case.network.directed or i < j)[: len(case.labels)]
    return {pair: case.arcs[pair] for pair in d if d[pair] <= ranked[-1]}


def hops(case):
    """Return for each label the hops to each label that it reaches, ignoring direction."""
    reached = {label: {label: 0} for label in case.labels}
    for step in range(len(case.labels)):
        for found in reached.values():
            for pair in case.arcs:
                for tail, head in (pair, pair[::-1]):
                    if found.get(tail) == step:
                        found.setdefault(head, step + 1)
    return reached
