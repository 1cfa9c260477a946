"""Puts labels beside nodes and names on clusters, inside the axes and clear of each other.

The main labels are placed first, then the names, then the other labels in order. Each takes the
free spot that hides the least of the picture. A spot is free if it holds no other text and no
labelled node. A main label with no free spot beside its node stands farther off, on a leader line;
any other is left out.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import LineCollection
from matplotlib.text import Annotation

from pfjit._arrays import Array, Floats
from pfjit._viz.figures.spots import Room, on_page

TEXT_COLOUR = "#1d2530"
# Points kept clear beside and above a text. Two labels in a row must not read as one.
_PADDING, _NAME_PADDING = 2 + 1j, 4 + 4j
_UNMOVED = 0.25  # In points.
_MAIN_LABELS = 15
# The lengths of leader lines, in points.
_LEADERS, _LONG_LEADERS = np.array([8, 16, 26]), np.r_[8, 16, 26:400:12]


@dataclass(frozen=True)
class Label:
    """A text for the node at `position`. The node's radius and the font size are in points."""

    text: str
    position: complex
    radius: float
    size: float
    is_required: bool = False


@dataclass(frozen=True)
class Name:
    """A text for the cluster whose nodes are at `members`."""

    text: str
    members: Array
    size: float
    colour: tuple[float, ...]


@dataclass(frozen=True)
class Obstacles:
    """Points that labels should avoid, with their radii and the cost of hiding each."""

    positions: Array
    radii: Floats
    costs: Floats


