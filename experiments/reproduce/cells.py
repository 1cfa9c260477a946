"""A cell is one call of pfjit that is timed; a measurement is what came of it."""

from __future__ import annotations

import json
import math
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

COMPLETE = "complete"
"""The network of a cell that prunes a complete random network of `Cell.nodes` nodes."""

NO_STRATEGY = "heavypath_no_strategy"
"""The method of a cell that runs HeavyPath without its random access strategy."""

MEMORY_LIMIT = 12e9  # Bytes for a path search, as in Khabbaz et al.

LIMITS = ("time_limit", "memory_limit")

Status = Literal["ok", "time_limit", "memory_limit", "failed", "not_run"]


@dataclass(frozen=True)
class Cell:
    """What to run. The tasks "compile" and "load" are first calls, without and with a cache."""

    task: Literal["prune", "paths", "compile", "load"]
    network: str
    method: str
    time_limit: float
    nodes: int = 0
    q: int | None = None
    length: int = 0
    k: int = 1
    capacity: int | None = None
    trace: bool = False

    @property
    def key(self) -> str:
        """The cell as a parameter for asv."""
        return json.dumps(asdict(self))

    @staticmethod
    def from_key(key: str) -> Cell:
        """Undo `key`."""
        return Cell(**json.loads(key))

    @property
    def series(self) -> Cell:
        """What the cells that differ only in size and limit have in common."""
        return replace(self, time_limit=0, nodes=0, length=0, k=1)

    @property
    def size(self) -> str:
        """The settings that tell it from other cells of its method and network."""
        settings = {"n": self.nodes, "q": self.q, "ℓ": self.length, "capacity": self.capacity}
        settings["k"] = self.k if self.k > 1 else None
        parts = [f"{name}={value:,}" for name, value in settings.items() if value]
        return ", ".join(parts + ["traced"] * self.trace)

    def is_at_least_as_hard_as(self, other: Cell) -> bool:
        """Tell whether running it is pointless once `other` has hit its limit."""
        return (
            self.series == other.series
            and self.nodes >= other.nodes
            and self.length >= other.length
            and self.k >= other.k
            and self.time_limit <= other.time_limit
        )

    def __str__(self) -> str:
        return f"{self.method} on {self.network}" + (f" ({self.size})" if self.size else "")


@dataclass(frozen=True)
class Measurement:
    """The outcome of a cell. Only one that is "ok" has a time: asv's median."""

    cell: Cell
    status: Status
    seconds: float = math.nan
    facts: dict[str, Any] = field(default_factory=dict)
    commit: str = ""
    blocked_by: Cell | None = None

    @property
    def ok(self) -> bool:
        """Whether the call finished within its limits."""
        return self.status == "ok"

    @property
    def hit_limit(self) -> bool:
        """Whether the call was stopped by a limit."""
        return self.status in LIMITS

    @property
    def best(self) -> float:
        """The weight of the best path found, or NaN."""
        return next(iter(self.facts.get("weights", ())), math.nan)

    def __str__(self) -> str:
        if self.ok:
            return format_number(self.seconds)
        if self.status == "time_limit":
            return f"time limit ({self.cell.time_limit:g} s)"
        if self.status == "memory_limit":
            return "memory limit"
        if self.status == "failed":
            return f"failed ({self.facts.get('error', 'no answer')})"
        return f"not run: limit hit at {self.blocked_by.size}" if self.blocked_by else "not run"


def warm_up_size(method: str) -> tuple[int, int]:
    """Return the nodes of a complete network, and a length, that use all of a search's kernels."""
    return 20, (19 if method == "auto" else 3)


def format_number(value: float) -> str:
    """Format a number with three significant digits, and no exponent.

    >>> format_number(0.000012345), format_number(1.5), format_number(12345.6)
    ('0.0000123', '1.50', '12300')
    """
    rounded = float(f"{value:.3g}")
    return f"{rounded:.{max(0, 2 - math.floor(math.log10(abs(rounded) or 1)))}f}"
