"""What GML and JSON share: each node and link is a record of named values."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from pfjit import _memory
from pfjit._arrays import Array, Floats, Ints
from pfjit._io.core import attributes, links, notes, weights
from pfjit._io.core.attributes import Column
from pfjit._io.core.links import Columns, Links
from pfjit._io.core.options import Options
from pfjit._io.core.output import items
from pfjit._io.core.text import Text, shown
from pfjit._network import Network, meaning
from pfjit._network.checks import first
from pfjit._network.inference.column_roles import sample_rows

Record = dict[str, Any]


def network_of(
    text: Text,
    options: Options,
    nodes: Sequence[Record],
    ids: list[str],
    edges: Sequence[Record],
    ends: Ints,
    directed: bool,
    properties: Record,
) -> Network:
    """Return the network. `ends` has each link's two nodes in turn, and no record has them."""
    labels, node_columns = _labels_and_attributes(nodes, ids)
    columns = _columns(edges)
    names = {name: name for name in columns}
    name = weights.named(text, names, options.weight if edges else None) or weights.only_numeric(
        text,
        names,
        lambda name: name != "label" and _are_numbers(columns[name]),
        lambda name: map(str, columns[name][sample_rows(len(edges))]),
    )
    if name is None:
        weight = weights.uniform(len(edges), options)
    else:
        weight = _weights(text, columns.pop(name), options)
    one_way = np.full(len(edges), directed)
    network = links.network_of(
        Links(ends[0::2], ends[1::2], weight, one_way, columns),
        labels,
        directed_if_empty=directed,
        similarity=notes.meaning(str(properties.get(notes.PROPERTY, ""))),
        node_attributes=node_columns,
        attributes={key: value for key, value in properties.items() if key != notes.PROPERTY},
    )
    return network._read_from(meaning.Columns(weight=name))


def as_text(value: object) -> str:
    """Return an id or a label as text. NetworkX writes a tuple as a list."""
    return str(tuple(value) if isinstance(value, list) else value)


def take(text: Text, records: Sequence[Record], keys: Sequence[str], owner: str) -> list[Any]:
    """Remove values that every record must have, and return them in turn."""
    for number, record in enumerate(records, 1):
        for key in keys:
            if record.get(key) is None:
                raise text.error(f"{owner} {number:,} in the file has no {key}; add it")
    return [record.pop(key) for record in records for key in keys]


def nodes_at(text: Text, ends: Iterable[object], ids: list[str]) -> Ints:
    """Return the node that each end of a link names by its id."""
    places: dict[str, int] = {}
    for node, name in enumerate(ids):
        if places.setdefault(name, node) != node:
            raise text.error(f"the id {shown(name)} is used again; give each node its own")
    names = list(map(as_text, ends))
    nodes = np.array([places.get(name, -1) for name in names], np.int64)
    if (end := first(nodes < 0)) is not None:
        raise text.error(
            f"link {end // 2 + 1:,} in the file has the end {shown(names[end])}, "
            "but no node has that id; add the node"
        )
    return nodes


def link_columns(
    network: Network, ids: Column, spell: Callable[[str], str] = str
) -> dict[str, Column]:
    """Return the ends, the weight and the attributes of the links, as they are to be written."""
    columns = {
        "source": Column(ids.kind, [ids.texts[node] for node in items(network.source)]),
        "target": Column(ids.kind, [ids.texts[node] for node in items(network.target)]),
        "weight": attributes.column_of(network.weight),
    }
    return columns | attributes.columns_of(network.link_attributes, [*columns, "key"], spell)


def rows(columns: Mapping[str, Sequence[str | None]]) -> Iterator[list[tuple[str, str]]]:
    """Yield the names and values of each record, without its gaps."""
    for row in zip(*columns.values(), strict=True):
        yield [(name, text) for name, text in zip(columns, row, strict=True) if text is not None]


def _labels_and_attributes(nodes: Sequence[Record], ids: list[str]) -> tuple[list[str], Columns]:
    """Label the nodes as in GraphML. Ids that say more than the labels become an attribute."""
    columns = _columns(nodes)
    are_serial = any(ids == list(map(str, range(start, start + len(ids)))) for start in (0, 1))
    wanted = ("label", "name") if are_serial else ("label",)
    key = next((name for word in wanted for name in columns if name.lower() == word), None)
    if key is None:
        return ids, columns
    del columns[key]
    labels = [
        name if node.get(key) is None else as_text(node[key])
        for node, name in zip(nodes, ids, strict=True)
    ]
    if labels != ids and not are_serial and "id" not in columns:
        columns["id"] = attributes.id_column(ids)
    return labels, columns


def _columns(records: Sequence[Record]) -> Columns:
    names = dict.fromkeys(name for record in records for name in record)
    _memory.require(16 * len(records) * len(names), "holding the attributes", "remove some")
    return {name: _typed([record.get(name) for record in records]) for name in names}


def _typed(values: list[Any]) -> Array:
    types = set(map(type, values)) - {type(None)}
    if types in ({bool}, {int}):
        return attributes.array_of(values, "boolean" if bool in types else "long")
    if float in types and types <= {int, float}:
        with suppress(OverflowError):
            return attributes.array_of(values, "double")
    return np.fromiter(values, object, len(values))


def _are_numbers(values: Array) -> bool:
    if values.dtype != object:
        return values.dtype.kind != "b"
    given = [value for value in values if value is not None]
    return bool(given) and all(_number(value) is not None for value in given)


def _number(value: Any) -> float | None:
    """Return a value as a number, also if it is written as text. A gap is NaN."""
    try:
        return None if isinstance(value, bool) else np.nan if value is None else float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def _weights(text: Text, given: Array, options: Options) -> Floats:
    found = list(map(_number, given.tolist()))
    values = weights.with_default(np.array(found, np.float64), options)
    if None in found:
        link = found.index(None)
        fault = f"the weight {shown(str(given[link]))} is not a number; correct it"
    elif not_finite := weights.first_fault(values):
        link, fault = not_finite
    else:
        return values
    raise text.error(f"link {link + 1:,} in the file: {fault}")
