"""Says what the colours, sizes and widths of a figure mean."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.lines import Line2D
from matplotlib.offsetbox import AnchoredText

from pfjit._network import Network
from pfjit._network.meaning import ASSUMED
from pfjit._viz.colouring import GRADIENT
from pfjit._viz.figures.canvas import Canvas, size_in_points
from pfjit._viz.palette import GREY, NEGATIVE
from pfjit._viz.scale import Scale
from pfjit._viz.style import Style, opacity

_FONT_SIZE = 9
_BELOW: dict[str, Any] = {
    "loc": "upper center",
    "bbox_to_anchor": (0.5, 0),
    "borderaxespad": 0,
    "fontsize": _FONT_SIZE,
    "frameon": False,
}
_BESIDE: dict[str, Any] = _BELOW | {
    "loc": "center left",
    "bbox_to_anchor": (1, 0.5),
    "labelspacing": 0.7,
}
_ROW_HEIGHT = 16  # In points. A larger key needs a blank row above it.
_BAR_BOX = (0.32, -0.025, 0.36, 0.018)

Section = tuple[str, list[tuple[str, Line2D]]]


def legend_texts(style: Style) -> list[str]:
    """Return the users' text that the legend will hold."""
    titles = [part.title for part in (style.colouring, style.size, style.width) if part]
    return [*titles, *(name for name, _ in style.colouring.named)]


def add_legend(canvas: Canvas, style: Style, text_style: dict[str, Any]) -> None:
    """Put a legend beside the axes and a colour bar below them, as far as they are needed."""
    if style.colouring.scale:
        _add_colour_bar(canvas.ax, style.colouring.scale, text_style)
    _add_sections(canvas.ax, _sections(style, canvas), text_style)


def add_size_key(ax: Axes, style: Style, spacing: float, text_style: dict[str, Any]) -> None:
    """Put a legend of the nodes' sizes alone beside the axes."""
    _add_sections(ax, _size_sections(style, spacing), text_style)


def _add_sections(ax: Axes, sections: list[Section], text_style: dict[str, Any]) -> None:
    rows: list[tuple[str, Line2D, bool]] = []
    for title, keys in sections:
        if rows:
            rows.append(("", _blank(), False))
        rows.append((title, _blank(), True))
        are_large = any(key.get_markersize() > _ROW_HEIGHT for _, key in keys)
        for turn, (text, key) in enumerate(keys):
            if are_large and (turn or key.get_markersize() > _ROW_HEIGHT):
                rows.append(("", _blank(), False))
            rows.append((text, key, False))
    if not rows:
        return
    columns = math.ceil(len(rows) * _ROW_HEIGHT / size_in_points(ax)[1])
    # The texts come later: a legend would read them as mathematics, or skip those like "_x".
    legend = ax.legend([key for _, key, _ in rows], [""] * len(rows), ncols=columns, **_BESIDE)
    for shown, (text, _, is_title) in zip(legend.get_texts(), rows, strict=True):
        shown.set(text=text, **text_style)
        if is_title:
            shown.set(color="#56616d", fontsize=_FONT_SIZE + 1)


def note_assumption(ax: Axes, net: Network) -> None:
    """Say in a footnote that the weights were taken for distances, if nobody has said so."""
    if net._assumes_distances:
        text_style = {"size": _FONT_SIZE - 1, "color": "#56616d"}
        ax.add_artist(AnchoredText(ASSUMED, "lower right", pad=0, prop=text_style, frameon=False))


def add_keys_below(ax: Axes, keys: list[Line2D]) -> None:
    """Put labelled keys below the axes, in as few rows as will fit."""
    for rows in range(1, len(keys) + 1):  # Each legend replaces the last, until one fits.
        legend = ax.legend(handles=keys, ncols=-(-len(keys) // rows), **_BELOW)
        if legend.get_window_extent().width <= ax.bbox.width:
            break


def _sections(style: Style, canvas: Canvas) -> list[Section]:
    sections: list[Section] = []
    clusters = style.colouring.clusters
    if style.colouring.named and not (clusters and clusters.are_named):
        dots = [(name, _dot(4, colour)) for name, colour in style.colouring.named]
        sections.append((style.colouring.title, dots))
    sections += _size_sections(style, canvas.node_spacing)
    if style.width:
        texts, shares = style.width.samples()
        lines = [
            (text, Line2D([], [], color=GREY, lw=width, alpha=alpha))
            for text, width, alpha in zip(
                texts, style.widths(canvas.spacing, shares), opacity(shares), strict=True
            )
        ]
        sections.append((style.width.title, lines))
    if style.negative is not None:
        signs = {"positive": GREY, "negative": NEGATIVE}.items()
        sections.append(("links", [(text, Line2D([], [], color=c, lw=2)) for text, c in signs]))
    return sections


def _size_sections(style: Style, spacing: float) -> list[Section]:
    if style.size is None:
        return []
    texts, shares = style.size.samples()
    dots = [_dot(radius, GREY) for radius in style.radii(spacing, shares)]
    return [(style.size.caption, list(zip(texts, dots, strict=True)))]


def _blank() -> Line2D:
    return Line2D([], [], ls="none")


def _dot(radius: float, colour: Any) -> Line2D:
    return Line2D([], [], ls="none", marker="o", ms=2 * radius, color=colour, mew=0)


def _add_colour_bar(ax: Axes, scale: Scale, text_style: dict[str, Any]) -> None:
    shares = scale.shares()
    # A pointed end stands for the values beyond it.
    ends: Any = ("neither", "min", "max", "both")[(shares < 0).any() + 2 * (shares > 1).any()]
    bar = Colorbar(ax.inset_axes(_BAR_BOX), cmap=GRADIENT, orientation="horizontal", extend=ends)
    texts, shares = scale.samples(6 if scale.is_of_years else 3)
    bar.set_ticks(shares.tolist(), labels=texts, fontsize=_FONT_SIZE)
    bar.set_label(scale.caption, fontsize=_FONT_SIZE + 1, **text_style)
    bar.ax.spines["outline"].set_visible(False)
