"""Reads a file's bytes, and handles gzip, bzip2 and zip within limits on their size."""

import bz2
import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any

from pfjit import _memory
from pfjit._errors import InputError
from pfjit._parallel import Runner

# Places in a text are held in 32 bits.
MAX_BYTES = 4_000_000_000

# An archive is a decompression bomb if it yields this many bytes more than this ratio allows.
MAX_RATIO, _FREE_BYTES = 200, 2**26

# XML takes far longer to parse, so its allowance is smaller.
FREE_XML_BYTES = 2**18

# A line costs more memory than its bytes do, so an archive's lines have a limit of their own.
_FREE_LINES, _LINES_PER_BYTE = 2**20, 20

# The fewest bytes that are worth a thread.
_PART_BYTES = 2**22

_UNPACK = "unpack it first"

_SUFFIX = re.compile(r"\.(gz|bz2|zip)\Z", re.IGNORECASE)
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
_DAMAGE = (OSError, EOFError, zlib.error, zipfile.BadZipFile, NotImplementedError, ValueError)


def split_name(file_name: str) -> tuple[str, str]:
    """Return a name without the suffix that says how it is packed, and that suffix or ""."""
    bare = _SUFFIX.sub("", file_name)
    return bare, file_name[len(bare) :]


def read_file(path: Path) -> bytes:
    """Return a file's bytes as they are."""
    try:
        check_size(str(path), size := path.stat().st_size)
        if size > _PART_BYTES and hasattr(os, "preadv") and (raw := _read_in_parts(path, size)):
            return raw
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from error


def check_size(name: str, n_bytes: int) -> None:
    """Refuse more text than can be read."""
    if n_bytes > MAX_BYTES:
        raise InputError(f"{name} holds over {MAX_BYTES / 1e9:.0f} GB of text; split the file")
    _memory.require(2 * n_bytes, f"reading {name}", "split the file")


def check_lines(name: str, data: bytes, packed_size: int) -> None:
    """Refuse more lines than an ordinary archive of this size would hold."""
    most = _FREE_LINES + _LINES_PER_BYTE * packed_size
    if len(data) > most and max(map(data.count, b"\r\n")) > most:
        raise bomb_error(name)


def bomb_error(name: str, cure: str = _UNPACK) -> InputError:
    """Return the error for a decompression bomb: an archive that holds far more than is usual."""
    return InputError(f"{name} unpacks to far more than its size; if you trust it, {cure}")


def decompressed(name: str, raw: bytes) -> bytes:
    """Undo gzip or bzip2. Other bytes are returned as they are."""
    unpack: Any = gzip.open if raw.startswith(b"\x1f\x8b") else _BZIP2.match(raw) and bz2.open
    if not unpack:
        return raw
    packed = io.BytesIO(raw)
    with _reporting_damage(name), unpack(packed) as stream:
        return _read_bounded(name, stream, packed)


class Zip:
    """A zip archive in memory. `cure` is the advice for one that unpacks to too much."""

    def __init__(self, name: str, raw: bytes, cure: str = _UNPACK) -> None:
        self._name, self._packed, self._cure = name, io.BytesIO(raw), cure
        with _reporting_damage(name):
            self._archive = zipfile.ZipFile(self._packed)
        # macOS adds a hidden companion for each file.
        self.members = [
            member
            for member in self._archive.namelist()
            if not member.endswith("/") and not PurePosixPath(member).name.startswith(".")
        ]

    @staticmethod
    def holds(raw: bytes) -> bool:
        """Tell whether some bytes are a zip archive."""
        return raw.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    @property
    def is_workbook(self) -> bool:
        """Whether this is an Office file, which is a zip archive too."""
        return "[Content_Types].xml" in self.members

    @property
    def is_sparse_matrix(self) -> bool:
        """Whether this is one matrix in several parts, as SciPy saves it."""
        return {"format.npy", "shape.npy", "data.npy"} <= set(self.members)

    def read(self, member: str) -> bytes:
        """Return one of the files."""
        self._check(entry := self._archive.getinfo(member))
        with _reporting_damage(self._name), self._archive.open(entry) as stream:
            return _read_bounded(self._name, stream, self._packed, self._cure)

    def check_workbook(self) -> None:
        """Refuse a bomb before another library unpacks the files. `zipfile` obeys stated sizes."""
        entries, size = self._archive.infolist(), len(self._packed.getbuffer())
        for entry in entries:
            self._check(entry)
        excess = sum(max(entry.file_size - MAX_RATIO * entry.compress_size, 0) for entry in entries)
        if excess > FREE_XML_BYTES or sum(entry.compress_size for entry in entries) > size:
            raise bomb_error(self._name, "save it as CSV")

    def _check(self, entry: zipfile.ZipInfo) -> None:
        # `zipfile` would unpack the rarer methods in steps of any size.
        if entry.flag_bits & 1 or entry.compress_type not in (
            zipfile.ZIP_STORED,
            zipfile.ZIP_DEFLATED,
        ):
            raise InputError(
                f"{self._name} has a password, or is not packed by deflate; unpack it first"
            )


@contextmanager
def compressing(stream: IO[bytes], suffix: str) -> Iterator[Any]:
    """Pack what is written as gzip or bzip2, if the suffix asks for that."""
    if suffix == ".gz":
        # With no name or time in the archive, the same network gives the same bytes.
        with gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0) as packing:
            yield packing
    elif suffix == ".bz2":
        with bz2.open(stream, "wb") as packing_bz2:
            yield packing_bz2
    else:
        yield stream


def new_member(archive: zipfile.ZipFile, name: str) -> Any:
    """Open a file in a zip archive for writing."""
    entry = zipfile.ZipInfo(name)
    entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
    return archive.open(entry, "w", force_zip64=True)


def _read_in_parts(path: Path, size: int) -> bytes | None:
    """Read on all cores, as filling fresh memory is slow. None if `size` proves to be wrong."""
    whole = io.BytesIO(bytes(size))  # It gives its bytes back without a copy.
    with path.open("rb") as file, Runner(progress=False) as runner:

        def read_part(start: int, stop: int) -> int:
            return os.preadv(file.fileno(), [whole.getbuffer()[start:stop]], start)

        n_read = sum(runner.map(read_part, size, min_chunk=_PART_BYTES))
        is_whole = n_read == size == os.fstat(file.fileno()).st_size
    return whole.getvalue() if is_whole else None


def _read_bounded(name: str, stream: IO[bytes], packed: io.BytesIO, cure: str = _UNPACK) -> bytes:
    """Read a stream to its end. An ordinary start does not excuse a bomb that follows it."""
    unpacked, excess, taken = io.BytesIO(), 0, packed.tell()
    while chunk := stream.read(2**22):
        excess = max(excess + len(chunk) - MAX_RATIO * (packed.tell() - taken), 0)
        taken = packed.tell()
        if excess > _FREE_BYTES:
            raise bomb_error(name, cure)
        unpacked.write(chunk)
        check_size(name, unpacked.tell())
    return unpacked.getvalue()


@contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{name} is damaged or cut short ({error}); fetch it again") from error
