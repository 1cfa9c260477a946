"""Reads documents from the columns of a CSV or TSV file."""

from pfjit._errors import InputError
from pfjit._io.core.text import Text
from pfjit._io.corpora import text_columns
from pfjit._io.corpora.text_columns import Columns
from pfjit._io.tables import delimiters, named_columns


def read(text: Text, wanted: Columns) -> list[str]:
    """Return a document for each row below the header."""
    rows = read_cells(text, wanted, cure="or if each line is a document say format='lines'")
    return [text_columns.joined(cells) for _, cells in rows]


def read_cells(text: Text, wanted: Columns, cure: str) -> list[tuple[int, tuple[str, ...]]]:
    """Return each row's line and wanted cells. `cure` ends the error if a column is not found."""
    header = delimiters.find_header(text, lambda names: text_columns.are_among(names, wanted))
    try:
        places = text_columns.choose(header.names, wanted, text.name)
    except InputError as error:
        raise InputError(f"{error}, {cure}") from None
    lines, columns = named_columns.read_places(text, header, places)
    return list(zip(lines, zip(*columns, strict=True), strict=True))


def is_tab_separated(text: Text) -> bool:
    """Tell whether the first line is the header of a table that a spreadsheet saved as text."""
    names = delimiters.names_in(text.data.partition(b"\n")[0].partition(b"\r")[0], "\t")
    return len(names) > 1 and text_columns.are_among(names, ())
