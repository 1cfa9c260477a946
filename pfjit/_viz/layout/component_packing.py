"""Fits laid-out components onto a page. Beside a giant one, fragments get a band at the bottom."""

import numpy as np

from pfjit._arrays import Array, Bools, Floats, Ints

# A shape is coiled if it is this many links long, and this many times longer than thick.
_COIL_LENGTH = 30
_COIL_ASPECT = 5
_FEWEST_TO_TURN = 15
_TURNS = np.exp(1j * np.radians(np.arange(0, 180, 5)))
# A fragment is this many times smaller than a giant, which has at least this share of all nodes.
_FRAGMENT_RATIO, _GIANT_SHARE = 5, 0.15
# Fragments may take this share of the page's height, plus their share of the nodes, up to a limit.
_NARROWEST_BAND, _BAND = 0.08, 0.17
_GAP = 1.6


def main_aspect(sizes: Ints, aspect: float) -> float:
    """Return the aspect of the page that the fragments leave, given the components' sizes."""
    return aspect / (1 - min(_BAND, sizes[_are_fragments(sizes)].sum() / sizes.sum()))


def packed(shapes: list[Array], aspect: float) -> list[Array]:
    """Move shapes so that their bounding boxes stay apart. The main ones may also be enlarged."""
    sizes = np.array(list(map(len, shapes)))
    is_fragment, upper_aspect = _are_fragments(sizes), main_aspect(sizes, aspect)
    # Small shapes among others lie flat, which makes neater rows.
    fewest = min(_FEWEST_TO_TURN, sizes.sum() / 2)
    shapes = [_coiled(shape) if len(shape) > 2 else shape for shape in shapes]
    main = [shapes[index] for index in np.flatnonzero(~is_fragment)]
    main = [_turned(shape, upper_aspect) if len(shape) > fewest else shape for shape in main]
    main = _in_rows(main, upper_aspect)
    if not is_fragment.any():
        return main
    placed = _above_band(main, [shapes[index] for index in np.flatnonzero(is_fragment)], aspect)
    return [placed[index] for index in np.argsort(np.argsort(is_fragment, kind="stable"))]


def _are_fragments(sizes: Ints) -> Bools:
    return (_FRAGMENT_RATIO * sizes <= sizes.max()) & (sizes.max() >= _GIANT_SHARE * sizes.sum())


def _above_band(main: list[Array], fragments: list[Array], aspect: float) -> list[Array]:
    """Put fragments in rows under the main shapes, which grow until those rows are a margin."""
    points = np.concatenate(main)
    width, height = np.ptp(points.real), np.ptp(points.imag)
    boxes = _boxes(fragments)
    order = np.lexsort((-boxes[:, 0], -boxes[:, 1]))
    page, growth = max(width, height * aspect), 1.0
    count = sum(map(len, fragments))
    share = min(_NARROWEST_BAND + count / (count + len(points)), _BAND)
    while True:
        places, extent = _rows(boxes[order] + _GAP, growth * page)
        if extent.imag - _GAP <= share * growth * page / aspect:
            break
        growth *= 1.05
    foot = complex(points.real.min() + width / 2, points.imag.min())
    gap = max(_GAP, growth * page / 40)
    band = _moved(fragments, places[np.argsort(order)] - 1j * gap)
    return [(shape - foot) * growth for shape in main] + band


def _in_rows(shapes: list[Array], aspect: float) -> list[Array]:
    """Fit shapes into centred rows, tallest first."""
    boxes = _boxes(shapes)
    order = np.lexsort((-boxes[:, 0], -boxes[:, 1]))
    boxes = boxes[order] + max(_GAP, boxes.max() / 50)
    square_width = np.sqrt(boxes.prod(axis=1).sum() * aspect)
    widths = np.maximum(square_width * np.linspace(0.8, 1.6, 9), boxes[:, 0].max())
    tries = (_rows(boxes, width) for width in widths)
    places, _ = min(tries, key=lambda rows: max(rows[1].real, rows[1].imag * aspect))
    return _moved(shapes, places[np.argsort(order)])


def _boxes(shapes: list[Array]) -> Floats:
    return np.array([(np.ptp(shape.real), np.ptp(shape.imag)) for shape in shapes])


def _moved(shapes: list[Array], corners: Array) -> list[Array]:
    """Put the top left corner of each shape at its place."""
    pairs = zip(shapes, corners, strict=True)
    return [shape + corner - complex(shape.real.min(), shape.imag.max()) for shape, corner in pairs]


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


def _rows(boxes: Floats, width: float) -> tuple[Array, complex]:
    """Return each box's top left corner, and the width and height of them all."""
    edges = np.r_[0, np.cumsum(boxes[:, 0])]
    places = np.empty(len(boxes), dtype=np.complex128)
    start, widest, height = 0, 0.0, 0.0
    while start < len(boxes):
        stop = max(start + 1, int(np.searchsorted(edges, edges[start] + width, "right")) - 1)
        left = edges[start:stop] - (edges[start] + edges[stop]) / 2
        places[start:stop] = left - 1j * (height + (boxes[start, 1] - boxes[start:stop, 1]) / 2)
        widest, height = max(widest, edges[stop] - edges[start]), height + boxes[start, 1]
        start = stop
    return places, complex(widest, height)
