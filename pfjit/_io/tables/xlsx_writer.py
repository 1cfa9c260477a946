"""Writes Excel workbooks: the links or the matrix on one sheet, and the nodes on another."""

import errno
import io
import math
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from numbers import Integral, Real
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from pfjit._errors import InputError
from pfjit._io.core import attributes, notes, numbers
from pfjit._io.core.options import Layout
from pfjit._io.core.output import check_unicode, items, number_text
from pfjit._io.core.text import shown
from pfjit._io.tables import node_table, writer
from pfjit._io.tables.xlsx import MAX_CHARACTERS, MAX_COLUMNS, MAX_ROWS
from pfjit._network import Network
from pfjit._network.checks import unused_name

# What XML cannot hold or would change, and text that looks like the escape for that.
_NEEDS_ESCAPE = re.compile("[\x01-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def write(network: Network, stream: BinaryIO, layout: Layout, is_proximity: bool = False) -> None:
    """Write a workbook in which text stays text, and every digit of a number is kept."""
    import openpyxl

    if max(network.n_nodes, network.n_links * (layout == "edges")) >= MAX_ROWS or (
        layout == "matrix" and network.n_nodes >= MAX_COLUMNS
    ):
        raise InputError(
            f"a sheet holds at most {MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns; use .csv"
        )
    node_table.warn_of_empty_labels("a workbook", network)
    # Links name their nodes by label where that is safe, since people will read the sheet.
    labels = list(map(str, network.labels))
    ids, others = attributes.own_ids(network, lambda name: name == name.strip())
    if ids is None or is_proximity:
        are_clear = attributes.are_distinct(labels) and labels == list(map(str.strip, labels))
        ids = labels if are_clear else numbers.numbered_labels(len(labels))
        others = dict(network.node_attributes)
    header = ["id", "label"]
    for name in others:
        header.append(unused_name(str(name) or "_", header))
    nodes = chain([header], zip(ids, labels, *map(items, others.values()), strict=True))
    names = dict(enumerate(ids))
    if layout == "edges":
        links = writer.edge_rows(network, names, lambda value: value)
    else:
        links = writer.matrix_rows(network, names, lambda value: value, is_proximity)

    book = openpyxl.Workbook(write_only=True)
    book.properties.creator, book.properties.keywords = "pfjit", "".join(notes.of_meaning(network))
    with _temporary_files_of(book):
        _add_sheet(book, "links", links)
        _add_sheet(book, "nodes", nodes)
        book.save(saved := io.BytesIO())
    stream.write(saved.getvalue())


@contextmanager
def _temporary_files_of(book: Any) -> Iterator[None]:
    """After a failure, remove the files in which openpyxl gathers sheets, and say if one failed."""
    try:
        yield
    except BaseException as error:
        for sheet in book.worksheets:
            _discard(sheet)
        if isinstance(error, OSError):
            code = error.errno or errno.EIO
        elif type(error).__name__ == "SerialisationError":  # From lxml, as in "IO_ENOSPC".
            code = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
        else:
            raise
        place = f"in {tempfile.gettempdir()}, where a workbook is put together"
        raise OSError(code, f"{os.strerror(code)} {place}") from error


def _discard(sheet: Any) -> None:
    """Close a sheet's writers, whose destructors would otherwise run and print tracebacks."""
    with suppress(Exception):
        sheet._rows.close()
    with suppress(Exception):
        sheet._writer.close()
    with suppress(Exception):
        sheet._writer.cleanup()


def _add_sheet(book: Any, title: str, rows: Iterable[Iterable[object]]) -> None:
    from openpyxl.cell import WriteOnlyCell

    sheet = book.create_sheet(title)

    def cell(value: object) -> Any:
        if attributes.is_gap(value) or (isinstance(value, str) and not value):
            return None
        text, kind = _typed(value)
        made = WriteOnlyCell(sheet, text)
        made.data_type = kind
        return made

    for row in rows:
        sheet.append(list(map(cell, row)))
    sheet.close()
    _check_complete(Path(sheet._writer.out))


def _check_complete(sheet_file: Path) -> None:
    """Refuse a sheet that was cut short, since lxml does not report the failure of a last write."""
    ending = b"</worksheet>"
    with sheet_file.open("a+b", buffering=0) as file:
        file.seek(max(sheet_file.stat().st_size - len(ending), 0))
        if file.read(len(ending)) != ending:
            file.write(ending)  # This fails too, and names the cause.
            raise OSError(errno.EIO, "a sheet was cut short")


def _typed(value: object) -> tuple[str, str]:
    """Return a cell's text and type. Left to itself, openpyxl rounds numbers and makes formulas."""
    if isinstance(value, Integral):
        if not isinstance(value, bool | np.bool_) and abs(int(value)) < 10**15:
            return str(value), "n"
    elif isinstance(value, Real) and math.isfinite(value):
        return number_text(float(value)), "n"
    text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", str(value))
    check_unicode(text)
    if len(text) > MAX_CHARACTERS or "\0" in text:
        fault = f"at most {MAX_CHARACTERS:,} characters, and no zero byte"
        raise InputError(f"a cell holds {fault}; change {shown(text)}")
    return text, "s"
