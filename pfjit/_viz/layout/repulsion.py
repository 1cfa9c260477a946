"""The repulsive force on each node from all the others, in O(n log n) time.

As in the method of Barnes and Hut, a far group of nodes acts as one body at its centre. The groups
are the cells of a k-d tree, stored as a heap: cell c has the halves 2c and 2c + 1.
"""

import math

import numpy as np

from pfjit._arrays import Array, Ints
from pfjit._jit.decorators import inner, kernel

_CELL_NODES = 8
# A cell acts as one body beyond this many times its radius.
_FAR = 2.0
# A force falls off as 1 / distance, and beyond this as its square, which keeps leaves in a disc.
_REACH = 2.5


def repulsion(positions: Array, reach: float = _REACH) -> Array:
    """Return the force on each node, sorting the nodes into the cells of a k-d tree first."""
    n = len(positions)
    order, bounds = np.arange(n), [np.array([[0, 0], [0, n]])]
    for level in range(int(np.log2(n / _CELL_NODES))):
        cuts = np.arange(2 ** (level + 1) + 1) * n >> level + 1
        across = (positions.imag if level % 2 else positions.real)[order]
        cell = np.repeat(np.arange(2**level), np.diff(cuts[::2]))
        order = order[np.argsort(across + cell * (np.ptp(across) + 1))]
        bounds.append(np.c_[cuts[:-1], cuts[1:]])

    forces = np.empty_like(positions)
    forces[order] = _barnes_hut(positions[order], np.vstack(bounds), reach)
    return forces


@kernel
def _barnes_hut(points: Array, bounds: Ints, reach: float) -> Array:
    """Return the force on each point. Cell c holds ``points[bounds[c, 0]:bounds[c, 1]]``."""
    cells = len(bounds)
    centres, far, forces = np.zeros(cells, np.complex128), np.zeros(cells), points.copy()
    for cell in range(1, cells):
        start, stop = bounds[cell, 0], bounds[cell, 1]
        total = 0j
        for i in range(start, stop):
            total += points[i]
        centres[cell] = total * (1 / (stop - start))
        for i in range(start, stop):
            far[cell] = max(far[cell], _FAR**2 * _square(points[i] - centres[cell]))

    for node in range(len(points)):
        force, cell = 0j, 1
        while cell:
            start, stop = bounds[cell, 0], bounds[cell, 1]
            gap = points[node] - centres[cell]
            if _square(gap) > far[cell]:
                force += _force(gap, reach) * (stop - start)
            elif 2 * cell < cells:
                cell *= 2
                continue
            else:
                for i in range(start, stop):
                    force += _force(points[node] - points[i], reach)
            while cell & 1:  # Climb past second halves, then step to the next cell.
                cell >>= 1
            cell += cell > 0
        forces[node] = force
    return forces


@inner
def _square(gap: complex) -> float:
    return gap.real**2 + gap.imag**2


@inner
def _force(gap: complex, reach: float) -> complex:
    square = _square(gap) + 0.05  # Keeps the force between close nodes finite.
    return gap * (reach / (square * (reach + math.sqrt(square))))
