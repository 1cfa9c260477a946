"""Reads and writes the proximity files of Schvaneveldt's Pathfinder programs (.prx), with terms."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from pfjit._arrays import Floats
from pfjit._errors import counted, warn
from pfjit._io.core import links, notes, numbers
from pfjit._io.core.cells import Cells, Rows, split
from pfjit._io.core.options import Options
from pfjit._io.core.output import (
    Sanitizer,
    closest_links,
    link_lines,
    number_text,
    warn_of_all_attributes,
    write_lines,
)
from pfjit._io.core.source import Source
from pfjit._network import Network, checks
from pfjit._network.vector_distances import distance_matrix

_HEADER = (
    "a title with 'data', 'distances' or 'similarities', the number of terms, a comment, "
    "the minimum, the maximum, and the shape"
)
_SHAPES = ("lower", "upper", "matrix", "list", "coord", "attrib", "featur")
_METRICS = {
    "euclid": "euclidean",
    "city": "cityblock",
    "domin": "chebyshev",
    "hamming": "hamming",
    "cosine": "cosine",
}
_NUMBER = re.compile(rb"[-+]?(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_SHARED_TERMS = "terms.txt"


def read(source: Source, options: Options) -> Network:
    """Return the proximities. Similarities become distances, by the header's range.

    They stay as they are written if the caller asks for another conversion, or if the comment
    says what they mean, as it does in a file that `write` made.
    """
    rows = split(source.text)
    if len(rows) < 7 or "data" not in _line(rows, 0):
        raise source.text.error(f"expected seven lines: {_HEADER}; check the file")
    n_nodes = numbers.node_count(_first_number(rows, 2), 0)
    shape = next((shape for shape in _SHAPES if shape in _line(rows, 6)), None)
    if shape is None:
        raise rows.error(
            6, f"{{}} is none of the shapes {', '.join(_SHAPES)}; a header has {_HEADER}"
        )
    labels = _terms(source, n_nodes, options)
    if shape in ("coord", "attrib", "featur"):
        return _of_vectors(rows, labels, options)._arranged(similarity=options.similarity)

    least, greatest = (_bound(rows, row, options) for row in (4, 5))
    if least > greatest:
        raise rows.error(5, "the maximum in {} is below the minimum; swap the two lines")
    noted = notes.meaning(_line(rows, 3))
    are_similarities = "dis" not in _line(rows, 1)
    is_converted = are_similarities and noted is None and options.similarity in (None, "linear")
    meaning = noted if options.similarity is None else options.similarity
    if is_converted or (meaning is None and not notes.is_unstated(_line(rows, 3))):
        meaning = False

    def proximities(cells: Cells) -> Floats:
        values = numbers.matrix_cells(cells, options.decimal)
        values[(values < least) | (values > greatest)] = np.nan
        # As in `pfnet`, a negative minimum counts as 0, so that no distance is negative.
        return max(least, 0) + greatest - values if is_converted else values

    if shape == "list":
        pairs, is_symmetric = _pairs(rows)
        weight = proximities(pairs.column(2))
        tails, heads = (numbers.node_numbers(pairs.column(k), n_nodes) for k in (0, 1))
        given = ~np.isnan(weight) & ((weight != 0) | (options.zeros != "missing"))
        arcs = links.alike(tails[given], heads[given], weight[given], True)
        network = links.network_of(arcs, labels, directed_if_empty=True, similarity=meaning)
        return network._arranged(directed=not is_symmetric, merge="keep")

    count = n_nodes**2 if shape == "matrix" else n_nodes * (n_nodes - 1) // 2
    values = proximities(_values(rows, 7, count))
    if shape == "matrix":
        matrix = values.reshape(n_nodes, n_nodes)
        np.fill_diagonal(matrix, 0)  # How close a term is to itself is no link.
    else:
        matrix = links.triangle(values, n_nodes, shape == "lower", diagonal=False)
    return _of_matrix(matrix, labels, options)._arranged(similarity=meaning)


def write(network: Network, stream: BinaryIO) -> None:
    """Write the links as a list, which can hold any network."""
    warn_of_all_attributes("a proximity file", network)
    write_lines(_lines(network), stream)


def write_terms(network: Network, stream: BinaryIO) -> None:
    """Write one label to a line."""
    unfit = r"[\r\n\0]|\A[\s\ufeff]|[\s\x1a]\Z|\A\Z"
    with Sanitizer("a terms file", unfit, lambda _: "_") as sanitize:
        write_lines((sanitize(str(label)) for label in network.labels), stream)


def terms_name(file_name: str) -> str:
    """Return the name of the terms file that goes with a proximity file."""
    return file_name.partition(".")[0] + ".trm.txt"


def _lines(network: Network) -> Iterator[str]:
    kept = closest_links("a proximity file", network)
    bounds = kept.weight if len(kept) else np.zeros(1)
    yield "data"
    yield "similarities" if network.similarity else "distances"
    yield f"{network.n_nodes} terms"
    yield notes.statement(network)
    yield f"{number_text(float(bounds.min()))} minimum"
    yield f"{number_text(float(bounds.max()))} maximum"
    yield "list"
    yield f"{len(kept)} pairs"
    yield "nonsymmetric" if network.directed else "symmetric"
    yield from link_lines(kept.source, kept.target, kept.weight)


def _line(rows: Rows, row: int) -> str:
    if row >= len(rows):
        raise rows.text.error("the header is cut short; check that the file is whole")
    return " ".join(rows.row(row).strings()).lower()


def _first_number(rows: Rows, row: int) -> Cells:
    _line(rows, row)
    cells = rows.row(row)
    found = _NUMBER.search(rows.text.data, int(cells.starts[0]), int(cells.ends[-1]))
    if found is None:
        raise rows.error(row, f"expected a number in {{}}; a header has {_HEADER}")
    return Cells(rows.text, *np.array(found.span(), np.uint32).reshape(2, 1))


def _bound(rows: Rows, row: int, options: Options) -> float:
    return float(numbers.weights(_first_number(rows, row), options.decimal)[0])


def _values(rows: Rows, first_row: int, count: int) -> Cells:
    cells, _ = rows[first_row:].from_column(0)
    if len(cells) != count:
        raise rows.error(
            6,
            f"{{}} calls for {counted(count, 'value')}, but there are {len(cells):,}; "
            "check that the file is whole, and that the shape and the counts are right",
        )
    return cells


def _pairs(rows: Rows) -> tuple[Rows, bool]:
    """Return the rows of a list, and whether it is symmetric."""
    count, symmetry = numbers.count(_first_number(rows, 7), 0, "pairs"), _line(rows, 8)
    if "symm" not in symmetry:
        raise rows.error(8, "expected 'symmetric' or 'nonsymmetric', not {}; correct the line")
    rows[9:].refuse(rows[9:].widths != 3, "expected 'FROM TO VALUE', not {}; correct the line")
    _values(rows, 9, 3 * count)
    return rows[9:], not re.search(r"non|not|asymm|unsymm", symmetry)


def _of_vectors(rows: Rows, labels: list[str], options: Options) -> Network:
    size, stated = numbers.count(_first_number(rows, 7), 0, "dimensions"), _line(rows, 8)
    metric = next((metric for word, metric in _METRICS.items() if word in stated), None)
    if metric is None:
        raise rows.error(8, f"{{}} is none of the metrics {', '.join(_METRICS)}; correct the line")
    if not size or not labels:
        raise rows.error(7, "there must be at least one term and one dimension; check {}")
    cells = _values(rows, 9, len(labels) * size)
    given = numbers.numbers(cells, options.decimal)
    cells.refuse(~np.isfinite(given), "{} is not a finite number; correct it")
    given = given.reshape(-1, size)
    if unit_length := "standard" in stated or metric == "cosine":
        cells[::size].refuse(
            np.count_nonzero(given, axis=1) == 0,
            "the vector from {} on has no direction; correct it",
        )
    network = _of_matrix(distance_matrix(given, metric, unit_length), labels, options)
    is_placed = "coord" in _line(rows, 6) and size in (2, 3)
    axes = checks.attributes(
        dict(zip("xyz", given.T, strict=False)) if is_placed else {}, len(labels), "node"
    )
    return Network(replace(network._nodes, attributes=axes), network._links, similarity=False)


def _of_matrix(matrix: Floats, labels: list[str], options: Options) -> Network:
    zeros = options.zeros or "link"
    return Network.from_matrix(
        matrix, labels=labels, directed=options.directed, zeros=zeros, merge="keep"
    )


def _terms(source: Source, n_nodes: int, options: Options) -> list[str]:
    own = terms_name(source.file_name)
    found = map(source.beside, (own, own.removesuffix(".txt"), _SHARED_TERMS))
    terms = options.nodes or next(filter(None, found), None)
    if terms is not None and (n_nodes or terms.data.strip()):
        lines = map(str.strip, re.split("[\r\n]", terms.text.data.decode()))
        labels = list(filter(None, lines))
        if len(labels) == n_nodes:
            return labels
        fault = f"there are {counted(len(labels), 'term')}, but {source.name} has {n_nodes:,}"
        if options.nodes or terms.file_name.lower() != _SHARED_TERMS:
            raise terms.text.error(
                f"{fault}; put one on each line, or name the file with nodes='...'"
            )
        warn(f"{terms.name}: {fault}, so its nodes are numbered instead")
    return numbers.numbered_labels(n_nodes)
