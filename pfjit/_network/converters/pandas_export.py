"""A network as a DataFrame, and what became of its meaning when such a table comes back.

`DataFrame.attrs` carries the meaning of the weights and the direction. But pandas drops `attrs` in
a merge, and keeps them when the weights are replaced. So the process remembers a sample of the
links in its latest exports, and compares a table that comes in with those. A match never supplies
a meaning, since a result must not depend on what ran before: it raises a doubt, or withdraws a
meaning that the new weights contradict.
"""

import weakref
from collections import deque
from typing import NamedTuple

import numpy as np
import pandas as pd

from pfjit._arrays import Array, Floats
from pfjit._errors import warn
from pfjit._network import checks
from pfjit._network.checks import Similarity
from pfjit._network.link_list import LinkList
from pfjit._network.meaning import Columns
from pfjit._network.nodes import Nodes

_SAMPLE_LINKS = 2**15
_MIN_SHARED_LINKS = 8  # Fewer links in common count only if a table has no more.
_CURE = "say similarity=True if greater is closer, or else similarity=False"


class _Export(NamedTuple):
    similarity: Similarity | None
    directed: bool
    keys: Array  # The least of the links' hashes, so that any part of the table has its share.
    weights: Floats
    origins: tuple[
        weakref.ref[LinkList], weakref.ref[pd.DataFrame]
    ]  # The network's links, and the table.


_exports: deque[_Export] = deque(maxlen=64)


def to_frame(nodes: Nodes, links: LinkList, similarity: Similarity | None) -> pd.DataFrame:
    """Return one row for each link."""
    labels = pd.Index(nodes.all_labels, tupleize_cols=False)
    columns = {"source": labels[links.source], "target": labels[links.target]}
    for name, values in [("weight", links.weight), *links.attributes.items()]:
        columns[checks.unused_name(name, columns)] = values
    frame = pd.DataFrame(columns)
    if links.directed:
        frame.attrs["directed"] = True
    if similarity is not None:
        frame.attrs["similarity"] = similarity
    if len(links) and (frame.attrs or _exports):
        keys = _link_hashes(nodes, links)
        least = np.argpartition(keys, min(_SAMPLE_LINKS, len(keys)) - 1)[:_SAMPLE_LINKS]
        sample = keys[least], links.weight[least]
        origins = weakref.ref(links), weakref.ref(frame)
        _exports.appendleft(_Export(similarity, links.directed, *sample, origins))
    return frame


def meaning_of(
    frame: pd.DataFrame, nodes: Nodes, links: LinkList, columns: Columns, directed: bool | None
) -> tuple[Similarity | None, str | None]:
    """Return what a table's `attrs` say that its weights mean, and any doubt of that."""
    stated = checks.similarity(frame.attrs.get("similarity"))
    same, changed = _related_exports(nodes, links)
    # A table of a few links can match by chance. It counts if it has the columns that a merge adds,
    # and the caller still holds what it would have come from.
    is_held = same is not None and any(origin() is not None for origin in same.origins)
    is_distinctive = len(links) >= _MIN_SHARED_LINKS or (frame.shape[1] > 3 and is_held)
    if stated is None and not (is_distinctive and str(columns.weight).startswith("weight")):
        same = None
    if same and same.directed and directed is None and not links.directed:
        warn(
            "these links were directed when to_pandas() listed them, but the table no longer says "
            "so, as happens in a merge; say directed=True, or directed=False"
        )
    if stated is None and same and same.similarity:
        return None, (
            "these weights were similarities when to_pandas() listed them, but the table no longer "
            f"says so, as happens in a merge, and they are read as distances; {_CURE}"
        )
    if stated is None or same or changed is None or changed[0].similarity != stated:
        return stated, None

    old, new = changed[1:]
    steps = np.diff(new[np.lexsort((new, old))])[np.diff(np.sort(old)) > 0]
    if len(steps) and (steps >= 0).all() and steps.any():  # Rescaled, but in the same order.
        return stated, None
    meaning = None if (steps <= 0).all() else stated
    return meaning, (
        f"the weights have changed since to_pandas() listed them as {_plural(stated)}, and are "
        f"read as {_plural(meaning)}; {_CURE}"
    )


def _related_exports(
    nodes: Nodes, links: LinkList
) -> tuple[_Export | None, tuple[_Export, Floats, Floats] | None]:
    """Find the latest export with these links and weights, or else one with other weights.

    The second comes with the weights of the shared links, as they were and as they are.
    """
    if not _exports or not len(links):
        return None, None
    keys, changed = _link_hashes(nodes, links), None
    for export in tuple(_exports):
        rows = np.flatnonzero(keys <= export.keys.max())
        shared, theirs, ours = np.intersect1d(export.keys, keys[rows], return_indices=True)
        if len(shared) < min(_MIN_SHARED_LINKS, len(np.unique(export.keys)), len(links)):
            continue
        # Of parallel links, one with the old weight is enough.
        is_intact = np.isin(export.keys ^ _bits(export.weights), (keys ^ _bits(links.weight))[rows])
        if np.isin(shared, export.keys[is_intact]).all():
            return export, None
        changed = changed or (export, export.weights[theirs], links.weight[rows[ours]])
    return None, changed


def _link_hashes(nodes: Nodes, links: LinkList) -> Array:
    """Return a number for each link that depends only on the labels of its ends."""
    hashes = pd.util.hash_array(np.array(list(map(str, nodes.all_labels)), dtype=object))
    return pd.util.hash_array(hashes[links.source] * np.uint64(3) + hashes[links.target])


def _bits(weights: Floats) -> Array:
    return np.ascontiguousarray(weights).view(np.uint64)


def _plural(meaning: Similarity | None) -> str:
    return "similarities" if meaning else "distances"
