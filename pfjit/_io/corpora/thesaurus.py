"""Reads a thesaurus file of VOSviewer: a table with the columns "label" and "replace by".

Such files are written by hand, so a row that drops its label may end without a separator.
"""

import csv
import io
from pathlib import Path

from pfjit._io.core.source import read_text

_COLUMNS = ("label", "replace by")


def read_thesaurus(path: Path) -> dict[str, str]:
    """Return what replaces each label; an empty string drops it."""
    text, replacements = read_text(path, None), dict[str, str]()
    lines = io.StringIO(text.data.decode(), newline=None).readlines()
    mark = next((mark for mark in "\t;," if mark in "".join(lines[:1])), "\t")
    rows = csv.reader(lines, delimiter=mark, strict=True)
    try:
        names = [name.strip().lower() for name in next(rows, [])]
        if not set(_COLUMNS) <= set(names):
            cure = "head a thesaurus with 'label' and 'replace by', separated by a tab"
            raise text.error_on_line(1, cure)
        for row in rows:
            cells = dict(zip(names, row, strict=False))
            label, new = (cells.get(name, "").strip() for name in _COLUMNS)
            if any(row[len(names) :]):
                raise csv.Error("the row has too many cells")
            if new and not label:
                raise text.error_on_line(rows.line_num, f"{new!r} replaces nothing; add its label")
            if label and replacements.setdefault(label, new) != new:
                raise text.error_on_line(rows.line_num, f"{label!r} is replaced twice; keep one")
    except csv.Error as error:
        cure = "put double quotes around a label that holds the separator, and double its own"
        raise text.error_on_line(rows.line_num, f"{error}; {cure}") from None
    return replacements