class Labels(Artist):
    """Adds names and up to `count` labels to the axes, and places them anew if anything changes.

    That keeps them apart when the figure is later resized, zoomed or rearranged.
    """

    zorder = 2.5  # It is drawn before the texts, and its leader lines lie under the nodes.

    def __init__(
        self,
        ax: Axes,
        labels: list[Label],
        count: int,
        obstacles: Obstacles,
        text_style: dict[str, Any],
        names: Sequence[Name] = (),
    ) -> None:
        super().__init__()
        self._ax, self._obstacles = ax, obstacles
        self._texts = [(label, _label_text(ax, label, text_style)) for label in labels]
        self._names = [(name, _name_text(ax, name, text_style)) for name in names]
        # Without a renderer to measure with, each text would set up one of the figure's full size.
        renderer = RendererAgg(1, 1, ax.figure.dpi)  # type: ignore[no-untyped-call]
        self._leaders = self._place(renderer, count)
        for label, text in self._texts:
            if not text.get_visible() and not label.is_required:
                text.remove()
        self._placed_for = self._setting(renderer)
        self.set_in_layout(False)
        ax.add_artist(self)

    def draw(self, renderer: RendererBase) -> None:
        """Place the texts for this renderer, and draw the leader lines. The axes draw the texts."""
        (geometry, fonts), (old_geometry, old_fonts) = self._setting(renderer), self._placed_for
        if fonts != old_fonts or abs(geometry - old_geometry).max() > _UNMOVED:
            self._leaders = self._place(renderer, len(self._texts))
            self._placed_for = geometry, fonts
        leaders = self._leaders * self._ax.figure.dpi / 72
        if len(leaders):
            ends = list(np.stack([leaders.real, leaders.imag], axis=-1))
            lines = LineCollection(ends, colors=TEXT_COLOUR, linewidths=0.45)
            lines.set_figure(self._ax.figure)
            lines.draw(renderer)

    def _setting(self, renderer: RendererBase) -> tuple[Array, list[object]]:
        """Return all that the spots depend on. Saving draws twice, and need not search again."""
        ax, texts = self._ax, [text for _, text in [*self._texts, *self._names] if text.axes]
        corners = np.r_[ax.bbox.get_points(), ax.transData.transform(ax.dataLim.get_points())]
        fonts = [(text.get_text(), hash(text.get_fontproperties())) for text in texts]
        return on_page(corners, ax.figure.dpi), [type(renderer), ax.figure.dpi, *fonts]

    def _place(self, renderer: RendererBase, count: int) -> Array:
        """Move each text to its spot or hide it. Return the two ends of each leader line."""
        self._texts = [(label, text) for label, text in self._texts if text.axes is not None]
        self._names = [(name, text) for name, text in self._names if text.axes is not None]
        labels, obstacles = [label for label, _ in self._texts], self._obstacles
        room = Room(
            frame=on_page(self._ax.bbox.get_points(), self._ax.figure.dpi),
            obstacles=(self._in_points(obstacles.positions), obstacles.radii, obstacles.costs),
            anchors=self._in_points(np.array([label.position for label in labels])),
            radii=np.array([label.radius for label in labels]),
        )
        required = [index for index, label in enumerate(labels) if label.is_required]
        room.protect(required or list(range(min(len(labels), count, _MAIN_LABELS))))
        # The first labels have few spots to choose from, and a name has many.
        first = len(required) or min(count, _MAIN_LABELS)
        leaders = self._place_labels(room, renderer, range(len(labels))[:first], count)
        for name, text in self._names:
            text.set_visible(True)
            half = self._half(text, renderer, _NAME_PADDING)
            self._move(text, room.take_among(self._in_points(name.members), half))
        leaders += self._place_labels(room, renderer, range(first, len(labels)), count)
        return np.array(leaders)

    def _place_labels(
        self, room: Room, renderer: RendererBase, turns: range, count: int
    ) -> list[tuple[complex, complex]]:
        leaders, shown = [], sum(text.get_visible() for _, text in self._texts[: turns.start])
        for index in turns:
            label, text = self._texts[index]
            text.set_visible(shown < count and room.shows(index))
            if not text.get_visible():
                continue
            half = self._half(text, renderer, _PADDING)
            spot = room.take_beside(index, half)
            if spot is None and (label.is_required or index < _MAIN_LABELS):
                lengths = _LONG_LEADERS if label.is_required else _LEADERS
                if (spot := room.take_away_from(index, half, lengths)) is not None:
                    leaders.append(room.lead(index, spot, half))
            self._move(text, spot)
            shown += spot is not None
        return leaders

    def _half(self, text: Annotation, renderer: RendererBase, padding: complex) -> complex:
        """Return the top right corner of a text's box, as seen from its centre."""
        extent, dots = text.get_window_extent(renderer), self._ax.figure.dpi / 72
        return complex(extent.width, extent.height) / (2 * dots) + padding

    def _move(self, text: Annotation, spot: complex | None) -> None:
        text.set_visible(spot is not None)
        if spot is not None:
            offset = spot - self._in_points(np.array([complex(*text.xy)]))[0]
            text.xyann = offset.real, offset.imag

    def _in_points(self, positions: Array) -> Array:
        pixels = self._ax.transData.transform(np.c_[positions.real, positions.imag])
        return on_page(pixels, self._ax.figure.dpi)


def _label_text(ax: Axes, label: Label, text_style: dict[str, Any]) -> Annotation:
    box = {"boxstyle": "round,pad=0.1,rounding_size=0.3", "fc": "#ffffffb8", "ec": "none"}
    look = {"fontsize": label.size, "color": TEXT_COLOUR, "bbox": box}
    return _annotate(ax, label.text, label.position, look | text_style)


def _name_text(ax: Axes, name: Name, text_style: dict[str, Any]) -> Annotation:
    box = {"boxstyle": "round,pad=0.22,rounding_size=0.4", "fc": "#ffffffe0", "ec": name.colour}
    look = {"fontsize": name.size, "color": name.colour, "fontweight": "bold"}
    look |= {"bbox": box | {"lw": 0.6}, "linespacing": 1.05, "annotation_clip": False}
    return _annotate(ax, name.text, name.members.mean(), look | text_style)


def _annotate(ax: Axes, text: str, position: complex, look: dict[str, Any]) -> Annotation:
    return ax.annotate(
        text,
        (position.real, position.imag),
        xytext=(0, 0),
        textcoords="offset points",
        ha="center",
        va="center",
        zorder=5,
        in_layout=False,
        **look,
    )
