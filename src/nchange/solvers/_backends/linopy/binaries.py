"""Rules on arrays of binaries, by start variables: the formulation of unit commitment.

`Stretch` takes the turn-on inequalities (Rajan and Takriti 2005), as in `_encodings/turn_on.py`.
"""

from dataclasses import dataclass, replace
from itertools import product, takewhile

import numpy as np

from nchange._rules.arguments import plain
from nchange._rules.base import CountingRule, Rule
from nchange._rules.change import Change
from nchange._rules.changeover import Changeover
from nchange._rules.smooth import Smooth
from nchange._rules.stretch import Stretch
from nchange._rules.total import Total
from nchange._rules.variation import Variation
from nchange.solvers._backends.linopy.linear_array import LinearArray
from nchange.solvers._backends.linopy.sequence_array import SequenceArray
from nchange.solvers._backends.linopy.writer import Writer
from nchange.solvers._backends.milp.matrix import LARGEST_WEIGHT
from nchange.solvers._modelling.known import without_noise


@dataclass
class Binaries:
    sequences: SequenceArray
    rule: Rule

    @classmethod
    def of(cls, sequences: SequenceArray, rule: Rule) -> "Binaries | None":
        """None unless every value is 0 or 1, and the rule has a form here."""
        low, high = sequences.operand.span
        if not (sequences.operand.is_whole and low.min() >= 0 and high.max() <= 1):
            return None
        histories = sequences.histories.changed(
            lambda history: without_noise(tuple(map(plain, history)), (), rule)
        )
        if not all(type(v) in (int, bool) and v in (0, 1) for h in histories.distinct for v in h):
            return None
        return cls(replace(sequences, histories=histories), rule) if _has_form(rule) else None

    def amounts(self, *, only_capped: bool) -> LinearArray:
        """Any function of two bits is linear in the second, its rise and its fall."""
        rule, sequences, values = self.rule, self.sequences, self.sequences.operand.values
        assert isinstance(rule, CountingRule)
        stay_off, rise, fall, stay_on = _on_pairs(rule)
        first_off, first_on = (rule._amounts((value,))[0] for value in (0, 1))
        amounts = (stay_off + (stay_on - stay_off) * values).where(
            sequences.paired, first_off + (first_on - first_off) * values
        )
        weights = {1: rise - stay_on, 0: fall - stay_off}
        if only_capped and weights[0] == weights[1] > 0:
            amounts += weights[0] * self._switches()
        elif only_capped and min(weights.values()) >= 0:
            amounts += sum(k * self._starts(v, exact=False) for v, k in weights.items() if k)
        elif any(weights.values()):
            value = 1 if weights[1] else 0
            now, before = self._is(value)
            # A start of the other value is a start of this one, less the difference.
            amounts += sum(weights.values()) * self._starts(value, exact=True)
            amounts -= weights[1 - value] * (now - before).where(sequences.paired)
        return amounts.where(sequences.axes.present)

    def post_runs(self) -> None:
        assert isinstance(self.rule, Stretch)
        for number, ([value], shortest, longest) in enumerate(self.rule._entries):
            self._post_runs_of(int(value), shortest, longest, self.rule._open_ends, f"runs{number}")

    def _post_runs_of(
        self, value: int, shortest: int, longest: int | None, open_ends: bool, part: str
    ) -> None:
        sequences, (on, _) = self.sequences, self._is(value)
        writer, axes, histories = sequences.writer, sequences.axes, sequences.histories
        past = histories.column(len)
        served = histories.column(lambda h: len(list(takewhile(value.__eq__, map(int, h[::-1])))))
        horizon = axes.shape[1] + int(past.max())
        shortest = min(shortest, horizon + 1)
        has_longest = longest is not None and longest < horizon
        if shortest < 2 and not has_longest:
            return
        starts = self._starts(value, exact=has_longest)
        with_first = starts.where(sequences.paired | ~axes.present, on)

        def recent(name: str, starts: LinearArray, served: np.ndarray, length: int) -> LinearArray:
            """The starts in the last `length` positions, that of the history's last run too."""
            in_history = (served > 0) & (served + axes.positions < length)
            return sequences.window_sums(name, starts, length) + LinearArray(
                constant=in_history * 1.0
            )

        if shortest > 1:
            name = f"{part}_shortest"
            held = served * (served < past) if open_ends else served
            writer.post(
                name, axes, on - recent(name, starts if open_ends else with_first, held, shortest)
            )
            if not open_ends:
                lengths = axes.lengths[:, None]
                late = with_first.where(axes.positions > lengths - shortest)
                cut_short = (served > 0) & (served + lengths < shortest)
                unfinished = late.block_sums(axes.shape[1], axes.shape) + cut_short * 1.0
                writer.post(f"{part}_end", axes.per_sequence(), unfinished, "<=")
        if longest is not None and has_longest:
            name = f"{part}_longest"
            writer.post(name, axes, recent(name, with_first, served, longest) - on)
            over = LinearArray(constant=(served > longest) * 1.0)
            writer.post(f"{part}_history", axes.per_sequence(), over, "<=")

    def _is(self, value: int) -> tuple[LinearArray, LinearArray]:
        """Whether each position has this value, and whether the one before it has."""
        now, before = self.sequences.operand.values, self.sequences.before
        return (now, before) if value else (1 - now, 1 - before)

    def _switches(self) -> LinearArray:
        """At least 1 where the value changes. A window of these has half the terms of starts."""
        sequences, (now, before) = self.sequences, self._is(1)
        writer, axes, paired = sequences.writer, sequences.axes, sequences.paired
        switches = writer.new("switches", axes, 1, is_integer=False, where=paired)
        writer.post("rises", axes, switches - now + before, where=paired)
        writer.post("falls", axes, switches + now - before, where=paired)
        return switches

    def _starts(self, value: int, *, exact: bool) -> LinearArray:
        """1 where a run of the value follows the other value. Unless exact, it may be 1 elsewhere.

        Calls on the same binaries share these, as a model written by hand would. They find them by
        name, so that a model that was saved or copied shares them too.
        """
        sequences, (now, before) = self.sequences, self._is(value)
        axes, model, paired = sequences.axes, sequences.writer.model, sequences.paired
        context = value, sequences.last, paired, axes.masked_first, repr(axes.sizes)
        shared = Writer(model, f"nchange_starts_{sequences.operand.values.digest(*context)}")
        if shared.name in model.variables:
            starts = LinearArray.of(axes.plain(model.variables[shared.name].labels))
        else:
            starts = shared.new("", axes, 1, is_integer=False, where=paired)
        rows = {"at_least": starts - now + before}
        if exact:
            rows |= {"is_on": now - starts, "was_off": 1 - before - starts}
        for part, row in rows.items():
            if f"{shared.name}.{part}" not in model.constraints:
                shared.post(part, axes, row, where=paired)
        return starts


def _has_form(rule: Rule) -> bool:
    if isinstance(rule, Stretch):
        return all(values in ({0}, {1}) for values in rule._named())
    if not isinstance(rule, Change | Changeover | Smooth | Total | Variation):
        return False
    return not getattr(rule, "_idle", None) and max(_on_pairs(rule)) <= LARGEST_WEIGHT


def _on_pairs(rule: CountingRule) -> list[int]:
    """What lands on the second of 0 0, 0 1, 1 0 and 1 1."""
    return [rule._amounts((b,), (a,))[0] for a, b in product((0, 1), repeat=2)]
