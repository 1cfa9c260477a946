"""What a waiting user sees: a progress bar on long work, and a notice of compilation."""

import sys
import time
from typing import Any

_DELAY_SECONDS = 1.0
_STEPS = 1000
_NOWHERE_TO_KEEP = "to do so only once, set NUMBA_CACHE_DIR to a folder that can be written"

on_command_line = False  # There, standard error is for messages even if it is no terminal.
_has_announced = False


class Progress:
    """One line on standard error that shows the current stage and how much of it is done.

    Parameters
    ----------
    wanted : bool or None
        None draws the bar on long work in a terminal or notebook. True draws it at once, anywhere.
    """

    def __init__(self, wanted: bool | None) -> None:
        self._enabled = _someone_is_watching() if wanted is None else wanted
        self._due = time.monotonic() + (0 if wanted else _DELAY_SECONDS)
        self._bar: Any = None

    def show(self, stage: str, share: float) -> None:
        """Report that `share` of `stage`, from 0 to 1, is done."""
        if not self._enabled or time.monotonic() < self._due:
            return
        if self._bar is None:
            self._bar = _new_bar(stage)
        self._bar.update(round(min(share, 1.0) * _STEPS), stage=stage)

    def close(self, *, completed: bool) -> None:
        """End the bar's line."""
        if self._bar is not None:
            self._bar.finish(dirty=not completed)
            self._bar = None


def announce_compiling(*, is_kept: bool) -> None:
    """Say, once in a process, why the work does not start."""
    global _has_announced
    if (
        not _has_announced
        and sys.stderr is not None
        and (on_command_line or _someone_is_watching())
    ):
        _has_announced = True
        outlook = "later runs start at once" if is_kept else _NOWHERE_TO_KEEP
        print(f"pfjit is compiling for this kind of work; {outlook}.", file=sys.stderr, flush=True)


def _someone_is_watching() -> bool:
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel.")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


class _StandardError:
    """Stands in for `sys.stderr`, which progressbar would swap for the one it saw on import."""

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stderr, name)


def _new_bar(stage: str) -> Any:
    import progressbar

    return progressbar.ProgressBar(
        max_value=_STEPS,
        prefix="{variables.stage} ",
        variables={"stage": stage},
        widgets=[progressbar.Percentage(), " ", progressbar.Bar(), " ", progressbar.Timer("%s")],
        fd=_StandardError(),
        line_breaks=False,
        enable_colors=False,
    ).start()
