"""How far `heavy_paths` gets on the three networks of Khabbaz, Bhagat and Lakshmanan."""

import warnings
from functools import partial
from typing import Any

import pfjit

from .comparison import in_unit, median_time, real_network, timed


class _OnNetwork:
    """A case is a network's name and a length."""

    param_names = ["case"]
    timeout = 600

    def setup(self, case: str, *_: object) -> None:
        name, length = case.split()
        network = real_network(name)
        self.search = partial(pfjit.heavy_paths, network, int(length), lightest=name == "bay")
        pfjit.heavy_paths(real_network("cora"), 30)  # Loads every kernel of auto.

    def prove(self, **options: Any) -> pfjit.HeavyPaths:
        """Search, and fail if the result is not exact."""
        found = self.search(**options)
        if not found.exact:
            raise AssertionError(f"no proof within the {found.stats['reason']}")
        return found


class Proofs(_OnNetwork):
    """The time and memory that `auto` takes to prove the best path, within its default limits."""

    params = ["lastfm 16", "lastfm 25", "bay 72", "bay 100"]

    @in_unit("seconds")
    def track_seconds(self, case: str) -> float:
        return timed(self.prove)[0]

    def peakmem_proof(self, case: str) -> None:
        self.prove()


class PapersLengths(_OnNetwork):
    """The greatest lengths that the paper reached."""

    params = ["cora 8", "lastfm 7", "bay 36"]

    @in_unit("times the time of k=1")
    def track_top_hundred(self, case: str) -> float:
        hundred, _ = median_time(lambda: partial(self.prove, k=100))
        one, _ = median_time(lambda: self.prove)
        return hundred / one

    def peakmem_heavypath(self, case: str) -> None:
        self.prove(method="heavypath", time_limit=None, memory_limit=4e9)


class TenSeconds(_OnNetwork):
    """What each method has after ten seconds, at a length that is out of easy reach."""

    params = [["lastfm 100", "bay 100"], ["auto", "heuristic", "greedy"]]
    param_names = ["case", "method"]

    @in_unit("weight")
    def track_weight(self, case: str, method: str) -> float:
        return float(self._found(method).weights[0])

    @in_unit("proven ratio")
    def track_ratio(self, case: str, method: str) -> float:
        return self._found(method).ratio

    def _found(self, method: str) -> pfjit.HeavyPaths:
        with warnings.catch_warnings(action="ignore", category=pfjit.InputWarning):
            return self.search(method=method, time_limit=10)
