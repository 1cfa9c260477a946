"""Reads and writes the format of Network Workbench and Sci2 (.nwb)."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import BinaryIO, NamedTuple

import numpy as np

from pfjit._arrays import Array, Floats, Ints
from pfjit._errors import counted, warn
from pfjit._io.core import attributes, notes, numbers, weights
from pfjit._io.core.attributes import Column, Kind
from pfjit._io.core.cells import Cells, Rows, split
from pfjit._io.core.links import Links, joined, network_of
from pfjit._io.core.options import Options
from pfjit._io.core.output import Sanitizer, items, number_text, write_lines
from pfjit._io.core.source import Source
from pfjit._io.tables.cell_values import sampled
from pfjit._network import Network
from pfjit._network.checks import first
from pfjit._network.meaning import Columns

_KINDS: dict[str, Kind] = {"int": "long", "float": "double", "real": "double", "string": "string"}
_ONE_WAY = {"*directededges": True, "*undirectededges": False}

# Whole numbers beyond this one are not exact as floats.
_EXACT = 2**53


class _Field(NamedTuple):
    """A column of a section. A null is an empty cell."""

    kind: Kind
    cells: Cells


def read(source: Source, options: Options) -> Network:
    """Return the nodes and the links of all sections."""
    text = source.text
    rows = split(text, comment="#")
    heads = np.flatnonzero(rows.column(0).open_with(b"*")).tolist()
    if not heads or heads[0] or rows.row(0).string(0).lower() != "*nodes":
        fault = "expected *Nodes first; if this file is of the old kind, save it again in Sci2"
        raise rows.error(0, "{}: " + fault) if len(rows) else text.error(fault)
    if len(heads) < 2:
        raise text.error("there is no *UndirectedEdges or *DirectedEdges; check that it is whole")
    nodes, *sections = (rows[a:b] for a, b in zip(heads, [*heads[1:], len(rows)], strict=True))

    fields = _fields(nodes, ["id"])
    id_cells = fields.pop("id").cells
    ids = _ids(id_cells)
    id_cells.refuse(numbers.are_repeats(ids), "the id {} is used again; give each node its own")
    columns = {} if (ids == np.arange(len(ids)) + 1).all() else {"id": ids}
    labels = list(map(str, ids.tolist()))
    if (label := next((name for name in fields if name.lower() == "label"), None)) is not None:
        given = _strings(fields.pop(label).cells)
        labels = [a if b is None else b for a, b in zip(labels, given, strict=True)]
    columns |= {name: _values(field, options) for name, field in fields.items()}

    comments = text.data[: rows.row(0).starts[0]].decode()
    meaning = notes.meaning(comments) if options.similarity is None else options.similarity
    options = replace(options, similarity=meaning)
    noted = notes.find(comments, "weight column")
    parts, names = zip(*(_links(section, ids, noted, options) for section in sections), strict=True)
    name = next(filter(None, names), "weight")
    return network_of(
        joined(parts),
        labels,
        directed_if_empty=all(map(_is_one_way, sections)),
        similarity=meaning,
        node_attributes=columns,
        attributes=None if name == "weight" else {"weight_column": name},
    )._read_from(Columns(weight=next(filter(None, names), None)))


def write(network: Network, stream: BinaryIO) -> None:
    """Write every node and link with its attributes. A column of weights keeps its name."""
    ids, others = attributes.own_ids(network, re.compile("[1-9][0-9]{0,8}").fullmatch)
    ids = ids or numbers.numbered_labels(network.n_nodes)
    weight = _name(str(network.attributes.get("weight_column", "weight")))
    labels = Column("string", list(map(str, network.labels)))
    nodes = {"label": labels} | attributes.columns_of(others, ("id", "label"), _name)
    links = attributes.columns_of(network.link_attributes, ("source", "target", weight), _name)
    ends = (map(ids.__getitem__, items(end)) for end in (network.source, network.target))

    lines = notes.of_meaning(network, "# ")
    if weight != "weight":
        lines.append(f"# weight column: {weight}")
    write_lines([*lines, f"*Nodes {network.n_nodes}"], stream)
    with Sanitizer("an NWB file", r'["\r\n\0]|\\\Z', _replacement) as sanitize:
        write_lines(_table({"id*int": ids}, nodes, sanitize), stream)
        kind = "Directed" if network.directed else "Undirected"
        write_lines([f"*{kind}Edges {network.n_links}"], stream)
        fixed: dict[str, Iterable[str]] = dict(zip(("source*int", "target*int"), ends, strict=True))
        fixed[f"{weight}*float"] = map(number_text, items(network.weight))
        write_lines(_table(fixed, links, sanitize), stream)


def _is_one_way(section: Rows) -> bool:
    keyword = section.row(0).string(0).lower()
    if keyword not in _ONE_WAY:
        raise section.error(0, "expected *UndirectedEdges or *DirectedEdges, not {}; correct it")
    return _ONE_WAY[keyword]


def _fields(section: Rows, required: list[str]) -> dict[str, _Field]:
    """Return the columns of a section, which starts with its heading and their declarations."""
    example = " ".join(f"{name}*int" for name in required)
    if len(section) < 2:
        raise section.error(0, f"{{}} needs a line that declares its columns, as in '{example}'")
    head, declared, body = section.row(0), section.row(1), section[2:]
    kinds: dict[str, Kind] = {}
    for cell, declaration in enumerate(declared.strings()):
        name, _, kind = declaration.rpartition("*")
        name = name.lower() if name.lower() in required else name
        if not name or name in kinds or kind.lower() not in _KINDS:
            fault = f"{{}} does not declare a new int, float or string column, as in '{example}'"
            raise declared.error(cell, fault)
        kinds[name] = _KINDS[kind.lower()]
    if not kinds.keys() >= set(required):
        raise section.error(1, f"{{}} must start with '{example}'; correct it")
    if len(head) > 1 and (count := numbers.count(head, 1, "rows")) > len(body):
        fault = f"declares {counted(count, 'row')}, but {len(body):,} follow"
        raise section.error(0, f"{{}} {fault}; check that the file is whole, or correct the count")

    body.refuse(
        body.n_cells < len(kinds), f"{{}} has fewer than {len(kinds)} values; write * for none"
    )
    if (row := first(body.widths > len(kinds))) is not None:
        fault = "what follows is skipped; put text of several words in double quotes"
        warn(str(body.error(row, f"{{}} has more than {len(kinds)} values, and {fault}")))
    fields = {}
    for column, (name, kind) in enumerate(kinds.items()):
        cells = body.cells[body.firsts + column]
        are_null = cells.open_with(b"*") & (cells.ends - cells.starts == 1)
        fields[name] = _Field(
            kind, replace(cells, ends=np.where(are_null, cells.starts, cells.ends))
        )
    return fields


def _links(
    section: Rows, ids: Ints, noted: str | None, options: Options
) -> tuple[Links, str | None]:
    """Return a section's links, and the name of the column that gave their weights."""
    one_way = np.full(len(section[2:]), _is_one_way(section))
    fields = _fields(section, ["source", "target"])
    source, target = (_nodes(fields.pop(end).cells, ids) for end in ("source", "target"))
    names, name = {name: name for name in fields}, None
    if len(source) or "weight" in names:
        wanted = options.weight or (noted if noted in names else None)
        name = weights.named(section.text, names, wanted) or weights.only_numeric(
            section.text,
            names,
            lambda name: fields[name].kind != "string",
            lambda name: sampled(fields[name].cells),
        )
    elif noted in names:
        name = noted
    if name is None:
        weight = weights.uniform(len(source), options)
    else:
        weight = _weights(fields.pop(name).cells, options)
    columns = {name: _values(field, options) for name, field in fields.items()}
    return Links(source, target, weight, one_way, columns), name


