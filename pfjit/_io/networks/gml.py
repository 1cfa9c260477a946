"""Reads and writes the Graph Modelling Language (.gml), as NetworkX, igraph and Gephi do."""

import re
import sys
from collections.abc import Iterator, Mapping
from html.entities import name2codepoint
from typing import Any, BinaryIO

from pfjit._errors import warn
from pfjit._io.core import attributes
from pfjit._io.core.attributes import Column
from pfjit._io.core.options import Options
from pfjit._io.core.output import check_unicode, write_lines
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text, shown
from pfjit._io.networks import keyed_items
from pfjit._io.networks.keyed_items import Record
from pfjit._network import Network

# What stands between a pair of brackets. A key may come several times.
Block = list[tuple[str, Any]]

_GAP = rb"(?:\s++|\#[^\r\n]*+)*+"
_ENTRY = re.compile(
    rb"""%s (?: (?P<close>\]) | (?P<end>\Z) | (?P<key>[A-Za-z_][\w.-]*+) %s
    (?: (?P<open>\[) | "(?P<string>[^"]*+)" | (?P<word>[^\s\[\]"]++) ) | (?P<stray>\S++) )"""
    % (_GAP, _GAP),
    re.VERBOSE,
)
_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")
_NAMED = name2codepoint | {"apos": ord("'")}
_NEEDS_REFERENCE = re.compile(r'[^ -~]|["&]')
_OWN_KEYS = ("directed", "multigraph", "node", "edge")


def read(source: Source, options: Options) -> Network:
    """Return the first graph. Of the blocks within a node or link, only positions are read."""
    text = source.xml
    graphs = [value for key, value in _parse(text) if key == "graph" and isinstance(value, list)]
    if not graphs:
        raise text.error("there is no 'graph [ ... ]'; check the file, or say format='...'")
    if len(graphs) > 1:
        warn(f"{text.name} holds {len(graphs):,} graphs; only the first is read")

    skipped: dict[str, None] = {}
    found: dict[str, list[Record]] = {"node": [], "edge": []}
    for key, value in graphs[0]:
        if key in found:
            if not isinstance(value, list):
                raise text.error(f"expected '[' after {key!r}, not {value!r}; correct it")
            found[key].append(_record(value, skipped, is_placed=key == "node"))
    properties = _record([entry for entry in graphs[0] if entry[0] not in found], skipped, False)
    if skipped:
        names = ", ".join(map(shown, list(skipped)[:5]))
        warn(f"{text.name}: of the blocks {names}, only the positions of nodes are read")

    nodes, edges = found["node"], found["edge"]
    directed = str(properties.pop("directed", 0)).lower() in ("1", "1.0", "true")
    if properties.pop("multigraph", 0):
        for edge in edges:
            edge.pop("key", None)  # It only tells NetworkX's parallel links apart.
    ids = list(map(keyed_items.as_text, keyed_items.take(text, nodes, ["id"], "node")))
    ends = keyed_items.nodes_at(
        text, keyed_items.take(text, edges, ["source", "target"], "link"), ids
    )
    return keyed_items.network_of(text, options, nodes, ids, edges, ends, directed, properties)


def write(network: Network, stream: BinaryIO) -> None:
    """Write every node and link with its attributes, in ASCII."""
    write_lines(_lines(network), stream)


def _parse(text: Text) -> Block:
    path: list[Block] = [[]]
    for entry in _ENTRY.finditer(text.data):
        kind = entry.lastgroup
        if kind == "end":
            break
        if kind == "stray" or (kind == "close" and len(path) == 1):
            fault = f"expected a key and its value, not {shown(entry[kind].decode())}; correct it"
            raise text.error(fault, entry.start(kind))
        if kind == "close":
            path.pop()
            continue
        value: Any = []
        if kind == "string":
            value = _REFERENCE.sub(_character, entry[kind].decode())
        elif kind == "word":
            value = _number_or_word(entry[kind].decode())
        path[-1].append((entry["key"].decode(), value))
        if kind == "open":
            path.append(value)
    if len(path) > 1:
        raise text.error("a '[' is never closed; check that the file is whole")
    return path[0]


def _number_or_word(word: str) -> int | float | str:
    try:
        return int(word) if word.lstrip("+-").isdecimal() else float(word)
    except ValueError:
        return word


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal, name = reference.groups()
    code = _NAMED.get(name) if name else int(decimal) if decimal else int(hexadecimal, 16)
    return reference[0] if code is None or code > sys.maxunicode else chr(code)


def _record(block: Block, skipped: dict[str, None], is_placed: bool) -> Record:
    """Return a block's plain values, with a list for a key that repeats, as in NetworkX."""
    values: dict[str, list[Any]] = {}
    position = {}
    for key, value in block:
        if not isinstance(value, list):
            values.setdefault(key, []).append(value)
            continue
        for name, part in value:
            if is_placed and key == "graphics" and name in "xyz" and not isinstance(part, list):
                position[name] = part
            else:
                skipped[key] = None
    return position | {key: found[0] if len(found) == 1 else found for key, found in values.items()}


def _lines(network: Network) -> Iterator[str]:
    own_ids, others = attributes.own_ids(network, re.compile("0|[1-9][0-9]{0,8}").fullmatch)
    ids = own_ids or list(map(str, range(network.n_nodes)))
    axes = {name: others.pop(name) for name in attributes.coordinates(others)}
    properties = attributes.graph_columns(network, _OWN_KEYS, _key)
    nodes = {
        "id": Column("long", list(ids)),
        "label": Column("string", list(map(str, network.labels))),
        **attributes.columns_of(others, ["id", "label", "graphics"], _key),
    }
    edges = keyed_items.link_columns(network, nodes["id"], _key)
    positions = list(_entries(attributes.columns_of(axes, []))) or [""] * network.n_nodes

    yield "graph ["
    yield f"  directed {int(network.directed)}"
    if network._link_list.has_parallels():
        yield "  multigraph 1"
    yield from map("  {}".format, _entries(properties))
    for entries, position in zip(_entries(nodes), positions, strict=True):
        yield f"  node [ {entries}{position and f' graphics [ {position} ]'} ]"
    yield from map("  edge [ {} ]".format, _entries(edges))
    yield "]"


def _entries(columns: Mapping[str, Column]) -> Iterator[str]:
    """Yield the keys and values of each row."""
    values = {
        key: [None if text is None else _value(text, kind) for text in texts]
        for key, (kind, texts) in columns.items()
    }
    return (" ".join(map(" ".join, row)) for row in keyed_items.rows(values))


def _key(name: str) -> str:
    key = re.sub(r"\W", "_", name, flags=re.ASCII)
    return key if key[:1].isalpha() else "a" + key


def _value(text: str, kind: str) -> str:
    if kind == "string":
        check_unicode(text)
        return '"' + _NEEDS_REFERENCE.sub(_reference, text) + '"'
    if kind == "double":
        # A real number needs its decimal point, also before an exponent.
        infinities = {"Infinity": "+INF", "-Infinity": "-INF"}
        return infinities.get(text) or re.sub(r"\A(-?[0-9]+)(?=e|\Z)", r"\1.0", text)
    return {"true": "1", "false": "0"}.get(text, text)


def _reference(found: re.Match[str]) -> str:
    # igraph knows these two by name only.
    return {'"': "&quot;", "&": "&amp;"}.get(found[0], f"&#{ord(found[0])};")
