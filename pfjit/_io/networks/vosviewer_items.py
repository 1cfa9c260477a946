"""The columns that describe VOSviewer's items, in a map file or in JSON.

VOSviewer has a fixed set of columns, but any number of named scores. So what has no column of its
own is kept as a score.
"""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, unquote

import numpy as np

from pfjit._arrays import Array, Ints
from pfjit._errors import warn
from pfjit._io.core import attributes, numbers
from pfjit._io.core.output import warn_of_attributes
from pfjit._io.networks import vosviewer_map
from pfjit._network import Network

_MAX_CLUSTER = 1000

_ID = re.compile("[1-9][0-9]*")
_KNOWN = re.compile(
    r"sublabel|description|url|x|y|cluster|(normalized )?weight(<.+>)?|score(<.+>)?"
)
# Clusters that are words are listed in the score's name, and the score is a place in that list.
_ORIGINAL = re.compile(r"score<original cluster(?:: (.*))?>")


def ids(network: Network) -> list[str]:
    """Return each item's id, which is a positive whole number."""
    return attributes.own_ids(network, _ID.fullmatch)[0] or numbers.numbered_labels(network.n_nodes)


def columns(network: Network) -> dict[str, Array]:
    """Return the items' columns, but for the id and the label."""
    _, others = attributes.own_ids(network, _ID.fullmatch)
    others = vosviewer_map.as_columns(others)
    written, left_out = dict[str, Array](), []
    for name, values in others.items():
        if name == "cluster":
            written |= _clusters(values)
        elif _KNOWN.fullmatch(str(name)):
            written[name] = values
        elif _is_numeric(values) and f"score<{name}>" not in others:
            written[f"score<{name}>"] = values
        elif not all(map(attributes.is_gap, values)):
            left_out.append(name)
    warn_of_attributes("a VOSviewer map", "node", left_out)
    return written


def with_original_clusters(found: Mapping[str, Array]) -> dict[str, Array]:
    """Undo the renumbering of clusters, unless they have been changed since."""
    restored = dict(found)
    for name, values in found.items():
        if "cluster" in found and (score := _ORIGINAL.fullmatch(name)) and _is_numeric(values):
            if score[1] is not None:
                words = dict(enumerate(map(unquote, score[1].split(" ")), 1))
                values = np.array(list(map(words.get, values.tolist())), object)
            if np.array_equal(_renumbered(values), found["cluster"]):
                restored["cluster"] = values
                del restored[name]
    return restored


def _is_numeric(values: Array) -> bool:
    return attributes.column_of(values).kind in ("long", "double")


def _clusters(values: Array) -> dict[str, Array]:
    """Return clusters from 1 to 1,000, and the original ones too if those are not."""
    kind, texts = attributes.column_of(values)
    is_numeric = kind in ("long", "double")
    if not texts or (is_numeric and set(texts) <= set(numbers.numbered_labels(_MAX_CLUSTER))):
        return {"cluster": np.array(texts).astype(np.int64)}
    if (count := len(set(texts))) > _MAX_CLUSTER:
        warn(
            f"VOSviewer takes {_MAX_CLUSTER:,} clusters, so it will show the smallest "
            f"{count - _MAX_CLUSTER + 1:,} as one; pfjit reads them back apart"
        )
    if is_numeric:
        return {"cluster": _renumbered(values), "score<original cluster>": values}
    if not any(texts):
        return {}
    places = {word: k for k, word in enumerate(dict.fromkeys(filter(None, texts)), 1)}
    name = f"score<original cluster: {' '.join(quote(word, safe='') for word in places)}>"
    return {
        "cluster": _renumbered(np.array([text or None for text in texts], object)),
        name: np.array([places.get(text or "") for text in texts], object),
    }


def _renumbered(values: Array) -> Ints:
    """Return numbers from 1, in the clusters' order. Of too many, the smallest share the last."""
    clusters: list[Any] = [None if attributes.is_gap(item) else item for item in values.tolist()]
    sizes = Counter(clusters)
    kept = sizes.most_common(_MAX_CLUSTER - (len(sizes) > _MAX_CLUSTER))
    order = sorted((cluster for cluster, _ in kept), key=lambda item: (item is None, item))
    number = {cluster: place for place, cluster in enumerate(order, 1)}
    return np.array([number.get(cluster, _MAX_CLUSTER) for cluster in clusters], np.int64)
