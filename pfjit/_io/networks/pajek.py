"""Reads a Pajek network (.net), or the first network of a project (.paj)."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Bools, Floats
from pfjit._errors import warn
from pfjit._io.core import links, notes, numbers
from pfjit._io.core.cells import Cells, Rows, split
from pfjit._io.core.links import Columns, Links
from pfjit._io.core.options import Options
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text
from pfjit._io.networks import pajek_attributes, pajek_coordinates, pajek_extras
from pfjit._io.networks.pajek_extras import LINK_KEYS, PREFIX, SHAPES, VERTEX_KEYS, unescaped
from pfjit._network import Network
from pfjit._network.checks import unused_name

RELATION, RELATION_NAME = PREFIX + "relation", PREFIX + "relation_name"

# The blocks of a project that have a *Vertices line of their own, or no links.
_OTHER_BLOCKS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

# The words that may follow a vertex's label or a link's ends, where a number could be.
_VERTEX_WORDS = re.compile(rf"{SHAPES}|{VERTEX_KEYS}|[\[%].*", re.IGNORECASE)
_LINK_WORDS = re.compile(rf"{LINK_KEYS}|[\[%].*", re.IGNORECASE)
_RELATION = re.compile(r"\*\w+\s*:\s*([0-9]{1,9})\s*(.*)")
_NUMBER_STARTS = b"0123456789+-."


class _Section(NamedTuple):
    keyword: str
    head: Cells
    body: Rows


def read(source: Source, options: Options) -> Network:
    """Return the first network in the text, with the links of all its relations."""
    text = source.text
    all_sections = list(_sections(split(text, comment="%")))
    name, (vertices, *sections) = _first_network(text, all_sections)
    n_nodes, first_mode = _declared_nodes(vertices.head)
    labels, columns = _vertices(vertices.body, n_nodes, options)
    header = text.data[: vertices.head.starts[0]].decode()
    columns |= pajek_coordinates.original(columns, header)
    columns |= links.modes(n_nodes, first_mode)
    columns = pajek_attributes.restored(columns, labels, header, text.name)
    for title, values in _partitions(all_sections, n_nodes, options):
        columns[unused_name(title, columns)] = values

    if not sections:
        warn(f"{text.name} has no *Edges, *Arcs or *Matrix section; check that it is whole")
    parts, relation_names = [], {}
    for keyword, head, body in sections:
        if keyword in ("*edges", "*arcs"):
            part = _pairs(body, n_nodes, keyword == "*arcs", options)
        elif keyword in ("*edgeslist", "*arcslist"):
            part = _lists(body, n_nodes, keyword == "*arcslist")
        elif keyword == "*matrix":
            part = _matrix(head, body, n_nodes, first_mode, options)
        else:
            raise head.error(0, "cannot read a {} section here; correct or remove it")
        if relation := _RELATION.fullmatch(" ".join(head.strings())):
            own = part.attributes.get(RELATION, np.full(len(part.source), None))
            numbered = np.where(own == None, int(relation[1]), own)  # noqa: E711
            part = part._replace(attributes={**part.attributes, RELATION: numbered})
            if relation[2]:
                relation_names[int(relation[1])] = unescaped(relation[2].strip('"'))
        parts.append(part)

    found = links.joined(parts)
    if relation_names and RELATION in found.attributes:
        named = np.array(list(map(relation_names.get, found.attributes[RELATION])), object)
        found = found._replace(attributes={**found.attributes, RELATION_NAME: named})
    return links.network_of(
        found,
        labels,
        directed_if_empty=[section.keyword for section in sections] == ["*arcs"],
        similarity=notes.meaning(header),
        node_attributes=columns,
        attributes={"name": name} if name else None,
    )


def _sections(rows: Rows) -> Iterator[_Section]:
    heads = np.flatnonzero(rows.column(0).open_with(b"*")).tolist()
    if not heads:
        return
    rows[: heads[0]].refuse(
        numbers.are_numbers(rows[: heads[0]].column(0)), "{} comes before *Vertices; move it below"
    )
    for start, stop in zip(heads, [*heads[1:], len(rows)], strict=True):
        head = rows.row(start)
        yield _Section(head.string(0).lower().partition(":")[0], head, rows[start + 1 : stop])


def _first_network(text: Text, sections: list[_Section]) -> tuple[str, list[_Section]]:
    """Return the first network's name and sections, of which the first is *Vertices."""
    name, inside = "", True
    found: list[_Section] = []
    for section in sections:
        if section.keyword == "*network":
            if found:
                place = text.place(int(section.head.starts[0]))
                warn(f"{place}: another network starts here; only the first is read")
                break
            name, inside = _title(section), True
            section.body.refuse(section.body.widths > 0, "{} comes before *Vertices; remove it")
        elif section.keyword in _OTHER_BLOCKS:
            inside = False
        elif inside or section.keyword != "*vertices":
            found.append(section)
    if not found:
        raise text.error(
            "there is no network with a *Vertices line; if this is a table, say format='csv'"
        )
    if found[0].keyword != "*vertices":
        raise found[0].head.error(0, "expected *Vertices and the number of nodes before {}")
    return name, found


