"""The three calls: each takes a whole-array form if one fits, and else the general path."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from nchange._errors import InputError
from nchange._rules.base import CountingRule, Rule
from nchange._rules.limit import Limit
from nchange.solvers._backends.linopy.binaries import Binaries
from nchange.solvers._backends.linopy.histories import Histories
from nchange.solvers._backends.linopy.levels import LevelArrays
from nchange.solvers._backends.linopy.linear_array import LinearArray
from nchange.solvers._backends.linopy.reading import Labelled, Operand, leaves, read
from nchange.solvers._backends.linopy.sequence_array import SequenceArray
from nchange.solvers._backends.linopy.template import Template
from nchange.solvers._backends.linopy.tiling import Encode, tiled
from nchange.solvers._backends.linopy.writer import Writer
from nchange.solvers._backends.milp.binding import Encoding
from nchange.solvers._backends.milp.linear import Linear
from nchange.solvers._encodings.side_rules import hard_rule
from nchange.solvers._modelling.known import in_order_of


class LinopyCall:
    """One call on one model, with its arguments read."""

    def __init__(
        self, model: Any, xs: Any, dim: Hashable | None, history: Any, min_step: Any, name: Any
    ) -> None:
        self._axes, self._xs = read(model, xs, dim)
        if not self._axes.lengths.any():
            raise InputError("xs has no positions: it is masked everywhere")
        coords = next(leaves(xs, Labelled)).coords
        scalars = {key: each.item() for key, each in coords.items() if not each.ndim}
        self._history, self._histories = history, Histories.read(history, self._axes, scalars)
        self._writer, self._min_step = Writer.named(model, name), min_step

    def changes(self, rule: Any, encoding: Encoding) -> Any:
        rule, axes = in_order_of(self._history, rule), self._axes

        def encode(host: Template, positions: list[Any], history: Any) -> list[Linear]:
            return [Linear({host.changes(positions, rule, history, encoding, self._min_step): 1})]

        if encoding in (None, "sum") and (form := self._counting_form(rule, only_capped=False)):
            total = form.amounts(only_capped=False).block_sums(axes.shape[1], axes.shape)
            is_whole = not isinstance(form, LevelArrays) or form.has_whole_amounts
        else:
            total, is_whole = self._tiled(encode)
        whole = axes.per_sequence()
        count = self._writer.variable("", whole, 0, np.inf, is_integer=is_whole)
        self._writer.post("count", whole, LinearArray.of(whole.plain(count.labels)) - total, "=")
        return count

    def require(self, side_rule: Any) -> None:
        rule = hard_rule(in_order_of(self._history, side_rule))

        def encode(host: Template, positions: list[Any], history: Any) -> list[Linear]:
            host.require(positions, rule, history, self._min_step)
            return []

        if isinstance(rule, Limit):
            only_capped = not rule._at_least
            if form := self._counting_form(rule._rule, only_capped=only_capped):
                return form.sequences.post_limit(rule, form.amounts(only_capped=only_capped))
        elif isinstance(runs := self._form(rule, only_capped=False), Binaries):
            return runs.post_runs()
        self._tiled(encode)
        return None

    def signature(self, rule: Any) -> Any:
        rule = in_order_of(self._history, rule)

        def encode(host: Template, positions: list[Any], history: Any) -> list[Linear]:
            return host.signature(positions, rule, history, self._min_step)

        if form := self._counting_form(rule, only_capped=False):
            amounts = form.amounts(only_capped=False)
        else:
            amounts = self._tiled(encode)[0].where(self._axes.present)
        return self._writer.expression(self._axes, amounts)

    def _counting_form(self, rule: Any, *, only_capped: bool) -> Binaries | LevelArrays | None:
        return self._form(rule, only_capped=only_capped) if isinstance(rule, CountingRule) else None

    def _form(self, rule: Rule, *, only_capped: bool) -> Binaries | LevelArrays | None:
        if not isinstance(self._xs, Operand):
            return None
        sequences = SequenceArray(self._writer, self._axes, self._xs, self._histories)
        if self._min_step is None and (binaries := Binaries.of(sequences, rule)):
            return binaries
        return LevelArrays.of(sequences, rule, self._min_step, only_capped=only_capped)

    def _tiled(self, encode: Encode) -> tuple[LinearArray, bool]:
        return tiled(self._writer, self._axes, self._xs, self._histories, encode)
