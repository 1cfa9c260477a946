"""Finds the records in JSON: one object, a list, an API's pages of results, or JSON Lines."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from pfjit._io.records.headers import is_known
from pfjit._io.records.reading import Reading

# The values that OpenAlex and Semantic Scholar keep within other objects.
NESTED = {
    "primary_location": ("source.display_name",),
    "host_venue": ("display_name",),
    "biblio": ("volume", "first_page"),
    "externalIds": ("DOI",),
    "journal": ("volume", "pages"),
}
_ENVELOPES = ("results", "data", "message", "items")
_FIRST_ITEM = re.compile(r'(?:\A|"(?:results|data)"\s*:)\s*\[\s*(?=\{)')
_FILLED = re.compile(r"\S")
_DECODER = json.JSONDecoder(strict=False)


def parse(reading: Reading) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each record's place in the file, and its object."""
    text = reading.text()
    is_one_a_line = not re.search(r"\n[^{\n]", text.strip())
    end, line = 0, 1
    while filled := _FILLED.search(text, end):
        start = filled.start()
        line += text.count("\n", end, start)
        # A line is decoded alone, since an error costs time for all the text before it.
        stop = text.find("\n", start) + 1 or len(text)
        try:
            if is_one_a_line:
                value, end = _DECODER.raw_decode(text[start:stop])
                end += start
            else:
                value, end = _DECODER.raw_decode(text, start)
        except (ValueError, RecursionError) as error:
            fault = f"the JSON is damaged or cut short ({getattr(error, 'msg', 'too deep')})"
            if not is_one_a_line:
                raise reading.source.text.error_on_line(
                    getattr(error, "lineno", line), f"{fault}; save it again"
                ) from None
            reading.leave_out(f"line {line}", fault)
            end = stop
        else:
            items = _unwrapped(value)
            for number, item in enumerate(items, 1):
                place = f"line {line}, record {number}" if len(items) > 1 else f"line {line}"
                if isinstance(item, dict):
                    yield place, item
                else:
                    reading.leave_out(place, "the record is not an object such as {...}")
        line += text.count("\n", start, end)
        reading.advance(end / len(text))


def first_keys(opening: str) -> list[str]:
    """Return the keys of the first record, given only the start of a file."""
    item = _FIRST_ITEM.search(opening)
    for start in (len(opening) - len(opening.lstrip()), *([item.end()] if item else [])):
        try:
            items = _unwrapped(_DECODER.raw_decode(opening, start)[0])
        except (ValueError, RecursionError):
            continue
        return list(items[0]) if items and isinstance(items[0], dict) else []
    return []


def known_values(item: dict[str, Any]) -> dict[str, Any]:
    """Return the values that can be a record's, with dotted names for the nested ones."""
    known = {key: value for key, value in item.items() if is_known(key)}
    for key in filter(item.__contains__, NESTED):
        known |= {f"{key}.{path}": at(item[key], path) for path in NESTED[key]}
    return known


def at(value: Any, path: str) -> Any:
    """Return what nested objects hold under a dotted name, or None."""
    for key in path.split("."):
        value = value.get(key) if isinstance(value, Mapping) else None
    return value


def _unwrapped(value: Any) -> list[Any]:
    """Return the records within a value."""
    if isinstance(value, list):
        is_paged = all(isinstance(page, dict) and "results" in page for page in value)
        return [item for page in value for item in _unwrapped(page)] if is_paged else value
    if not isinstance(value, dict):
        return [value]
    if isinstance(value.get("title") or value.get("TI"), dict):  # pandas saves column by column.
        columns = {name: cells for name, cells in value.items() if isinstance(cells, dict)}
        rows = value.get("title") or value["TI"]
        return [{name: cells.get(row) for name, cells in columns.items()} for row in rows]
    inner = next((value[key] for key in _ENVELOPES if key in value), None)
    return _unwrapped(inner) if isinstance(inner, list | dict) and "title" not in value else [value]
