"""`heavy_paths` beside OR-Tools' CP-SAT, with the optima compared."""

import math
from functools import partial

import pfjit

from .comparison import Comparison, _Comparisons, compare, real_network

_UNITS = 10**9  # CP-SAT takes whole numbers.
_FINISHED_UP_TO, _CUT_SECONDS = 16, 3.0


class CpSat(_Comparisons):
    """The heaviest path of each length in Cora. Building CP-SAT's model is left off its clock.

    Beyond length 16, CP-SAT is stopped after 3 s. Its time is then a lower limit, and its path and
    its bound must bracket our optimum.
    """

    params = list(range(1, 70))

    def setup_cache(self) -> dict[int, Comparison]:
        cora = real_network("cora")
        pfjit.heavy_paths(cora, 30)
        return {length: self._compare(cora, length) for length in self.params}

    def _compare(self, cora: pfjit.Network, length: int) -> Comparison:
        seconds, slack = math.inf if length <= _FINISHED_UP_TO else _CUT_SECONDS, length / _UNITS
        return compare(
            lambda: partial(_solve, _circuit(cora, length), seconds),
            lambda: partial(pfjit.heavy_paths, cora, length),
            lambda span, found: (
                found.exact and span[0] - slack <= found.weights[0] <= span[1] + slack
            ),
        )


def _circuit(network: pfjit.Network, length: int) -> object:
    """Return a model of a circuit through one extra node. A loop marks a node that is left out."""
    from ortools.sat.python import cp_model

    model, extra = cp_model.CpModel(), network.n_nodes
    links = zip(network.source.tolist(), network.target.tolist(), network.weight, strict=True)
    arcs = [(u, v, weight) for a, b, weight in links for u, v in ((a, b), (b, a))]
    others = [pair for v in range(extra) for pair in ((v, v), (v, extra), (extra, v))]
    uses = {(u, v): model.new_bool_var("") for u, v, *_ in [*arcs, *others]}
    model.add_circuit([(u, v, use) for (u, v), use in uses.items()])
    model.add(sum(uses[v, v] for v in range(extra)) == extra - length - 1)
    model.maximize(sum(round(weight * _UNITS) * uses[u, v] for u, v, weight in arcs))
    return model


def _solve(model: object, seconds: float) -> tuple[float, float]:
    """Return the least and the greatest weight that the optimum can have."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    if status == cp_model.UNKNOWN and seconds < math.inf:
        return -math.inf, math.inf
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise AssertionError("CP-SAT has found no path")
    return solver.objective_value / _UNITS, solver.best_objective_bound / _UNITS
