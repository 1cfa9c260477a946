"""Saves pictures to files. Drawing code is imported on first use, so that checks are quick."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from pfjit._errors import InputError
from pfjit._files import StrPath, check_destination, whole_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pfjit._network import Network

# For each suffix, the metadata to leave out so that the same picture gives the same file.
_FORMATS = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_DOTS_PER_INCH = 160


def check_picture_path(path: StrPath) -> None:
    """Refuse a path where no picture can be saved, so that long work need not run first."""
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError(f"cannot save a picture as {path}: end its name in .png, .svg or .pdf")
    check_destination(path)


def save_network(net: Network, path: StrPath, title: str | None = None) -> None:
    """Save the picture of a network."""
    from pfjit._viz.network import plot

    with _saved_figure(path, net.n_nodes) as figure:
        plot(net, ax=figure.add_subplot(), title=title)


def save_before_after(
    before: Network, after: Network, path: StrPath, titles: tuple[str, str]
) -> None:
    """Save a network beside its pruned form, with each node at the same place in both."""
    from pfjit._viz.before_after import draw_before_after

    with _saved_figure(path, after.n_nodes, panels=2) as figure:
        draw_before_after(figure, before, after, titles)


def save_paths(net: Network, paths: object, path: StrPath, title: str | None = None) -> None:
    """Save the picture of ranked paths in their neighbourhood."""
    from pfjit._viz.neighbourhood import neighbourhood, path_rows
    from pfjit._viz.paths import plot_paths

    rows = path_rows(net, paths)
    with _saved_figure(path, len(neighbourhood(net, rows).nodes)) as figure:
        plot_paths(net, paths, ax=figure.add_subplot(), title=title)


@contextmanager
def _saved_figure(path: StrPath, n_nodes: int, panels: int = 1) -> Iterator[Figure]:
    """Yield a figure that pyplot knows nothing of, and save it once it is drawn."""
    from matplotlib.figure import Figure

    from pfjit._viz.arguments import figure_size

    check_picture_path(path)
    width, height = figure_size(n_nodes)
    figure = Figure((width * panels**0.8, height), _DOTS_PER_INCH, layout="constrained")
    yield figure
    suffix = Path(path).suffix.lower()
    with whole_file(path) as stream:
        figure.savefig(stream, format=suffix[1:], dpi="figure", metadata=_FORMATS[suffix])
