"""Spreads numbers between the least and the greatest of them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from matplotlib.ticker import MaxNLocator

from pfjit._arrays import Floats
from pfjit._viz.columns import Column

_OUTLIERS, _FEWEST_FOR_OUTLIERS = 0.03, 30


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

    @property
    def caption(self) -> str:
        """The title as a figure prints it."""
        return "mean year" if self.title == "mean_year" else self.title

    def without_outliers(self) -> Self:
        """Narrow a scale of years, or one classic would leave all the rest in the same colour."""
        finite = self.values[np.isfinite(self.values)]
        if len(finite) < _FEWEST_FOR_OUTLIERS or not self.is_of_years:
            return self
        low, high = np.quantile(finite, [_OUTLIERS, 1 - _OUTLIERS])
        return replace(self, low=low, high=high) if low < high else self

    @property
    def is_of_years(self) -> bool:
        """Whether the title and the values both say that these are years."""
        return "year" in self.title.lower() and self.column.holds_years

    def shares(self, values: Floats | None = None) -> Floats:
        """Place values, by default the scale's own, from 0 to 1. Infinity gets 1, and NaN 0."""
        values = self.values if values is None else values
        if self.high == self.low:
            return np.where(np.isfinite(values), 0.5, values > 0)
        return np.nan_to_num((values - self.low) / (self.high - self.low), posinf=1, neginf=0)

    def samples(self, intervals: int = 3) -> tuple[list[str], Floats]:
        """Return a few round values for a legend, as text and as shares."""
        whole = bool((np.nan_to_num(self.values) % 1 == 0).all())
        years = self.column.holds_years
        locator = MaxNLocator(
            intervals, steps=[1, 2, 5, 10], integer=whole or years, min_n_ticks=2 if years else 3
        )
        ticks = np.array(locator.tick_values(self.low, self.high))
        slack = 1e-9 * (self.high - self.low)
        ticks = ticks[(self.low - slack <= ticks) & (ticks <= self.high + slack)]
        if len(ticks) < 2:
            ticks = np.unique([self.low, self.high])
        form = ".8g" if years else ",.8g"
        return [f"{tick:{form}}" for tick in ticks], self.shares(ticks).clip(0, 1)
