"""What a new process waits for before its first answer."""

import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import pfjit
from experiments.datasets import random_network

from .comparison import in_unit, timed

_TRIANGLE = "pfjit.Network.from_edges([0, 1, 0], [1, 2, 2], [3, 4, 6])"
_CALLS = {
    "pfnet": f"pfjit.pfnet({_TRIANGLE})",
    "heavy_paths": f"pfjit.heavy_paths({_TRIANGLE}, 2)",
}

# The arguments of each command, and whether it finds compiled kernels.
_COMMANDS = {
    "help": ("--help", True),
    "prune Pajek": ("prune small.net", True),
    "prune CSV": ("prune small.csv", True),
    "first prune": ("prune small.net", False),
    "first prune, r=1": ("prune small.csv -r 1", False),
    "first prune, r=2, q=5": ("prune small.csv -r 2 -q 5", False),
}
_WARM_RUNS, _FIRST_RUNS = 9, 3


def timeraw_import() -> str:
    """Import pfjit, which leaves Numba for later."""
    return "import pfjit"


class FirstCall:
    """The import and the first call, with and without compiled kernels on disk."""

    params = [list(_CALLS)]
    param_names = ["function"]
    timeout = 600
    rounds = 1
    repeat = (1, 5, 10.0)
    warmup_time = 0

    def setup(self, function: str) -> None:
        """Fill the kernel cache."""
        exec(_CALLS[function], {"pfjit": pfjit})

    def timeraw_cached(self, function: str) -> str:
        return f"import pfjit; {_CALLS[function]}"

    def timeraw_compiling(self, function: str) -> tuple[str, str]:
        # asv removes its working directory afterwards.
        empty_cache = (
            "import os, tempfile; os.environ['NUMBA_CACHE_DIR'] = tempfile.mkdtemp(dir='.')"
        )
        return self.timeraw_cached(function), empty_cache


class Command:
    """The whole `pfjit` command on 100 nodes and 300 links, in turns with `import numba`."""

    params = [list(_COMMANDS)]
    param_names = ["command"]
    timeout = 900

    def setup_cache(self) -> dict[str, tuple[float, float]]:
        """Return the median seconds of each command, and of the import beside it."""
        with TemporaryDirectory() as folder:
            for name in ("small.net", "small.csv"):
                pfjit.write(random_network(100, 300), Path(folder, name))
            return {name: _beside_numba(folder, *command) for name, command in _COMMANDS.items()}

    @in_unit("seconds")
    def track_seconds(self, times: dict[str, tuple[float, float]], command: str) -> float:
        return times[command][0]

    @in_unit("times import numba")
    def track_ratio(self, times: dict[str, tuple[float, float]], command: str) -> float:
        return times[command][0] / times[command][1]


def _beside_numba(folder: str, arguments: str, is_warm: bool) -> tuple[float, float]:
    def seconds(cache: str, *words: str) -> float:
        settings = os.environ | {"NUMBA_CACHE_DIR": cache}
        command = [sys.executable, *words]
        return timed(
            lambda: subprocess.run(
                command, cwd=folder, env=settings, capture_output=True, check=True
            )
        )[0]

    words, ours, numba = ["-m", "pfjit", *arguments.split()], [], []
    seconds(folder, *words)  # Fills the cache of the warm runs.
    for _ in range(_WARM_RUNS if is_warm else _FIRST_RUNS):
        with TemporaryDirectory() as empty:
            ours.append(seconds(folder if is_warm else empty, *words))
            numba.append(seconds(empty, "-c", "import numba"))
    return median(ours), median(numba)
