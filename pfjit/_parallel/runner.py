"""Runs a serial kernel over ranges of work.

Kernels release the GIL, so plain threads run them side by side. The calling thread only waits,
which leaves it free to draw progress and to answer Ctrl-C at once. A pool lasts for one public
call, so pfjit is safe to use from several threads and after a fork.
"""

import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from typing import TYPE_CHECKING, Any, Self, TypeVar

from pfjit._errors import InputError, whole_number
from pfjit._parallel.progress import Progress
from pfjit._parallel.ranges import RangeQueue

if TYPE_CHECKING:
    from pfjit._parallel.cluster import Cluster

_Result = TypeVar("_Result")

# Long enough to hide the cost of handing a range out, short enough to stop soon after Ctrl-C.
_RANGE_SECONDS = 0.02
_POLL_SECONDS = 0.1


class Runner:
    """A thread pool and a progress bar, to be used in a `with` block.

    Parameters
    ----------
    workers : int, optional
        The number of threads; by default one for each core that this process may use.
    progress : bool, optional
        See `Progress`.
    client : dask.distributed.Client, optional
        The cluster for `map_distributed`. Everything else runs on the threads.
    """

    def __init__(
        self, workers: int | None = None, progress: bool | None = None, client: Any = None
    ) -> None:
        self.workers = _usable_cores() if workers is None else whole_number("workers", workers, 1)
        self.cluster = None if client is None else _cluster_of(client)
        self._pool = ThreadPoolExecutor(self.workers, thread_name_prefix="pfjit")
        self._progress = Progress(progress)
        self._closed = False
        self.begin("Preparing")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        self._closed = True
        # After Ctrl-C, a worker finishes its current range in the background.
        self._pool.shutdown(wait=error_type is None, cancel_futures=True)
        if self.cluster:
            self.cluster.close()
        self._progress.close(completed=error_type is None)

    def begin(self, stage: str, passes: int = 1) -> None:
        """Name the stage that the next `passes` calls of `map` or `map_distributed` make up."""
        self._stage, self._passes, self._passes_done = stage, max(passes, 1), 0

    def map(
        self,
        kernel: Callable[..., _Result],
        count: int,
        *arguments: Any,
        min_chunk: int = 1,
        scratch: Callable[[], Any] | None = None,
        in_order: bool = False,
    ) -> list[_Result]:
        """Call ``kernel(*arguments, start, stop)`` on ranges that cover ``range(count)``.

        Where the ranges are cut depends on timing, so a kernel's outcome must not.

        Parameters
        ----------
        kernel, count, *arguments
            As in the call above.
        min_chunk : int
            The fewest items worth a thread. No more than this are run on the spot.
        scratch : callable, optional
            Makes one worker's working memory, which is passed just before `start`.
        in_order : bool
            Run one range after another, for a kernel that continues where it left off.

        Returns
        -------
        list
            What the kernel returned for each range, from first to last. There is at least one.
        """
        min_chunk = max(min_chunk, 1)
        workers = 1 if in_order else max(1, min(self.workers, count // min_chunk))
        queue = RangeQueue(count, min_chunk, workers, _RANGE_SECONDS)
        results: dict[int, _Result] = {}

        def work() -> None:
            own = (scratch(),) if scratch else ()
            for items in queue.ranges():
                results[items.start] = kernel(*arguments, *own, items.start, items.stop)
                if self._closed:
                    return

        if count <= min_chunk:
            results[0] = kernel(*arguments, *((scratch(),) if scratch else ()), 0, count)
        else:
            self._wait([self._pool.submit(work) for _ in range(workers)], queue.share_done)
        return self._end_pass(results)

    def map_distributed(
        self,
        kernel: Callable[..., _Result],
        count: int,
        *arguments: Any,
        min_chunk: int = 1,
        scratch: Callable[[], Any] | None = None,
    ) -> list[_Result]:
        """Do as `map` does, but on the cluster if there is one.

        `kernel` is a kernel or any function that can be pickled. It must return its findings and
        write to no argument but its scratch, and it may be run twice on a range. Each large array
        in `kernel` and `arguments`, however deep, is sent once, and again only if it has changed.
        """
        if self.cluster is None or not count:
            return self.map(kernel, count, *arguments, min_chunk=min_chunk, scratch=scratch)
        call = self.cluster.prepare(kernel, arguments, scratch)
        return self._end_pass(self.cluster.cover(call, count, max(min_chunk, 1), self._show))

    def call(
        self, function: Callable[..., _Result], *arguments: Any, quick: bool = False
    ) -> _Result:
        """Run a step that cannot be split: on the spot if `quick`, else so that Ctrl-C works."""
        return function(*arguments) if quick else self.call_each(function, [arguments])[0]

    def call_each(
        self, function: Callable[..., _Result], calls: Sequence[Sequence[Any]], quick: bool = False
    ) -> list[_Result]:
        """Do as `call` does for each set of arguments, side by side unless `quick`."""
        if quick:
            return [function(*arguments) for arguments in calls]
        futures = [self._pool.submit(function, *arguments) for arguments in calls]
        self._wait(futures, lambda: 0.0)
        return [future.result() for future in futures]

    def _wait(self, futures: Sequence[Future[Any]], share_done: Callable[[], float]) -> None:
        while True:
            done, running = wait(futures, _POLL_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if not running:
                return
            self._show(share_done())

    def _end_pass(self, results: dict[int, _Result]) -> list[_Result]:
        self._passes_done += 1
        self._show(0.0)
        return [results[start] for start in sorted(results)]

    def _show(self, share_of_pass: float) -> None:
        self._progress.show(self._stage, (self._passes_done + share_of_pass) / self._passes)


def _cluster_of(client: object) -> "Cluster":
    # Whoever has a Client has imported its module, so Dask need not be installed to tell.
    if not isinstance(client, getattr(sys.modules.get("distributed"), "Client", ())):
        raise InputError(
            f"client must be a dask.distributed.Client, not {client!r}; "
            "make one with Client(address) or Client(cluster)"
        )
    from pfjit._parallel.cluster import Cluster

    return Cluster(client)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
