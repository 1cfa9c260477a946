"""What `auto` asks of a path: how its gains are joined, and which nodes may stand where."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Int32s, Ints
from pfjit._jit.decorators import inner

SUM, LEAST, GREATEST = range(3)

# The gain of a path without links, for each way of joining. Minus infinity means no path at all.
NO_LINKS = (0.0, np.inf, float(np.finfo(np.float64).min))


class Course(NamedTuple):
    """The paths sought, read from first node to last or the other way round."""

    length: int
    joining: int
    is_backward: bool
    offset: int  # The nodes that can follow v are in row ``v + offset`` of the graph.
    earliest: Int32s  # For each node, the first and last place that it can take, from 0.
    latest: Int32s
    # Node v is on the earlier paths ``earlier[first_earlier[v]:first_earlier[v + 1]]``.
    first_earlier: Int32s
    earlier: Int32s
    n_earlier: int
    max_overlap: int
    codes: Ints  # Two random numbers for each node. A set of nodes is known by their XOR.


@inner
def join(a: float, b: float, joining: int) -> float:
    """Return the gain of two paths end to end."""
    if joining == SUM:
        return a + b
    return min(a, b) if joining == LEAST or min(a, b) == -np.inf else max(a, b)


@inner
def may_stand(course: Course, node: int, place: int) -> bool:
    """Tell whether a path can have this node in this place."""
    return (course.earliest[node] <= place) & (place <= course.latest[node])


@inner
def overlaps_too_much(course: Course, node: int, shared: Int32s) -> bool:
    """Tell whether `node` is one too many for a path that shares so many with each earlier one."""
    if course.n_earlier:
        for i in range(course.first_earlier[node], course.first_earlier[node + 1]):
            if shared[course.earlier[i]] >= course.max_overlap:
                return True
    return False


@inner
def count_overlap(course: Course, node: int, shared: Int32s, change: int) -> None:
    """Update `shared` for a node that joins the path (+1) or leaves it (-1)."""
    if course.n_earlier:
        for i in range(course.first_earlier[node], course.first_earlier[node + 1]):
            shared[course.earlier[i]] += change


@inner
def state_code(set_code: int, last_code: int) -> int:
    """Return the code of a set of nodes together with the one that ends the path."""
    return set_code ^ (last_code * 0x2545F4914F6CDD1D)
