"""Co-occurrence by brute force, in exact fractions."""

import math
from fractions import Fraction
from itertools import combinations

MEASURES = ["share", "count", "dice", "jaccard", "cosine", "association", "inclusion"]


def nodes(groups, min_frequency=1, top=None):
    """Return each item's frequency, commonest first."""
    frequency = {item: sum(item in group for group in groups) for group in groups for item in group}
    ranked = sorted(frequency, key=lambda item: (-frequency[item], item))
    return {item: frequency[item] for item in ranked[:top] if frequency[item] >= min_frequency}


def links(contexts, labels, measure, min_count=1, min_weight=0, top=None):
    """Return (source, target, weight) for each link, in order."""
    holders = [{k for k, context in enumerate(contexts) if label in context} for label in labels]
    found = []
    for (i, a), (j, b) in combinations(enumerate(holders), 2):
        if (both := len(a & b)) >= min_count:
            exact = {
                "share": Fraction(both, len(contexts)),
                "count": both,
                "dice": Fraction(2 * both, len(a) + len(b)),
                "jaccard": Fraction(both, len(a | b)),
                "cosine": Fraction(both**2, len(a) * len(b)),
                "association": Fraction(both, len(a) * len(b)),
                "inclusion": Fraction(both, min(len(a), len(b))),
            }[measure]
            weight = math.sqrt(exact) if measure == "cosine" else float(exact)
            if weight >= min_weight:
                found.append((-exact, -both, i, j, weight))
    return sorted(link[2:] for link in sorted(found)[:top])


def links_of(net):
    return list(zip(net.source.tolist(), net.target.tolist(), net.weight.tolist(), strict=True))


def nodes_of(net):
    return dict(zip(net.labels, net.node_attributes["frequency"].tolist(), strict=True))
