"""The works that a set of records cites, and the records themselves as works."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from pfjit._arrays import Ints
from pfjit._cached_property import cached_property
from pfjit._construct.records.items import Description, Items, Spellings
from pfjit._construct.records.labels import made_unique, short_label
from pfjit._construct.records.matching import match
from pfjit._construct.records.names import Name, phrase_key, split_name
from pfjit._construct.records.styles import Reference, is_identifier, parse
from pfjit._construct.records.thesaurus import by_key, warn_of_no_use
from pfjit._parallel import Runner


class Catalogue:
    """The records of a set, as references to them would give them."""

    def __init__(self, records: pd.DataFrame) -> None:
        self._records = records

    @cached_property
    def _columns(self) -> dict[str, list[Any]]:
        table = self._records.drop(columns="references").astype(object)
        return {name: table[name].where(table[name].notna(), None).tolist() for name in table}

    def value(self, name: str, row: int) -> Any:
        """Return a cell, or None if it is missing or empty."""
        value = self._columns[name][row]
        return None if value in ("", []) else value

    @cached_property
    def row_of_id(self) -> dict[str, int]:
        """The row of each record's id."""
        return {name: row for row, name in enumerate(self._records["id"].tolist())}

    def rows_of(self, texts: Sequence[str]) -> Ints:
        """Return the row of the record whose id each text is, or -1."""
        return np.array([self.row_of_id.get(text, -1) for text in texts], np.int64)

    def reference(self, row: int) -> Reference:
        """Return the parts of a reference to a record."""
        authors, doi = self.value("authors", row), self.value("doi", row)
        source = self.value("source_abbreviation", row) or self.value("source", row)
        volume, page, title = (str(self.value(n, row) or "") for n in ("volume", "page", "title"))
        author = split_name(authors[0]) if authors else Name("", "")
        year = int(self.value("year", row) or 0)
        return Reference(author, year, source or "", volume, page, (doi,) if doi else (), title)

    def text(self, row: int) -> str:
        """Return a reference to a record, for people to read."""
        author, year, source, *_, title = self.reference(row)
        parts = [" ".join(author).strip(), str(year or ""), title, source]
        return ", ".join(filter(None, parts)) or str(self.value("id", row) or "Record")

    def as_items(self, matrix: csr_array) -> Items:
        """Return the items of a matrix that has a column for each record."""
        return Items(matrix, lambda rows: [self.text(row) for row in rows.tolist()], self._describe)

    def _describe(self, rows: Ints, texts: list[str]) -> Description:
        labels = list(map(short_label, map(self.reference, rows.tolist()), texts))
        names = ("title", "year", "doi", "source", "citations")
        attributes = {name: [self.value(name, row) for row in rows.tolist()] for name in names}
        return Description(made_unique(labels), attributes)


