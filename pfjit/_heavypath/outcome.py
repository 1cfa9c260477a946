"""What every method returns."""

from dataclasses import dataclass, field
from typing import Literal

from pfjit._arrays import Floats, Int32s

Reason = Literal["time_limit", "memory_limit", "capacity", "greedy"]


@dataclass(frozen=True, eq=False)
class Outcome:
    """The paths that a method found, and what it knows about them."""

    nodes: Int32s  # At most k distinct paths, one to a row, in any order and orientation.
    bound: float  # Any path that is missing from `nodes` gains at most this. Unused if exact.
    reason: Reason | None = None  # Why the paths are not proven to be the best.
    counters: dict[str, int] = field(default_factory=dict)
    trace: Floats | None = None  # Rows of edge reads and threshold.
    n_proven: int = 0  # The number of best `nodes` known to be right, whatever `bound` says.

    @property
    def exact(self) -> bool:
        """Whether the paths are proven to be the best."""
        return self.reason is None
