"""The axis of years under a timeline or a chart of bursts."""

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

MUTED = "#56616d"


def draw_year_axis(ax: Axes, first: float, last: float, cut: float | None = None) -> None:
    """Mark whole years with faint lines, and drop the frame. `cut` stands for earlier years too."""
    ax.set_xlim(first, last)
    ax.xaxis.set_major_locator(MaxNLocator(14, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    ax.xaxis.set_major_formatter(
        FuncFormatter(lambda year, _: f"{'≤' * int(year == cut)}{year:.0f}")
    )
    if cut is not None:
        ticks = ax.get_xticks()
        later = ticks[(ticks > cut + (last - first) / 20) & (ticks <= last)]
        ax.set_xticks([cut, *later])
    ax.tick_params(length=0)
    ax.tick_params("x", labelsize=9, labelcolor=MUTED)
    ax.grid(axis="x", color="#e9ecef", lw=0.7)
    ax.set_axisbelow(True)
    ax.spines[:].set_visible(False)
