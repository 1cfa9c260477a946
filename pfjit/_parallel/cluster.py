"""Hands calls to the workers of a Dask cluster.

Large arrays are sent as tasks and not scattered. The scheduler keeps a task's input, so it can make
the array again when the workers that held it have died.
"""

import hashlib
import weakref
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any, NamedTuple

from distributed import KilledWorker

import pfjit
from pfjit._arrays import Array
from pfjit._errors import InputError
from pfjit._parallel.ranges import RangeQueue
from pfjit._parallel.serialization import Form, Payload, pack, run_packed, take_apart, unpack

# A task costs Dask some milliseconds, and cannot be stopped once it runs.
_RANGE_SECONDS = 0.25
_POLL_SECONDS = 0.1
# How often to ask the scheduler for its workers, and how long to wait for the answer.
_CENSUS_SECONDS, _ANSWER_SECONDS = 1.0, 0.25
_MOST_WAITERS = 256
# How long to wait for a new worker when the last one has gone.
_PATIENCE_SECONDS = 60.0
# Dask warns of tasks above 10 MB, which hold up its scheduler.
_PIECE_BYTES = 2**23

_Content = tuple[Form, bytes]  # An array's form, and a digest of its values.


class Call(NamedTuple):
    """A packed call, and the futures of the large arrays that were left out of it."""

    packed: bytes
    payloads: list[Any]


class Finished(NamedTuple):
    """A call that a worker has made."""

    tag: Any
    result: Any
    seconds: float


class _Running(NamedTuple):
    tag: Any
    future: Any
    worker: str


