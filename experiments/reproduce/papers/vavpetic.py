"""Vavpetič (2010): Sparse against Binary Pathfinder on text networks."""

import math
from collections.abc import Iterator, Sequence

import pandas as pd
from matplotlib.figure import Figure

from experiments.reproduce import artifacts, charts, published
from experiments.reproduce.artifacts import Artifact, Claim, Finding, Paper, both_times, undecided
from experiments.reproduce.cells import COMPLETE, Cell, format_number
from experiments.reproduce.papers import vavpetic_pictures as pictures
from experiments.reproduce.plans import Plan
from experiments.reproduce.results import Results

_METHODS = ("binary", "sparse", "auto")


def _rows_i(plan: Plan) -> list[published.TableIRow]:
    return [row for row in published.TABLE_I if row.network in plan.text_networks]


def _rows_ii(plan: Plan) -> list[published.TableIIRow]:
    return [row for row in published.TABLE_II if row.network in plan.text_networks]


def _cells_i(plan: Plan) -> list[Cell]:
    return [plan.text(row.network, method) for row in _rows_i(plan) for method in _METHODS]


def _cells_ii(plan: Plan) -> list[Cell]:
    rows = _rows_ii(plan)
    return [plan.text(row.network, m, q) for row in rows for q in plan.qs for m in _METHODS]


def _quoted(seconds: float) -> str:
    return f"≈{seconds}" if seconds in published.APPROXIMATE else f"{seconds:.3f}"


def _table_i(results: Results) -> pd.DataFrame:
    rows = []
    for row in _rows_i(results.plan):
        net = results.data[row.network].network
        ours = {method: results[results.plan.text(row.network, method)] for method in _METHODS}
        kept = {str(found.facts["kept"]) for found in ours.values() if found.ok}
        rows.append(
            {
                "Network": row.network,
                "Data": results.kind_of_data(row.network),
                "n": net.n_nodes,
                "m": net.n_links,
                "Paper: Binary": _quoted(row.binary),
                "Paper: Sparse": _quoted(row.sparse),
                "Paper: links kept": row.kept,
                **{f"pfjit: {method}": str(found) for method, found in ours.items()},
                "pfjit: links kept": " or ".join(sorted(kept)),
            }
        )
    return pd.DataFrame(rows)


def _table_ii(results: Results) -> pd.DataFrame:
    plan = results.plan
    return pd.DataFrame(
        {
            "Network": row.network,
            "Data": results.kind_of_data(row.network),
            "q": q,
            "Paper: Binary": _quoted(row.binary[published.QS.index(q)]),
            "Paper: Sparse": _quoted(row.sparse[published.QS.index(q)]),
            **{f"pfjit: {m}": str(results[plan.text(row.network, m, q)]) for m in _METHODS},
        }
        for row in _rows_ii(plan)
        for q in plan.qs
    )


def _figure_3(results: Results) -> Figure:
    plan, q = results.plan, results.plan.qs[-1]
    at_q = published.QS.index(q)
    quoted = {
        None: [row[:4] for row in _rows_i(plan)],
        q: [(*row[:2], row.binary[at_q], row.sparse[at_q]) for row in _rows_ii(plan)],
    }
    chart, grid = charts.panels(2, 2, sharey="row")
    chart.set_size_inches(11, 8.5)
    for (theirs, ours), (limit, every_row) in zip(grid, quoted.items(), strict=True):
        _, names, *columns = zip(*(r for r in every_row if r[0] == published.LONG), strict=True)
        xs = range(len(names))
        for method, seconds in zip(_METHODS, columns, strict=False):
            theirs.plot(xs, seconds, linestyle="--", **charts.style(method))
        for method in _METHODS:
            charts.curve(ours, xs, [results[plan.text(name, method, limit)] for name in names])
        for ax, whose in (theirs, "The paper's times"), (ours, "pfjit"):
            ax.set(title=f"{whose}, q = {limit or 'n − 1'}")
            ax.set_xticks(xs, names, rotation=25, ha="right", fontsize=8)
        charts.log_y(theirs, "seconds")
    return chart


