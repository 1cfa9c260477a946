"""What the readers of all formats share: a file's text, its progress, and its damaged records."""

import codecs
from collections.abc import Callable
from dataclasses import dataclass, field

from pfjit._cached_property import cached_property
from pfjit._errors import InputError, counted, warn
from pfjit._io.core import compression
from pfjit._io.core.source import Source

_BLOCK_BYTES = 2**20
_MOST_NAMED = 10


@dataclass
class Reading:
    """One file as it is read. `advance` is told what share of it is done."""

    source: Source
    advance: Callable[[float], None] = lambda _: None
    references: bytearray = field(default_factory=bytearray)  # The buffer of `packed.Lines`.
    _faults: list[tuple[str, str]] = field(default_factory=list)

    @cached_property
    def utf8(self) -> bytes:
        """The content as UTF-8. Decoding a large export whole would take thrice its memory."""
        source = self.source
        if source.encoding is None and len(source.data) > _BLOCK_BYTES and _is_utf8(source.data):
            compression.check_lines(source.name, source.data, source.packed_size)
            return source.data
        return source.text.data

    @property
    def has_faults(self) -> bool:
        """Whether any record was malformed."""
        return bool(self._faults)

    def text(self) -> str:
        """Return the content with plain line feeds, and without the marks of joined files."""
        return with_line_feeds(self.utf8).decode().replace("\ufeff", "")

    def leave_out(self, place: str, fault: str) -> None:
        """Note that the record at a place, such as "line 7", is malformed."""
        self._faults.append((place, fault))

    def report(self, n_read: int) -> None:
        """Name the malformed records. If they are the majority, the rest are no fair sample."""
        if not self._faults:
            return
        (place, fault), n_faults = self._faults[0], len(self._faults)
        message = f"{self.source.name}, {place}: {fault}"
        if others := [place for place, _ in self._faults[1:_MOST_NAMED]]:
            more = f" and {n_faults - _MOST_NAMED:,} more" if n_faults > _MOST_NAMED else ""
            message += f". Also malformed: {', '.join(others)}{more}"
        share = f"{n_faults:,} of {counted(n_faults + n_read, 'record')}"
        if n_faults > n_read:
            raise InputError(f"{message}. That is {share}; mend the file, or export it again")
        warn(f"{message}. Left out {share}; mend the file, or export it again")


def with_line_feeds(data: bytes) -> bytes:
    """Return a text in which each line ends with a line feed alone."""
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _BLOCK_BYTES):
            decoder.decode(data[start : start + _BLOCK_BYTES])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return b"\0" not in data
