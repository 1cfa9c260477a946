"""Reads Web of Science's plain text.

A field opens with a tag of two characters and goes on over indented lines, and the tag ER ends a
record. These are the largest exports, so a record is cut up by a few passes of `str` methods
rather than line by line.
"""

import re
from collections.abc import Iterator

from pfjit._io.core.text import shown
from pfjit._io.records import record as values
from pfjit._io.records.lists import split
from pfjit._io.records.packed import Lines
from pfjit._io.records.reading import Reading, with_line_feeds
from pfjit._io.records.record import Record

_END = re.compile(rb"\nER[ \t]*(?![^\r\n])")
# What stands between records. Joined files keep their byte-order marks, even right after EF.
_BETWEEN = re.compile(r"(?:[\s\ufeff\x1a]+|EF(?=FN|\W|\Z)|(?:FN|VR)\b.*|null\b)*+")
_TAG = re.compile(r"[A-Z][A-Z0-9]\s?")
_INDENT = re.compile(r"\n\s*[ \t]")
_ONCE = ("PT ", "AU ", "TI ", "AB ", "CR ", "PY ", "UT ")
_BREAK = "\n   "  # Between the lines of one field.
_FIELD_END = re.compile(r"\n(?!   )")


def read(reading: Reading) -> Iterator[Record]:
    """Yield the records of one export, or of several that were joined."""
    data = reading.utf8
    if re.search(rb"\rER\b", data[: 2**20]):
        data = with_line_feeds(data)
    tags: set[str] = set()
    start, line, counted_to = 0, 1, 0
    for end in _END.finditer(data):
        text = data[start : end.start()].replace(b"\r", b"").decode()
        opening = _opening(text)
        try:
            yield _record(_fields(text[opening:], tags), reading.references)
        except _MalformedError as error:
            line, counted_to = line + data.count(b"\n", counted_to, start), start
            reading.leave_out(f"line {line + text.count(chr(10), 0, opening)}", str(error))
        start = end.end()
        reading.advance(start / len(data))
    rest = data[start:].decode()
    if (opening := _opening(rest)) < len(rest):
        line += data.count(b"\n", counted_to, start) + rest.count("\n", 0, opening)
        reading.leave_out(f"line {line}", "the record has no line ER, so the file seems cut short")


class _MalformedError(Exception):
    """Says what is wrong with a record."""


def _opening(text: str) -> int:
    between = _BETWEEN.match(text)
    return between.end() if between else 0


def _fields(text: str, tags: set[str]) -> dict[str, str]:
    """Return a record's fields by their tags, each with its blank. `tags` are known to be valid."""
    lines = _FIELD_END.split(text)
    fields = {line[:3]: line[3:] for line in lines}
    if len(fields) == len(lines) and tags.issuperset(fields):
        return fields

    fields = {}
    for line in filter(None, _FIELD_END.split(_INDENT.sub(_BREAK, text))):
        if not _TAG.fullmatch(line[:3]):
            words = shown(line.partition(_BREAK)[0])
            raise _MalformedError(f"the record's line {words} has neither a tag nor an indent")
        tag = line[:2] + " "
        if tag in fields and tag in _ONCE:
            raise _MalformedError(f"the record has the tag {tag}twice, as if a line ER were lost")
        fields[tag] = f"{fields[tag]}{_BREAK}{line[3:]}" if tag in fields else line[3:]
    tags.update(fields)
    return fields


def _record(fields: dict[str, str], references: bytearray) -> Record:
    def text(tag: str) -> str | None:
        if not (value := fields.get(tag)):
            return None
        return (" ".join(split(value, _BREAK)) if "\n" in value else value.strip()) or None

    cited = fields.get("CR ", "").strip()
    return Record(
        "wos",
        id=text("UT "),
        doi=values.doi_in(fields.get("DI ", "").replace(_BREAK, "")),
        title=text("TI "),
        abstract=values.abstract_in(text("AB ")),
        year=values.year_in(text("PY ") or text("EY ") or text("EA ")),  # EA: early access.
        source=text("SO "),
        citations=values.count_in(text("TC ")),
        authors=values.named_authors(split(fields.get("AU ") or fields.get("AF "), _BREAK)),
        keywords=split(text("DE ")),
        index_keywords=split(text("ID ")),
        references=Lines(cited, references) if cited else [],
        volume=text("VL "),
        page=text("BP "),
        source_abbreviation=text("J9 ") or text("JI "),
    )
