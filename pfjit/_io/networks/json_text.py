"""Parses a JSON file, and writes lists of records with one on each line."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from pfjit._io.core.attributes import Column
from pfjit._io.core.text import Text
from pfjit._io.networks import keyed_items
from pfjit._io.networks.keyed_items import Record

# JSON has no infinity, but its readers round these numbers to it.
_INFINITIES = {"Infinity": "1e999", "-Infinity": "-1e999"}


def parse(text: Text) -> Any:
    """Return the value in a file."""
    document = text.data.decode()
    try:
        return json.loads(document, strict=False)
    except json.JSONDecodeError as error:
        offset = len(document[: error.pos].encode())
        if error.msg == "Extra data":
            fault = "a second JSON value starts here; put the records in one list, or use CSV"
        else:
            fault = f"the JSON is damaged or cut short ({error.msg}); save it again"
        raise text.error(fault, offset) from None
    except (RecursionError, ValueError):
        raise text.error("the JSON is nested too deep, or has too long a number") from None


def listed(text: Text, value: object, name: str) -> list[Record]:
    """Return a value that must be a list of records."""
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise text.error(f"{name!r} must be a list of objects such as {{...}}; correct it")
    return value


def values(column: Column) -> list[str | None]:
    """Return a column's values as JSON."""
    return [None if text is None else _value(text, column.kind) for text in column.texts]


def objects(columns: Mapping[str, list[str | None]]) -> Iterator[str]:
    """Yield an object for each row of values that are JSON already."""
    named = {_value(name, "string"): texts for name, texts in columns.items()}
    return ("{" + ", ".join(map(": ".join, row)) + "}" for row in keyed_items.rows(named))


def with_commas(items: Iterable[str]) -> Iterator[str]:
    """Yield a list's items as lines."""
    last = None
    for item in items:
        if last is not None:
            yield f"  {last},"
        last = item
    if last is not None:
        yield f"  {last}"


def _value(text: str, kind: str) -> str:
    if kind == "string":
        return json.dumps(text, ensure_ascii=False)
    if kind == "double":
        return _INFINITIES.get(text) or (text + ".0" if text.lstrip("-").isdecimal() else text)
    return text
