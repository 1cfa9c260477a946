"""What a paper consists of: tables and figures, and claims that the results can decide."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from experiments.reproduce.cells import Cell, Measurement, format_number
from experiments.reproduce.plans import Plan
from experiments.reproduce.results import Results


@dataclass(frozen=True)
class Artifact:
    """A table or a figure, with the cells and any further networks that it shows."""

    name: str
    title: str
    caption: str
    make: Callable[[Results], pd.DataFrame | Figure]
    cells: Callable[[Plan], Iterable[Cell]] = lambda plan: ()
    untimed_networks: Callable[[Plan], Iterable[str]] = lambda plan: ()

    def networks(self, plan: Plan) -> list[str]:
        """Return every network that it shows."""
        timed = (cell.network for cell in self.cells(plan))
        return list(dict.fromkeys([*timed, *self.untimed_networks(plan)]))


class Finding(NamedTuple):
    """Whether one case of a claim holds, or None if the results cannot tell, and the figures."""

    holds: bool | None
    evidence: str


@dataclass(frozen=True)
class Claim:
    """A paper's statement, and the check that finds its cases."""

    text: str
    check: Callable[[Results], Iterable[Finding]]

    def judge(self, results: Results) -> tuple[str, str]:
        """Return the verdict and the evidence. A claim is borne out only if every case holds."""
        findings = list(self.check(results))
        outcomes = {finding.holds for finding in findings}
        evidence = "; ".join(finding.evidence for finding in findings) or "no cell of this run"
        if False in outcomes:
            return "not borne out", evidence
        return "borne out" if outcomes == {True} else "not tested", evidence


@dataclass(frozen=True)
class Paper:
    """One section of the report."""

    title: str
    introduction: str
    artifacts: tuple[Artifact, ...]
    claims: tuple[Claim, ...]


def undecided(*needed: Measurement) -> Finding | None:
    """Return the finding that names the first needed cell without a time, if there is one."""
    return next((Finding(None, f"{found.cell}: {found}") for found in needed if not found.ok), None)


def growth(sizes: Sequence[int], found: Sequence[Measurement]) -> float:
    """Return the exponent e for which the time grows as size^e from the first to the last cell."""
    return math.log(found[-1].seconds / found[0].seconds) / math.log(sizes[-1] / sizes[0])


def both_times(slow: Measurement, fast: Measurement) -> str:
    """Format two times and their ratio."""
    return f"{slow} s against {fast} s ({format_number(slow.seconds / fast.seconds)}×)"


def same_answers(results: Results, is_relevant: Callable[[Cell], bool]) -> Iterable[Finding]:
    """Check that the methods keep the same links in the relevant cells."""
    compared = [
        agree for found, _, agree in results.comparisons("prune") if is_relevant(found.cell)
    ]
    if compared:
        yield Finding(all(compared), f"{sum(compared)} of {len(compared)} comparisons agree")
