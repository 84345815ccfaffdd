"""The columns of a frame that `count_by` reads, checked, and under names that cannot clash."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_, eq
from typing import Any, Self

import narwhals.stable.v2 as nw
import numpy as np
from narwhals.dtypes import DType

from nchange._errors import InputError
from nchange._rules.arguments import Value, in_sequence
from nchange._rules.columns import ranks_of
from nchange._rules.frames.categories import coded, order_of
from nchange._rules.frames.expressions import with_nulls
from nchange._rules.labels import none_if_missing

VALUE, COUNT, ROW = "value", "nchange", "row"


@dataclass(frozen=True)
class Log:
    """A Narwhals frame with the column `VALUE`, and those that group and order its rows.

    Attributes:
        keys: For each column that names a group, the caller's own name for it.
        order: With none, the rows are read as they stand.
    """

    frame: Any
    keys: dict[str, str]
    order: list[str]

    @classmethod
    def read(cls, given: Any, column: str, by: Any, order_by: Any) -> Self:
        frame = nw.from_native(given, pass_through=True)
        if not isinstance(frame, nw.DataFrame | nw.LazyFrame):
            raise InputError(
                "count_by takes a frame of pandas, Polars, PyArrow, DuckDB or Spark, "
                f"not a {type(given).__name__}"
            )
        known = frame.collect_schema().names()
        _check_name(column, "column", known)
        keys, order = _names(by, "by", known), _names(order_by, "order_by", known)
        if not keys:
            raise InputError("by names no column: for one sequence, use count")
        if COUNT in keys.values():
            raise InputError(f"by: the result has its own column {COUNT!r}, so rename this one")
        named = {VALUE: column} | keys | order
        log = cls(
            frame.select(nw.col(old).alias(new) for new, old in named.items()), keys, [*order]
        )
        if not order and log.is_lazy and not frame.implementation.is_polars():
            raise InputError(f"the rows of a {type(given).__name__} have no order: give order_by")
        return log._sortable()

    @property
    def is_lazy(self) -> bool:
        return isinstance(self.frame, nw.LazyFrame)

    def dtype(self, name: str) -> DType:
        """Narwhals takes pandas' objects for text if the first few are."""
        if self.frame.implementation.is_pandas() and self.native(name).dtype == object:
            return nw.Object()
        return self.frame.collect_schema()[name]  # type: ignore[no-any-return]

    def native(self, name: str) -> Any:
        return self.frame[name].to_native()

    def has_nulls(self, name: str) -> bool:
        """A lazy frame cannot be asked, so it may."""
        return self.is_lazy or bool(self.frame[name].null_count())

    def with_columns(self, **columns: Any) -> Self:
        return replace(self, frame=self.frame.with_columns(**columns))

    def with_array(self, name: str, values: Any) -> Self:
        series = nw.new_series(name, values, backend=self.frame.implementation)
        return self.with_columns(**{name: series})

    def ranked(self, name: str, idle: frozenset[Value], ordered: bool) -> Self | None:
        """A column of pandas' or Arrow's categories as `ranks_of` them; None for any other."""
        if self.is_lazy or (found := coded(column := self.native(name))) is None:
            return None
        labels = none_if_missing(found.labels) + [None] * bool((found.codes < 0).any())
        ranks = ranks_of(labels, idle, ordered, order_of([column]))
        return self.with_array(name, np.array(ranks, np.int32).take(found.codes))

    def agrees(self, other: Any, names: Iterable[str]) -> Any:
        """In memory, whether each row equals the other frame's in these columns, nulls and all."""
        agreeing = (
            with_nulls(eq, self.frame[name], other[name])
            if self.has_nulls(name)
            else self.frame[name] == other[name]
            for name in names
        )
        return reduce(and_, agreeing)

    def _sortable(self) -> Self:
        """Every engine then groups and sorts alike."""
        log = self
        for name in [*self.keys, *self.order]:
            if name in self.order:
                log = log.ranked(name, frozenset(), ordered=False) or log
            elif log.frame.implementation.is_pyarrow() and log.dtype(name) == nw.Categorical:
                column = log.native(name)  # Arrow cannot sort a table by a dictionary.
                decoded = nw.from_native(column.cast(column.type.value_type), series_only=True)
                log = log.with_columns(**{name: decoded})
            if log.dtype(name).is_float():
                log = log.with_columns(**{name: nw.col(name).fill_nan(None)})
        return log


def shifted(frame: Any) -> Any:
    """In memory, the row before each. The first has itself, so that no null comes in."""
    return nw.concat([frame[:1], frame[:-1]])


def _names(given: Any, what: str, known: list[str]) -> dict[str, str]:
    if given is None:
        return {}
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    names = [given] if is_one else in_sequence(given, what)
    for name in names:
        _check_name(name, what, known)
    return {f"{what}{number}": name for number, name in enumerate(dict.fromkeys(names))}


def _check_name(name: Any, what: str, known: list[str]) -> None:
    if not isinstance(name, str | int):
        raise InputError(f"{what} takes a column's name, not a {type(name).__name__}")
    if name not in known:
        raise InputError(f"{what}: the frame has no column {name!r}; it has {known}")
