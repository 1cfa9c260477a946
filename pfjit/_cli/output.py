"""Where a command's network goes."""

import re
import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pfjit
from pfjit._errors import InputError

if TYPE_CHECKING:
    from pfjit._network import Network


@dataclass(frozen=True)
class Output:
    """The `writing` options. They are checked at once, so that long work need not run first."""

    path: str | None
    format: str | None
    layout: Any

    def __post_init__(self) -> None:
        from pfjit._io import check_writable

        if self.is_standard:
            if self.format not in (None, "csv") or self.layout not in (None, "edges"):
                raise InputError("standard output gets a CSV edge list; for others, add -o FILE")
            return
        try:
            check_writable(str(self.path), self.format, self.layout)
        except InputError as error:
            message = re.sub(r"\b(format|layout)(?==| must)", r"output_\1", str(error))
            raise InputError(message) from error

    @property
    def is_standard(self) -> bool:
        """Whether the network goes to standard output."""
        return self.path in (None, "-")

    def write(self, network: "Network") -> None:
        """Write the network."""
        from pfjit._io import write_csv

        if self.is_standard:
            write_csv(network, sys.stdout.buffer)
            sys.stdout.flush()
        else:
            pfjit.write(network, str(self.path), format=self.format, layout=self.layout)
