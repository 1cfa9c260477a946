"""What the records hold, before any of it is chosen to be a node."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, compress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from pfjit._arrays import Ints
from pfjit._cached_property import cached_property
from pfjit._construct.incidence import offsets, ones
from pfjit._construct.records.thesaurus import by_key, warn_of_no_use
from pfjit._io.records import packed


class Description(NamedTuple):
    """The unique labels of some nodes, and a list of values for each attribute."""

    labels: list[str]
    attributes: dict[str, list[Any]]


def _as_labels(_: Ints, texts: list[str]) -> Description:
    return Description(texts, {})


@dataclass(frozen=True, eq=False)
class Items:
    """A matrix of ones, with a row for each context and a column for each item.

    There may be millions of items, so only the few that are asked for are put into words: `spell`
    gives their texts, and `describe` turns items and their texts into labels and attributes.
    """

    matrix: csr_array
    spell: Callable[[Ints], list[str]]
    describe: Callable[[Ints, list[str]], Description] = _as_labels


@dataclass(frozen=True, eq=False)
class Spellings:
    """Lists of strings as numbers. List i is ``texts[codes[starts[i]:starts[i + 1]]]``."""

    texts: Sequence[str]
    codes: Ints
    starts: Ints

    @staticmethod
    def of(lists: Iterable[Sequence[str]]) -> "Spellings":
        """Give each distinct string a number."""
        lists = list(lists)
        if any(isinstance(strings, packed.Lines) for strings in lists):
            return Spellings(*packed.numbered(lists))
        starts = offsets([len(strings) for strings in lists])
        # pandas numbers the 64-bit hashes in half the time that it takes for the strings.
        hashes = np.fromiter(map(hash, chain.from_iterable(lists)), np.int64, starts[-1])
        codes, _ = pd.factorize(hashes)
        is_first = np.diff(np.maximum.accumulate(codes), prepend=-1) > 0
        texts = list(compress(chain.from_iterable(lists), is_first.tobytes()))
        return Spellings(texts, codes, starts)

    @cached_property
    def counts(self) -> Ints:
        """How often each text occurs."""
        return np.bincount(self.codes, minlength=len(self.texts))

    def matrix(self, item_of: Ints) -> csr_array:
        """Return the lists by items, given each text's item, or -1 for none."""
        n_items = max(int(item_of.max(initial=0)) + 1, 1)
        return ones(item_of.astype(np.int32)[self.codes], self.starts, n_items)

    def renamed(self, names: Sequence[str]) -> "Spellings":
        """Put a name in the place of each text."""
        codes, texts = pd.factorize(np.array(names, object))
        return Spellings(texts.tolist(), codes[self.codes], self.starts)

    def commonest(self, item_of: Ints, items: Ints) -> list[str]:
        """Return each item's commonest spelling; among equals, the first in the alphabet."""
        variants = self.variants(item_of, items)
        return [min(counts, key=lambda text: (-counts[text], text)) for counts in variants]

    def variants(self, item_of: Ints, items: Ints) -> list[dict[str, int]]:
        """Return how often each item is spelled in each way."""
        rows = np.flatnonzero(np.isin(item_of, items, kind="table"))
        found: dict[int, dict[str, int]] = defaultdict(dict)
        columns = item_of[rows].tolist(), rows.tolist(), self.counts[rows].tolist()
        for item, row, count in zip(*columns, strict=True):
            found[item][self.texts[row]] = count
        return [found[item] for item in items.tolist()]


def named_items(
    spellings: Spellings,
    keys_of: Callable[[Sequence[str]], list[str]],
    replacements: Mapping[str, str],
) -> Items:
    """Make an item of all the spellings that have one key. An empty key is no item."""
    texts = [" ".join(text.split()) for text in spellings.texts]
    if replacements:
        # Keys are found together, since a person's may depend on the other names.
        every = [*texts, *replacements, *replacements.values(), ""]
        key = dict(zip(every, keys_of(every), strict=True))
        new = by_key(replacements, key.__getitem__)
        if not any(key[text] in new for text in texts):
            warn_of_no_use()
        new = {key[label]: label for label in sorted(new.values())} | new
        texts = [new.get(key[text], text) for text in texts]
    spellings = spellings.renamed(texts)
    keys = [key or None for key in keys_of(spellings.texts)]
    item_of, _ = pd.factorize(np.array(keys, object))
    return Items(spellings.matrix(item_of), lambda items: spellings.commonest(item_of, items))
