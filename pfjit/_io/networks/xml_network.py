"""What GraphML and GEXF share: nodes and links with ids and typed attributes."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._io.core import attributes, weights
from pfjit._io.core.attributes import Kind
from pfjit._io.core.links import Columns, Links, network_of
from pfjit._io.core.options import Options
from pfjit._io.core.text import Text, shown
from pfjit._io.networks.xml_elements import Element
from pfjit._network import Network, meaning
from pfjit._network.checks import Similarity, first
from pfjit._network.inference.column_roles import plain, sample_rows

_KINDS: dict[str, Kind] = {
    "boolean": "boolean",
    **dict.fromkeys(("byte", "short", "int", "integer", "long", "biginteger"), "long"),
    **dict.fromkeys(("float", "double", "bigdecimal"), "double"),
}
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_PARSERS: dict[Kind, Callable[[str], Any]] = {
    "boolean": lambda word: _TRUTH[word.strip().lower()],
    "long": int,
    "double": float,
}


def kind_of(declared: str) -> Kind:
    """Return the type that either format's name for one stands for. The rest are text."""
    return _KINDS.get(declared.lower(), "string")


def parsed(word: str, kind: Kind) -> Any:
    """Return a value, or None for a blank number. A ValueError or KeyError says it is neither."""
    if kind == "string":
        return word
    return _PARSERS[kind](word) if word.strip() else None


@dataclass
class AttributeTable:
    """The nodes or the links so far: where each starts, and their attributes by name."""

    text: Text
    offsets: list[int] = field(default_factory=list)
    kinds: dict[str, Kind] = field(default_factory=dict)
    values: dict[str, dict[int, str]] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)

    def declare(self, name: str, kind: Kind, default: str | None = None) -> None:
        """Add an attribute. NetworkX declares one again for each type among its values."""
        known = self.kinds.setdefault(name, kind)
        if known != kind:
            self.kinds[name] = "double" if {known, kind} == {"long", "double"} else "string"
        self.values.setdefault(name, {})
        if default is not None:
            self.defaults[name] = default

    def put(self, name: str, value: str, kind: Kind = "string") -> None:
        """Give the latest row a value. `kind` counts if the attribute is new."""
        if name not in self.kinds:
            self.declare(name, kind)
        self.values[name][len(self.offsets) - 1] = value

    def used(self) -> list[str]:
        """Return the attributes that have any value."""
        return [name for name, values in self.values.items() if values or name in self.defaults]

    def sample(self, name: str) -> list[str]:
        """Return the sample of an attribute's values on which guesses are based."""
        rows = sample_rows(len(self.offsets)).tolist()
        return [self.values[name].get(row, "").strip() for row in rows]

    def take(self, name: str, kind: Kind | None = None) -> Array:
        """Remove an attribute, and return its values."""
        kind = kind or self.kinds[name]
        given = self.values.pop(name)
        default = self.defaults.get(name)
        values = []
        for row, offset in enumerate(self.offsets):
            word = given.get(row, default)
            try:
                values.append(None if word is None else parsed(word, kind))
            except (KeyError, ValueError):
                fault = f"the {name} {shown(str(word))} is not of the type {kind}; correct it"
                raise self.text.error(fault, offset) from None
        return attributes.array_of(values, kind)

    def take_all(self) -> Columns:
        """Remove the remaining attributes, and return those that have any value."""
        return {name: self.take(name) for name in self.used()}


class NetworkBuilder:
    """Collects a file's nodes and links, which may come in any order."""

    def __init__(self, text: Text) -> None:
        self.text, self.nodes, self.links = text, AttributeTable(text), AttributeTable(text)
        self._ids: dict[str, int] = {}
        self._ends: list[str] = []
        self._one_way: list[bool] = []
        self._weight_name: str | None = None

    def add_node(self, element: Element) -> None:
        """Start a row of `nodes`."""
        name = element.require("id", self.text)
        if name in self._ids:
            fault = f"the id {shown(name)} is used again; give each node its own"
            raise self.text.error(fault, element.offset)
        self._ids[name] = len(self._ids)
        self.nodes.offsets.append(element.offset)

    def add_link(self, element: Element, one_way: bool) -> None:
        """Start a row of `links`."""
        self._ends += (element.require("source", self.text), element.require("target", self.text))
        self._one_way.append(one_way)
        self.links.offsets.append(element.offset)

    def has_serial_ids(self) -> bool:
        """Tell whether the ids only count the nodes, from 0, n0 or 1."""
        return any(
            all(name == f"{prefix}{node + start}" for name, node in self._ids.items())
            for prefix, start in (("", 0), ("n", 0), ("", 1))
        )

    def weights(self, name: str | None, options: Options, omitted: float = math.nan) -> Floats:
        """Take the weights out of the link attributes. `omitted` is for a link that has none."""
        if name is not None and options.weight is None and plain(name) != "weight":
            # The name was a guess, and the values may still rule it out.
            name = weights.only_numeric(self.text, {name: name}, bool, self.links.sample)
        self._weight_name = name
        if name is None:
            return weights.uniform(len(self._one_way), options)
        if not math.isnan(omitted) and options.default_weight is None:
            self.links.defaults.setdefault(name, str(omitted))
        values = weights.with_default(self.links.take(name, "double"), options)
        if found := weights.first_fault(values):
            link, fault = found
            raise self.text.error(fault, self.links.offsets[link])
        return values

    def network(
        self,
        label: str | None,
        weight: Floats,
        directed_if_empty: bool,
        similarity: Similarity | None,
        properties: Mapping[str, Any],
    ) -> Network:
        """Return the network. Ids that say more than the labels become the attribute "id"."""
        ids = labels = list(self._ids)
        if label is not None:
            given = self.nodes.take(label, "string").tolist()
            labels = [a if b is None else b for a, b in zip(ids, given, strict=True)]
        columns = self.nodes.take_all()
        if labels != ids and "id" not in columns and not self.has_serial_ids():
            columns["id"] = attributes.id_column(ids)
        ends = self._nodes_at_ends()
        return network_of(
            Links(
                ends[0::2], ends[1::2], weight, np.array(self._one_way, bool), self.links.take_all()
            ),
            labels,
            directed_if_empty=directed_if_empty,
            similarity=similarity,
            node_attributes=columns,
            attributes=properties,
        )._read_from(meaning.Columns(weight=self._weight_name))

    def _nodes_at_ends(self) -> Ints:
        nodes = np.array([self._ids.get(name, -1) for name in self._ends], np.int64)
        if (end := first(nodes < 0)) is not None:
            fault = f"there is no node with the id {shown(self._ends[end])}; add it"
            raise self.text.error(fault, self.links.offsets[end // 2])
        return nodes


def written_ids(
    network: Network, is_valid: Callable[[str], object]
) -> tuple[list[str], dict[str, Array]]:
    """Return an id for each node, and the attributes that are left to write."""
    ids, others = attributes.node_ids(network, is_valid)
    return ids or [f"n{node}" for node in range(network.n_nodes)], others