def _title(section: _Section) -> str:
    return " ".join(section.head.strings()[1:]).strip('"')


def _partitions(
    sections: list[_Section], n_nodes: int, options: Options
) -> Iterator[tuple[str, Array]]:
    """Yield a project's partitions and vectors of the first network's size, up to the next one."""
    n_networks = 0
    for block, (_, _, body) in pairwise(sections):
        n_networks += block.keyword == "*network"
        if n_networks > 1:
            return
        if block.keyword in ("*partition", "*vector") and len(body) == n_nodes == body.widths.sum():
            values = numbers.matrix_cells(body.column(0), options.decimal)
            is_whole = (
                block.keyword == "*partition"
                and ((values == values.round()) & (abs(values) < 2**53)).all()
            )
            yield (
                _title(block) or block.keyword[1:],
                values.astype(np.int64) if is_whole else values,
            )
        elif block.keyword in _OTHER_BLOCKS:
            warn(
                str(
                    block.head.error(
                        0, "this {} is no attribute of the first network's nodes, and is skipped"
                    )
                )
            )


def _declared_nodes(head: Cells) -> tuple[int, int]:
    """Return the number of nodes, and of those in the first mode: 0 if there is only one."""
    if len(head) < 2:
        raise head.error(0, "{} lacks the number of nodes; add it")
    n_nodes = numbers.node_count(head, 1)
    if len(head) == 2 or head.string(2).startswith("%"):
        return n_nodes, 0
    first_mode = numbers.count(head, 2, "nodes")
    if first_mode > n_nodes:
        raise head.error(2, f"the first mode has {{}} of only {n_nodes:,} nodes; correct the line")
    return n_nodes, first_mode % max(n_nodes, 1)


def _vertices(rows: Rows, n_nodes: int, options: Options) -> tuple[list[str], Columns]:
    """Return the labels, and the coordinates and other attributes."""
    cells = rows.column(0)
    nodes = numbers.node_numbers(cells, n_nodes, signed=True)
    cells.refuse(
        numbers.are_repeats(nodes),
        "vertex number {} is defined again; give each vertex its own number",
    )

    labels = numbers.numbered_labels(n_nodes)
    named = rows.n_cells > 1
    for node, label in zip(nodes[named].tolist(), _labels(rows[named]), strict=True):
        labels[node] = label

    after = rows.column(2)
    _given_numbers(
        after[~rows.column(1).open_with(b'"') | after.open_with(_NUMBER_STARTS)],
        _VERTEX_WORDS,
        "{} is no coordinate or shape; put a label of several words in double quotes",
    )
    placed = rows.widths > 2
    rows, nodes = rows[placed], nodes[placed]
    values = numbers.numbers(rows.columns(2, 3, 4), options.decimal).reshape(-1, 3)
    given = np.logical_and.accumulate(~np.isnan(values), axis=1)
    rows.refuse(
        given[:, 0] & ~given[:, 1],
        "{} has an x but no y; add one, or put a label of several words in double quotes",
    )
    columns: Columns = {}
    for axis, name in enumerate("xyz"):
        if given[:, axis].any():
            columns[name] = np.full(n_nodes, np.nan)
            columns[name][nodes[given[:, axis]]] = values[given[:, axis], axis]
    for name, extra in pajek_extras.read(rows, 2 + given.sum(axis=1), VERTEX_KEYS).items():
        name = unused_name(name, columns)
        columns[name] = np.full(n_nodes, None, extra.dtype)
        columns[name][nodes] = extra
    return labels, columns


