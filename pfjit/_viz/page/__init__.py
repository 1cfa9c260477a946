"""An interactive page. Bokeh draws it; the scripts beside this file make it respond."""

from pfjit._viz.page.api import plot_interactive

__all__ = ["plot_interactive"]
