"""Documents or baskets that have been read once, and can be linked again in any selection."""

import reprlib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pfjit._arrays import Ints, read_only
from pfjit._construct.baskets import basket_incidence
from pfjit._construct.documents import as_documents
from pfjit._construct.incidence import Incidence, offsets
from pfjit._construct.links import LinkRule, to_network
from pfjit._construct.noun_phrases import Extractor, PhraseIncidence, phrase_incidence
from pfjit._construct.noun_phrases.general_words import GENERAL_WORDS
from pfjit._construct.stop_words import StopWords, stop_list
from pfjit._construct.terms import TermRule, stemmer, text_incidence, window_size
from pfjit._errors import InputError, whole_number
from pfjit._network.network import Network, Nodes
from pfjit._parallel import Runner


@dataclass(frozen=True, eq=False)
class Corpus:
    """What each document or basket holds, and the rule that makes links of that."""

    incidence: Incidence
    rule: LinkRule

    def __len__(self) -> int:
        return len(self.incidence.first_rows) - 1

    def network(self, runner: Runner, chosen: Ints | None = None) -> Network:
        """Link all the documents or baskets, or the chosen ones, which may repeat.

        The nodes and their frequencies are those of the whole, whatever is chosen.
        """
        incidence = self.incidence
        if chosen is not None:
            sizes = np.diff(incidence.first_rows)[chosen]
            first_rows = offsets(sizes)
            shifts = np.repeat(incidence.first_rows[chosen] - first_rows[:-1], sizes)
            matrix = incidence.matrix[np.arange(len(shifts)) + shifts]
            incidence = replace(incidence, matrix=matrix, first_rows=first_rows)
        network = to_network(incidence, self.rule, runner)
        if not isinstance(incidence, PhraseIncidence):
            return network
        attributes = {**network.node_attributes, "relevance": read_only(incidence.relevance)}
        nodes = Nodes(network.n_nodes, incidence.labels, attributes)
        return Network(nodes, network._link_list, network.similarity, network.attributes)


def corpus_of_documents(
    documents: Any, runner: Runner, measure: str, scope: str, window: int | None,
    stop_words: StopWords, extra_stop_words: StopWords, stem: bool | str, min_frequency: int,
    top_terms: int | None, min_count: int, min_weight: float, top_links: int | None,
    format: str | None, column: Hashable | Sequence[Hashable], encoding: str | None,
    terms: str | Extractor,
) -> Corpus:  # fmt: skip
    """Check the arguments of `text_network`, and read the documents."""
    link_rule = LinkRule(measure, min_count, min_weight, top_links)
    term_rule = TermRule(
        scope,
        window_size(scope, window),
        stop_list("stop_words", stop_words) | stop_list("extra_stop_words", extra_stop_words),
        stemmer(stem),
        whole_number("min_frequency", min_frequency, 1),
        _limit("top_terms", top_terms),
    )
    _check_terms(terms, scope, stem)
    texts = as_documents(documents, format, column, encoding, runner)
    if terms == "words":
        return Corpus(text_incidence(texts, term_rule, runner), link_rule)
    is_english = isinstance(stop_words, str) and stop_words == "english"
    general_words = GENERAL_WORDS if is_english and terms == "phrases" else frozenset()
    incidence = phrase_incidence(
        texts,
        runner,
        min_frequency=term_rule.min_frequency,
        top=term_rule.top_terms,
        extractor=terms if callable(terms) else None,
        stop_words=term_rule.stop_words | general_words,
        by_sentence=scope == "sentence",
    )
    return Corpus(incidence, link_rule)


def _check_terms(terms: object, scope: str, stem: bool | str) -> None:
    if not callable(terms) and not (isinstance(terms, str) and terms in ("words", "phrases")):
        raise InputError(
            "terms must be 'words', 'phrases' or, in Python, a function from a text to its terms, "
            f"not {reprlib.repr(terms)}"
        )
    if terms != "words" and scope == "window":
        raise InputError(
            "scope='window' counts words, so needs terms='words'; try scope='sentence'"
        )
    if terms != "words" and stem is not False:
        raise InputError(f"stem={stem!r} is only for terms='words'; leave it out")


def corpus_of_baskets(
    baskets: Any, runner: Runner, measure: str, min_frequency: int, top_items: int | None,
    min_count: int, min_weight: float, top_links: int | None, split: str | None = None,
) -> Corpus:  # fmt: skip
    """Check the arguments of `cooccurrence`, and read the baskets."""
    rule = LinkRule(measure, min_count, min_weight, top_links)
    min_frequency = whole_number("min_frequency", min_frequency, 1)
    top_items = _limit("top_items", top_items)
    return Corpus(basket_incidence(baskets, min_frequency, top_items, runner, split), rule)


def _limit(name: str, value: int | None) -> int | None:
    return None if value is None else whole_number(name, value, 1)
