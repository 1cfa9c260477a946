"""What the caller has said about a file, for the readers."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Literal, get_args

from pfjit._errors import InputError, check_choice
from pfjit._io.core.source import Source
from pfjit._network import checks
from pfjit._network.checks import Match, Similarity, Zeros
from pfjit._network.link_list import Merge

Layout = Literal["edges", "matrix"]
Decimal = Literal[".", ","]

# Neither is easy to type on a command line.
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass
class Options:
    """The keywords of `pfjit.read` that bear on parsing. None leaves the matter to the file."""

    directed: bool | None = None
    source: str | None = None
    target: str | None = None
    weight: str | None = None
    zeros: Zeros | None = None
    layout: Layout | None = None
    match: Match | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: Decimal | None = None
    default_weight: float | None = None
    sheet: str | None = None
    nodes: Source | None = None
    merge: Merge | None = None
    similarity: Similarity | None = None
    is_proximity: bool = False  # A matrix then has labels at its side, and any word is no link.

    def __post_init__(self) -> None:
        kinds = {"zeros": Zeros, "layout": Layout, "match": Match, "decimal": Decimal}
        for name, choices in kinds.items():
            if (value := getattr(self, name)) is not None:
                check_choice(name, value, get_args(choices))
        for name in ("directed", "header"):
            value = getattr(self, name)
            # pandas' header=0 means that there is one.
            if value is not None and not isinstance(value, bool):
                raise InputError(f"{name} must be True, False or None, not {value!r}")
        for name in ("source", "target", "weight", "sheet"):
            if not isinstance(value := getattr(self, name), str | None):
                thing = "sheet" if name == "sheet" else "column"
                raise InputError(f"{name} must be the name of a {thing}, not {value!r}")
        if (value := self.default_weight) is not None:
            if (
                isinstance(value, bool)
                or not isinstance(value, Real)
                or not 0 < float(value) < math.inf
            ):
                raise InputError(f"default_weight must be a positive number, not {value!r}")
            self.default_weight = float(value)
        self.similarity = checks.similarity(self.similarity)
        if self.delimiter is not None:
            mark = _DELIMITER_NAMES.get(str(self.delimiter), str(self.delimiter))
            if len(mark) != 1 or not mark.isascii() or mark.isalnum() or mark in '"\r\n\0':
                raise InputError(
                    f"delimiter must be one punctuation mark, 'tab' or 'space', not {mark!r}"
                )
            self.delimiter = mark
