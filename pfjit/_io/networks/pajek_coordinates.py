"""Pajek's coordinates lie from 0 to 1. Others are scaled, and comments keep the original ones."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from pfjit._arrays import Array, Floats
from pfjit._io.core import attributes
from pfjit._io.core.output import items

_NOTE = "% original coordinates:"


def of_nodes(columns: Mapping[str, Array]) -> dict[str, Floats]:
    """Return the coordinates that a vertex line can have: none, x and y, or all three."""
    axes = attributes.coordinates(columns)
    if not axes:
        return {}
    values = np.array(list(axes.values()))
    known = np.logical_and.accumulate(np.isfinite(values))
    return dict(zip(axes, np.where(known & known[1], values, np.nan), strict=True))


def scaled(axes: dict[str, Floats]) -> dict[str, Floats]:
    """Return coordinates from 0 to 1. All axes shrink alike, so the drawing keeps its shape."""
    if _fit(axes):
        return axes
    # Halves cannot overflow when they are subtracted.
    shifted = {name: values / 2 - np.fmin.reduce(values) / 2 for name, values in axes.items()}
    extent = np.nanmax(list(shifted.values())) or 1
    return {name: values / extent for name, values in shifted.items()}


def comments(axes: dict[str, Floats]) -> Iterator[str]:
    """Yield a comment for each vertex, if `scaled` changes the coordinates."""
    if not _fit(axes):
        for place in zip(*map(items, axes.values()), strict=True):
            yield " ".join([_NOTE, *map(repr, place)])


def original(columns: Mapping[str, Array], header: str) -> dict[str, Floats]:
    """Return the coordinates in the comments, unless the vertices have been moved since."""
    rows = [line.split() for line in re.findall(f"{_NOTE}([^\r\n]*)", header)]
    try:
        noted = dict(zip("xyz", np.array(rows, np.float64).T, strict=False))
    except ValueError:
        return {}
    axes = {name: values for name, values in noted.items() if np.isfinite(values).any()}
    are_unmoved = all(
        name in columns and np.array_equal(values, columns[name], equal_nan=True)
        for name, values in scaled(axes).items()
    )
    return axes if are_unmoved else {}


def _fit(axes: dict[str, Floats]) -> bool:
    return not any(((values < 0) | (values > 1)).any() for values in axes.values())
