"""Tells the nouns and adjectives of a text from its other words.

Each form starts with the class that the lexicon or its ending suggests. A word that may be a verb,
such as "learning" or "spin", is then judged by how the whole corpus uses it, and each token by its
two neighbours. The time is linear in the number of tokens.
"""

import re
from collections.abc import Container
from enum import IntEnum, auto

import numpy as np

from pfjit._arrays import Array, Bools, Int32s
from pfjit._construct.noun_phrases.general_words import FOREIGN_WORDS, QUALIFIERS, STATISTICS, UNITS
from pfjit._construct.noun_phrases.lexicon import can_be_verb, singular, tags
from pfjit._construct.noun_phrases.tokens import Tokens
from pfjit._construct.stop_words import stop_list


class Class(IntEnum):
    """A word class. The first three make up noun phrases."""

    NOUN = 0
    PLURAL = auto()
    ADJECTIVE = auto()
    GERUND = auto()
    PARTICIPLE = auto()
    BASE_VERB = auto()
    VERB = auto()
    BEFORE_VERB = auto()  # A subject pronoun or a modal verb.
    TO = auto()
    OF = auto()
    THAT = auto()
    PREPOSITION = auto()
    DETERMINER = auto()
    QUALIFIER = auto()
    CONJUNCTION = auto()
    PUNCTUATION = auto()
    JOINED = auto()  # Now a part of the noun before it.
    OTHER = auto()


_OF_TAG = {
    **dict.fromkeys(["NN", "NNP", "NNS", "NNPS", "FW"], Class.NOUN),
    **dict.fromkeys(["VB", "VBP"], Class.BASE_VERB),
    **dict.fromkeys(["VBD", "VBN"], Class.PARTICIPLE),
    **dict.fromkeys(["JJR", "JJS"], Class.QUALIFIER),
    "JJ": Class.ADJECTIVE,
    "VBG": Class.GERUND,
    "VBZ": Class.VERB,
    "IN": Class.PREPOSITION,
}
_OF_WORD = {
    word: word_class
    for word_class, words in [
        (Class.OTHER, " ".join(stop_list("", "english") | UNITS | FOREIGN_WORDS)),
        (Class.OTHER, "vivo vitro situ silico using including regarding concerning according"),
        (Class.OTHER, "ones vice versa priori posteriori hoc facto"),
        (Class.QUALIFIER, " ".join(QUALIFIERS)),
        (Class.DETERMINER, "a an the their its our his her these this those both each"),
        (Class.BEFORE_VERB, "we they i it who which can could may might must should will would"),
        (Class.BEFORE_VERB, "not cannot also"),
        (Class.VERB, "is are was were be been has have had"),
        (Class.PREPOSITION, "in on for with from by as at between into through during among"),
        (Class.CONJUNCTION, "and or"),
        (Class.TO, "to"),
        (Class.OF, "of de"),
        (Class.THAT, "that"),
    ]
    for word in words.split()
}
_OF_ENDING = [
    (re.compile(r"(?<!a)(?<!mi)(?<!mb)ly$|ally$"), Class.OTHER),
    (re.compile(r"...ing$"), Class.GERUND),
    (re.compile(r"..[^e]ed$"), Class.PARTICIPLE),
    (re.compile(r"(?:[iy]z|ulat|ifi)es?$"), Class.VERB),
    (re.compile(r"..(?:ic|al|ous|ive|lar|ary|ory|[ai]ble|less|like|ful|ian)$"), Class.ADJECTIVE),
]
_NUMBER = re.compile(r"[\d.,]*\d(?:st|nd|rd|th|s|x|\+)?|[ivx]{1,4}|.*\d{4}-\d{3}.*")
_ACCENT = re.compile("[áãçéíñóõú]")
_QUANTITY = re.compile(r"[\d.,]+(.*)")


def is_acronym(form: str) -> bool:
    """Tell whether a form has capitals beyond its first letter, as "DNA" and "mRNA" have."""
    return any(part[1:] != part[1:].lower() for part in form.split("-"))


