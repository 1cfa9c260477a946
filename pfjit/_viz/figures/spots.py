"""Finds free spots for texts on a page. Places are complex numbers, in points.

A box is its centre and its `half`, the top right corner as seen from the centre.
"""

import numpy as np

from pfjit._arrays import Array, Floats

# Right, left, above, below, then the corners, where it is less clear whose label it is.
_SIDES = np.array([1, -1, 1j, -1j, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j])
_DIRECTIONS = np.r_[_SIDES, 0.6 + 1j, -0.6 + 1j, 0.6 - 1j, -0.6 - 1j]
_SIDE_COSTS = np.where(np.arange(len(_DIRECTIONS)) < 4, 0.0, 6.0)
_AMBIGUOUS = 4.0
_AROUND = np.exp(2j * np.pi * np.arange(24) / 24)
_EDGE = 1.0  # Kept clear inside the frame.
_CLEARANCE = 0.95  # Times a node's radius, so that rounding does not rule out its own label.
# Hiding a node that awaits its label costs this much for the first, and less for later ones.
_AWAITED_COST = 400.0
# A name is tried on a grid of so many columns and rows, and its distance is measured to a sample.
_GRID, _SAMPLE, _SHORTLIST = 25, 40, 250
_COST_OF_GAP, _COST_OFF_CENTRE = 6.0, 1.2  # For each point from its cluster, and from the middle.
_COST_OF_COVER = 500.0  # For hiding the whole cluster.