def _sparse_is_faster(results: Results, cells: Sequence[Cell]) -> Iterator[Finding]:
    ratios = []
    for cell in cells:
        if cell.method != "binary":
            continue
        binary, sparse = results[cell], results[results.plan.text(cell.network, "sparse", cell.q)]
        if gap := undecided(binary, sparse):
            yield gap
            return
        ratios.append(binary.seconds / sparse.seconds)
        if ratios[-1] <= 1:
            yield Finding(False, f"{cell} takes {both_times(binary, sparse)}")
    least, most = map(format_number, (min(ratios), max(ratios)))
    yield Finding(
        min(ratios) > 1,
        f"`sparse` is faster in {sum(ratio > 1 for ratio in ratios)} of {len(ratios)} cases; "
        f"`binary` takes {least} to {most} times as long",
    )


def _sparse_grows_slower(results: Results) -> Iterator[Finding]:
    # On the smallest network, the cost of a call hides that of the algorithm.
    names = [row.network for row in _rows_i(results.plan) if row.version == published.LONG][1:]
    names = [name for name in names if "dense" not in name]
    if len(names) < 2:
        return
    ends = names[0], names[-1]
    sizes = [results.data[name].network.n_nodes for name in ends]
    binary, sparse = ([results[results.plan.text(name, m)] for name in ends] for m in _METHODS[:2])
    yield undecided(*binary, *sparse) or Finding(
        artifacts.growth(sizes, sparse) < artifacts.growth(sizes, binary),
        f"from n={sizes[0]:,} to {sizes[1]:,}, `sparse` grows as n^"
        f"{artifacts.growth(sizes, sparse):.1f} "
        f"and `binary` as n^{artifacts.growth(sizes, binary):.1f}",
    )


def _binary_ignores_links(results: Results) -> Iterator[Finding]:
    for size in "2k", "5k":
        dense, sparse = (
            results[results.plan.text(size + k, "binary")] for k in ("dense", "sparse")
        )
        yield undecided(dense, sparse) or Finding(
            abs(math.log(dense.seconds / sparse.seconds)) < math.log(1.5),
            f"{size}dense against {size}sparse: {both_times(dense, sparse)}",
        )


PAPER = Paper(
    "Vavpetič: Sparse Pathfinder on text networks",
    'A. Vavpetič (2010), "An implementation of the Pathfinder algorithm for sparse networks and '
    'its application on text networks". His networks are not public. Ours have the same n and m '
    "and, where he gives them, the same topics and numbers of documents. Networks that end in "
    "`_short` follow the paper's short version, which has other sizes and another machine. "
    "Our `sparse` ends each search at the node's longest link, which his does only for q < n − 1.",
    (
        Artifact(
            "vavpetic-table-1",
            "Vavpetič, Table I: q = n − 1",
            "Seconds at r = ∞. The paper's columns are quoted, and describe its own networks.",
            _table_i,
            _cells_i,
        ),
        Artifact(
            "vavpetic-table-2",
            "Vavpetič, Table II: small q",
            "Seconds at r = ∞. The paper's columns are quoted, and describe its own networks.",
            _table_ii,
            _cells_ii,
        ),
        Artifact(
            "vavpetic-figure-1",
            "After Vavpetič, Figure 1: a small example",
            "A link is kept where its weight equals the distance between its ends (boxed).",
            pictures.small_example,
        ),
        Artifact(
            "vavpetic-figure-2",
            "After Vavpetič, Figure 2: 300 words before and after pruning",
            "The 300 commonest words of 100 abstracts on stem cells, with 3,000 links. Weights are "
            "cosines: by the paper's weight, the topic's own words would be the only hubs.",
            pictures.before_and_after,
            untimed_networks=lambda plan: [pictures.WORDS],
        ),
        Artifact(
            "vavpetic-figure-3",
            "After Vavpetič, Figure 3: running times",
            "The left panels quote the paper, whose two largest times for Binary are approximate.",
            _figure_3,
            lambda plan: [
                cell
                for cell in _cells_i(plan) + _cells_ii(plan)
                if cell.q in (None, plan.qs[-1]) and not cell.network.endswith("_short")
            ],
        ),
    ),
    (
        Claim(
            "Sparse and Binary Pathfinder give the same network",
            lambda results: artifacts.same_answers(results, lambda cell: cell.network != COMPLETE),
        ),
        Claim(
            "Sparse is faster than Binary on every network at q = n − 1",
            lambda results: _sparse_is_faster(results, _cells_i(results.plan)),
        ),
        Claim(
            "Sparse is faster at q = 3, 5 and 10 too",
            lambda results: _sparse_is_faster(results, _cells_ii(results.plan)),
        ),
        Claim("Sparse's time grows more slowly with n than Binary's", _sparse_grows_slower),
        Claim("Binary's time does not depend on m (within 1.5×)", _binary_ignores_links),
    ),
)
