"""Reads a table with one link in each row."""

import re

import numpy as np

from pfjit._arrays import Array, Bools, Ints
from pfjit._errors import warn
from pfjit._io import numbers, weights
from pfjit._io.cells import Cells, Rows
from pfjit._io.links import Links, network_of
from pfjit._io.options import Options
from pfjit._io.table_cells import appearance, attribute, distinct_texts, is_wary, texts
from pfjit._network import Network
from pfjit._network.checks import unused_name

HEADER_CURE = "say header=True or header=False"

# The values of a "type" column, as in Gephi, and whether each is one-way.
DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}

_END_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
    ("src", "dst"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sourceid", "targetid"),
    ("fromnodeid", "tonodeid"),
)


def end_columns(row: list[str]) -> tuple[int, int] | None:
    """Return the columns of the source and the target, if a row names them."""
    names = [weights.plain(name) for name in row]
    for source, target in _END_NAMES:
        if source in names and target in names:
            return names.index(source), names.index(target)
    return None


def read(rows: Rows, options: Options) -> Network:
    """Return the links, with nodes numbered as they first appear."""
    has_header = _has_header(rows) if options.header is None else options.header
    if has_header:
        names, body = texts(rows.row(0)), rows[1:]
        body.refuse(
            body.widths > len(names),
            f"{{}} has more cells than the header's {len(names)}; "
            "name each column, and put double quotes around a cell that holds the delimiter",
        )
    else:
        names, body = [f"column{k + 1}" for k in range(rows.widths.max())], rows
    if len(names) < 2:
        raise rows.error(0, "{} has too few columns for links; check it, or say delimiter='...'")

    # A first column without a name holds the row numbers that R and pandas write.
    spare = {k: name for k, name in enumerate(names) if name or k or len(names) == 2}
    weight_column = weights.named(rows.text, spare, options.weight)
    ends = end_columns(names) or [k for k in spare if k != weight_column][:2]
    if len(ends) < 2 or weight_column in ends:
        raise rows.error(0, "{} needs a source and a target column beside the weight; add them")
    spare = {k: name or f"column{k + 1}" for k, name in spare.items() if k not in ends}

    labels, nodes = _nodes(body, *ends)
    if weight_column is None and has_header:
        _refuse_second_header(body, [names[column] for column in ends], labels, nodes)

    one_way, directed = _directions(body, spare, options)
    if weight_column is None:
        weight_column = _only_numeric_column(body, spare)
    if weight_column is None:
        weight = weights.uniform(len(body), options)
    else:
        del spare[weight_column]
        weight = weights.of_cells(body.column(weight_column), options, is_wary(options))

    attributes: dict[str, Array] = {}
    for column, name in spare.items():
        attributes[unused_name(name, attributes)] = attribute(body.column(column), options)
    listed = Links(nodes[0::2], nodes[1::2], weight, one_way, attributes)
    return network_of(listed, labels, directed_if_empty=directed)


def _has_header(rows: Rows) -> bool:
    top, body = texts(rows.row(0)), rows[1:]
    numeric = [numbers.is_number(name) for name in top]
    if "weight" in map(weights.plain, top[2:]) or (end_columns(top) and not any(numeric)):
        return True
    if not end_columns(top):
        if any(numeric) or not len(body):
            return False
        if not set(top[:2]).isdisjoint(distinct_texts(body.columns(0, 1))[0]):
            return False
        for column, name in enumerate(top):
            is_name = name.lower() not in numbers.NO_VALUE and not re.match(r"[-+.,#\d]", name)
            if is_name and _is_numeric(body.column(column)):
                return True
    raise rows.error(0, "{} could be a header or a link; " + HEADER_CURE)


def _nodes(body: Rows, source: int, target: int) -> tuple[list[str], Ints]:
    """Return the labels, and the two nodes of each link in turn."""
    labels, nodes = distinct_texts(body.columns(source, target))
    name = body.text.name
    if "" in labels:
        row, end = divmod(int(np.argmax(nodes == labels.index(""))), 2)
        raise body.error(row, f"{{}} has no {('source', 'target')[end]}; add it or remove the row")
    if not labels:
        warn(f"{name} has a header but no links; check that it is whole")
    if twins := _twins(labels):
        warn(
            f"{name}: {twins[0]!a} and {twins[1]!a} are two nodes; spell them alike if they are one"
        )
    return labels, nodes


def _twins(labels: list[str]) -> tuple[str, str] | None:
    """Return two labels that look the same, or that are one number with and without ".0"."""
    joined = "".join(labels)
    if "." in joined and joined.replace(".", "").isdigit():
        forms = [label.removesuffix(".0") for label in labels]
    elif (not joined.isascii() or " " in joined) and appearance(
        spaced := " ".join(labels)
    ) != spaced:
        forms = list(map(appearance, labels))
    else:
        return None
    seen: dict[str, str] = {}
    for label, form in zip(labels, forms, strict=True):
        if seen.setdefault(form, label) != label:
            return seen[form], label
    return None


def _refuse_second_header(body: Rows, ends: list[str], labels: list[str], nodes: Ints) -> None:
    """Refuse the header of a second file that was joined on, where no weight gives it away."""
    if all(name in labels for name in ends):
        alike = (nodes.reshape(-1, 2) == [labels.index(name) for name in ends]).all(axis=1)
        body.refuse(
            alike & ~numbers.are_numbers(body.column(2)), "{} repeats the header; remove the row"
        )


def _only_numeric_column(body: Rows, spare: dict[int, str]) -> int | None:
    found = weights.only_numeric(body.text, spare, lambda column: _is_numeric(body.column(column)))
    if found is None and len(body) and (names := list(weights.candidates(spare).values())):
        warn(f"{body.text.name}: none of the columns {names} holds numbers, so every link weighs 1")
    return found


def _is_numeric(cells: Cells) -> bool:
    """Tell whether a column is meant to hold numbers, so that a slip in it is not passed over."""
    count = numbers.are_numbers(cells).sum()
    return bool(count and 2 * count >= (~cells.are_empty()).sum())


def _directions(body: Rows, spare: dict[int, str], options: Options) -> tuple[Bools, bool]:
    """Tell which links are one-way, and whether links are meant to be if there are none.

    A "type" column that says so is taken out of `spare`.
    """
    default = bool(options.directed)
    for column in [column for column, name in spare.items() if name.lower() == "type"]:
        cells = body.column(column)
        words, codes = distinct_texts(cells)
        kinds = [DIRECTIONS.get(word.strip().lower()) for word in words]
        if words and all(kind is None for kind in kinds):
            continue
        cells.refuse(
            np.array([kind is None for kind in kinds], bool)[codes],
            "the type {} is neither 'directed' nor 'undirected'; correct it",
        )
        del spare[column]
        return np.array(kinds, bool)[codes], True
    return np.full(len(body), default), default
