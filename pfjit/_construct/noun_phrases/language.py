"""Notices texts that are not in English, whose every word would pass for a noun."""

import numpy as np

from pfjit._arrays import Ints
from pfjit._construct.noun_phrases.lexicon import tags
from pfjit._construct.noun_phrases.word_classes import Class
from pfjit._construct.noun_phrases.words import TaggedText
from pfjit._errors import warn

# Common in English, and rare in other languages. They are a fifth of the words of an abstract.
_MARKERS = {"the", "of", "and", "to", "with", "that", "for", "from", "this", "are", "by", "were"}
_MOST_MARKERS, _MOST_KNOWN = 0.04, 0.6  # The shares below which a text is not English.
_FEWEST_WORDS = 20  # A shorter text is not judged by itself.


def leave_out_other_languages(text: TaggedText) -> None:
    """Warn of texts that are not in English. If they are the fewer, they get no terms."""
    starts = text.tokens.row_starts[text.tokens.first_rows]
    forms = [word.form.lower() for word in text.words]
    singulars = [word.singular.lower() for word in text.words]

    def per_text(flags: list[bool]) -> Ints:
        return np.diff(np.searchsorted(np.flatnonzero(np.array(flags)[text.sequence]), starts))

    n_words = per_text([form.isalpha() for form in forms])
    n_markers = per_text([form in _MARKERS for form in forms])
    n_known = per_text([one.isalpha() and one in tags() for one in singulars])
    foreign = (n_markers < _MOST_MARKERS * n_words) & (n_known < _MOST_KNOWN * n_words)
    if 2 * n_words[foreign].sum() > n_words.sum():
        warn(
            "the text does not look like English, the only language whose noun phrases are known, "
            "so its terms will be poor; use single words with stop words of its language, or in "
            "Python give an extractor such as a spaCy pipeline"
        )
    elif (foreign := foreign & (n_words >= _FEWEST_WORDS)).any():
        warn(
            f"no terms were taken from {foreign.sum():,} of the {len(foreign):,} texts, which do "
            f"not look like English; the first is number {foreign.argmax() + 1:,}"
        )
        text.classes[1:][np.repeat(foreign, np.diff(starts))] = Class.OTHER
