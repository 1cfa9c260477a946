"""What weights mean: the words that files use for it, and the signs where nobody has said."""

from collections.abc import Hashable
from typing import NamedTuple

from pfjit._network.checks import Similarity

# The last column of an edge table can say what the weights mean, in the words below.
MEANING_COLUMN = "weight_type"

WORDS: dict[Similarity, str] = {
    False: "distance",
    True: "similarity",
    "linear": "similarity, linear",
    "log": "similarity, log",
}


class Columns(NamedTuple):
    """The columns or attributes that a network's links were read from. None is no column."""

    source: Hashable | None = None
    target: Hashable | None = None
    weight: Hashable | None = None
