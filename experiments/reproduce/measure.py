"""Measures the cells that earlier runs in the same setting have left to do."""

import shutil
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile
from pathlib import Path

import pfjit
from experiments.datasets import Dataset
from experiments.datasets.sources import cache_folder
from experiments.reproduce import harness, setting
from experiments.reproduce.cells import Cell
from experiments.reproduce.plans import Plan
from experiments.reproduce.results import Results

# An interruption loses one batch, and each batch pays for starting asv.
_BATCH_SIZE = 32


class Run:
    """The stored measurements of one setting, of which only the `planned` cells count."""

    def __init__(self, plan: Plan, data: dict[str, Dataset], planned: Iterable[Cell]) -> None:
        self.name = setting.fingerprint(plan, data)
        self.folder = cache_folder() / "runs" / self.name
        self._plan, self._data, self._planned = plan, data, set(planned)

    def results(self) -> Results:
        """Read what has been measured."""
        stored = (found for batch in self._batches() for found in harness.read_batch(batch))
        wanted = (found for found in stored if found.cell in self._planned)
        return Results(self._plan, self._data, wanted)

    def discard(self) -> None:
        """Forget what has been measured."""
        shutil.rmtree(self.folder, ignore_errors=True)

    def measure(self, cells: Iterable[Cell], tell: Callable[[str], None]) -> Results:
        """Run the pending cells once, the easy ones of each series first."""
        results, queue = self.results(), sorted(set(cells), key=_order)
        tell(f"{sum(map(results.is_pending, queue))} of {len(queue)} cells to measure")
        while queue := list(filter(results.is_pending, queue)):
            batch = _next_batch(queue)
            tell(f"{len(queue):4} to go, from {batch[0]}")
            folder = self.folder / f"batch-{len(self._batches()):04}"
            harness.run_batch(folder, batch, self._plan.sampling_time, setting.commit())
            if setting.fingerprint(self._plan, self._data) != self.name:
                shutil.rmtree(folder)
                raise pfjit.InputError("the code changed during the run; start it again")
            results, queue = self.results(), queue[len(batch) :]
        return results

    def _batches(self) -> list[Path]:
        return sorted(self.folder.glob("batch-*"))


def _order(cell: Cell) -> tuple[str, str, int, int, int]:
    return harness.benchmark_of(cell), cell.series.key, cell.nodes, cell.length, cell.k


def _next_batch(queue: Sequence[Cell]) -> list[Cell]:
    benchmark = harness.benchmark_of(queue[0])
    return list(
        takewhile(lambda cell: harness.benchmark_of(cell) == benchmark, queue[:_BATCH_SIZE])
    )
