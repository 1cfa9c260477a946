"""Reads UCINET's DL files (.dl): matrices, triangles, edge lists and node lists."""

import re
from dataclasses import dataclass, field

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._io.core import links, numbers
from pfjit._io.core.cells import Cells, Rows, split
from pfjit._io.core.links import Links
from pfjit._io.core.options import Options
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text, shown
from pfjit._network import Network

_FORMATS = {
    "fullmatrix": "fm",
    "lowerhalf": "lh",
    "upperhalf": "uh",
    "edgelist1": "el1",
    "edgelist2": "el2",
    "nodelist1": "nl1",
    "nodelist2": "nl2",
    "nodelist1b": "nl1b",
}

_STATEMENT = re.compile(
    rb"""(?P<count>n[rcm]?) (?:\s*+=\s*+|\s++) (?P<number>[0-9]++)
    | format [\s=:]++ (?P<format>\w++)
    | diagonal [\s=:]++ (?P<diagonal>present|absent)
    | (?:(?P<whose>row|col|column|level|matrix)\s++)?
      labels (?: [\s=:]++ (?P<embedded>embedded) \s*+:? | \s*+: )
    | (?P<data>data) \s*+:""",
    re.IGNORECASE | re.VERBOSE,
)
_WORD = re.compile(rb'"[^"\r\n]*"|[^\s,]+')
_SPACE = re.compile(rb"[\s,]*")


@dataclass
class _Side:
    """The nodes of the rows, of the columns, or of both."""

    count: int
    labels: list[str]
    embedded: bool = False

    def nodes(self, cells: Cells) -> Ints:
        """Return the nodes that cells name. An embedded label that is new takes the next number."""
        if not self.embedded:
            return numbers.node_numbers(cells, self.count)
        distinct, codes = cells.distinct()
        places = {label: node for node, label in enumerate(self.labels)}
        any_case = {label.lower(): node for label, node in places.items()}
        found = []
        for cell, label in enumerate(map(_unquoted, distinct.strings())):
            if label not in places and len(self.labels) < self.count:
                places[label] = any_case[label.lower()] = len(self.labels)
                self.labels.append(label)
            # Case is ignored only where no node is left for another spelling.
            if (node := places.get(label, any_case.get(label.lower()))) is None:
                fault = f"{{}} is one more than the {self.count:,} nodes declared; correct it"
                raise distinct.error(cell, fault)
            found.append(node)
        return np.array(found, np.int64)[codes]

    def all_labels(self, first_node: int) -> list[str]:
        """Return the labels, with its number for a node that has none."""
        unnamed = range(first_node + len(self.labels) + 1, first_node + self.count + 1)
        return self.labels + list(map(str, unnamed))


@dataclass
class _Header:
    counts: dict[str, int] = field(default_factory=dict)
    format: str = "fullmatrix"
    diagonal: bool = True
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)
    size: int = 0


def read(source: Source, options: Options) -> Network:
    """Return the links of all matrices. If there are several, `relation` tells them apart."""
    text = source.text
    header = _header(text)
    rows, columns = _sides(text, header)
    two_mode, body = rows is not columns, _body(text, header, options)
    n_matrices = header.counts.get("nm", 1)
    if "list" in header.format:
        parts = [_list(part, header, rows, columns, options) for part in _lists(body, n_matrices)]
    else:
        matrices = _matrices(body, header, rows, columns, options)
        parts = [links.of_matrix(matrix, two_mode, options) for matrix in matrices]
    if len(parts) > 1:
        names = header.labels.get("matrix", [])
        names = names + numbers.numbered_labels(len(parts))[len(names) :]
        parts = [
            part._replace(attributes={"relation": np.full(len(part.source), name, object)})
            for part, name in zip(parts, names, strict=False)
        ]
    labels = rows.all_labels(0) + (columns.all_labels(rows.count) if two_mode else [])
    modes = links.modes(len(labels), rows.count if two_mode else 0)
    return links.network_of(links.joined(parts), labels, node_attributes=modes)


