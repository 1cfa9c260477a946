"""Turns baskets of items into an incidence matrix."""

import os
import reprlib
from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import chain, count
from typing import Any

import numpy as np

from pfjit._construct.incidence import Incidence, offsets, ones, rank
from pfjit._errors import InputError, warn
from pfjit._io.core.values import is_frame, is_missing
from pfjit._io.corpora.separators import likely_separator
from pfjit._network.converters.frames import as_pandas, as_values
from pfjit._parallel import Runner


def basket_incidence(
    baskets: Any,
    min_frequency: int,
    top_items: int | None,
    runner: Runner,
    split: str | None = None,
) -> Incidence:
    """Return a row for each basket that holds an item."""
    if split is not None and not (isinstance(split, str) and split):
        raise InputError(
            f"split must be the text between two items, as in split=';', not {split!r}"
        )
    named = _named(baskets)
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    items, sizes = array("i"), array("q")

    def read(start: int, stop: int) -> None:
        for name, basket in named[start:stop]:
            if held := _items(name, basket if split is None else _split(basket, split)):
                items.extend(map(numbers.__getitem__, held))
                sizes.append(len(held))

    runner.begin("Reading baskets")
    runner.map(read, len(named), min_chunk=256, in_order=True)
    if not items:
        raise InputError("no basket holds an item; give baskets such as [['tea', 'milk'], ['tea']]")
    labels = [item.item() if isinstance(item, np.number | np.str_) else item for item in numbers]
    if split is None and max(sizes) == 1 and (separator := likely_separator(labels)):
        warn(f"no basket has two items, but the items look like lists; say split={separator!r}")
    columns, starts = np.asarray(items, np.int32), offsets(sizes)
    nodes = rank(columns, starts, labels, min_frequency, top_items)
    matrix = ones(nodes.node_of[columns], starts, len(nodes.labels))
    return Incidence(matrix, nodes.labels, nodes.frequency, np.arange(len(starts)), "baskets")


def _split(basket: Any, separator: str) -> Any:
    """Cut a string, or each string in a basket. Anything else is left for `_items` to judge."""
    if isinstance(basket, str):
        return [item for part in basket.split(separator) if (item := part.strip())]
    if isinstance(basket, bytes) or not isinstance(basket, Iterable):
        return basket
    cells = (_split(cell, separator) if isinstance(cell, str) else [cell] for cell in basket)
    return list(chain.from_iterable(cells))


def _named(baskets: Any) -> list[tuple[Any, Any]]:
    """Return each basket with what a message should call it."""
    baskets = as_values(as_pandas(baskets))
    if is_frame(baskets):
        baskets = _grouped(baskets)
    if isinstance(baskets, Mapping):
        return list(baskets.items())
    if isinstance(baskets, str | bytes | os.PathLike) or not isinstance(baskets, Iterable):
        raise InputError(
            "baskets must be a list of lists of items, a mapping or a DataFrame, "
            f"not {reprlib.repr(baskets)}"
        )
    # The groups of `itertools.groupby` last only until the next one is taken.
    return [
        (number, list(basket) if isinstance(basket, Iterator) else basket)
        for number, basket in enumerate(baskets)
    ]


def _grouped(frame: Any) -> dict[Hashable, list[Hashable]]:
    if len(frame.columns) != 2 or len(set(frame.columns)) != 2:
        raise InputError(
            f"a table of baskets has two columns, basket and item, not "
            f"{reprlib.repr(list(frame.columns))}; "
            "choose them, as in table[['playlist', 'track']]"
        )
    baskets = defaultdict(list)
    names, items = frame.columns
    for row, (name, item) in enumerate(zip(frame[names], frame[items], strict=True)):
        if not is_missing(name):
            baskets[name].append(item)
        elif not is_missing(item):
            raise InputError(f"row {row}: {item!r} is in no basket; fill the cell or drop the row")
    return baskets


def _items(name: object, basket: Any) -> list[Hashable]:
    if is_missing(basket):
        return []
    if isinstance(basket, str | bytes) or not isinstance(basket, Iterable):
        separator = likely_separator([basket]) or ";"
        raise InputError(
            f"basket {name!r} is {reprlib.repr(basket)}, not a list of items; "
            f"split it into its items, as split={separator!r} does with a string, "
            "or for prose use text_network"
        )
    try:
        distinct = set(basket)
    except TypeError as error:
        raise InputError(
            f"basket {name!r} holds an item that cannot be a label ({error}); "
            "use strings, numbers or tuples"
        ) from error
    return [item for item in distinct if type(item) in (str, int) or not is_missing(item)]
