"""The claims of Khabbaz et al., each with the rule that decides it."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from experiments.reproduce.artifacts import Claim, Finding, both_times, undecided
from experiments.reproduce.cells import NO_STRATEGY, Measurement, format_number
from experiments.reproduce.papers.khabbaz_figures import TRACED, trace
from experiments.reproduce.published import RATIO_AT_CAPACITY, REACH, TITLES
from experiments.reproduce.results import Results

_ORDERS_OF_MAGNITUDE = 100
_NOISE_FACTOR, _NOISE_SECONDS = 1.25, 0.002  # Smaller differences count as none.

_Pair = tuple[Measurement, Measurement]


def _on_each_network(
    check: Callable[[Results, str], Finding | None], names: Iterable[str] = tuple(TITLES)
) -> Callable[[Results], Iterator[Finding]]:
    """Make a claim's check from that of one network, which gives None if it lacks cells."""

    def findings(results: Results) -> Iterator[Finding]:
        for name in names:
            found = check(results, name) if name in results.plan.lengths else None
            holds, evidence = found or (None, "no cell decides it")
            yield Finding(holds, f"{TITLES[name]}: {evidence}")

    return findings


def _series(results: Results, network: str, method: str) -> list[Measurement]:
    return [results[cell] for cell in results.plan.by_length(network, method)]


def _pairs(results: Results, network: str, method: str, other: str = "heavypath") -> list[_Pair]:
    return list(
        zip(_series(results, network, method), _series(results, network, other), strict=True)
    )


def _longest(pairs: list[_Pair]) -> _Pair | None:
    """Return the pair at the greatest length that both methods finished."""
    return next((pair for pair in reversed(pairs) if not undecided(*pair)), None)


def _dp_is_slow(results: Results, network: str) -> Finding:
    dp, ours = _pairs(results, network, "dp")[0]
    return undecided(dp, ours) or Finding(
        dp.seconds >= _ORDERS_OF_MAGNITUDE * ours.seconds, both_times(dp, ours)
    )


def _never_slower(results: Results, network: str) -> Finding | None:
    pairs = [pair for pair in _pairs(results, network, "rank_join") if pair[0].ok]
    pairs = [pair for pair in pairs if (network, pair[0].cell.length) != ("cora", 3)]
    if not pairs or any(ours.status in ("failed", "not_run") for _, ours in pairs):
        return None
    slower = [
        f"{ours.cell.size} ({ours} against {join})"
        for join, ours in pairs
        if not ours.seconds <= max(_NOISE_FACTOR * join.seconds, join.seconds + _NOISE_SECONDS)
    ]
    lengths = ", ".join(str(join.cell.length) for join, _ in pairs)
    return Finding(not slower, f"slower at {', '.join(slower)}" if slower else f"at ℓ={lengths}")


def _far_faster(results: Results, network: str) -> Finding | None:
    cases = [
        ((join.seconds if join.ok else join.cell.time_limit) / ours.seconds, join)
        for join, ours in _pairs(results, network, "rank_join")
        if ours.ok and join.status in ("ok", "time_limit")
    ]
    if not cases:
        return None
    ratio, join = max(cases, key=lambda case: case[0])
    evidence = f"{'' if join.ok else 'over '}{format_number(ratio)}× at {join.cell.size}"
    # Short of the mark, longer paths or a longer limit might still reach it.
    is_open = any(not other.ok for other in _series(results, network, "rank_join"))
    return Finding(True if ratio >= _ORDERS_OF_MAGNITUDE else None if is_open else False, evidence)


def _reaches_further(results: Results, network: str) -> Finding | None:
    reach = {}
    for method in "heavypath", "rank_join", "dp":
        series = _series(results, network, method)
        if any(results.is_pending(found.cell) for found in series):
            return None
        in_time = [f.cell.length for f in series if f.seconds <= results.plan.time_limit]
        reach[method] = max(in_time, default=0)
    evidence = ", ".join(f"`{method}` {length or 'none'}" for method, length in reach.items())
    ours, *others = reach.values()
    # A tie may only mean that the lengths tried are too far apart.
    return Finding(None if ours == max(others) else ours > max(others), evidence)


def _reaches_the_papers_length(results: Results, network: str) -> Finding:
    found = results[results.plan.paths(network, "heavypath", REACH[network])]
    holds = True if found.ok else False if found.status == "memory_limit" else None
    return Finding(holds, f"{found} s" if found.ok else str(found))


def _k_matters_little(results: Results, network: str) -> Finding:
    one, *_, many = (results[cell] for cell in results.plan.by_k(network, "heavypath"))
    return undecided(one, many) or Finding(many.seconds <= 2 * one.seconds, both_times(many, one))


def _strategy_helps(results: Results, network: str) -> Finding | None:
    if not (pair := _longest(_pairs(results, network, NO_STRATEGY))):
        return None
    without, ours = pair
    return Finding(
        without.seconds >= 1.1 * ours.seconds, f"at {ours.cell.size}, {both_times(without, ours)}"
    )


def _does_less(counter: str, results: Results, network: str) -> Finding | None:
    if not (pair := _longest(_pairs(results, network, "rank_join"))):
        return None
    join, ours = (found.facts[counter] for found in pair)
    return Finding(ours < join, f"at {pair[0].cell.size}, {ours:,} against {join:,}")


