"""A linear programme to be maximised, which grows and is solved again from where it was: HiGHS."""

from typing import Literal

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from pfjit._arrays import Array, Bools, Floats, Int32s

Status = Literal["optimal", "infeasible", "paused", "failed"]

_STATUSES: dict[object, Status] = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    highspy.HighsModelStatus.kIterationLimit: "paused",
}
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "dual_feasibility_tolerance": 1e-9,
    "simplex_iteration_limit": 500,  # So that no call holds up Ctrl-C or the deadline.
}


class Programme:
    """Rows and columns are known by their numbers, from 0 in the order in which they are added."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self._fixed: dict[int, int] = {}

    @property
    def n_columns(self) -> int:
        """The number of variables."""
        return self._highs.getNumCol()

    @property
    def size(self) -> int:
        """The number of rows, columns and coefficients together."""
        return self._highs.getNumRow() + self.n_columns + self._highs.getNumNz()

    def add_columns(
        self, costs: ArrayLike, low: ArrayLike, high: ArrayLike, rows: Array, values: ArrayLike
    ) -> Int32s:
        """Add a variable for each line of `rows`, with `values` in those that are not negative."""
        count, first, present = len(rows), self.n_columns, rows >= 0
        starts = np.r_[0, present.sum(axis=1).cumsum()][:-1].astype(np.int32)
        entries = rows[present].astype(np.int32), _spread(values, rows.shape)[present]
        limits = (_spread(part, count) for part in (costs, low, high))
        self._highs.addCols(count, *limits, len(entries[0]), starts, *entries)
        return np.arange(first, first + count, dtype=np.int32)

    def add_rows(self, low: float, high: float, coefficients: Array | sparse.csr_array) -> Int32s:
        """Add a constraint for each row of `coefficients`."""
        rows, first = sparse.csr_array(coefficients, dtype=np.float64), self._highs.getNumRow()
        count = rows.shape[0]
        limits = _spread(low, count), _spread(high, count)
        self._highs.addRows(count, *limits, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
        return np.arange(first, first + count, dtype=np.int32)

    def delete_rows(self, rows: Int32s) -> Int32s:
        """Delete rows, and return the new number of each old one."""
        stays = np.ones(self._highs.getNumRow(), np.bool_)
        stays[rows] = False
        self._highs.deleteRows(len(rows), rows)
        return (stays.cumsum() - 1).astype(np.int32)

    def fix(self, values: dict[int, int]) -> None:
        """Fix variables that range from 0 to 1, and free those fixed before."""
        for column in self._fixed.keys() - values.keys():
            self._highs.changeColBounds(column, 0, 1)
        for column, value in values.items() - self._fixed.items():
            self._highs.changeColBounds(column, value, value)
        self._fixed = values

    def solve(self) -> tuple[Status, int]:
        """Pivot for a while, and return how that ended and the number of pivots."""
        self._highs.run()
        status = _STATUSES.get(self._highs.getModelStatus(), "failed")
        return status, max(self._highs.getInfo().simplex_iteration_count, 0)

    def optimum(self) -> tuple[float, Floats, Floats]:
        """Return the objective, the values of the variables, and the duals of the rows."""
        solution = self._highs.getSolution()
        objective = self._highs.getInfo().objective_function_value
        return objective, np.array(solution.col_value), np.array(solution.row_dual)

    def is_slack(self, rows: Int32s) -> Bools:
        """Tell which of these rows could go without changing the basis."""
        status = self._highs.getBasis().row_status
        return np.array([status[row] == highspy.HighsBasisStatus.kBasic for row in rows], np.bool_)


def _spread(values: ArrayLike, shape: int | tuple[int, ...]) -> Floats:
    return np.broadcast_to(values, shape).astype(np.float64)
