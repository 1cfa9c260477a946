"""Reads RIS.

A field opens with a tag of two characters and a hyphen, and goes on over any lines without one.
The tag TY opens a record and ER ends it. What stands between records, such as Ovid's numbers and
Cochrane's notes, is passed over.
"""

import re
from collections.abc import Iterator

from pfjit._io.records import lists, record as values
from pfjit._io.records.reading import Reading
from pfjit._io.records.record import Record

_FIELD = re.compile(r"([A-Z][A-Z0-9])[ \xa0]{1,2}[-–](?:\s|$)(.*)")
_SCOPUS_ID = re.compile(r"eid=(2-s2\.0-[0-9]+)")
_CITATIONS = re.compile(r"(?:Cited By|Times Cited[\w ]*?) ?:\s*([0-9]+)", re.IGNORECASE)
_REFERENCES = "References:"

# The lines of each occurrence of each tag.
_Fields = dict[str, list[list[str]]]


def read(reading: Reading) -> Iterator[Record]:
    """Yield the records."""
    lines = reading.text().split("\n")
    fields: _Fields = {}
    last: list[str] = []
    opening = 0
    for number, line in enumerate(lines, 1):
        if not (field := _FIELD.match(line)):
            last.append(line.strip())
            continue
        tag, last = field[1], [field[2].strip()]
        # The next record shows that this one is whole, even without its ER.
        if fields and (tag == "ER" or (tag == "TY" and tag in fields)):
            yield _record(fields)
            fields = {}
            reading.advance(number / len(lines))
        if tag != "ER":
            opening = opening if fields else number
            fields.setdefault(tag, []).append(last)
    if fields:
        fault = "the record has no line 'ER  -', so the file seems cut short"
        reading.leave_out(f"line {opening}", fault)


def _record(fields: _Fields) -> Record:
    def texts(*tags: str) -> list[str]:
        found = (" ".join(filter(None, lines)) for tag in tags for lines in fields.get(tag, ()))
        return list(filter(None, found))

    def first(*tags: str) -> str | None:
        return next(iter(texts(*tags)), None)

    def items(tag: str) -> list[str]:
        """EndNote lists further items on lines without a tag, and others within one line."""
        lines = (line for occurrence in fields.get(tag, ()) for line in occurrence)
        return [item for line in lines for item in lists.split(line)]

    notes, links = texts("N1"), texts("UR", "L3", "M3")
    scopus_id = _SCOPUS_ID.search(" ".join(links))
    citations = _CITATIONS.search(" ".join(notes))
    cited = next((note for note in notes if note.startswith(_REFERENCES)), "")
    dois = [*texts("DO", "DI"), *(link for link in links if re.search(r"doi\.org/|^10\.", link))]
    keywords = items("KW")
    # Only a star shows that a slash opens a qualifier, which it does not in "input/output".
    are_headings = any(re.search(r"(?:\A|[/\[])\*", keyword) for keyword in keywords)
    return Record(
        "ris",
        id=scopus_id[1] if scopus_id else first("AN", "ID"),
        doi=next(filter(None, map(values.doi_in, dois)), None),
        title=first("TI", "T1", "CT", "BT"),
        abstract=values.abstract_in(" ".join(texts("AB") or texts("N2"))),
        year=next(filter(None, map(values.year_in, texts("PY", "Y1", "DA"))), None),
        source=first("JF", "T2", "JO", "JA", "J2"),
        citations=values.count_in(citations[1] if citations else first("TC")),
        authors=values.named_authors(items("AU") or items("A1")),
        keywords=values.subject_headings(keywords) if are_headings else keywords,
        references=lists.split_references(cited.removeprefix(_REFERENCES))
        or [line for lines in fields.get("CR", ()) for line in lines if line],
        volume=first("VL", "VO"),
        page=values.first_page(first("SP")),
        source_abbreviation=first("J9", "J2", "JA", "J1"),
        has_local_id=True,
    )
