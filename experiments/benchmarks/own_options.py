"""`pfnet` beside itself: `auto` against `sparse`, and two workers against one."""

from functools import partial
from typing import Any

from .comparison import Race, _Races, race
from .pruning import fresh_call, network, parse, same_links


class AgainstSparse(_Races):
    """`auto` where no other library competes: r = ∞ with a limit on q, or with arcs."""

    params = [
        *(f"{name}, r=inf, q={q}" for name in ("reuters", "random") for q in (3, 5, 10)),
        *("eat, r=inf", "directed random, r=inf"),
    ]

    def setup_cache(self) -> dict[str, Race]:
        return {case: _race(case, {"method": "sparse"}, {}) for case in self.params}


class TwoWorkers(_Races):
    """The whole call, where searching takes nearly all of it."""

    params = ["large random, r=1", "eat, r=1"]

    def setup_cache(self) -> dict[str, Race]:
        return {case: _race(case, {"workers": 1}, {"workers": 2}) for case in self.params}


def _race(case: str, slow: dict[str, Any], quick: dict[str, Any]) -> Race:
    name, *rule = parse(case)
    call = partial(fresh_call, network(name), *rule)
    fresh_call(network("small random"), *rule, **slow)()  # Compiles.
    return race(partial(call, **slow), partial(call, **quick), same_links)
