"""Reads documents from a PubMed export in the MEDLINE format.

Each field opens with a tag of up to four characters and a hyphen, and goes on over indented lines.
A record opens with the tag PMID.
"""

import re
import reprlib

from pfjit._errors import counted, warn
from pfjit._io.core.text import Text
from pfjit._io.corpora import text_columns
from pfjit._io.corpora.text_columns import Columns

# An indented line continues a field, even if it looks like one. Joined files keep their marks.
_FIELD = re.compile(r"\ufeff?([A-Z][A-Z0-9]{1,3})\s*-(?:\s|$)(.*)")
_TITLE_AND_ABSTRACT = ("TI", "AB")

_Record = list[tuple[str, list[str]]]


def read(source: Text, wanted: Columns) -> list[str]:
    """Return a document for each record: the wanted fields, or else its title and abstract."""
    records = _records(source)
    present = sorted({tag for record in records for tag, _ in record})
    tags: Columns = _TITLE_AND_ABSTRACT
    if wanted:
        tags = tuple(present[place] for place in text_columns.choose(present, wanted, source.name))
    if repeats := len(records) - len({record[0][1][0] for record in records}):
        warn(
            f"{source.name} repeats a PMID in {counted(repeats, 'record')}, and each counts as a "
            "document; remove them if exports overlap"
        )
    return [
        text_columns.joined(" ".join(lines) for tag, lines in record if tag in tags)
        for record in records
    ]


def _records(source: Text) -> list[_Record]:
    records: list[_Record] = []
    for number, line in enumerate(source.lines(), 1):
        if not line.strip():
            continue
        field = _FIELD.match(line)
        if field and field[1] == "PMID":
            records.append([])
        if records and field:
            records[-1].append((field[1], [field[2].strip()]))
        elif records and line[0].isspace():
            records[-1][-1][1].append(line.strip())
        else:
            expected = "a tag such as 'AB  - ' or an indent" if records else "'PMID- '"
            raise source.error_on_line(
                number,
                f"{reprlib.repr(line)} does not open with {expected}; "
                "remove the line, or save the search again in the format PubMed",
            )
    return records
