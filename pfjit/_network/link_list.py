"""Links held as arrays with one entry each, and the folding of links that share their ends."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, Self

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints, read_only
from pfjit._cached_property import cached_property
from pfjit._network.mixed_links import as_arcs
from pfjit._parallel import Runner

Merge = Literal["sum", "min", "max", "mean", "keep"]

_FOLDS: dict[str, np.ufunc] = {"sum": np.add, "mean": np.add, "min": np.minimum, "max": np.maximum}

_LOW_BITS = 2**32 - 1

# Arithmetic on this many links at a time stays in the processor's cache.
_BLOCK = 2**14
# More keys than this are worth a second thread.
_MANY_KEYS = 2**19


@dataclass(frozen=True, eq=False)
class LinkList:
    """Checked links. An undirected link is listed once, with its ends in either order."""

    source: Ints
    target: Ints
    weight: Floats
    directed: bool
    attributes: dict[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.source)

    @cached_property
    def loops(self) -> Ints:
        """The numbers of the links from a node to itself."""
        return np.flatnonzero(self.source == self.target)

    def take(self, chosen: Ints | Bools) -> Self:
        """Return the chosen links with their attributes."""
        return replace(
            self,
            source=self.source[chosen],
            target=self.target[chosen],
            weight=self.weight[chosen],
            attributes={name: values[chosen] for name, values in self.attributes.items()},
        )

    def pair_keys(self) -> Ints:
        """Return a number for each link that only its parallel links share."""
        keys = np.empty(len(self), np.int64)
        for start in range(0, len(self), _BLOCK):
            block = slice(start, start + _BLOCK)
            one, other = self.source[block], self.target[block]
            if not self.directed:
                one, other = np.minimum(one, other), np.maximum(one, other)
            keys[block] = one << 32 | other
        return keys

    def has_parallels(self) -> bool:
        """Tell whether any two links have the same ends."""
        return bool(len(self._repeated_keys()))

    def conflicting_parallels(self) -> Ints:
        """Return one link from each bundle of parallel links whose weights differ."""
        repeated = self._repeated_keys()
        if not len(repeated):
            return np.empty(0, np.int64)
        # Parallel links are mostly few, so only the links between their nodes are put in order.
        involved = np.zeros(max(self.source.max(), self.target.max()) + 1, bool)
        involved[repeated >> 32] = involved[repeated & _LOW_BITS] = True
        chosen = np.flatnonzero(involved[self.source] & involved[self.target])
        suspects = replace(self, attributes={}).take(chosen)
        order, starts = suspects._bundles()
        weight = suspects.weight[order]
        differ = np.minimum.reduceat(weight, starts) != np.maximum.reduceat(weight, starts)
        return np.sort(chosen[order[starts[differ]]])

    def merged(self, merge: Merge) -> Self:
        """Fold each bundle of parallel links into one.

        The link that stands for its bundle, with its attributes, is the one whose weight was
        chosen; for a sum or a mean it is the first.
        """
        if merge == "keep" or not self.has_parallels():
            return self
        order, starts = self._bundles({"min": self.weight, "max": -self.weight}.get(merge))
        weight = _FOLDS[merge].reduceat(self.weight[order], starts)
        if merge == "mean":
            weight /= np.diff(starts, append=len(self))
        as_given = np.argsort(order[starts])
        return replace(self.take(order[starts][as_given]), weight=read_only(weight[as_given]))

    def closest(self, remoteness: Callable[[Floats], Floats]) -> Self:
        """Keep, of each bundle of parallel links, the one whose weight is the least remote."""
        if not self.has_parallels():
            return self
        order, starts = self._bundles(remoteness(self.weight))
        return self.take(np.sort(order[starts]))

    def as_undirected(self) -> Self:
        """Ignore direction. An arc and an opposite arc of equal weight become one link."""
        links = replace(self, directed=False)
        if not self.directed or not len(self):
            return links
        keys = links.pair_keys()
        order = np.lexsort((self.weight, keys))
        keys, weight = keys[order], self.weight[order]
        opens = np.r_[True, (keys[1:] != keys[:-1]) | (weight[1:] != weight[:-1])]
        group, starts = np.cumsum(opens) - 1, np.flatnonzero(opens)

        # Among equal arcs on a pair, those of the commoner direction each absorb an opposite one.
        way = np.sign(self.target - self.source)[order]
        balance = np.sign(np.add.reduceat(way, starts))
        staying = np.where(balance == 0, way[starts], balance)
        return links.take(np.sort(order[way == staying[group]]))

    def as_directed(self) -> Self:
        """Replace each undirected link by two opposite arcs, and each loop by one."""
        if self.directed:
            return self
        source, target, copies = as_arcs(self.source, self.target, one_way=False)
        attributes = {name: values[copies] for name, values in self.attributes.items()}
        return type(self)(source, target, self.weight[copies], True, attributes)

    def _repeated_keys(self) -> Ints:
        keys = self.pair_keys()
        if not (keys[1:] >= keys[:-1]).all():
            _sort(keys)
        return keys[1:][keys[1:] == keys[:-1]]

    def _bundles(self, rank: Floats | None = None) -> tuple[Ints, Ints]:
        """Return an order that puts parallel links together, and where each bundle starts."""
        keys = self.pair_keys()
        order = _stable_order(keys) if rank is None else np.lexsort((rank, keys))
        return order, np.flatnonzero(np.diff(keys[order], prepend=-1))


def _sort(keys: Ints) -> None:
    """Sort in place. Of many keys, the lower and the upper half are sorted side by side."""
    if len(keys) <= _MANY_KEYS:
        keys.sort()
        return
    middle = len(keys) // 2
    keys.partition(middle)
    with Runner(progress=False) as runner:
        runner.call_each(np.ndarray.sort, [[keys[:middle]], [keys[middle:]]])


def _stable_order(keys: Ints) -> Ints:
    """Return what a stable `argsort` does, several times sooner.

    NumPy sorts plain numbers with vector instructions. So each half of the keys is sorted in turn,
    with the positions in the bits below it.
    """
    positions = np.arange(len(keys))
    by_low = np.sort((keys & _LOW_BITS) << 32 | positions) & _LOW_BITS
    return by_low[np.sort(keys[by_low] & ~_LOW_BITS | positions) & _LOW_BITS]
