"""Hands calls to the workers of a Dask cluster.

Large arrays are sent as tasks and not scattered. The scheduler keeps a task's input, so it can make
the array again when the workers that held it have died.
"""

import hashlib
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, NamedTuple

from distributed import KilledWorker

import pfjit
from pfjit._arrays import Array
from pfjit._errors import InputError
from pfjit._runner.packing import Form, Parcel, pack, run_packed, take_apart, unpack
from pfjit._runner.ranges import RangeQueue

# A task costs Dask some milliseconds, and cannot be stopped once it runs.
_RANGE_SECONDS = 0.25
_POLL_SECONDS = 0.1
# How long to wait for a new worker when the last one has gone.
_PATIENCE_SECONDS = 60.0
# Dask warns of tasks above 10 MB, which hold up its scheduler.
_PIECE_BYTES = 2**23

_Content = tuple[Form, bytes]  # An array's form, and a digest of its values.


class Call(NamedTuple):
    """A packed call, and the futures of the large arrays that were left out of it."""

    packed: bytes
    parcels: list[Any]


class Cluster:
    """The use of a `distributed.Client` for one public call."""

    def __init__(self, client: Any) -> None:
        if client.asynchronous or client.status != "running":
            state = "asynchronous" if client.asynchronous else client.status
            raise InputError(f"the Dask client is {state}; make a new one with Client(address)")
        self._client = client
        self.threads = sum(client.nthreads().values())
        if not self.threads:
            raise InputError(
                "the Dask cluster has no workers; start some with `dask worker "
                f"{client.scheduler.address}`, or wait for them with client.wait_for_workers(1)"
            )
        _check_versions(client)
        self._parcels: dict[_Content, Any] = {}
        self._sources: dict[int, tuple[weakref.ref[Array], _Content]] = {}
        self._running: dict[Any, Any] = {}  # The tag of each future.
        self._finished: SimpleQueue[Any] = SimpleQueue()
        self._last_sign_of_life = monotonic()

    def close(self) -> None:
        """Cancel what has not run, and free the workers' memory."""
        for future in [*self._running, *self._parcels.values()]:
            future.release()
        self._running.clear()
        self._parcels.clear()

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
        self._parcels = {content: self._parcels[content] for _, content in self._sources.values()}
        return call

    def submit(self, tag: object, call: Call, *extra: int) -> None:
        """Start a call with `extra` as its last arguments. `collect` returns it under `tag`."""
        future = self._client.submit(run_packed, call.packed, extra, *call.parcels, pure=False)
        self._running[future] = tag
        future.add_done_callback(self._finished.put)

    def collect(self) -> tuple[Any, Any, float] | None:
        """Return the tag, result and seconds of a finished call, or after a short wait None."""
        with _plain_failures():
            with suppress(Empty):
                future = self._finished.get(timeout=_POLL_SECONDS)
                if future.status == "lost":  # Its worker has just died, and it will be run again.
                    future.add_done_callback(self._finished.put)
                    return None
                packed, seconds = future.result()
                future.release()
                self._last_sign_of_life = monotonic()
                return self._running.pop(future), unpack(packed), seconds
            self._check_for_life()
        return None

    def cover(
        self, call: Call, count: int, grain: int, show: Callable[[float], None]
    ) -> dict[int, Any]:
        """Make a call on ranges that cover ``range(count)``. Returns the results by their start."""
        queue = RangeQueue(count, grain, self.threads, _RANGE_SECONDS)
        results: dict[int, Any] = {}

        def start(items: range) -> None:
            if items:
                self.submit(items, call, items.start, items.stop)

        # Each thread has a second range waiting, for the time that a result takes to come back.
        for _ in range(2 * self.threads):
            start(queue.take())
        while self._running:
            if finished := self.collect():
                items, results[items.start], seconds = finished
                start(queue.take(items, seconds))
            show(queue.share_done())
        return results

    def _send(self, array: Array) -> Any:
        """Return the future of an array's parcel. It is known by content, so it is never stale."""
        form, data = take_apart(array)
        content = form, hashlib.sha256(data).digest()
        self._sources[id(array)] = weakref.ref(array), content
        if content not in self._parcels:
            pieces = [
                self._client.submit(bytes, bytes(data[start : start + _PIECE_BYTES]), pure=False)
                for start in range(0, len(data), _PIECE_BYTES)
            ]
            self._parcels[content] = self._client.submit(Parcel.of, pack(form), *pieces, pure=False)
        return self._parcels[content]

    def _check_for_life(self) -> None:
        if monotonic() - self._last_sign_of_life > _PATIENCE_SECONDS / 2:
            try:
                self._client.wait_for_workers(1, timeout=_PATIENCE_SECONDS / 2)
            except TimeoutError:
                raise ConnectionError("the Dask cluster has lost all its workers") from None
            self._last_sign_of_life = monotonic()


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
