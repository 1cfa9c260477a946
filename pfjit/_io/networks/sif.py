"""Reads Cytoscape's simple interaction format (.sif): a node, a kind of link, and its targets."""

import re
from collections.abc import Iterator

import numpy as np

from pfjit._errors import warn
from pfjit._io.core import links, numbers, weights
from pfjit._io.core.cells import Rows, split
from pfjit._io.core.options import Options
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text
from pfjit._network import Network
from pfjit._network.meaning import Columns

_KIND = "interaction"

# The kinds of link in Cytoscape's manual, and the commonest of pathway databases.
_USUAL_KINDS = re.compile(
    rb"pp|pd|pr|rc|cr|gl|pm|mp|interacts([ _-]with)?|activates|inhibits|in-complex-with"
    rb"|controls-[a-z-]+-of|catalysis-precedes",
    re.IGNORECASE,
)
_SAMPLE_BYTES = 2**14


def holds(text: Text) -> bool:
    """Tell whether the second cell of each of the first lines is a usual kind of link."""
    lines = [cells for cells in _first_lines(text) if len(cells) > 1]
    return (
        bool(lines)
        and all(len(cells) > 2 and _USUAL_KINDS.fullmatch(cells[1]) for cells in lines)
        # Lines such as "oak pp 2" are weighted links to a node of that name.
        and any(_is_number(cells[0]) or not _is_number(cells[2]) for cells in lines)
    )


def read(source: Source, options: Options) -> Network:
    """Return the links, with their kinds as the attribute "interaction"."""
    text = source.text
    # If there is any tab, names may hold blanks.
    rows = split(text, "\t" if b"\t" in text.data else " ")
    places: dict[str, int] = {}
    ends, lines = [], []
    for line, names in enumerate(_names(rows)):
        if len(names) == 2 or not all(names[:2]):
            raise rows.error(line, "expected 'NODE KIND NODE', not {}; correct the line")
        nodes = [places.setdefault(name, len(places)) for name in names[:1] + names[2:] if name]
        ends += [(nodes[0], node) for node in nodes[1:]]
        lines += [line] * (len(nodes) - 1)

    if not ends:
        warn(f"{text.name} has no line of the form 'NODE KIND NODE', and so no links")
    kinds = rows.column(1)[np.array(lines, np.int64)]
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    found = links.alike(pairs[:, 0], pairs[:, 1], weights.uniform(len(pairs), options), False)
    if name := weights.named(text, {_KIND: _KIND}, options.weight):
        found = found._replace(weight=weights.of_cells(kinds, options))
    else:
        found = found._replace(attributes={_KIND: np.array(_unquoted(kinds.strings()), object)})
        if len(kinds) and numbers.are_numbers(kinds).all():
            warn(
                f"{text.name}: the kinds of link are numbers, but each link weighs 1; "
                f"if they are the weights, say weight={_KIND!r}"
            )
    return links.network_of(found, list(places))._read_from(Columns(weight=name))


def _first_lines(text: Text) -> Iterator[list[bytes]]:
    sample = text.data[:_SAMPLE_BYTES]
    lines = sample.splitlines()[: -1 if len(text.data) > _SAMPLE_BYTES else None]
    return (line.strip().split(b"\t" if b"\t" in sample else None) for line in lines)


def _is_number(cell: bytes) -> bool:
    return numbers.is_number(cell.decode())


def _names(rows: Rows) -> Iterator[list[str]]:
    cells, counts = rows.from_column(0)
    names, start = _unquoted(cells.strings()), 0
    for count in counts.tolist():
        yield names[start : start + count]
        start += count


def _unquoted(cells: list[str]) -> list[str]:
    return [re.sub(r'\A"(.*)"\Z', r"\1", cell.strip()) for cell in cells]
