"""Reads BibTeX, as databases write it.

Scopus repeats fields and puts blanks in their names and in keys, which BibTeX itself forbids.
"""

import re
from collections.abc import Iterator

from pfjit._io.core.text import shown
from pfjit._io.records import lists, record as values
from pfjit._io.records.latex import plain
from pfjit._io.records.reading import Reading
from pfjit._io.records.record import Record

_ENTRY = re.compile(r"(?:^|(?<=\}))[ \t]*@[ \t]*([A-Za-z][A-Za-z ]*?)\s*[{(]", re.MULTILINE)
_KEY = re.compile(r"\s*([^,=\n]*?)\s*(?:,|(?=[})]\s*\Z))")
_GAP = r"(?:[\s,]+|%.*)*+"
_NAME = re.compile(_GAP + r'([^\s=,{}"][^=,{}"\n]*?)\s*=\s*')
_CLOSE = re.compile(_GAP + r"[})]")
_WORD = re.compile(r'[^\s,#{}()"]*')
_JOIN = re.compile(r"\s*#\s*")
_DELIMITER = re.compile(r'\\.|[{}"]')
_AND = re.compile(r"\s+and\s+(?![^{}]*\})", re.IGNORECASE)
_SCOPUS_ID = re.compile(r"eid=(2-s2\.0-[0-9]+)")
_CITATIONS = re.compile(r"cited by:? *([0-9]+)|([0-9]+) cites:", re.IGNORECASE)


def read(reading: Reading) -> Iterator[Record]:
    """Yield a record for each entry."""
    text = reading.text()
    openings = list(_ENTRY.finditer(text))
    ends = [*(opening.start() for opening in openings[1:]), len(text)]
    strings: dict[str, str] = {}
    line, counted_to = 1, 0
    for opening, end in zip(openings, ends, strict=False):
        line, counted_to = line + text.count("\n", counted_to, opening.start()), opening.start()
        kind, body = opening[1].lower(), text[opening.end() : end]
        try:
            if kind == "string":
                strings |= _fields(body, 0, strings)
            elif kind not in ("comment", "preamble"):
                key = _KEY.match(body)
                yield _record(
                    key[1] if key else "", _fields(body, key.end() if key else 0, strings)
                )
        except _MalformedError as error:
            reading.leave_out(f"line {line}", str(error))
        reading.advance(end / len(text))


class _MalformedError(Exception):
    """Says what is wrong with an entry."""


def _fields(body: str, place: int, strings: dict[str, str]) -> dict[str, str]:
    """Return the fields from a place to the entry's end. `strings` are the abbreviations."""
    fields: dict[str, str] = {}
    while not _CLOSE.match(body, place):
        if not (name := _NAME.match(body, place)):
            rest = body[place:].strip(", \t\n")
            fault = f"has {shown(rest)} in place of a field" if rest else "is not closed"
            raise _MalformedError(f"the entry {fault}")
        value, place = _value(body, name.end(), strings)
        while join := _JOIN.match(body, place):
            more, place = _value(body, join.end(), strings)
            value += more
        fields.setdefault(name[1].lower(), value)
    if _NAME.match(body, body.find("}", place) + 1) and body[place:].lstrip().startswith("},"):
        raise _MalformedError("the entry has a closing brace too many")
    return fields


def _value(body: str, start: int, strings: dict[str, str]) -> tuple[str, int]:
    """Return the value that starts at a place, and where it ends."""
    if not body.startswith(("{", '"'), start):
        word = next(_WORD.finditer(body, start))
        return strings.get(word[0].lower(), word[0]), word.end()
    closing, depth = "}" if body[start] == "{" else '"', 0
    for found in _DELIMITER.finditer(body, start + 1):
        if found[0] == closing and not depth:
            return body[start + 1 : found.start()], found.end()
        depth += (found[0] == "{") - (found[0] == "}")
    raise _MalformedError(f"the entry's value {shown(body[start:].strip())} is not closed")


def _record(key: str, fields: dict[str, str]) -> Record:
    def text(*names: str) -> str | None:
        return next(filter(None, (plain(fields[name]) for name in names if name in fields)), None)

    def listed(name: str) -> list[str]:
        cell = text(name) or ""
        return lists.split(cell, ";" if is_from_database else lists.separator_of([cell]))

    link = text("url") or ""
    scopus_id = _SCOPUS_ID.search(link)
    is_from_scopus = bool(scopus_id) or "author_keywords" in fields or text("source") == "Scopus"
    is_from_database = is_from_scopus or "unique-id" in fields
    note = _CITATIONS.search(text("note") or "")
    return Record(
        "bibtex",
        id=scopus_id[1] if scopus_id else text("unique-id") or key or None,
        doi=values.doi_in(text("doi") or (link if "doi.org/" in link else None)),
        title=text("title"),
        abstract=values.abstract_in(text("abstract")),
        year=values.year_in(text("year", "date", "earlyaccessdate")),
        source=text("journal", "journaltitle", "booktitle"),
        citations=values.count_in(text("times-cited") or (note and (note[1] or note[2]))),
        authors=values.named_authors(list(map(plain, _AND.split(_unwrapped(fields, "author"))))),
        keywords=listed("author_keywords" if is_from_scopus else "keywords"),
        index_keywords=listed("keywords" if is_from_scopus else "keywords-plus"),
        references=_references(fields),
        volume=text("volume"),
        page=values.first_page(text("pages")),
        source_abbreviation=text("abbrev_source_title", "journal-iso", "shortjournal"),
        has_local_id=True,
    )


def _unwrapped(fields: dict[str, str], name: str) -> str:
    """Return a field, without the second pair of braces that older Web of Science files have."""
    value = fields.get(name, "")
    return value[1:-1] if "unique-id" in fields and value[:1] + value[-1:] == "{}" else value


def _references(fields: dict[str, str]) -> list[str]:
    if lines := lists.split(fields.get("cited-references"), "\n"):
        return list(filter(None, (plain(line).removesuffix(".") for line in lines)))
    return lists.split_references(plain(fields.get("references", "")))
