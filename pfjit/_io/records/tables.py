"""Reads records from CSV and tab-delimited text, workbooks, Parquet files and DataFrames."""

import io
import re
from collections.abc import Iterator
from itertools import islice
from statistics import multimode
from typing import TYPE_CHECKING, Any

from pfjit._errors import InputError
from pfjit._io.core.compression import Zip
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text, shown
from pfjit._io.records import objects
from pfjit._io.records.cells import records_of
from pfjit._io.records.headers import Layout, layout_of
from pfjit._io.records.reading import Reading
from pfjit._io.records.record import Record
from pfjit._io.tables import arrow_tables, delimiters, named_columns, xlsx

if TYPE_CHECKING:
    import pandas as pd

NO_COLUMNS = ": it has no columns such as title, abstract, year, authors, keywords and references"

_TITLE_ROWS, _MOST_SPARE_CELLS = 20, 20
# A cell that opens with a quote, though no spreadsheet has put it in quotes.
_PLAIN_QUOTE = re.compile(rb'\t"(?!(?:[^"\t\r\n]|"")*+"[\t\r\n])')
_WOS_ID = re.compile(r"[A-Z]+:[\w.-]+")


def read_text(reading: Reading) -> Iterator[Record]:
    """Yield the records of a delimited text."""
    text = reading.source.text
    header = header_of(text)
    layout = _checked(layout_of(header.names), text.name)
    is_wos = layout.format == "wos" and header.delimiter == "\t"
    plain_quotes = is_wos and bool(_PLAIN_QUOTE.search(text.data))
    # Below a wider header each row is short, so the reader tells how many cells each has.
    width, n_cells = len(header.names), dict[int, int]()
    wider = header._replace(names=header.names + [""] * _MOST_SPARE_CELLS)
    lines, (*cells, spare) = named_columns.read_places(
        text, wider, [*layout.wanted(), width], plain_quotes, n_cells.__setitem__
    )
    columns = dict(zip(layout.wanted(), cells, strict=True))
    counts = [n_cells.get(line, len(wider.names)) for line in lines]
    if is_wos and header.names[0] == "PT" and "id" in layout.places:
        ids = columns[layout.places["id"][0]]
    else:
        ids = []
    kept = []
    for row, is_aligned in enumerate(_are_aligned(width, counts, spare, ids)):
        if all(columns[k][row].lstrip("\ufeff") == header.names[k] for k in columns):
            continue  # Joined exports repeat the header.
        if is_aligned:
            kept.append(row)
        elif counts[row] == width:
            reading.leave_out(f"line {lines[row]}", "the row has no id under UT, as if shifted")
        else:
            fault = f"the row has {counts[row]} cells, but the header has {width}"
            reading.leave_out(f"line {lines[row]}", fault)
    columns = {place: [column[row] for row in kept] for place, column in columns.items()}
    return _records(reading, layout, columns, [f"line {lines[row]}" for row in kept])


def _are_aligned(width: int, counts: list[int], spare: list[str], wos_ids: list[str]) -> list[bool]:
    """Tell which rows stand under the header, given their first cells beyond it.

    Web of Science ends its rows with a spare tab, which an editor may trim with those before it.
    Its id comes late in the row, and so shows any shift. Elsewhere only the count of cells can.
    """
    if any(are_ids := [bool(_WOS_ID.fullmatch(cell)) for cell in wos_ids]):
        return are_ids
    fitting = (n for n, cell in zip(counts, spare, strict=True) if n >= width and not cell)
    usual = min(multimode(fitting), default=width)
    return [n in (width, usual) and not cell for n, cell in zip(counts, spare, strict=True)]


def header_of(text: Text) -> delimiters.Header:
    """Return the line that names the columns. Dimensions and Embase write notes above it."""
    return delimiters.find_header(text, lambda names: layout_of(names).may_be_records)


