"""Takes the terms from a user's own function or spaCy pipeline."""

import reprlib
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Sequence, Set
from typing import Any

import numpy as np

from pfjit._construct.incidence import offsets
from pfjit._construct.noun_phrases.boilerplate import prose
from pfjit._construct.noun_phrases.occurrences import Occurrences
from pfjit._errors import InputError
from pfjit._io.corpora.words import folded, sentences
from pfjit._parallel import Runner

# From a text to its terms, or to a spaCy document.
Extractor = Callable[[str], Iterable[Any]]

_OPENS_NO_TERM = ("DET", "PRON", "NUM", "PUNCT", "ADP", "CCONJ", "ADV", "SPACE")


def extracted(
    texts: Sequence[str], extractor: Extractor, stop_words: Set[str], by_sentence: bool,
    runner: Runner,
) -> Occurrences:  # fmt: skip
    """Return the extractor's terms, without regard to case. None consists only of `stop_words`."""
    numbers: dict[str, int] = {}
    found, row_sizes, row_counts = array("i"), array("q"), array("q")

    def read(start: int, stop: int) -> None:
        for text in map(prose, texts[start:stop]):
            rows = sentences(text) if by_sentence else [text]
            for row in rows:
                terms = _terms(extractor(row)) if row.strip() else []
                found.extend(numbers.setdefault(term, len(numbers)) for term in terms)
                row_sizes.append(len(terms))
            row_counts.append(len(rows))

    runner.begin("Extracting terms")
    runner.map(read, len(texts), in_order=True)
    counts = Counter(found)
    labels: dict[str, str] = {}
    for form in sorted(numbers, key=lambda form: (counts[numbers[form]], form), reverse=True):
        if not all(word in stop_words for word in folded(form).split()):
            labels.setdefault(folded(form), form)
    term_numbers = {key: number for number, key in enumerate(labels)}
    term_of = np.array([term_numbers.get(folded(form), -1) for form in numbers], np.int32)
    terms = term_of[np.asarray(found, np.int32)]
    return Occurrences(list(labels.values()), terms, offsets(row_sizes), offsets(row_counts))


def _terms(result: Any) -> list[str]:
    if hasattr(type(result), "noun_chunks") or hasattr(result, "noun_chunks"):
        return _noun_chunks(result)
    terms = list(result) if isinstance(result, Iterable) and not isinstance(result, str) else None
    if terms is None or not all(isinstance(term, str) for term in terms):
        raise InputError(
            "a term extractor must return a list of strings, but it returned "
            f"{reprlib.repr(result if terms is None else terms)}"
        )
    return [" ".join(term.split()) for term in terms]


def _noun_chunks(document: Any) -> list[str]:
    """Return a spaCy document's noun chunks, without determiners and with a lemma at the end."""
    try:
        chunks = [list(chunk) for chunk in document.noun_chunks]
    except (ValueError, NotImplementedError) as error:
        raise InputError(
            "the spaCy pipeline finds no noun chunks; load one that has a parser, or give a "
            "function from a text to its terms"
        ) from error
    terms = []
    for chunk in chunks:
        while chunk and (chunk[0].pos_ in _OPENS_NO_TERM or chunk[0].is_stop):
            del chunk[0]
        if chunk:
            *firsts, last = chunk
            start = "".join(token.text_with_ws for token in firsts)
            terms.append(" ".join((start + (last.lemma_ or last.text)).split()))
    return terms
