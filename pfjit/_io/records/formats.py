"""The formats of bibliographic exports, and how a file's content shows its format."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from pfjit._io.core.compression import Zip
from pfjit._io.core.source import Source
from pfjit._io.core.text import Text
from pfjit._io.records import bibtex, medline, objects, ris, tables, wos
from pfjit._io.records.headers import Layout, layout_of
from pfjit._io.records.reading import Reading
from pfjit._io.records.record import Record
from pfjit._io.tables import arrow_tables

Reader = Callable[[Reading], Iterator[Record]]


class Format(NamedTuple):
    """What a message calls a format, and how to get references into such an export."""

    title: str
    advice: str


_OTHER_SOURCES = "export from Web of Science, Scopus, OpenAlex or Lens"
FORMATS = {
    "wos": Format(
        "a Web of Science export",
        "in Web of Science, export from the Core Collection as a plain text or tab-delimited "
        "file, with the record content 'Full Record and Cited References'",
    ),
    "scopus": Format(
        "a Scopus export",
        "in Scopus, export as CSV and tick 'Include references' under 'Other information'",
    ),
    "openalex": Format(
        "an OpenAlex export", "in OpenAlex, export the works with the field 'referenced_works'"
    ),
    "lens": Format("a Lens export", "in Lens, export as CSV with the field 'References'"),
    "dimensions": Format(
        "a Dimensions export", "in Dimensions, choose 'Export for bibliometric mapping'"
    ),
    "ris": Format(
        "a RIS export",
        "RIS seldom holds references, so export from Web of Science as plain text with 'Full "
        "Record and Cited References', or from Scopus as CSV with 'Include references'",
    ),
    "bibtex": Format(
        "a BibTeX file",
        "BibTeX holds references if it is exported from Web of Science with 'Full Record and "
        "Cited References'; from Scopus, export as CSV with 'Include references'",
    ),
    "medline": Format(
        "a MEDLINE export", f"PubMed's exports never hold references, so {_OTHER_SOURCES}"
    ),
    "table": Format(
        "a table of publications",
        f"give the table a column 'references' with '; ' between them, or {_OTHER_SOURCES}",
    ),
}

_TAGGED: dict[str, Reader] = {
    "wos": wos.read,
    "ris": ris.read,
    "bibtex": bibtex.read,
    "medline": medline.read,
}
# Each wants a second line of its kind, so that prose and labels such as "PT J" do not match.
_SIGNATURES = {
    "wos": r"\A\s*(?:FN .*\s+VR 1\.0\s*$|(?:FN .*\s+)?PT [A-Z] *\n(?s:.*?)^(?:TI |   \S))",
    "medline": r"^ *PMID *- +\d+\s+[A-Z][A-Z0-9]{1,3} *- ",
    "ris": r"^TY {1,2}- .*\s+[A-Z][A-Z0-9] {1,2}-\s",
    "bibtex": r"^[ \t]*@[A-Za-z][A-Za-z ]*[{(]\s*(?:[^,=\n]*,\s*)?[A-Za-z][\w-]*\s*=",
}
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_TITLE = re.compile(r"title|display_name|\bti\b")
_ARROW = (arrow_tables.PARQUET, *arrow_tables.FEATHER)
_OPENING_BYTES, _JSON_OPENING_BYTES = 2**13, 2**20


def format_of(source: Source) -> str | None:
    """Return the format of a file that is beyond doubt a bibliographic export, and else None.

    Only the start of the file is looked at. Of a Parquet or Feather file nothing is said.
    """
    if source.data.startswith(_ARROW):
        return None
    if Zip.holds(source.data):
        if not Zip(source.name, source.data).is_workbook:
            return None
        layout = tables.first_sheet(source)[0]
        return layout.format if layout.is_export else None
    return format_of_text(source.text)


def format_of_text(text: Text) -> str | None:
    """Do as `format_of` does, for a file that is known to be text."""
    if layout := table_layout(text):
        return layout.format if layout.is_export else None
    return _tagged_format(_opening(text.data))


def table_layout(text: Text) -> Layout | None:
    """Return what the columns of a table or the keys of JSON hold, or None if there are none."""
    opening = _opening(text.data)
    if _JSON.match(opening):
        return layout_of(objects.first_keys(_opening(text.data, _JSON_OPENING_BYTES)))
    if _tagged_format(opening) or not _TITLE.search(opening.lower()):
        return None
    return layout_of(tables.header_of(text).names)


def reader_for(reading: Reading, format: str | None) -> Reader:
    """Return the reader of a file. A database's name leaves open how its table is stored."""
    if format in ("ris", "bibtex", "medline"):
        return _TAGGED[format]
    if Zip.holds(reading.source.data):
        return tables.read_workbook
    if reading.source.data.startswith(_ARROW):
        return tables.read_arrow
    opening = _opening(reading.utf8)
    if _JSON.match(opening):
        return tables.read_json
    if format == "wos" and re.search(r"^ER *$|\A\s*(FN|PT) ", opening, re.MULTILINE):
        return wos.read
    if format is not None:
        return tables.read_text
    if tagged := _tagged_format(opening):
        return _TAGGED[tagged]
    # A long comment may stand above the first entry.
    return bibtex.read if reading.source.file_name.lower().endswith(".bib") else tables.read_text


def how_to_export_references(formats: Iterable[str]) -> str:
    """Return the cure for records without references, given the formats that they came in."""
    known = [name for name in formats if name in FORMATS] or ["wos", "scopus"]
    return "; ".join(FORMATS[name].advice for name in dict.fromkeys(known))


def _opening(data: bytes, size: int = _OPENING_BYTES) -> str:
    opening = data[:size].decode(errors="ignore").replace("\ufeff", "")
    return opening.replace("\r\n", "\n").replace("\r", "\n")


def _tagged_format(opening: str) -> str | None:
    found = (name for name, sign in _SIGNATURES.items() if re.search(sign, opening, re.MULTILINE))
    return next(found, None)
