"""What a converter makes of another library's object."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from pfjit._network.checks import Similarity
from pfjit._network.meaning import Columns


class Edges(NamedTuple):
    """Unchecked arguments for `Network.from_edges`, and the columns that they were read from."""

    source: Any
    target: Any
    weight: Any
    labels: Iterable[Hashable] | None
    directed: bool
    n_nodes: int | None = None
    node_attributes: Mapping[str, Any] | None = None
    link_attributes: Mapping[str, Any] | None = None
    similarity: Similarity | None = None
    attributes: Mapping[str, Any] | None = None
    columns: Columns = Columns()
