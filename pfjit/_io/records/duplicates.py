"""Drops the records that repeat an id or a DOI, and gives each of the rest an id of its own."""

import re
from collections.abc import Hashable, Iterator

from pfjit._io.records.record import COLUMNS, Record

# Those of Web of Science, Scopus, OpenAlex, Dimensions and Lens.
_DATABASE_ID = re.compile(
    r"(?:WOS|ISI|MEDLINE):|2-s2\.0-|https://openalex\.org/|pub\.[0-9]|(?:[0-9]{3}-){4}"
)


def without_duplicates(records: list[Record]) -> list[Record]:
    """Return the fullest record of each publication, in the order of their first appearance."""
    parents = list(range(len(records)))

    def root(place: int) -> int:
        while parents[place] != place:
            parents[place] = parents[parents[place]]
            place = parents[place]
        return place

    first_with: dict[Hashable, int] = {}
    for place, record in enumerate(records):
        for key in _keys(record):
            if (other := first_with.setdefault(key, place)) != place:
                parents[root(place)] = root(other)
    groups: dict[int, list[Record]] = {}
    for place, record in enumerate(records):
        groups.setdefault(root(place), []).append(record)

    kept = [group[0] if len(group) == 1 else _fullest(group) for group in groups.values()]
    _give_ids(kept)
    new_ids = {
        record.id: keeper.id
        for group, keeper in zip(groups.values(), kept, strict=True)
        for record in group
        if record.id and keeper.id and record.id != keeper.id and _is_global(record)
    }
    if new_ids:  # References that are ids must still find their records.
        for record in kept:
            if not new_ids.keys().isdisjoint(record.references):
                record.references = [new_ids.get(cited, cited) for cited in record.references]
    return kept


def _is_global(record: Record) -> bool:
    return not record.has_local_id or bool(_DATABASE_ID.match(record.id or ""))


def _keys(record: Record) -> Iterator[Hashable]:
    if record.doi:
        yield record.doi
    if record.id and _is_global(record):
        yield record.id.replace("ISI:", "WOS:")
    elif record.id:
        yield record.id, (record.title or record.abstract or "").casefold()


def _fullest(group: list[Record]) -> Record:
    """Return the record with references and the most values. The others fill its gaps."""

    def fullness(record: Record) -> tuple[bool, int, int]:
        n_values = sum(getattr(record, name) not in (None, []) for name in COLUMNS)
        return bool(record.references), n_values, len(record.references)

    fullest, *others = sorted(group, key=fullness, reverse=True)
    for other in others:
        for name in COLUMNS:
            if getattr(fullest, name) in (None, []):
                setattr(fullest, name, getattr(other, name))
    return fullest


def _give_ids(records: list[Record]) -> None:
    taken: set[str] = set()
    for number, record in enumerate(records, 1):
        name = record.id or record.doi or f"record {number}"
        while name in taken:
            name = f"{name} ({number})"
        record.id = name
        taken.add(name)
