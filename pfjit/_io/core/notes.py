"""Comments in which a written file says what its format has no field for."""

import re

from pfjit._network import Network
from pfjit._network.checks import Similarity
from pfjit._network.meaning import WORDS

# The graph's property that holds the note, in formats that have properties.
PROPERTY = "pfjit"

_UNSTATED = "not stated"


def find(comments: str, subject: str) -> str | None:
    """Return what follows "subject:" on a line of its own, after any comment mark."""
    line = rf"(?:\A|[\r\n])[ \t]*(?:[%#c]+[ \t]*)?{subject}:([^\r\n]*)"
    found = re.search(line, comments, re.IGNORECASE)
    return " ".join(found[1].split()) if found else None


def meaning(comments: str) -> Similarity | None:
    """Return what some comments say that the weights mean."""
    stated = (find(comments, "weights") or "").lower()
    return next((meaning for meaning, words in WORDS.items() if words == stated), None)


def is_unstated(comments: str) -> bool:
    """Tell whether some comments say that nobody has said what the weights mean."""
    return find(comments, "weights") == _UNSTATED


def statement(network: Network) -> str:
    """Return the comment for a format whose weights have a meaning unless it says otherwise."""
    return f"weights: {_UNSTATED if network.similarity is None else WORDS[network.similarity]}"


def of_meaning(network: Network, mark: str = "") -> list[str]:
    """Return the comment that says what the weights mean, if that is known."""
    return [] if network.similarity is None else [mark + statement(network)]
