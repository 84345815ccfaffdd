"""A Polars or Arrow column that NumPy cannot read in place, compared by its own library."""

from collections.abc import Iterator
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from nchange._rules.arguments import Value
from nchange._rules.columns import Landings, Unusual
from nchange._rules.frames import expressions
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
    places, is_idle = None, expressions.is_idle(values, dtype, idle)
    if is_idle is not None and carries:
        values, places = values.filter(~is_idle), np.flatnonzero((~is_idle).to_numpy())[1:]
    if len(values) < 2:
        return
    a, b = values[:-1], values[1:]
    counted = expressions.related(relation, a, b, dtype, nulls=bool(values.null_count()))
    if is_idle is not None and not carries:
        counted = counted & ~(is_idle[:-1] | is_idle[1:])
    yield Landings(0, places, counted)
