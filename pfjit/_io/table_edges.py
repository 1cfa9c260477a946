"""Reads a table with one link in each row."""

import re
from contextlib import suppress

import numpy as np

from pfjit._arrays import Array, Bools, Ints
from pfjit._errors import InputError, warn
from pfjit._io import numbers
from pfjit._io.cells import Cells, Rows
from pfjit._io.links import mixed_network
from pfjit._io.options import Options
from pfjit._io.table_cells import appearance, distinct_texts, texts
from pfjit._io.text import shown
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
    names = [_plain(name) for name in row]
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
    weight_column = _named_weight(rows, spare, options.weight)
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
        weight = np.ones(len(body))
    else:
        del spare[weight_column]
        weight = numbers.weights(body.column(weight_column), options.decimal, is_wary(options))

    attributes: dict[str, Array] = {}
    for column, name in spare.items():
        attributes[unused_name(name, attributes)] = _attribute(body.column(column), options)
    return mixed_network(
        nodes[0::2],
        nodes[1::2],
        weight,
        one_way,
        directed_if_empty=directed,
        link_attributes=attributes,
        labels=labels,
    )


def is_wary(options: Options) -> bool:
    """Tell whether 1.234 could be over a thousand, as it is where semicolons are usual."""
    return options.delimiter == ";"


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def _has_header(rows: Rows) -> bool:
    top, body = texts(rows.row(0)), rows[1:]
    numeric = [numbers.is_number(name) for name in top]
    if "weight" in map(_plain, top[2:]) or (end_columns(top) and not any(numeric)):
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
    joined = " ".join(labels)
    if "." in joined and joined.replace(".", "").replace(" ", "").isdigit():
        forms = [label.removesuffix(".0") for label in labels]
    elif appearance(joined) != joined:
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


def _named_weight(rows: Rows, columns: dict[int, str], wanted: str | None) -> int | None:
    """Return the column that the caller names, or else the one named "weight"."""
    for spelling in (str, str.lower, _plain):
        target = spelling("weight" if wanted is None else wanted)
        found = [column for column, name in columns.items() if spelling(name) == target]
        if len(found) > 1:
            raise rows.error(0, f"several columns are named {shown(target)}; rename all but one")
        if found:
            return found[0]
    if wanted is not None:
        raise rows.text.error(f"there is no column {wanted!r}; {_choices(list(columns.values()))}")
    return None


def _only_numeric_column(body: Rows, spare: dict[int, str]) -> int | None:
    """Return the one column that could hold the weights, if there is any."""
    candidates = {column: name for column, name in spare.items() if _plain(name) != "id"}
    numeric = [column for column in candidates if _is_numeric(body.column(column))]
    if len(numeric) > 1:
        names = [spare[column] for column in numeric]
        raise body.text.error(f"several columns could be the weight; {_choices(names)}")
    if not numeric and candidates and len(body):
        names = list(candidates.values())
        warn(f"{body.text.name}: none of the columns {names} holds numbers, so every link weighs 1")
    return numeric[0] if numeric else None


def _choices(names: list[str]) -> str:
    more = ", ..." if len(names) > 12 else ""
    return f"say {' or '.join(f'weight={shown(name)}' for name in names[:12])}{more}"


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


def _attribute(cells: Cells, options: Options) -> Array:
    """Return numbers where that loses nothing, and else text. An empty cell is NaN or None."""
    distinct, codes = cells.distinct()
    words = texts(distinct)
    # Codes such as 007, and whole numbers too long for a float, stay text.
    if any(words) and not any(re.fullmatch(r"0\d+|-?\d{16,}|\+.*", word) for word in words):
        with suppress(InputError):
            values = numbers.numbers(distinct, options.decimal, is_wary(options))
            if np.isfinite(values).sum() == sum(map(bool, words)):
                whole = all(word.lstrip("-").isdigit() for word in words)
                return (values.astype(np.int64) if whole else values)[codes]
    return np.array([word or None for word in words], dtype=object)[codes]
