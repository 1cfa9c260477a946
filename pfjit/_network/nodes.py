"""The nodes of a network, and finding one by its label or number."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from pfjit._arrays import Array


@dataclass(frozen=True, eq=False)
class Nodes:
    """Checked nodes. Without labels, each node is labelled by its number."""

    count: int
    labels: tuple[Hashable, ...] | None = None
    attributes: dict[str, Array] = field(default_factory=dict)
