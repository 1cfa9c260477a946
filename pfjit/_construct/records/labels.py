"""Short, unique labels for references and records: "Watts 1998"."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, product
from string import ascii_lowercase
from textwrap import shorten

from pfjit._construct.records.names import phrase_key
from pfjit._construct.records.styles import Reference

_LONGEST = 40
# In old references, Web of Science cuts a surname at eight letters: "GRANOVET.MS".
_JOINED_INITIALS = re.compile(r"(?<=^.{8})\.[A-Za-z]{1,3}$")


def short_label(reference: Reference, text: str) -> str:
    """Return the first author's surname and the year, or the opening of what there is instead."""
    if not reference.year:
        return _opening(text.rpartition("openalex.org/")[2])
    name = _JOINED_INITIALS.sub("", reference.author.surname.rstrip("."))
    name = name.title() if name.isupper() else name
    return (
        f"{_opening(name or reference.title or reference.source or 'Anonymous')} {reference.year}"
    )


def made_unique(labels: Sequence[str]) -> list[str]:
    """Add a, b and so on to equal labels, in their order."""
    places = defaultdict(list)
    for place, label in enumerate(labels):
        places[phrase_key(label)].append(place)
    unique, taken = list(labels), set(places)
    for equal in (equal for equal in places.values() if len(equal) > 1):
        suffixes = _suffixes()
        for place in equal:
            stem = labels[place] if labels[place][-1:].isdigit() else f"{labels[place]} "
            unique[place] = next(stem + s for s in suffixes if phrase_key(stem + s) not in taken)
            taken.add(phrase_key(unique[place]))
    return unique


def _opening(text: str) -> str:
    if len(text) <= _LONGEST:
        return text
    words = shorten(text, _LONGEST, placeholder="")
    return (words if len(words) > _LONGEST // 2 else text[:_LONGEST]).rstrip(" ,;:")


def _suffixes() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))
