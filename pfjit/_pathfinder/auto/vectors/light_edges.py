"""Candidates for PFnet(∞, n−1) of vectors in many dimensions, from one pass over all pairs.

Given any spanning tree, call a link light if it is no longer than the longest link on the tree's
path between its ends. Every link of the PFnet is light. If the tree is the minimum one of a random
share p of the links, only about n/p links are light, whatever the data. So each round compares all
nodes with a sample that is 16 times as large as the last, and keeps only the light links. The last
round takes all pairs.

In single-linkage order, the longest link on the path between two nodes is the greatest gap between
their places, so a whole tile of pairs is tested by vector instructions. A tile's distances come
from one float32 matrix product, with a bound on its error, and each pair that passes is measured in
float64. `bounding_balls` spares the pairs of far clusters, and other metrics get their tiles from
SciPy. It takes O(n²·d) time and O(n log n) memory.

After Karger, Klein and Tarjan (1995), "A randomized linear-time algorithm to find minimum spanning
trees".
"""

import math
from dataclasses import dataclass, field

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._jit.decorators import inner, kernel
from pfjit._network.link_list import LinkList
from pfjit._network.link_vectors import LinkVectors
from pfjit._network.pair_distances import Vectors, fill_distances
from pfjit._parallel import Runner
from pfjit._pathfinder.auto import filter_kruskal
from pfjit._pathfinder.auto.vectors.bounding_balls import Groups, make_groups
from pfjit._pathfinder.auto.vectors.embedding import PAIR_BITS, Embedding, LinkCounter
from pfjit._pathfinder.auto.vectors.single_linkage import greatest_gap, single_linkage, sparse_table
from pfjit._pathfinder.cost_model import DISTANCE, CostModel
from pfjit._pathfinder.problem import make_problem
from pfjit.kernels._growable import with_room

_TILE = 1024
_GROWTH = 16
_ROUNDOFF, _UNDERFLOW = 2.0**-24, 1e-30  # Of float32.

_Found = tuple[Ints, Ints, Floats]


def candidates(
    links: LinkVectors, embedding: Embedding | None, tie_factor: float, runner: Runner
) -> LinkList:
    """Return links among which are all those of the PFnet, in the order of a matrix's cells."""
    from threadpoolctl import threadpool_limits

    n = len(links.rows)
    sizes = [n]
    while sizes[0] > _GROWTH:
        sizes.insert(0, math.ceil(sizes[0] / _GROWTH))
    rank = np.random.default_rng(0).permutation(n)
    scale = 1.0 if embedding is None else _scale(embedding.vectors)
    tree = LinkList(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), directed=False)
    with threadpool_limits(1, "blas"):  # Each of our threads makes products of its own.
        for size in sizes:
            order, gaps = single_linkage(tree, n)
            if embedding is None:
                limits = gaps / tie_factor * (1 + 1e-15)
            else:
                factor, floor = embedding.tolerance
                squares = (embedding.squares(gaps) * factor + floor) * scale**2
                limits = (squares * (1 + 16 * _ROUNDOFF) + _UNDERFLOW).astype(np.float32)
            columns = np.flatnonzero(rank[order] < size)
            groups = None
            if embedding is not None and size > 4 * _TILE:
                groups = runner.call(make_groups, embedding.vectors, scale, order, limits)
            search = _Round(links, embedding, scale, order, sparse_table(limits), columns, groups)
            runner.begin("Comparing all pairs" if size == n else "Sampling pairs")
            found = runner.map_distributed(search.light_links, search.n_tiles)
            source, target, weight = map(np.concatenate, zip(*found, strict=True))
            tree = _minimum_trees(LinkList(source, target, weight, False), n, tie_factor, runner)
    return tree.take(np.argsort(tree.source << PAIR_BITS | tree.target))


def _minimum_trees(light: LinkList, n: int, tie_factor: float, runner: Runner) -> LinkList:
    model = CostModel(DISTANCE, True, r=math.inf, tie_factor=tie_factor)
    problem = make_problem(light, n, model, n, runner).listed()
    return light.take(filter_kruskal.kept_links(problem))


def _scale(vectors: Vectors) -> float:
    """Return a power of 2 that brings the differences between points into the range of float32."""
    size = 1.0 if vectors.is_angular else np.ptp(vectors.rows, axis=0).max()
    return 2.0 ** -math.frexp(size)[1]


