"""Keeps a narrow encoding or a full disk behind the standard streams from causing a traceback."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click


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


def _flush_or_discard() -> None:
    """Drop the output that cannot be written, or Python would try again at exit, and complain."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
