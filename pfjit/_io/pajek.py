"""Reads a Pajek network (.net), or the first network of a project (.paj)."""

import re
import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints
from pfjit._errors import warn
from pfjit._io import numbers
from pfjit._io.cells import Cells, Rows, split
from pfjit._io.links import mixed_network
from pfjit._io.options import Options
from pfjit._io.text import Text
from pfjit._network import Network
from pfjit._network.checks import Similarity

# The comment, above the network, that says what the weights mean.
MEANINGS: dict[Similarity, str] = {
    False: "% weights: distance",
    True: "% weights: similarity",
    "linear": "% weights: similarity, linear",
    "log": "% weights: similarity, log",
}

# The blocks of a project that have a *Vertices line of their own, or no links.
_OTHER_BLOCKS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

# The words that may follow a vertex's label or a link's ends, where a number could be.
_VERTEX_WORDS = re.compile(
    r"ellipse|box|diamond|triangle|cross|empty|house|man|woman"
    r"|sh|s_size|[xy]_fact|phi|r|q|ic|bc|bw|lc|la|lr|lphi|fos|font|url|[\[%].*",
    re.IGNORECASE,
)
_LINK_WORDS = re.compile(
    r"w|c|p|s|a|ap|l|lp|lr|lphi|lc|la|fos|font|[hak][12]|[\[%].*", re.IGNORECASE
)
_NUMBER_STARTS = b"0123456789+-."
_ESCAPE = re.compile(r'&#([0-9]{1,7});|\\(["\\n])')


class _Section(NamedTuple):
    keyword: str
    head: Cells
    body: Rows


class _Links(NamedTuple):
    source: Ints
    target: Ints
    weight: Floats
    one_way: Bools


