"""Tells a waiting user that pfjit is compiling."""

import sys

_NOWHERE_TO_KEEP = "to do so only once, set NUMBA_CACHE_DIR to a folder that can be written"

on_command_line = False  # There, standard error is for messages even if it is no terminal.
has_announced = False


def announce_compiling(*, is_kept: bool) -> None:
    """Say, once in a process, why the work does not start."""
    global has_announced
    if not has_announced and sys.stderr is not None and (on_command_line or someone_is_watching()):
        has_announced = True
        outlook = "later runs start at once" if is_kept else _NOWHERE_TO_KEEP
        print(f"pfjit is compiling for this kind of work; {outlook}.", file=sys.stderr, flush=True)


def someone_is_watching() -> bool:
    """Tell whether standard error is a terminal or a notebook."""
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel.")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())