def _header(text: Text) -> _Header:
    opening = re.match(rb"(?i)\s*dl\b", text.data)
    if opening is None:
        raise text.error("expected 'DL' as the first word; check the file, or say format='...'", 0)
    header, at, labels = _Header(), opening.end(), None
    while (at := _SPACE.match(text.data, at).end()) < len(text.data):  # type: ignore[union-attr]
        statement = _STATEMENT.match(text.data, at)
        # Among labels, "n 1" or "format war" could be two of them.
        if statement and labels is not None and b"=" not in statement[0]:
            statement = None if statement["count"] or statement["format"] else statement
        if statement is None:
            word = _WORD.match(text.data, at)[0].decode()  # type: ignore[index]
            if labels is None:
                raise text.error(
                    f"cannot read {shown(word)} here; is 'DATA:' missing above it?", at
                )
            labels.append(_unquoted(word))
            at += len(word.encode())
            continue
        stated = {
            key: value.decode().lower() for key, value in statement.groupdict().items() if value
        }
        labels = None
        if "data" in stated:
            header.size = statement.end()
            return header
        if "count" in stated:
            header.counts[stated["count"]] = numbers.checked_node_count(text, stated["number"], at)
        elif "format" in stated:
            found = [name for name, short in _FORMATS.items() if stated["format"] in (name, short)]
            if not found:
                fault = (
                    f"cannot read the format {shown(stated['format'])}; use {', '.join(_FORMATS)}"
                )
                raise text.error(fault, at)
            header.format = found[0]
        elif "diagonal" in stated:
            header.diagonal = stated["diagonal"] == "present"
        else:
            whose = stated.get("whose", "both").replace("column", "col").replace("level", "matrix")
            if "embedded" in stated:
                header.embedded |= {"row", "col"} if whose == "both" else {whose}
            else:
                labels = header.labels[whose] = []
        at = statement.end()
    raise text.error("there is no 'DATA:' line; check that the file is whole")


def _sides(text: Text, header: _Header) -> tuple[_Side, _Side]:
    """Return the nodes of the rows and of the columns: the same object if there is one mode."""
    counts, sides = header.counts, []
    for whose, key in (("row", "nr"), ("col", "nc")):
        count = counts.get(key, counts.get("n"))
        if not count or not counts.get("nm", 1):
            raise text.error("the header needs N, or NR and NC, and no count can be 0; correct it")
        labels = list(header.labels.get(whose, header.labels.get("both", [])))
        if labels and len(labels) != count:
            raise text.error(
                f"the header has {len(labels):,} labels for {count:,} nodes; "
                "put a label of several words in double quotes"
            )
        sides.append(_Side(count, labels, whose in header.embedded))
    rows, columns = sides
    differ = rows.labels and columns.labels and rows.labels != columns.labels
    if rows.count != columns.count or differ or header.format.endswith("2"):
        if header.format.endswith(("half", "1", "1b")) or not header.diagonal:
            raise text.error("this format needs the same nodes in its rows and columns; check them")
        return rows, columns
    if (
        "n" not in counts
        and not rows.labels
        and rows.embedded
        and columns.embedded
        and header.format == "fullmatrix"
    ):
        cells = _body(text, header, Options()).from_column(0)[0]
        top, side = cells[: rows.count], cells[rows.count :: rows.count + header.diagonal]
        if set(top.strings()).isdisjoint(side[: rows.count].strings()):
            return rows, columns
    both = _Side(rows.count, rows.labels or columns.labels, bool(header.embedded - {"matrix"}))
    return both, both


def _body(text: Text, header: _Header, options: Options) -> Rows:
    """Return the rows below the header. Blanks take the place of the rest, to keep line numbers."""
    data = text.data[header.size :]
    if options.decimal != "," and b"," in data:
        data = re.sub(rb'("[^"\r\n]*")|,', lambda found: found[1] or b" ", data)
    return split(Text(text.name, re.sub(rb"[^\r\n]", b" ", text.data[: header.size]) + data))


