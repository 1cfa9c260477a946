"""Turns documents into an incidence matrix of terms.

A term is a word in any case or, with stemming, all the words that share a stem. Its label is its
commonest form.
"""

from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from pfjit._arrays import Int32s, Ints
from pfjit._construct.incidence import Incidence, offsets, ones, rank, require_room
from pfjit._construct.markup import without_markup
from pfjit._errors import InputError, check_choice, counted, warn, whole_number
from pfjit._io.corpora.words import folded, is_unspaced, sentences, words
from pfjit._parallel import Runner

_DEFAULT_WINDOW = 5
_MOST_UNSPACED = 0.1  # The share of the words beyond which a text is taken to lack spaces.


@dataclass(frozen=True)
class TermRule:
    """What a term and a context are, and which terms become nodes."""

    scope: str
    window: int
    stop_words: set[str]
    stem: Callable[[str], str]
    min_frequency: int
    top_terms: int | None


def window_size(scope: str, window: int | None) -> int:
    """Check a scope with its window."""
    check_choice("scope", scope, ("document", "sentence", "window"))
    if window is not None and scope != "window":
        raise InputError(f"window={window!r} has no effect on a {scope}; add scope='window'")
    return _DEFAULT_WINDOW if window is None else whole_number("window", window, 2)


def stemmer(stem: bool | str) -> Callable[[str], str]:
    """Return the Snowball stemmer of a language, or with False one that changes nothing."""
    if stem is False:
        return str
    import snowballstemmer

    language = "english" if stem is True else stem
    check_choice("stem", language, sorted(snowballstemmer.algorithms()))
    return snowballstemmer.stemmer(language).stemWord


def text_incidence(documents: Sequence[str], rule: TermRule, runner: Runner) -> Incidence:
    """Return a row for each document, sentence or window."""
    reader = _Reader(rule)
    runner.begin("Reading words")
    runner.map(reader.read, len(documents), documents, min_chunk=32, in_order=True)
    if not reader.forms:
        raise InputError(
            f"there is no word in {counted(len(documents), 'document')}, apart from numbers and "
            "stop words; check the text, or say stop_words='none'"
        )
    forms = np.asarray(reader.tokens, np.int32)
    counts = np.bincount(forms).tolist()
    _warn_if_unspaced(list(reader.forms), counts)
    term_of, labels = _terms(list(reader.forms), counts, rule.stem, runner)
    starts, first_rows = offsets(reader.row_sizes), offsets(reader.row_counts)
    runner.begin("Choosing terms")
    return runner.call(
        _incidence, term_of[forms], labels, starts, first_rows, rule, quick=len(forms) < 2**16
    )


class _Reader(dict[str, tuple[int, ...]]):
    """Numbers the word forms of documents, and notes how they fall into rows.

    As a mapping, it remembers the forms in each piece of text between spaces. Most pieces recur,
    and looking one up is much quicker than searching it for words.
    """

    def __init__(self, rule: TermRule) -> None:
        self._stop_words, self._by_sentence = rule.stop_words, rule.scope == "sentence"
        self.forms: dict[str, int] = {}
        self.tokens, self.row_sizes, self.row_counts = array("i"), array("q"), array("q")

    def __missing__(self, piece: str) -> tuple[int, ...]:
        kept = (word for word in words(piece) if folded(word) not in self._stop_words)
        self[piece] = numbers = tuple(self.forms.setdefault(word, len(self.forms)) for word in kept)
        return numbers

    def read(self, documents: Sequence[str], start: int, stop: int) -> None:
        for document in map(without_markup, documents[start:stop]):
            rows = sentences(document) if self._by_sentence else [document]
            for row in rows:
                before = len(self.tokens)
                self.tokens.extend(chain.from_iterable(map(self.__getitem__, row.split())))
                self.row_sizes.append(len(self.tokens) - before)
            self.row_counts.append(len(rows))


def _warn_if_unspaced(forms: list[str], counts: list[int]) -> None:
    phrases = {form: n for form, n in zip(forms, counts, strict=True) if is_unspaced(form)}
    if sum(phrases.values()) > _MOST_UNSPACED * sum(counts):
        warn(
            f"the text has no spaces between its words, so that {next(iter(phrases))[:30]!r} "
            "counts as one; put spaces in with a word segmenter for its language"
        )


def _terms(
    forms: list[str], counts: list[int], stem: Callable[[str], str], runner: Runner
) -> tuple[Int32s, list[str]]:
    """Return the term of each form, and the label of each term."""
    commonest_first = sorted(range(len(forms)), key=lambda form: (-counts[form], forms[form]))
    term_of = np.empty(len(forms), np.int32)
    spellings: dict[str, str] = {}
    terms: dict[str, int] = {}
    labels: list[str] = []

    def group(start: int, stop: int) -> None:
        for form in commonest_first[start:stop]:
            # A stemmer gets the commonest spelling, since folding loses the Greek final sigma.
            spelling = spellings.setdefault(folded(forms[form]), forms[form])
            term_of[form] = term = terms.setdefault(stem(spelling), len(terms))
            if term == len(labels):
                labels.append(forms[form])

    runner.begin("Grouping words")
    runner.map(group, len(forms), min_chunk=1024, in_order=True)
    return term_of, labels


def _incidence(
    terms: Int32s, labels: list[str], starts: Ints, first_rows: Ints, rule: TermRule
) -> Incidence:
    nodes = rank(terms, starts[first_rows], labels, rule.min_frequency, rule.top_terms)
    columns = nodes.node_of[terms]
    if rule.scope == "window":
        columns, starts, first_rows = _windows(columns, starts, rule.window)
    matrix = ones(columns, starts, len(nodes.labels))
    return Incidence(matrix, nodes.labels, nodes.frequency, first_rows, "documents")


def _windows(columns: Int32s, starts: Ints, window: int) -> tuple[Int32s, Ints, Ints]:
    """Slide a window along each document. One that is too short makes a single window."""
    lengths = np.diff(starts)
    width = min(window, int(lengths.max()))
    n_windows = np.maximum(lengths - width, 0) + 1
    first_rows = offsets(n_windows)
    n_rows = int(first_rows[-1])
    require_room(n_rows * width, "use a smaller window=..., or fewer documents")

    # Padding each short document to the full width lets all windows be cut alike.
    padding = np.maximum(width - lengths, 0)
    padded = np.insert(columns, np.repeat(starts[1:], padding), -1)
    openings = np.arange(n_rows) + np.repeat(np.arange(len(lengths)) * (width - 1), n_windows)
    windows = np.lib.stride_tricks.sliding_window_view(padded, width)[openings]
    return windows.ravel(), np.arange(n_rows + 1) * width, first_rows
