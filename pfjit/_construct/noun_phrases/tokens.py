"""Cuts texts into words and punctuation marks, and numbers their forms."""

import unicodedata
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import regex

from pfjit._arrays import Int32s, Ints
from pfjit._construct.incidence import offsets
from pfjit._construct.noun_phrases.boilerplate import prose, without_capitals
from pfjit._io.corpora.words import sentences
from pfjit._parallel import Runner

_PART = r"[\p{L}\p{N}][\p{L}\p{N}\p{M}]*"
_TOKEN = regex.compile(
    rf"\p{{L}}(?:\.\p{{L}}\b)+|{_PART}(?:(?:[-'_&]|(?<=\d)[.,](?=\d)){_PART})*(?:\++(?!\w))?|\S"
)
# In "cocaine-induced seizure" there are two subjects.
_RELATION = regex.compile(r"-(?=(?:induced|mediated|associated|related|treated|containing)\b)")
_PLAIN_MARKS = str.maketrans("’ʼ´‐‑–", "'''---", "\u00ad\u200b®™")


@dataclass(frozen=True, eq=False)
class Tokens:
    """All the texts as one sequence of tokens. A full stop opens it, and ends each row.

    Attributes
    ----------
    forms : list of str
        The distinct tokens.
    sequence : ndarray
        The number of each token's form.
    row_starts : ndarray
        Where each row, which is a text or a sentence, starts in `sequence`, and the last one ends.
    first_rows : ndarray
        Text d has the rows ``first_rows[d]:first_rows[d + 1]``.
    """

    forms: list[str]
    sequence: Int32s
    row_starts: Ints
    first_rows: Ints

    def texts_at(self, places: Ints) -> Ints:
        """Return the number of the text that each place of the sequence is in."""
        return np.searchsorted(self.row_starts[self.first_rows], places, side="right") - 1


def tokenize(texts: Sequence[str], by_sentence: bool, runner: Runner) -> Tokens:
    """Return the tokens of the texts' prose."""
    numbering = _Numbering()
    sequence, row_sizes, row_counts = array("i", [0]), array("q"), array("q")

    def read(start: int, stop: int) -> None:
        for text in texts[start:stop]:
            cleaned = without_capitals(prose(text))
            rows = sentences(cleaned) if by_sentence else [cleaned]
            for row in rows:
                before = len(sequence)
                pieces = row.replace("\n\n", " . ").split()
                sequence.extend(chain.from_iterable(map(numbering.__getitem__, pieces)))
                sequence.append(0)
                row_sizes.append(len(sequence) - before)
            row_counts.append(len(rows))

    runner.begin("Reading words")
    runner.map(read, len(texts), min_chunk=32, in_order=True)
    return Tokens(
        list(numbering.forms),
        np.asarray(sequence, np.int32),
        offsets(row_sizes) + 1,
        offsets(row_counts),
    )


class _Numbering(dict[str, tuple[int, ...]]):
    """Remembers the forms in each piece of text between spaces, since most pieces recur."""

    def __init__(self) -> None:
        self.forms = {".": 0}

    def __missing__(self, piece: str) -> tuple[int, ...]:
        plain = unicodedata.normalize("NFKC", piece.translate(_PLAIN_MARKS))
        found = _TOKEN.findall(_RELATION.sub(" ", plain))
        self[piece] = tuple(self.forms.setdefault(form, len(self.forms)) for form in found)
        return self[piece]