class CitedWorks:
    """The references of some records, matched.

    Attributes
    ----------
    n_references, n_unparsed : int
        Both count a reference each time that it is cited.
    """

    def __init__(
        self, spellings: Spellings, catalogue: Catalogue, runner: Runner, sought: int = 0
    ) -> None:
        """Match the references, and look in them for the catalogue's first `sought` records."""
        self._spellings, self._catalogue = spellings, catalogue
        self._named: dict[int, str] = {}
        n = len(spellings.texts)

        def known(code: int) -> Reference | None:
            if code >= n:
                return catalogue.reference(code - n)
            if (row := catalogue.row_of_id.get(spellings.texts[code])) is None:
                return None
            found = catalogue.reference(row)
            # An id tells works apart as surely as a DOI, so it stands in for a missing one.
            return found._replace(dois=found.dois or (f"10.0000/{row}",))

        stand_ins = [f"record {row}" for row in range(sought)]
        texts = [*spellings.texts, *stand_ins] if sought else spellings.texts
        counts = np.concatenate([spellings.counts, np.zeros(sought, np.int64)])
        work, parsed = match(texts, counts, known, runner)
        self._work, self._work_of_record = work[:n], work[n:]
        self.n_references, self.n_unparsed = len(spellings.codes), int(counts[~parsed].sum())

    def items(self) -> Items:
        """Return the records by the works that they cite."""
        return Items(self._spellings.matrix(self._work), self._spell, self._describe)

    def citations(self) -> csr_array:
        """Return the records by the sought records that they cite.

        A reference that fits several records is left out, as it cannot be told which is meant.
        """
        n_works = max(self._work.max(initial=0), self._work_of_record.max(initial=0)) + 1
        record = np.full(n_works + 1, -1)  # The last stands for references that are too vague.
        alone = np.flatnonzero(np.bincount(self._work_of_record)[self._work_of_record] == 1)
        record[self._work_of_record[alone]] = alone
        rows = self._catalogue.rows_of(self._spellings.texts)
        matrix = self._spellings.matrix(np.where(rows >= 0, rows, record[self._work]))
        n_records = len(self._work_of_record)
        matrix.resize((n_records, max(n_records, matrix.shape[1])))
        return matrix[:, :n_records]

    def apply(self, replacements: Mapping[str, str], labelled: Mapping[str, int]) -> None:
        """Merge, rename or drop the works that a thesaurus names, in full or by their labels."""
        pairs = zip(self._spellings.texts, self._work.tolist(), strict=True)
        work_of = {phrase_key(text): work for text, work in pairs if work >= 0}
        work_of |= {phrase_key(label): work for label, work in labelled.items()}

        def key(label: str) -> str:
            return f"work {work_of[found]}" if (found := phrase_key(label)) in work_of else found

        new = by_key(replacements, key)
        becomes = np.append(np.arange(self._work.max(initial=-1) + 1), -1)
        named = [label for label in sorted(replacements) if phrase_key(label) in work_of]
        if not named:
            warn_of_no_use()
        for label in named:
            work, target = work_of[phrase_key(label)], new[key(label)]
            if target and phrase_key(target) not in work_of:
                work_of[phrase_key(target)], self._named[work] = work, target
            becomes[work] = work_of[phrase_key(target)] if target else -1
        # A work that is merged into another does not lend it its spelling.
        self._own_work = np.where(becomes[self._work] == self._work, self._work, -1)
        self._work = becomes[self._work]

    @cached_property
    def _own_work(self) -> Ints:
        return self._work

    def _spell(self, works: Ints) -> list[str]:
        return self._spellings.commonest(self._own_work, works)

    def _describe(self, works: Ints, texts: list[str]) -> Description:
        rows = self._catalogue.rows_of(texts).tolist()
        pairs = list(zip(rows, texts, strict=True))
        found = [parse(text) if row < 0 else self._catalogue.reference(row) for row, text in pairs]
        texts = [text if row < 0 else self._catalogue.text(row) for row, text in pairs]
        labels = [
            self._named.get(work) or short_label(reference, text)
            for work, reference, text in zip(works.tolist(), found, texts, strict=True)
        ]
        dois = [
            reference.dois[0] if len(reference.dois) == 1 else _commonest_doi(variants)
            for reference, variants in zip(
                found, self._spellings.variants(self._own_work, works), strict=True
            )
        ]
        years = [reference.year or None for reference in found]
        attributes: dict[str, list[Any]] = {"reference": texts, "year": years, "doi": dois}
        return Description(made_unique(labels), attributes)


def _commonest_doi(variants: Mapping[str, int]) -> str | None:
    counts: dict[str, int] = {}
    for text in sorted(variants):
        for doi in parse(text).dois if "10." in text else ():
            counts[doi] = counts.get(doi, 0) + variants[text]
    return max(counts, key=counts.__getitem__, default=None)


def cited_part(spellings: Spellings, catalogue: Catalogue, part: str) -> tuple[Spellings, int]:
    """Put the first "author" or the "source" in each reference's place, and count the misses."""
    names = []
    for text, row in zip(spellings.texts, catalogue.rows_of(spellings.texts).tolist(), strict=True):
        if row >= 0:
            found = catalogue.reference(row)
        else:
            found = Reference() if is_identifier(text) else parse(text)
        # Without a year, nothing shows where the source begins.
        source = found.source if found.year else ""
        names.append(", ".join(filter(None, found.author)) if part == "author" else source)
    misses = spellings.counts[np.array([not name for name in names], np.bool_)]
    return spellings.renamed(names), int(misses.sum())
