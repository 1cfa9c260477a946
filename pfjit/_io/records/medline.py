"""Reads PubMed's format, MEDLINE.

Each field opens with a tag of up to four characters and a hyphen, and goes on over indented lines.
A record opens with the tag PMID.
"""

import re
import reprlib
from collections.abc import Callable, Iterator

from pfjit._io.records import record as values
from pfjit._io.records.reading import Reading
from pfjit._io.records.record import Record

# An indented line continues a field, even if it looks like one. Joined files keep their marks.
_FIELD = re.compile(r"\ufeff?([A-Z][A-Z0-9]{1,3})\s*-(?:\s|$)(.*)")

Fields = list[tuple[str, str]]


def read(reading: Reading) -> Iterator[Record]:
    """Yield the records."""
    lines = reading.text().split("\n")
    for line, fields in parse(lines, lambda line, fault: reading.leave_out(f"line {line}", fault)):
        yield _record(fields)
        reading.advance(line / len(lines))


def parse(lines: list[str], on_fault: Callable[[int, str], None]) -> Iterator[tuple[int, Fields]]:
    """Yield each sound record's last line and its fields. `on_fault` is told of the others."""
    fields: list[tuple[str, list[str]]] = []
    is_sound = True
    for number, line in enumerate([*lines, "PMID- "], 1):
        if not line.strip():
            continue
        field = _FIELD.match(line)
        if field and field[1] == "PMID":
            if fields and is_sound:
                yield number - 1, [(tag, " ".join(parts)) for tag, parts in fields]
            fields, is_sound = [("PMID", [field[2].strip()])], True
        elif fields and field:
            fields.append((field[1], [field[2].strip()]))
        elif fields and line[0].isspace():
            fields[-1][1].append(line.strip())
        elif is_sound:
            expected = "a tag such as 'AB  - ' or an indent" if fields else "'PMID- '"
            on_fault(number, f"{reprlib.repr(line)} does not open with {expected}")
            is_sound = False


def _record(fields: Fields) -> Record:
    def every(*tags: str) -> list[str]:
        return [value for tag, value in fields if tag in tags and value]

    first = dict(reversed(fields)).get
    dois = (value for value in every("LID", "AID") if value.endswith("[doi]"))
    return Record(
        "medline",
        id=first("PMID") or None,
        doi=values.doi_in(next(dois, None)),
        title=first("TI") or first("BTI") or first("TT"),
        abstract=values.abstract_in(" ".join(every("AB"))),
        year=values.year_in(first("DP")),
        source=first("JT") or first("TA") or first("BTI"),
        authors=values.named_authors(every("AU") or every("FAU")),
        keywords=[keyword.lstrip("*") for keyword in every("OT")],
        index_keywords=values.subject_headings(every("MH")),
        volume=first("VI"),
        page=values.first_page(first("PG")),
        source_abbreviation=first("TA"),
    )
