"""The cells and the drawing of Table 1 and Figures 6 to 13 of Khabbaz et al."""

import math
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.sparse.csgraph import connected_components

from experiments.reproduce import charts
from experiments.reproduce.cells import NO_STRATEGY, Cell, Measurement
from experiments.reproduce.plans import TRACED_LENGTH, Plan
from experiments.reproduce.published import (
    CAPACITY_LENGTH,
    FIXED_LENGTH,
    RATIO_AT_CAPACITY,
    REACH,
    SUMMARY,
    TITLES,
)
from experiments.reproduce.results import Results

EXACT = ("dp", "rank_join", "heavypath", "auto")
SCALABLE = EXACT[1:]
TRACED = ("rank_join", "heavypath")
LONG_RANGE = ("auto", "heavypath", "heuristic", "greedy")


def length_cells(plan: Plan, methods: Iterable[str]) -> list[Cell]:
    """Return the methods' searches of every network at every length."""
    return [cell for m in methods for net in plan.lengths for cell in plan.by_length(net, m)]


def strategy_cells(plan: Plan) -> list[Cell]:
    """Return the searches of Figure 8, which end where the paper's do."""
    cells = length_cells(plan, (NO_STRATEGY, "heavypath", "auto"))
    return [cell for cell in cells if cell.length <= REACH[cell.network]]


def summary(results: Results) -> pd.DataFrame:
    """Table 1."""
    rows: list[tuple[str, ...]] = []
    for name in results.plan.lengths:
        net = results.data[name].network
        components = connected_components(net.to_scipy(), return_labels=False)
        ours = net.n_nodes, net.n_links, f"{net.n_links / net.n_nodes:.1f}", components
        rows.append((TITLES[name], "the paper's", *SUMMARY[name]))
        rows.append((TITLES[name], f"ours, {results.kind_of_data(name)}", *map(str, ours)))
    return pd.DataFrame(rows, columns=["Network", "Data", "Nodes", "Links", "m/n", "Components"])


def weights(results: Results) -> Figure:
    """Figure 6."""
    figure, (row,) = _panels(results)
    for name, ax in row.items():
        net = results.data[name].network
        ax.hist(net.weight if net.similarity else 1 - net.weight / net.weight.max(), 40, log=True)
        label = "weight" if net.similarity else "weight, 1 − distance / greatest distance"
        ax.set(xlabel=label, ylabel="links")
    return figure


def running_times(results: Results) -> Figure:
    """Figure 7."""
    plan = results.plan
    figure, (by_length, by_k) = _panels(results, rows=2)
    for name, ax in by_length.items():
        _by_length(ax, results, name, length_cells(plan, EXACT))
        charts.log_y(ax, "seconds")
    for name, ax in by_k.items():
        for method in SCALABLE:
            charts.curve(ax, plan.ks, [results[cell] for cell in plan.by_k(name, method)])
        ax.set(title=f"{TITLES[name]}, ℓ = {FIXED_LENGTH[name]}", xlabel="paths, k")
        charts.log_y(ax, "seconds")
    return figure


def strategy(results: Results) -> Figure:
    """Figure 8."""
    return _each_network(results, strategy_cells(results.plan), charts.seconds, "seconds")


def heuristics(results: Results) -> Figure:
    """Figure 9."""
    plan, cells = results.plan, length_cells(results.plan, LONG_RANGE)
    figure, (above, (by_length, by_capacity, timing)) = charts.panels(2, 3)
    for ax in above[len(plan.lengths) :]:
        ax.remove()
    for name, ax in zip(plan.lengths, above, strict=False):
        series = [results[cell] for cell in plan.by_length(name, "heuristic")]
        _by_length(ax, results, name, cells, lambda f: _per_link(results, f, f.best))
        bounds = [_per_link(results, found, found.facts.get("bound", math.nan)) for found in series]
        ax.plot(plan.lengths[name], bounds, "k:", label="the heuristic's bound")
        ax.set(title=TITLES[name], ylabel="mean weight of a link on the path")
        ax.ticklabel_format(axis="y", useOffset=False)

    _by_length(by_length, results, "cora", plan.by_length("cora", "heuristic"), results.ratio)
    by_length.set(title="Cora", ylabel="ρ", ylim=(0, 1.05))

    series = [results[cell] for cell in plan.by_capacity()]
    charts.curve(by_capacity, plan.capacities, series, results.ratio)
    by_capacity.plot(*zip(*RATIO_AT_CAPACITY.items(), strict=True), "k*", label="the paper's ρ")
    charts.log_x(by_capacity, sorted({*plan.capacities, *RATIO_AT_CAPACITY}), "capacity, in paths")
    by_capacity.set(title=f"Cora, ℓ = {CAPACITY_LENGTH}", ylabel="ρ", ylim=(0, 1.05))

    name = "lastfm" if "lastfm" in plan.lengths else "cora"
    _by_length(timing, results, name, cells)
    timing.set(title=TITLES[name])
    charts.log_y(timing, "seconds")
    return figure


