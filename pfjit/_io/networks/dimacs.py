"""Reads and writes a shortest-path graph (.gr) of the ninth DIMACS implementation challenge."""

from itertools import chain
from typing import BinaryIO

import numpy as np

from pfjit._arrays import Bools
from pfjit._errors import counted, warn
from pfjit._io.core import links, notes, numbers
from pfjit._io.core.cells import Rows, split
from pfjit._io.core.options import Options
from pfjit._io.core.output import link_lines, warn_of_all_attributes, warn_of_labels, write_lines
from pfjit._io.core.source import Source
from pfjit._network import Network

_PROBLEM = "'p sp NODES ARCS'"


def read(source: Source, options: Options) -> Network:
    """Return the arcs, between nodes that are labelled by their numbers."""
    text = source.text
    rows = split(text, comment="c")
    if not len(rows):
        raise text.error(f"there are only comments; a graph starts with {_PROBLEM}")
    problem, arcs = rows.row(0), rows[1:]
    if len(problem) != 4 or problem.strings()[:2] != ["p", "sp"]:
        raise rows.error(0, f"expected {_PROBLEM}, not {{}}; correct the line")
    n_nodes, n_arcs = numbers.node_count(problem, 2), numbers.count(problem, 3, "arcs")

    arcs.refuse(~_are_arcs(arcs), "expected 'a TAIL HEAD WEIGHT', not {}; correct the line")
    if len(arcs) != n_arcs:
        raise rows.error(
            0,
            f"{{}} declares {counted(n_arcs, 'arc')}, but the file has {len(arcs):,}; "
            "check that it is whole, or correct the count",
        )
    tails, heads = (numbers.node_numbers(arcs.column(k), n_nodes) for k in (1, 2))
    listed = links.alike(tails, heads, numbers.weights(arcs.column(3), options.decimal), True)
    comments = text.data[: problem.starts[0]].decode()
    labels, meaning = numbers.numbered_labels(n_nodes), notes.meaning(comments)
    network = links.network_of(listed, labels, directed_if_empty=True, similarity=meaning)
    return network._arranged(directed=notes.find(comments, "links") != "undirected", merge="keep")


def write(network: Network, stream: BinaryIO) -> None:
    """Write the arcs. An undirected link is two of them, and a comment says so."""
    warn_of_labels("a DIMACS file", network)
    warn_of_all_attributes("a DIMACS file", network)
    if ((network.weight != np.floor(network.weight)) | (np.abs(network.weight) >= 1e16)).any():
        warn("the weights are written exactly, but most programs want whole ones in a DIMACS file")
    arcs = network._link_list.as_directed()
    comments = notes.of_meaning(network, "c ") + (
        [] if network.directed else ["c links: undirected"]
    )
    lines = map("a {}".format, link_lines(arcs.source, arcs.target, arcs.weight))
    write_lines(chain(comments, [f"p sp {network.n_nodes} {len(arcs)}"], lines), stream)


def _are_arcs(rows: Rows) -> Bools:
    kinds = rows.column(0)
    return (rows.widths == 4) & kinds.open_with(b"a") & (kinds.ends - kinds.starts == 1)
