"""Khabbaz, Bhagat and Lakshmanan: HeavyPath against Rank Join and dynamic programming."""

from functools import partial

from experiments.reproduce.artifacts import Artifact, Paper
from experiments.reproduce.cells import Cell
from experiments.reproduce.papers import khabbaz_figures as figures
from experiments.reproduce.papers.khabbaz_claims import CLAIMS
from experiments.reproduce.papers.khabbaz_figures import EXACT, SCALABLE, TRACED, length_cells
from experiments.reproduce.plans import TRACED_LENGTH, Plan


def _time_cells(plan: Plan) -> list[Cell]:
    by_k = [cell for net in plan.lengths for m in SCALABLE for cell in plan.by_k(net, m)]
    return length_cells(plan, EXACT) + by_k


def _threshold_cells(plan: Plan) -> list[Cell]:
    optima = [plan.paths(net, "auto", TRACED_LENGTH[net]) for net in plan.lengths]
    return [plan.traced(net, method) for net in plan.lengths for method in TRACED] + optima


def _compilation_cells(plan: Plan) -> list[Cell]:
    first_calls = [cell for method in plan.compiled for cell in plan.first_calls(method)]
    return length_cells(plan, EXACT) + first_calls


PAPER = Paper(
    "Khabbaz et al.: heavy paths",
    'M. Khabbaz, S. Bhagat and L. V. S. Lakshmanan, "Finding heavy paths in graphs: a rank join '
    "approach\". Bay is the paper's network, Cora is rebuilt from the same collection, and our "
    "last.fm links artists where theirs links songs. On Bay the lightest paths are sought; as in "
    "the paper, a distance w is shown as the weight 1 − w/w_max. A time includes sorting the "
    "links, which weighs on short paths.",
    (
        Artifact(
            "khabbaz-table-1",
            "Khabbaz et al., Table 1: the networks",
            'The paper calls m/n the "average degree".',
            figures.summary,
            untimed_networks=lambda plan: plan.lengths,
        ),
        Artifact(
            "khabbaz-figure-6",
            "After Khabbaz et al., Figure 6: link weights",
            "Histograms of 40 bins.",
            figures.weights,
            untimed_networks=lambda plan: plan.lengths,
        ),
        Artifact(
            "khabbaz-figure-7",
            "After Khabbaz et al., Figure 7: running times of the exact methods",
            "Above, the best path of each length; below, the best k paths. A cross on a panel's "
            "upper edge hit the memory limit.",
            figures.running_times,
            _time_cells,
        ),
        Artifact(
            "khabbaz-figure-8",
            "After Khabbaz et al., Figure 8: the random access strategy",
            "The best path of each length, up to the paper's longest.",
            figures.strategy,
            figures.strategy_cells,
        ),
        Artifact(
            "khabbaz-figure-9",
            "After Khabbaz et al., Figure 9: the heuristic",
            "Above, the weight of the best path found over its length; a cross marks an unproven "
            "path or, on the upper edge, none. Below, the ratio ρ of weight to bound, and times. "
            "The heuristic buffers 1,000,000 paths, where the paper's fills 12 GB.",
            figures.heuristics,
            lambda plan: length_cells(plan, figures.LONG_RANGE) + plan.by_capacity(),
        ),
        Artifact(
            "khabbaz-figure-10",
            "After Khabbaz et al., Figure 10: links read",
            "The counter `edge_reads`, for the methods that keep it. A cross is the count when a "
            "limit stopped the search.",
            figures.edge_reads,
            partial(length_cells, methods=SCALABLE),
        ),
        Artifact(
            "khabbaz-figure-11",
            "After Khabbaz et al., Figure 11: the fall of the threshold",
            "A search ends, at the marker, once its best path reaches the threshold.",
            figures.thresholds,
            _threshold_cells,
        ),
        Artifact(
            "khabbaz-figure-12",
            "After Khabbaz et al., Figure 12: compile time against run time",
            "The paper separates Java's garbage collection; our overhead is Numba's compiler. The "
            "bars are a process's first search, on 20 nodes: with an empty kernel cache, "
            "and (pale) with a filled one.",
            figures.compilation,
            _compilation_cells,
        ),
        Artifact(
            "khabbaz-figure-13",
            "After Khabbaz et al., Figure 13: paths built",
            "The counter `paths_built`, for the methods that keep it. As in the paper, it counts "
            "paths of every length for HeavyPath, and of the full length for Rank Join.",
            figures.paths_built,
            partial(length_cells, methods=SCALABLE),
        ),
    ),
    CLAIMS,
)
