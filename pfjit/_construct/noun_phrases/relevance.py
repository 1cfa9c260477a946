"""The relevance of terms, after van Eck and Waltman (2011), arXiv:1109.2058.

Let C count the texts that two different terms share. Row i of C·C holds term i's second-order
co-occurrences. Its relevance is the Kullback–Leibler divergence of that row from the sum of all
rows, each scaled to sum to 1. A general word keeps the same company as all terms do, and scores
near 0.

Only the commonest terms serve as company, so the time is linear in the texts and in the terms.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.special import rel_entr

from pfjit._arrays import Floats

_MOST_CONTEXT_TERMS = 1000
_BLOCK_ROWS = 2000


def relevance(matrix: csr_array, n_context: int = _MOST_CONTEXT_TERMS) -> Floats:
    """Score the columns of a 0/1 matrix of texts by terms, in which the commonest come first.

    A term that has no second-order co-occurrence scores 0.
    """
    n_terms = matrix.shape[1]
    first_order = (matrix.T.tocsr() @ matrix[:, :n_context]).astype(np.float64)
    first_order.setdiag(0)
    among_context = first_order[:n_context].toarray()
    overall = first_order.sum(axis=0) @ among_context
    overall /= max(overall.sum(), 1)
    scores = np.empty(n_terms)
    for start in range(0, n_terms, _BLOCK_ROWS):
        second_order = first_order[start : start + _BLOCK_ROWS] @ among_context
        shares = second_order / np.maximum(second_order.sum(axis=1, keepdims=True), 1)
        scores[start : start + _BLOCK_ROWS] = rel_entr(shares, overall).sum(axis=1)
    return np.maximum(scores, 0)
