"""A file of text, unpacked and decoded as a network is, and within the same limits."""

from dataclasses import dataclass
from pathlib import Path

from pfjit._errors import InputError
from pfjit._io.core import compression, source


@dataclass(frozen=True)
class Source:
    """A file's name and its text, in which each line ends with a line feed."""

    name: str
    text: str

    @staticmethod
    def read(path: Path, encoding: str | None) -> "Source":
        """Unpack and decode a file, or standard input for "-"."""
        if (name := str(path)) == "-":
            text = source.open_source(path, encoding).text
        else:  # Not `open_source`, which would choose one file of a zip archive.
            raw = compression.read_file(path)
            data = compression.decompressed(name, raw)
            text = source.Source(name, path.name, data, encoding, len(raw), lambda _: None).text
        return Source(text.name, text.data.decode().replace("\r\n", "\n").replace("\r", "\n"))

    def lines(self) -> list[str]:
        """Return the lines. A form feed or a Unicode separator within one does not end it."""
        return self.text.split("\n")

    def error(self, line: int, message: str) -> InputError:
        """Return the error for a fault on a line, counted from 1."""
        return InputError(f"{self.name}, line {line}: {message}")