def classify(tokens: Tokens) -> Array:
    """Return the class of each token."""
    words = [form.lower() for form in tokens.forms]
    vocabulary = set(words)
    of_form = np.array([_class_of(form, vocabulary) for form in tokens.forms], np.int8)
    numbers: dict[str, int] = {}
    word_of = np.array([numbers.setdefault(word, len(numbers)) for word in words], np.int32)
    classes = of_form[tokens.sequence]

    def tokens_where(flags: list[bool]) -> Bools:
        return np.array(flags, np.bool_)[tokens.sequence]

    may_be_verb = [form.islower() and can_be_verb(form, vocabulary) for form in tokens.forms]
    _find_verbal_nouns(classes, word_of[tokens.sequence])
    _find_verbs(classes, tokens.sequence, tokens_where(may_be_verb))
    before, after = np.roll(classes, 1), np.roll(classes, -1)
    # "Of supervised learning", but not "mice lacked insulin".
    opens = _among(before, Class.DETERMINER, Class.OF, Class.PREPOSITION, Class.QUALIFIER)
    modifies = opens | _among(before, Class.ADJECTIVE, Class.PUNCTUATION)
    classes[(classes == Class.PARTICIPLE) & modifies] = Class.ADJECTIVE
    # "The protein complex is", if there are also "complexes".
    has_plural = tokens_where([w + "s" in vocabulary or w + "es" in vocabulary for w in words])
    ends = _among(after, Class.VERB, Class.OF, Class.PREPOSITION, Class.PUNCTUATION)
    classes[(classes == Class.ADJECTIVE) & has_plural & ends & (before == Class.NOUN)] = Class.NOUN
    # "T cell" and "vitamin D", but not a letter by itself.
    capital = tokens_where([len(f) == 1 and f.isalpha() and not f.islower() for f in tokens.forms])
    capital |= tokens_where([f in ("II", "III") or _is_greek_letter(f) for f in tokens.forms])
    attached = (before == Class.NOUN) | ((after <= Class.PLURAL) & (classes == Class.OTHER))
    classes[capital & attached] = Class.NOUN
    return classes


def _find_verbal_nouns(classes: Array, words: Int32s) -> None:
    """Make nouns of the gerunds and base verbs that the corpus uses mostly as nouns."""
    before, after = np.roll(classes, 1), np.roll(classes, -1)
    gerund, base = classes == Class.GERUND, classes == Class.BASE_VERB
    as_noun = gerund & _among(after, Class.OF, Class.VERB, Class.PUNCTUATION, Class.CONJUNCTION)
    as_noun |= base & _among(before, Class.DETERMINER, Class.OF, Class.ADJECTIVE, Class.PREPOSITION)
    as_verb = (after == Class.DETERMINER) | _among(before, Class.PLURAL, Class.BEFORE_VERB)
    as_verb |= (gerund & (before == Class.VERB)) | (base & (before == Class.TO))
    n_words = int(words.max()) + 1
    is_noun = np.bincount(words[as_noun], minlength=n_words) > np.bincount(
        words[as_verb & (gerund | base)], minlength=n_words
    )
    classes[(gerund | base) & is_noun[words] & ~as_verb] = Class.NOUN


def _find_verbs(classes: Array, forms: Int32s, may_be_verb: Bools) -> None:
    """Make verbs of the nouns and adjectives that stand where verbs do, here or in most places."""
    before, after = np.roll(classes, 1), np.roll(classes, -1)
    doubtful = may_be_verb & (classes <= Class.ADJECTIVE)
    as_noun = _among(before, Class.DETERMINER, Class.OF, Class.PREPOSITION, Class.QUALIFIER)
    as_noun |= (before == Class.ADJECTIVE) | (after == Class.OF)
    # "We model", "controls the", "to predict risk", "cells exhibit".
    as_verb = (before == Class.BEFORE_VERB) | _among(after, Class.DETERMINER, Class.THAT)
    as_verb |= (before == Class.TO) & ((after <= Class.ADJECTIVE) | (after == Class.QUALIFIER))
    as_verb |= (before == Class.PLURAL) & (classes == Class.NOUN)
    as_verb &= doubtful & ~as_noun
    n_forms = int(forms.max()) + 1
    is_verb = np.bincount(forms[as_verb], minlength=n_forms) > np.bincount(
        forms[as_noun], minlength=n_forms
    )
    surely = as_verb & (after != Class.THAT)
    classes[surely | (doubtful & is_verb[forms] & ~as_noun)] = Class.VERB


