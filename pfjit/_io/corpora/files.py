"""Reads documents from files and folders, and tells their formats apart."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from pfjit._errors import InputError, check_choice, counted, warn
from pfjit._io.core.compression import Zip, read_file
from pfjit._io.core.source import Source, read_text
from pfjit._io.core.text import Text, decode
from pfjit._io.corpora import csv_documents, json_documents, medline, pubtator, text_columns
from pfjit._io.corpora.text_columns import Columns
from pfjit._io.records.api import distinct
from pfjit._io.records.files import Collection, visible_files
from pfjit._io.records.formats import format_of_text, table_layout
from pfjit._io.records.record import Record
from pfjit._parallel import Runner

_READERS: dict[str, Callable[[Text, Columns], list[str]]] = {
    "lines": lambda source, _: source.lines(),
    "whole": lambda source, _: [source.string],
    "csv": csv_documents.read,
    "jsonl": json_documents.read,
    "medline": medline.read,
    "pubtator": pubtator.read,
}
_PLAIN = ("lines", "whole")

_FORMAT_OF_SUFFIX = {
    ".csv": "csv",
    ".tsv": "csv",
    ".json": "jsonl",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".nbib": "medline",
    ".medline": "medline",
}
# Of these, only bibliographic exports are read, and archives of plain texts.
_ARCHIVE_SUFFIXES = (".xlsx", ".zip")
_EXPORT_SUFFIXES = (".ris", ".bib", ".bibtex", ".isi", ".ciw", *_ARCHIVE_SUFFIXES)
_RECORD_TEXTS = ("title", "abstract", "source", "authors", "keywords", "index_keywords")
_PLAIN_SUFFIX = re.compile(r"|\.(?:txt|text|md|rst|\d+)")

_MEDLINE = re.compile(r"^\s*PMID\s*- ", re.MULTILINE)
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')
# As plain text, these would give a network of their markup.
_UNREAD = re.compile(
    r"\s*(?:(?P<PDF>%PDF-)|(?P<RTF>\{\\rtf)|(?P<XML><\?xml)|(?P<HTML>(?i:<!doctype html|<html)))"
)
_OPENING = 1000  # The characters that tell a format, and the bytes of a file that may be blank.


def read_files(
    paths: Sequence[Path], format: str | None, wanted: Columns, encoding: str | None, runner: Runner
) -> list[str]:
    """Return the documents of all the files and folders, blank ones included."""
    if format is not None:
        check_choice("format", format, _READERS)
        if format in _PLAIN and wanted:
            raise InputError(f"format={format!r} has no columns; leave out column={wanted[0]!r}")
    files = [found for path in paths for found in _files(path, format)]
    documents: list[str] = []
    formats: list[str] = []
    exports = Collection(encoding=encoding)

    def read(path: Path, plain_format: str, *_: int) -> None:
        if _suffix(path) == ".zip" and (texts := _texts_in_archive(path, encoding)):
            for text in texts:
                documents.extend(_READERS[format or "whole"](text, wanted))
            return
        if format is None and _suffix(path) in _ARCHIVE_SUFFIXES:
            exports.add_file(path)
            return
        source = read_text(path, encoding)
        if format is None and _is_for_records(path, source, wanted):
            size = len(source.data)
            exports.add_source(
                Source(source.name, path.name, source.data, None, size, lambda _: None)
            )
            return
        formats.append(format or _recognised(path, source, wanted) or plain_format)
        documents.extend(_READERS[formats[-1]](source, wanted))

    # A pass of one item runs in this thread, so a warning points at the caller's own code.
    runner.begin("Reading files", len(files))
    for file in files:
        runner.map(read, 1, *file)
    if format is None and (read_by_line := formats.count("lines")) > 1:
        warn(
            f"each line of {counted(read_by_line, 'file')} was read as a document; "
            "say format='whole' if each file is one, or else format='lines'"
        )
    return documents + _documents_of(distinct(exports.records), wanted)


def _texts_in_archive(path: Path, encoding: str | None) -> list[Text]:
    """Return the files of a zip archive, if it holds several and all are plain text."""
    if not Zip.holds(raw := read_file(path)):
        return []
    archive = Zip(str(path), raw)
    names = sorted(archive.members)
    if len(names) < 2 or not all(_PLAIN_SUFFIX.fullmatch(_suffix(Path(name))) for name in names):
        return []
    contents = {f"{path}/{name}": archive.read(name) for name in names}
    texts = [decode(name, data, encoding) for name, data in contents.items() if data.strip()]
    return [] if any(map(format_of_text, texts)) else texts


def _is_for_records(path: Path, source: Text, wanted: Columns) -> bool:
    """Tell whether a file is an export that the reader of records should take."""
    export = format_of_text(source)
    if export in (None, "medline"):
        return export is None and _suffix(path) in _EXPORT_SUFFIXES
    if export in ("ris", "bibtex"):
        return True
    layout = table_layout(source)
    if layout is None:  # Web of Science's plain text.
        return True
    # A column that the caller names, or the usual one in a table of their own, is the whole text.
    return not wanted and (export != "table" or not text_columns.are_among(layout.names, ()))


def _documents_of(records: list[Record], wanted: Columns) -> list[str]:
    """Return a document for each record: the wanted fields, or else its title and abstract."""
    if not records:
        return []
    places = text_columns.choose(_RECORD_TEXTS, wanted or ("title", "abstract"), "the export")
    return [
        text_columns.joined(getattr(record, _RECORD_TEXTS[place]) for place in places)
        for record in records
    ]


def _files(path: Path, format: str | None) -> Iterator[tuple[Path, str]]:
    """Return the files at a path, each with the format that it has if it is plain text."""
    if not path.is_dir():
        yield path, "lines"
        return
    files, others = visible_files(path), []
    # A bibliography that lies among a folder's texts is not one of them.
    is_of_exports = 2 * sum(_suffix(file) in _EXPORT_SUFFIXES for file in files) > len(files)
    known = (*_FORMAT_OF_SUFFIX, *(_EXPORT_SUFFIXES if is_of_exports else ()))
    for file in files:
        suffix = _suffix(file)
        if format is None and suffix not in known and not _PLAIN_SUFFIX.fullmatch(suffix):
            others.append(file)
        elif not _is_blank(file):
            yield file, "whole"
    if others:
        warn(
            f"{path}: left out {counted(len(others), 'file')} not named as text, such as "
            f"{others[0].name!r}; to read every file as a document say format='whole'"
        )


def _is_blank(file: Path) -> bool:
    """Tell whether a file holds only white space and a byte-order mark, in any encoding."""
    spaces, marks = b" \t\r\n\0", b"\xef\xbb\xbf\xfe\xff"
    return file.stat().st_size < _OPENING and not file.read_bytes().lstrip(marks).strip(spaces)


def _suffix(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def _recognised(path: Path, source: Text, wanted: Columns) -> str | None:
    """Return the format of a file that is not plain text."""
    opening = source.string[:_OPENING]
    if unread := _UNREAD.match(opening):
        raise InputError(
            f"{path} is {unread.lastgroup}, which pfjit does not read; save it as text or CSV, "
            "or to read it as it is say format='whole'"
        )
    if _suffix(path) in _FORMAT_OF_SUFFIX:
        return _FORMAT_OF_SUFFIX[_suffix(path)]
    if _MEDLINE.search(opening):
        return "medline"
    if pubtator.holds(opening):
        return "pubtator"
    if _JSON.match(opening):
        return "jsonl"
    return "csv" if wanted or csv_documents.is_tab_separated(source) else None