def _labels(rows: Rows) -> Iterator[str]:
    cells = rows.cells[rows.firsts + 1]  # Unlike column(1), this keeps a last "" whole.
    unclosed = []
    for cell, label in enumerate(cells.strings()):
        if label.startswith('"'):
            if len(label) > 1 and label.endswith('"'):
                label = label[1:-1]
            else:
                unclosed.append(cell)
                label = label[1:].rstrip()
        yield unescaped(label)
    if unclosed:
        fault = "the label {} has no closing quote, so it runs to the end of the line"
        warn(str(cells.error(unclosed[0], fault)))


def _given_numbers(cells: Cells, allowed: re.Pattern[str], fault: str) -> Bools:
    """Tell which cells are numbers. The rest must be empty, or words that are `allowed`."""
    given = numbers.are_numbers(cells)
    words, _ = cells[~given & ~cells.are_empty()].distinct()
    words.refuse(np.array([not allowed.fullmatch(word) for word in words.strings()]), fault)
    return given


def _pairs(rows: Rows, n_nodes: int, one_way: bool, options: Options) -> Links:
    """Read lines of ``[relation:] source target [weight] [key value]...``."""
    rows, columns = _without_relations(rows)
    rows.refuse(rows.widths < 2, "{} is not a link; write two node numbers and a weight")
    source, target = (numbers.node_numbers(rows.column(k), n_nodes, signed=True) for k in (0, 1))
    weight, weighted = _weights(rows.column(2), options)
    longer = rows[weighted & (rows.widths > 3)]
    longer.refuse(
        numbers.are_numbers(longer.column(3)),
        "{} has too many numbers for one link; put lists under *Edgeslist or *Arcslist",
    )
    columns |= pajek_extras.read(rows, weighted + np.uint32(2), LINK_KEYS)
    return links.alike(source, target, weight, one_way)._replace(attributes=columns)


def _without_relations(rows: Rows) -> tuple[Rows, Columns]:
    """Take the "k:" off the rows that start with one, and return it as their attribute."""
    if not len(rows) or rows.text.data.find(b":", rows.row(0).starts[0], rows.row(-1).ends[-1]) < 0:
        return rows, {}
    firsts = rows.column(0)
    marked = (firsts.data[firsts.ends - 1] == ord(":")) & (rows.widths > 1)
    if not marked.any():
        return rows, {}
    marks, codes = firsts[marked].distinct()
    marks = replace(marks, ends=marks.ends - 1)
    relations = np.full(len(rows), None)
    relations[marked] = np.array(
        [numbers.count(marks, k, "a relation") for k in range(len(marks))], object
    )[codes]
    return rows.without_first(marked), {RELATION: relations}


def _weights(cells: Cells, options: Options) -> tuple[Floats, Bools]:
    """Return each link's weight, and whether it is written."""
    weight = numbers.numbers(cells, options.decimal)
    weighted = np.isfinite(weight)
    fault = "the weight {} is not a finite number; give the link a weight or remove it"
    others = cells[~weighted]
    others.refuse(_given_numbers(others, _LINK_WORDS, fault), fault)
    weight[~weighted] = 1
    return weight, weighted


def _lists(rows: Rows, n_nodes: int, one_way: bool) -> Links:
    """Read lines of a node and its neighbours."""
    neighbours, counts = rows.from_column(1)
    source = np.repeat(numbers.node_numbers(rows.column(0), n_nodes, signed=True), counts)
    target = numbers.node_numbers(neighbours, n_nodes, signed=True)
    return links.alike(source, target, None, one_way)


def _matrix(head: Cells, rows: Rows, n_nodes: int, first_mode: int, options: Options) -> Links:
    """Read a square matrix, or one from the first mode to the second. Long rows may be wrapped."""
    height, width = first_mode or n_nodes, n_nodes - first_mode
    cells, counts = rows.from_column(0)
    if len(rows) == height:
        rows.refuse(counts != width, f"the row {{}} does not have {width:,} cells; correct it")
    if len(cells) != height * width:
        raise head.error(
            0, f"{{}} needs {height:,} rows of {width:,} cells, but has {len(cells):,} cells in all"
        )
    values = numbers.matrix_cells(cells, options.decimal).reshape(height, width)
    return links.of_matrix(values, bool(first_mode), options)
