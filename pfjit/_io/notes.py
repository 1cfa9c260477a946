"""Comments in which a written file says what its format has no field for."""

import re

from pfjit._network import Network
from pfjit._network.checks import Similarity

_MEANINGS: dict[Similarity, str] = {
    False: "distance",
    True: "similarity",
    "linear": "similarity, linear",
    "log": "similarity, log",
}


def find(comments: str, subject: str) -> str | None:
    """Return what follows "subject:" on a line of its own, after any comment mark."""
    line = rf"(?:\A|[\r\n])[ \t]*(?:[%#c]+[ \t]*)?{subject}:([^\r\n]*)"
    found = re.search(line, comments, re.IGNORECASE)
    return " ".join(found[1].split()) if found else None


def meaning(comments: str) -> Similarity | None:
    """Return what some comments say that the weights mean."""
    said = (find(comments, "weights") or "").lower()
    return next((meaning for meaning, words in _MEANINGS.items() if words == said), None)


def of_meaning(network: Network, mark: str = "") -> list[str]:
    """Return the comment that says what the weights mean, if that is known."""
    return [] if network.similarity is None else [f"{mark}weights: {_MEANINGS[network.similarity]}"]
