"""Cuts work into ranges that take about equally long."""

import threading
import time
from collections.abc import Iterator


class RangeQueue:
    """Hands out consecutive ranges of ``range(count)``, which should take `seconds` each."""

    def __init__(self, count: int, min_chunk: int, workers: int, seconds: float) -> None:
        self._count = count
        self._min_chunk = min_chunk
        self._workers = workers
        self._seconds = seconds
        self._next = self._done = 0
        self._lock = threading.Lock()

    def share_done(self) -> float:
        """Return how much of the work is done, from 0 to 1."""
        return self._done / self._count

    def take(self, last: range | None = None, seconds: float = 0.0) -> range:
        """Return the next range for a worker whose `last` one took `seconds`. Empty at the end."""
        size = self._min_chunk
        if last:
            size = max(1, int(len(last) * min(4.0, self._seconds / max(seconds, 1e-9))))
        with self._lock:
            self._done += len(last or ())
            # Ranges shrink towards the end, so that the workers finish together. None is a large
            # share of the whole, in case quick items are followed by slow ones.
            share = min((self._count - self._next) // (2 * self._workers), self._count // 16)
            start = self._next
            self._next = min(start + min(size, max(self._min_chunk, share)), self._count)
            return range(start, self._next)

    def ranges(self) -> Iterator[range]:
        """Yield the ranges of one thread, timing each until the next is asked for."""
        items = self.take()
        while items:
            began = time.perf_counter()
            yield items
            items = self.take(items, time.perf_counter() - began)
