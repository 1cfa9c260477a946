"""Each node's eccentricity and total hops, by a breadth-first search from it, in O(n·m) time."""

from pfjit._arrays import Int32s, Ints
from pfjit._jit.decorators import kernel


@kernel
def count_hops(
    indptr: Ints,
    indices: Int32s,
    reach: Ints,
    greatest: Ints,
    total: Ints,
    scratch: Int32s,
    start: int,
    stop: int,
) -> None:
    """Fill in the greatest and the total hops from each node to the `reach` nodes of its component.

    `scratch` has two rows of one entry for each node. The first is −1 before and after.
    """
    hops, queue = scratch[0], scratch[1]
    for origin in range(start, stop):
        hops[origin], queue[0] = 0, origin
        done, found = 0, 1
        while found < reach[origin]:  # In a dense network, this leaves most arcs unread.
            node = queue[done]
            done += 1
            for other in indices[indptr[node] : indptr[node + 1]]:
                if hops[other] < 0:
                    hops[other], queue[found] = hops[node] + 1, other
                    found += 1
        greatest[origin], total[origin] = hops[queue[found - 1]], 0
        for node in queue[:found]:
            total[origin] += hops[node]
            hops[node] = -1