class Room:
    """The frame, what is drawn in it, the nodes that want labels, and the boxes taken so far."""

    def __init__(
        self, frame: Array, obstacles: tuple[Array, Floats, Floats], anchors: Array, radii: Floats
    ) -> None:
        self._frame, self._anchors, self._radii = frame, anchors, radii
        awaited = anchors, radii, _AWAITED_COST / np.sqrt(1 + np.arange(len(anchors)))
        self._points, self._sizes, self._costs = map(
            np.concatenate, zip(obstacles, awaited, strict=True)
        )
        self._is_protected = np.zeros(len(anchors), dtype=bool)
        self._centres = self._halves = np.empty(0, dtype=np.complex128)

    def protect(self, nodes: list[int]) -> None:
        """Let no text cover these nodes."""
        self._is_protected[nodes] = True

    def shows(self, node: int) -> bool:
        """Tell whether a node is in the frame, and under no text."""
        anchor = self._anchors[node]
        is_covered = _touch(anchor - self._centres, self._halves, self._radii[node]).any()
        return bool(self._inside(anchor, 0j) and not is_covered)

    def take_beside(self, node: int, half: complex) -> complex | None:
        """Take the best spot next to a node. Those above and below slide in from the edges."""
        rim = self._anchors[node] + self._radii[node] * _DIRECTIONS / abs(_DIRECTIONS)
        x, y = rim.real + _DIRECTIONS.real * half.real, rim.imag + _DIRECTIONS.imag * half.imag
        left, right = self._frame.real
        slid = np.clip(x, left + half.real + _EDGE, right - half.real - _EDGE)
        return self._take_for(node, np.where(_DIRECTIONS.imag, slid, x) + 1j * y, half, _SIDE_COSTS)

    def take_away_from(self, node: int, half: complex, lengths: Array) -> complex | None:
        """Take the best spot at the first of these distances from a node that has a free one."""
        outwards = np.clip(2 * _AROUND.real, -1, 1) * half.real
        outwards = outwards + 1j * np.clip(2 * _AROUND.imag, -1, 1) * half.imag
        for length in lengths:
            ring = self._anchors[node] + (self._radii[node] + length) * _AROUND
            lines = np.linspace(self._anchors[node], ring, 8)[..., None]
            crossed = _within(lines - self._centres, self._halves).any(axis=0).sum(axis=1)
            spot = self._take_for(node, ring + outwards, half, _AWAITED_COST * crossed)
            if spot is not None:
                return spot
        return None

    def take_among(self, members: Array, half: complex) -> complex | None:
        """Take a spot near the middle of a cluster that hides little."""
        members = members[self._inside(members, 0j)]
        if not len(members):
            return None
        members = members[:: 1 + len(members) // _SAMPLE]
        middle = members[abs(members[:, None] - members).sum(axis=1).argmin()]
        reach, steps = 1.5 * np.median(abs(members - middle)) + 45, np.linspace(-1, 1, _GRID)
        spots = middle + (steps * (reach + half.real) + 1j * steps[:, None] * reach).ravel()
        offsets = spots[:, None] - members
        gaps = abs(_outside(offsets, half / 2))
        nearness = np.sort(gaps, axis=1)[:, :3].mean(axis=1)
        costs = _COST_OF_GAP * nearness + _COST_OFF_CENTRE * abs(spots - middle)
        return self._take(spots, half, costs + _COST_OF_COVER * _within(offsets, half).mean(axis=1))

    def lead(self, node: int, spot: complex, half: complex) -> tuple[complex, complex]:
        """Return the ends of the shortest line from a node to a box, which texts should avoid."""
        anchor = self._anchors[node]
        end = anchor - complex(_outside(anchor - spot, half))
        line = np.linspace(anchor, end, 2 + int(abs(end - anchor) / 5))
        self._points = np.r_[self._points, line]
        self._sizes = np.r_[self._sizes, np.ones(len(line))]
        self._costs = np.r_[self._costs, np.full(len(line), _AWAITED_COST / 4)]
        return anchor, end

    def _take_for(self, node: int, spots: Array, half: complex, costs: Floats) -> complex | None:
        # A label next to another node of some size could be taken for that node's.
        near = abs(self._anchors - self._anchors[node]) < 2 * abs(half) + 40
        near[node] = False
        radii = self._radii[near]
        rivals = _touch(spots[:, None] - self._anchors[near], half, radii + _AMBIGUOUS)
        spot = self._take(spots, half, costs + 4 * (rivals * radii).sum(axis=1))
        self._is_protected[node] |= spot is not None
        return spot

    def _take(self, spots: Array, half: complex, costs: Floats) -> complex | None:
        nodes, radii = self._anchors[self._is_protected], self._radii[self._is_protected]
        taken = _within(spots[:, None] - self._centres, half + self._halves).any(axis=1)
        taken |= _touch(spots[:, None] - nodes, half, radii).any(axis=1)
        is_free = self._inside(spots, half) & ~taken
        if not is_free.any():
            return None
        shortlist = np.flatnonzero(is_free)[np.argsort(costs[is_free], kind="stable")[:_SHORTLIST]]
        spot = complex(
            spots[shortlist][(costs[shortlist] + self._hidden(spots[shortlist], half)).argmin()]
        )
        self._centres, self._halves = np.r_[self._centres, spot], np.r_[self._halves, half]
        return spot

    def _hidden(self, spots: Array, half: complex) -> Floats:
        """Return the cost of what a box would hide at each spot."""
        low, high = (complex(end(spots.real), end(spots.imag)) for end in (np.min, np.max))
        reach = (high - low) / 2 + half + self._sizes * (1 + 1j)
        near = _within(self._points - (low + high) / 2, reach)
        hidden = _touch(spots[:, None] - self._points[near], half, self._sizes[near])
        return np.where(hidden, self._costs[near], 0).sum(axis=1)

    def _inside(self, centres: Array, half: complex) -> Array:
        return _within(centres - self._frame.mean(), (self._frame[1] - self._frame[0]) / 2 - half)


def on_page(pixels: Floats, dots_per_inch: float) -> Array:
    """Return rows of x and y in pixels as places in points."""
    return (pixels[:, 0] + 1j * pixels[:, 1]) * 72 / dots_per_inch


def _within(offsets: Array, half: Array | complex) -> Array:
    """Tell which offsets fall in a box around 0."""
    return (abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag)


def _outside(offsets: Array, half: Array | complex) -> Array:
    """Return the part of each offset that lies beyond a box around 0."""
    x, y = offsets.real.clip(-half.real, half.real), offsets.imag.clip(-half.imag, half.imag)
    return offsets - (x + 1j * y)


def _touch(offsets: Array, half: Array | complex, radii: Floats) -> Array:
    """Tell which discs reach into a box around 0."""
    x = np.maximum(abs(offsets.real) - half.real, 0)
    y = np.maximum(abs(offsets.imag) - half.imag, 0)
    return x * x + y * y <= (_CLEARANCE * radii) ** 2
