"""Reads documents from a PubMed export in the MEDLINE format, of which any tag can be the text."""

from pfjit._errors import counted, warn
from pfjit._io.core.text import Text
from pfjit._io.corpora import text_columns
from pfjit._io.corpora.text_columns import Columns
from pfjit._io.records.medline import parse

_TITLE_AND_ABSTRACT = ("TI", "AB")


def read(source: Text, wanted: Columns) -> list[str]:
    """Return a document for each record: the wanted fields, or else its title and abstract."""

    def refuse(line: int, fault: str) -> None:
        cure = "remove the line, or save the search again in the format PubMed"
        raise source.error_on_line(line, f"{fault}; {cure}")

    records = [fields for _, fields in parse(source.lines(), refuse)]
    present = sorted({tag for record in records for tag, _ in record})
    tags: Columns = _TITLE_AND_ABSTRACT
    if wanted:
        tags = tuple(present[place] for place in text_columns.choose(present, wanted, source.name))
    if repeats := len(records) - len({record[0] for record in records}):
        warn(
            f"{source.name} repeats a PMID in {counted(repeats, 'record')}, and each counts as a "
            "document; remove them if exports overlap"
        )
    return [text_columns.joined(text for tag, text in record if tag in tags) for record in records]
