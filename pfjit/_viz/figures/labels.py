"""Puts labels beside their nodes, inside the axes and clear of each other.

Labels are placed in order of importance. Each takes the free spot around its node that hides the
least of the picture, and is left out if no spot is free.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Annotation

from pfjit._arrays import Array, Floats

_TEXT_COLOUR = "#1d2530"
_PADDING = 1.0  # Points kept clear around each label.
# Right, left, above, below, then the corners: the earlier are preferred.
_SIDES = np.array([1, -1, 1j, -1j, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j])
_DIRECTIONS = np.r_[_SIDES, 0.6 + 1j, -0.6 + 1j, 0.6 - 1j, -0.6 - 1j]


@dataclass(frozen=True)
class Label:
    """A text for the node at `position`. The node's radius and the font size are in points."""

    text: str
    position: complex
    radius: float
    size: float


@dataclass(frozen=True)
class Obstacles:
    """Points that labels should avoid, with their radii and the cost of hiding each."""

    positions: Array
    radii: Floats
    costs: Floats


class Labels(Artist):
    """Adds up to `count` labels to the axes, and places them anew each time they are drawn.

    That keeps them apart when the figure is later resized, zoomed or rearranged.
    """

    def __init__(
        self,
        ax: Axes,
        labels: list[Label],
        count: int,
        obstacles: Obstacles,
        text_style: dict[str, Any],
    ) -> None:
        super().__init__()
        self._ax, self._obstacles = ax, obstacles
        self._texts = [(label, _annotate(ax, label, text_style)) for label in labels]
        # Without a renderer to measure with, each text would set up one of the figure's full size.
        self._place(RendererAgg(1, 1, ax.figure.dpi), count)  # type: ignore[no-untyped-call]
        for _, text in self._texts:
            if not text.get_visible():
                text.remove()
        self.set_in_layout(False)
        ax.add_artist(self)  # Its zorder of 0 has it drawn before the texts.

    def draw(self, renderer: RendererBase) -> None:
        """Place the labels for this renderer. The axes then draw them."""
        self._place(renderer, len(self._texts))

    def _place(self, renderer: RendererBase, count: int) -> None:
        ax, obstacles = self._ax, self._obstacles
        dots = ax.figure.dpi / 72
        frame = _on_page(ax.bbox.get_points(), dots)
        points, radii = self._in_points(obstacles.positions, dots), obstacles.radii
        centres = halves = np.empty(0, dtype=np.complex128)

        self._texts = [(label, text) for label, text in self._texts if text.axes is not None]
        for label, text in self._texts:
            anchor = self._in_points(np.array([label.position]), dots)[0]
            text.set_visible(len(centres) < count and bool(_inside(anchor, 0j, frame)))
            if not text.get_visible():
                continue
            extent = text.get_window_extent(renderer)
            half = complex(extent.width, extent.height) / (2 * dots) + _PADDING * (1 + 1j)
            candidates = _candidates(anchor, label.radius, half, frame)
            taken = _within(candidates[:, None] - centres, half + halves).any(axis=1)
            free = candidates[_inside(candidates, half, frame) & ~taken]
            text.set_visible(len(free) > 0)
            if len(free):
                near = _within(points - anchor, 2 * half + (label.radius + radii) * (1 + 1j))
                hidden = _within(free[:, None] - points[near], half + radii[near] * (0.7 + 0.7j))
                spot = free[(hidden @ obstacles.costs[near]).argmin()]
                text.xyann = (spot - anchor).real, (spot - anchor).imag
                centres, halves = np.r_[centres, spot], np.r_[halves, half]

    def _in_points(self, positions: Array, dots: float) -> Array:
        return _on_page(self._ax.transData.transform(np.c_[positions.real, positions.imag]), dots)


def _annotate(ax: Axes, label: Label, text_style: dict[str, Any]) -> Annotation:
    return ax.annotate(
        label.text,
        (label.position.real, label.position.imag),
        xytext=(0, 0),
        textcoords="offset points",
        ha="center",
        va="center",
        fontsize=label.size,
        color=_TEXT_COLOUR,
        bbox={"boxstyle": "round,pad=0.1,rounding_size=0.3", "fc": "#ffffffb8", "ec": "none"},
        zorder=5,
        in_layout=False,
        **text_style,
    )


def _candidates(anchor: complex, radius: float, half: complex, frame: Array) -> Array:
    """Return where a label's centre could go. Those above and below slide in from the edges."""
    rim = anchor + radius * _DIRECTIONS / abs(_DIRECTIONS)
    x, y = (rim.real + _DIRECTIONS.real * half.real, rim.imag + _DIRECTIONS.imag * half.imag)
    slid = np.clip(x, frame[0].real + half.real + _PADDING, frame[1].real - half.real - _PADDING)
    return np.where(_DIRECTIONS.imag, slid, x) + 1j * y


def _on_page(pixels: Floats, dots: float) -> Array:
    return (pixels[:, 0] + 1j * pixels[:, 1]) / dots


def _within(offsets: Array, half: Array | complex) -> Array:
    """Tell which offsets fall in a box around 0 whose top right corner is `half`."""
    return (abs(offsets.real) < half.real) & (abs(offsets.imag) < half.imag)


def _inside(centres: Array, half: complex, frame: Array) -> Array:
    return _within(centres - frame.mean(), (frame[1] - frame[0]) / 2 - half)
