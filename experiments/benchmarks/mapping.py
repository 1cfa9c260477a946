"""`pfjit map` as a whole: its time beside `pfjit demo`, and the memory of a map of 10,000 nodes.

The time is that of a real export of 500 records under `PFJIT_DATA`, and is skipped without it. The
large map is of a synthetic export.
"""

import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import pfjit
from experiments.datasets.bibliographies import write_export

from .comparison import in_unit, timed

N_RECORDS, REFERENCES_PER_RECORD, N_NODES = 20_000, 40, 10_000
REPEATS = 5

_EXPORT = "bibliographies/wos_plain/bibliometrixpy_WoS.txt"
_LARGE = Path("large.txt")  # In the temporary folder that asv keeps for `setup_cache`.


def _seconds(folder: str, *words: str) -> float:
    command = [sys.executable, "-m", "pfjit", *words]
    return timed(lambda: subprocess.run(command, cwd=folder, capture_output=True, check=True))[0]


class Command:
    """Warm runs of both commands, in turns. The map should take at most five times as long."""

    timeout = 900

    def setup_cache(self) -> dict[str, float]:
        """Return the median seconds of each command, or nothing without the export."""
        export = Path(os.environ.get("PFJIT_DATA", ""), _EXPORT).absolute()
        if not export.is_file():
            return {}
        commands = {"demo": ["demo"], "map": ["map", str(export), "-o", "map"]}
        with TemporaryDirectory() as folder:
            turns = [
                {name: _seconds(folder, *words) for name, words in commands.items()}
                for _ in range(1 + REPEATS)
            ]
        # The first turn compiles the kernels.
        return {name: median(turn[name] for turn in turns[1:]) for name in commands}

    def setup(self, seconds: dict[str, float]) -> None:
        if not seconds:
            raise NotImplementedError(f"PFJIT_DATA lacks {_EXPORT}")

    @in_unit("seconds")
    def track_map(self, seconds: dict[str, float]) -> float:
        return seconds["map"]

    @in_unit("seconds")
    def track_demo(self, seconds: dict[str, float]) -> float:
        return seconds["demo"]

    @in_unit("times pfjit demo")
    def track_ratio(self, seconds: dict[str, float]) -> float:
        return seconds["map"] / seconds["demo"]


class LargeMap:
    """From the export to the saved folder. It should stay under 2 GB."""

    timeout = 900

    def setup_cache(self) -> None:
        write_export(_LARGE, N_RECORDS, N_RECORDS * REFERENCES_PER_RECORD)

    def peakmem_map(self) -> None:
        found = pfjit.science_map(_LARGE, top=N_NODES, largest_component=False)
        if found.network.n_nodes != N_NODES:
            raise AssertionError(f"the map has {found.network.n_nodes} nodes")
        with TemporaryDirectory() as folder:
            found.save(folder)
