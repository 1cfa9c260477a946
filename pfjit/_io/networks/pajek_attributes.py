"""Node attributes in a Pajek file, which has no field for them.

Keys that Pajek does not know, and blocks after the links, stop some programs. All of them skip the
comments above *Vertices, so those hold the attributes, as JSON. The colours and sizes are also
given as Pajek's own drawing keys.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pfjit._arrays import Array
from pfjit._errors import warn
from pfjit._io.core import attributes
from pfjit._io.core.links import Columns
from pfjit._io.networks import pajek_coordinates
from pfjit._io.networks.colours import hex_colours
from pfjit._io.networks.pajek_extras import PREFIX
from pfjit._io.networks.xml_network import parsed

_TYPES, _VALUES = "% node attributes:", "% node:"
_SHAPE = PREFIX + "shape"


def drawing_keys(columns: Mapping[str, Array]) -> Columns:
    """Return the keys by which Pajek draws the attributes "color" and "size" of placed nodes."""
    keys: Columns = {}
    if not pajek_coordinates.of_nodes(columns):
        return keys
    if "size" in columns and columns["size"].dtype.kind in "iuf":
        size = columns["size"].astype(np.float64)
        usable = (size > 0) & (size < np.inf)
        if usable.any():  # Pajek has no sizes, but magnifies its usual vertex.
            factor = np.round(size / np.median(size[usable]), 3)
            keys[PREFIX + "x_fact"] = keys[PREFIX + "y_fact"] = np.where(usable, factor, np.nan)
    if colours := hex_colours(columns):
        codes = [text and f"RGB{text[1:].upper()}" for text in colours]
        keys[PREFIX + "ic"] = np.array(codes, object)
    if keys:  # NetworkX reads neither coordinates nor keys unless a shape stands between them.
        shapes = columns.get(_SHAPE, np.full(len(columns["x"]), None))
        texts = attributes.column_of(shapes).texts
        keys[_SHAPE] = np.array([text or "ellipse" for text in texts], object)
    return keys


def comments(labels: Sequence[object], columns: Mapping[str, Array]) -> Iterator[str]:
    """Yield a comment with the attributes' types, and one with each node's label and values."""
    if not columns:
        return
    written = attributes.columns_of(columns, [])
    yield f"{_TYPES} {json.dumps({name: kind for name, (kind, _) in written.items()})}"
    for row in zip(map(str, labels), *(texts for _, texts in written.values()), strict=True):
        yield f"{_VALUES} {json.dumps(row)}"


def restored(columns: Columns, labels: list[str], header: str, file_name: str) -> Columns:
    """Add the attributes in the comments, and drop the drawing keys that only repeat them."""
    types, rows = (
        re.findall(f"(?:\\A|[\r\n]){mark}([^\r\n]*)", header) for mark in (_TYPES, _VALUES)
    )
    if not types or not types[0].lstrip().startswith("{"):
        return columns
    try:
        noted = _parse(types[0], rows, labels)
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        warn(
            f"{file_name}: the comments that hold node attributes no longer match the vertices, "
            "and are skipped"
        )
        return columns
    axes = pajek_coordinates.of_nodes(columns)
    repeats = [
        name
        for name, values in drawing_keys(axes | noted).items()
        if name in columns and attributes.column_of(values) == attributes.column_of(columns[name])
    ]
    own = {name: values for name, values in columns.items() if name not in repeats}
    return own | {name: values for name, values in noted.items() if name not in own}


def _parse(types: str, lines: list[str], labels: list[str]) -> Columns:
    kinds, rows = json.loads(types), list(map(json.loads, lines))
    if [row[0] for row in rows] != labels:
        raise ValueError("vertices have been added, removed, moved or renamed")
    return {
        name: attributes.array_of(
            [None if row[place] is None else parsed(row[place], kind) for row in rows], kind
        )
        for place, (name, kind) in enumerate(kinds.items(), 1)
    }
