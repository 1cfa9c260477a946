"""The progress bar on long work."""

import sys
import time
from typing import Any

from pfjit._jit.notice import someone_is_watching

_DELAY_SECONDS = 1.0
_STEPS = 1000


class Progress:
    """One line on standard error that shows the current stage and how much of it is done.

    Parameters
    ----------
    wanted : bool or None
        None draws the bar on long work in a terminal or notebook. True draws it at once, anywhere.
    """

    def __init__(self, wanted: bool | None) -> None:
        self._enabled = someone_is_watching() if wanted is None else wanted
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
