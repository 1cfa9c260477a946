"""What weights mean: the words that files use for it, and the signs where nobody has said."""

import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pfjit._network.checks import Similarity
from pfjit._network.link_list import LinkList

if TYPE_CHECKING:
    from pfjit._network.storage import Storage

# The last column of an edge table can say what the weights mean, in the words below.
MEANING_COLUMN = "weight_type"

WORDS: dict[Similarity, str] = {
    False: "distance",
    True: "similarity",
    "linear": "similarity, linear",
    "log": "similarity, log",
    "absolute": "similarity, absolute",
}

ASSUMED = "Weights were assumed to be distances: smaller is closer."

_CORRELATION_WORDS = {"cor", "corr", "correlation", "kendall", "pearson", "r", "rho", "spearman"}
_STRENGTH_WORDS = {
    *("affinity", "association", "capacity", "citation", "closeness", "cnt", "cocitation"),
    *("confidence", "cooc", "cooccurrence", "cosine", "count", "coupling", "dice", "flow", "freq"),
    *("frequency", "intensity", "interaction", "jaccard", "lift", "likelihood", "n", "npmi", "num"),
    *("occurrence", "overlap", "play", "pmi", "prob", "probability", "rating", "relatedness"),
    *("relevance", "score", "share", "shared", "sim", "similarity", "strength", "support"),
    *("tanimoto", "tfidf", "traffic", "volume", "vote"),
}
# With one of these, a name such as "cosine_distance" or "hop_count" is no sign of strength.
_LENGTH_WORDS = {
    *("cost", "day", "dis", "dissimilarity", "dist", "distance", "error", "hop", "hour", "inv"),
    *("inverse", "km", "length", "mile", "minus", "minute", "rank", "second", "step", "time"),
}

# A diagonal shows itself in the first rows, and a matrix may be too large to read once more.
_SAMPLE_ROWS = 64
_MANY_NODES = 8


class Columns(NamedTuple):
    """The columns or attributes that a network's links were read from. None is no column."""

    source: Hashable | None = None
    target: Hashable | None = None
    weight: Hashable | None = None


def declared_by_name(column: Hashable | None) -> bool | None:
    """Return True for a column that calls itself a similarity, and False for a distance."""
    words = _words(column)
    if "similarity" in words:
        return None if words & _LENGTH_WORDS else True
    return False if words in ({"distance"}, {"dissimilarity"}) else None


def doubt_of_distances(links: "Storage", n_nodes: int, columns: Columns) -> str | None:
    """Return the warning to give if the data argue that their weights are no distances."""
    words = _words(columns.weight)
    if words & (_STRENGTH_WORDS | _CORRELATION_WORDS) and not words & _LENGTH_WORDS:
        sign = f"the weights come from a column named {columns.weight!r}"
    elif _diagonal_dominates(links, n_nodes):
        sign = "every node has its greatest weight with itself, as in a matrix of correlations"
    else:
        return None
    signed = " (for signed correlations, similarity='absolute')" * bool(words & _CORRELATION_WORDS)
    return (
        f"{sign}, but they are read as distances, so the smallest count as the closest; "
        f"say similarity=True if greater is closer{signed}, or else similarity=False"
    )


def _words(column: Hashable | None) -> set[str]:
    """Return the words of a name such as "coCitation_counts", in lower case and in the singular."""
    found = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", "" if column is None else str(column))
    return {re.sub(r"(?<=[a-z]{2}[^s])s$", "", w.lower().replace("ies", "y")) for w in found}


def _diagonal_dominates(links: "Storage", n_nodes: int) -> bool:
    """Tell whether every node has a positive loop that outweighs its other links."""
    if isinstance(links, LinkList):
        loops = links.loops
        if len(loops) < n_nodes or len(loops) == len(links):
            return False
        diagonal = np.zeros(n_nodes)
        diagonal[links.source[loops]] = links.weight[loops]
        own, others = diagonal[links.source], links.weight
    else:
        diagonal = links.values.diagonal()
        if not ((diagonal > 0) & (diagonal < np.inf)).all():
            return False
        own, others = diagonal[:_SAMPLE_ROWS, None], links.values[:_SAMPLE_ROWS]
        others = np.where(np.isfinite(others) & (others != 0), others, own)
    if not (diagonal > 0).all():
        return False
    shares = (others / own)[others != own]
    if not len(shares) or shares.max() > 1 + 1e-6 or shares.min() > 1 - 1e-6:
        return False
    # Another diagonal may dominate by chance among few nodes, or be a huge stand-in for "no loop".
    return bool(np.allclose(diagonal, 1) or (n_nodes >= _MANY_NODES and shares.max() > 0.25))
