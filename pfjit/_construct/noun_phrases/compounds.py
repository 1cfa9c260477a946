"""Makes single words of what belongs together: "quality of life", and an abbreviation's long form.

Definitions are found as by Schwartz and Hearst (2003), "A simple algorithm for identifying
abbreviation definitions in biomedical text": the letters of a short form in brackets must occur in
order in the words before it, the first of them at the start of a word.
"""

from collections import Counter, defaultdict

import numpy as np

from pfjit._arrays import Bools
from pfjit._construct.noun_phrases.word_classes import Class, is_acronym
from pfjit._construct.noun_phrases.words import TaggedText, Word

_LONGEST_ABBREVIATION = 10
_LEAST_AGREEMENT = 0.75  # The share of the definitions that gives a meaning to undefined uses.
_LEAST_TEXTS, _LEAST_DICE = 3, 0.25  # What "A of B" needs, to be taken for a fixed expression.


def join_abbreviations(text: TaggedText) -> None:
    """Replace each abbreviation by the long form that its text defines.

    Where a text does not define it, it stays as it is written, but counts as the long form on which
    the other texts agree.
    """
    words, sequence = text.words, text.sequence
    is_short = _where(text, [_may_abbreviate(word.form) for word in words])
    bracketed = is_short & np.roll(_where(text, [word.form == "(" for word in words]), 1)
    bracketed &= np.roll(_where(text, [word.form in ");," for word in words]), -1)
    numbers: dict[Word, int] = {}

    def number_of(word: Word) -> int:
        if word not in numbers:
            numbers[word] = len(words)
            words.append(word)
        return numbers[word]

    defined: dict[tuple[int, str], Word] = {}
    places = np.flatnonzero(bracketed)
    for place, owner in zip(places.tolist(), text.tokens.texts_at(places).tolist(), strict=True):
        short = words[sequence[place]].singular
        if (start := _start_of_long_form(text, short, place - 1)) is not None:
            defined[owner, short] = long = _joined(text, start, place - 1)
            _replace(text, start, place - 1, number_of(long))
            text.classes[place], is_short[place] = Class.OTHER, False

    meanings: dict[str, Counter[str]] = defaultdict(Counter)
    for (_, short), long in defined.items():
        meanings[short][long.key] += 1
    agreed = {
        short: key
        for short, keys in meanings.items()
        for key, count in keys.items()
        if count >= _LEAST_AGREEMENT * keys.total()
    }
    places = np.flatnonzero(is_short & _where(text, [word.singular in meanings for word in words]))
    for place, owner in zip(places.tolist(), text.tokens.texts_at(places).tolist(), strict=True):
        word = words[sequence[place]]
        if (owner, word.singular) in defined:
            sequence[place] = number_of(defined[owner, word.singular])
            if text.classes[place] == Class.OTHER:  # "HR" may be the heart rate.
                text.classes[place] = Class.NOUN
        elif word.singular in agreed:
            sequence[place] = number_of(word._replace(key=agreed[word.singular]))


def join_fixed_expressions(text: TaggedText) -> None:
    """Join "A of B" where much of the use of both nouns is in that expression."""
    classes, sequence = text.classes, text.sequence
    is_noun = classes <= Class.PLURAL
    between = (classes == Class.OF) & np.roll(is_noun, 1) & np.roll(is_noun, -1)
    places = np.flatnonzero(between)
    ends_phrase = ~np.roll(is_noun, -2)
    uses: Counter[str] = Counter()
    for word, count in zip(text.words, np.bincount(sequence[is_noun]).tolist(), strict=False):
        uses[word.key] += count
    found: dict[tuple[str, str], list[int]] = defaultdict(list)
    for place in places.tolist():
        found[text.words[sequence[place - 1]].key, text.words[sequence[place + 1]].key].append(
            place
        )
    for (first, second), at in sorted(found.items()):
        if len(at) < _LEAST_TEXTS or 2 * len(at) < _LEAST_DICE * (uses[first] + uses[second]):
            continue
        whole = np.array(at)[ends_phrase[at]]  # Not "risk of breast" in "risk of breast cancer".
        if len(np.unique(text.tokens.texts_at(whole))) >= _LEAST_TEXTS:
            for place in at:
                if (
                    text.words[sequence[place + 1]].key == second
                    and classes[place - 1] != Class.JOINED
                ):
                    text.words.append(_joined(text, place - 1, place + 2))
                    _replace(text, place - 1, place + 2, len(text.words) - 1)


def _where(text: TaggedText, flags: list[bool]) -> Bools:
    return np.array(flags, np.bool_)[text.sequence]


def _may_abbreviate(form: str) -> bool:
    has_capitals = is_acronym(form) or (form.isupper() and len(form) > 1)
    return has_capitals and len(form) <= _LONGEST_ABBREVIATION


def _start_of_long_form(text: TaggedText, short: str, stop: int) -> int | None:
    """Return where the words that end before `stop` start to spell out `short`, if they do."""
    letters = [letter for letter in short.lower() if letter.isalnum()]
    earliest = max(stop - min(len(letters) + 5, 2 * len(letters)), 0)
    forms: list[str] = []
    for place in range(stop - 1, earliest - 1, -1):
        if text.classes[place] in (Class.PUNCTUATION, Class.JOINED):
            break
        forms.insert(0, text.words[text.sequence[place]].form.lower())
    # Initials come first: the last two words of "artificial neural network" also spell "ANN".
    if [form[0] for form in forms[-len(letters) :]] == letters:
        return stop - len(letters)
    for n_words in range(1, len(forms) + 1):
        long = " ".join(forms[-n_words:])
        remaining = iter(long[1:])
        opens = long[0] == letters[0] and text.classes[stop - n_words] < Class.VERB
        if opens and len(long) > len(short) + 2 and all(one in remaining for one in letters[1:]):
            return stop - n_words
    return None


def _joined(text: TaggedText, start: int, stop: int) -> Word:
    parts = [text.words[number] for number in text.sequence[start:stop].tolist()]
    forms = [part.form for part in parts]
    last = forms[-1] if Class.OF in text.classes[start:stop] else parts[-1].singular
    key = "".join(part.key for part in parts).casefold()
    return Word(" ".join(forms), " ".join([*forms[:-1], last]), key)


def _replace(text: TaggedText, start: int, stop: int, number: int) -> None:
    """Put one noun in the place of several tokens."""
    text.sequence[start], text.classes[start] = number, Class.NOUN
    text.classes[start + 1 : stop] = Class.JOINED
