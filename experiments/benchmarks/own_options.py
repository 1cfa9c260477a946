"""`pfnet` beside itself: `auto` against `sparse`, and two workers against one."""

from functools import partial
from typing import Any

from .comparison import Comparison, _Comparisons, compare
from .pruning import fresh_call, network, parse, same_links


class AgainstSparse(_Comparisons):
    """`auto` where no other library competes: r = ∞ with a limit on q, or with arcs."""

    params = [
        *(f"{name}, r=inf, q={q}" for name in ("reuters", "random") for q in (3, 5, 10)),
        *("eat, r=inf", "directed random, r=inf"),
    ]

    def setup_cache(self) -> dict[str, Comparison]:
        return {case: _compare(case, {"method": "sparse"}, {}) for case in self.params}


class TwoWorkers(_Comparisons):
    """The whole call, where searching takes nearly all of it."""

    params = ["large random, r=1", "eat, r=1"]

    def setup_cache(self) -> dict[str, Comparison]:
        return {case: _compare(case, {"workers": 1}, {"workers": 2}) for case in self.params}


def _compare(case: str, slow: dict[str, Any], quick: dict[str, Any]) -> Comparison:
    name, *rule = parse(case)
    call = partial(fresh_call, network(name), *rule)
    fresh_call(network("small random"), *rule, **slow)()  # Compiles.
    return compare(partial(call, **slow), partial(call, **quick), same_links)
