"""Names each cluster by the terms that set its records apart, or else by its main members."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from pfjit._analysis.log_likelihood import log_likelihood_ratios
from pfjit._arrays import Ints
from pfjit._construct.incidence import offsets, ones
from pfjit._construct.noun_phrases import Extractor, terms_of_texts
from pfjit._construct.noun_phrases.lexicon import tags
from pfjit._mapping.choices import Choices
from pfjit._mapping.inputs import texts_of
from pfjit._mapping.subject import Subject
from pfjit._parallel import Runner

_MOST_RECORDS_PER_CLUSTER = 300
_CANDIDATES, _LISTED = 30, 8
_LONGEST_NAME = 30
_MOST_RECORDS = 0.5  # A term in a greater share, such as the search term, names no part.
# A second term joins the name only if it is this distinctive, relative to the first.
_SECOND_TERM = 0.4
_PHRASE_WEIGHT, _COMMON_WORD_WEIGHT, _ABSTRACT_WEIGHT = 1.0, 0.4, 0.4


def name_clusters(
    subject: Subject,
    cluster: Ints,
    members: Sequence[list[str]],
    extractor: Extractor | None,
    choices: Choices,
    runner: Runner,
) -> tuple[list[str], list[list[str]]]:
    """Return a different name for each cluster, and its most distinctive terms.

    `members` has the labels in each cluster, the main ones first.
    """
    ranked: list[list[tuple[str, float]]] = [[] for _ in members]
    if subject.records is not None and subject.holders is not None:
        nodes = np.flatnonzero(cluster >= 0)
        within = csr_array(
            (np.ones(len(nodes)), (nodes, cluster[nodes])), (len(cluster), len(members))
        )
        belongs = _records_of_clusters((subject.holders @ within).toarray())
        if subject.kind in ("terms", "keywords"):
            labels = list(map(str, subject.network.labels))
            ranked = _ranked(subject.holders, labels, belongs, cluster)
        elif len(rows := _sample(belongs)):
            table, belongs = subject.records.iloc[rows], belongs[rows]
            ranked = _ranked(*terms_of_records(table, extractor, runner), belongs)
            ranked = [
                _titles_first(own, table[b]) for own, b in zip(ranked, belongs.T, strict=True)
            ]
    if any(ranked):
        choices.note("Named them by the terms that set their records apart")
    else:
        choices.note("Named them by their main members")
    fallback = [[(label, 1.0) for label in own[:2]] for own in members]
    names = _names([own or other for own, other in zip(ranked, fallback, strict=True)])
    return names, [[term for term, _ in own[:_LISTED]] for own in ranked]


def terms_of_records(
    table: pd.DataFrame, extractor: Extractor | None, runner: Runner
) -> tuple[csr_array, list[str]]:
    """Return a matrix of records by the noun phrases in their texts and keywords, and those."""
    texts = [
        "\n\n".join([text, *own])
        for text, own in zip(texts_of(table), table["keywords"], strict=True)
    ]
    lists = (
        terms_of_texts(texts, runner, extractor=extractor) if any(texts) else [[] for _ in texts]
    )
    number: dict[str, int] = {}
    columns = [number.setdefault(term, len(number)) for own in lists for term in own]
    starts = offsets([len(own) for own in lists])
    return ones(np.array(columns, np.int32), starts, len(number)), list(number)


def _records_of_clusters(held: np.ndarray) -> np.ndarray:
    """Tell which records speak for each cluster, given how many of its nodes each holds.

    A record speaks for the clusters of which it holds most, and for those that few hold more of.
    """
    is_main = held >= 0.75 * held.max(axis=1, keepdims=True)
    return (held > 0) & (is_main | (held > 0.5 * held.max(axis=0)))


def _sample(belongs: np.ndarray) -> Ints:
    """Return evenly spread records of each cluster. More would take long, and change little."""
    own = map(np.flatnonzero, belongs.T)
    return np.unique(np.concatenate([r[:: 1 + len(r) // _MOST_RECORDS_PER_CLUSTER] for r in own]))


def _ranked(
    terms: csr_array, labels: Sequence[str], belongs: np.ndarray, owner: Ints | None = None
) -> list[list[tuple[str, float]]]:
    """Return each cluster's best terms with their scores. With `owner`, only its own compete."""
    ratios = log_likelihood_ratios(terms, belongs)
    if not ratios.nnz:
        return [[] for _ in range(belongs.shape[1])]
    n_sharing = (csr_array(belongs.T.astype(np.int32)) @ terms)[ratios.row, ratios.col]
    weights = np.array([_weight(label) for label in labels])
    # A term of a single record describes that record, and serves only where none recurs.
    is_apt = (n_sharing > 1) & (terms.sum(axis=0)[ratios.col] <= _MOST_RECORDS * terms.shape[0])
    score = ratios.data * weights[ratios.col] * np.where(is_apt, 1, 0.01)
    ranked = []
    for cluster in range(belongs.shape[1]):
        cells = np.flatnonzero(ratios.row == cluster)
        if owner is not None:
            cells = cells[owner[ratios.col[cells]] == cluster]
        best = cells[np.lexsort((ratios.col[cells], -score[cells].round(9)))[:_CANDIDATES]]
        ranked.append([(labels[ratios.col[cell]], float(score[cell])) for cell in best])
    return ranked


def _titles_first(terms: list[tuple[str, float]], table: pd.DataFrame) -> list[tuple[str, float]]:
    """Prefer what the authors say that they write about to what they mention in passing."""
    lines = [*table["title"].dropna(), *(word for own in table["keywords"] for word in own)]
    headings = "\n".join(lines).casefold()
    weighed = [
        (term, score if term.casefold() in headings else _ABSTRACT_WEIGHT * score)
        for term, score in terms
    ]
    return sorted(weighed, key=lambda pair: -pair[1])


def _weight(term: str) -> float:
    """Prefer a phrase to a technical word, and that to a word of everyday English."""
    if " " in term:
        return _PHRASE_WEIGHT
    return _COMMON_WORD_WEIGHT if term in tags() else (_PHRASE_WEIGHT + _COMMON_WORD_WEIGHT) / 2


def _names(ranked: Sequence[list[tuple[str, float]]]) -> list[str]:
    """Give each term to the cluster where it scores best, and add a second to a single word."""
    cells = sorted(
        (-score, cluster, place, term)
        for cluster, own in enumerate(ranked)
        for place, (term, score) in enumerate(own)
    )
    names, best, taken = [""] * len(ranked), [0.0] * len(ranked), set[str]()
    for negated, cluster, _, term in cells:
        if not names[cluster] and term.casefold() not in taken:
            names[cluster], best[cluster] = term, -negated
            taken.add(term.casefold())
    is_single = [bool(name) and " " not in name for name in names]
    for negated, cluster, _, term in cells:
        name = names[cluster]
        if (
            is_single[cluster]
            and term.casefold() not in taken
            and -negated >= _SECOND_TERM * best[cluster]
            and len(name) + len(term) + 2 <= _LONGEST_NAME
            and set(_stems(name)).isdisjoint(_stems(term))
        ):
            names[cluster] = f"{name}{';' if ',' in name + term else ','} {term}"
            is_single[cluster] = False
            taken.add(term.casefold())
    return [name or f"cluster {cluster}" for cluster, name in enumerate(names)]


def _stems(term: str) -> Iterable[str]:
    return (word[:6] for word in re.findall(r"\w{3,}", term.casefold()))
