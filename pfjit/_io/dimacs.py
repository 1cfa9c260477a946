"""Reads a shortest-path graph (.gr) of the ninth DIMACS implementation challenge."""

from pfjit._errors import counted
from pfjit._io import numbers
from pfjit._io.cells import split
from pfjit._io.options import Options
from pfjit._io.text import Text
from pfjit._network import Network

_PROBLEM = "'p sp NODES ARCS'"


def read(text: Text, options: Options) -> Network:
    """Return the arcs, between nodes that are labelled by their numbers."""
    rows = split(text, comment="c")
    if not len(rows):
        raise text.error(f"there are only comments; a graph starts with {_PROBLEM}")
    problem, arcs = rows.row(0), rows[1:]
    if len(problem) != 4 or problem.strings()[:2] != ["p", "sp"]:
        raise rows.error(0, f"expected {_PROBLEM}, not {{}}; correct the line")
    n_nodes, n_arcs = numbers.node_count(problem, 2), numbers.count(problem, 3, "arcs")

    kinds = arcs.column(0)
    arcs.refuse(
        (arcs.widths != 4) | ~kinds.open_with(b"a") | (kinds.ends - kinds.starts != 1),
        "expected 'a TAIL HEAD WEIGHT', not {}; correct the line",
    )
    if len(arcs) != n_arcs:
        raise rows.error(
            0,
            f"{{}} declares {counted(n_arcs, 'arc')}, but the file has {len(arcs):,}; "
            "check that it is whole, or correct the count",
        )
    return Network.from_edges(
        numbers.node_numbers(arcs.column(1), n_nodes),
        numbers.node_numbers(arcs.column(2), n_nodes),
        numbers.weights(arcs.column(3), options.decimal),
        labels=numbers.numbered_labels(n_nodes),
        directed=True,
        merge="keep",
    )
