"""Checks the arguments that the plotting functions share."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Number
from typing import Any, TypeGuard

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from pfjit._arrays import Array, Ints
from pfjit._errors import InputError, whole_number
from pfjit._network import Network, checks
from pfjit._network.converters.frames import as_labelled, as_values, has_default_index, is_instance
from pfjit._viz.columns import node_column
from pfjit._viz.fonts import label_texts

LabelChoice = int | Iterable[Hashable] | None
Positions = str | tuple[str, str] | ArrayLike | Mapping[Any, ArrayLike] | None

# Labels tried for each one wanted, since some will not fit.
_TRIES_PER_LABEL = 3


@dataclass(frozen=True)
class LabelRequest:
    """Nodes to label and their texts, most important first. The first `count` that fit appear."""

    nodes: Ints
    texts: list[str]
    count: int
    n_required: int = 0  # So many of the first appear even if they must stand far off.


def axes_for(ax: Axes | None, n_nodes: int) -> Axes:
    """Return the caller's axes, or else those of a new pyplot figure."""
    return axes_of_size(ax, figure_size(n_nodes))


def axes_of_size(ax: Axes | None, inches: tuple[float, float]) -> Axes:
    """Return the caller's axes, or else those of a new pyplot figure of this size."""
    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(figsize=inches, layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not {type(ax).__name__}")
    return ax


def panels_for(axes: Iterable[Axes] | None, n_nodes: int) -> tuple[Axes, Axes]:
    """Return the caller's two axes, or else those of a new pyplot figure."""
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.figure(figsize=figure_size(n_nodes, 2), layout="constrained").subplots(1, 2)
    panels = list(axes) if isinstance(axes, Iterable) else []
    if len(panels) != 2 or not all(isinstance(ax, Axes) for ax in panels):
        raise InputError("axes must be two matplotlib Axes, as from pyplot.subplots(1, 2)")
    return panels[0], panels[1]


def two_titles(titles: Iterable[str]) -> tuple[str, str]:
    """Return the title of each panel."""
    texts = [] if isinstance(titles, str) or not isinstance(titles, Iterable) else list(titles)
    if len(texts) != 2:
        raise InputError(f"titles must be two texts, one for each panel, not {titles!r}")
    return texts[0], texts[1]


def figure_size(n_nodes: int, panels: int = 1) -> tuple[float, float]:
    """Return a width and height in inches."""
    width = float(np.interp(np.log10(n_nodes + 1), [1, 2, 4], [6, 10, 13]))
    return width * panels**0.8, 0.8 * width * panels**-0.15


def given_positions(net: Network, positions: Positions) -> Array | None:
    """Return the caller's positions, if any, as complex numbers."""
    if positions is None:
        return None
    positions = _by_label(net, positions)
    if isinstance(positions, str):
        points = _file_coordinates(net, positions)
    elif names_attributes(positions):
        points = np.column_stack([_coordinate(net, name) for name in positions])
    elif isinstance(positions, Mapping):
        for label in net.labels:
            if label not in positions:
                raise InputError(f"positions has no entry for the node {label!r}")
        rows = [positions[label] for label in net.labels]
        points = checks.as_array("positions", rows or np.empty((0, 2)))
    else:
        points = checks.as_array("positions", positions)
    if points.shape != (net.n_nodes, 2):
        raise InputError(
            f"positions must hold x and y for each node, in shape {(net.n_nodes, 2)}, "
            f"not {points.shape}"
        )
    points = checks.real_numbers(points, "positions").astype(np.float64)
    if (node := checks.first(~np.isfinite(points[:, 0]) | ~np.isfinite(points[:, 1]))) is not None:
        raise InputError(
            f"the position of the node {net.labels[node]!r} is {points[node].tolist()}; "
            "give it finite coordinates"
        )
    return points[:, 0] + 1j * points[:, 1]


def names_attributes(positions: object) -> TypeGuard[Iterable[str]]:
    """Tell whether `positions` refers to a network's own coordinates."""
    is_pair = isinstance(positions, tuple | list) and list(map(type, positions)) == [str, str]
    return is_pair or isinstance(positions, str)


def wanted_labels(
    net: Network, labels: LabelChoice, ranked: Ints, usual_count: int, all_tried: bool = False
) -> LabelRequest:
    """Return which of the `ranked` nodes the caller wants labelled.

    With `all_tried`, a count rules out no node, since a zoomed view may hold any of them.
    """
    if isinstance(labels, bool | np.bool_):
        labels = None if labels else 0
    if labels is None or isinstance(labels, Number):
        count = usual_count if labels is None else whole_number("labels", labels, 0)
        nodes = ranked if all_tried and count else ranked[: _TRIES_PER_LABEL * count]
    else:
        nodes = _named_nodes(net, labels, ranked)
        count = len(nodes)
    return LabelRequest(nodes, label_texts(net.labels[node] for node in nodes), count)


def _by_label(net: Network, positions: Any) -> Any:
    """Return a table whose rows have the nodes' labels as a mapping, and anything else as it is."""
    table = as_labelled(positions)
    if not is_instance(table, "pandas", "DataFrame") or has_default_index(table):
        return table
    is_labelled = table.index.is_unique and not set(table.index).isdisjoint(net.labels)
    is_numbered = table.index.dtype.kind in "iu" and not set(table.index).issuperset(net.labels)
    if not is_labelled or is_numbered:
        return table
    return dict(zip(table.index, table.to_numpy(), strict=True))


def _file_coordinates(net: Network, word: str) -> Array:
    if word != "file":
        raise InputError(f"positions must be 'file' or name two node attributes, not {word!r}")
    if not {"x", "y"} <= net.node_attributes.keys():
        raise InputError(
            "the network has no coordinates: its nodes lack the attributes 'x' and 'y'; "
            "name two others, or leave positions out"
        )
    points = np.column_stack([_coordinate(net, "x"), _coordinate(net, "y")])
    # Pajek draws in the unit square, with y downwards.
    return points * [1, -1] if ((points >= 0) & (points <= 1)).all() else points


def _coordinate(net: Network, name: str) -> Array:
    """Return a node attribute, negated if its name has a minus sign before it."""
    if name.startswith("-") and name not in net.node_attributes:
        return -_coordinate(net, name[1:])
    return node_column(net, "positions", name, {}).numbers("positions")


def _named_nodes(net: Network, labels: object, ranked: Ints) -> Ints:
    if isinstance(labels, str | Mapping) or not isinstance(labels, Iterable):
        raise InputError(f"labels must be a count or a list of node labels, not {labels!r}")

    known, turn = set(net.labels), dict[Hashable, int]()
    for label in as_values(labels):
        if not isinstance(label, Hashable) or label not in known:
            raise InputError(f"labels holds {label!r}, but no node has that label")
        turn.setdefault(label, len(turn))
    named = [node for node in ranked if net.labels[node] in turn]
    named.sort(key=lambda node: turn[net.labels[node]])
    return np.array(named, dtype=np.int64)