def read(text: Text, options: Options) -> Network:
    """Return the first network in the text, with the links of all its relations."""
    name, (vertices, *sections) = _first_network(split(text, comment="%"))
    n_nodes, first_mode = _declared_nodes(vertices.head)
    labels, columns = _vertices(vertices.body, n_nodes, options)
    if first_mode:
        columns["mode"] = np.where(np.arange(n_nodes) < first_mode, 1, 2)

    if not sections:
        warn(f"{text.name} has no *Edges, *Arcs or *Matrix section; check that it is whole")
    parts = [_Links(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), np.empty(0, bool))]
    for keyword, head, body in sections:
        if keyword in ("*edges", "*arcs"):
            parts.append(_pairs(body, n_nodes, keyword == "*arcs", options))
        elif keyword in ("*edgeslist", "*arcslist"):
            parts.append(_lists(body, n_nodes, keyword == "*arcslist"))
        elif keyword == "*matrix":
            parts.append(_matrix(head, body, n_nodes, first_mode, options))
        else:
            raise head.error(0, "cannot read a {} section here; correct or remove it")

    links = _Links(*map(np.concatenate, zip(*parts, strict=True)))
    return mixed_network(
        *links,
        directed_if_empty=[section.keyword for section in sections] == ["*arcs"],
        link_attributes={},
        labels=labels,
        similarity=_meaning(text, vertices.head),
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


def _first_network(rows: Rows) -> tuple[str, list[_Section]]:
    """Return the first network's name and sections, of which the first is *Vertices."""
    name, inside = "", True
    found: list[_Section] = []
    for section in _sections(rows):
        if section.keyword == "*network":
            if found:
                place = rows.text.place(int(section.head.starts[0]))
                warn(f"{place}: another network starts here; only the first is read")
                break
            name, inside = " ".join(section.head.strings()[1:]).strip('"'), True
            section.body.refuse(section.body.widths > 0, "{} comes before *Vertices; remove it")
        elif section.keyword in _OTHER_BLOCKS:
            inside = False
        elif inside or section.keyword != "*vertices":
            found.append(section)
    if not found:
        raise rows.text.error(
            "there is no network with a *Vertices line; if this is a table, say format='csv'"
        )
    if found[0].keyword != "*vertices":
        raise found[0].head.error(0, "expected *Vertices and the number of nodes before {}")
    return name, found


def _meaning(text: Text, vertices: Cells) -> Similarity | None:
    lines = [line.strip() for line in text.data[: vertices.starts[0]].decode().lower().splitlines()]
    return next((meaning for meaning, comment in MEANINGS.items() if comment in lines), None)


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


def _vertices(rows: Rows, n_nodes: int, options: Options) -> tuple[list[str], dict[str, Array]]:
    """Return the labels and the coordinates."""
    cells = rows.column(0)
    nodes = numbers.node_numbers(cells, n_nodes, signed=True)
    repeated = np.ones(len(nodes), bool)
    repeated[np.unique(nodes, return_index=True)[1]] = False
    cells.refuse(repeated, "vertex number {} is defined again; give each vertex its own number")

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
    columns: dict[str, Array] = {}
    for axis, name in enumerate("xyz"):
        if given[:, axis].any():
            columns[name] = np.full(n_nodes, np.nan)
            columns[name][nodes[given[:, axis]]] = values[given[:, axis], axis]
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
        yield _ESCAPE.sub(_unescaped, label) if "&" in label or "\\" in label else label
    if unclosed:
        fault = "the label {} has no closing quote, so it runs to the end of the line"
        warn(str(cells.error(unclosed[0], fault)))


def _unescaped(escape: re.Match[str]) -> str:
    if escape[2]:
        return "\n" if escape[2] == "n" else escape[2]
    code = int(escape[1])
    return chr(code) if code <= sys.maxunicode else escape[0]


def _given_numbers(cells: Cells, allowed: re.Pattern[str], fault: str) -> Bools:
    """Tell which cells are numbers. The rest must be empty, or words that are `allowed`."""
    given = numbers.are_numbers(cells)
    words, _ = cells[~given & ~cells.are_empty()].distinct()
    words.refuse(np.array([not allowed.fullmatch(word) for word in words.strings()]), fault)
    return given


def _pairs(rows: Rows, n_nodes: int, one_way: bool, options: Options) -> _Links:
    """Read lines of ``[relation:] source target [weight] [key value]...``."""
    firsts = rows.column(0)
    rows = rows.without_first((firsts.data[firsts.ends - 1] == ord(":")) & (rows.widths > 1))
    rows.refuse(rows.widths < 2, "{} is not a link; write two node numbers and a weight")
    source, target = (numbers.node_numbers(rows.column(k), n_nodes, signed=True) for k in (0, 1))

    cells = rows.column(2)
    weighted = cells.open_with(_NUMBER_STARTS)
    weighted[~weighted] = _given_numbers(
        cells[~weighted],
        _LINK_WORDS,
        "the weight {} is not a finite number; give the link a weight or remove it",
    )
    weight = np.ones(len(rows))
    weight[weighted] = numbers.weights(cells[weighted], options.decimal)
    longer = rows[weighted & (rows.widths > 3)]
    longer.refuse(
        numbers.are_numbers(longer.column(3)),
        "{} has too many numbers for one link; put lists under *Edgeslist or *Arcslist",
    )
    return _Links(source, target, weight, np.full(len(rows), one_way))


def _lists(rows: Rows, n_nodes: int, one_way: bool) -> _Links:
    """Read lines of a node and its neighbours."""
    neighbours, counts = rows.from_column(1)
    source = np.repeat(numbers.node_numbers(rows.column(0), n_nodes, signed=True), counts)
    target = numbers.node_numbers(neighbours, n_nodes, signed=True)
    return _Links(source, target, np.ones(len(source)), np.full(len(source), one_way))


def _matrix(head: Cells, rows: Rows, n_nodes: int, first_mode: int, options: Options) -> _Links:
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
    if not first_mode:
        square = Network.from_matrix(values, directed=options.directed or None, zeros=options.zeros)
        one_way = np.full(square.n_links, square.directed)
        return _Links(square.source, square.target, square.weight, one_way)
    source, target = np.nonzero(~np.isnan(values) & ((values != 0) | (options.zeros == "link")))
    return _Links(source, target + first_mode, values[source, target], np.zeros(len(source), bool))
