"""What a search reports: why it returned, how much it did, and how its threshold fell."""

from typing import NamedTuple

import numpy as np

from pfjit._arrays import Floats, Ints
from pfjit._jit.decorators import inner, jitable

# Why a kernel returned: it has finished, its work is spent, the top k need more rows, its block of
# memory is full, or it has buffered as many paths as it may.
DONE, PAUSED, TOP_FULL, MEMORY_FULL, AT_CAPACITY = range(5)

COUNTERS = ("edge_reads", "sorted_reads", "paths_built", "duplicates", "peak_buffered")
_N_COUNTERS = len(COUNTERS)
EDGE_READS, SORTED_READS, PATHS_BUILT, DUPLICATES, PEAK_BUFFERED = range(_N_COUNTERS)

TRACE_POINTS = 2048
_N_POINTS, _N_FALLS, _HALVINGS = range(3)


class Counters(NamedTuple):
    """Counters, and an even sample of the falls of the threshold."""

    counts: Ints
    points: Floats  # Edge reads so far, and the threshold.
    sampling: Ints


@jitable
def make_counters() -> Counters:
    """Return counters at zero."""
    counts = np.zeros(_N_COUNTERS, np.int64)
    return Counters(counts, np.empty((TRACE_POINTS + 1, 2)), np.zeros(3, np.int64))


def trace_of(counters: Counters) -> Floats:
    """Return the sampled points, ending with the latest."""
    n_points, n_falls, halvings = counters.sampling
    latest_is_extra = n_falls > 0 and (n_falls - 1) % (1 << halvings) != 0
    return counters.points[: n_points + latest_is_extra].copy()


@inner
def note_threshold(counters: Counters, threshold: float) -> None:
    """Record a fall of the threshold. When the trace is full, every other point is dropped."""
    points, sampling = counters.points, counters.sampling
    sampled = sampling[_N_FALLS] & ((1 << sampling[_HALVINGS]) - 1) == 0
    if sampled and sampling[_N_POINTS] == TRACE_POINTS:
        for point in range(TRACE_POINTS // 2):
            points[point, 0], points[point, 1] = points[2 * point, 0], points[2 * point, 1]
        sampling[_N_POINTS] = TRACE_POINTS // 2
        sampling[_HALVINGS] += 1
    points[sampling[_N_POINTS], 0] = counters.counts[EDGE_READS]
    points[sampling[_N_POINTS], 1] = threshold
    sampling[_N_POINTS] += sampled
    sampling[_N_FALLS] += 1