def _weights(cells: Cells, options: Options) -> Floats:
    values = weights.of_cells(cells, options)
    if options.similarity != "linear" and (link := first(values <= 0)) is not None:
        fault = (
            f"the weight {{}} is not positive ({counted(int((values <= 0).sum()), 'link')} in all) "
            "and is kept; to replace such weights as Sci2 does, say default_weight=1"
        )
        warn(str(cells.error(link, fault)))
    return values


def _ids(cells: Cells) -> Ints:
    values = numbers.numbers(cells, ".")
    whole = (values == np.floor(values)) & (np.abs(values) < _EXACT)
    cells.refuse(~whole, "{} is not a node's id; write a whole number")
    return values.astype(np.int64)


def _nodes(cells: Cells, ids: Ints) -> Ints:
    wanted, order = _ids(cells), np.argsort(ids)
    places = np.searchsorted(ids[order], wanted)
    cells.refuse(
        np.r_[ids[order], _EXACT][places] != wanted, "there is no node {}; add it to *Nodes"
    )
    return order[places]


def _strings(cells: Cells) -> list[str | None]:
    found: list[str | None] = [word or None for word in cells.strings()]
    for cell in np.flatnonzero(cells.open_with(b'"')).tolist():
        word = str(found[cell])
        if len(word) < 2 or not word.endswith('"'):
            raise cells.error(cell, "the quote in {} is not closed; correct it")
        found[cell] = word[1:-1].replace('\\"', '"')
    return found


def _values(field: _Field, options: Options) -> Array:
    kind, cells = field
    if kind == "string":
        return np.array(_strings(cells), object)
    values = numbers.numbers(cells, options.decimal)
    unread, _ = cells[np.isnan(values)].distinct()
    for cell, word in enumerate(unread.strings()):
        if word.lower().lstrip("-") not in numbers.NO_VALUE:
            raise unread.error(
                cell, "{} is not a number, as its column is declared; write * for none"
            )
    for cell in np.flatnonzero(np.isnan(values) & cells.open_with(b"-iI")).tolist():
        if "inf" in (word := cells.string(cell).lower()):
            values[cell] = float(word)
    gaps = np.isnan(values)
    if (
        kind == "double"
        or not (gaps | ((values == np.floor(values)) & (np.abs(values) < _EXACT))).all()
    ):
        return values
    whole = np.where(gaps, 0, values).astype(np.int64)
    return np.where(gaps, np.array(None), whole) if gaps.any() else whole


def _name(name: str) -> str:
    return re.sub(r'[\s*"\0]', "_", name)


def _replacement(character: str) -> str:
    return {'"': "'", "\\": "\\ "}.get(character, " ")


def _table(
    fixed: dict[str, Iterable[str]], columns: dict[str, Column], sanitize: Sanitizer
) -> Iterator[str]:
    """Yield the line of declarations, and the rows."""
    written = dict(fixed)
    for name, (kind, texts) in columns.items():
        # Sci2 holds an int in 32 bits.
        if kind == "long" and all(abs(int(text or 0)) < 2**31 for text in texts):
            written[f"{name}*int"] = [text or "*" for text in texts]
        elif kind == "double":
            written[f"{name}*float"] = [text or "*" for text in texts]
        else:
            written[f"{name}*string"] = [
                "*" if text is None else f'"{sanitize(text)}"' for text in texts
            ]
    yield "\t".join(written)
    yield from map("\t".join, zip(*written.values(), strict=True))
