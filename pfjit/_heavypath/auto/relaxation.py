"""A path as a linear programme, which HiGHS solves.

The variables are the use x of each link, the use y of each node, and the use e of a node as an
end. A node in use has two links or ends, and the x sum to the length. Cuts from
`pfjit._kernels.paths.cuts` forbid cycles. Only links that have proved promising are in the model;
the duals price the others, so that its bound holds for the whole network.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from pfjit._arrays import Array, Bools, Floats, Int32s, Ints
from pfjit._heavypath.auto.contest import Contest
from pfjit._heavypath.auto.programme import Programme
from pfjit._kernels.paths.cuts import BY_ENDS

TOLERANCE = 1e-9
_LENGTH_ROW, _ENDS_ROW, _FIRST_OVERLAP_ROW = range(3)
_ABSENT = -1
_ROUNDS_SLACK = 8


class Solution(NamedTuple):
    """An optimum of the model as it stands."""

    bound: float  # On the gain of any path that the fixed variables allow.
    values: Floats  # By column.
    promising: Ints  # Links outside the model that could raise the bound, best first.


class Relaxation:
    """The model. Links are known by their rank; nodes by their order of entry, as in `nodes`."""

    def __init__(self, contest: Contest) -> None:
        problem, course = contest.problem, contest.forward
        self._contest, self._length = contest, problem.length
        self.source, self.target = problem.graph.heads[problem.graph.links].T
        self._n_sides = 1 + problem.directed  # A directed node has a row for leaving and entering.

        # Gains are shifted and scaled, so that those of the links that matter lie near 0 to -1.
        gains = problem.ranked_gains
        self._top = gains[0]
        self._scale = (gains[0] - gains[: 8 * self._length][-1]) or (gains[0] - gains[-1]) or 1.0
        self._costs = (gains - self._top) / self._scale
        self.lowest = self._length * gains[-1] - self._scale  # Below the gain of any path.
        # Stand-ins for missing links keep the model feasible, at a price that no good path pays.
        worst = max(contest.gain_to_beat, self.lowest)
        self._stand_in_cost = (worst - self._length * self._top) / self._scale - 1

        stands = course.earliest <= course.latest
        self._is_waiting = stands[self.source] & stands[self.target]
        self.links, self.nodes = np.empty((2, 0), np.int64)
        self.x, self.y = np.empty((2, 0), np.int32)  # Columns, in the order of `links` and `nodes`.
        self.e, self._degree_rows = np.empty((2, 0, self._n_sides), np.int32)
        self.number = np.full(problem.n_nodes, _ABSENT)  # Of each node in `nodes`.
        self._cut_rows, self._cut_ages = np.empty((2, 0), np.int32)
        self._cut_sets = np.empty((0, 0), np.bool_)

        self.programme = model = Programme()
        model.add_rows(self._length, self._length, sparse.csr_array((1, 0)))
        model.add_rows(-np.inf, 2, sparse.csr_array((1, 0)))
        model.add_rows(-np.inf, course.max_overlap, sparse.csr_array((course.n_earlier, 0)))
        model.add_columns(self._stand_in_cost, 0, np.inf, np.array([[_LENGTH_ROW]]), 1)
        anchors = [node for node in (problem.start, problem.end) if node is not None]
        self._add_nodes(np.array(anchors, np.int64))
        self.add_links(np.flatnonzero(self._is_waiting)[: 4 * self._length])

    def add_links(self, links: Ints) -> None:
        """Bring links into the model."""
        ends = np.union1d(self.source[links], self.target[links])
        self._add_nodes(ends[self.number[ends] == _ABSENT])
        source, target = self.number[self.source[links]], self.number[self.target[links]]
        in_cut = (self._cut_sets[:, source] & self._cut_sets[:, target]).T
        rows = np.c_[
            np.full(len(links), _LENGTH_ROW),
            self._degree_rows[source, 0],
            self._degree_rows[target, -1],
            np.where(in_cut, self._cut_rows, _ABSENT),
        ]
        self.x = np.r_[self.x, self.programme.add_columns(self._costs[links], 0, 1, rows, 1)]
        self.links, self._is_waiting[links] = np.r_[self.links, links], False

    def add_cuts(self, sets: Bools, witness: Int32s) -> None:
        """Add x(S) − y(S) + y[witness] ≤ 0 for each set, with e(S) in place of y if BY_ENDS."""
        source, target = self.number[self.source[self.links]], self.number[self.target[self.links]]
        rows = np.zeros((len(sets), self.programme.n_columns), np.int8)
        rows[:, self.x] = sets[:, source] & sets[:, target]
        rows[:, self.y] = -sets.astype(np.int8)
        by_ends = witness == BY_ENDS
        rows[:, self.e] = (sets & by_ends[:, np.newaxis])[:, :, np.newaxis]
        rows[~by_ends, self.y[witness[~by_ends]]] = 0
        self._cut_rows = np.r_[self._cut_rows, self.programme.add_rows(-np.inf, 0, rows)]
        self._cut_sets = np.r_[self._cut_sets, sets]
        self._cut_ages = np.r_[self._cut_ages, np.zeros(len(sets), np.int32)]

    def forbid(self, columns: Array) -> None:
        """Rule out the path whose links have these columns."""
        row = np.zeros((1, self.programme.n_columns))
        row[0, columns] = 1
        self.programme.add_rows(-np.inf, len(columns) - 1, row)

    def solution(self) -> Solution:
        """Read the optimum that the programme has reached, and price the links outside it."""
        objective, values, duals = self.programme.optimum()
        prices = np.zeros((len(self.number), self._n_sides))
        prices[self.nodes] = duals[self._degree_rows]
        profit = self._costs - duals[_LENGTH_ROW] - prices[self.source, 0] - prices[self.target, -1]
        links = np.flatnonzero(self._is_waiting & (profit > TOLERANCE))

        cut_duals = duals[self._cut_rows]
        is_binding = np.abs(cut_duals) > TOLERANCE
        source, target = self.number[self.source[links]], self.number[self.target[links]]
        known, sets = (source != _ABSENT) & (target != _ABSENT), self._cut_sets[is_binding]
        inside = sets[:, source[known]] & sets[:, target[known]]
        profit = profit[links]
        profit[known] -= np.einsum("c,cl->l", cut_duals[is_binding], inside)
        order = np.argsort(-profit, kind="stable")[: np.count_nonzero(profit > TOLERANCE)]

        self._cut_ages = np.where(is_binding, 0, self._cut_ages + 1)
        bound = objective + profit[order[: self._length]].sum()
        return Solution(bound * self._scale + self._length * self._top, values, links[order])

    def drop_idle_cuts(self) -> None:
        """Keep the model small: a cut that is needed again will be found again."""
        idle = self._cut_ages > _ROUNDS_SLACK
        idle[idle] = self.programme.is_slack(self._cut_rows[idle])
        if np.count_nonzero(idle) > len(idle) // 4:
            moved = self.programme.delete_rows(self._cut_rows[idle])
            self._degree_rows, self._cut_rows = (
                moved[self._degree_rows],
                moved[self._cut_rows[~idle]],
            )
            self._cut_sets, self._cut_ages = self._cut_sets[~idle], self._cut_ages[~idle]

    def _add_nodes(self, nodes: Ints) -> None:
        problem, model, sides = self._contest.problem, self.programme, self._n_sides
        rows = model.add_rows(0, 0, sparse.csr_array((len(nodes) * sides, 0))).reshape(-1, sides)
        on_earlier = (self._contest.earlier[:, :, np.newaxis] == nodes).any(axis=1).T
        overlap_rows = _FIRST_OVERLAP_ROW + np.arange(on_earlier.shape[1])
        y_rows = np.c_[rows, np.where(on_earlier, overlap_rows, _ABSENT)]
        y_values = np.r_[np.full(sides, -2 / sides), np.ones(len(overlap_rows))]
        self.y = np.r_[self.y, model.add_columns(0, 0, 1, y_rows, y_values)]

        # Side 0 lacks a link out, so it is a path's last node.
        is_anchor = np.zeros((len(nodes), sides), np.bool_)
        is_anchor[:, 0] |= nodes == problem.end
        is_anchor[:, -1] |= nodes == problem.start
        e_rows = np.c_[rows.ravel(), np.full(rows.size, _ENDS_ROW)]
        self.e = np.r_[
            self.e, model.add_columns(0, is_anchor.ravel(), 1, e_rows, 1).reshape(-1, sides)
        ]
        model.add_columns(self._stand_in_cost, 0, np.inf, rows.reshape(-1, 1), 1)

        self.number[nodes] = len(self.nodes) + np.arange(len(nodes))
        self.nodes, self._degree_rows = np.r_[self.nodes, nodes], np.r_[self._degree_rows, rows]
        self._cut_sets = np.pad(self._cut_sets, ((0, 0), (0, len(nodes))))
