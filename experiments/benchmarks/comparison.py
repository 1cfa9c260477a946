"""Timing pfjit beside a peer in one process."""

from collections.abc import Callable
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

import pfjit
from experiments import datasets

_Result = TypeVar("_Result")

_MOST_RUNS, _ENOUGH_SECONDS = 9, 3.0


class Comparison(NamedTuple):
    """Seconds for the same answer. `warm_up` is what pfjit's first call took beyond a later one."""

    peer: float
    pfjit: float
    warm_up: float


def real_network(name: str) -> pfjit.Network:
    """Return a data set, or have asv skip the benchmark: a stand-in would pass for the real one."""
    dataset = datasets.load(name)
    if dataset.is_synthetic:
        raise NotImplementedError(f"the {name} data set cannot be had")
    return dataset.network


def timed(function: Callable[[], _Result]) -> tuple[float, _Result]:
    """Return the seconds that one call takes, and its result."""
    began = perf_counter()
    result = function()
    return perf_counter() - began, result


def median_time(prepare: Callable[[], Callable[[], _Result]]) -> tuple[float, _Result]:
    """Time a freshly prepared call up to nine times, but start none after three seconds."""
    times: list[float] = []
    while len(times) < _MOST_RUNS and sum(times) < _ENOUGH_SECONDS:
        seconds, result = timed(prepare())
        times.append(seconds)
    return sorted(times)[len(times) // 2], result


def compare(
    peer: Callable[[], Callable[[], Any]],
    ours: Callable[[], Callable[[], Any]],
    agree: Callable[[Any, Any], bool],
) -> Comparison:
    """Time both sides, and fail unless their answers agree."""
    first, _ = timed(ours())
    our_seconds, our_answer = median_time(ours)
    peer_seconds, peer_answer = median_time(peer)
    if not agree(peer_answer, our_answer):
        raise AssertionError("pfjit and its peer give different answers")
    return Comparison(peer_seconds, our_seconds, max(first - our_seconds, 0.0))


def in_unit(unit: str) -> Callable[[Any], Any]:
    """Give a `track_` method the unit that asv shows."""

    def decorate(method: Any) -> Any:
        method.unit = unit
        return method

    return decorate


class _Comparisons:
    """The figures of a class whose own `setup_cache` returns a comparison for each case.

    asv would share one inherited `setup_cache` among all subclasses.
    """

    param_names = ["case"]
    timeout = 1800

    @in_unit("times faster")
    def track_ratio(self, results: dict[Any, Comparison], case: Any) -> float:
        return results[case].peer / results[case].pfjit

    @in_unit("seconds")
    def track_peer(self, results: dict[Any, Comparison], case: Any) -> float:
        return results[case].peer

    @in_unit("seconds")
    def track_pfjit(self, results: dict[Any, Comparison], case: Any) -> float:
        return results[case].pfjit

    @in_unit("seconds")
    def track_warm_up(self, results: dict[Any, Comparison], case: Any) -> float:
        return results[case].warm_up
