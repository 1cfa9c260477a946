"""The grids and limits of a full, a quick and a tiny run."""

from dataclasses import dataclass, replace

from experiments.reproduce import published
from experiments.reproduce.cells import COMPLETE, Cell, warm_up_size

_LONG_TIME_LIMIT = 3600.0  # Seconds, for the cells that are to be measured whatever they take.

# HeavyPath's time limit is multiplied by this, up to the lengths that it reaches in the paper.
HEAVYPATH_TIME_FACTOR = 6

# On our last.fm, four links of the greatest weight form a path, so no threshold falls until ℓ=5.
TRACED_LENGTH = published.FIXED_LENGTH | {"lastfm": 5}


@dataclass(frozen=True)
class Plan:
    """What to measure. A cell is sampled up to 5 times, or until `sampling_time` has passed."""

    name: str
    time_limit: float
    sampling_time: float
    text_networks: tuple[str, ...]
    qs: tuple[int, ...]
    complete_sizes: tuple[int, ...]
    lengths: dict[str, tuple[int, ...]]
    ks: tuple[int, ...]
    capacities: tuple[int, ...]
    compiled: tuple[str, ...]

    def text(self, network: str, method: str, q: int | None = None) -> Cell:
        """Return the cell that prunes a text network."""
        return Cell("prune", network, method, _LONG_TIME_LIMIT, q=q)

    def complete(self, method: str, nodes: int) -> Cell:
        """Return the cell that prunes a complete network."""
        limit = _LONG_TIME_LIMIT if method == "mst" else self.time_limit
        return Cell("prune", COMPLETE, method, limit, nodes=nodes)

    def paths(self, network: str, method: str, length: int, k: int = 1) -> Cell:
        """Return the cell that searches for paths."""
        is_extended = method == "heavypath" and length <= published.REACH[network]
        limit = self.time_limit * (HEAVYPATH_TIME_FACTOR if is_extended else 1)
        return Cell("paths", network, method, limit, length=length, k=k)

    def by_length(self, network: str, method: str) -> list[Cell]:
        """Return the searches for the best path of each length."""
        return [self.paths(network, method, length) for length in self.lengths[network]]

    def by_k(self, network: str, method: str) -> list[Cell]:
        """Return the searches for ever more paths, at the paper's length."""
        return [self.paths(network, method, published.FIXED_LENGTH[network], k) for k in self.ks]

    def by_capacity(self) -> list[Cell]:
        """Return the heuristic searches of Cora with ever more room, at the paper's length."""
        cell = self.paths("cora", "heuristic", published.CAPACITY_LENGTH)
        return [replace(cell, capacity=capacity) for capacity in self.capacities]

    def traced(self, network: str, method: str) -> Cell:
        """Return the search that records its threshold."""
        return replace(self.paths(network, method, TRACED_LENGTH[network]), trace=True)

    def first_calls(self, method: str) -> tuple[Cell, Cell]:
        """Return a method's first call in a new process, without and with compiled kernels."""
        nodes, length = warm_up_size(method)
        cell = Cell("compile", COMPLETE, method, _LONG_TIME_LIMIT, nodes=nodes, length=length)
        return cell, replace(cell, task="load")


FULL = Plan(
    "full",
    time_limit=20,
    sampling_time=0.5,
    text_networks=tuple(dict.fromkeys(row.network for row in published.TABLE_I)),
    qs=(3, 5, 10),
    complete_sizes=(100, 250, 500, 750, 1000, 2000, 3500, 5000, 10_000),
    lengths={
        "cora": (2, 3, 4, 5, 6, 7, 8, 9, 12, 16, 25, 40, 50, 69),
        "lastfm": (2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 25, 50, 100),
        "bay": (2, 4, 6, 8, 10, 11, 12, 16, 20, 28, 36, 50, 70, 100),
    },
    ks=(1, 10, 25, 50, 100),
    capacities=(10, 100, 1000, 5000, 25_000, 250_000, 1_000_000),
    compiled=("dp", "rank_join", "heavypath", "auto"),
)

QUICK = replace(
    FULL,
    name="quick",
    time_limit=1,
    sampling_time=0.03,
    text_networks=FULL.text_networks[:3],
    complete_sizes=(100, 250, 500, 1000),
    lengths={"cora": (2, 3, 4, 6, 7, 25), "lastfm": (2, 4, 5, 6, 7, 50), "bay": (2, 6, 10, 50)},
    ks=(1, 100),
    capacities=(100, 5000, 250_000),
    compiled=("heavypath",),
)

TINY = replace(
    QUICK,
    name="tiny",
    time_limit=0.2,
    text_networks=FULL.text_networks[:1],
    qs=(3,),
    complete_sizes=(50, 100),
    lengths={"cora": (2, 3, 25, 40)},
    capacities=(100, 5000),
    compiled=("greedy",),
)