def read_workbook(reading: Reading) -> Iterator[Record]:
    """Yield the records on the first sheet that has any."""
    layout, rows = first_sheet(reading.source)
    _checked(layout, reading.source.name)
    with xlsx.reporting_damage(reading.source):
        filled = {number: row for number, row in rows if row.count(None) < len(row)}
    for number, row in list(filled.items()):
        if any(row[len(layout.names) :]):
            reading.leave_out(f"row {number}", "the row has more cells than the header")
            del filled[number]
    columns = {
        place: [row[place] if place < len(row) else None for row in filled.values()]
        for place in layout.wanted()
    }
    return _records(reading, layout, columns, [f"row {number}" for number in filled])


def first_sheet(source: Source) -> tuple[Layout, Iterator[tuple[int, xlsx.Row]]]:
    """Return the first header of records in a workbook, and the numbered rows below it."""
    Zip(source.name, source.data).check_workbook()
    with xlsx.reporting_damage(source):
        for sheet in xlsx.open_workbook(source, results=True).worksheets:
            rows = xlsx.sheet_rows(source, sheet)
            for _, row in islice(rows, _TITLE_ROWS):
                names = [str(cell or "") for cell in row]
                while names and not names[-1]:
                    names.pop()
                if (layout := layout_of(names)).may_be_records:
                    return layout, rows
    return layout_of([]), iter(())


def read_arrow(reading: Reading) -> Iterator[Record]:
    """Yield the records of a Parquet or Feather file."""
    source, pyarrow = reading.source, arrow_tables.require_pyarrow()
    reader = pyarrow.parquet if source.data.startswith(arrow_tables.PARQUET) else pyarrow.feather
    try:
        table = reader.read_table(io.BytesIO(source.data))
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"{source.name} is damaged ({error}); save it again") from error
    layout = _checked(layout_of(table.column_names), source.name)
    columns = {place: table.column(place).to_pylist() for place in layout.wanted()}
    return _records(reading, layout, columns, [f"row {row + 1}" for row in range(len(table))])


def read_json(reading: Reading) -> Iterator[Record]:
    """Yield the records of JSON or JSON Lines."""
    places, rows = [], []
    for place, item in objects.parse(reading):
        places.append(place)
        rows.append(objects.known_values(item))
    names = list(dict.fromkeys(name for row in rows for name in row))
    if not names and reading.has_faults:
        return iter(())
    layout = _checked(layout_of(names), reading.source.name)
    columns = {place: [row.get(names[place]) for row in rows] for place in layout.wanted()}
    return _records(reading, layout, columns, places)


def read_frame(frame: "pd.DataFrame") -> Iterator[Record]:
    """Yield the records of a caller's DataFrame."""
    if frame.index.name is not None and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    cells = [(name, column.tolist()) for name, column in frame.items()]
    for name, column in list(cells):
        for path in objects.NESTED.get(str(name), ()):
            cells.append((f"{name}.{path}", [objects.at(cell, path) for cell in column]))
    layout = layout_of([name for name, _ in cells])
    if not layout.has_content:
        raise _unrecognised(layout, "the table")

    def refuse(row: int, fault: str) -> None:
        raise InputError(f"row {frame.index[row]!r} of the table: {fault}; mend or drop the row")

    return records_of(layout, {place: cells[place][1] for place in layout.wanted()}, refuse)


def _records(
    reading: Reading, layout: Layout, columns: dict[int, list[Any]], places: list[str]
) -> Iterator[Record]:
    """Yield the records in some columns. `places` say where each row stands in the file."""
    found = records_of(layout, columns, lambda row, fault: reading.leave_out(places[row], fault))
    for count, record in enumerate(found, 1):
        yield record
        reading.advance(count / len(places))


def _checked(layout: Layout, name: str) -> Layout:
    if not layout.may_be_records:
        raise _unrecognised(layout, name)
    return layout


def _unrecognised(layout: Layout, name: str) -> InputError:
    seen = f", only {shown(', '.join(map(str, layout.names)))}" if layout.names else ""
    return InputError(
        f"{name} is not a bibliographic export that pfjit reads{NO_COLUMNS}{seen}; name its "
        "columns so, or export the records from the database as plain text, CSV, RIS or BibTeX"
    )
