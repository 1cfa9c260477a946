"""The chart of bursts: when each item was used unusually often."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pfjit._arrays import Floats
from pfjit._errors import InputError, whole_number
from pfjit._network import checks
from pfjit._network.converters.frames import as_pandas, is_instance
from pfjit._viz import arguments
from pfjit._viz.figures.canvas import add_title
from pfjit._viz.figures.labels import TEXT_COLOUR
from pfjit._viz.figures.years import MUTED, draw_year_axis
from pfjit._viz.fonts import label_text, literal_style
from pfjit._viz.palette import PALE, PALETTE

_COLUMNS = ("label", "start", "end", "strength")
_USUAL_TOP = 25
_LONGEST_LABEL = 55


def plot_bursts(
    table: Any, *, ax: Axes | None = None, top: int = _USUAL_TOP, title: str | None = None
) -> Axes:
    """Draw the strongest bursts as bars over the years, the earliest on top.

    A bar covers the years of its burst. The stronger the burst, the darker the bar; the strength
    itself stands at the right.

    Parameters
    ----------
    table : DataFrame
        As `pfjit.bursts` returns it, with the columns label, start, end and strength.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default in a new pyplot figure.
    top : int
        How many of the strongest bursts to draw.
    title : str, optional
        Shown above the picture.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If a column is missing, or a burst lacks a number or ends before it starts.

    Examples
    --------
    >>> import pandas as pd
    >>> rows = [("deep learning", 2016, 2020, 9.5), ("kernel", 2004, 2009, 4.0)]
    >>> ax = plot_bursts(pd.DataFrame(rows, columns=["label", "start", "end", "strength"]))
    >>> [text.get_text() for text in ax.get_yticklabels()]
    ['kernel', 'deep learning']
    """
    labels, start, end, strength = _columns(table)
    rows = np.argsort(-strength, kind="stable")[: whole_number("top", top, 1)]
    rows = rows[np.lexsort((end[rows], start[rows]))]
    texts = [label_text(labels[row], _LONGEST_LABEL) for row in rows]
    text_style = literal_style([*texts, title or ""])
    ax = arguments.axes_of_size(ax, bursts_size(len(rows), top))
    add_title(ax, title, text_style)
    if not len(rows):
        ax.set_axis_off()
        ax.text(0.5, 0.5, "no bursts", transform=ax.transAxes, ha="center", color=MUTED, size=14)
        return ax

    start, end, strength, y = start[rows], end[rows], strength[rows], np.arange(len(rows))
    colours = np.tile(PALETTE[3], (len(rows), 1))
    shade = 0.45 + 0.55 * np.clip(strength / (strength.max() or 1), 0, 1)[:, None]
    colours[:, :3] = 1 - shade * (1 - colours[:, :3])
    ax.hlines(y, start.min() - 0.5, end.max() + 0.5, colors=[PALE], lw=0.8, zorder=1)
    ax.barh(y, end - start + 1, 0.62, start - 0.5, color=colours, zorder=2)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.set_yticks(y, texts, fontsize=9, color=TEXT_COLOUR, **text_style)
    draw_year_axis(ax, start.min() - 0.5, end.max() + 0.5)

    right = ax.secondary_yaxis("right")
    right.set_yticks(y, [f"{value:,.1f}" for value in strength], fontsize=9, color=MUTED)
    right.set_ylabel("strength", fontsize=10, color=MUTED)
    right.tick_params(length=0)
    right.spines[:].set_visible(False)
    return ax


def bursts_size(n_bursts: int, top: int = _USUAL_TOP) -> tuple[float, float]:
    """Return the width and height in inches that suit a table of so many bursts."""
    return 9.0, 1.1 + 0.24 * max(min(n_bursts, top), 2)


def _columns(table: Any) -> tuple[list[object], Floats, Floats, Floats]:
    frame = as_pandas(table)
    if not is_instance(frame, "pandas", "DataFrame") or not set(_COLUMNS) <= set(frame.columns):
        raise InputError(
            "table must have the columns label, start, end and strength, as from pfjit.bursts"
        )
    labels = frame["label"].tolist()
    start, end, strength = (
        checks.real_numbers(np.array(frame[name].tolist()), name).astype(np.float64)
        for name in _COLUMNS[1:]
    )
    if (row := checks.first(~np.isfinite(start + end + strength) | (end < start))) is not None:
        raise InputError(
            f"the burst of {labels[row]!r} runs from {start[row]:g} to {end[row]:g} with strength "
            f"{strength[row]:g}; give it finite numbers, and an end no earlier than its start"
        )
    return labels, start, end, strength
