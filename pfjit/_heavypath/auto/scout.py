"""Lets a cluster run ahead of a contest, and ends the contest once its answer is certain.

Which of several tied paths a contest keeps depends on the order of its turns. So the cluster takes
no turn in it. The scout is a second Russian doll search, divided among the workers, which hears of
every path that the contest finds. It seeks one path more than asked for, and when it has finished:

- If that path is lighter than the k-th, only one answer is right, and the scout has it.
- If they tie, the contest goes on until its k paths weigh the same as the scout's. No later turn
  could replace any of them, so it is spared the proof.

Either way the answer is the one that the contest would have reached alone.
"""

from dataclasses import replace
from time import monotonic

import numpy as np

from pfjit._arrays import Ints
from pfjit._errors import warn
from pfjit._heavypath.auto import russian_doll
from pfjit._heavypath.auto.distributed import WAITING, ClusterDolls
from pfjit._heavypath.auto.portfolio import Portfolio
from pfjit._heavypath.outcome import Outcome, Reason

# A contest that ends sooner than this is not worth the journey.
_DELAY_SECONDS = 0.25
_TURN_SECONDS = 0.05


class Scout:
    """The cluster's search, to be given a turn after each one of the contest."""

    def __init__(self, portfolio: Portfolio) -> None:
        self._contest, self._k = portfolio, portfolio.problem.k
        self._own = portfolio.follower = Portfolio(
            replace(portfolio.problem, k=self._k + 1),
            portfolio.budget.with_own_account(),
            portfolio.earlier,
            portfolio.forward.max_overlap,
        )
        self._own.best_prefixes = portfolio.best_prefixes
        self._turns = russian_doll.build_table(self._own, ClusterDolls)
        self._due = monotonic() + _DELAY_SECONDS
        self._ranking: Ints | None = (
            None  # The rows of its paths, best first, once it has finished.
        )

    def take_turn(self) -> None:
        """Deal with the workers' reports and send new errands, without waiting for any."""
        if self._ranking is not None or monotonic() < self._due or not self._contest.has_run_beam:
            return
        until = monotonic() + _TURN_SECONDS
        try:
            while not self._own.is_proven and monotonic() < until:
                if next(self._turns, WAITING) == WAITING:
                    break
        except ConnectionError as error:
            warn(f"{error}; the search goes on without the cluster", RuntimeWarning)
        if self._own.is_proven:
            self._ranking = self._best_first()

    @property
    def knows_the_answer(self) -> bool:
        """Whether it is certain which paths the contest would end with."""
        return self._ranking is not None and (not self._has_tie() or self._has_caught_up())

    def outcome(self, reason: Reason | None) -> Outcome:
        """Stop the workers, and return the answer, or after a limit the best of both searches."""
        portfolio, own = self._contest, self._own
        assert portfolio.budget.runner.cluster is not None
        portfolio.budget.runner.cluster.drop_calls()
        if portfolio.is_proven or self._has_caught_up():
            return Outcome(portfolio.collector.nodes, portfolio.bound)
        if own.is_full:
            return Outcome(portfolio.collector.nodes, portfolio.bound, reason)
        nodes = own.collector.nodes[self._best_first()[: self._k]]
        return Outcome(nodes, min(portfolio.bound, own.bound), None if own.is_proven else reason)

    def _best_first(self) -> Ints:
        return np.argsort(-self._own.collector.gains)

    def _has_tie(self) -> bool:
        """Tell whether the path after the k-th weighs as much, or too nearly so to be sure."""
        assert self._ranking is not None
        last_two = self._own.collector.gains[self._ranking[self._k - 1 :]]
        return len(last_two) == 2 and last_two[0] - last_two[1] <= 4 * self._own.margin

    def _has_caught_up(self) -> bool:
        """Tell whether the contest holds k paths that weigh what the k best are proven to."""
        portfolio = self._contest
        if self._ranking is None or len(portfolio.collector) < self._k:
            return False
        gains, rows = self._own.collector.gains, self._ranking[: self._k]
        if portfolio.gain_to_beat + portfolio.margin < gains[rows[-1]]:
            return False
        held, proven = np.sort(portfolio.collector.gains)[::-1], gains[rows]
        margin = portfolio.problem.margin
        return all(held[i] + margin(held[i]) >= proven[i] for i in np.flatnonzero(held < proven))
