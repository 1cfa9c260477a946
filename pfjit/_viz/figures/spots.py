"""Finds free spots for texts on a page. Places are complex numbers, in points.

A box is its centre and its `half`, the top right corner as seen from the centre.
"""

import numpy as np

from pfjit._arrays import Array, Floats

# Right, left, above, below, then the corners: the earlier are preferred.
_SIDES = np.array([1, -1, 1j, -1j, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j])
_DIRECTIONS = np.r_[_SIDES, 0.6 + 1j, -0.6 + 1j, 0.6 - 1j, -0.6 - 1j]
_AROUND = np.exp(2j * np.pi * np.arange(24) / 24)
_EDGE = 1.0  # Kept clear inside the frame.
_CLEARANCE = 0.95  # Times a node's radius, so that rounding does not rule out its own label.
# Hiding a node that awaits its label costs this much for the first, and less for later ones.
_AWAITED_COST = 400.0
# A name is tried on a grid of so many columns and rows, and its distance is measured to a sample.
_GRID, _SAMPLE = 25, 100
_COST_OF_GAP, _COST_OFF_CENTRE = 6.0, 1.2  # For each point from its cluster, and from the middle.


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
        return self._take_for(node, np.where(_DIRECTIONS.imag, slid, x) + 1j * y, half)

    def take_away_from(self, node: int, half: complex, lengths: Array) -> complex | None:
        """Take the best spot at the first of these distances from a node that has a free one."""
        outwards = np.clip(2 * _AROUND.real, -1, 1) * half.real
        outwards = outwards + 1j * np.clip(2 * _AROUND.imag, -1, 1) * half.imag
        for length in lengths:
            ring = self._anchors[node] + (self._radii[node] + length) * _AROUND
            if (spot := self._take_for(node, ring + outwards, half)) is not None:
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
        gaps = abs(_outside(spots[:, None] - members, half / 2))
        nearness = np.sort(gaps, axis=1)[:, :3].mean(axis=1)
        costs = _COST_OF_GAP * nearness + _COST_OFF_CENTRE * abs(spots - middle)
        return self._take(spots, half, costs)

    def leader(self, node: int, spot: complex, half: complex) -> tuple[complex, complex]:
        """Return the ends of the shortest line from a node to a box."""
        anchor = self._anchors[node]
        return anchor, anchor - complex(_outside(anchor - spot, half))

    def _take_for(self, node: int, spots: Array, half: complex) -> complex | None:
        spot = self._take(spots, half, np.zeros(len(spots)))
        self._is_protected[node] |= spot is not None
        return spot

    def _take(self, spots: Array, half: complex, costs: Floats) -> complex | None:
        nodes, radii = self._anchors[self._is_protected], self._radii[self._is_protected]
        taken = _within(spots[:, None] - self._centres, half + self._halves).any(axis=1)
        taken |= _touch(spots[:, None] - nodes, half, radii).any(axis=1)
        is_free = self._inside(spots, half) & ~taken
        if not is_free.any():
            return None
        spots, costs = spots[is_free], costs[is_free]
        span = complex(np.ptp(spots.real), np.ptp(spots.imag)) + half
        near = _within(self._points - spots[0], span + self._sizes * (1 + 1j))
        hidden = _touch(spots[:, None] - self._points[near], half, self._sizes[near])
        spot = complex(spots[(costs + hidden @ self._costs[near]).argmin()])
        self._centres, self._halves = np.r_[self._centres, spot], np.r_[self._halves, half]
        return spot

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
    return abs(_outside(offsets, half)) <= _CLEARANCE * radii
