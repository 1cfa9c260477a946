"""Separation of subtour elimination cuts: sets of nodes on which a fractional path is no path.

Let x be the use of links, y the use of nodes, and e their use as an end. Within a set S a path has
fewer links than nodes, so x(S) + y[v] ≤ y(S) for any v in S. If S is too small to hold the whole
path, each end in S lies on a separate piece, so x(S) + e(S) ≤ y(S). The search for violated sets is
greedy, and takes O(n³) time at worst on the n nodes in use.
"""

import numpy as np

from pfjit._arrays import Bools, Floats, Int32s, Ints
from pfjit._jit.decorators import kernel
from pfjit.kernels._csr import CSR

_LEAST_VIOLATION = 1e-3
NONE, BY_ENDS = -2, -1


@kernel
def separate_subtours(
    support: CSR, y: Floats, e: Floats, length: int, members: Bools, witness: Int32s
) -> None:
    """Grow a set from each node, adding the most attached node next, and keep the most violated.

    `support` holds the links in use, with x as its data. Row v of `members` gets the set grown from
    v. `witness` gets the node of the first inequality, BY_ENDS for the second, or NONE if neither
    is violated.
    """
    n = len(y)
    attachment, grown, border = np.zeros(n), np.empty(n, np.int64), np.empty(n, np.int64)
    for seed in range(n):
        inside = members[seed]
        border[0], n_border, size = seed, 1, 0
        violation, ends, busiest = 0.0, 0.0, seed
        worst, worst_size, witness[seed] = _LEAST_VIOLATION, 0, NONE
        while n_border:
            node, n_border = _take_most_attached(border, n_border, attachment, y), n_border - 1
            inside[node], grown[size], size = True, node, size + 1
            violation, ends = violation + attachment[node] - y[node], ends + e[node]
            busiest = node if y[node] > y[busiest] else busiest
            # A larger set must be violated by 10% more, since it makes a denser row.
            if violation + y[busiest] > worst:
                worst, worst_size, witness[seed] = 1.1 * (violation + y[busiest]), size, busiest
            if size <= length and violation + ends > worst:
                worst, worst_size, witness[seed] = 1.1 * (violation + ends), size, BY_ENDS
            for arc in range(support.indptr[node], support.indptr[node + 1]):
                head = support.indices[arc]
                if not inside[head]:
                    if attachment[head] == 0:
                        border[n_border], n_border = head, n_border + 1
                    attachment[head] += support.data[arc]
        for i in range(size):
            inside[grown[i]], attachment[grown[i]] = i < worst_size, 0.0


@kernel
def _take_most_attached(border: Ints, n_border: int, attachment: Floats, y: Floats) -> int:
    best = 0
    for i in range(1, n_border):
        if attachment[border[i]] - y[border[i]] > attachment[border[best]] - y[border[best]]:
            best = i
    node, border[best] = border[best], border[n_border - 1]
    return node
