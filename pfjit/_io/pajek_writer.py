"""Writes a Pajek network in the form that most readers take: ASCII, with CRLF line ends."""

import math
import re
from collections.abc import Iterator
from itertools import takewhile
from typing import BinaryIO

import numpy as np

from pfjit._arrays import Floats
from pfjit._io.output import items, number_text, warn_of_attributes, write_lines
from pfjit._io.pajek import MEANINGS
from pfjit._network import Network

# All but printable ASCII, and whatever a reader could take for a quote or an escape.
_NEEDS_ESCAPE = re.compile(r'[^ -~]|["\\]|&(?=#)')


def write(network: Network, stream: BinaryIO) -> None:
    """Write every node, with its coordinates, and every link."""
    axes, first_mode = _coordinates(network), _first_mode(network)
    held = {*axes, "mode"} if first_mode else axes
    left_out = [name for name in network.node_attributes if name not in held]
    warn_of_attributes("a Pajek file", "node", left_out)
    warn_of_attributes("a Pajek file", "link", network.link_attributes)
    write_lines(_lines(network, list(axes.values()), first_mode), stream, "\r\n")


def _lines(network: Network, axes: list[Floats], first_mode: int) -> Iterator[str]:
    if network.similarity is not None:
        yield MEANINGS[network.similarity]
    yield f"*Vertices {network.n_nodes}" + (f" {first_mode}" if first_mode else "")
    for node, (label, *place) in enumerate(zip(network.labels, *map(items, axes), strict=True), 1):
        text = _NEEDS_ESCAPE.sub(lambda match: f"&#{ord(match[0])};", str(label))
        known = list(takewhile(math.isfinite, place))
        yield " ".join([f'{node} "{text}"', *map(repr, known if len(known) > 1 else [])])
    yield "*Arcs" if network.directed else "*Edges"
    columns = map(items, (network.source + 1, network.target + 1, network.weight))
    for source, target, weight in zip(*columns, strict=True):
        yield f"{source} {target} {number_text(weight)}"


def _coordinates(network: Network) -> dict[str, Floats]:
    """Return x and y, and z too, as far as the nodes have them as numbers."""
    axes = {}
    for name in "xyz":
        try:
            axes[name] = network.node_attributes[name].astype(np.float64)
        except (KeyError, TypeError, ValueError):
            break
    return axes if len(axes) > 1 else {}


def _first_mode(network: Network) -> int:
    """Return how many nodes have mode 1, if they come first and all links lead to mode 2."""
    mode = network.node_attributes.get("mode")
    if mode is None or mode.dtype.kind not in "iuf":
        return 0
    count = int((mode == 1).sum())
    crossing = (network.source < count) != (network.target < count)
    return count if count < len(mode) and (mode[count:] == 2).all() and crossing.all() else 0
