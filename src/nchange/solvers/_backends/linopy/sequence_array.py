"""Many sequences of numbers, each after its history, as the whole-array forms see them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nchange._engine.arrays import Array
from nchange._rules.limit import Limit
from nchange.solvers._backends.linopy.axes import Axes
from nchange.solvers._backends.linopy.histories import Histories
from nchange.solvers._backends.linopy.linear_array import LinearArray
from nchange.solvers._backends.linopy.reading import Operand
from nchange.solvers._backends.linopy.writer import Writer
from nchange.solvers._encodings.windows import MOST_OVERLAP

_UNREACHABLE = 2**53  # No count comes near it, so it can stand for any larger bound.


@dataclass
class SequenceArray:
    writer: Writer
    axes: Axes
    operand: Operand
    histories: Histories

    @cached_property
    def paired(self) -> Array:
        """Whether a position has a value before it."""
        paired: Array = self.axes.present & (
            (self.axes.positions > 0) | self.histories.column(bool)
        )
        return paired

    @cached_property
    def last(self) -> Array:
        """The end of each history, or 0 where there is none."""
        return self.histories.column(lambda history: float(history[-1]) if history else 0.0)

    @cached_property
    def before(self) -> LinearArray:
        shifted = self.operand.values.shifted(1, self.axes.shape)
        return shifted + self.last * (self.axes.positions == 0) if self.last.any() else shifted

    def window_sums(self, part: str, amounts: LinearArray, length: int) -> LinearArray:
        """For each position, the sum over the last `length`. Long windows share running totals."""
        writer, axes = self.writer, self.axes
        if (length := min(length, axes.shape[1])) <= MOST_OVERLAP:
            return amounts.window_sums(length, axes.shape) if length else LinearArray()
        totals = writer.new(f"{part}_total", axes, np.inf, is_integer=False)
        writer.post(f"{part}_total", axes, totals - totals.shifted(1, axes.shape) - amounts, "=")
        return totals - totals.shifted(length, axes.shape)

    def post_limit(self, limit: Limit, amounts: LinearArray) -> None:
        axes = self.axes
        least: Any = _capped(limit._at_least)
        most: Any = _capped(limit._at_most)
        if limit._window:
            sums = self.window_sums("window", amounts, limit._window)
            least, most = self._less_history(limit, min(limit._window, axes.shape[1]))
        else:
            length = min(limit._period or _UNREACHABLE, axes.shape[1])
            sums = amounts.block_sums(length, axes.shape)
            axes = axes.per_block(length) if limit._period else axes.per_sequence()
            if limit._period:
                stops = (axes.positions + 1.0) * _capped(limit._period)
                least = least * (stops <= self.axes.lengths[:, None])
        if limit._at_least:
            self.writer.post("at_least", axes, sums - least, ">=", where=least > 0)
        if limit._at_most is not None:
            self.writer.post("at_most", axes, sums - most, "<=")

    def _less_history(self, limit: Limit, reach: int) -> tuple[Array, Array]:
        """Each window's bounds. Only the first `reach` windows can hold a part of the history."""

        def bounds(history: Any) -> list[float]:
            windows = limit._windows(reach, history)
            return [_capped(end) for window in windows for end in (window.least, window.most)]

        early = self.histories.column(bounds).reshape(-1, reach, 2)
        padding = (0, 0), (0, self.axes.shape[1] - reach)
        least, most = (
            np.pad(early[..., k], padding, constant_values=_capped(end))
            for k, end in enumerate([limit._at_least, limit._at_most])
        )
        return least, most


def _capped(bound: float | None) -> float:
    return float(_UNREACHABLE if bound is None else min(bound, _UNREACHABLE))
