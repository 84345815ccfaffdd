"""Any counting rule for each group of a frame in memory, by the plain checker."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange._rules.base import CountingRule, Values
from nchange._rules.columns import ranks_of
from nchange._rules.frames.categories import Order, order_of
from nchange._rules.frames.log import COUNT, ROW, VALUE, Log, shifted
from nchange._rules.labels import none_if_missing


def counts(rule: CountingRule, log: Log) -> Any:
    """A frame with the keys and `COUNT`."""
    column = log.native(VALUE)
    rule, order = rule._following([column]), order_of([column])
    cells = none_if_missing(log.frame[VALUE].to_list())
    log = replace(
        log, frame=log.frame.drop(VALUE).with_row_index(ROW).sort(*log.keys, *log.order, ROW)
    )
    earlier, rows = shifted(log.frame), log.frame[ROW].to_list()
    starts = np.flatnonzero(~log.agrees(earlier, log.keys).to_numpy().astype(bool)).tolist()
    starts = [0, *starts] if rows else []
    is_tied = np.zeros(len(rows), bool)
    if log.order:
        is_tied |= log.agrees(earlier, log.order).to_numpy().astype(bool)
    groups, found = log.frame.select(*log.keys)[starts], []
    for start, stop in pairwise([*starts, len(rows)]):
        try:
            values = rule._read([cells[row] for row in rows[start:stop]])
            if is_tied[start + 1 : stop].any():
                values = _ties_broken(rule, values, is_tied[start:stop], order)
            found.append(rule.count(values))
        except InputError as error:
            key = ", ".join(map(repr, groups.row(len(found))))
            raise InputError(f"the group {key}: {error}") from None
    amounts = nw.new_series(COUNT, found or np.zeros(0, int), backend=groups.implementation)
    return groups.with_columns(amounts)


def _ties_broken(rule: CountingRule, values: Values, is_tied: Array, order: Order | None) -> Values:
    """`is_tied` says whether each row ties with the one before."""
    ranks = ranks_of(values, getattr(rule, "_idle", frozenset()), ordered=False, order=order)
    places = np.lexsort([np.array(ranks), np.cumsum(~is_tied)])
    return tuple(values[place] for place in places.tolist())