@dataclass(frozen=True, eq=False)
class _Round:
    """Compares all nodes with those at the places `columns` of the single-linkage order."""

    links: LinkVectors
    embedding: Embedding | None
    scale: float
    order: Ints
    limits: Array
    columns: Ints
    groups: Groups | None
    counter: LinkCounter = field(default_factory=LinkCounter)

    @property
    def n_tiles(self) -> int:
        return math.ceil(len(self.order) / _TILE) * math.ceil(len(self.columns) / _TILE)

    def light_links(self, start: int, stop: int) -> _Found:
        """Return the light links in some tiles, which are numbered row by row."""
        n, found = len(self.order), []
        for number in range(start, stop):
            row, column = divmod(number, math.ceil(len(self.columns) / _TILE))
            if len(self.columns) == n and column < row:
                continue
            rows = np.arange(row * _TILE, min((row + 1) * _TILE, n))
            columns = self.columns[column * _TILE :][:_TILE]
            if self.groups:
                rows, columns = self.groups.near_places(rows, columns)
            if len(rows) and len(columns):
                found.append(self._in_tile(rows, columns))
                self.counter.add(len(found[-1][0]))
        empty = np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0)
        source, target, weight = map(np.concatenate, zip(empty, *found, strict=True))
        return np.minimum(source, target), np.maximum(source, target), weight

    def _in_tile(self, rows: Ints, columns: Ints) -> _Found:
        tails, heads = self.order[rows], self.order[columns]
        if self.embedding is None:
            terms = -self.links.block(tails, heads), np.zeros(len(rows)), np.zeros(len(columns))
        else:
            terms = self._products(self.embedding.vectors, tails, heads)
        is_last = len(self.columns) == len(self.order)
        cells, limits = _light_cells(*terms, rows, columns, self.limits, is_last)
        row, column = np.divmod(cells, len(columns))
        if self.embedding is None:
            return tails[row], heads[column], -terms[0][row, column]
        source, target, weight = tails[row], heads[column], np.empty(len(cells))
        fill_distances(self.embedding.vectors, source, target, weight, 0, len(cells))
        is_light = self.embedding.squares(weight) * self.scale**2 <= limits
        return source[is_light], target[is_light], weight[is_light]

    def _products(self, vectors: Vectors, tails: Ints, heads: Ints) -> tuple[Array, Array, Array]:
        """Return p, a and b such that ``a[i] + b[j] - p[i, j]`` is at most the pair's square."""
        # The error grows with the distance from the centre, and neighbours in this order are near.
        some = tails[:: len(tails) // 32 + 1]
        centre = (vectors.rows[some] / vectors.norms[some, np.newaxis]).mean(axis=0)
        left, a = _centred(vectors, tails, centre, self.scale, 2.0)
        right, b = _centred(vectors, heads, centre, self.scale, 1.0)
        return left @ right.T, a, b


@kernel
def _centred(
    vectors: Vectors, nodes: Ints, centre: Floats, scale: float, factor: float
) -> tuple[Array, Array]:
    """Return `factor` times some points in float32, and their squared lengths, less an allowance.

    In any order of summation, a product x·y of d terms errs by at most about d·u·|x|·|y|, where u
    is the unit roundoff, and 2·|x|·|y| is at most |x|² + |y|².
    """
    d = len(centre)
    points, squares = np.empty((len(nodes), d), np.float32), np.empty(len(nodes), np.float32)
    share, sums = max(1 - 1.01 * (d + 16) * _ROUNDOFF, 0.0), np.empty(d)
    for i, node in enumerate(nodes):
        row, inverse = vectors.rows[node], 1 / vectors.norms[node]
        for feature in range(d):
            value = (row[feature] * inverse - centre[feature]) * scale
            points[i, feature], sums[feature] = factor * value, value * value
        squares[i] = share * _sum_in_place(sums)
    return points, squares


@inner
def _sum_in_place(values: Floats) -> float:
    """Add up by halves, which the compiler can vectorise."""
    count = len(values)
    while count > 1:
        half = count // 2
        count -= half
        low, high = values[:half], values[count : count + half]
        for i in range(half):
            low[i] += high[i]
    return values[0]


@kernel
def _light_cells(
    tile: Array, row_terms: Array, column_terms: Array, rows: Ints, columns: Ints, limits: Array,
    upper_only: bool,
) -> tuple[Ints, Floats]:  # fmt: skip
    """Return the cells of a tile whose lower bounds are within their limits, and those limits."""
    width = len(columns)
    gaps = np.empty((4, width), limits.dtype)
    between, from_first, from_last, from_row = gaps[0], gaps[1], gaps[2], gaps[3]
    for j in range(1, width):
        between[j] = greatest_gap(limits, columns[j - 1], columns[j])
    _fill_outward(limits, between, columns, columns[0], from_first)
    _fill_outward(limits, between, columns, columns[-1], from_last)

    flags = np.zeros(8 * (width // 8 + 1), np.bool_)
    words, cells, count = flags.view(np.uint64), np.empty(0, np.int64), 0
    for i, row in enumerate(rows):
        nearest = min(max(row, columns[0]), columns[-1])
        onward = from_first if row < nearest else from_last if row > nearest else from_row
        if row == nearest:
            _fill_outward(limits, between, columns, row, from_row)
        _mark(
            tile[i], row_terms[i], column_terms, greatest_gap(limits, row, nearest), onward, flags
        )
        cells = with_room(cells, count, width)
        for word in range(len(words)):
            if words[word]:
                for j in range(8 * word, min(8 * word + 8, width)):
                    cells[count] = i * width + j
                    count += flags[j] & ((columns[j] > row) if upper_only else (columns[j] != row))
    found = np.empty(count)
    for k in range(count):
        found[k] = greatest_gap(limits, rows[cells[k] // width], columns[cells[k] % width])
    return cells[:count], found


@inner
def _mark(
    cells: Array, row_term: float, column_terms: Array, so_far: float, onward: Array, flags: Array
) -> None:
    for j in range(len(cells)):
        limit = so_far if so_far > onward[j] else onward[j]
        flags[j] = row_term + column_terms[j] - cells[j] <= limit


@inner
def _fill_outward(limits: Array, between: Array, columns: Ints, place: int, found: Array) -> None:
    """Fill in the greatest gap from a place to each column, given those between the columns."""
    split = 0
    while split < len(columns) - 1 and columns[split] < place:
        split += 1
    found[split] = greatest_gap(limits, place, columns[split])
    for j in range(split + 1, len(columns)):
        found[j] = max(found[j - 1], between[j])
    if split:
        found[split - 1] = greatest_gap(limits, place, columns[split - 1])
    for j in range(split - 2, -1, -1):
        found[j] = max(found[j + 1], between[j + 1])
