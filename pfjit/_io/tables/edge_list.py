"""Reads a table with one link in each row."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from pfjit._arrays import Array, Bools, Ints
from pfjit._errors import warn
from pfjit._io.core import numbers, weights
from pfjit._io.core.cells import Rows
from pfjit._io.core.links import Links, modes, network_of
from pfjit._io.core.options import Options
from pfjit._io.tables import header_row
from pfjit._io.tables.cell_values import (
    appearance,
    attribute,
    distinct_texts,
    factorized,
    in_full,
    is_numeric,
    point_may_group,
    sampled,
    texts,
)
from pfjit._network import Network
from pfjit._network.checks import Similarity, unused_name
from pfjit._network.inference import column_roles
from pfjit._network.inference.column_roles import Column, Origin, end_columns
from pfjit._network.meaning import MEANING_COLUMN, Columns


def read(rows: Rows, options: Options, two_mode: bool = False) -> Network:
    """Return the links, with nodes numbered as they first appear.

    With `two_mode`, a source and a target are different nodes even if they have the same id.
    """
    header, body = header_row.split_off(rows, options)
    written = header or [""] * int(rows.widths.max())
    if len(written) < 2:
        raise rows.error(0, "{} has too few columns for links; check it, or say delimiter='...'")
    names = {k: name or f"column{k + 1}" for k, name in enumerate(written)}
    sample = body[column_roles.sample_rows(len(body))]
    columns = {
        k: Column(
            name,
            partial(_sampled, sample, k),
            is_first=not k,
            is_unnamed=bool(header) and not written[k],
        )
        for k, name in names.items()
    }
    ends, weight_column = _ends_and_weight(rows, columns, options)
    # A first column without a name holds the row numbers that R and pandas write.
    remaining = {
        k: name for k, name in names.items() if k not in ends and (k or not columns[k].is_unnamed)
    }

    is_from_pfjit = column_roles.opens_as_written(written)
    labels, nodes = _nodes(body, ends, names, is_from_pfjit)
    if weight_column is None and header:
        _refuse_second_header(body, [names[column] for column in ends], labels, nodes)
    node_attributes = None
    if two_mode:
        labels, nodes, node_attributes = _two_modes(labels, nodes)

    one_way, directed = _directions(body, remaining, options, is_from_pfjit)
    meaning = _meaning(body, remaining)
    if weight_column is None:
        weight_column = _only_numeric_column(body, remaining, columns)
    if weight_column is None:
        weight = weights.uniform(len(body), options)
    else:
        remaining.pop(weight_column, None)
        weight = weights.of_cells(body.column(weight_column), options, point_may_group(options))
    if "weight" in remaining.values():  # The meaning is that of a column which was not chosen.
        meaning = None

    attributes: dict[str, Array] = {}
    for column, name in remaining.items():
        attributes[unused_name(name, attributes)] = attribute(body.column(column), options)
    network = network_of(
        Links(nodes[0::2], nodes[1::2], weight, one_way, attributes),
        labels,
        directed_if_empty=directed,
        similarity=meaning,
        node_attributes=node_attributes,
    )
    weight_name = None if weight_column is None else names[weight_column]
    source, target = (names[end].removeprefix("# ") for end in ends)
    return network._read_from(Columns(source, target, weight_name))


def _sampled(rows: Rows, column: int) -> list[str]:
    return sampled(rows.column(column))


def _ends_and_weight(
    rows: Rows, columns: Mapping[int, Column], options: Options
) -> tuple[tuple[int, int], int | None]:
    """Return the columns of the ends, which may be one, and that of the weight if it is named."""
    names = {k: str(column.name) for k, column in columns.items()}
    source, target = (
        None if wanted is None else weights.named(rows.text, names, wanted, keyword)
        for keyword, wanted in (("source", options.source), ("target", options.target))
    )
    others = {k: name for k, name in names.items() if k not in (source, target)}
    weight = weights.named(rows.text, others, options.weight)
    if (source, target) == (None, None):
        if (both := column_roles.cytoscape_column(columns)) is not None:
            return (both, both), weight
        if weight in (end_columns(list(names.values())) or ()):
            raise rows.error(0, "{} has that weight column for an end; name another")
    remaining = {k: column for k, column in columns.items() if k != weight}
    ends = column_roles.choose_ends(remaining, source, target, Origin(rows.text.name))
    if ends is None:
        raise rows.error(0, "{} needs a source and a target column beside the weight; add them")
    return ends, weight


def _nodes(
    body: Rows, ends: tuple[int, int], names: Mapping[int, str], is_from_pfjit: bool
) -> tuple[list[str], Ints]:
    """Return the labels, and the two nodes of each link in turn."""
    if ends[0] == ends[1]:
        kind = next((k for k, name in names.items() if name == "interaction"), ends[0])
        pairs = map(column_roles.cytoscape_ends, *(texts(body.column(k)) for k in (ends[0], kind)))
        labels, nodes = factorized([label for pair in pairs for label in pair])
    else:
        labels, nodes = distinct_texts(body.columns(*ends))
    name = body.text.name
    if "" in labels:
        row, end = divmod(int(np.argmax(nodes == labels.index(""))), 2)
        raise body.error(row, f"{{}} has no {('source', 'target')[end]}; add it or remove the row")
    if not labels:
        warn(f"{name} has a header but no links; check that it is whole")
    joined = "".join(labels)
    if "e+" in joined:
        full, codes = factorized(list(map(in_full, labels)))
        if len(full) < len(labels) or (not is_from_pfjit and all(map(str.isdigit, full))):
            labels, nodes, joined = full, codes[nodes], "".join(full)
    if lookalikes := _lookalikes(labels, joined):
        one, other = lookalikes
        warn(f"{name}: {one!a} and {other!a} are two nodes; spell them alike if they are one")
    return labels, nodes


def _two_modes(ids: list[str], nodes: Ints) -> tuple[list[str], Ints, dict[str, Array]]:
    """Return the labels, nodes and modes, where the left and the right side each has its ids."""
    left, sources = np.unique(nodes[0::2], return_inverse=True)
    right, targets = np.unique(nodes[1::2], return_inverse=True)
    labels = [f"L{ids[k]}" for k in left.tolist()] + [f"R{ids[k]}" for k in right.tolist()]
    return labels, np.c_[sources, targets + len(left)].ravel(), modes(len(labels), len(left))


def _lookalikes(labels: list[str], joined: str) -> tuple[str, str] | None:
    """Return two labels that look the same, or that are one number with and without ".0"."""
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
    """Refuse the header of a second file that was joined on, where no weight would reveal it."""
    if all(name in labels for name in ends):
        alike = (nodes.reshape(-1, 2) == [labels.index(name) for name in ends]).all(axis=1)
        body.refuse(
            alike & ~numbers.are_numbers(body.column(2)), "{} repeats the header; remove the row"
        )


def _only_numeric_column(
    body: Rows, remaining: dict[int, str], columns: Mapping[int, Column]
) -> int | None:
    names = weights.candidates(remaining)
    numeric = {column: columns[column] for column in names if is_numeric(body.column(column))}
    if names and len(body) and not numeric:
        fault = f"none of the columns {list(names.values())} holds numbers"
        warn(f"{body.text.name}: {fault}, so every link weighs 1")
    return column_roles.choose_weight(numeric, Origin(body.text.name))


def _directions(
    body: Rows, remaining: dict[int, str], options: Options, is_from_pfjit: bool
) -> tuple[Bools, bool]:
    """Tell which links are one-way, and whether links are meant to be if there are none.

    A column that says so is taken out of `remaining`.
    """
    unread = []
    found = [column for column, name in remaining.items() if column_roles.may_give_direction(name)]
    for column in sorted(found, key=lambda column: remaining[column].lower() != "type"):
        name, cells = remaining[column], body.column(column)
        words, codes = distinct_texts(cells)
        kinds = column_roles.directions(name, words)
        if name.lower() == "type":
            is_read = not words or any(kind is not None for kind in kinds)
        else:
            is_read = (
                options.directed is None and not is_from_pfjit and None not in kinds and any(kinds)
            )
        if not is_read:
            unread.append((name, words))
            continue
        cells.refuse(
            np.array([kind is None for kind in kinds], bool)[codes],
            "the type {} is neither 'directed' nor 'undirected'; correct it",
        )
        del remaining[column]
        return np.array(kinds, bool)[codes], True
    for name, words in unread if options.directed is None else ():
        column_roles.warn_of_unread_direction(name, words, Origin(body.text.name))
    return np.full(len(body), bool(options.directed)), bool(options.directed)


def _meaning(body: Rows, remaining: dict[int, str]) -> Similarity | None:
    """Return what a column says that the weights mean, and take that column out of `remaining`."""
    for column in [column for column, name in remaining.items() if name == MEANING_COLUMN]:
        words = distinct_texts(body.column(column))[0]
        meaning = column_roles.declared_meaning(words, Origin(body.text.name))
        if meaning is not None or not words:
            del remaining[column]
            return meaning
    return None
