"""Turns whatever a map is made from into a table of records, or else a network."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import Any

import pandas as pd

from pfjit._construct.documents import as_documents
from pfjit._errors import InputError, counted
from pfjit._io import formats, read, records, signatures
from pfjit._io.core.compression import Zip, read_file, split_name
from pfjit._io.core.source import Source, open_source
from pfjit._io.corpora import files, pubtator, text_columns
from pfjit._io.records.files import visible_files
from pfjit._io.records.formats import FORMATS as EXPORT_FORMATS, table_layout
from pfjit._io.records.headers import Layout, layout_of
from pfjit._io.records.record import COLUMNS, LISTS, NUMBERS, year_in
from pfjit._mapping.choices import Choices
from pfjit._network import Network, as_network
from pfjit._network.converters.frames import as_pandas, as_values, is_instance
from pfjit._network.inference.column_roles import end_columns
from pfjit._parallel import Runner

_TABLES = (".csv", ".tsv", ".json", ".jsonl", ".ndjson")
_LOOSE_ENDINGS = (*_TABLES, ".xlsx", ".txt")
_TEXT_COLUMN = re.compile(r"""(?:^|[,;\t{])\s*"?(?:text|abstract)"?\s*(?:[,;:\t]|$)""", re.I)
_JSON_NETWORK = re.compile(r'"(?:nodes|links|edges)"\s*:')
_FILE_NAME = re.compile(r"\S+\.[A-Za-z]{2,7}")
_WORD = re.compile(r"[^\W\d_]{2,}")
_WORDS_IN_A_LINE, _WORDS_IN_A_CELL = 4, 7  # The most that usually make up labels.
_FEW_FILES, _LARGEST_FILES = 10, 5


def paths_in(data: Any) -> list[Path]:
    """Return the paths that `data` is, or none if it is the data itself."""
    if isinstance(data, str) and len(data.split()) > 8 and not os.path.exists(data):  # noqa: PTH110
        raise InputError("a map needs many texts; give them in a list, or give a path")
    if isinstance(data, str | os.PathLike):
        return [Path(data)]
    if isinstance(data, list | tuple) and data and all(map(_names_file, data)):
        return list(map(Path, data))
    return []


def from_memory(data: Any, column: Any, choices: Choices) -> pd.DataFrame | Network:
    """Take a network in any form, a table of records or texts, or a list of texts."""
    data = as_pandas(data)
    if is_instance(data, "pandas", "DataFrame"):
        data = _from_frame(data, column)
    elif column is not None:
        raise InputError(f"column={column!r} is for a DataFrame or a file; leave it out")
    elif not isinstance(data, Network):
        items = data.values() if isinstance(data, Mapping) else as_values(data)
        is_graph = hasattr(data, "is_directed") or getattr(data, "ndim", 1) > 1
        texts = [] if is_graph or not isinstance(items, Iterable) else list(items)
        if any(isinstance(text, str) for text in texts):
            with Runner() as runner:
                as_documents(texts, None, None, None, runner)  # Refuses what is not text.
            data = _of_texts([text if isinstance(text, str) else "" for text in texts])
        elif isinstance(data, list | tuple) and not data:
            raise InputError("there is nothing to map; give records, texts, paths or a network")
        else:
            data = as_network(data)
    if isinstance(data, pd.DataFrame):
        if data.empty:
            raise InputError("the table has no record, so there is nothing to map")
        choices.note(f"Took {counted(len(data), noun_of(data))}")
    return data


def from_files(
    paths: Sequence[Path], column: Any, reading: Mapping[str, Any], choices: Choices, runner: Runner
) -> pd.DataFrame | Network:
    """Read exports, documents or one network. `reading` has keywords of `pfjit.read`."""
    format, encoding = reading.get("format"), reading.get("encoding")
    kinds = [_kind_of(path, column, reading) for path in paths]
    if "network" in kinds:
        if len(paths) > 1:
            raise InputError(
                f"{paths[kinds.index('network')]} was taken for a network, and a map is made of "
                "one network alone; give one file, or join several with `pfjit merge`"
            )
        return _read_network(paths[0], reading)

    tables = []
    if exports := [path for path, kind in zip(paths, kinds, strict=True) if kind == "records"]:
        table = records.read_records(exports, format=format, encoding=encoding)
        told = table.attrs
        dropped = f", after dropping {counted(told['duplicates'], 'duplicate')}"
        choices.note(
            f"Read {counted(len(table), 'record')} from {counted(told['files'], 'file')} "
            f"({', '.join(told['formats'])}){dropped * bool(told['duplicates'])}"
        )
        tables.append(table)
    if others := [path for path in paths if path not in exports]:
        wanted = _as_list(column)
        texts = files.read_files(others, format, wanted, encoding, runner)
        tables.append(_of_texts(texts, _years_in_tables(others, len(texts), encoding, runner)))
        n_texts = sum(bool(text.strip()) for text in texts)
        choices.note(f"Read {counted(n_texts, 'document')}")
    if len(tables) == 1:
        return tables[0]
    return records.as_records(pd.concat(tables, ignore_index=True))


def noun_of(table: pd.DataFrame) -> str:
    """Return what to call a row of records."""
    return "document" if "documents" in table.attrs.get("formats", ()) else "record"


def texts_of(table: pd.DataFrame) -> list[str]:
    """Return the title and the abstract of each record, as one text."""
    parts = table[["title", "abstract"]].astype(object).fillna("").to_numpy()
    return ["\n\n".join(filter(None, pair)) for pair in parts]


def _read_network(path: Path, reading: Mapping[str, Any]) -> Network:
    try:
        return read(path, **reading)
    except InputError as error:
        if set(reading) - {"encoding"} or _ending(path.name) not in ("", *_LOOSE_ENDINGS):
            raise
        raise InputError(
            f"{error}. It was taken for a network; if it holds documents, say format='lines' or "
            "name their column with column='...'"
        ) from None


def _names_file(item: object) -> bool:
    if not isinstance(item, str):
        return isinstance(item, os.PathLike)
    return os.path.exists(item) or bool(_FILE_NAME.fullmatch(item))  # noqa: PTH110 - May be long.


def _as_list(column: Any) -> list[Any]:
    return [] if column is None else list(column) if isinstance(column, list | tuple) else [column]


def _from_frame(frame: pd.DataFrame, column: Any) -> pd.DataFrame | Network:
    names, wanted = list(frame.columns), _as_list(column)
    layout = layout_of(names)
    has_text = text_columns.are_among(names, ["text"]) and "abstract" not in layout.places
    if not wanted and not has_text and _lists_publications(layout):
        return records.as_records(frame)
    is_of_texts = len(names) == 1 or text_columns.are_among(names, ())
    if not wanted and (not is_of_texts or end_columns(list(map(str, names)))):
        return as_network(frame)
    places = text_columns.choose(names, wanted or (names if len(names) == 1 else []), "the table")
    texts = list(map(text_columns.joined, frame.iloc[:, places].to_numpy(object)))
    dates = frame.iloc[:, layout.places["year"][0]] if "year" in layout.places else ()
    return _of_texts(texts, [year_in(str(date)) for date in dates])


def _lists_publications(layout: Layout) -> bool:
    if layout.is_export:
        return True
    return layout.may_be_records and not end_columns(list(map(str, layout.names)))


def _of_texts(texts: Sequence[str], years: Sequence[int | None] = ()) -> pd.DataFrame:
    """Return records that have only an abstract and perhaps a year. A blank text keeps its row."""
    if not any(text.strip() for text in texts):
        raise InputError("there is no document that holds any text; check the input")
    columns: dict[str, Sequence[Any]] = dict.fromkeys(COLUMNS, [None] * len(texts))
    columns |= {name: [[] for _ in texts] for name in LISTS}
    columns["id"] = [f"document {number + 1}" for number in range(len(texts))]
    columns["abstract"] = [str(text).strip() or None for text in texts]
    columns["year"] = years or columns["year"]
    table = pd.DataFrame(
        {
            name: pd.Series(values, dtype="Int64" if name in NUMBERS else object)
            for name, values in columns.items()
        }
    )
    table.attrs = {"formats": {"documents": len(texts)}}
    return table


def _years_in_tables(
    paths: Sequence[Path], n_texts: int, encoding: str | None, runner: Runner
) -> list[int | None]:
    """Return the years of the documents, if all are rows of tables that have such a column."""
    if all(_ending(path.name) in _TABLES for path in paths):
        for name in ("year", "date"):
            with suppress(InputError):
                if len(cells := files.read_files(paths, None, [name], encoding, runner)) == n_texts:
                    return list(map(year_in, cells))
    return []


def _ending(name: str) -> str:
    return Path(split_name(name)[0]).suffix.lower()


def _kind_of(path: Path, column: Any, reading: Mapping[str, Any]) -> str:
    """Tell whether a path holds "records", "documents" or a "network"."""
    format, encoding = reading.get("format"), reading.get("encoding")
    if column is not None:
        return "documents"
    if set(reading) - {"format", "encoding"} or format in formats.FORMATS:
        return "network"
    if format is not None:
        return "records" if format in EXPORT_FORMATS else "documents"
    if str(path) == "-":
        raise InputError(
            "say what standard input holds, such as format='wos', format='lines' or format='csv'"
        )
    if path.is_dir():
        found = sorted(visible_files(path), key=lambda file: -file.stat().st_size)
        kinds = [_kind_in_folder(file, encoding) for file in found[:_LARGEST_FILES]]
        return _kind_of_many(kinds, len(found))
    if Zip.holds(raw := read_file(path)):
        archive = Zip(str(path), raw)
        if any(map(_is_named_as_network, archive.members)) or archive.is_sparse_matrix:
            return "network"
        if len(archive.members) > 1 and not archive.is_workbook:
            members = sorted(archive.members, key=lambda name: -len(archive.read(name)))
            kinds = [_kind_in_folder(path, encoding, name) for name in members[:_LARGEST_FILES]]
            return _kind_of_many(kinds, len(members))
    return _kind_of_file(open_source(path, encoding))


def _kind_in_folder(path: Path, encoding: str | None, member: str | None = None) -> str | None:
    try:
        return _kind_of_file(open_source(path, encoding, member))
    except InputError:  # The reader of the folder will name the file.
        return "records" if member is None and path.suffix.lower() == ".zip" else None


def _kind_of_many(largest: Sequence[str | None], n_files: int) -> str:
    """Judge by the largest files. One bibliography among many texts does not make them exports."""
    n_exports = largest.count("records")
    is_of_exports = n_exports > (0 if n_files <= _FEW_FILES else 1) or "documents" not in largest
    return "records" if n_exports and is_of_exports else "documents"


def _is_named_as_network(name: str) -> bool:
    named = formats._by_name(Path(name).name, None)
    return named is not None and (
        named.name.startswith("prx") or _ending(name) not in _LOOSE_ENDINGS
    )


def _kind_of_file(source: Source) -> str:
    if _is_named_as_network(source.file_name):
        return "network"
    if records.format_of(source) or _ending(source.file_name) in (".ris", ".bib", ".isi", ".ciw"):
        return "records"
    if Zip.holds(source.data):
        return "network"
    text = source.text
    shown = signatures.format_of(text)
    if shown not in (None, "json"):
        return "network"
    opening = text.data[: 2**16].decode(errors="ignore")
    header = opening if shown else opening.lstrip().partition("\n")[0].strip()
    if (layout := table_layout(text)) and _lists_publications(layout):
        has_text = text_columns.are_among(layout.names, ["text"])
        return "documents" if has_text and "abstract" not in layout.places else "records"
    has_ends = not shown and end_columns([name.strip('" ') for name in re.split("[,;\t]", header)])
    if _TEXT_COLUMN.search(header) and not has_ends and not _JSON_NETWORK.search(header):
        return "documents"
    if _ending(source.file_name) in (".jsonl", ".ndjson") or pubtator.holds(opening):
        return "documents"
    is_table = _ending(source.file_name) in _TABLES
    return "documents" if not (shown or has_ends) and _is_prose(opening, is_table) else "network"


def _is_prose(opening: str, is_table: bool) -> bool:
    """Tell lines of sentences from lines of labels and numbers."""
    lines = [line for line in opening.splitlines() if line.strip() and line[0] not in "#%"]
    rows = [re.split("[,;\t]" if is_table else "\t", line) for line in lines]
    most_words = [max(len(_WORD.findall(cell)) for cell in row) for row in rows]
    return bool(lines) and median(most_words) > (_WORDS_IN_A_CELL if is_table else _WORDS_IN_A_LINE)
