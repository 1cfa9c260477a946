"""Times the cells of the batch in the folder that `PFJIT_BATCH` names.

asv keeps one number for a cell, and cannot tell a limit from a failure. So each cell also leaves
a note in that folder, with its status and the facts of its answer.
"""

import _thread
import json
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from asv_runner.benchmarks.mark import SkipNotImplemented
from numba.core import event

from experiments.reproduce.cells import LIMITS, Cell
from experiments.reproduce.suite.calls import call, facts_of, network_of, warm_up

_FOLDER = Path(os.environ["PFJIT_BATCH"])
_BATCH = json.loads((_FOLDER / "batch.json").read_bytes())
_KEYS = _BATCH["cells"]
_CELLS = [Cell.from_key(key) for key in _KEYS]

# asv removes its working directory afterwards.
_EMPTY_CACHE = "import os; os.environ['NUMBA_CACHE_DIR'] = os.getcwd()"

_compiling = event.TimingListener()
event.register("numba:compiler_lock", _compiling)

# asv forks each cell from its server, so what is loaded there is loaded once.
if "run_server" in sys.argv:
    for _cell in _CELLS:
        with suppress(Exception):  # The cell will meet the error again, and record it.
            warm_up(_cell.series)


def _clock() -> float:
    """Stand still while Numba compiles or loads a kernel that the warm-up did not reach."""
    return time.perf_counter() - (_compiling.duration if _compiling.done else 0)


def _note_of(cell: Cell) -> Path:
    return _FOLDER / f"note-{_CELLS.index(cell)}.json"


def _hit_limit(cell: Cell) -> bool:
    note = _note_of(cell)
    return note.exists() and json.loads(note.read_bytes())["status"] in LIMITS


class _OneCell:
    params = (_KEYS,)
    param_names = ("cell",)
    # A last resort: the limits below stop a cell long before.
    timeout = 2 * max(cell.time_limit for cell in _CELLS) + 300
    rounds = number = min_run_count = 1
    warmup_time = 0


class Call(_OneCell):
    """A call in a process that has loaded its kernels."""

    repeat = (1, 5, _BATCH["sampling_time"])
    timer = staticmethod(_clock)

    def setup(self, key: str) -> None:
        """Skip the cell if an easier one hit its limit, and else prepare it."""
        self.cell = cell = Cell.from_key(key)
        self.answer: Any = None
        self.alarm = threading.Timer(cell.time_limit, _thread.interrupt_main)
        if any(cell.is_at_least_as_hard_as(other) and _hit_limit(other) for other in _CELLS):
            raise NotImplementedError
        try:
            warm_up(cell.series)
            self.net = network_of(cell)
        except Exception as error:
            self._give_up(error)
        if cell.task == "prune":  # Unlike heavy_paths, pfnet has no limit of its own.
            # A shell's background job ignores SIGINT, and so would ignore the alarm.
            signal.signal(signal.SIGINT, signal.default_int_handler)
            self.alarm.start()

    def time_call(self, key: str) -> None:
        """Make the call. One that hits a limit gets no time and no second sample."""
        try:
            self.answer = call(self.cell, self.net)
        except KeyboardInterrupt:
            if not self.alarm.finished.wait(1):
                raise
            self._note(status="time_limit")
            raise SkipNotImplemented from None
        except Exception as error:
            self._give_up(error)
        if self.cell.task == "paths" and self.answer.stats["reason"] in LIMITS:
            raise SkipNotImplemented

    def teardown(self, key: str) -> None:
        """Note the answer, off the clock."""
        self.alarm.cancel()
        if self.answer is not None:
            self._note(**facts_of(self.answer))

    def _give_up(self, error: Exception) -> NoReturn:
        # pfnet refuses work that would not fit with an InputError.
        if isinstance(error, MemoryError) or "GB of memory" in str(error):
            self._note(status="memory_limit")
            raise SkipNotImplemented from error
        self._note(status="failed", error=type(error).__name__)
        raise error

    def _note(self, **facts: object) -> None:
        _note_of(self.cell).write_text(json.dumps(facts))


class FirstCall(_OneCell):
    """The first call in a new process, after the imports."""

    repeat = 1

    def setup(self, key: str) -> None:
        """Fill the usual kernel cache."""
        warm_up(Cell.from_key(key).series)

    def timeraw_first_call(self, key: str) -> tuple[str, str]:
        """Return the code to time, and the code that precedes it."""
        cell = Cell.from_key(key)
        before = [
            "from pfjit import heavy_paths",
            "from experiments.datasets import complete_network",
            f"net = complete_network({cell.nodes})",
        ]
        if cell.task == "compile":
            before.insert(0, _EMPTY_CACHE)
        return f"heavy_paths(net, {cell.length}, method={cell.method!r})", "\n".join(before)
