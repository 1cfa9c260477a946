"""Node and link attributes, for the formats that declare a type for each."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple

import numpy as np

from pfjit._arrays import Array, Floats
from pfjit._errors import warn
from pfjit._io.core import notes
from pfjit._io.core.output import number_text
from pfjit._network import Network
from pfjit._network.checks import unused_name

Kind = Literal["boolean", "long", "double", "string"]


class Column(NamedTuple):
    """An attribute's type, and its values as text, with None where there is none."""

    kind: Kind
    texts: list[str | None]


def array_of(values: Sequence[Any], kind: Kind) -> Array:
    """Return an attribute that was read. A gap is NaN among floats, and None among the rest."""
    if kind == "double":
        return np.array(values, np.float64)
    if kind != "string" and None not in values:
        with suppress(OverflowError):
            return np.array(values, bool if kind == "boolean" else np.int64)
    return np.array(values, object)


def column_of(values: Array) -> Column:
    """Return an attribute that is to be written, with the narrowest type that holds its values."""
    items = [None if is_gap(value) else value for value in values.tolist()]
    types = {type(item) for item in items if item is not None}

    def texts(spell: Callable[[Any], str]) -> list[str | None]:
        return [None if item is None else spell(item) for item in items]

    if types and all(issubclass(kind, bool | np.bool_) for kind in types):
        return Column("boolean", texts(lambda item: str(item).lower()))
    if types and all(issubclass(kind, Integral) for kind in types):
        fits = all(item is None or -(2**63) <= item < 2**63 for item in items)
        return Column("long" if fits else "string", texts(lambda item: str(int(item))))
    if values.dtype.kind == "f" or (types and all(issubclass(kind, Real) for kind in types)):
        # Readers in Java know no "inf".
        return Column(
            "double", texts(lambda item: number_text(float(item)).replace("inf", "Infinity"))
        )
    return Column("string", texts(str))


def columns_of(
    attributes: Mapping[str, Array], reserved: Iterable[str], spell: Callable[[str], str] = str
) -> dict[str, Column]:
    """Return attributes under names that a format allows and does not need itself."""
    columns: dict[str, Column] = {}
    taken = set(reserved)
    for name, values in attributes.items():
        written = unused_name(spell(str(name)) or "_", taken)
        if written != str(name):
            warn(f"the attribute {name!r} is written as {written!r}")
        taken.add(written)
        columns[written] = column_of(values)
    return columns


def graph_columns(
    network: Network, reserved: Iterable[str] = (), spell: Callable[[str], str] = str
) -> dict[str, Column]:
    """Return the network's own texts and numbers, and its weights' meaning, as one row."""
    plain = {
        name: np.array([value], object)
        for name, value in network.attributes.items()
        if isinstance(value, str | Real)
    }
    columns = columns_of(plain, [*reserved, notes.PROPERTY], spell)
    if network.similarity is not None:
        columns[notes.PROPERTY] = Column("string", [notes.statement(network)])
    return columns


def is_gap(value: object) -> bool:
    """Tell whether a value stands for none."""
    return value is None or (isinstance(value, float | np.floating) and math.isnan(value))


def own_ids(
    network: Network, is_valid: Callable[[str], object]
) -> tuple[list[str] | None, dict[str, Array]]:
    """Return the attribute "id", if a format can identify the nodes by it, and the others."""
    others = dict(network.node_attributes)
    if "id" in others:
        ids = [text or "" for text in column_of(others["id"]).texts]
        if are_distinct(ids) and all(map(is_valid, ids)):
            del others["id"]
            return ids, others
    return None, others


def node_ids(
    network: Network, is_valid: Callable[[str], object]
) -> tuple[list[str] | None, dict[str, Array]]:
    """Do as `own_ids`, but let the labels serve too, since NetworkX knows a node by its id."""
    ids, others = own_ids(network, is_valid)
    labels = list(map(str, network.labels))
    if ids is None and are_distinct(labels) and all(map(is_valid, labels)):
        ids = labels
    return ids, others


def id_column(ids: list[str]) -> Array:
    """Return the ids in a file as an attribute, of integers if that loses nothing."""
    are_integers = all(map(re.compile("[1-9][0-9]{0,17}|0").fullmatch, ids))
    return np.array(ids, object).astype(np.int64 if are_integers else object)


def are_distinct(names: Iterable[str]) -> bool:
    """Tell whether each name is given, and given once."""
    return all(name and count == 1 for name, count in Counter(names).items())


def coordinates(attributes: Mapping[str, Array]) -> dict[str, Floats]:
    """Return x and y, and z too, as far as the nodes have them as numbers."""
    axes = {}
    for name in "xyz":
        try:
            axes[name] = attributes[name].astype(np.float64)
        except (KeyError, TypeError, ValueError):
            break
    return axes if len(axes) > 1 else {}