class Cluster:
    """The use of a `distributed.Client` for one public call."""

    def __init__(self, client: Any) -> None:
        if client.asynchronous or client.status != "running":
            state = "asynchronous" if client.asynchronous else client.status
            raise InputError(f"the Dask client is {state}; make a new one with Client(address)")
        self._client = client
        self._threads_of: dict[str, int] = client.nthreads()
        if not self._threads_of:
            raise InputError(
                "the Dask cluster has no workers; start some with `dask worker "
                f"{client.scheduler.address}`, or wait for them with client.wait_for_workers(1)"
            )
        _check_versions(client)
        self._payloads: dict[_Content, Any] = {}
        self._sources: dict[int, tuple[weakref.ref[Array], _Content]] = {}
        # Dask's own waiting can block for as long as a lost result takes, so threads do it.
        self._waiters = ThreadPoolExecutor(_MOST_WAITERS, thread_name_prefix="pfjit")
        self._running: dict[Future[tuple[bytes, float]], _Running] = {}
        self._last_census = self._last_sign_of_life = monotonic()

    @property
    def threads(self) -> int:
        """The number of threads on all workers, which may come and go."""
        return sum(self._threads_of.values())

    @property
    def is_busy(self) -> bool:
        """Whether a call has yet to be collected."""
        return bool(self._running)

    @property
    def has_room(self) -> bool:
        """Whether a thread lacks a second call, for the time that a result takes to come back."""
        return len(self._running) < 2 * self.threads

    def drop_calls(self) -> None:
        """Cancel the calls that have not run, and forget those that have."""
        while self._running:
            self._running.popitem()[1].future.release()

    def close(self) -> None:
        """Drop all calls, and free the workers' memory."""
        self.drop_calls()
        while self._payloads:
            self._payloads.popitem()[1].release()
        self._waiters.shutdown(wait=False, cancel_futures=True)

    def prepare(
        self,
        function: Callable[..., Any],
        arguments: tuple[Any, ...],
        scratch: Callable[[], Any] | None = None,
    ) -> Call:
        """Pack a call, and send those of its large arrays that the cluster does not have."""
        places: dict[int, int] = {}
        arrays: list[Array] = []

        def set_aside(array: Array) -> int:
            if places.setdefault(id(array), len(arrays)) == len(arrays):
                arrays.append(array)
            return places[id(array)]

        call = Call(pack((function, arguments, scratch), set_aside), list(map(self._send, arrays)))
        # The cluster need not keep what has since been changed or freed here.
        self._sources = {key: pair for key, pair in self._sources.items() if pair[0]() is not None}
        self._payloads = {content: self._payloads[content] for _, content in self._sources.values()}
        return call

    def submit(self, tag: object, call: Call, *extra: Any) -> None:
        """Start a call with `extra` as its last arguments. `collect` returns it under `tag`."""
        # Left to itself, Dask would crowd the calls onto the first worker to hold the arrays.
        load = Counter(running.worker for running in self._running.values())
        worker = min(self._threads_of, key=lambda worker: load[worker] / self._threads_of[worker])
        arguments = call.packed, pack(extra), *call.payloads
        future = self._submit(run_packed, *arguments, workers=[worker], allow_other_workers=True)
        self._running[self._waiters.submit(future.result)] = _Running(tag, future, worker)

    def collect(self, timeout: float) -> Finished | None:
        """Return a finished call, or None if there is none within `timeout` seconds."""
        self._take_census()
        for waiter in wait(self._running, timeout, FIRST_COMPLETED).done:
            tag, future, _ = self._running.pop(waiter)
            future.release()
            with _plain_failures():
                packed, seconds = waiter.result()
            self._last_sign_of_life = monotonic()
            return Finished(tag, unpack(packed), seconds)
        return None

    def cover(
        self, call: Call, count: int, min_chunk: int, show: Callable[[float], None]
    ) -> dict[int, Any]:
        """Make a call on ranges that cover ``range(count)``. Returns the results by their start."""
        queue = RangeQueue(count, min_chunk, self.threads, _RANGE_SECONDS)
        results: dict[int, Any] = {}
        while True:
            while self.has_room and (items := queue.take()):
                self.submit(items, call, items.start, items.stop)
            if not self.is_busy:
                return results
            if finished := self.collect(_POLL_SECONDS):
                results[finished.tag.start] = finished.result
                if items := queue.take(finished.tag, finished.seconds):
                    self.submit(items, call, items.start, items.stop)
            show(queue.share_done())

    def _submit(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        if self._client.status != "running":
            raise ConnectionError("the connection to the Dask scheduler was lost")
        return self._client.submit(function, *arguments, pure=False, **options)

    def _send(self, array: Array) -> Any:
        """Return the future of an array's payload. It is known by content, so it is never stale."""
        form, data = take_apart(array)
        content = form, hashlib.sha256(data).digest()
        self._sources[id(array)] = weakref.ref(array), content
        if content not in self._payloads:
            pieces = [
                self._submit(bytes, bytes(data[start : start + _PIECE_BYTES]))
                for start in range(0, len(data), _PIECE_BYTES)
            ]
            self._payloads[content] = self._submit(Payload.of, pack(form), *pieces)
        return self._payloads[content]

    def _take_census(self) -> None:
        """Now and then, learn which workers there are, and give up if there have long been none."""
        if monotonic() < self._last_census + _CENSUS_SECONDS:
            return
        threads_of = None
        with suppress(OSError, RuntimeError):  # The scheduler is busy or gone.
            threads_of = self._client.nthreads(callback_timeout=_ANSWER_SECONDS)
        self._last_census = monotonic()
        if threads_of:
            self._threads_of, self._last_sign_of_life = threads_of, monotonic()
        elif monotonic() > self._last_sign_of_life + _PATIENCE_SECONDS:
            raise ConnectionError("the Dask cluster has lost all its workers")


@contextmanager
def _plain_failures() -> Iterator[None]:
    try:
        yield
    except KilledWorker as error:
        raise ConnectionError(
            "several Dask workers died on the same piece of work; "
            "check that each has the memory to hold the whole network"
        ) from error
    except CancelledError as error:
        raise ConnectionError(f"the Dask cluster has dropped the work: {error}") from error


def _check_versions(client: Any) -> None:
    def installed() -> str:  # Nested, so that it is pickled whole and runs without pfjit.
        try:
            return f"pfjit {__import__('pfjit').__version__}"
        except ImportError:
            return "no pfjit"

    found = {"scheduler": client.run_on_scheduler(installed)}
    for address, version in client.run(installed, on_error="ignore").items():
        found[f"worker at {address}"] = version
    for place, version in found.items():
        if version != f"pfjit {pfjit.__version__}":
            raise InputError(
                f"the Dask {place} has {version}; install pfjit {pfjit.__version__} "
                "on the scheduler and every worker, and restart them"
            )