def edge_reads(results: Results) -> Figure:
    """Figure 10."""
    return _counts(results, "edge_reads", "links read")


def thresholds(results: Results) -> Figure:
    """Figure 11."""
    figure, (row,) = _panels(results)
    for name, ax in row.items():
        for method in TRACED:
            found = results[results.plan.traced(name, method)]
            if len(steps := trace(results, found)):
                label = method if found.ok else f"{method} (stopped at a limit)"
                style = charts.style(method)
                ax.plot(*steps.T, drawstyle="steps-post", label=label, markevery=[-1], **style)
        proven = results[results.plan.paths(name, "auto", TRACED_LENGTH[name])]
        if proven.ok:
            optimum = results.as_gain(proven.cell, proven.best)
            colour = charts.style("auto")["color"]
            ax.axhline(optimum, color=colour, linestyle=":", label="the optimum, from auto")
        ax.set(title=f"{TITLES[name]}, ℓ = {TRACED_LENGTH[name]}", xscale="log")
        ax.set(xlabel="links read", ylabel="threshold")
        ax.ticklabel_format(axis="y", useOffset=False)
    return figure


def trace(results: Results, found: Measurement) -> np.ndarray:
    """Return rows of the links read and the threshold, on the paper's scale."""
    steps = np.array(found.facts.get("trace", ()), np.float64).reshape(-1, 2)
    steps = steps[np.isfinite(steps[:, 1])]
    gains = [results.as_gain(found.cell, total) for total in steps[:, 1]]
    return np.column_stack([np.maximum(steps[:, 0], 1), gains])


def compilation(results: Results) -> Figure:
    """Figure 12."""
    plan = results.plan
    figure, ((first, *others),) = charts.panels(1, len(plan.lengths) + 1, sharey=True)
    for x, method in enumerate(plan.compiled):
        compiling, loading = (results[cell] for cell in plan.first_calls(method))
        colour = charts.style(method)["color"]
        for found, shift, opacity in (compiling, -0.2, 1), (loading, 0.2, 0.4):
            if found.ok:
                bar = first.bar(x + shift, found.seconds, 0.4, color=colour, alpha=opacity)
                first.bar_label(bar, [str(found)], fontsize=8)
        if not (compiling.ok and loading.ok):
            first.text(x, 0.05, "failed", ha="center", transform=first.get_xaxis_transform())
        for ax in others:
            ax.axhline(compiling.seconds, color=colour, linestyle="--", linewidth=0.9)
    first.plot([], [], "k--", linewidth=0.9, label="time to compile")
    first.set_xticks(range(len(plan.compiled)), plan.compiled)
    first.set(
        title="First call: compiling, and from the cache", xlim=(-0.7, len(plan.compiled) - 0.3)
    )
    for name, ax in zip(plan.lengths, others, strict=True):
        _by_length(ax, results, name, length_cells(plan, EXACT))
        ax.set(title=f"Later calls: {TITLES[name]}")
    charts.log_y(first, "seconds")
    return figure


def paths_built(results: Results) -> Figure:
    """Figure 13."""
    return _counts(results, "paths_built", "paths built")


def _panels(results: Results, rows: int = 1) -> tuple[Figure, list[dict[str, Axes]]]:
    """Return a figure with a column for each network."""
    names = results.plan.lengths
    figure, grid = charts.panels(rows, len(names))
    for name, ax in zip(names, grid[0], strict=True):
        ax.set(title=TITLES[name])
    return figure, [dict(zip(names, row, strict=True)) for row in grid]


def _each_network(
    results: Results, cells: list[Cell], value: Callable[[Measurement], float], label: str
) -> Figure:
    figure, (row,) = _panels(results)
    for name, ax in row.items():
        _by_length(ax, results, name, cells, value)
        charts.log_y(ax, label)
    return figure


def _by_length(
    ax: Axes,
    results: Results,
    network: str,
    cells: list[Cell],
    value: Callable[[Measurement], float] = charts.seconds,
) -> None:
    """Draw a curve for each method among a network's cells."""
    cells = [cell for cell in cells if cell.network == network]
    for method in dict.fromkeys(cell.method for cell in cells):
        series = [results[cell] for cell in cells if cell.method == method]
        charts.curve(ax, [found.cell.length for found in series], series, value)
    charts.log_x(ax, sorted({cell.length for cell in cells}), "length, ℓ")


def _per_link(results: Results, found: Measurement, total: float) -> float:
    return results.as_gain(found.cell, total) / found.cell.length


def _counts(results: Results, counter: str, label: str) -> Figure:
    """Draw a counter, for the methods that keep it or whose cells failed."""
    cells = length_cells(results.plan, SCALABLE)
    counting = {
        cell.method
        for cell in cells
        if counter in results[cell].facts or results[cell].status == "failed"
    }
    cells = [cell for cell in cells if cell.method in counting]
    return _each_network(results, cells, lambda found: found.facts.get(counter) or math.nan, label)
