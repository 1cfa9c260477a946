"""The call of pfjit behind a cell, and the facts that are kept of its answer."""

import hashlib
import warnings
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

import pfjit
from experiments import datasets
from experiments.reproduce.cells import (
    COMPLETE,
    LIMITS,
    MEMORY_LIMIT,
    NO_STRATEGY,
    Cell,
    warm_up_size,
)


@cache
def network_of(cell: Cell) -> pfjit.Network:
    """Return the cell's input."""
    if cell.network == COMPLETE:
        return datasets.complete_network(cell.nodes)
    return datasets.load(cell.network).network


def call(cell: Cell, net: pfjit.Network) -> Any:
    """Make the call. Of distances, as in Bay, the lightest paths are sought."""
    if cell.task == "prune":
        return pfjit.pfnet(net, q=cell.q, method=cell.method, progress=False)
    return pfjit.heavy_paths(
        net,
        cell.length,
        cell.k,
        method="heavypath" if cell.method == NO_STRATEGY else cell.method,
        strategy=False if cell.method == NO_STRATEGY else None,
        lightest=net.similarity is False,
        time_limit=cell.time_limit,
        memory_limit=MEMORY_LIMIT,
        capacity=cell.capacity,
        trace=cell.trace,
        progress=False,
    )


@cache
def warm_up(series: Cell) -> None:
    """Load a method's modules and kernels, by running it on small networks."""
    nodes, length = warm_up_size(series.method)
    networks = [datasets.random_network(200, 400), datasets.complete_network(nodes)]
    if series.task == "prune" and series.method == "auto":  # Its routes depend on the size.
        networks += [datasets.random_network(2000, 20_000), datasets.complete_network(100)]
    with warnings.catch_warnings(action="ignore"):
        for net in networks:
            call(replace(series, time_limit=1, length=length), net)


def facts_of(answer: Any) -> dict[str, Any]:
    """Return the status, the counters, and enough of the answer to compare it with others."""
    if isinstance(answer, pfjit.PFnet):
        pairs = np.sort([answer.source, answer.target], axis=0).astype(np.int64)
        digest = hashlib.sha256(np.sort(pairs[0] * answer.n_nodes + pairs[1]).tobytes())
        return {"status": "ok", "kept": answer.n_links, "links": digest.hexdigest()[:16]}
    stats = answer.stats
    return {
        "status": stats["reason"] if stats["reason"] in LIMITS else "ok",
        "weights": answer.weights.tolist(),
        "exact": bool(answer.exact),
        "bound": answer.bound,
        **{name: int(stats[name]) for name in ("edge_reads", "paths_built") if name in stats},
        "trace": stats["trace"].tolist() if "trace" in stats else [],
    }
