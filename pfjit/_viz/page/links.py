"""Chooses the links of a page, in the order in which the slider adds them."""

from dataclasses import dataclass

import numpy as np

from pfjit._analysis.pfnet.critical import critical_r
from pfjit._arrays import Floats, Ints
from pfjit._errors import InputError, warn
from pfjit._network import Network
from pfjit._network.checks import Similarity
from pfjit._network.link_list import LinkList
from pfjit._pathfinder import PFnet, arguments
from pfjit._viz.figures.network import drawable_graph, most_links
from pfjit._viz.graph import StrengthGraph

_MOST_LINKS = 100_000


@dataclass(frozen=True)
class Slider:
    """Each link's critical r, in falling order; where the slider starts; and how low it can go."""

    critical: Floats
    r: float
    q: int
    least_r: float


@dataclass(frozen=True)
class PageLinks:
    """Every link that the page can show, and the graph that it shows on opening."""

    links: LinkList
    initial: StrengthGraph
    slider: Slider | None = None


def all_links(net: Network, similarity: Similarity | None, q: int | None) -> PageLinks:
    """Return the links of a network that is not to be pruned."""
    if q is not None:
        raise InputError("with r=None nothing is pruned, so q has no meaning; leave it out")
    graph = drawable_graph(net._arranged(merge="keep", similarity=similarity), _MOST_LINKS)
    return PageLinks(graph.links, graph)


def family_links(
    net: Network,
    r: float,
    q: int | None,
    similarity: Similarity | None,
    rtol: float,
    workers: int | None,
    progress: bool | None,
) -> PageLinks:
    """Return the links of PFnet(1, q), or else of the least r whose links a page can hold."""
    r, q = arguments.exponent(r), arguments.most_links(q, net)
    if isinstance(net, PFnet) and net.r > 1:
        warn(
            f"the network is already pruned at r = {net.r:g}, so the slider cannot bring links "
            "back; give the network before pruning, or say r=None for a page without a slider"
        )
    critical = critical_r(
        net, q, similarity=similarity, rtol=rtol, workers=workers, progress=progress
    )
    net = net._arranged(merge="keep", similarity=similarity)
    chosen, least_r = _within_bounds(net, critical, r)
    graph, critical = StrengthGraph.of(net, chosen), critical[chosen]
    initial = StrengthGraph.of(net, np.sort(chosen[critical >= r]))  # As `plot` would see it.
    return PageLinks(graph.links, initial, Slider(critical, r, q, least_r))


def _within_bounds(net: Network, critical: Floats, r: float) -> tuple[Ints, float]:
    """Return links by falling critical r, and the least r whose PFnet they hold in full."""
    most = most_links(net, _MOST_LINKS)
    order = np.flatnonzero(critical >= 1)
    order = order[np.argsort(-critical[order], kind="stable")]
    if len(order) <= most:
        return order, 1.0
    first_left_out = critical[order[most]]
    if r <= first_left_out:
        cure = "give a higher r, or save" if first_left_out < np.inf else "save"
        raise InputError(
            f"the PFnet has {int((critical >= r).sum()):,} links, and a page holds {most:,}; "
            f"{cure} the picture as PNG, SVG or PDF"
        )
    least_r = min(float(np.floor(100 * first_left_out + 1.001)) / 100, r)
    warn(f"a page holds {most:,} links, so its slider goes down to r = {least_r:g} only")
    return order[critical[order] >= least_r], least_r
