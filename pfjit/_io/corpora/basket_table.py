"""Reads baskets from a CSV or TSV table with a row for each item."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from unicodedata import normalize

from pfjit._errors import InputError, warn
from pfjit._io.core.source import read_text
from pfjit._io.core.text import Text
from pfjit._io.corpora import csv_documents
from pfjit._io.tables.cell_values import appearance


def read_baskets(path: Path, basket: str, item: str, encoding: str | None) -> dict[str, list[str]]:
    """Return the items of each basket, given the names of the two columns."""
    if basket == item:
        raise InputError(f"basket={basket!r} and item={item!r} are one column; name two")
    source, baskets = read_text(path, encoding), defaultdict(list)
    cure = "and name the two with basket=... and item=..."
    for line, (name, held) in csv_documents.read_cells(source, [basket, item], cure):
        if held and not name:
            raise source.error_on_line(
                line, f"{held!r} is in no basket; fill the cell or drop the row"
            )
        if held:
            baskets[name].append(held)
    if not baskets:
        raise InputError(f"{source.name} has nothing in the column {item!r}; check the file")
    _warn_of_twins(source, chain.from_iterable(baskets.values()))
    return baskets


def _warn_of_twins(source: Text, items: Iterable[str]) -> None:
    """Name two items that differ only in case, blanks, a last full stop or their encoding."""
    seen: dict[str, str] = {}
    for item in dict.fromkeys(items):
        form = appearance(normalize("NFKC", item)).casefold().removesuffix(".")
        if (twin := seen.setdefault(form, item)) != item:
            warn(f"{source.name}: {twin!a} and {item!a} are two items; spell them alike if one")
            return
