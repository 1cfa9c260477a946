"""The heat map of a sweep over r and q."""

import math
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from pfjit._errors import InputError
from pfjit._files import StrPath
from pfjit._viz.arguments import axes_for
from pfjit._viz.figures.canvas import size_in_points
from pfjit._viz.figures.files import _saved_figure
from pfjit._viz.fonts import label_text, literal_style, one_line

_LARGEST_FONT, _SMALLEST_FONT = 10.0, 5.0
_DIGIT_WIDTH = 0.7  # In units of the font's size, with a little room.
_MOST_TICKS = 25


def plot_sweep(table: Any, *, ax: Axes | None = None, title: str | None = None) -> Axes:
    """Draw the link counts of `sweep` as a heat map.

    Parameters
    ----------
    table : DataFrame
        A row for each r and a column for each q.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    title : str, optional
        Shown above the picture as it is written.

    Returns
    -------
    matplotlib.axes.Axes
        Each cell shows its count where there is room; otherwise a colour bar gives the scale.

    Examples
    --------
    >>> import pfjit
    >>> from matplotlib.figure import Figure
    >>> table = pfjit.sweep([[0, 3, 5], [3, 0, 4], [5, 4, 0]], r=[1, 2, 3])
    >>> ax = pfjit.plot_sweep(table, ax=Figure().add_subplot())
    >>> [text.get_text() for text in ax.texts]
    ['3', '3', '2']
    """
    counts = _counts(table)
    ax = axes_for(ax, n_nodes=0)
    # Counts often span orders of magnitude, and most of the choice is among the small ones.
    norm = (LogNorm if counts.min() > 0 else Normalize)(counts.min(), counts.max() + 0.5)
    image = ax.imshow(counts, cmap="YlGnBu", norm=norm, aspect="auto", interpolation="nearest")
    for axis, values in (ax.xaxis, table.columns), (ax.yaxis, table.index):
        places = range(len(values) - 1, -1, -math.ceil(len(values) / _MOST_TICKS))[::-1]
        names = [_name(values[place]) for place in places]
        axis.set_ticks(places, names, **literal_style(names))
    ax.set_xlabel("q, the most links in a path")
    ax.set_ylabel("r", rotation=0)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    title = one_line("Links in PFnet(r, q)" if title is None else title)
    ax.set_title(title, **literal_style([title]))

    width, height = size_in_points(ax) / counts.shape[::-1]
    size = min(_LARGEST_FONT, 0.8 * height, width / (_DIGIT_WIDTH * len(f"{counts.max():,.0f}")))
    if size < _SMALLEST_FONT:
        ax.figure.colorbar(image, ax=ax, label="links", format="{x:,.0f}")
        return ax
    for (row, column), count in np.ndenumerate(counts):
        colour = "white" if norm(count) > 0.55 else "black"
        ax.text(
            column, row, f"{count:,.0f}", ha="center", va="center_baseline", size=size, color=colour
        )
    return ax


def save_sweep(table: Any, path: StrPath, title: str) -> None:
    """Save the heat map."""
    with _saved_figure(path, n_nodes=0) as figure:
        plot_sweep(table, ax=figure.add_subplot(), title=title)


def _counts(table: Any) -> Any:
    cure = "give the DataFrame that pfjit.sweep returns"
    if not hasattr(table, "columns") or not hasattr(table, "index"):
        raise InputError(f"table is a {type(table).__name__}; {cure}")
    try:
        counts = np.asarray(table, np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"table holds something other than numbers; {cure}") from error
    if not counts.size or not np.isfinite(counts).all():
        raise InputError(f"table is empty or has a gap; {cure}")
    return counts


def _name(value: object) -> str:
    if isinstance(value, Real):
        return "∞" if value == math.inf else f"{float(value):.10g}"
    return label_text(value)
