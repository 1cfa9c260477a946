"""Keeps a narrow encoding, a full disk or a closed pipe from ending a command badly."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

import click

PIPE_CLOSED = "pfjit.pipe_closed"


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Escape the characters that a stream cannot encode, and report a failed write in one line.

    Networks and tables are written as UTF-8 bytes, so only text for people is ever escaped.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        yield
    except OSError as error:  # From --help or --version. A command reports its own.
        click.ClickException(str(error)).show()
        _flush_or_discard()
        sys.exit(1)
    except SystemExit as ending:
        if ending.code:
            _flush_or_discard()
        raise


@contextmanager
def until_closed(stream: TextIO) -> Iterator[None]:
    """Let a command go on to write its files when a reader, such as `head`, closes the pipe."""
    try:
        yield
        stream.flush()
    except BrokenPipeError:
        _discard(stream)
        click.get_current_context().meta[PIPE_CLOSED] = True


def _flush_or_discard() -> None:
    """Drop the output that cannot be written, or Python would try again at exit, and complain."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        _discard(sys.stdout)


def _discard(broken: TextIO) -> None:
    """Point a stream at the null device, and the other one too if they share a file."""
    with suppress(OSError), open(os.devnull, "wb") as null:  # noqa: PTH123
        for stream in {sys.stdout, sys.stderr} - {broken, None}:
            with suppress(OSError):
                if os.path.sameopenfile(stream.fileno(), broken.fileno()):
                    os.dup2(null.fileno(), stream.fileno())
        os.dup2(null.fileno(), broken.fileno())
