"""Reads Excel workbooks (.xlsx) through openpyxl: a sheet becomes text for the reader of tables."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from operator import itemgetter
from typing import Any

from pfjit._errors import InputError, warn
from pfjit._io.core import notes
from pfjit._io.core.compression import MAX_RATIO, Zip, bomb_error
from pfjit._io.core.options import Options
from pfjit._io.core.output import number_text
from pfjit._io.core.source import Source
from pfjit._io.core.text import Rewritten, Text, choices
from pfjit._io.tables import node_table, reader
from pfjit._io.tables.cell_values import as_cell
from pfjit._network import Network

# Excel's own limits.
MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS = 2**20, 2**14, 2**15 - 1

# A sheet may have this many cells and characters more than the limit on packing allows.
_FREE_CELLS = 2**23

_LINK_SHEETS, _NODE_SHEETS = ("links", "edges"), ("nodes", "vertices")
_ESCAPE = re.compile("_x(00[0-9A-F]{2}|FFF[EF])_")
_DECIMAL_COMMA = re.compile(r"\s*[-+]?(0,[0-9]+|[0-9]+,([0-9]{1,2}|[0-9]{4,}))\s*")

Row = tuple[Any, ...]
Sheet = dict[int, Row]  # By row number, without the rows that have no cell.


def read(source: Source, options: Options) -> Network:
    """Return the table on one sheet, with the nodes on the sheet "nodes" if there is one."""
    if not Zip.holds(source.data):
        raise InputError(
            f"{source.name} is not an .xlsx workbook; save it as one, without a password"
        )
    Zip(source.name, source.data).check_workbook()
    with reporting_damage(source):
        book = open_workbook(source, results=False)
        title = _links_sheet(source, book, options)
        sheets = [sheet.title for sheet in book.worksheets if sheet.title != title]
        nodes = next((name for name in sheets if name.strip().lower() in _NODE_SHEETS), None)
        link_rows = _values(source, book, title)
        node_rows = _values(source, book, nodes) if nodes and not options.nodes else {}
        meaning = notes.meaning(book.properties.keywords or "")

    network = reader.parse(
        *_as_text(f"{source.name}, sheet {title!r}", link_rows, options, trim=True)
    )
    if options.nodes:
        network = node_table.with_nodes(network, *reader.cut_nodes(options.nodes.text, options))
    elif any(map(any, node_rows.values())):
        text, settings = _as_text(f"{source.name}, sheet {nodes!r}", node_rows, options, trim=False)
        network = node_table.with_nodes(network, *reader.cut_nodes(text, settings, "\t"))
    return network._arranged(merge="keep", similarity=meaning)


def open_workbook(source: Source, results: bool) -> Any:
    """Open the workbook, with formulas as they are written or as their saved `results`."""
    import openpyxl

    return openpyxl.load_workbook(
        io.BytesIO(source.data), read_only=True, data_only=results, keep_links=False
    )


@contextmanager
def reporting_damage(source: Source) -> Iterator[None]:
    """Turn what openpyxl raises on a damaged workbook into one clear error."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", module="openpyxl"
            )  # It warns of styles that it drops.
            yield
    except (InputError, MemoryError, Warning):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes it raise.
        reason = str(error.__cause__ or error).partition("\n")[0][:100]
        raise InputError(
            f"{source.name} is damaged or no workbook ({reason}); save it again"
        ) from error


def _links_sheet(source: Source, book: Any, options: Options) -> str:
    titles = [sheet.title for sheet in book.worksheets]
    wanted = _LINK_SHEETS if options.sheet is None else (options.sheet.strip().lower(),)
    if found := [title for title in titles if title.strip().lower() in wanted]:
        return found[0]
    if options.sheet is not None:
        raise InputError(
            f"{source.name} has no sheet {options.sheet!r}; {choices('sheet', titles)}"
        )
    tables = [
        sheet.title
        for sheet in book.worksheets
        if sheet.sheet_state == "visible"
        and sheet.title.strip().lower() not in _NODE_SHEETS
        and any(len(row) - row.count(None) > 1 for _, row in islice(sheet_rows(source, sheet), 100))
    ]
    if len(tables) > 1 and not options.is_proximity:  # There the first sheet counts by convention.
        warn(f"{source.name} has several tables, and the first is read; {choices('sheet', tables)}")
    return (tables or titles)[0]


def sheet_rows(source: Source, sheet: Any, values_only: bool = True) -> Iterator[tuple[int, Row]]:
    """Yield the rows that have cells. Far-off cells, or many with one long text, can be a bomb."""
    sheet.reset_dimensions()  # The stated ones are often wrong.
    rows = sheet.iter_rows(values_only=values_only)
    numbered = filter(itemgetter(1), enumerate(islice(rows, MAX_ROWS), 1))
    room, width = _FREE_CELLS + MAX_RATIO * source.packed_size, 0
    for count, (number, row) in enumerate(numbered, 1):
        room -= sum(len(value) for value in filter(None, row) if isinstance(value, str))
        width = max(width, len(row))
        if width * count > room:
            raise bomb_error(source.name, "save it as CSV")
        yield number, row
    if next(rows, None) is not None:
        raise InputError(f"{source.name} has a sheet of over {MAX_ROWS:,} rows; save it as CSV")


def _values(source: Source, book: Any, title: str) -> Sheet:
    """Return a sheet's rows, with the result of each formula."""
    rows = dict(sheet_rows(source, book[title]))
    if not any(_may_be_formula(value) for row in rows.values() for value in filter(None, row)):
        return rows
    for number, cells in sheet_rows(
        source, open_workbook(source, results=True)[title], values_only=False
    ):
        for value, cell in zip(rows[number], cells, strict=True):
            if value is not None and cell.value is None and cell.data_type == "n":
                raise InputError(
                    f"{source.name}, sheet {title!r}, row {number}: a formula has no saved "
                    "result; open the workbook in a spreadsheet, and save it"
                )
        rows[number] = tuple(cell.value for cell in cells)
    return rows


def _may_be_formula(value: object) -> bool:
    return value.startswith("=") if isinstance(value, str) else not isinstance(value, int | float)


def _as_text(name: str, sheet: Sheet, options: Options, trim: bool) -> tuple[Text, Options]:
    """Return rows as tab-separated text, with the decimal mark that the sheet's text uses."""
    rows = sheet.values()
    words = {value for row in rows for value in filter(None, row) if isinstance(value, str)}
    decimal = options.decimal or ("," if any(map(_DECIMAL_COMMA.fullmatch, words)) else None)
    cells: dict[str, str] = {}
    for word in words:
        meant = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), word)
        cells[word] = as_cell(meant.strip() if trim else meant)

    def cell(value: object) -> str:
        if isinstance(value, float):
            return number_text(value).replace(".", decimal or ".")
        return (
            cells.get(value, "") if isinstance(value, str) else "" if value is None else str(value)
        )

    # A table need not start in the first column.
    indents = [
        next(k for k, value in enumerate(row) if value is not None)
        for row in rows
        if row.count(None) < len(row)
    ]
    margin, width = min(indents, default=0), max(map(len, rows), default=0)
    if len(indents) == 1 and all(isinstance(value, str | None) for row in rows for value in row):
        margin = max(margin - trim, 0)  # An empty cell may be the corner of a matrix's header.
    # A matrix's empty cells are not stored, though they count.
    lines = ["\t".join(map(cell, row[margin:])) + "\t" * (width - len(row)) for row in rows]
    text = Rewritten.of(name, lines, "row", list(sheet))
    return text, replace(options, delimiter="\t", decimal=decimal)
