"""Where each term occurs, whichever way the terms were found."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from pfjit._arrays import Int32s, Ints


@dataclass(frozen=True, eq=False)
class Occurrences:
    """The terms of each row, which is a text or a sentence.

    Row i has the terms ``terms[starts[i]:starts[i + 1]]``, where -1 stands for no term. Text d has
    the rows ``first_rows[d]:first_rows[d + 1]``.
    """

    labels: list[str]
    terms: Int32s
    starts: Ints
    first_rows: Ints

    @property
    def text_starts(self) -> Ints:
        """Where the terms of each text start, and those of the last one end."""
        return self.starts[self.first_rows]

    def replaced(self, replacements: Mapping[str, str]) -> "Occurrences":
        """Rename, merge or drop terms by a thesaurus, whose keys are case-folded."""
        targets = {label.casefold(): label for label in replacements.values()}
        new = [replacements.get(label.casefold(), label) for label in self.labels]
        new = [targets.get(label.casefold(), label) for label in new]
        numbers = {label: number for number, label in enumerate(dict.fromkeys(filter(None, new)))}
        term_of = np.array([*(numbers.get(label, -1) for label in new), -1], np.int32)
        return replace(self, labels=list(numbers), terms=term_of[self.terms])