def _threshold_falls_faster(results: Results, network: str) -> Finding | None:
    traced = [results[results.plan.traced(network, method)] for method in TRACED]
    join, ours = (trace(results, found) for found in traced)
    if not (len(join) and len(ours)):
        return None
    reads = min(join[-1, 0], ours[-1, 0])
    theirs, own = (steps[steps[:, 0] <= max(reads, steps[0, 0])][-1, 1] for steps in (join, ours))
    evidence = f"{own:.6g} against {theirs:.6g} after {reads:,.0f} reads"
    return Finding(None if own == theirs else bool(own < theirs), evidence)


def _heuristic_is_close(results: Results, network: str) -> Finding:
    series = [found for found in _series(results, network, "heuristic") if found.cell.length <= 50]
    if gap := undecided(*series):
        return gap
    worst = min(series, key=results.ratio)
    ratio = results.ratio(worst)
    return Finding(ratio >= 0.5, f"least ρ {ratio:.4f}, at {worst.cell.size}")


def _heuristic_beats_greedy(results: Results, network: str) -> Finding:
    pairs = _pairs(results, network, "greedy", "heuristic")
    if gap := undecided(*(found for pair in pairs for found in pair)):
        return gap
    unequal = [(g, h) for g, h in pairs if not math.isclose(g.best, h.best)]
    lighter = [ours.cell.size for greedy, ours in unequal if greedy.best > ours.best]
    evidence = f"heavier at {len(unequal) - len(lighter)} of {len(pairs)} lengths"
    return Finding(
        bool(unequal) and not lighter, f"{evidence}, lighter at {', '.join(lighter) or 'none'}"
    )


def _heuristic_is_quick(results: Results, network: str) -> Finding | None:
    pair = _longest(_pairs(results, network, "heavypath", "heuristic"))
    # While its buffers fit, the heuristic is HeavyPath.
    if not pair or pair[1].facts["exact"]:
        return None
    exact, ours = pair
    return Finding(
        exact.seconds >= 2 * ours.seconds, f"at {ours.cell.size}, {both_times(exact, ours)}"
    )


def _little_memory_suffices(results: Results) -> Iterator[Finding]:
    by_capacity = {cell.capacity: results[cell] for cell in results.plan.by_capacity()}
    for capacity, claimed in RATIO_AT_CAPACITY.items():
        if not ((found := by_capacity.get(capacity)) and found.ok):
            yield Finding(None, f"no result with {capacity:,}")
        else:
            ratio = results.ratio(found)
            yield Finding(round(ratio, 1) >= claimed, f"{ratio:.2f} with {capacity:,}")


def _greedy_stalls(results: Results, network: str) -> Finding | None:
    found = _series(results, network, "greedy")[-1]
    if found.cell.length <= 40 or not (found.ok or found.hit_limit):
        return None
    has_path = not math.isnan(found.best)
    return Finding(not has_path, f"{'a' if has_path else 'no'} path at {found.cell.size}")


CLAIMS = (
    Claim(
        "Dynamic programming is orders of magnitude (100×) slower than HeavyPath, even at ℓ=2",
        _on_each_network(_dp_is_slow),
    ),
    Claim(
        "Except on Cora at ℓ=3, HeavyPath is never slower than Rank Join "
        f"(by {_NOISE_FACTOR}× and {1000 * _NOISE_SECONDS:g} ms)",
        _on_each_network(_never_slower),
    ),
    Claim(
        "HeavyPath becomes orders of magnitude (100×) faster than Rank Join",
        _on_each_network(_far_faster),
    ),
    Claim(
        "HeavyPath finds longer exact paths than the others (within the common time limit)",
        _on_each_network(_reaches_further),
    ),
    Claim(
        "In 12 GB, HeavyPath reaches ℓ=8 on Cora, 7 on last.fm and 36 on Bay",
        _on_each_network(_reaches_the_papers_length),
    ),
    Claim(
        "HeavyPath's time hardly grows from k=1 to 100 (at most 2×)",
        _on_each_network(_k_matters_little),
    ),
    Claim(
        "HeavyPath is slower (by 1.1×) without the random access strategy",
        _on_each_network(_strategy_helps),
    ),
    Claim(
        "HeavyPath reads fewer links than Rank Join",
        _on_each_network(partial(_does_less, "edge_reads")),
    ),
    Claim(
        "HeavyPath builds fewer paths than Rank Join",
        _on_each_network(partial(_does_less, "paths_built")),
    ),
    Claim(
        "HeavyPath's threshold falls faster than Rank Join's",
        _on_each_network(_threshold_falls_faster),
    ),
    Claim("The heuristic has ρ ≥ 0.5 up to ℓ=50", _on_each_network(_heuristic_is_close)),
    Claim(
        "On Cora the heuristic finds heavier paths than greedy",
        _on_each_network(_heuristic_beats_greedy, ["cora"]),
    ),
    Claim(
        "HeavyPath takes several times (2× or more) as long as the heuristic",
        _on_each_network(_heuristic_is_quick),
    ),
    Claim(
        "On Cora at ℓ=25, ρ is 0.6 with room for 5,000 paths and 0.7 with 250,000 (to one decimal)",
        _little_memory_suffices,
    ),
    Claim("Greedy stalls beyond ℓ=40 on last.fm", _on_each_network(_greedy_stalls, ["lastfm"])),
    Claim(
        "Java's garbage collection does not explain HeavyPath's lead",
        lambda results: [Finding(None, "pfjit's kernels have no garbage collector")],
    ),
)
