"""Turns a file into UTF-8, however it was encoded, and names places in it."""

import codecs
import re
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate
from typing import Self

from pfjit._cached_property import cached_property
from pfjit._errors import InputError, warn
from pfjit._io.core import binary
from pfjit._io.core.compression import check_size

# UTF-32 comes first, since its little-endian mark opens with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}

_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")

# Western text has few accented letters in a row, and no pair of bytes that is valid UTF-8.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2-\xdf][\x80-\xbf]")


@dataclass(frozen=True)
class Text:
    """A file's content as UTF-8, with no zero byte, and a line feed at its end."""

    name: str
    data: bytes

    @cached_property
    def string(self) -> str:
        """The content as a string in which every line ends with a line feed."""
        return self.data.decode().replace("\r\n", "\n").replace("\r", "\n")

    def lines(self) -> list[str]:
        """Return the lines. A form feed or a Unicode separator within one does not end it."""
        return self.string.split("\n")

    def place(self, offset: int) -> str:
        """Return the file and line of a byte, for a message."""
        return _place(self.name, self.data, offset)

    def error(self, message: str, offset: int | None = None) -> InputError:
        """Return the error for a fault at a byte, or in the file as a whole."""
        return InputError(f"{self.name if offset is None else self.place(offset)}: {message}")

    def error_on_line(self, line: int, message: str) -> InputError:
        """Return the error for a fault on a line, counted from 1."""
        return InputError(f"{self.name}, line {line}: {message}")


@dataclass(frozen=True)
class Rewritten(Text):
    """A table made from another source, whose messages name that source's lines or rows."""

    unit: str
    numbers: list[int]
    ends: list[int]

    @classmethod
    def of(cls, name: str, rows: list[str], unit: str, numbers: list[int]) -> Self:
        """Join rows, each of which has a number in the source."""
        lines = [f"{row}\n".encode(errors="replace") for row in rows]
        return cls(name, b"".join(lines) + b"\n", unit, numbers, list(accumulate(map(len, lines))))

    def place(self, offset: int) -> str:
        """Return the file and the line or row of a byte, for a message."""
        return f"{self.name}, {self.unit} {self.numbers[bisect_right(self.ends[:-1], offset)]}"


def decode(name: str, raw: bytes, encoding: str | None) -> Text:
    """Return a file as text. Without `encoding`, it is as marked, or UTF-8, or Windows-1252."""
    binary.refuse_known(name, raw)
    try:
        return _decoded(name, raw, encoding)
    except InputError:
        if encoding is None and not raw.startswith(tuple(_BYTE_ORDER_MARKS)):
            binary.refuse_unknown(name, raw)
        raise


def _decoded(name: str, raw: bytes, encoding: str | None) -> Text:
    # DOS programs end a file with Ctrl-Z.
    data = _as_utf8(name, raw, encoding).removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    check_size(name, len(data))
    if not data or data.isspace():
        raise InputError(f"{name} is empty; check that it was saved or copied in full")
    text = Text(name, data if data.endswith(b"\n") else data + b"\n")
    if (zero := data.find(b"\0")) >= 0:
        raise text.error("there is a zero byte; remove it, or give the file's encoding='...'", zero)
    return text


def shown(value: str) -> str:
    """Quote a piece of a file for a message, cut short if it is long."""
    return repr(value if len(value) <= 60 else value[:57] + "...")


def choices(keyword: str, values: list[str]) -> str:
    """Offer the values that a keyword could have, for a message."""
    offers = (f"{keyword}={value!r}" for value in values[:14])
    return f"say {' or '.join(offers)}{', ...' if len(values) > 14 else ''}"


def _place(name: str, data: bytes, offset: int) -> str:
    feeds, returns, both = (data.count(end, 0, offset) for end in (b"\n", b"\r", b"\r\n"))
    return f"{name}, line {feeds + returns - both + 1}"


def _as_utf8(name: str, raw: bytes, encoding: str | None) -> bytes:
    encoding = encoding or _marked_encoding(raw)
    if encoding is not None:
        return _recoded(name, raw, encoding)
    if raw.isascii():
        return raw
    try:
        raw.decode()
    except UnicodeDecodeError as error:
        if b"\0" in raw:  # Not text at all, as the caller will report.
            return raw
        if (declared := _XML_ENCODING.match(raw)) and not declared[1].lower().startswith(b"utf"):
            return _recoded(name, raw, declared[1].decode())
        as_utf8 = raw.decode(errors="replace")
        n_stray = as_utf8.count("\ufffd")
        if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) >= 3 * n_stray:
            raise InputError(
                f"{_place(name, raw, error.start)}: the byte {raw[error.start]:#04x} is not UTF-8, "
                "as most of the file is; retype that character, or give the file's encoding='...'"
            ) from None
        data = _recoded(name, raw, "windows-1252")
        if odd := _NOT_WESTERN.search(raw):
            warn(
                f"{_place(name, raw, odd.start())}: the file is not UTF-8, and as Windows-1252 it "
                f"has {odd[0].decode('windows-1252')!r}; if that is wrong, give its encoding='...'"
            )
        return data
    return raw


def _marked_encoding(raw: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if raw.startswith(mark):
            return encoding
    # In UTF-16, each digit and delimiter has a zero byte on one side.
    even, odd = raw[0:1000:2].count(0), raw[1:1000:2].count(0)
    if abs(even - odd) > min(len(raw), 1000) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _recoded(name: str, raw: bytes, encoding: str) -> bytes:
    try:
        return raw.decode(encoding).encode()
    except (LookupError, UnicodeEncodeError):
        raise InputError(f"{name}: unknown encoding {encoding!r}; try encoding='utf-8'") from None
    except UnicodeDecodeError as error:
        before = raw[: error.start].decode(encoding, "replace").encode()
        raise InputError(
            f"{_place(name, before, len(before))}: the byte {raw[error.start]:#04x} is not "
            f"{encoding} text; give the file's encoding='...', or save it as UTF-8"
        ) from None
