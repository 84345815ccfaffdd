"""A mixed-integer program, built from arrays and solved by HiGHS (Huangfu and Hall, 2018)."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from nchange._engine.arrays import Array
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.params import DEFAULTS, SolveParams

ONE = 0
"""The column that is fixed at 1, and so carries every constant."""

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
}
_SUB_MIPS = [f"mip_heuristic_run_{name}" for name in ("rins", "rens", "root_reduced_cost")]
"""Heuristics that solve a MIP of their own, in which HiGHS heeds nothing but its time limit."""

_BOUND_HOLDS = "kOptimal", "kTimeLimit", "kInterrupt"
_TOLERANCE = 1e-6  # HiGHS's own, by which one of its bounds may be too high.


@dataclass(frozen=True)
class HighsParams:
    brief: float = 0.5
    """Seconds. Only a solve as short as this uses sub-MIPs, since Ctrl-C cannot interrupt them."""


def safe_bound(bound: float) -> float:
    """A lower bound from HiGHS, less what its tolerances may have added."""
    return bound - _TOLERANCE * (1 + abs(bound) / 1000) if math.isfinite(bound) else bound


class Sum(NamedTuple):
    """A linear expression. A column may occur more than once."""

    columns: Array
    coefficients: Array

    def times(self, factor: float) -> "Sum":
        return Sum(self.columns, self.coefficients * factor)


def sum_of(columns: ArrayLike, coefficients: ArrayLike = 1) -> Sum:
    flat = np.ravel(columns).astype(int)
    return Sum(flat, np.zeros(len(flat)) + np.asarray(coefficients))


def total(sums: Iterable[Sum]) -> Sum:
    return Sum(*map(np.concatenate, zip(sum_of([]), *sums, strict=True)))


class Outcome(NamedTuple):
    """The best solution found, and a lower bound on all of them: infinite where there is none."""

    solution: Array | None = None
    bound: float = -math.inf


class Mip:
    """Columns lie between 0 and an upper bound."""

    def __init__(self, params: SolveParams = DEFAULTS) -> None:
        self._params = params[HighsParams]
        self.width, self._height = 0, 0
        self._columns: list[tuple[Array, Array]] = []
        self._sides: list[tuple[Array, Array]] = []
        self._entries: list[tuple[Array, Array, Array]] = []
        self.require(sum_of(self.columns(1)), 1, 1)

    def columns(self, count: int, most: float = 1, *, integer: bool = False) -> Array:
        self._columns.append((np.full(count, float(most)), np.full(count, integer, np.int32)))
        self.width += count
        return np.arange(self.width - count, self.width)

    def require(self, terms: Sum, least: float = -math.inf, most: float = math.inf) -> None:
        self._add(np.zeros(len(terms.columns), int), terms, np.array([least]), np.array([most]))

    def require_zeros(self, keys: Array, terms: Sum) -> None:
        """The terms that share a key add up to 0."""
        distinct, rows = np.unique(keys, return_inverse=True)
        self._add(rows, terms, *np.zeros((2, len(distinct))))

    def at_most(self, count: Sum, most: int, weight: float | None, unit: int = 1) -> Sum:
        """Bound a whole-numbered sum, and give the cost of its miss. No weight makes it hard."""
        if weight == 0:
            return sum_of([])
        if weight is not None and most == 0 and unit == 1 and (count.coefficients >= 0).all():
            return count.times(weight)
        miss = self.columns(int(weight is not None), math.inf, integer=True)
        terms = total([count, sum_of(miss, -unit)])
        divisor = int(np.gcd.reduce(terms.coefficients.astype(int))) or 1
        self.require(Sum(terms.columns, terms.coefficients // divisor), most=most // divisor)
        return sum_of(miss, weight or 0)

    def _add(self, rows: Array, terms: Sum, least: Array, most: Array) -> None:
        self._entries.append((rows + self._height, *terms))
        self._sides.append((least, most))
        self._height += len(least)

    def minimise(
        self,
        objective: Sum,
        clock: Clock,
        *,
        start: tuple[Array, Array] | None = None,
        enough: float = math.inf,
        on_solution: Callable[[Array], object] = lambda solution: None,
        on_bound: Callable[[float], object] = lambda bound: None,
    ) -> Outcome:
        """`start` has the values of some columns, which HiGHS completes to a first solution.

        After `enough` seconds, it stops as soon as it has any solution.
        """
        highs = _highs(dict.fromkeys(_SUB_MIPS, clock.left() <= self._params.brief))
        if self._load(highs, objective) == highspy.HighsStatus.kError or not clock.left():
            return Outcome()
        if start is not None:
            highs.setSolution(len(start[0]), start[0].astype(np.int32), start[1].astype(float))

        patience = clock.within(enough)

        def look_up(event: Any) -> None:
            on_bound(event.data_out.mip_dual_bound)
            is_enough = not patience.left() and event.data_out.mip_primal_bound < math.inf
            event.interrupt(is_enough or not clock.left())

        highs.cbMipInterrupt.subscribe(look_up)
        highs.cbMipImprovingSolution.subscribe(
            lambda event: on_solution(np.array(event.data_out.mip_solution))
        )
        highs.setOptionValue("time_limit", clock.left())
        highs.run()
        return _outcome(highs)

    def relaxed(self, objective: Sum, options: dict[str, Any]) -> Any:
        """HiGHS with the LP relaxation loaded, for a caller that does its own branching."""
        highs = _highs(options)
        self._load(highs, objective, is_relaxed=True)
        return highs

    def _load(self, highs: Any, objective: Sum, is_relaxed: bool = False) -> Any:
        rows, columns, coefficients = map(np.concatenate, zip(*self._entries, strict=True))
        cells, which = np.unique(columns * self._height + rows, return_inverse=True)
        coefficients = np.bincount(which, coefficients)
        columns, rows = np.divmod(cells[coefficients != 0], self._height)
        most, integer = map(np.concatenate, zip(*self._columns, strict=True))
        integer[ONE] = True  # With no integer column, HiGHS would report no bound.
        return highs.passModel(
            self.width,
            self._height,
            len(rows),
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            0.0,
            np.bincount(*objective, self.width),
            np.zeros(self.width),
            most,
            *map(np.concatenate, zip(*self._sides, strict=True)),
            np.searchsorted(columns, np.arange(self.width)),
            rows,
            coefficients[coefficients != 0],
            integer * (not is_relaxed),
        )


def _highs(options: dict[str, Any]) -> Any:
    highs = highspy.Highs()
    for option, setting in (_OPTIONS | options).items():
        highs.setOptionValue(option, setting)
    return highs


def _outcome(highs: Any) -> Outcome:
    """No objective here is unbounded. Where HiGHS gives up, nothing is claimed."""
    status, info = highs.getModelStatus().name, highs.getInfo()
    if status in ("kInfeasible", "kUnboundedOrInfeasible"):
        return Outcome(bound=math.inf)
    if status not in _BOUND_HOLDS:
        return Outcome()
    is_found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    solution = np.array(highs.getSolution().col_value) if is_found else None
    return Outcome(solution, info.mip_dual_bound if info.mip_dual_bound < math.inf else -math.inf)
