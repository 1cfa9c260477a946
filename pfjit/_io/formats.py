"""The table of formats, and how a file's is told. A new format is one module and one row here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePosixPath
from typing import BinaryIO, NamedTuple

from pfjit._errors import InputError, check_choice
from pfjit._io import (
    dimacs,
    gexf,
    graphml,
    matrix_market,
    nwb,
    pajek,
    pajek_writer,
    proximity,
    signatures,
    table,
    table_writer,
    ucinet,
    vosviewer,
    xlsx,
    xlsx_writer,
)
from pfjit._io.options import Layout, Options
from pfjit._io.packing import Zip, split_name
from pfjit._io.source import Source
from pfjit._io.text import choices
from pfjit._network import Network

Reader = Callable[[Source, Options], Network]
Writer = Callable[[Network, BinaryIO], None]


class Companion(NamedTuple):
    """A second file that holds the labels: its name, given that of the first, and its writer."""

    name: Callable[[str], str]
    write: Writer


@dataclass(frozen=True)
class Format:
    """A format: its reader, the keywords that this heeds, and a writer for each layout.

    The first layout is the usual one.
    """

    name: str
    extensions: tuple[str, ...]
    read: Reader
    keywords: tuple[str, ...]
    writers: Mapping[Layout, Writer] = field(default_factory=dict)
    companion: Companion | None = None


_WEIGHT = ("weight", "default_weight")
_MATRIX = ("zeros", "decimal")
_SHEET = (*_WEIGHT, *_MATRIX, "source", "target", "layout", "match", "header", "nodes")


def _table(name: str, extensions: tuple[str, ...], delimiter: str) -> Format:
    writers: dict[Layout, Writer] = {
        "edges": partial(table_writer.write_csv, delimiter=delimiter),
        "matrix": partial(table_writer.write_matrix, delimiter=delimiter),
    }
    return Format(name, extensions, table.read, (*_SHEET, "delimiter"), writers)


def _proximity_table(name: str, read: Reader, write: Callable[..., None], keyword: str) -> Format:
    """Return the format of the distance matrices that Schvaneveldt's programs keep in tables."""

    def read_distances(source: Source, options: Options) -> Network:
        told = replace(options, layout="matrix", zeros=options.zeros or "link", is_proximity=True)
        network = read(source, told)
        return network._arranged(merge="keep", similarity=network.similarity or False)

    writers: dict[Layout, Writer] = {"matrix": partial(write, is_proximity=True)}
    return Format(
        f"prx-{name}",
        (f".prx.{name}",),
        read_distances,
        (*_MATRIX, "match", "header", keyword),
        writers,
    )


_XLSX_WRITERS: dict[Layout, Writer] = {
    "edges": partial(xlsx_writer.write, layout="edges"),
    "matrix": partial(xlsx_writer.write, layout="matrix"),
}

_ROWS = (
    Format("pajek", (".net",), pajek.read, _MATRIX, {"edges": pajek_writer.write}),
    Format("paj", (".paj",), pajek.read, _MATRIX),
    Format("nwb", (".nwb",), nwb.read, (*_WEIGHT, "decimal"), {"edges": nwb.write}),
    _table("csv", (".csv",), ","),
    _table("tsv", (".tsv", ".tab"), "\t"),
    Format("xlsx", (".xlsx", ".xlsm"), xlsx.read, (*_SHEET, "sheet"), _XLSX_WRITERS),
    Format("graphml", (".graphml",), graphml.read, _WEIGHT, {"edges": graphml.write}),
    Format("gexf", (".gexf",), gexf.read, _WEIGHT, {"edges": gexf.write}),
    Format(
        "vosviewer",
        (),
        vosviewer.read,
        (*_MATRIX, "layout", "delimiter", "nodes"),
        {"edges": vosviewer.write},
        Companion(vosviewer.map_name, vosviewer.write_map),
    ),
    Format("mtx", (".mtx",), matrix_market.read, _MATRIX, {"edges": matrix_market.write}),
    Format("dimacs", (".gr",), dimacs.read, ("decimal",), {"edges": dimacs.write}),
    Format("dl", (".dl",), ucinet.read, _MATRIX),
    Format(
        "prx",
        (".prx", ".prx.txt"),
        proximity.read,
        (*_MATRIX, "nodes"),
        {"edges": proximity.write},
        Companion(proximity.terms_name, proximity.write_terms),
    ),
    _proximity_table("csv", table.read, table_writer.write_matrix, "delimiter"),
    _proximity_table("xlsx", xlsx.read, _XLSX_WRITERS["matrix"], "sheet"),
)
_TABLE = {row.name: row for row in _ROWS}

FORMATS = tuple(_TABLE)


def format_to_write(file_name: str, name: str | None) -> Format:
    """Return the named format, or else the one that a file's extension stands for."""
    found = _by_name(file_name, name)
    if found is None:
        written = [row for row in _ROWS if row.writers]
        extensions = ", ".join(row.extensions[0] for row in written if row.extensions)
        raise InputError(
            f"cannot tell the format of {file_name} from its name; use one of the extensions "
            f"{extensions}, or {choices('format', [row.name for row in written])}"
        )
    return found


def format_to_read(source: Source, name: str | None) -> Format:
    """Return the named format, or else the one that the extension or the content shows."""
    found = _by_name(source.file_name, name)
    if name is not None:
        return _TABLE[name]
    if Zip.holds(source.data):
        return found if found and "xlsx" in found.name else _TABLE["xlsx"]
    # Many programs call their own format .net, so there the content counts first.
    if found in (None, _TABLE["pajek"]) and (shown := signatures.format_of(source.text)):
        return _TABLE[shown]
    if found is not None:
        return found
    signatures.refuse_foreign(source.text)
    has_map = signatures.starts_with_number(source.text) and vosviewer.find_map(source)
    return _TABLE["vosviewer" if has_map else "csv"]


def likely_networks(members: list[str], name: str | None) -> list[str]:
    """Return those files of an archive that have a format's extension, or else are no companion."""
    paths = list(map(PurePosixPath, members))
    known = [
        str(path)
        for path in paths
        if (row := _by_name(path.name, None)) and name in (None, row.name)
    ]
    maps = {str(path.parent / vosviewer.map_name(path.name)) for path in paths}
    return known or [
        member for member in members if member not in maps and ".trm" not in member.lower()
    ]


def _by_name(file_name: str, name: str | None) -> Format | None:
    if name is not None:
        check_choice("format", name, FORMATS)
        return _TABLE[name]
    bare_name = split_name(file_name)[0].lower()
    # The later rows have the longer extensions.
    return next((row for row in reversed(_ROWS) if bare_name.endswith(row.extensions)), None)
