"""Reads documents from JSON Lines, or from a JSON array of the same records."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pfjit._errors import InputError
from pfjit._io.core.text import Text
from pfjit._io.corpora import text_columns
from pfjit._io.corpora.text_columns import Columns

_SPACE = re.compile(r"[\s\ufeff]*")  # Joined files keep their byte-order marks.


def read(source: Text, wanted: Columns) -> list[str]:
    """Return a document for each record. A record that is a bare string is its own text."""
    records = list(_records(source))
    objects = (record for _, record in records if isinstance(record, dict))
    keys = list(dict.fromkeys(key for record in objects for key in record))
    chosen = (
        [keys[place] for place in text_columns.choose(keys, wanted, source.name)] if keys else []
    )
    documents = []
    for line, record in records:
        try:
            cells = map(record.get, chosen) if isinstance(record, dict) else [record]
            documents.append(text_columns.joined(cells))
        except InputError as error:
            raise source.error_on_line(line, str(error)) from None
    return documents


def _records(source: Text) -> Iterator[tuple[int, Any]]:
    """Return each record with the line on which it, or the array that is the whole file, starts."""
    text, decoder = source.string, json.JSONDecoder(strict=False)
    first = start = _after_space(text, 0)
    line = 1 + text.count("\n", 0, start)
    while start < len(text):
        try:
            value, end = decoder.raw_decode(text, start)
        except (ValueError, RecursionError) as error:
            raise source.error_on_line(
                line, f"the record is not valid JSON ({error}); mend or remove it"
            ) from None
        end = _after_space(text, end)
        is_whole_file = (start, end) == (first, len(text))
        for record in value if is_whole_file and isinstance(value, list) else [value]:
            yield line, record
        line, start = line + text.count("\n", start, end), end


def _after_space(text: str, start: int) -> int:
    space = _SPACE.match(text, start)
    return space.end() if space else start