def _among(classes: Array, *wanted: Class) -> Bools:
    table = np.zeros(len(Class), np.bool_)
    table[list(wanted)] = True
    return table[classes]


def _is_greek_letter(form: str) -> bool:
    return len(form) == 1 and "α" <= form <= "ω"


def _class_of(form: str, vocabulary: Container[str]) -> Class:
    word = form.lower()
    if not form[0].isalnum():
        return Class.PUNCTUATION
    quantity = _QUANTITY.fullmatch(word)
    is_unit = word in UNITS and not (len(form) > 1 and form.isupper())  # "ML" is not "ml".
    if (
        is_unit
        or form in STATISTICS
        or _NUMBER.fullmatch(word)
        or (quantity and quantity[1] in UNITS)
    ):
        return Class.OTHER
    if word.endswith("'s"):  # "Parkinson's disease", but not "the author's view".
        is_name = form[0].isupper() and word not in _OF_WORD
        return Class.ADJECTIVE if is_name else Class.DETERMINER
    if is_acronym(form) and form not in ("AND", "NOT", "THE", "OF") and "-" not in form:
        return Class.PLURAL if form.endswith("s") else Class.NOUN
    if word in _OF_WORD:
        return _OF_WORD[word]
    if len(word) == 1 or (word[1] == "." and form.islower()):
        return Class.OTHER
    if "-" in word:
        return _class_of_hyphenated(form, vocabulary)
    found = _look_up(form, vocabulary)
    return Class.PLURAL if found == Class.NOUN and singular(word, vocabulary) != word else found


def _look_up(form: str, vocabulary: Container[str]) -> Class:
    word = form.lower()
    if word.endswith("ly") and tags().get(word[:-2]) == "JJ":
        return Class.OTHER
    if tag := tags().get(word) or tags().get(form):
        return _OF_TAG.get(tag.partition("|")[0], Class.OTHER)
    if word.endswith("s") and tags().get(word[:-1]) in ("VB", "VBP") and can_be_verb(word, ()):
        return Class.VERB
    if word.endswith("ate") and can_be_verb(word, vocabulary):
        return Class.BASE_VERB
    if form.islower() and _ACCENT.search(word):  # From a translation beside an abstract.
        return Class.OTHER
    return next((found for ending, found in _OF_ENDING if ending.search(word)), Class.NOUN)


def _class_of_hyphenated(form: str, vocabulary: Container[str]) -> Class:
    *firsts, last = parts = form.split("-")
    is_quantity = [part.lower() in UNITS or bool(_NUMBER.fullmatch(part)) for part in parts]
    if all(is_quantity) or (len(parts) > 2 and all(is_quantity[:2])):  # "12-week", "5-year-old".
        return Class.OTHER
    if len(last) < 3 or last[0].isdigit():  # "IL-6", "TNF-α".
        return Class.NOUN
    found = _class_of(last, vocabulary)
    if found <= Class.PLURAL:
        modifies = tags().get(firsts[0].lower()) in ("JJ", "IN", "VBN") and firsts[0].islower()
        return Class.ADJECTIVE if modifies and found == Class.NOUN else found  # "Open-label".
    if found == Class.GERUND or firsts[0].lower() in ("up", "down", "co", "re", "over"):
        return found
    return Class.NOUN if found in (Class.BASE_VERB, Class.VERB) else Class.ADJECTIVE
