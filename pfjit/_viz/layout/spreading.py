"""Spreads a drawing evenly over the page, without letting any two links of its backbone cross.

Nodes repel each other, links act as springs, and gravity holds all in an ellipse. Links also repel
the nodes near them, and a move is cut short before it could carry a node across a link (Bertault
2000, "A force-directed algorithm that preserves edge-crossing properties"). Near pairs are found
in a grid, so an iteration costs about O(n log n).
"""

import math
from collections.abc import Callable

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._viz.graph import StrengthGraph
from pfjit._viz.layout.repulsion import repulsion

_ITERATIONS, _MOMENTUM = 300, 0.85
_START_RADIUS = (
    0.75  # Times sqrt(n). A drawing that must shrink or grow much gets caught in itself.
)
_REACH, _GRAVITY, _PUSH, _MOST_EXTRA_CHARGE = 4.0, 0.8, 1.5, 4
# Springs outside the backbone and between clusters are weak, and the former pull no harder if long.
_OUTSIDE, _BETWEEN, _LONGEST_PULL = 0.2, 0.35, 3.0
# A link acts on nodes within one unit. Each of the two may close this share of their gap.
_SAFE_SHARE = 0.45
_CLEARANCE = 1e-4  # A gap that rounding cannot close.
_COLUMN = 1e6  # More than any height, so that one number sorts by column and then by height.


def spread(
    graph: StrengthGraph, start: Array, aspect: float, report: Callable[[float], None]
) -> Array:
    """Return new positions, in which the same links of the backbone cross as at the start."""
    n, pairs, tree = graph.n_nodes, graph.pairs, graph.backbone.pairs
    charges, stem = _charges(graph), _stems(graph.backbone)
    stiffness = _stiffness(graph) / np.sqrt(charges[pairs.source] * charges[pairs.target])
    total, copy_of_node = charges.sum(), np.cumsum(charges) - 1
    most_pull = np.where(graph.in_backbone, np.inf, _LONGEST_PULL)
    inertia = 1 + graph.node_sums(stiffness) / 2
    gravity, squeeze = _GRAVITY * _REACH / (_REACH + np.sqrt(total)), aspect**0.8

    positions = start - start.mean()
    positions *= _START_RADIUS * np.sqrt(total / np.mean(abs(positions) ** 2))
    moves = pushes = np.zeros(n, dtype=np.complex128)
    for turn, rate in enumerate(np.geomspace(0.3, 0.045, _ITERATIONS)):
        report(turn / _ITERATIONS)
        pulls = positions[pairs.target] - positions[pairs.source]
        pulls *= stiffness / np.maximum(1, abs(pulls) / most_pull)
        forces = repulsion(np.repeat(positions, charges), _REACH)[copy_of_node] + _PUSH * pushes
        np.add.at(forces, pairs.source, pulls)
        np.subtract.at(forces, pairs.target, pulls)
        forces -= gravity * (positions.real / squeeze + 1j * positions.imag * squeeze)
        moves = _MOMENTUM * moves + rate * forces / inertia
        # Ever shorter steps at the end let the crowded leaves of a hub come to rest.
        moves /= np.maximum(1, abs(moves) / min(_SAFE_SHARE, 1.5 * (1 - turn / _ITERATIONS)))

        keys = np.floor(positions.real) * _COLUMN + positions.imag
        order, pushes, shares = np.argsort(keys), np.zeros_like(moves), np.ones(n)
        grid = order, keys[order]
        _keep_off_links(positions, moves, tree.source, tree.target, stem, grid, pushes, shares)
        moves *= shares
        positions += moves
    return positions / np.median(abs(positions[tree.source] - positions[tree.target]))


def _charges(graph: StrengthGraph) -> Ints:
    """Return how many nodes each one counts for. A map draws frequent ones large, with a label."""
    frequency = graph.node_values.get("frequency", np.zeros(graph.n_nodes))
    if frequency.dtype.kind not in "iuf":
        return np.ones(graph.n_nodes, dtype=np.int64)
    frequency = np.where(np.isfinite(frequency), frequency, 0)
    excess = np.maximum(frequency - np.median(frequency), 0)
    return 1 + (_MOST_EXTRA_CHARGE * np.sqrt(excess / (excess.max() or 1))).astype(np.int64)


def _stiffness(graph: StrengthGraph) -> Floats:
    """Return the strength of each spring. Those of a hub are softer, to give its leaves room."""
    ends = np.array([graph.pairs.source, graph.pairs.target])
    inside = graph.backbone.degree[ends].max(axis=0) ** -0.15
    outside = _OUTSIDE / np.sqrt(graph.degree[ends].min(axis=0))
    return np.where(graph.in_backbone, inside, outside) * np.where(
        graph.joins_clusters, _BETWEEN, 1
    )


def _stems(tree: StrengthGraph) -> Ints:
    """Return the only neighbour of each leaf, and -1 for other nodes."""
    stem = np.empty(tree.n_nodes, dtype=np.int64)
    stem[tree.pairs.source], stem[tree.pairs.target] = tree.pairs.target, tree.pairs.source
    return np.where(tree.degree == 1, stem, -1)


@kernel
def _keep_off_links(
    positions: Array,
    moves: Array,
    source: Ints,
    target: Ints,
    stem: Ints,
    grid: tuple[Ints, Floats],
    pushes: Array,
    shares: Floats,
) -> None:
    """Add up the pushes between links and nearby nodes, and lower the safe share of each move.

    `grid` has the nodes in columns one unit wide, upwards in each, and their keys in that order.
    """
    order, keys = grid
    for link in range(len(source)):
        u, v = source[link], target[link]
        a, b = positions[u], positions[v]
        left, right = math.floor(min(a.real, b.real)), math.floor(max(a.real, b.real))
        low, high = min(a.imag, b.imag) - 1, max(a.imag, b.imag) + 1
        inverse = (b - a) * (1 / max(_dot(b - a, b - a), _CLEARANCE**2))
        for column in range(left - 1, right + 2):
            place = _first_from(keys, column * _COLUMN + low)
            while place < len(keys) and keys[place] <= column * _COLUMN + high:
                node = order[place]
                place += 1
                along = min(max(_dot(positions[node] - a, inverse), 0.0), 1.0)
                gap = positions[node] - a - along * (b - a)
                if not 0 < _dot(gap, gap) < 1 or node in (u, v):
                    continue
                distance = math.sqrt(_dot(gap, gap))
                away = gap * (1 / distance)
                push = away * ((1 - distance) ** 2 / (distance + 0.2))
                pushes[node] += push
                pushes[u] -= push * (1 - along)
                pushes[v] -= push * along
                if stem[node] not in (u, v):  # Links that share an end cannot cross.
                    # All three stay on their side of the line halfway across the gap.
                    _limit(shares, moves, node, -away, distance)
                    _limit(shares, moves, u, away, distance + 2 * along * _dot(b - a, away))
                    _limit(shares, moves, v, away, distance + 2 * (1 - along) * _dot(a - b, away))


@inner
def _limit(shares: Floats, moves: Array, node: int, towards: complex, gap: float) -> None:
    """Let a node close only its share of a gap in the direction `towards`."""
    approach = _dot(moves[node], towards)
    room = _SAFE_SHARE * max(gap - _CLEARANCE, 0.0)
    if approach > room:
        shares[node] = min(shares[node], room / approach)


@inner
def _dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


@inner
def _first_from(keys: Floats, key: float) -> int:
    low, high = 0, len(keys)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if keys[middle] < key else (low, middle)
    return low
