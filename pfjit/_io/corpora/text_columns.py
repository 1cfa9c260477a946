"""Chooses the columns that hold the text, and makes one document of a row's cells."""

import reprlib
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from pfjit._errors import InputError
from pfjit._io.core.values import is_missing
from pfjit._io.tables.named_columns import places_of

Columns = Sequence[Hashable]

_USUAL_NAMES = ("text", "abstract")
_MOST_SHOWN = 12

# A blank line, so that a title with no full stop does not run on into the next sentence.
_BETWEEN_CELLS = "\n\n"


def are_among(names: Columns, wanted: Columns) -> bool:
    """Tell whether these names include a wanted column, or if none is wanted, a usual one."""
    return any(places_of(names, name) for name in wanted or _USUAL_NAMES)


def choose(names: Columns, wanted: Columns, owner: str) -> list[int]:
    """Return the places of the wanted columns, or of the one that has a usual name."""
    listed = ", ".join(map(reprlib.repr, names[:_MOST_SHOWN])) + ", ..." * (
        len(names) > _MOST_SHOWN
    )
    if not wanted:
        usual = [place for name in _USUAL_NAMES for place in places_of(names, name)]
        if len(usual) != 1:
            raise InputError(f"{owner} has the columns {listed}; name the text's with column='...'")
        return usual
    found = [places_of(names, name) for name in wanted]
    for name, places in zip(wanted, found, strict=True):
        if not places:
            raise InputError(f"{owner} has no column {name!r}; choose from {listed}")
        if len(places) > 1:
            raise InputError(f"{owner} has {len(places)} columns named {name!r}; rename one")
    return [place for (place,) in found]


def joined(cells: Iterable[object]) -> str:
    """Return the text of a row. A cell is a string, a list of them, or missing."""
    parts = []
    for cell in cells:
        if isinstance(cell, str):
            parts.append(cell)
        elif isinstance(cell, list | tuple | np.ndarray):
            parts.append(joined(cell))
        elif not is_missing(cell):
            raise InputError(f"{reprlib.repr(cell)} is not text; choose another column='...'")
    return _BETWEEN_CELLS.join(parts)
