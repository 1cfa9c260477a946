"""Reads named columns of a CSV file, whose delimiter the header shows."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pfjit._errors import InputError
from pfjit._io.corpora import text_columns
from pfjit._io.corpora.text_columns import Columns
from pfjit._io.corpora.text_file import Source

_DELIMITERS = ",;\t|"
_LINE = re.compile(r".*\n")
_HINT = re.compile(r'"?sep=(.)"?\n')  # Excel's way to state the delimiter.

# A title or notes may stand above the header, which is short.
_LINES_SEARCHED, _LONGEST_HEADER = 20, 2**16


class _Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]


def read(source: Source, wanted: Columns) -> list[str]:
    """Return a document for each row below the header."""
    rows = read_cells(source, wanted, cure="or if each line is a document say format='lines'")
    return [text_columns.joined(cells) for _, cells in rows]


def read_cells(source: Source, wanted: Columns, cure: str) -> list[tuple[int, list[str]]]:
    """Return each row's line and wanted cells. `cure` ends the error if a column is not found."""
    header = _header(source, wanted)
    try:
        places = text_columns.choose(header.names, wanted, source.name)
    except InputError as error:
        raise InputError(f"{error}, {cure}") from None

    rows, width = [], len(header.names)
    usual_limit = csv.field_size_limit(2**31 - 1)
    try:
        for line, cells in _rows(source, header):
            cells = [cell.strip() for cell in cells]
            if any(cells[width:]):
                raise source.error(
                    line,
                    f"the row has {len(cells)} cells, but the header has {width}; "
                    f"put double quotes around text that holds {header.delimiter!r}",
                )
            if any(cells) and len(cells) <= max(places):
                raise source.error(
                    line,
                    f"the row ends before the column {header.names[max(places)]!r}; complete or "
                    "remove it, or put double quotes around text that spans lines",
                )
            if any(cells) and cells[:width] != header.names:  # Joined exports repeat the header.
                rows.append((line, [cells[place] for place in places]))
    finally:
        csv.field_size_limit(usual_limit)
    return rows


def is_tab_separated(source: Source) -> bool:
    """Tell whether the first line is the header of a table that a spreadsheet saved as text."""
    names = _names(next(_lines(source)), "\t")
    return len(names) > 1 and text_columns.are_among(names, ())


def _header(source: Source, wanted: Columns) -> _Header:
    """Return the first line that names a wanted column, or failing that the first line."""
    hint = _HINT.match(source.text)
    filled = ((number, line) for number, line in enumerate(_lines(source), 1) if line.strip())
    readings = [
        _Header(number, delimiter, _names(line, delimiter))
        for number, line in islice(filled, bool(hint), _LINES_SEARCHED)
        for delimiter in (hint[1] if hint else _DELIMITERS)
    ]
    if not readings:
        raise source.error(1, "no header follows; check that the file was saved in full")
    readings.sort(key=lambda reading: (reading.line, -len(reading.names)))
    named = (reading for reading in readings if text_columns.are_among(reading.names, wanted))
    header = next(named, readings[0])
    # The data may hold the wanted name too. Above a true header, every line has fewer cells.
    is_data = any(
        sum(map(bool, above.names)) >= len(header.names)
        for above in readings
        if above.line < header.line and above.delimiter == header.delimiter
    )
    return readings[0] if is_data else header


def _names(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line[:_LONGEST_HEADER]], delimiter=delimiter, skipinitialspace=True))
    names = [cell.strip() for cell in cells]
    while names and not names[-1]:
        names.pop()
    return names


def _rows(source: Source, header: _Header) -> Iterator[tuple[int, list[str]]]:
    """Return the cells of each row below the header, with the line on which it starts."""
    lines = islice(_lines(source), header.line, None)
    rows = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    line = header.line + 1
    try:
        for cells in rows:
            yield line, cells
            line = header.line + rows.line_num + 1
    except csv.Error:
        raise source.error(
            line,
            "a cell opens with a double quote but does not end with one; put quotes around the "
            "whole cell, and double those within it",
        ) from None


def _lines(source: Source) -> Iterator[str]:
    return (line[0] for line in _LINE.finditer(source.text))
