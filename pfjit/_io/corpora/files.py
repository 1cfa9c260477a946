"""Reads documents from files and folders, and tells their formats apart."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from pfjit._errors import InputError, check_choice, counted, warn
from pfjit._io.core.source import read_text
from pfjit._io.core.text import Text
from pfjit._io.corpora import csv_documents, json_documents, medline
from pfjit._io.corpora.text_columns import Columns
from pfjit._parallel import Runner

_READERS: dict[str, Callable[[Text, Columns], list[str]]] = {
    "lines": lambda source, _: source.lines(),
    "whole": lambda source, _: [source.string],
    "csv": csv_documents.read,
    "jsonl": json_documents.read,
    "medline": medline.read,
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
_PLAIN_SUFFIX = re.compile(r"|\.(?:txt|text|md|rst|\d+)")

_MEDLINE = re.compile(r"^\s*PMID\s*- ", re.MULTILINE)
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')
# As plain text, these would give a network of their markup.
_UNREAD = re.compile(
    r"\s*(?:(?P<PDF>%PDF-)|(?P<RTF>\{\\rtf)|(?P<XML><\?xml)|(?P<HTML>(?i:<!doctype html|<html))"
    r"|(?P<RIS>TY  - )|(?P<BibTeX>@[A-Za-z]+\{))"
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

    def read(path: Path, plain_format: str, *_: int) -> None:
        source = read_text(path, encoding)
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
    return documents


def _files(path: Path, format: str | None) -> Iterator[tuple[Path, str]]:
    """Return the files at a path, each with the format that it has if it is plain text."""
    if not path.is_dir():
        yield path, "lines"
        return
    others = []
    for file in _visible_files(path):
        suffix = _suffix(file)
        if (
            format is None
            and suffix not in _FORMAT_OF_SUFFIX
            and not _PLAIN_SUFFIX.fullmatch(suffix)
        ):
            others.append(file)
        elif not _is_blank(file):
            yield file, "whole"
    if others:
        warn(
            f"{path}: left out {counted(len(others), 'file')} not named as text, such as "
            f"{others[0].name!r}; to read every file as a document say format='whole'"
        )


def _visible_files(folder: Path) -> list[Path]:
    return sorted(
        file
        for file in folder.rglob("*")
        if file.is_file() and not any(part[0] == "." for part in file.relative_to(folder).parts)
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
            f"{path} is {unread.lastgroup}, which pfjit does not read; save it as text, CSV or "
            "MEDLINE, or to read it as it is say format='whole'"
        )
    if _suffix(path) in _FORMAT_OF_SUFFIX:
        return _FORMAT_OF_SUFFIX[_suffix(path)]
    if _MEDLINE.search(opening):
        return "medline"
    if _JSON.match(opening):
        return "jsonl"
    return "csv" if wanted or csv_documents.is_tab_separated(source) else None
