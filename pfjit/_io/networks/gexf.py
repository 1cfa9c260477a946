"""Reads and writes Gephi's format (.gexf)."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from pfjit._arrays import Array
from pfjit._errors import warn
from pfjit._io.core import attributes, notes, weights
from pfjit._io.core.attributes import Column
from pfjit._io.core.options import Options
from pfjit._io.core.output import items, number_text, write_lines
from pfjit._io.core.source import Source
from pfjit._io.core.text import choices
from pfjit._io.networks.colours import hex_colours
from pfjit._io.networks.xml_elements import DECLARATION, Element, Escaper, elements
from pfjit._io.networks.xml_network import AttributeTable, NetworkBuilder, kind_of, written_ids
from pfjit._network import Network

# The version that the most readers take.
_NAMESPACE = "http://www.gexf.net/1.2draft"

# What a node or link says in its own tag, beside its ends and its weight.
_OWN = ("label", "kind", "pid", "start", "end", "timestamp")


def read(source: Source, options: Options) -> Network:
    """Return the nodes and links, with their positions, sizes and colours as attributes."""
    text = source.xml
    graph, titles = NetworkBuilder(text), {"node": dict[str, str](), "edge": dict[str, str]()}
    top, meaning, changing = None, None, None
    for element in elements(text, "gexf", ("keywords", "attribute", "graph", "node", "edge")):
        if element.tag == "keywords":
            meaning = notes.meaning(element.text)
        elif element.tag == "graph":
            top = element
        elif element.tag == "attribute":
            _declare(element, titles, graph)
        else:
            if element.tag == "node":
                graph.add_node(element)
            else:
                graph.add_link(element, _is_one_way(element))
            table = graph.nodes if element.tag == "node" else graph.links
            if _read_values(element, titles[element.tag], table):
                changing = changing or element
    if top is None:
        raise text.error("there is no <graph>; check the file")
    if changing:
        fault = "spells are skipped, and of values that change over time the first is read"
        warn(f"{text.place(changing.offset)}: {fault}")

    names = {name: name for name in graph.links.used()}
    name = weights.named(text, names, options.weight if graph.links.offsets else None)
    numeric = [
        other
        for other in weights.candidates(names)
        if graph.links.kinds[other] in ("long", "double") and other != "thickness"
    ]
    if name is None and numeric:
        warn(
            f"{text.name}: no link has a weight, so each weighs 1; or {choices('weight', numeric)}"
        )
    # Gephi leaves out a weight of 1.
    weight = graph.weights(name, options, 1.0 if name == "weight" else np.nan)
    label = "label" if "label" in graph.nodes.used() else None
    return graph.network(label, weight, _is_one_way(top), meaning, {})


def write(network: Network, stream: BinaryIO) -> None:
    """Write every node and link with its attributes. Gephi draws those that it knows."""
    with Escaper() as escape:
        write_lines(_lines(network, escape), stream)


def _is_one_way(element: Element | None) -> bool:
    """Return what a link says of its direction, or else what its graph says."""
    while element is not None:
        key = "type" if element.tag == "edge" else "defaultedgetype"
        if stated := element.attributes.get(key):
            return stated.lower() == "directed"
        element = element.parent
    return False


def _declare(element: Element, titles: dict[str, dict[str, str]], graph: NetworkBuilder) -> None:
    owner = element.parent.attributes.get("class", "").lower() if element.parent else ""
    if owner in titles:
        key, stated = element.require("id", graph.text), element.attributes
        # Gephi declares a weight that changes over time under this id.
        name = titles[owner][key] = key if key == "weight" else stated.get("title") or key
        default = next((child.text for child in element.children if child.tag == "default"), None)
        (graph.nodes if owner == "node" else graph.links).declare(
            name, kind_of(stated.get("type", "")), default
        )


def _read_values(element: Element, titles: dict[str, str], table: AttributeTable) -> bool:
    """Read what a node or link has. Tell whether any of it changes over time."""
    values, changes = dict[str, str](), False
    for name in _OWN:
        if name in element.attributes:
            table.put(name, element.attributes[name])
    if "weight" in element.attributes:
        table.put("weight", element.attributes["weight"], "double")
    for part in element.descendants():
        stated = part.attributes
        if part.tag == "attvalue":
            key = (
                stated["id"]
                if "id" in stated and "for" not in stated
                else part.require("for", table.text)
            )
            changes |= key in values
            table.put(
                titles.get(key, key), values.setdefault(key, part.require("value", table.text))
            )
        elif part.tag == "position":
            for axis in (axis for axis in "xyz" if axis in stated):
                table.put(axis, stated[axis], "double")
        elif part.tag in ("size", "thickness", "shape"):
            table.put(
                part.tag,
                part.require("value", table.text),
                "string" if part.tag == "shape" else "double",
            )
        elif part.tag == "color":
            table.put("color", _colour(part, table))
            if "a" in stated:
                table.put("alpha", stated["a"], "double")
        changes |= part.tag in ("spell", "slice")
    return changes


def _colour(element: Element, table: AttributeTable) -> str:
    if "hex" in element.attributes:
        return element.attributes["hex"].lower()
    try:
        return "#" + bytes(int(element.require(part, table.text)) for part in "rgb").hex()
    except ValueError:
        raise table.text.error(
            "a colour needs r, g and b from 0 to 255; correct it", element.offset
        ) from None


def _lines(network: Network, escape: Escaper) -> Iterator[str]:
    ids, others = written_ids(network, str.isprintable)
    ids, remaining = list(map(escape, ids)), dict(network.link_attributes)
    node_viz = [_positions(others), _sizes(others, "size"), _colours(others)]
    link_viz = [_sizes(remaining, "thickness"), _colours(remaining)]
    link_labels: list[str | None] = [None] * network.n_links
    if "label" in remaining and attributes.column_of(remaining["label"]).kind == "string":
        link_labels = attributes.column_of(remaining.pop("label")).texts
    nodes = attributes.columns_of(others, ["label"])
    links = attributes.columns_of(remaining, ["weight"])

    yield DECLARATION
    yield f'<gexf xmlns="{_NAMESPACE}" xmlns:viz="{_NAMESPACE}/viz" version="1.2">'
    yield from (f"<meta><keywords>{note}</keywords></meta>" for note in notes.of_meaning(network))
    direction = "directed" if network.directed else "undirected"
    yield f'<graph defaultedgetype="{direction}" mode="static">'
    for owner, columns in (("node", nodes), ("edge", links)):
        if columns:
            yield f'<attributes class="{owner}" mode="static">'
            for k, (name, (kind, _)) in enumerate(columns.items()):
                yield f'<attribute id="{k}" title="{escape(name)}" type="{kind}"/>'
            yield "</attributes>"
    yield "<nodes>"
    for node, (name, label) in enumerate(zip(ids, network.labels, strict=True)):
        inside = _inside(node, nodes, node_viz, escape)
        yield f'<node id="{name}" label="{escape(str(label))}">{inside}</node>'
    yield "</nodes>\n<edges>"
    rows = zip(
        *map(items, (network.source, network.target, network.weight)), link_labels, strict=True
    )
    for link, (source, target, weight, caption) in enumerate(rows):
        tag = f'id="{link}" source="{ids[source]}" target="{ids[target]}"'
        tag += f' weight="{number_text(weight)}"'
        tag += "" if caption is None else f' label="{escape(caption)}"'
        yield f"<edge {tag}>{_inside(link, links, link_viz, escape)}</edge>"
    yield "</edges>\n</graph>\n</gexf>"


def _inside(row: int, columns: dict[str, Column], viz: list[list[str]], escape: Escaper) -> str:
    values = "".join(
        f'<attvalue for="{k}" value="{escape(text)}"/>'
        for k, column in enumerate(columns.values())
        if (text := column.texts[row]) is not None
    )
    return (values and f"<attvalues>{values}</attvalues>") + "".join(
        tags[row] for tags in viz if tags
    )


def _positions(columns: dict[str, Array]) -> list[str]:
    """Take the coordinates out of `columns`, and return each row's element. So do the next two."""
    axes = attributes.coordinates(columns)
    for name in axes:
        del columns[name]
    places = (
        "".join(
            f' {name}="{value!r}"'
            for name, value in zip(axes, place, strict=True)
            if np.isfinite(value)
        )
        for place in zip(*map(items, axes.values()), strict=True)
    )
    return [place and f"<viz:position{place}/>" for place in places]


def _sizes(columns: dict[str, Array], name: str) -> list[str]:
    if name not in columns or columns[name].dtype.kind not in "iuf":
        return []
    # Whole numbers are written as an attribute too, which keeps their type.
    sizes = columns.pop(name) if columns[name].dtype.kind == "f" else columns[name]
    return [
        f'<viz:{name} value="{text}"/>' if text else ""
        for text in attributes.column_of(sizes).texts
    ]


def _colours(columns: dict[str, Array]) -> list[str]:
    if not (texts := hex_colours(columns)):
        return []
    del columns["color"]
    element = '<viz:color r="{}" g="{}" b="{}"/>'
    return [element.format(*bytes.fromhex(text[1:])) if text else "" for text in texts]
