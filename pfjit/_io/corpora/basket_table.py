"""Reads baskets from a CSV or TSV table with a row for each item, or a list in each cell."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from unicodedata import normalize

from pfjit._errors import InputError, warn
from pfjit._io.core.source import read_text
from pfjit._io.core.text import Text
from pfjit._io.corpora import csv_documents
from pfjit._io.corpora.separators import likely_separator
from pfjit._io.corpora.text_columns import are_among
from pfjit._io.records.formats import FORMATS, format_of_text
from pfjit._io.tables import delimiters
from pfjit._io.tables.cell_values import appearance


def read_baskets(
    path: Path, basket: str | None, item: str, encoding: str | None, split: str | None = None
) -> dict[str, list[str]]:
    """Return the items of each basket, given the names of the two columns.

    `split` separates the items in a cell. With no `basket` the column "basket" names the baskets,
    or if cells are split and there is no such column, each row is one.
    """
    if split == "":
        raise InputError("split='' separates nothing; give the text between two items, such as ';'")
    source = read_text(path, encoding)
    baskets: dict[str, list[str]] = defaultdict(list)
    for line, name, held in _rows(source, basket, item, split):
        if held and not name:
            raise source.error_on_line(
                line, f"{held!r} is in no basket; fill the cell or drop the row"
            )
        parts = [held] if split is None else map(str.strip, held.split(split))
        if items := list(filter(None, parts)):
            baskets[name] += items
    if not baskets:
        raise InputError(f"{source.name} has nothing in the column {item!r}; check the file")
    _warn_of_twins(source, chain.from_iterable(baskets.values()))
    _warn_of_lists(source, list(baskets.values()), split)
    return baskets


def _rows(
    source: Text, basket: str | None, item: str, split: str | None
) -> list[tuple[int, str, str]]:
    """Return the line, the basket and the cell of items of each row."""
    name = "basket" if basket is None else basket
    if name == item:
        raise InputError(f"basket={name!r} and item={item!r} are one column; name two")
    cure = "and name the two with basket=... and item=..."
    if split is None:
        cure += ", or if a cell lists a basket's items give only item=... and split=';'"
    elif basket is None:
        cure = "and name the one that lists the items with item=..."
        header = delimiters.find_header(source, lambda names: are_among(names, [item]))
        if not are_among(header.names, [name]):
            rows = csv_documents.read_cells(source, [item], cure + _pointer(source))
            return [(line, str(line), held) for line, (held,) in rows]
    rows = csv_documents.read_cells(source, [name, item], cure + _pointer(source))
    return [(line, name, held) for line, (name, held) in rows]


def _pointer(source: Text) -> str:
    """Return what to add to a message if the file is a bibliographic export."""
    if (format := format_of_text(source)) is None:
        return ""
    return f"; this is {FORMATS[format].title}, whose networks `pfjit records` makes"


def _warn_of_lists(source: Text, baskets: list[list[str]], split: str | None) -> None:
    """Suggest a separator if cells were left whole that look like lists, or no link can result."""
    has_pairs = any(len(set(items)) > 1 for items in baskets)
    pointer = _pointer(source)
    separator = likely_separator(list(chain.from_iterable(baskets)))
    # A comma is common within an item, as in "Smith, J". Lists that leave no pair at all draw a
    # warning from `cooccurrence`.
    if has_pairs and split is None and separator not in (None, ","):
        warn(f"{source.name}: the cells look like lists; if so say split={separator!r}{pointer}")
    elif not has_pairs and separator is None:
        warn(
            f"{source.name}: no basket has two items, so there is no link; check the columns, and "
            f"if a cell lists several items say what separates them with split=...{pointer}"
        )
    elif pointer and (split or separator):
        warn(f"{source.name}: items are compared exactly as they are spelled{pointer}")


def _warn_of_twins(source: Text, items: Iterable[str]) -> None:
    """Name two items that differ only in case, blanks, a last full stop or their encoding."""
    seen: dict[str, str] = {}
    for item in dict.fromkeys(items):
        form = appearance(normalize("NFKC", item)).casefold().removesuffix(".")
        if (twin := seen.setdefault(form, item)) != item:
            warn(f"{source.name}: {twin!a} and {item!a} are two items; spell them alike if one")
            return
