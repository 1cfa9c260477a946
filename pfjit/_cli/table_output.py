"""Where a command's table goes."""

import sys
from collections.abc import Iterable
from pathlib import Path

from pfjit._errors import InputError
from pfjit._files import check_destination, whole_file

_DELIMITERS = {".csv": ",", ".tsv": "\t"}


class TableOutput:
    """A CSV or TSV file, or standard output. It is checked at once, before any long work."""

    def __init__(self, path: str | None) -> None:
        self._path = None if path in (None, "-") else Path(str(path))
        if self._path is not None:
            if self._path.suffix.lower() not in _DELIMITERS:
                raise InputError(f"cannot write a table to {path}: end its name in .csv or .tsv")
            check_destination(self._path)

    def write(self, header: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
        """Write rows under a header."""
        from pfjit._io import write_table

        if self._path is None:
            write_table(header, rows, sys.stdout.buffer)
            sys.stdout.flush()
            return
        with whole_file(self._path) as stream:
            write_table(header, rows, stream, _DELIMITERS[self._path.suffix.lower()])
