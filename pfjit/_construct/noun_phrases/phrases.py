"""Makes terms of the runs of nouns and adjectives in English texts.

A phrase is a longest run that ends in a noun. A rare phrase passes its occurrences to its tail, so
that "metastatic breast cancer" counts as "breast cancer". A general last word goes if the rest is
the commoner term, so that "machine learning method" counts as "machine learning". The time is
linear in the length of the texts.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence, Set
from itertools import count

import numpy as np

from pfjit._arrays import Int32s, Ints
from pfjit._construct.incidence import column_counts, ones
from pfjit._construct.noun_phrases.compounds import join_abbreviations, join_fixed_expressions
from pfjit._construct.noun_phrases.general_words import BROAD_WORDS, GENERAL_WORDS
from pfjit._construct.noun_phrases.language import leave_out_other_languages
from pfjit._construct.noun_phrases.lexicon import american, singular
from pfjit._construct.noun_phrases.occurrences import Occurrences
from pfjit._construct.noun_phrases.tokens import tokenize
from pfjit._construct.noun_phrases.word_classes import Class
from pfjit._construct.noun_phrases.words import TaggedText, Word, lower_case_weight, tag
from pfjit._construct.stop_words import stop_list
from pfjit._parallel import Runner

_MOST_WORDS = 5

# The numbers of a phrase's words. An adjective's is inverted, ~number, since it cannot end one.
_Phrase = tuple[int, ...]


def noun_phrases(
    texts: Sequence[str], general_words: Set[str], by_sentence: bool, runner: Runner
) -> Occurrences:
    """Return the terms of each text or sentence. None consists only of `general_words`."""
    tokens = tokenize(texts, by_sentence, runner)
    runner.begin("Finding noun phrases")
    quick = len(tokens.sequence) < 2**16
    text = runner.call(tag, tokens, quick=quick)
    leave_out_other_languages(text)
    return runner.call(_occurrences, text, general_words, quick=quick)


def _occurrences(text: TaggedText, general_words: Set[str]) -> Occurrences:
    join_abbreviations(text)
    join_fixed_expressions(text)
    phrases, found, places = _runs(text)
    starts, first_rows = np.searchsorted(places, text.tokens.row_starts), text.tokens.first_rows
    terms = _Terms(text.words, general_words, phrases, found, starts[first_rows])
    terms.shorten()
    return Occurrences(terms.labels(), terms.term_of[found], starts, first_rows)


def _runs(text: TaggedText) -> tuple[list[_Phrase], Int32s, Ints]:
    """Return the distinct phrases, and the number and place of each occurrence."""
    places = np.flatnonzero(text.classes != Class.JOINED)
    classes, sequence = text.classes[places], text.sequence[places]
    inside = classes <= Class.ADJECTIVE
    # A plural ends a phrase, since it seldom modifies a noun.
    continues = inside & np.roll(inside & (classes != Class.PLURAL), 1)
    starts = np.flatnonzero(inside & ~continues)
    stops = np.flatnonzero(inside & ~np.roll(continues, -1)) + 1
    coded = np.where(classes == Class.ADJECTIVE, ~sequence, sequence)
    numbers: dict[bytes, int] = defaultdict(count().__next__)
    packed, width = coded.tobytes(), coded.itemsize
    runs = map(packed.__getitem__, map(slice, starts * width, stops * width))
    found = np.fromiter(map(numbers.__getitem__, runs), np.int32, len(starts))
    phrases = [_up_to_last_noun(tuple(memoryview(run).cast("i")))[-_MOST_WORDS:] for run in numbers]
    return phrases, found, places[starts]


def _up_to_last_noun(phrase: _Phrase) -> _Phrase:
    stop = len(phrase)
    while stop and phrase[stop - 1] < 0:
        stop -= 1
    return phrase[:stop]


class _Terms:
    """The term that each distinct phrase counts as, while the phrases are shortened."""

    def __init__(
        self, words: list[Word], general_words: Set[str], phrases: list[_Phrase], found: Int32s,
        text_starts: Ints,
    ) -> None:  # fmt: skip
        self._words = words + words[::-1]  # So that ~number finds the same word.
        general = {american(singular(word, ())).replace("-", "") for word in general_words}
        # Only a user's own stop words also stand for acronyms, since "who" is not "WHO".
        own = general_words - GENERAL_WORDS - stop_list("", "english")
        general |= {word.upper() for word in own}
        self._is_general = [_is_general(word, general) for word in self._words]
        self._whole, self._phrases = list(phrases), phrases
        self._found, self._text_starts = found, text_starts
        self._numbers: dict[str, int] = {}
        self.term_of = np.array([self._term(phrase) for phrase in phrases], np.int32)

    def shorten(self) -> None:
        """Shorten each phrase until it is in enough texts, or is a single word."""
        n_texts = len(self._text_starts) - 1
        if n_texts > 1:
            self._pass_to_tails(max(2, round(math.sqrt(n_texts) / 8)))
        frequency = self._frequency()
        for number, phrase in enumerate(self._phrases):
            term = self.term_of[number]
            if term >= 0 and self._is_general[phrase[-1]]:
                rest = self._without_general_end(phrase)
                other = self._term(rest)
                if 0 <= other < len(frequency) and frequency[other] >= frequency[term]:
                    self._set(number, rest)

    def labels(self) -> list[str]:
        """Return the commonest spelling of each term, in the singular unless it is a name."""
        spellings: dict[int, Counter[str]] = defaultdict(Counter)
        counts = np.bincount(self._found, minlength=len(self._phrases)).tolist()
        for phrase, term, n in zip(self._phrases, self.term_of.tolist(), counts, strict=True):
            if term >= 0:
                *firsts, last = (self._words[number] for number in phrase)
                is_name = last.form.istitle()  # "United States".
                forms = [*(word.form for word in firsts), last.form if is_name else last.singular]
                label = " ".join(forms)
                spellings[term][label] += n * (1 if is_name else lower_case_weight(last.form))
        labels = [""] * len(self._numbers)
        for term, seen in spellings.items():
            labels[term] = max(seen, key=lambda label: (seen[label], label))
        return labels

    def _pass_to_tails(self, least: int) -> None:
        # The longest go first, since a tail may become frequent by what it receives. The second
        # round is for the phrases that lost a general end in the first.
        for length in [*range(_MOST_WORDS, 1, -1)] * 2:
            is_rare = np.append(self._frequency() < least, False)[self.term_of]
            for number in np.flatnonzero(is_rare).tolist():
                if len(phrase := self._phrases[number]) != length:
                    continue
                if self._term(phrase[1:]) >= 0:
                    self._set(number, phrase[1:])
                else:
                    self._whole[number] = self._without_general_end(self._whole[number])
                    self._set(number, self._whole[number])

    def _set(self, number: int, phrase: _Phrase) -> None:
        self._phrases[number], self.term_of[number] = phrase, self._term(phrase)

    def _term(self, phrase: _Phrase) -> int:
        if all(map(self._is_general.__getitem__, phrase)) and not _are_broad(
            [self._words[number].key for number in phrase]
        ):
            return -1
        key = "".join([self._words[number].key for number in phrase])
        key = key.casefold() if len(phrase) > 1 else key  # Only a lone acronym is ambiguous.
        return self._numbers.setdefault(key, len(self._numbers))

    def _without_general_end(self, phrase: _Phrase) -> _Phrase:
        while phrase and self._is_general[phrase[-1]]:
            phrase = phrase[:-1]
        return phrase if phrase and phrase[-1] >= 0 else ()

    def _frequency(self) -> Ints:
        terms = self.term_of[self._found]
        return column_counts(ones(terms, self._text_starts, max(len(self._numbers), 1)))


def _is_general(word: Word, general: Set[str]) -> bool:
    if word.key in general or len(word.key) < 2:
        return True
    parts = [singular(part, ()) for part in word.form.casefold().replace("-", " ").split()]
    if len(parts) < 2:
        return word.form in ("II", "III")
    return all(part in general or part == "of" for part in parts) and not _are_broad(parts)


def _are_broad(words: list[str]) -> bool:
    return len(words) > 1 and BROAD_WORDS.issuperset(words)
