"""A rule's count for each group of a frame's rows."""

from typing import Any

import narwhals.stable.v2 as nw

from nchange._errors import InputError
from nchange._rules.base import CountingRule
from nchange._rules.columns import Unusual
from nchange._rules.frames import in_engine, in_python
from nchange._rules.frames.log import Log
from nchange._rules.frames.series import library


def count_by(rule: CountingRule, frame: Any, column: str, by: Any, order_by: Any) -> Any:
    log = Log.read(frame, column, by, order_by)
    counts = _of_lazy(rule, log) if log.is_lazy else _in_memory(rule, log)
    counts = counts.rename(log.keys)
    return counts if library(frame) == "narwhals" else counts.to_native()


def _of_lazy(rule: CountingRule, log: Log) -> Any:
    try:
        return in_engine.counts(rule, log)
    except Unusual as reason:
        raise InputError(f"{rule!r} cannot count in a lazy frame: {reason}") from None


def _in_memory(rule: CountingRule, log: Log) -> Any:
    try:
        counts = in_engine.counts(rule, log)
    except (Unusual, TypeError):  # pandas finds out late that its objects cannot be compared.
        counts = in_python.counts(rule, log)
    return nw.maybe_reset_index(counts.sort(*log.keys))
