"""Lists in which some links are one-way and others are two-way."""

import numpy as np

from pfjit._arrays import Bools, Ints


def as_arcs(source: Ints, target: Ints, one_way: Bools | bool) -> tuple[Ints, Ints, Ints]:
    """Return the ends of the arcs, two for a two-way link, and the link that each comes from."""
    copies = np.repeat(np.arange(len(source)), np.where(one_way | (source == target), 1, 2))
    back = np.diff(copies, prepend=-1) == 0
    source, target = source[copies], target[copies]
    return np.where(back, target, source), np.where(back, source, target), copies
