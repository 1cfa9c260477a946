"""The cell-wise mean or median of several matrices, as in Schvaneveldt's Pathfinder programs.

Each pair of nodes is averaged over the matrices that have it. Time and memory grow as the number of
matrices times the number of pairs that any of them has.
"""

from typing import Any, Literal, get_args

import numpy as np

from pfjit._analysis.proximity.stack import named_networks, shared_meaning, stack_by_label
from pfjit._arrays import Floats, Ints
from pfjit._errors import check_choice
from pfjit._network import Network
from pfjit._network.checks import Similarity, Zeros

Statistic = Literal["mean", "median"]

# Working on this many cells at a time keeps the temporary arrays small.
_BLOCK = 2**18


def average(
    matrices: Any,
    statistic: Statistic = "mean",
    *,
    similarity: Similarity | None = None,
    zeros: Zeros | None = None,
) -> Network:
    """Average several matrices of proximities, such as one from each rater, cell by cell.

    Parameters
    ----------
    matrices : list or dict
        Each is anything that `pfjit.pfnet` takes. Their nodes are matched by label.
    statistic : {"mean", "median"}
        It is taken of the weights as they are given, over the matrices that have the pair.
    similarity, zeros
        As in `pfjit.pfnet`, for all the matrices.

    Returns
    -------
    Network
        It has every label and no loops, and is directed if any matrix is.

    Raises
    ------
    InputError
        If labels cannot be matched, or distances are mixed with similarities.

    Examples
    --------
    >>> ratings = [[1, 2, 6], [1, 4, 3], [4, 9, 3]]  # Three condensed vectors.
    >>> average(ratings).weight, average(ratings, "median").weight
    (array([2., 5., 4.]), array([1., 4., 3.]))
    """
    check_choice("statistic", statistic, get_args(Statistic))
    networks = named_networks(matrices, similarity, zeros)
    meaning, stack = shared_meaning(networks), stack_by_label(networks)
    return stack.network(average_rows(stack.weights, statistic), meaning)


def average_rows(weights: Floats, statistic: Statistic, rows: Ints | None = None) -> Floats:
    """Average a stack's weights, or only the given rows, which may repeat. NaN is left out."""
    rows = np.arange(len(weights)) if rows is None else rows
    result, step = np.empty(weights.shape[1]), max(_BLOCK // len(rows), 1)
    scale = 2.0 ** len(rows).bit_length()  # Keeps sums finite; a power of 2 does not round.
    for start in range(0, len(result), step):
        # In sorted order, NaN comes last, and rounding does not depend on the order of the rows.
        block = np.sort(weights[rows, start : start + step] / scale, axis=0)
        counts = np.count_nonzero(~np.isnan(block), axis=0)
        if statistic == "mean":
            values = np.nansum(block, axis=0) / np.where(counts, counts, np.nan)
        else:
            middles = np.array([(counts - 1) // 2, counts // 2])
            values = np.take_along_axis(block, middles, axis=0).mean(axis=0)
        result[start : start + step] = values * scale
    return result
