"""Reads and writes Parquet and Feather tables of links, or matrices, through pyarrow."""

import importlib
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, BinaryIO

from pfjit import _memory
from pfjit._arrays import Array
from pfjit._errors import InputError, InputWarning, warn
from pfjit._io.core import attributes, notes
from pfjit._io.core.options import Layout, Options
from pfjit._io.core.output import check_unicode, warn_of_attributes
from pfjit._io.core.source import Source
from pfjit._io.tables import writer
from pfjit._network import Network

if TYPE_CHECKING:
    import pandas as pd

PARQUET = b"PAR1\x15"
FEATHER = (b"ARROW1\0\0", b"FEA1\0")
ARROW_STREAM = b"\xff\xff\xff\xff"

_COLUMN_KEYWORDS = ("source", "target", "weight")


def require_pyarrow() -> Any:
    """Return pyarrow, which only the `parquet` extra installs."""
    try:
        for part in ("pyarrow", "pyarrow.feather", "pyarrow.parquet"):
            importlib.import_module(part)
    except ImportError:
        raise InputError("Parquet and Feather files need pyarrow; pip install pyarrow") from None
    return importlib.import_module("pyarrow")


def read(source: Source, options: Options) -> Network:
    """Return the table as `Network.from_pandas` reads it, but with text for labels."""
    from pfjit._network.converters import pandas_links

    with _in_terms_of_file(source):
        frame = _with_row_labels(_frame(source.data))
        noted = notes.meaning(str(frame.index.name))
        shared: dict[str, Any] = {
            "directed": options.directed,
            "zeros": options.zeros,
            "match": options.match,
            "merge": "keep",
            "similarity": noted if options.similarity is None else options.similarity,
        }
        if options.layout == "matrix":
            network = Network.from_matrix(frame, **shared)
        else:
            names = {key: _column(frame, getattr(options, key)) for key in _COLUMN_KEYWORDS}
            if options.layout == "edges":
                network = Network._of(
                    pandas_links.edges_of(frame, directed=options.directed, **names)
                )
            else:
                network = Network.from_pandas(frame, **names, **shared)
    links = network._links
    if set(map(str, network.link_attributes.get("type", ()))) == {"directed"}:
        remaining = dict(network.link_attributes)
        del remaining["type"]  # `write` adds that column itself.
        links = replace(network._link_list, attributes=remaining)
    nodes = replace(network._nodes, labels=tuple(map(str, network.labels)))
    kept: dict[str, Any] = {"_columns": network._columns, "_doubt": network._doubt}
    return Network(nodes, links, network.similarity, network.attributes, **kept)


def write(network: Network, stream: BinaryIO, layout: Layout, is_parquet: bool) -> None:
    """Write the columns that a CSV file would have."""
    arrow = require_pyarrow()
    warn_of_attributes("a table", "node", network.node_attributes)
    nodes = range(network.n_nodes)
    labels = list(writer.distinct_labels(network, nodes, may_be_empty=True).values())
    check_unicode("".join(labels))
    table = (_matrix if layout == "matrix" else _edges)(arrow, network, labels)
    sink = arrow.BufferOutputStream()  # A pipe or a packed stream cannot tell its position.
    (arrow.parquet.write_table if is_parquet else arrow.feather.write_feather)(table, sink)
    stream.write(memoryview(sink.getvalue()))


@contextmanager
def _in_terms_of_file(source: Source) -> Iterator[None]:
    """Respell the advice for a DataFrame as the keywords of `read`, and name the file."""

    def respelled(message: object) -> str:
        text = re.sub(r"Network\.from_pandas\(frame, (.*?)\)(?= or |\Z)", r"\1", str(message))
        return f"{source.name}: " + text.replace("Network.from_matrix", "layout='matrix'")

    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        try:
            yield
        except InputError as error:
            raise InputError(respelled(error)) from None
    for warning in caught:
        warn(respelled(warning.message), warning.category)


def _frame(data: bytes) -> "pd.DataFrame":
    arrow = require_pyarrow()
    buffer = arrow.BufferReader(data)
    try:
        if data.startswith(FEATHER):
            if data.startswith(FEATHER[0]):  # The first version has no compression.
                dataset = importlib.import_module("pyarrow.dataset")
                part = dataset.IpcFileFormat().make_fragment(arrow.py_buffer(data))
                _check_size(part.count_rows(), len(part.physical_schema))
            table = arrow.feather.read_table(buffer)
        elif data.startswith(ARROW_STREAM):
            table = arrow.ipc.open_stream(buffer).read_all()
        else:
            file = arrow.parquet.ParquetFile(buffer)
            _check_size(file.metadata.num_rows, file.metadata.num_columns)
            table = file.read()
        table.validate(full=True)
        frame: pd.DataFrame = table.to_pandas()
    except InputError:
        raise
    except (arrow.ArrowException, OSError, ValueError, KeyError, TypeError) as error:
        reason = " ".join(str(error).split())
        raise InputError(
            f"this is no whole Parquet or Feather file ({reason}); save it again"
        ) from None
    return frame


def _check_size(n_rows: int, n_columns: int) -> None:
    """Refuse a table before it is decompressed, as a few bytes can stand for many equal cells."""
    _memory.require(40 * n_rows * n_columns, "reading the table", "save fewer rows or columns")


def _with_row_labels(frame: "pd.DataFrame") -> "pd.DataFrame":
    """Find a matrix's labels in its first column, where programs without an index put them."""
    names = list(map(str, frame.columns))
    if len(frame) and len(names) == len(frame) + 1 and frame.columns.is_unique:
        is_text = frame.dtypes.iloc[0].kind == "O"
        if is_text and set(map(str, frame.iloc[:, 0])) == set(names[1:]):
            return frame.set_index(frame.columns[0])
    return frame


def _column(frame: "pd.DataFrame", name: str | None) -> Any:
    """Return the column that some text names, though pandas may know it by a number."""
    return next((column for column in frame if name is not None and str(column) == name), name)


def _edges(arrow: Any, network: Network, labels: list[str]) -> Any:
    writer.linked_nodes(network)  # This warns of the isolated ones.
    names = arrow.array(labels, arrow.string())
    columns = {
        "source": names.take(network.source),
        "target": names.take(network.target),
        "weight": network.weight,
    }
    for name, values in writer.link_attributes(network).items():
        columns[name] = _attribute(arrow, values)
    for name, word in writer.constant_columns(network).items():
        columns[name] = arrow.repeat(word, network.n_links)
    return arrow.table(columns)


def _attribute(arrow: Any, values: Array) -> Any:
    if values.dtype != object:
        return values
    kind, texts = attributes.column_of(values)
    types = {"boolean": arrow.bool_(), "long": arrow.int64(), "double": arrow.float64()}
    return arrow.array(texts, arrow.string()).cast(types.get(kind, arrow.string()))


def _matrix(arrow: Any, network: Network, labels: list[str]) -> Any:
    """Return a square whose index is named for what the weights mean."""
    import pandas as pd

    _, *rows = writer.matrix_rows(network, dict(enumerate(labels)), lambda cell: cell, False)
    index = pd.Index(labels, name=next(iter(notes.of_meaning(network)), None))
    return arrow.Table.from_pandas(pd.DataFrame([row[1:] for row in rows], index, labels, float))
