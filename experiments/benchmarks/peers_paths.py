"""`heavy_paths` beside OR-Tools' CP-SAT, with the optima compared."""

import math
from functools import partial

import pfjit

from .race import Race, _Races, race, real_network

_UNITS = 10**9  # CP-SAT takes whole numbers.


class CpSat(_Races):
    """The heaviest path of each length in Cora. Building CP-SAT's model is left off its clock."""

    params = list(range(1, 70))

    def setup_cache(self) -> dict[int, Race]:
        cora = real_network("cora")
        pfjit.heavy_paths(cora, 30)
        return {length: self._race(cora, length) for length in self.params}

    def _race(self, cora: pfjit.Network, length: int) -> Race:
        return race(
            lambda: partial(_solve, _circuit(cora, length)),
            lambda: partial(pfjit.heavy_paths, cora, length),
            lambda best, found: (
                found.exact and math.isclose(best, found.weights[0], abs_tol=length / _UNITS)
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


def _solve(model: object) -> float:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    if solver.solve(model) != cp_model.OPTIMAL:
        raise AssertionError("CP-SAT has proven no optimum")
    return solver.objective_value / _UNITS
