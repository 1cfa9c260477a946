"""Fits laid-out components onto a page."""

import numpy as np

from pfjit._arrays import Array, Floats

# A shape is coiled if it is this many links long, and this many times longer than thick.
_COIL_LENGTH = 30
_COIL_ASPECT = 5
_FEWEST_TO_TURN = 15
_TURNS = np.exp(1j * np.radians(np.arange(0, 180, 5)))


def packed(shapes: list[Array], aspect: float) -> list[Array]:
    """Fit shapes into centred rows, tallest first, so that their bounding boxes stay apart."""
    # Small shapes among others lie flat, which makes neater rows.
    fewest = min(_FEWEST_TO_TURN, sum(map(len, shapes)) / 2)
    shapes = [_coiled(shape) if len(shape) > 2 else shape for shape in shapes]
    shapes = [_turned(shape, aspect) if len(shape) > fewest else shape for shape in shapes]
    corners = np.array([complex(shape.real.min(), shape.imag.max()) for shape in shapes])
    boxes = np.array([(np.ptp(shape.real), np.ptp(shape.imag)) for shape in shapes])
    gap = max(1.6, boxes.max() / 50)
    order = np.lexsort((-boxes[:, 0], -boxes[:, 1]))
    boxes = boxes[order] + gap

    square_width = np.sqrt(boxes.prod(axis=1).sum() * aspect)
    widths = np.maximum(square_width * np.linspace(0.8, 1.6, 9), boxes[:, 0].max())
    places, _ = min((_rows(boxes, width, aspect) for width in widths), key=lambda rows: rows[1])
    shifts = places[np.argsort(order)] - corners
    return [shape + shift for shape, shift in zip(shapes, shifts, strict=True)]


def _turned(shape: Array, aspect: float) -> Array:
    """Turn a shape so that it fills the most of a page."""

    def page_needed(turn: complex) -> float:
        turned = shape * turn
        width, height = np.ptp(turned.real), np.ptp(turned.imag)
        return max(width, height * aspect) + min(width, height * aspect) / 4

    return shape * min(_TURNS, key=page_needed)


def _coiled(shape: Array) -> Array:
    """Lay a shape along the x axis, then wind it into a spiral if it would leave the page empty."""
    shape = shape - shape.mean()
    shape = shape * np.exp(-0.5j * np.angle((shape**2).sum()))
    along, length = shape.real - shape.real.min(), np.ptp(shape.real)
    if length < _COIL_LENGTH or len(shape) < _COIL_LENGTH / 2:
        return shape
    across = shape.imag - np.polynomial.Polynomial.fit(along, shape.imag, 3)(along)
    if length < _COIL_ASPECT * np.ptp(across):
        return shape
    # An Archimedean spiral, with `along` as its arc length and `pitch` between its turns.
    pitch = 1.2 * np.ptp(across) + 0.25 * np.sqrt(length)
    radius = np.sqrt((1.2 * pitch) ** 2 + along * pitch / np.pi)
    return (radius + across) * np.exp(-2j * np.pi * radius / pitch)


def _rows(boxes: Floats, width: float, aspect: float) -> tuple[Array, float]:
    """Return each box's top left corner, and the width of the page that holds them all."""
    edges = np.r_[0, np.cumsum(boxes[:, 0])]
    places = np.empty(len(boxes), dtype=np.complex128)
    start, widest, height = 0, 0.0, 0.0
    while start < len(boxes):
        stop = max(start + 1, int(np.searchsorted(edges, edges[start] + width, "right")) - 1)
        left = edges[start:stop] - (edges[start] + edges[stop]) / 2
        places[start:stop] = left - 1j * (height + (boxes[start, 1] - boxes[start:stop, 1]) / 2)
        widest, height = max(widest, edges[stop] - edges[start]), height + boxes[start, 1]
        start = stop
    return places, max(widest, height * aspect)
