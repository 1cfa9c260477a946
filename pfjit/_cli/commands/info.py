"""`pfjit info`."""

from typing import TYPE_CHECKING, Any

import click

from pfjit._cli.common import options
from pfjit._cli.common.command import Command, describe_weights

if TYPE_CHECKING:
    from pfjit import Network


@click.command(cls=Command)
@options.reading
def info(**reading: Any) -> None:
    """Describe a network, as pfjit reads it."""
    network = options.read_input(**reading, report_columns=False)
    network._warn_of_doubt()
    facts = _facts(network)
    width = max(map(len, facts))
    for name, fact in facts.items():
        click.echo(f"{name:<{width}}  {fact}")


def _facts(network: "Network") -> dict[str, str]:
    import numpy as np
    from scipy.sparse.csgraph import connected_components

    n, weight = network.n_nodes, network.weight
    n_components, component = connected_components(network.to_scipy(), directed=False)
    sizes = np.bincount(component)
    n_pairs = len(np.unique(network._link_list.pair_keys()))
    facts = {
        "nodes": f"{n:,}",
        "links": f"{network.n_links:,}, {'directed' if network.directed else 'undirected'}",
        "weights": describe_weights(network.similarity),
    }
    if used := {
        role: name for role, name in network._columns._asdict().items() if name is not None
    }:
        facts["columns"] = ", ".join(f"{role} {name!r}" for role, name in used.items())
    if len(weight):
        facts["range"] = f"{weight.min():g} to {weight.max():g}, median {np.median(weight):g}"
    return facts | {
        "components": f"{n_components:,}, the largest of size {sizes.max(initial=0):,}",
        "isolated nodes": f"{np.count_nonzero(sizes == 1):,}",
        "loops": f"{np.count_nonzero(network.source == network.target):,}",
        "parallel links": f"{network.n_links - n_pairs:,}",
        "first labels": ", ".join(map(repr, network.labels[:5])) or "none",
        "node attributes": ", ".join(map(repr, network.node_attributes)) or "none",
        "link attributes": ", ".join(map(repr, network.link_attributes)) or "none",
    }
