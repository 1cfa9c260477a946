"""Quirin et al. (2008): Fast and MST Pathfinder on complete networks."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from experiments.reproduce import artifacts, charts
from experiments.reproduce.artifacts import Artifact, Claim, Finding, Paper, both_times, undecided
from experiments.reproduce.cells import COMPLETE, Cell, Measurement
from experiments.reproduce.plans import Plan
from experiments.reproduce.published import SCI2_MST_SECONDS, SCI2_NODES, SCI2_ORIGINAL_HOURS
from experiments.reproduce.results import Results

_METHODS = ("original", "binary", "fast", "mst", "auto")

# Below this time, the cost of a call hides the growth of the algorithm.
_TELLING_SECONDS = 0.02


def _cells(plan: Plan) -> list[Cell]:
    return [plan.complete(method, n) for method in _METHODS for n in plan.complete_sizes]


def _series(results: Results, method: str) -> list[Measurement]:
    return [results[cell] for cell in _cells(results.plan) if cell.method == method]


def _table(results: Results) -> pd.DataFrame:
    columns = {f"pfjit: {method}": map(str, _series(results, method)) for method in _METHODS}
    ours = {name: list(column) for name, column in columns.items()}
    return pd.DataFrame({"n": results.plan.complete_sizes, "Data": "synthetic", **ours})


def _figure(results: Results) -> Figure:
    figure, ((ax,),) = charts.panels(1, 1)
    figure.set_figheight(5.5)
    sizes = results.plan.complete_sizes
    for method in _METHODS:
        charts.curve(ax, sizes, _series(results, method))
    if SCI2_NODES in sizes:
        ax.plot(SCI2_NODES, SCI2_MST_SECONDS, "k*", label="the paper's mst")
    charts.log_x(ax, sizes, "nodes")
    charts.log_y(ax, "seconds")
    return figure


def _grows_as(method: str, exponent: int, results: Results) -> Iterator[Finding]:
    found = [each for each in _series(results, method) if each.seconds >= _TELLING_SECONDS][-3:]
    if len(found) < 2:
        yield Finding(None, f"fewer than two cells take {_TELLING_SECONDS} s or more")
        return
    sizes = [each.cell.nodes for each in found]
    measured = artifacts.growth(sizes, found)
    yield Finding(
        abs(measured - exponent) <= 0.5, f"n^{measured:.1f} from n={sizes[0]:,} to {sizes[-1]:,}"
    )


def _fast_beats_original(results: Results) -> Iterator[Finding]:
    pairs = zip(_series(results, "original"), _series(results, "fast"), strict=True)
    for original, fast in [pair for pair in pairs if not undecided(*pair)][-1:]:
        evidence = f"at {fast.cell.size}, `original` takes {both_times(original, fast)}"
        yield Finding(original.seconds >= 100 * fast.seconds, evidence)


def _mst_scales(results: Results) -> Iterator[Finding]:
    found = results[results.plan.complete("mst", SCI2_NODES)]
    yield undecided(found) or Finding(found.seconds <= SCI2_MST_SECONDS, f"{found} s")


def _original_does_not_scale(results: Results) -> Iterator[Finding]:
    found = results[results.plan.complete("original", SCI2_NODES)]
    yield undecided(found) or Finding(found.seconds > 3600 * SCI2_ORIGINAL_HOURS, f"{found} s")


_CAPTION = "Seconds at r = ∞ and q = n − 1, on complete networks with uniform random weights."

PAPER = Paper(
    "Quirin et al.: Fast and MST Pathfinder",
    'A. Quirin et al. (2008), "A new variant of the Pathfinder algorithm to generate large visual '
    'science maps in cubic time" and "A quick MST-based algorithm to obtain Pathfinder networks". '
    "The claims are taken at second hand: from Sci2's page on MST-Pathfinder, and from the post "
    '"Fast PFNETs in Erlang" (2009). An exponent counts as borne out within 0.5.',
    (
        Artifact("quirin-table", "After Quirin et al.: times by size", _CAPTION, _table, _cells),
        Artifact("quirin-figure", "After Quirin et al.: growth with n", _CAPTION, _figure, _cells),
    ),
    (
        Claim(
            "The faster methods give the original's network",
            lambda results: artifacts.same_answers(results, lambda cell: cell.network == COMPLETE),
        ),
        Claim("The original's time grows as n⁴", partial(_grows_as, "original", 4)),
        Claim("Fast Pathfinder's time grows as n³", partial(_grows_as, "fast", 3)),
        Claim("MST-Pathfinder's time grows as n² log n", partial(_grows_as, "mst", 2)),
        Claim(
            "Fast Pathfinder is about 450 times as fast (taken as 100× the original or more)",
            _fast_beats_original,
        ),
        Claim(
            f"MST-Pathfinder prunes {SCI2_NODES:,} nodes within {SCI2_MST_SECONDS} s", _mst_scales
        ),
        Claim(
            f"The original needs over {SCI2_ORIGINAL_HOURS} hours for them",
            _original_does_not_scale,
        ),
    ),
)
