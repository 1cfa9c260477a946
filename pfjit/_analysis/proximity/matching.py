"""Matches the nodes of several networks by their labels."""

from collections import Counter
from collections.abc import Hashable, Mapping

import numpy as np

from pfjit._arrays import Ints
from pfjit._errors import InputError, InputWarning, warn
from pfjit._network import Network
from pfjit._network.network import Nodes


class LabelWarning(InputWarning):
    """The networks' labels differ or repeat, so their nodes may be matched wrongly."""


def match_labels(networks: Mapping[Hashable, Network]) -> tuple[Nodes, list[Ints]]:
    """Return all the nodes, and for each network where its own are among them."""
    first = next(iter(networks.values()))
    are_alike = all(network.labels == first.labels for network in networks.values())
    for name, network in networks.items():
        if len(networks) > 1 and len(set(network.labels)) < network.n_nodes:
            [(label, count)] = Counter(network.labels).most_common(1)
            fault = f"{count:,} nodes of network {name!r} have the label {label!r}"
            if not are_alike:
                raise InputError(f"{fault}, so nodes cannot be matched by label; rename them")
            warn(
                f"{fault}; all networks list the same labels, so nodes are matched by position",
                LabelWarning,
            )
            break
    if are_alike:
        return first._nodes, [np.arange(first.n_nodes)] * len(networks)

    numbers: dict[Hashable, int] = {}
    places = [
        np.array([numbers.setdefault(label, len(numbers)) for label in network.labels], np.int64)
        for network in networks.values()
    ]
    _check_overlap(networks, tuple(numbers))
    has_all = first.n_nodes == len(numbers)
    return first._nodes if has_all else Nodes(len(numbers), tuple(numbers)), places


def _check_overlap(networks: Mapping[Hashable, Network], labels: tuple[Hashable, ...]) -> None:
    uses = Counter(label for network in networks.values() for label in network.labels)
    gaps = []
    for name, network in networks.items():
        if network.n_nodes == len(labels):
            continue
        own = set(network.labels)
        lacking = [label for label in labels if label not in own]
        if own and all(uses[label] == 1 for label in own):
            raise InputError(
                f"network {name!r} shares no label with the rest: it has {network.labels[0]!r} "
                f"and lacks {lacking[0]!r}; nodes are matched by label, so give them the same ones"
            )
        gaps.append(f"network {name!r} lacks {len(lacking):,}, such as {lacking[0]!r}")
    if gaps:
        more = f", and {len(gaps) - 2:,} more lack some" if len(gaps) > 2 else ""
        warn(
            f"the labels differ: of {len(labels):,} in all, {', and '.join(gaps[:2])}{more}; "
            "a node has no links in a network that lacks it, so check the spelling",
            LabelWarning,
        )
