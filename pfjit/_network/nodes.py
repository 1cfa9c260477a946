"""The nodes of a network, and finding one by its label or number."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property

import numpy as np

from pfjit._arrays import Array
from pfjit._errors import InputError, warn


@dataclass(frozen=True, eq=False)
class Nodes:
    """Checked nodes. Without labels, each node is labelled by its number."""

    count: int
    labels: tuple[Hashable, ...] | None = None
    attributes: dict[str, Array] = field(default_factory=dict)

    @cached_property
    def all_labels(self) -> tuple[Hashable, ...]:
        """The label of each node, even if none were given."""
        return tuple(range(self.count)) if self.labels is None else self.labels

    def number_of(self, name: str, node: Hashable) -> int:
        """Find the node that the argument `name` means: by its label, or else by its number."""
        if not isinstance(node, Hashable):
            raise InputError(f"{name} must be one node's label or number, not {node!r}")
        matches = [number for number, label in enumerate(self.all_labels) if label == node]
        if len(matches) > 1:
            raise InputError(
                f"{name}={node!r} is the label of {len(matches):,} nodes; "
                f"give a node number, such as {matches[0]} or {matches[1]}"
            )
        if matches:
            return matches[0]
        if isinstance(node, int | np.integer) and 0 <= node < self.count:
            if str(node) in self.all_labels and self.all_labels[node] != str(node):
                warn(
                    f"the int {node} is read as a node number, so {name} is the node labelled "
                    f"{self.all_labels[node]!r}; for the label, give the text {str(node)!r}"
                )
            return int(node)
        by_text = {str(label): label for label in self.all_labels}
        close = get_close_matches(str(node), by_text, n=1)
        hint = f"; did you mean {by_text[close[0]]!r}?" if close else ""
        raise InputError(f"{name}={node!r} is not a node of the network{hint}")
