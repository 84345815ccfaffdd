"""HiGHS, through highspy."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import count
from typing import Any

import highspy
import numpy as np
from highspy import HighsStatus, HighsVarType
from highspy.highs import highs_linear_expression, highs_var

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow
from nchange.solvers._backends.milp.reader import Variable
from nchange.solvers._backends.milp.sharing import SharingBinding


@contextmanager
def quietly(model: highspy.Highs) -> Iterator["HighsBinding"]:
    """HiGHS logs as it is asked about a model, and prints its banner on the first change."""
    if not isinstance(model, highspy.Highs):
        raise InputError(f"the model must be a highspy.Highs, not {type(model).__name__}")
    _, is_logging = model.getOptionValue("output_flag")
    model.setOptionValue("output_flag", False)
    try:
        yield HighsBinding(model)
    finally:
        model.setOptionValue("output_flag", is_logging)


class HighsBinding(SharingBinding):
    def __init__(self, model: highspy.Highs) -> None:
        super().__init__(model)
        self._digests: dict[range, int | None] = {}

    def owns(self, item: object) -> bool:
        return isinstance(item, highs_var | highs_linear_expression)

    def parts(self, item: Any) -> tuple[Iterable[tuple[Any, float]], float]:
        if isinstance(item, highs_var):
            with suppress(ReferenceError):
                if item.highs == self.model:
                    return [(item, 1)], 0
            raise InputError("the variable belongs to another model")
        if item.bounds is not None:
            raise InputError("a constraint is no value: pass a variable or a linear expression")
        variables = [highs_var(index, self.model) for index in item.idxs]
        return zip(variables, item.vals, strict=True), item.constant or 0

    def key(self, variable: Any) -> Hashable:
        return int(variable.index)

    @cached_property
    def _bounds(self) -> tuple[Array, Array]:
        """Of every column, as HiGHS passes over the whole matrix to give those of one."""
        size = self.model.getNumCol()
        _, _, _, lows, highs, _ = self.model.getCols(size, np.arange(size, dtype=np.int32))
        return lows[:size], highs[:size]

    def receipt(self) -> tuple[range, int | None]:
        """This call's rows. Deleting an earlier row or column renumbers them or their entries."""
        rows = range(self.model.getNumRow() - len(self.rows), self.model.getNumRow())
        return rows, self._digest(rows)

    def is_intact(self, receipt: tuple[range, int | None]) -> bool:
        rows, digest = receipt
        if rows not in self._digests:
            self._digests[rows] = self._digest(rows)
        return self._digests[rows] == digest

    def _digest(self, rows: range) -> int | None:
        if rows.stop > self.model.getNumRow():
            return None
        _, *entries = self.model.getRowsEntries(len(rows), np.array(rows, np.int32))
        return hash(tuple(array.tobytes() for array in entries))

    def describe(self, variable: Any) -> Variable:
        lows, highs = self._bounds
        if not 0 <= (index := variable.index) < len(lows):
            raise InputError("the variable belongs to another model")
        low, high = float(lows[index]), float(highs[index])
        status, kind = self.model.getColIntegrality(index)
        kind = kind if status == HighsStatus.kOk else HighsVarType.kContinuous
        if kind in (HighsVarType.kSemiInteger, HighsVarType.kSemiContinuous):
            low, high = min(low, 0), max(high, 0)
        is_integer = kind in (HighsVarType.kInteger, HighsVarType.kSemiInteger)
        return Variable(f"variable {index}", low, high, is_integer)

    def add_columns(self, columns: Sequence[MilpColumn]) -> Iterable[Any]:
        first = self.model.getNumCol()
        low, high, is_integer, _ = np.array(columns, float).T.copy()
        _check(self.model.addVars(len(columns), low, high))
        if len(integers := (first + np.flatnonzero(is_integer)).astype(np.int32)):
            kinds = np.full(len(integers), int(HighsVarType.kInteger), np.uint8)
            _check(self.model.changeColsIntegrality(len(integers), integers, kinds))
        model, added = self.model, range(first, first + len(columns))
        _name_like_the_rest(added, model.getColName, model.getColByName, model.passColName)
        return [highs_var(index, model) for index in added]

    def add_rows(self, rows: Sequence[MilpRow]) -> None:
        index = np.array([self.variables[k].index for k in range(len(self.columns))], np.int32)
        low = np.array([-np.inf if row.low is None else row.low for row in rows], float)
        high = np.array([np.inf if row.high is None else row.high for row in rows], float)
        starts = np.cumsum([0, *(len(row.weights) for row in rows[:-1])], dtype=np.int32)
        columns = index[[column for row in rows for column in row.weights]]
        weights = np.array([weight for row in rows for weight in row.weights.values()], float)
        model, first = self.model, self.model.getNumRow()
        _check(model.addRows(len(rows), low, high, len(columns), starts, columns, weights))
        added = range(first, first + len(rows))
        _name_like_the_rest(added, model.getRowName, model.getRowByName, model.passRowName)

    def expression(self, linear: Linear) -> Any:
        expression = highs_linear_expression(float(linear.constant))
        expression.idxs = [self.variables[column].index for column in linear.weights]
        expression.vals = list(map(float, linear.weights.values()))
        return expression


def _name_like_the_rest(
    added: range, name_of: Callable[..., Any], find: Callable[..., Any], give: Callable[..., Any]
) -> None:
    """HiGHS loads a saved solution only if all columns have names or none has, and so for rows."""
    if not added.start or not name_of(0)[1]:
        return
    names = (f"nchange_{number}" for number in count(added.start))
    free = (name for name in names if find(name)[0] != HighsStatus.kOk)
    for index, name in list(zip(added, free, strict=False)):  # `give` would slow the next `find`.
        give(index, name)


def _check(status: HighsStatus) -> None:
    if status == HighsStatus.kError:
        raise InputError("too large: HiGHS refused the rule's coefficients or bounds")
