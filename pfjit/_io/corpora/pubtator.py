"""Reads documents in PubTator's format: a line `PMID|t|title`, and a line `PMID|a|abstract`.

The lines of annotations after them are left out.
"""

import re
from collections import defaultdict

from pfjit._errors import InputError
from pfjit._io.core.text import Text
from pfjit._io.corpora import text_columns
from pfjit._io.corpora.text_columns import Columns

_PASSAGE = re.compile(r"([\w.-]+)\|([ta])\|(.*)")
_FIELDS = ("title", "abstract")


def holds(opening: str) -> bool:
    """Tell whether a text starts as such a file does."""
    return _PASSAGE.match(opening.lstrip()) is not None


def read(source: Text, wanted: Columns) -> list[str]:
    """Return a document for each id: the wanted fields, or else its title and abstract."""
    marks = [
        _FIELDS[place][0] for place in text_columns.choose(_FIELDS, wanted or _FIELDS, source.name)
    ]
    passages: dict[str, dict[str, str]] = defaultdict(dict)
    for found in filter(None, map(_PASSAGE.match, source.lines())):
        passages[found[1]][found[2]] = found[3]
    if not passages:
        raise InputError(
            f"{source.name} has no line such as '123|t|A title'; choose another format"
        )
    return [text_columns.joined(map(own.get, marks)) for own in passages.values()]
