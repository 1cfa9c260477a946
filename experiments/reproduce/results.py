"""The measurements of one run, and the check that its methods agree."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict

import pandas as pd

from experiments.datasets import Dataset
from experiments.reproduce.cells import Cell, Measurement
from experiments.reproduce.plans import Plan

_ROUNDING = 1e-9


class Results:
    """Looks up the measurement of a cell, or the reason why it has none."""

    def __init__(
        self, plan: Plan, data: dict[str, Dataset], measurements: Iterable[Measurement] = ()
    ) -> None:
        self.plan, self.data = plan, data
        self.measured = {found.cell: found for found in measurements}

    def __getitem__(self, cell: Cell) -> Measurement:
        if cell in self.measured:
            return self.measured[cell]
        stopped = (other for other, found in self.measured.items() if found.hit_limit)
        blocker = next(filter(cell.is_at_least_as_hard_as, stopped), None)
        return Measurement(cell, "not_run", blocked_by=blocker)

    def is_pending(self, cell: Cell) -> bool:
        """Tell whether a cell is still to be run. One that failed is tried again."""
        found = self[cell]
        return found.status in ("failed", "not_run") and not found.blocked_by

    def kind_of_data(self, network: str) -> str:
        """Return "real" or "synthetic"."""
        return (
            "real" if network in self.data and not self.data[network].is_synthetic else "synthetic"
        )

    def as_gain(self, cell: Cell, total: float) -> float:
        """Put the total of a path on the paper's scale, where a distance w weighs 1 − w/w_max."""
        net = self.data[cell.network].network
        return total if net.similarity else cell.length - total / float(net.weight.max())

    def ratio(self, found: Measurement) -> float:
        """Return the paper's ρ: the weight of the path found over its bound, or NaN."""
        bound = found.facts.get("bound", math.nan)
        return self.as_gain(found.cell, found.best) / self.as_gain(found.cell, bound)

    def comparisons(self, task: str) -> Iterator[tuple[Measurement, Measurement, bool]]:
        """Yield each answer, the first proven answer to its problem, and whether the two agree."""
        problems = defaultdict(list)
        for cell, found in self.measured.items():
            if cell.task == task and found.facts.keys() & {"links", "weights"}:
                problems[cell.network, cell.nodes, cell.q, cell.length, cell.k].append(found)
        for answers in problems.values():
            proven = next((found for found in answers if found.facts.get("exact", True)), None)
            for found in answers:
                if proven and found is not proven:
                    yield found, proven, self._agree(found, proven)

    def disagreements(self) -> list[str]:
        """Describe each answer that contradicts another."""
        return [
            f"{found.cell} disagrees with {proven.cell.method}"
            for task in ("prune", "paths")
            for found, proven, agree in self.comparisons(task)
            if not agree
        ]

    def to_pandas(self, cells: Iterable[Cell]) -> pd.DataFrame:
        """Return one row for each cell."""
        rows = []
        for cell in cells:
            found = self[cell]
            facts = {name: fact for name, fact in found.facts.items() if not isinstance(fact, list)}
            outcome = {"outcome": "ok" if found.ok else str(found), "seconds": found.seconds}
            origin = {"data": self.kind_of_data(cell.network), "commit": found.commit}
            rows.append(asdict(cell) | origin | outcome | {"best": found.best} | facts)
        return pd.DataFrame(rows, dtype=object)

    def _agree(self, found: Measurement, proven: Measurement) -> bool:
        if found.cell.task == "prune":
            return found.facts["links"] == proven.facts["links"]
        weights, optima = found.facts["weights"], proven.facts["weights"]
        if found.facts["exact"]:
            return len(weights) == len(optima) and all(
                math.isclose(a, b, rel_tol=_ROUNDING) for a, b in zip(weights, optima, strict=True)
            )
        if not optima:
            return not weights
        # The optimum must lie between the best path found and the bound.
        best, optimum, bound = (
            self.as_gain(found.cell, total)
            for total in (found.best, proven.best, found.facts["bound"])
        )
        return not best > optimum + _ROUNDING and bound >= optimum - _ROUNDING
