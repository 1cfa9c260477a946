"""From a synthetic export of Web of Science to the co-citation network of its top 10,000 works.

The export has 100,000 records with 4 million references. The peer is wosfile, which only parses it.
"""

from collections import deque
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pfjit
from experiments.datasets.bibliographies import write_export

from .comparison import in_unit, timed

N_RECORDS, REFERENCES_PER_RECORD, TOP = 100_000, 40, 10_000
REPEATS = 2

# In the temporary folder that asv keeps for `setup_cache`.
_FULL, _TENTH, _TINY = Path("full.txt"), Path("tenth.txt"), Path("tiny.txt")


def _cocitation(path: Path) -> pfjit.Network:
    return pfjit.record_network(path, "cocitation", top=TOP)


def _parse_with_wosfile(path: Path) -> None:
    import wosfile  # type: ignore[import-untyped, import-not-found, unused-ignore]

    deque(wosfile.records_from(str(path)), maxlen=0)  # No record is kept, which is its fastest.


class Cocitation:
    """Time and peak memory include the reading."""

    timeout = 900

    def setup_cache(self) -> dict[str, float]:
        for path, n_records in ((_FULL, N_RECORDS), (_TENTH, N_RECORDS // 10), (_TINY, 100)):
            write_export(path, n_records, n_records * REFERENCES_PER_RECORD)
        _cocitation(_TINY)  # Compiles the kernels.
        calls: dict[str, Callable[[], object]] = {
            "wosfile": partial(_parse_with_wosfile, _FULL),
            "pfjit": partial(_cocitation, _FULL),
            "tenth": partial(_cocitation, _TENTH),
        }
        # In turns, so that a slow spell of the machine hits all.
        turns = [{name: timed(call)[0] for name, call in calls.items()} for _ in range(REPEATS)]
        return {name: min(turn[name] for turn in turns) for name in calls}

    @in_unit("seconds")
    def track_pfjit(self, seconds: dict[str, float]) -> float:
        return seconds["pfjit"]

    @in_unit("seconds")
    def track_wosfile(self, seconds: dict[str, float]) -> float:
        return seconds["wosfile"]

    @in_unit("times wosfile's time")
    def track_time_ratio(self, seconds: dict[str, float]) -> float:
        return seconds["pfjit"] / seconds["wosfile"]

    @in_unit("times the time for a tenth")
    def track_growth(self, seconds: dict[str, float]) -> float:
        return seconds["pfjit"] / seconds["tenth"]

    def peakmem_cocitation(self, _: dict[str, float]) -> None:
        _cocitation(_FULL)
