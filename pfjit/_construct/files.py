"""Reads documents from files and folders."""

from pathlib import Path

from pfjit._io.text import load


def read_text(path: Path, encoding: str | None) -> str:
    """Return a file's text, with a line feed at the end of each line."""
    return load(path, encoding).data.decode().replace("\r\n", "\n").replace("\r", "\n")
