"""Reads and writes Matrix Market files (.mtx). Row i, column j is the link from node i to j."""

import re
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from pfjit._arrays import Floats
from pfjit._errors import counted
from pfjit._io.core import links, notes, numbers
from pfjit._io.core.cells import Rows, split
from pfjit._io.core.links import Links
from pfjit._io.core.options import Options
from pfjit._io.core.output import (
    closest_links,
    link_lines,
    warn_of_all_attributes,
    warn_of_labels,
    write_lines,
)
from pfjit._io.core.source import Source
from pfjit._network import Network

_BANNER = re.compile(
    r"^\s*%+\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)"
    r"\s+(general|symmetric|skew-symmetric)\b",
    re.IGNORECASE,
)


def read(source: Source, options: Options) -> Network:
    """Return the entries as links. A matrix that is not square joins two modes of nodes."""
    text = source.text
    rows = split(text, comment="%")
    comments = text.data[: rows.row(0).starts[0] if len(rows) else None].decode()
    banner = next(filter(None, map(_BANNER.match, comments.splitlines())), None)
    if banner is None:
        example = "%%MatrixMarket matrix coordinate real general"
        raise text.error(f"expected a line such as '{example}'; the entries cannot be complex", 0)
    storage, field, symmetry = map(str.lower, banner.groups())
    sizes = ["rows", "columns", "entries"][: 3 if storage == "coordinate" else 2]
    if not len(rows) or rows.widths[0] != len(sizes):
        fault = f"expected the numbers of {', '.join(sizes)} below the comments; check the file"
        raise rows.error(0, "{}: " + fault) if len(rows) else text.error(fault)
    height, width = (numbers.node_count(rows.row(0), cell) for cell in (0, 1))
    if height != width and symmetry != "general":
        raise rows.error(0, f"a {symmetry} matrix must be square, but has the size {{}}")

    if storage == "array":
        values = _array(rows, height, width, symmetry, options)
        found = links.of_matrix(values, height != width, options)
    else:
        found = _entries(rows, height, width, field == "pattern", symmetry, options)
    n_nodes = height if height == width else height + width
    is_directed = notes.find(comments, "links") == "directed"
    network = links.network_of(
        found,
        numbers.numbered_labels(n_nodes),
        directed_if_empty=is_directed,
        similarity=notes.meaning(comments),
        node_attributes=links.modes(n_nodes, 0 if height == width else height),
    )
    if network.directed and not (is_directed or options.directed) and _is_symmetric(found):
        return network._arranged(directed=False, merge="keep")
    return network


def write(network: Network, stream: BinaryIO) -> None:
    """Write the entries; of an undirected network, those of the lower triangle."""
    warn_of_labels("a Matrix Market file", network)
    warn_of_all_attributes("a Matrix Market file", network)
    write_lines(_lines(network), stream)


def _lines(network: Network) -> Iterator[str]:
    kept = closest_links("a Matrix Market file", network)  # Readers add up repeated entries.
    ends = kept.source, kept.target
    yield f"%%MatrixMarket matrix coordinate real {'general' if network.directed else 'symmetric'}"
    yield from notes.of_meaning(network, "% ")
    if network.directed:
        yield "% links: directed"
    else:
        ends = np.maximum(*ends), np.minimum(*ends)
    yield f"{network.n_nodes} {network.n_nodes} {len(kept)}"
    yield from link_lines(*ends, kept.weight)


def _entries(
    rows: Rows, height: int, width: int, is_pattern: bool, symmetry: str, options: Options
) -> Links:
    body, n_entries = rows[1:], numbers.count(rows.row(0), 2, "entries")
    form = "ROW COLUMN" if is_pattern else "ROW COLUMN VALUE"
    body.refuse(body.widths != len(form.split()), f"expected '{form}', not {{}}; correct the line")
    _check_count(rows, n_entries, len(body))
    source = numbers.node_numbers(body.column(0), height)
    target = numbers.node_numbers(body.column(1), width)
    weight = np.ones(len(body)) if is_pattern else numbers.weights(body.column(2), options.decimal)
    if options.zeros == "missing":
        source, target, weight = (part[weight != 0] for part in (source, target, weight))
    if height != width:
        return links.alike(source, target + height, weight, False)
    if symmetry == "skew-symmetric":
        source, target, weight = (
            np.r_[source, target],
            np.r_[target, source],
            np.r_[weight, -weight],
        )
    return links.alike(source, target, weight, symmetry != "symmetric")


def _array(rows: Rows, height: int, width: int, symmetry: str, options: Options) -> Floats:
    """Return a dense matrix, which is given column by column."""
    cells, _ = rows[1:].from_column(0)
    diagonal = symmetry == "symmetric"
    half = height * (height + (1 if diagonal else -1)) // 2
    _check_count(rows, height * width if symmetry == "general" else half, len(cells))
    values = numbers.matrix_cells(cells, options.decimal)
    if symmetry == "general":
        return values.reshape(width, height).T
    matrix = links.triangle(values, height, lower=False, diagonal=diagonal)
    return matrix if diagonal else np.where(np.tri(height, dtype=bool), matrix, -matrix)


def _check_count(rows: Rows, declared: int, found: int) -> None:
    if declared != found:
        fault = f"declares {counted(declared, 'value')}, but the file has {found:,}"
        raise rows.error(0, f"{{}} {fault}; check that it is whole, or correct the count")


def _is_symmetric(arcs: Links) -> bool:
    there, back = arcs.source << 32 | arcs.target, arcs.target << 32 | arcs.source
    if not np.array_equal(np.sort(there), np.sort(back)):
        return False
    return np.array_equal(arcs.weight[np.argsort(there)], arcs.weight[np.argsort(back)])
