"""A Polars or Arrow column that NumPy cannot read in place, compared by its own library."""

from collections.abc import Iterator
from functools import partial, reduce
from operator import or_
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from nchange._engine.arrays import Array
from nchange._rules.arguments import Value
from nchange._rules.columns import Landings, Unusual
from nchange._rules.frames import expressions
from nchange._rules.frames.expressions import Operand
from nchange._rules.frames.series import is_arrow
from nchange._rules.relation import Relation


def landings(
    column: Any, relation: Relation, idle: frozenset[Value], carries: bool, *, reads_null: bool
) -> Iterator[Landings]:
    """With `reads_null`, a null is the ordinary value None; otherwise it must be idle."""
    if is_arrow(column) and not hasattr(column, "chunks"):
        import pyarrow

        column = pyarrow.chunked_array([column])
    values = nw.from_native(column, series_only=True)
    dtype, nulls = values.dtype, values.null_count()
    if not expressions.is_comparable(dtype) or (dtype.is_temporal() and idle - {None}):
        raise Unusual
    values = expressions.normalised(values, dtype)
    has_nan = values.null_count() > nulls
    if None not in idle and (has_nan or (nulls and (relation.needs_order or not reads_null))):
        raise Unusual
    kept, is_idle = None, expressions.is_idle(values, dtype, idle)
    if is_idle is not None and carries:
        values = values.filter(kept := ~is_idle)
    if len(values) < 2:
        return
    a, b = values[:-1], values[1:]
    test = partial(_on_bools, relation) if dtype == nw.Boolean else relation.test
    counted = expressions.with_nulls(test, a, b) if nulls and None not in idle else test(a, b)
    if is_idle is not None and not carries:
        counted = counted & ~(is_idle[:-1] | is_idle[1:])
    yield _Flags(0, kept, counted)


def _on_bools(relation: Relation, a: Operand, b: Operand) -> Operand:
    """Arrow compares bools one at a time, but does logic on 64 at once."""
    falls, stays, rises = relation.on_fall_stay_rise
    moves = [x & ~y for x, y, counts in [(a, b, falls), (b, a, rises)] if counts != stays]
    return ~reduce(or_, moves) if stays else reduce(or_, moves)


class _Flags(Landings):
    """`amounts` is a Series of bools; `places` is another, that says which rows were paired."""

    def total(self) -> int:
        return int(self.amounts.sum())

    def positions(self) -> Array:
        later = np.flatnonzero(self.amounts.to_numpy()) + 1
        return later if self.places is None else np.flatnonzero(self.places.to_numpy())[later]
