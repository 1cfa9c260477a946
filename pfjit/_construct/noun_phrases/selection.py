"""Chooses the terms that become nodes: of the frequent terms, the more relevant."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from pfjit._arrays import Floats, Int32s, Ints
from pfjit._construct.incidence import Incidence, Ranking, ones, rank
from pfjit._construct.noun_phrases.extractors import Extractor, extracted
from pfjit._construct.noun_phrases.general_words import GENERAL_WORDS
from pfjit._construct.noun_phrases.lexicon import tags
from pfjit._construct.noun_phrases.occurrences import Occurrences
from pfjit._construct.noun_phrases.phrases import noun_phrases
from pfjit._construct.noun_phrases.relevance import relevance
from pfjit._errors import InputError, counted
from pfjit._parallel import Runner

_RELEVANT_SHARE = 0.5
_MOST_TEXTS = 0.6  # A term in a greater share, such as the search term, is the center of a star.
_ENOUGH_TEXTS = 10
_FEWEST_TERMS = 20  # Among fewer, relevance says too little to drop any.


@dataclass(frozen=True, eq=False)
class PhraseIncidence(Incidence):
    """An incidence matrix of terms, with the relevance of each."""

    relevance: Floats


def phrase_incidence(
    texts: Sequence[str],
    runner: Runner,
    *,
    min_frequency: int = 1,
    top: int | None = None,
    extractor: Extractor | None = None,
    replacements: Mapping[str, str] | None = None,
    stop_words: Set[str] | None = None,
    by_sentence: bool = False,
) -> PhraseIncidence:
    """Return a row for each text, even an empty one, and a column for each relevant term.

    Parameters
    ----------
    min_frequency : int
        The fewest texts that a term must be in.
    top : int, optional
        The number of terms to keep. By default the more relevant of the noun phrases that are in
        two texts or more, or all of an extractor's terms.
    extractor : callable, optional
        A function from a text to its terms, or a spaCy pipeline. By default English noun phrases.
    replacements : mapping, optional
        A thesaurus, from a case-folded term to its new label, or to "" to drop it.
    stop_words : set of str, optional
        No term consists of these alone. By default `GENERAL_WORDS`, or none with an extractor.
    by_sentence : bool
        Whether the rows are sentences rather than texts.
    """
    found = _occurrences(texts, runner, extractor, replacements, stop_words, by_sentence)
    if not (found.terms >= 0).any():
        raise InputError(
            f"there is no term in {counted(len(texts), 'text')}, apart from stop words and "
            "general words; check the text"
        )
    if top is None and extractor is not None:
        top = len(found.labels)
    runner.begin("Choosing terms")
    return runner.call(_choose, found, min_frequency, top, quick=len(found.terms) < 2**14)


def terms_of_texts(
    texts: Sequence[str],
    runner: Runner,
    *,
    extractor: Extractor | None = None,
    replacements: Mapping[str, str] | None = None,
) -> list[list[str]]:
    """Return the distinct terms of each text, in order, without the choice by relevance."""
    found = _occurrences(texts, runner, extractor, replacements, None, False)
    return [
        [found.labels[term] for term in dict.fromkeys(found.terms[a:b].tolist()) if term >= 0]
        for a, b in pairwise(found.starts.tolist())
    ]


def _occurrences(
    texts: Sequence[str], runner: Runner, extractor: Extractor | None,
    replacements: Mapping[str, str] | None, stop_words: Set[str] | None, by_sentence: bool,
) -> Occurrences:  # fmt: skip
    if extractor is None:
        general_words = GENERAL_WORDS if stop_words is None else stop_words
        found = noun_phrases(texts, general_words, by_sentence, runner)
    else:
        found = extracted(texts, extractor, stop_words or set(), by_sentence, runner)
    return found.replaced(replacements or {})


def _choose(found: Occurrences, min_frequency: int, top: int | None) -> PhraseIncidence:
    ranking = rank(found.terms, found.text_starts, found.labels, min_frequency, None)
    n_wanted, n_candidates = _sizes(ranking.frequency, top)
    columns = np.append(ranking.node_of, np.int32(-1))[found.terms]
    by_text = ones(columns, found.text_starts, len(ranking.labels))
    candidates = by_text[:, :n_candidates]
    scores = relevance(candidates)
    # A rare term diverges by chance, so a divergence counts once for each text, as in a G-test.
    frequency = ranking.frequency[:n_candidates]
    # Beyond a point more texts add nothing, or frequency alone would keep the general words.
    n_counted = np.minimum(frequency, max(_ENOUGH_TEXTS, 2 * np.median(frequency)))
    evidence = scores.round(12) * n_counted / _n_inseparable(candidates)
    evidence *= _topicality(columns, found.text_starts, ranking)[:n_candidates]
    evidence[frequency > _MOST_TEXTS * by_text.shape[0]] = -1
    chosen = np.sort(np.argsort(-evidence, kind="stable")[:n_wanted])
    matrix = ones(columns, found.starts, len(ranking.labels))[:, chosen]
    labels = tuple(ranking.labels[term] for term in chosen)
    return PhraseIncidence(
        matrix, labels, frequency[chosen], found.first_rows, "documents", scores[chosen]
    )


def _n_inseparable(matrix: csr_array) -> Ints:
    """Count for each term those that are in exactly the same texts, which would form a clique."""
    by_term = matrix.tocsc()
    texts = [by_term.indices[a:b].tobytes() for a, b in pairwise(by_term.indptr)]
    counts = Counter(texts)
    return np.array([counts[each] for each in texts])


def _topicality(columns: Int32s, text_starts: Ints, ranking: Ranking) -> Floats:
    """Weigh a common English word by the share of its texts that repeat it, and other terms by 1.

    A text repeats the words that it is about (Church 2000, "Empirical estimates of adaptation").
    """
    n_terms = len(ranking.labels)
    texts = np.repeat(np.arange(len(text_starts) - 1), np.diff(text_starts))
    pairs, counts = np.unique((texts * n_terms + columns)[columns >= 0], return_counts=True)
    n_repeating = np.bincount(pairs[counts > 1] % n_terms, minlength=n_terms)
    is_common = [str(label).islower() and label in tags() for label in ranking.labels]
    return np.where(is_common, (n_repeating + 0.5) / (ranking.frequency + 2), 1.0)


def _sizes(frequency: Ints, top: int | None) -> tuple[int, int]:
    """Return how many terms to keep, and among how many of the commonest to choose them.

    A term of a single text always looks relevant, so it only serves to make up the number.
    """
    n_repeated = int((frequency > 1).sum())
    n_wanted = top or max(_FEWEST_TERMS, math.ceil(_RELEVANT_SHARE * n_repeated))
    return n_wanted, max(n_wanted, min(n_repeated, math.ceil(n_wanted / _RELEVANT_SHARE)))
