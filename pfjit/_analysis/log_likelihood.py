"""Scores the terms that set a cluster's records apart, as CiteSpace does to name clusters.

A term and a cluster divide the records into a 2 × 2 table, whose log-likelihood ratio G² tells how
far the two are from independent. Only terms that are commoner inside a cluster than outside count.
The cost is that of one sparse matrix product.

Dunning (1993), "Accurate methods for the statistics of surprise and coincidence", Computational
Linguistics 19(1).
"""

from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.special import rel_entr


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
