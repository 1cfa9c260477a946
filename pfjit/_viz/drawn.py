"""A network with the positions, colours and sizes of its picture, for other programs to show."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from pfjit._arrays import Array
from pfjit._errors import whole_number
from pfjit._network import Network
from pfjit._viz import arguments
from pfjit._viz.arguments import LabelChoice, Positions
from pfjit._viz.clusters import drawn_communities
from pfjit._viz.columns import Values
from pfjit._viz.figures.canvas import Canvas
from pfjit._viz.figures.network import drawable_graph
from pfjit._viz.layout import lay_out
from pfjit._viz.palette import hex_codes
from pfjit._viz.style import Style


def as_drawn(
    net: Network,
    *,
    color: Values = None,
    size: Values = None,
    width: Values = None,
    labels: LabelChoice = None,
    positions: Positions = None,
    seed: int = 0,
    title: str | None = None,
    progress: bool | None = None,
) -> Network:
    """Return a network with what `pfjit.plot` would draw, given the same keywords.

    The nodes gain ``x``, ``y``, ``color`` and ``size``, a radius in points, and also ``cluster``
    if they are coloured by community. Other values that they had under such a name are kept, as
    ``original_x`` and so on. With ``positions="file"``, the coordinates stay as they are.
    """
    seed = whole_number("seed", seed, 0)
    places, graph = arguments.given_positions(net, positions), drawable_graph(net)
    style = Style.of(net, graph, seed, color, size, width)
    if places is None:
        places = lay_out(graph, seed, progress=progress)
    canvas = Canvas(Figure(arguments.figure_size(net.n_nodes)).add_subplot(), places)

    drawn: dict[str, Array] = {}
    if not isinstance(positions, str):
        drawn |= {"x": places.real.copy(), "y": places.imag.copy()}
    drawn["color"] = np.array(hex_codes(style.colouring.colours), dtype=object)
    drawn["size"] = style.radii(canvas.node_spacing)
    if isinstance(color, str) and color == "community" and color not in net.node_attributes:
        drawn["cluster"] = drawn_communities(graph, seed)
    nodes = replace(net._nodes, attributes=_with_originals(dict(net.node_attributes), drawn))
    return Network(
        nodes, net._links, net.similarity, net.attributes, _columns=net._columns, _doubt=net._doubt
    )


def _with_originals(own: dict[str, Array], drawn: dict[str, Array]) -> dict[str, Array]:
    changed = [name for name in drawn if name in own and own[name].tolist() != drawn[name].tolist()]
    # These describe the values that give way.
    changed += [part for name, part in (("x", "z"), ("cluster", "cluster_name")) if name in changed]
    for name in filter(own.__contains__, changed):
        spare = f"original_{name}"
        while spare in own:
            spare += "_"
        own[spare] = own.pop(name)
    return own | drawn
