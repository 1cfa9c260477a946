"""Names clusters by the terms that set their records apart, as CiteSpace does.

A term and a cluster divide the records into a 2 × 2 table, whose log-likelihood ratio G² tells how
far the two are from independent. Only terms that are commoner inside a cluster than outside count.
The cost is that of one sparse matrix product, and of sorting its cells.

Dunning (1993), "Accurate methods for the statistics of surprise and coincidence", Computational
Linguistics 19(1).
"""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.special import rel_entr


def cluster_names(
    terms: Any, clusters: Any, labels: Sequence[Hashable], n_terms: int = 1
) -> list[str]:
    """Return a different name for each cluster: its `n_terms` best terms, joined by commas.

    `terms` and `clusters` are as in `log_likelihood_ratios`, and `labels` spells the terms. A term
    goes to the cluster where its ratio is highest, unless that has better ones. A cluster that is
    left without a term is called by its number.
    """
    ratios = log_likelihood_ratios(terms, clusters)
    chosen: list[list[str]] = [[] for _ in range(ratios.shape[0])]
    taken = {f"cluster {cluster}" for cluster in range(len(chosen))}
    order = np.lexsort((ratios.col, ratios.row, -ratios.data))
    cells = list(zip(ratios.row[order].tolist(), ratios.col[order].tolist(), strict=True))
    for wanted in range(1, n_terms + 1):  # Every cluster gets a term before any gets another.
        for cluster, term in cells:
            if (
                len(chosen[cluster]) < wanted
                and (label := str(labels[term])).casefold() not in taken
            ):
                chosen[cluster].append(label)
                taken.add(label.casefold())
    return [", ".join(own) or f"cluster {cluster}" for cluster, own in enumerate(chosen)]


def log_likelihood_ratios(terms: Any, clusters: Any) -> coo_array:
    """Return G² with a row for each cluster, and a cell for each term that is over-represented.

    Both matrices, dense or sparse, have a row for each record. A cell that is not 0 says that the
    record has a term, or belongs to a cluster. It may belong to several, or to none.
    """
    has, belongs = ((csr_array(matrix) != 0).astype(np.int64) for matrix in (terms, clusters))
    shared, n = (belongs.T @ has).tocoo(), has.shape[0]
    inside, having = belongs.sum(axis=0)[shared.row], has.sum(axis=0)[shared.col]
    over = shared.data * n > inside * having
    both, inside, having = shared.data[over], inside[over], having[over]
    ratio = 2 * (
        rel_entr(both, inside * having / n)
        + rel_entr(inside - both, inside * (n - having) / n)
        + rel_entr(having - both, (n - inside) * having / n)
        + rel_entr(n - inside - having + both, (n - inside) * (n - having) / n)
    )
    return coo_array((ratio, (shared.row[over], shared.col[over])), shape=shared.shape)
