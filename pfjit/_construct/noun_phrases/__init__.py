"""Finds the noun phrases of English texts, and chooses the relevant ones as terms.

The method is that of van Eck and Waltman (2011), "Text mining and visualization using VOSviewer",
arXiv:1109.2058. The modules, in the order of their steps:

- `boilerplate` removes what is not the author's prose.
- `tokens` numbers the words, and `word_classes` tells nouns and adjectives from the rest.
- `compounds` joins abbreviations to their long forms, and the words of "quality of life".
- `phrases` makes terms of the runs of nouns and adjectives. `extractors` asks a user's own instead.
- `relevance` scores the terms, and `selection` keeps the best.
"""

from pfjit._construct.noun_phrases.extractors import Extractor
from pfjit._construct.noun_phrases.selection import (
    PhraseIncidence,
    phrase_incidence,
    terms_of_texts,
)

__all__ = ["Extractor", "PhraseIncidence", "phrase_incidence", "terms_of_texts"]
