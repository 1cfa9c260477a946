"""What a reader is given: a file, a member of a zip archive, or standard input."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from pfjit._cached_property import cached_property
from pfjit._errors import InputError
from pfjit._io.core import binary, compression
from pfjit._io.core.compression import Zip
from pfjit._io.core.text import Text, choices, decode


@dataclass(frozen=True)
class Source:
    """Unpacked bytes. `name` is for messages, and `file_name` tells the format.

    `beside` returns the file of a given name in the same folder, if there is one.
    """

    name: str
    file_name: str
    data: bytes
    encoding: str | None
    packed_size: int
    beside: Callable[[str], "Source | None"]
    is_member: bool = False

    @cached_property
    def text(self) -> Text:
        """The content as UTF-8."""
        compression.check_lines(self.name, self.data, self.packed_size)
        return decode(self.name, self.data, self.encoding)

    @property
    def xml(self) -> Text:
        """The content as UTF-8, within the stricter limit on packed XML, GML and JSON."""
        if len(self.data) > compression.FREE_XML_BYTES + compression.MAX_RATIO * self.packed_size:
            raise compression.bomb_error(self.name)
        return self.text


def open_source(
    path: Path,
    encoding: str | None,
    member: str | None = None,
    shortlist: Callable[[list[str]], list[str]] = list,
) -> Source:
    """Unpack a file, or standard input for "-". `shortlist` narrows down a zip archive's files."""
    is_piped = str(path) == "-"
    name = "standard input" if is_piped else str(path)
    raw = standard_input() if is_piped else compression.read_file(path)
    if Zip.holds(raw):
        archive = Zip(name, raw)
        binary.refuse_document(name, archive.members)
        if not archive.is_workbook and not archive.is_sparse_matrix:
            chosen = _choose(name, archive.members, member, shortlist)
            return _member(name, archive, chosen, encoding, len(raw))
    if member is not None:
        raise InputError(f"{name}: member={member!r} applies only to a zip archive; leave it out")

    file_name, suffix = compression.split_name(path.name)

    def beside(wanted: str) -> Source | None:
        paths = (path.parent / form for form in (wanted, wanted + suffix, wanted.upper()))
        found = None if is_piped else next(filter(Path.is_file, paths), None)
        return None if found is None else open_source(found, encoding)

    return Source(name, file_name, compression.decompressed(name, raw), encoding, len(raw), beside)


def read_text(path: Path, encoding: str | None) -> Text:
    """Unpack and decode a file, or standard input for "-". A zip archive is not opened."""
    if (name := str(path)) == "-":
        return open_source(path, encoding).text
    raw = compression.read_file(path)
    data = compression.decompressed(name, raw)
    return Source(name, path.name, data, encoding, len(raw), lambda _: None).text


@contextmanager
def naming_file(source: Source) -> Iterator[None]:
    """Put the file's name before the errors of code that knows no files."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def standard_input() -> bytes:
    """Return all of standard input, within the limit on a file's size."""
    if sys.stdin is None or not hasattr(sys.stdin, "buffer"):
        raise InputError("there is no standard input to read; give the path of a file")
    chunks, size = [], 0
    while chunk := sys.stdin.buffer.read(2**24):
        chunks.append(chunk)
        compression.check_size("standard input", size := size + len(chunk))
    return b"".join(chunks)


def _choose(
    name: str, members: list[str], wanted: str | None, shortlist: Callable[[list[str]], list[str]]
) -> str:
    if not members:
        raise InputError(f"{name} is an empty archive; check that it was saved in full")
    if wanted is None:
        found = shortlist(members) or members
    else:
        endings = f"/{wanted}", f"/{wanted}.npy"  # NumPy knows an array by its bare name.
        found = [member for member in members if f"/{member}".endswith(endings)]
    if wanted in members:
        return wanted
    if len(found) != 1:
        fault = "holds several files" if found else f"has no file {wanted!r}"
        raise InputError(f"{name} {fault}; {choices('member', found or members)}")
    return found[0]


def _member(name: str, archive: Zip, member: str, encoding: str | None, size: int) -> Source:
    path = PurePosixPath(member)

    def beside(wanted: str) -> Source | None:
        place = str(path.parent / wanted).lower()
        found = next((other for other in archive.members if other.lower() == place), None)
        return None if found is None else _member(name, archive, found, encoding, size)

    data = archive.read(member)
    return Source(f"{name}/{member}", path.name, data, encoding, size, beside, is_member=True)
