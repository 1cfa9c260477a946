"""The tagged words of a corpus, with the case to show them in and the key to compare them by."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pfjit._arrays import Array, Int32s
from pfjit._construct.noun_phrases.lexicon import american, singular, tags
from pfjit._construct.noun_phrases.tokens import Tokens
from pfjit._construct.noun_phrases.word_classes import Class, classify, is_acronym


class Word(NamedTuple):
    """A word, or several that stay together.

    The key has no case, spaces, hyphens or plural ending, so that the keys of "data sets" joined
    together equal that of "dataset".
    """

    form: str
    singular: str
    key: str


@dataclass(frozen=True, eq=False)
class TaggedText:
    """The word and the class of each token. Later steps add words, and rewrite both arrays."""

    tokens: Tokens
    words: list[Word]
    sequence: Int32s
    classes: Array


def tag(tokens: Tokens) -> TaggedText:
    """Classify the tokens, and undo the capitals that sentences and titles give to words."""
    classes = classify(tokens)
    forms, sequence = _in_usual_case(tokens, classes)
    vocabulary = {part for form in forms for part in form.lower().split("-")}
    return TaggedText(tokens, [_word(form, vocabulary) for form in forms], sequence, classes)


def lower_case_weight(word: str) -> int:
    """Return how many capitalized uses a use in lower case outweighs, when a case is chosen.

    Authors often capitalize an ordinary word, and seldom write a name in lower case.
    """
    return 1 if word not in tags() and word.capitalize() in tags() else 4


def _word(form: str, vocabulary: set[str]) -> Word:
    start, hyphen, last = form.rpartition("-")
    if is_acronym(last):
        one = last[:-1] if last.endswith("s") and last[-2].isupper() else last
    else:
        one = singular(last.lower(), vocabulary)
        one = last[:1] + one[1:]
    one = start + hyphen + one
    if one.isupper() and one.isalpha() and 1 < len(one) < 5 and one.lower() in tags():
        return Word(form, one, one)  # "AIDS" is not "aids", nor "WHO" "who".
    parts = one.casefold().removesuffix("'s").replace(".", "").split("-")
    return Word(form, one, "".join(map(american, parts)))


def _in_usual_case(tokens: Tokens, classes: Array) -> tuple[list[str], Int32s]:
    forms, sequence = tokens.forms, tokens.sequence
    capitalized = np.array([form[0].isupper() for form in forms])[sequence]
    ends = np.array([form in ".?!:" for form in forms])[sequence]
    sentence = np.cumsum(ends, dtype=np.int32)
    content = classes <= Class.VERB
    n_content = np.bincount(sentence[content], minlength=sentence[-1] + 1)
    n_capitalized = np.bincount(sentence[content & capitalized], minlength=len(n_content))
    is_title = n_capitalized > 0.7 * n_content
    by_position = capitalized & (np.roll(ends, 1) | is_title[sentence])

    counts = np.bincount(sequence[~by_position], minlength=len(forms)).tolist()
    numbers = {form: number for number, form in enumerate(forms)}
    usual = np.arange(len(forms), dtype=np.int32)
    for number in np.unique(sequence[by_position]).tolist():
        form = forms[number]
        lower = form.lower()
        if is_acronym(form) or len(form.partition("-")[0]) == 1:
            continue
        n_lower = counts[numbers[lower]] if numbers.get(lower, len(counts)) < len(counts) else 0
        if n_lower or counts[number]:
            is_name = counts[number] > lower_case_weight(lower) * n_lower
        else:
            is_name = form in tags() and lower not in tags()
        if not is_name:
            usual[number] = numbers.setdefault(lower, len(numbers))
    return list(numbers), np.where(by_position, usual[sequence], sequence)
