"""Reads the records of files, folders and zip archives."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path, PurePosixPath

from pfjit._errors import InputError, counted, warn
from pfjit._io.core import binary, compression
from pfjit._io.core.compression import Zip
from pfjit._io.core.source import Source, standard_input
from pfjit._io.records import formats, tables
from pfjit._io.records.reading import Reading
from pfjit._io.records.record import Record
from pfjit._parallel.progress import Progress

_MOST_NAMED = 10

_Advance = Callable[[float], None]


class Collection:
    """Gathers the records of many files."""

    def __init__(self, format: str | None = None, encoding: str | None = None) -> None:
        self.records: list[Record] = []
        self.n_files = 0
        self._format, self._encoding = format, encoding
        self._references = bytearray()

    def add_paths(self, paths: Sequence[Path], progress: Progress) -> None:
        """Read files and folders."""
        for done, path in enumerate(paths):

            def advance(share: float, done: int = done) -> None:
                progress.show("Reading records", (done + share) / len(paths))

            if path.is_dir():
                files = visible_files(path)
                self._add_each(str(path), [partial(self.add_file, file) for file in files], advance)
            else:
                self.add_file(path, advance)

    def add_source(self, source: Source, advance: _Advance = lambda _: None) -> None:
        """Read one export."""
        reading = Reading(source, advance, self._references)
        records = list(formats.reader_for(reading, self._format)(reading))
        reading.report(len(records))
        if not records:
            told = f", or leave out format={self._format!r}" if self._format else ""
            raise InputError(
                f"{source.name} holds no records; check that it was saved in full{told}"
            )
        self.records += records
        self.n_files += 1

    def add_file(self, path: Path, advance: _Advance = lambda _: None) -> None:
        """Read a file or a zip archive, or standard input for "-"."""
        is_piped = str(path) == "-"
        raw = standard_input() if is_piped else compression.read_file(path)
        self._add_bytes("standard input" if is_piped else str(path), raw, len(raw), advance)

    def _add_member(
        self, name: str, archive: Zip, member: str, size: int, advance: _Advance
    ) -> None:
        name, raw = f"{name}/{member}", archive.read(member)
        if Zip.holds(raw) and not Zip(name, raw).is_workbook:
            raise InputError(f"{name} is an archive within another; unpack it first")
        self._add_bytes(name, raw, size, advance)

    def _add_bytes(self, name: str, raw: bytes, packed_size: int, advance: _Advance) -> None:
        if Zip.holds(raw):
            archive = Zip(name, raw)
            binary.refuse_document(name, archive.members)
            if not archive.is_workbook:
                add = partial(self._add_member, name, archive)
                members = [partial(add, member, packed_size) for member in sorted(archive.members)]
                self._add_each(name, members, advance)
                return
        file_name = compression.split_name(PurePosixPath(name).name)[0]
        data = compression.decompressed(name, raw)
        source = Source(name, file_name, data, self._encoding, packed_size, lambda _: None)
        self.add_source(source, advance)

    def _add_each(
        self, name: str, files: Sequence[Callable[[_Advance], None]], advance: _Advance
    ) -> None:
        """Read the files of a folder or an archive, and name those that cannot be read."""
        n_before, skipped = self.n_files, []
        for done, add in enumerate(files):
            try:
                add(partial(lambda done, share: advance((done + share) / len(files)), done))
            except InputError as error:
                skipped.append(str(error).partition(tables.NO_COLUMNS)[0])
        reasons = "".join(f"\n  {reason}" for reason in skipped[:_MOST_NAMED])
        reasons += f"\n  and {len(skipped) - _MOST_NAMED:,} more" * (len(skipped) > _MOST_NAMED)
        if self.n_files == n_before:
            raise InputError(f"{name} holds no export that can be read; check the path{reasons}")
        if skipped:
            warn(f"{name}: skipped {counted(len(skipped), 'file')}:{reasons}")


def visible_files(folder: Path) -> list[Path]:
    """Return the files in a folder and its subfolders, without the hidden ones."""
    return sorted(
        file
        for file in folder.rglob("*")
        if file.is_file() and not any(part[0] == "." for part in file.relative_to(folder).parts)
    )
