"""The table of formats. A new format is one module and one row here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import BinaryIO

from pfjit._errors import InputError, check_choice
from pfjit._io import dimacs, pajek, pajek_writer, table, table_writer
from pfjit._io.options import Layout, Options
from pfjit._io.text import Text
from pfjit._network import Network

Writer = Callable[[Network, BinaryIO], None]


@dataclass(frozen=True)
class Format:
    """A format: its reader, the keywords that this heeds, and a writer for each layout."""

    name: str
    extensions: tuple[str, ...]
    read: Callable[[Text, Options], Network]
    keywords: tuple[str, ...]
    writers: Mapping[Layout, Writer] = field(default_factory=dict)


def _table(name: str, extensions: tuple[str, ...], delimiter: str) -> Format:
    writers: dict[Layout, Writer] = {
        "edges": partial(table_writer.write_csv, delimiter=delimiter),
        "matrix": partial(table_writer.write_matrix, delimiter=delimiter),
    }
    keywords = ("weight", "zeros", "layout", "header", "delimiter", "decimal")
    return Format(name, extensions, table.read, keywords, writers)


_TABLE = (
    Format("pajek", (".net",), pajek.read, ("zeros", "decimal"), {"edges": pajek_writer.write}),
    Format("paj", (".paj",), pajek.read, ("zeros", "decimal")),
    _table("csv", (".csv",), ","),
    _table("tsv", (".tsv", ".tab"), "\t"),
    Format("dimacs", (".gr",), dimacs.read, ("decimal",)),
)

FORMATS = tuple(row.name for row in _TABLE)


def find_format(path: Path, name: str | None) -> Format:
    """Return the named format, or else the one that the path's extension stands for."""
    if name is not None:
        check_choice("format", name, FORMATS)
        return _TABLE[FORMATS.index(name)]
    bare_name = path.name.lower().removesuffix(".gz")
    for row in _TABLE:
        if bare_name.endswith(row.extensions):
            return row
    extensions = ", ".join(row.extensions[0] for row in _TABLE)
    raise InputError(
        f"cannot tell the format of {path} from its name; use one of the extensions {extensions}, "
        f"or say {' or '.join(f'format={name!r}' for name in FORMATS)}"
    )