def _matrices(
    body: Rows, header: _Header, rows: _Side, columns: _Side, options: Options
) -> list[Floats]:
    cells, _ = body.from_column(0)
    on_top, at_side = columns.count * ("col" in header.embedded), int("row" in header.embedded)
    place = np.arange(rows.count)
    lengths = {"lowerhalf": place + 1, "upperhalf": rows.count - place}.get(
        header.format, np.full(rows.count, columns.count)
    ) + (at_side + header.diagonal - 1)
    size, n_matrices = on_top + int(lengths.sum()), header.counts.get("nm", 1)
    if len(cells) != size * n_matrices or not size:
        raise body.text.error(
            f"the header calls for {size * n_matrices:,} cells, but there are {len(cells):,}; "
            "check that the file is whole, and say decimal=',' if it has decimal commas"
        )
    matrices = []
    for start in range(0, len(cells), size):
        block, are_values = cells[start : start + size], np.arange(size) >= on_top
        column_order = columns.nodes(block[:on_top]) if on_top else np.arange(columns.count)
        row_order = column_order if rows is columns else place
        if at_side:
            heads = on_top + np.cumsum(lengths) - lengths
            row_order, are_values[heads] = rows.nodes(block[heads]), False
            block[heads].refuse(numbers.are_repeats(row_order), "the row {} comes twice; rename it")
        if on_top:
            block.refuse(numbers.are_repeats(column_order), "the column {} comes twice; rename it")
        elif rows is columns:
            column_order = row_order
        values = numbers.matrix_cells(block[are_values], options.decimal)
        matrix = np.full((rows.count, columns.count), np.nan)
        if header.format != "fullmatrix":
            matrix = links.triangle(
                values, rows.count, header.format == "lowerhalf", header.diagonal
            )
        else:
            matrix[header.diagonal | ~np.eye(*matrix.shape, dtype=bool)] = values
        matrices.append(matrix[np.ix_(np.argsort(row_order), np.argsort(column_order))])
    return matrices


def _lists(body: Rows, n_matrices: int) -> list[Rows]:
    """Cut a list at the lines of "!" that end each matrix."""
    heads = body.column(0)
    cuts = np.flatnonzero(heads.open_with(b"!") & (heads.ends - heads.starts == 1)).tolist()
    parts = [body[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(body)], strict=True)]
    if len(parts) < n_matrices:
        raise body.text.error(
            f"the header declares {n_matrices:,} lists, but there are {len(parts):,}; "
            "check that the file is whole, and end each with a line of '!'"
        )
    return parts if len(parts[-1]) or not cuts else parts[:-1]


def _list(body: Rows, header: _Header, rows: _Side, columns: _Side, options: Options) -> Links:
    weight = None
    if header.format.startswith("edgelist"):
        fault = "expected 'FROM TO [WEIGHT]', not {}; correct it, or say decimal=','"
        body.refuse((body.widths < 2) | (body.widths > 3), fault)
        ends, counts = body.column(1), np.ones(len(body), np.int64)
        weight = numbers.weights_or_ones(body.column(2), options.decimal)
        named = body.columns(0, 1)
    else:
        ends, counts = body.from_column(1)
        named = body.from_column(0)[0]
    if header.format == "nodelist1b":
        if len(body) != rows.count:
            raise body.text.error(
                f"there are {len(body):,} rows for {rows.count:,} nodes; add the rest"
            )
        stated = numbers.numbers(body.column(0), ".")
        body.refuse(stated != counts, "{} does not start with its number of neighbours; correct it")
        heads = np.arange(rows.count)
    else:
        if rows is columns and rows.embedded:
            rows.nodes(named)  # Numbers the nodes as they first appear.
        heads = rows.nodes(body.column(0))
    target = columns.nodes(ends) + (0 if rows is columns else rows.count)
    return links.alike(np.repeat(heads, counts), target, weight, rows is columns)


def _unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word
