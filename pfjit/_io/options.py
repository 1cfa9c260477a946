"""What the caller has said about a file, for the readers."""

from dataclasses import dataclass
from typing import Literal, get_args

from pfjit._errors import InputError, check_choice
from pfjit._network.checks import Zeros

Layout = Literal["edges", "matrix"]
Decimal = Literal[".", ","]

# Neither is easy to type on a command line.
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass
class Options:
    """The keywords of `pfjit.read` that bear on parsing. None leaves the matter to the file."""

    directed: bool | None = None
    weight: str | None = None
    zeros: Zeros | None = None
    layout: Layout | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: Decimal | None = None

    def __post_init__(self) -> None:
        for name, choices in (("zeros", Zeros), ("layout", Layout), ("decimal", Decimal)):
            if (value := getattr(self, name)) is not None:
                check_choice(name, value, get_args(choices))
        for name in ("directed", "header"):
            value = getattr(self, name)
            # pandas' header=0 means that there is one.
            if value is not None and not isinstance(value, bool):
                raise InputError(f"{name} must be True, False or None, not {value!r}")
        if self.weight is not None and not isinstance(self.weight, str):
            raise InputError(f"weight must be the name of a column, not {self.weight!r}")
        if self.delimiter is not None:
            mark = _DELIMITER_NAMES.get(str(self.delimiter), str(self.delimiter))
            if len(mark) != 1 or not mark.isascii() or mark.isalnum() or mark in '"\r\n\0':
                raise InputError(
                    f"delimiter must be one punctuation mark, 'tab' or 'space', not {mark!r}"
                )
            self.delimiter = mark
