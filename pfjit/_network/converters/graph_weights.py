"""Finds the weights among the link attributes of a NetworkX or igraph graph."""

import math
from collections.abc import Callable, Hashable
from datetime import timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

from pfjit._errors import InputError, warn

# Numbers that only tell links apart, as Gephi, NetworkX and igraph store them.
_IDENTIFIERS = ("id", "edge_id", "edgeid", "key", "networkx_key", "_nx_multiedge_key")


def pop_weights(
    columns: dict[str, list[Any]],
    weight: str | None,
    constructor: str,
    ends: Callable[[int], tuple[Hashable, Hashable]],
) -> list[Any] | None:
    """Take the attribute `weight` out of `columns`. Return None if every link weighs 1.

    For messages, `constructor` names the method of `Network` that reads such a graph, and `ends`
    returns the labels at the ends of a link.
    """
    if weight is None:
        return None
    call = f"Network.{constructor}(graph, weight={{!r}})".format
    weights = columns.pop(weight, None)
    if weights is None:
        if weight != "weight":
            raise InputError(f"no edge has the attribute {weight!r}; they have {list(columns)}")
        _warn_of_unused_numbers(columns, call)
    elif (gap := next((k for k, value in enumerate(weights) if value is None), None)) is not None:
        raise InputError(
            f"the edge {ends(gap)!r} has no {weight!r}, though others do; "
            f"give it one, or ignore weights with {call(None)}"
        )
    return weights


def _warn_of_unused_numbers(
    columns: dict[str, list[Any]], call: Callable[[str | None], str]
) -> None:
    numeric = [
        name
        for name, values in columns.items()
        if str(name).lower() not in _IDENTIFIERS and _are_amounts(values)
    ]
    if not numeric:
        return
    complete = [name for name in numeric if not any(map(_is_gap, columns[name]))]
    chosen = (complete or numeric)[0]
    step = "" if complete else f"give every edge a finite {chosen!r} and "
    warn(
        f"no edge has the attribute 'weight', so every link weighs 1, though there are numbers in "
        f"{', '.join(map(repr, numeric))}; {step}use {call(chosen)}, or else {call(None)}"
    )


def _are_amounts(values: list[Any]) -> bool:
    kinds = set(map(type, values)) - {type(None)}
    are_numbers = all(issubclass(kind, Real | Decimal | timedelta) for kind in kinds)
    return are_numbers and bool(kinds - {bool})


def _is_gap(value: object) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))
