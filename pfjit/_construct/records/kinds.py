"""Finds the items of each kind of network in a table of records."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, eye_array

from pfjit._arrays import Floats
from pfjit._construct.incidence import column_counts
from pfjit._construct.records.items import Items, Spellings, named_items
from pfjit._construct.records.names import letters, person_keys, phrase_key
from pfjit._construct.records.selection import Selection
from pfjit._construct.records.thesaurus import by_key
from pfjit._construct.records.works import Catalogue, CitedWorks, cited_part
from pfjit._errors import InputError, warn
from pfjit._io.records import how_to_export_references
from pfjit._parallel import Runner

KINDS = (
    *("cocitation", "author_cocitation", "source_cocitation", "coupling"),
    *("coauthorship", "keywords", "terms", "citation"),
)
KINDS_OF_RECORDS = ("coupling", "citation")
KEYWORDS = {
    "auto": [],
    "author": ["keywords"],
    "index": ["index_keywords"],
    "all": ["keywords", "index_keywords"],
}


@dataclass(frozen=True, eq=False)
class Finder:
    """Finds items in `records`, which are those of the chosen years.

    `catalogue` has these first, and then the records of other years, which ids may refer to.
    `facts` gathers what the network's attributes should report.
    """

    records: pd.DataFrame
    year: Floats
    catalogue: Catalogue
    selection: Selection
    replacements: Mapping[str, str]
    runner: Runner
    facts: dict[str, Any] = field(default_factory=dict)

    def cited_works(self, as_nodes: bool = False) -> Items:
        """Return the records by the works that they cite."""
        items = self._matched(as_nodes=as_nodes).items()
        if not items.matrix.nnz:
            raise InputError("no reference names a work; check the references of the export")
        return items

    def cited_parts(self, part: str) -> Items:
        """Return the records by the "author" or the "source" of the works that they cite."""
        references = self._references()
        names, n_missed = self.runner.call(cited_part, references, self.catalogue, part)
        self.facts.update(references=len(references.codes), unparsed_references=n_missed)
        if n_missed == len(references.codes):
            raise InputError(
                f"no reference names its {part}, as with the bare ids of OpenAlex and Lens; "
                "use kind='cocitation' or kind='coupling'"
            )
        if 2 * n_missed > len(references.codes):
            warn(
                f"most references name no {part}, so the network shows only a part of what is "
                "cited; kind='cocitation' uses them all"
            )
        return named_items(names, person_keys if part == "author" else _sources, self.replacements)

    def coupled_records(self) -> Items:
        """Return the cited works by the records that cite them."""
        return self.catalogue.as_items(self.cited_works().matrix.T.tocsr())

    def citations(self) -> csr_array:
        """Return the records by the other records that they cite."""
        n = len(self.records)
        cites = self._matched(sought=n).citations()
        cites = csr_array(cites - cites.multiply(eye_array(n, dtype=np.int32)))
        cites.eliminate_zeros()
        if not cites.nnz:
            raise InputError(
                "no record cites another of the set; use kind='cocitation' or kind='coupling'"
            )
        return cites

    def authors(self) -> Items:
        """Return the records by their authors."""
        names = Spellings.of(self.records["authors"])
        if not len(names.codes):
            raise InputError("no record has authors; export the records again with that field")
        return named_items(names, person_keys, self.replacements)

    def keywords(self, which: str) -> Items:
        """Return the records by their keywords."""
        if which == "auto":
            which = max(("author", "index"), key=self._preference)
        columns = [self.records[name] for name in KEYWORDS[which]]
        words = Spellings.of(
            [w for own in lists for w in own] for lists in zip(*columns, strict=True)
        )
        if not len(words.codes):
            if self._share_with("author") or self._share_with("index"):
                raise InputError(f"no record has {which} keywords; use keywords='all'")
            raise InputError(
                "no record has keywords; export the records again with them, "
                "or use kind='terms', which needs only titles or abstracts"
            )
        self.facts["keywords"] = which
        return named_items(words, lambda texts: list(map(phrase_key, texts)), self.replacements)

    def terms(self, extractor: Any) -> Items:
        """Return the records by the relevant noun phrases in their titles and abstracts."""
        from pfjit._construct.noun_phrases import phrase_incidence

        parts = self.records[["title", "abstract"]].astype(object).fillna("").to_numpy()
        texts = ["\n\n".join(filter(None, pair)) for pair in parts]
        if not any(texts):
            raise InputError("no record has a title or an abstract; export the records with them")
        found = phrase_incidence(
            texts,
            self.runner,
            min_frequency=self.selection.min_frequency,
            top=None if self.selection.slice_years else self.selection.top,
            extractor=extractor,
            replacements=by_key(self.replacements, str.casefold) or None,
        )
        return Items(found.matrix, lambda items: [str(found.labels[item]) for item in items])

    def _share_with(self, which: str) -> float:
        return float(np.mean([len(own) > 0 for own in self.records[KEYWORDS[which][0]]]))

    def _preference(self, which: str) -> float:
        """Prefer the authors' keywords, unless more than twice as many records have the others."""
        return self._share_with(which) * (2 if which == "author" else 1)

    def _references(self) -> Spellings:
        references = Spellings.of(self.records["references"])
        if not len(references.codes):
            cure = how_to_export_references(self.records.attrs.get("formats", ()))
            raise InputError(f"no record has references; {cure}")
        return references

    def _matched(self, sought: int = 0, as_nodes: bool = False) -> CitedWorks:
        works = CitedWorks(self._references(), self.catalogue, self.runner, sought)
        self.facts.update(references=works.n_references, unparsed_references=works.n_unparsed)
        if 2 * works.n_unparsed > works.n_references:
            warn(
                "most references are in no known style, so only those that are spelled alike are "
                "matched; merge others with thesaurus=..."
            )
        if self.replacements:
            works.apply(self.replacements, self._short_labels(works.items()) if as_nodes else {})
        return works

    def _short_labels(self, works: Items) -> dict[str, int]:
        """Return the work that each label stands for in the network without a thesaurus."""
        if not works.matrix.nnz:
            return {}
        # A thesaurus may lift a work over `min_frequency`, though none reaches it alone.
        least = min(self.selection.min_frequency, int(column_counts(works.matrix).max()))
        selection = replace(self.selection, min_frequency=least)
        nodes, texts = selection.nodes(works, self.year, of_records=False)
        return dict(zip(works.describe(nodes, texts).labels, nodes.tolist(), strict=True))


def _sources(names: Sequence[str]) -> list[str]:
    return [letters(name) for name in names]
