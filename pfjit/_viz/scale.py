"""Spreads numbers between the least and the greatest of them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from matplotlib.ticker import MaxNLocator

from pfjit._arrays import Floats
from pfjit._viz.columns import Column


@dataclass(frozen=True)
class Scale:
    """The numbers of a column, with NaN for missing ones."""

    column: Column
    values: Floats
    low: float
    high: float

    @classmethod
    def of(cls, column: Column, keyword: str) -> Self:
        """Return the scale of a column that the argument `keyword` chose."""
        values = column.numbers(keyword)
        finite = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
        return cls(column, values, float(finite.min()), float(finite.max()))

    @property
    def title(self) -> str:
        """What the numbers are."""
        return self.column.title

    def shares(self, values: Floats | None = None) -> Floats:
        """Place values, by default the scale's own, from 0 to 1. Infinity gets 1, and NaN 0."""
        values = self.values if values is None else values
        if self.high == self.low:
            return np.where(np.isfinite(values), 0.5, values > 0)
        return np.nan_to_num((values - self.low) / (self.high - self.low), posinf=1, neginf=0)

    def samples(self) -> tuple[list[str], Floats]:
        """Return a few round values for a legend, as text and as shares."""
        whole = bool((np.nan_to_num(self.values) % 1 == 0).all())
        locator = MaxNLocator(3, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=3)
        ticks = np.array(locator.tick_values(self.low, self.high))
        slack = 1e-9 * (self.high - self.low)
        ticks = ticks[(self.low - slack <= ticks) & (ticks <= self.high + slack)]
        if len(ticks) < 2:
            ticks = np.unique([self.low, self.high])
        return [f"{tick:,.8g}" for tick in ticks], self.shares(ticks).clip(0, 1)
