"""`read` and `write`."""

import gzip
import os
from pathlib import Path
from typing import Any, get_args

from pfjit._errors import InputError, check_choice
from pfjit._files import StrPath, check_destination, whole_file
from pfjit._io.formats import Writer, find_format
from pfjit._io.options import Decimal, Layout, Options
from pfjit._io.text import load
from pfjit._network import Network, as_network
from pfjit._network.checks import Similarity, Zeros
from pfjit._network.link_list import Merge


def read(
    path: StrPath,
    *,
    format: str | None = None,
    weight: str | None = None,
    directed: bool | None = None,
    merge: Merge | None = None,
    similarity: Similarity | None = None,
    zeros: Zeros | None = None,
    layout: Layout | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
) -> Network:
    r"""Read a network from a file, which may be packed with gzip.

    Most files need no keyword. Where a file can be read in two ways, the error names the keyword
    that settles it.

    Parameters
    ----------
    path : str or path-like
        The file.
    format : {"pajek", "paj", "csv", "tsv", "dimacs"}, optional
        By default the extension tells.
    weight : str, optional
        The column of weights in an edge list. By default the one named "weight", or else the only
        numeric one. Without a header, columns are named "column3", "column4" and so on.
    directed : bool, optional
        By default what the file says; an edge list that does not say is undirected. False folds
        equal opposite arcs into one link.
    merge : {"sum", "min", "max", "mean", "keep"}, optional
        How to fold parallel links, as in `Network.from_edges`.
    similarity : bool or {"linear", "log"}, optional
        What the weights mean, as in `pfjit.pfnet`. By default what the file says, if anything.
    zeros : {"link", "missing"}, optional
        What an off-diagonal 0 in a matrix means. By default no link.
    layout : {"edges", "matrix"}, optional
        Whether a table lists links or is a matrix.
    header : bool, optional
        Whether a table has a row of column names.
    delimiter : str, optional
        What separates a table's cells: one character, ``"tab"``, or ``"space"`` for any blanks.
    decimal : {".", ","}, optional
        The decimal mark. The other one may then set off thousands.
    encoding : str, optional
        By default what a byte-order mark says, or else UTF-8, or else Windows-1252.

    Returns
    -------
    Network
        Its labels are strings. A node without a label is named by its number in the file.

    Raises
    ------
    InputError
        If the file is missing, malformed or ambiguous. The message names the line and the cure.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("From;To;km\nmill;inn;2,5")
    ...     net = read(path)
    >>> net.labels, net.weight
    (('mill', 'inn'), array([2.5]))
    """
    path = _as_path(path)
    options = Options(directed, weight, zeros, layout, header, delimiter, decimal)
    text = load(path, encoding)
    kind = find_format(path, format)
    for name, value in vars(options).items():
        if value is not None and name not in ("directed", *kind.keywords):
            raise text.error(f"{name}={value!r} does not apply to a {kind.name} file; leave it out")
    return kind.read(text, options)._arranged(directed, merge, similarity)


def write(
    net: Any, path: StrPath, *, format: str | None = None, layout: Layout | None = None
) -> None:
    """Write a network to a file, whole or not at all. Weights read back exactly.

    Parameters
    ----------
    net : Network
        Or anything else that `pfjit.pfnet` takes.
    path : str or path-like
        The file. It is packed with gzip if its name ends with ``.gz``.
    format : {"pajek", "csv", "tsv"}, optional
        By default the extension tells.
    layout : {"edges", "matrix"}, optional
        A CSV or TSV file lists links by default, but can be a labelled matrix.

    Warns
    -----
    InputWarning
        If the format cannot hold part of the network, such as isolated nodes in an edge list.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> net = Network.from_edges([0], [1], [2.5], labels=["mill", "inn"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(net, f"{folder}/roads.csv")
    ...     print(pathlib.Path(folder, "roads.csv").read_text(), end="")
    source,target,weight
    mill,inn,2.5
    """
    path = _as_path(path)
    writer, network = _find_writer(path, format, layout), as_network(net)
    with whole_file(path) as stream:
        if path.suffix.lower() != ".gz":
            writer(network, stream)
            return
        # With no name or time in the archive, the same network gives the same bytes.
        with gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0) as archive:
            writer(network, archive)  # type: ignore[arg-type]


def check_writable(path: StrPath, format: str | None = None, layout: Layout | None = None) -> None:
    """Refuse what `write` would refuse, so that long work need not run first."""
    _find_writer(_as_path(path), format, layout)


def _find_writer(path: Path, format: str | None, layout: Layout | None) -> Writer:
    check_destination(path)
    kind = find_format(path, format)
    layout = "edges" if layout is None else layout
    check_choice("layout", layout, get_args(Layout))
    if not kind.writers:
        raise InputError(f"cannot write {path}: {kind.name} files are only read; use .net or .csv")
    if layout not in kind.writers:
        raise InputError(f"cannot write a {kind.name} file with layout={layout!r}; use .csv")
    return kind.writers[layout]


def _as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    return Path(path)
