"""`read_records`, and the gate through which all records pass on their way to a network."""

import os
import reprlib
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pfjit._errors import InputError, check_choice, counted, warn
from pfjit._files import StrPath
from pfjit._io.records import tables
from pfjit._io.records.duplicates import without_duplicates
from pfjit._io.records.files import Collection
from pfjit._io.records.formats import FORMATS
from pfjit._io.records.record import COLUMNS, LISTS, NUMBERS, Record, doi_in
from pfjit._memory import collector_paused
from pfjit._network.converters.frames import as_pandas
from pfjit._parallel.progress import Progress

if TYPE_CHECKING:
    import pandas as pd


def read_records(
    paths: StrPath | Iterable[StrPath],
    *,
    format: str | None = None,
    encoding: str | None = None,
    progress: bool | None = None,
) -> "pd.DataFrame":
    r"""Read the publications in bibliographic exports into one table.

    Records that share an id or a DOI are one publication, of which the fullest record is kept.

    Parameters
    ----------
    paths : str or path-like, or several of them
        Files, folders or zip archives, from any mix of databases, or ``"-"`` for standard input.
        A file may be packed with gzip or bzip2.
    format : str, optional
        One of "wos" (Web of Science), "scopus", "openalex", "lens", "dimensions", "ris", "bibtex",
        "medline" and "table", which is any CSV, Excel or JSON file with recognisable columns. By
        default the content of each file tells.
    encoding : str, optional
        By default what a byte-order mark says, or else UTF-8, or else Windows-1252.
    progress : bool, optional
        Whether to draw a progress bar. By default, on long reads in a terminal or notebook.

    Returns
    -------
    pandas.DataFrame
        A row for each publication. The columns ``id``, ``doi``, ``title``, ``abstract``,
        ``source``, ``volume``, ``page`` (the first) and ``source_abbreviation`` hold text, and
        ``year`` and ``citations`` whole numbers; any but ``id`` may be missing. ``authors``,
        ``keywords``, ``index_keywords`` and ``references`` hold lists of strings. Its ``attrs``
        count the records of each format ("formats"), the "files" and the dropped "duplicates".

    Raises
    ------
    InputError
        If a file that you name is no export, or most of its records are malformed.

    Warns
    -----
    InputWarning
        Of all that is left out: duplicates, malformed records, and other files in a folder.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "papers.csv")
    ...     _ = path.write_text("Title,Year,Keywords\nOn oaks,2001,oak; acorn")
    ...     records = read_records(path)
    >>> records.loc[0, "title"], records.loc[0, "keywords"]
    ('On oaks', ['oak', 'acorn'])
    """
    if format is not None:
        check_choice("format", format, FORMATS)
    with collector_paused():
        frame = _read(Collection(format, encoding), paths, progress)
        frame["references"] = frame["references"].map(lambda cited: [*iter(cited)])
    return frame


def as_packed_records(data: Any, progress: bool | None = None) -> "pd.DataFrame":
    """Do as `as_records` does, but leave Web of Science's references as `packed.Lines`."""
    if hasattr(type(data), "columns"):
        return as_records(data)
    return _read(Collection(), data, progress)


def _read(collection: Collection, paths: Any, progress: bool | None) -> "pd.DataFrame":
    bar, is_complete = Progress(progress), False
    try:
        collection.add_paths(_as_paths(paths), bar)
        is_complete = True
    finally:
        bar.close(completed=is_complete)
    return _as_frame(collection.records, collection.n_files)


def as_records(data: Any, progress: bool | None = None) -> "pd.DataFrame":
    """Return paths, or a DataFrame with recognisable columns, as `read_records` returns records."""
    if not hasattr(type(data), "columns"):
        return read_records(data, progress=progress)
    frame: pd.DataFrame = as_pandas(data)
    if _is_in_form(frame):
        result = frame[list(COLUMNS)].reset_index(drop=True)
        result.attrs = {"formats": {"table": len(frame)}, "files": 0, "duplicates": 0} | frame.attrs
        return result
    result = _as_frame(list(tables.read_frame(frame)), n_files=0)
    result.attrs |= {key: frame.attrs[key] for key in ("formats", "files") if key in frame.attrs}
    return result


def distinct(records: list[Record]) -> list[Record]:
    """Drop the duplicates among some records, and say how many there were."""
    kept = without_duplicates(records)
    if n_dropped := len(records) - len(kept):
        warn(
            f"dropped {counted(n_dropped, 'duplicate')} of {counted(len(records), 'record')}, "
            "told by their ids or DOIs"
        )
    return kept


def _as_paths(given: Any) -> list[Path]:
    is_one = isinstance(given, str | bytes | os.PathLike) or not isinstance(given, Iterable)
    paths = [given] if is_one or hasattr(given, "columns") else list(given)
    if not paths:
        raise InputError("no file was given; give the path of an export, or of a folder of them")
    for path in paths:
        if not isinstance(path, str | os.PathLike) or path == "":
            raise InputError(f"{reprlib.repr(path)} is not a path; give files or folders")
    return list(map(Path, paths))


def _as_frame(records: list[Record], n_files: int) -> "pd.DataFrame":
    import numpy as np
    import pandas as pd

    kept = distinct(records)
    frame = pd.DataFrame(
        {
            name: pd.Series(
                np.fromiter((getattr(record, name) for record in kept), object, len(kept)),
                dtype="Int64" if name in NUMBERS else object,
            )
            for name in COLUMNS
        }
    )
    frame.attrs = {
        "formats": dict(Counter(record.format for record in kept)),
        "files": n_files,
        "duplicates": len(records) - len(kept),
    }
    return frame


def _is_in_form(frame: "pd.DataFrame") -> bool:
    """Tell whether a table is as `read_records` left it, and so need not be read again."""
    if not frame.columns.is_unique or not set(COLUMNS) <= set(frame.columns):
        return False
    texts = (frame[name].dropna().tolist() for name in COLUMNS if name not in (*LISTS, *NUMBERS))
    cells = [cell for name in LISTS for cell in frame[name].tolist()]
    dois = frame["doi"].dropna().tolist()
    return (
        all(frame[name].dtype == "Int64" for name in NUMBERS)
        and set(map(type, cells)) <= {list}
        and set(map(type, chain.from_iterable(chain(texts, cells)))) <= {str}
        and frame["id"].nunique() == len(frame)
        and len({doi for doi in dois if doi_in(doi) == doi}) == len(dois)
    )
