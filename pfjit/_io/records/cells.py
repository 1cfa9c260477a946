"""Makes records of a table's cells, which hold text, numbers, lists or the objects of JSON."""

import ast
import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from pfjit._io.core.values import is_missing
from pfjit._io.records import lists, record as values
from pfjit._io.records.headers import Layout, bare
from pfjit._io.records.record import LISTS, NUMBERS, Record

_GAPS = ("", "NA", "nan", "NaN", "<NA>", "None", "null", "N/A")
# Where the objects of OpenAlex, Crossref and Semantic Scholar keep what they stand for.
_LABELS = ("display_name", "descriptor_name", "name", "literal", "author", "date-parts")
_REFERENCE_LABELS = ("paperId", "id", "DOI", "doi", "unstructured")
_SAVED_LIST = re.compile(r"""\[(?:\]\Z|['"{])""")
_SAVED_STRING = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\"""")
_GROUPED = re.compile(r"\d{1,3}(?:[,.'\s]\d{3})+")
_FLOAT = re.compile(r"\d+(?:\.0+)?|\d(?:\.\d+)?[eE]\+0?\d")
_LONGEST_SHEET_CELL = 2**15 - 1

_CLEANERS: dict[str, Callable[[str | None], Any]] = {
    "doi": values.doi_in,
    "abstract": values.abstract_in,
    "year": values.year_in,
    "citations": values.count_in,
    "page": values.first_page,
}


def records_of(
    layout: Layout, columns: Mapping[int, Sequence[Any]], on_fault: Callable[[int, str], None]
) -> Iterator[Record]:
    """Yield a record for each row. `on_fault` is told of a row that cannot be read."""
    readers = {
        field: [(columns[k], _reader(layout, field, k, columns[k])) for k in places]
        for field, places in layout.places.items()
    }
    ids = {bare(layout.names[place]) for place in layout.places.get("id", ())[:1]}
    has_local_ids = ids.isdisjoint(("pmid", "pubmedid", "ut"))
    for row in range(len(next(iter(columns.values())))):
        record = Record(layout.format, has_local_id=has_local_ids)
        try:
            for field, choices in readers.items():
                found = (read(column[row]) for column, read in choices)
                if field == "index_keywords":
                    value: Any = list(dict.fromkeys(term for terms in found for term in terms))
                else:
                    value = next((value for value in found if value or value == 0), None)
                if value is not None:
                    setattr(record, field, value)
        except _MalformedError as error:
            on_fault(row, str(error))
        else:
            yield record


class _MalformedError(Exception):
    """Says what is wrong with a cell."""


def _reader(layout: Layout, field: str, place: int, column: Sequence[Any]) -> Callable[[Any], Any]:
    """Return the function that reads the cells of one column."""
    name = bare(layout.names[place])
    if name == "abstractinvertedindex":
        return _abstract
    if field not in LISTS:
        clean: Callable[[str | None], Any] = _CLEANERS.get(field, lambda text: text)
        if field in ("volume", "page", *NUMBERS):
            return lambda cell: clean(_as_whole_number(_text(cell)))
        return lambda cell: clean(_text(cell))
    if field == "references":
        return lambda cell: _items(cell, lists.split_references, _REFERENCE_LABELS)

    separator = "|" if layout.format == "openalex" else ";"
    if layout.format == "table" or field == "authors":
        found = lists.separator_of(cell for cell in column if isinstance(cell, str))
        # Of the databases only Scopus has used commas, and only after initials.
        separator = separator if found == "," and layout.format != "table" else found
    if field == "authors":
        return lambda cell: values.named_authors(
            _items(cell, lambda text: lists.split_authors(text, separator))
        )
    if name.startswith("mesh"):
        separator = separator.replace(",", ";")  # As in "Child, Preschool".
    tidy = values.subject_headings if name.startswith("mesh") else list
    return lambda cell: tidy(_items(cell, lambda text: lists.split(text, separator)))


def _text(cell: Any, labels: Sequence[str] = _LABELS) -> str | None:
    if isinstance(cell, str):
        text = cell.strip().replace("\xa0", " ")
        return None if text in _GAPS else text
    if isinstance(cell, Mapping):
        if "family" in cell:
            return ", ".join(str(cell[part]) for part in ("family", "given") if cell.get(part))
        return next(filter(None, (_text(cell.get(label)) for label in labels)), None)
    if isinstance(cell, list | tuple | np.ndarray):
        return _text(cell[0]) if len(cell) else None
    if is_missing(cell):
        return None
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def _as_whole_number(text: str | None) -> str | None:
    """Undo what spreadsheets make of a number: 3.0, 2,001 or 2.001E+03."""
    if text and _GROUPED.fullmatch(text):
        return re.sub(r"\D", "", text)
    if text and not (text.isascii() and text.isdigit()) and _FLOAT.fullmatch(text):
        return f"{float(text):.0f}"
    return text


def _items(
    cell: Any, split: Callable[[str], list[str]], labels: Sequence[str] = _LABELS
) -> list[str]:
    if isinstance(cell, str) and _SAVED_LIST.match(cell):
        cell = _saved_list(cell)
    if isinstance(cell, set | frozenset):
        cell = sorted(cell, key=str)
    if isinstance(cell, list | tuple | np.ndarray):
        texts = (item.strip() if isinstance(item, str) else _text(item, labels) for item in cell)
        return list(filter(None, texts))
    text = _text(cell, labels)
    return split(text) if text else []


def _saved_list(cell: str) -> Any:
    """Return the list that JSON, pandas or NumPy wrote as text, or else the text."""
    with suppress(ValueError, RecursionError):
        return json.loads(cell)
    with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        # NumPy writes no commas, so Python would join its strings into one.
        if not _SAVED_STRING.sub("", cell).strip("[], \r\n") and cell.endswith("]"):
            items = _SAVED_STRING.findall(cell)
            return [ast.literal_eval(item) if "\\" in item else item[1:-1] for item in items]
        return ast.literal_eval(cell)
    if len(cell) == _LONGEST_SHEET_CELL:
        raise _MalformedError("a list is cut short, since a spreadsheet's cell could not hold it")
    return cell


def _abstract(index: Any) -> str | None:
    """Return the text of OpenAlex's inverted index, which lists the places of each word."""
    if isinstance(index, str):
        if not index.startswith("{"):
            return _text(index)
        index = _saved_list(index)
    if is_missing(index):
        return None
    try:
        words = index.get("InvertedIndex", index).items()
        placed = sorted((k, word) for word, places in words if places is not None for k in places)
    except (AttributeError, TypeError):
        raise _MalformedError("the abstract's inverted index does not list places") from None
    return values.abstract_in(" ".join(word for _, word in placed))
