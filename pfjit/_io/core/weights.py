"""Chooses the column of weights, and fills its gaps as `default_weight` asks."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TypeVar

import numpy as np

from pfjit._arrays import Floats
from pfjit._io.core import numbers
from pfjit._io.core.cells import Cells
from pfjit._io.core.options import Options
from pfjit._io.core.text import Text, choices, shown
from pfjit._network.checks import first
from pfjit._network.inference import column_roles
from pfjit._network.inference.column_roles import Column, Origin, plain

_Key = TypeVar("_Key")

_MISSING = "the weight is missing; give the link one, remove the link, or say default_weight=1"


def named(
    text: Text, columns: Mapping[_Key, str], wanted: str | None, keyword: str = "weight"
) -> _Key | None:
    """Return the column that the caller names by `keyword`, or else any that has that name."""
    for spelling in (str, str.lower, plain):
        target = spelling(keyword if wanted is None else wanted)
        found = [column for column, name in columns.items() if spelling(name) == target]
        if len(found) > 1:
            raise text.error(f"several columns are named {shown(target)}; rename all but one")
        if found:
            return found[0]
    if wanted is not None:
        cure = choices(keyword, list(columns.values())) if columns else f"leave {keyword}= out"
        raise text.error(f"there is no column {wanted!r}; {cure}")
    return None


def candidates(columns: Mapping[_Key, str]) -> dict[_Key, str]:
    """Return the columns whose names do not rule them out as weights."""
    return {column: name for column, name in columns.items() if column_roles.may_be_weight(name)}


def only_numeric(
    text: Text,
    columns: Mapping[_Key, str],
    is_numeric: Callable[[_Key], bool],
    sample: Callable[[_Key], Iterable[str]] = lambda _: (),
) -> _Key | None:
    """Return the one column that could hold the weights, if there is any.

    Times and ids cannot. They show by their names, and by a `sample` of a column's cells.
    """
    numeric = filter(is_numeric, candidates(columns))
    described = {column: Column(columns[column], partial(sample, column)) for column in numeric}
    return column_roles.choose_weight(described, Origin(text.name))


def of_cells(cells: Cells, options: Options, point_may_group: bool = False) -> Floats:
    """Return the weight in each cell."""
    values = numbers.numbers(cells, options.decimal, point_may_group)
    if not (finite := np.isfinite(values)).all():
        words, _ = cells[~finite].distinct()
        found = [word.strip('"').strip().lower() for word in words.strings()]
        if options.default_weight is None and not found[0]:
            raise words.error(0, _MISSING)
        are_gaps = np.array([word in numbers.GAPS for word in found])
        fault = "the weight {} is not a finite number; give the link a weight"
        words.refuse(~are_gaps, fault + " or remove it")
        if options.default_weight is None:
            raise words.error(0, fault + ", remove it, or say default_weight=1")
    return with_default(values, options)


def with_default(values: Floats, options: Options) -> Floats:
    """Put `default_weight`, if it is given, for each weight that is NaN or not positive."""
    if options.default_weight is not None:
        values[~(values > 0)] = options.default_weight
    return values


def uniform(n_links: int, options: Options) -> Floats:
    """Return the weights of links that have none."""
    return np.full(n_links, 1.0 if options.default_weight is None else options.default_weight)


def first_fault(values: Floats) -> tuple[int, str] | None:
    """Return the first link whose weight is not finite, and the message for it."""
    if (link := first(~np.isfinite(values))) is None:
        return None
    return link, _MISSING if np.isnan(values[link]) else "the weight is infinite; remove the link"
