"""The moves of arrays of levels, by big-M: the whole-array form of `milp/moves.py`."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange._rules.base import Rule
from nchange._rules.change import Change
from nchange._rules.variation import Variation
from nchange.solvers._backends.linopy.linear_array import LinearArray
from nchange.solvers._backends.linopy.sequence_array import SequenceArray
from nchange.solvers._backends.linopy.template import ScalarExpression, Template
from nchange.solvers._backends.milp.levels import read_levels
from nchange.solvers._backends.milp.matrix import BASE, LARGEST_WEIGHT
from nchange.solvers._backends.milp.moves import Levels
from nchange.solvers._backends.milp.reader import Variable
from nchange.solvers._modelling.known import NOISE

_WAYS = {-1: "falls", 1: "rises"}


@dataclass
class LevelArrays:
    sequences: SequenceArray
    sample: Levels
    """One position that is as wide as all of them together, as the MILP host reads it."""

    @classmethod
    def of(
        cls, sequences: SequenceArray, rule: Rule, min_step: Any, *, only_capped: bool
    ) -> "LevelArrays | None":
        """None unless the host takes these for levels, and only big-M has a large weight."""
        operand, present = sequences.operand, sequences.axes.present
        low, high = (end[present] for end in operand.span)
        host = Template([Variable("", low.min(), high.max(), operand.is_whole)])
        position = (ScalarExpression([(0, 1)], 0),)
        try:
            read = [
                read_levels(host, position, rule, history, min_step, only_capped=only_capped)
                for history in map(tuple, sequences.histories.distinct)
            ]
        except InputError:  # The general path refuses it too, and names the place.
            return None
        if len(samples := [each for each in read if each]) < len(read):
            return None
        steady = replace(sequences.histories, distinct=[each.history for each in samples])
        arrays = cls(replace(sequences, histories=steady), samples[0])
        weights = np.abs(operand.weights).max(initial=0, where=operand.is_integer)
        largest = max(weights, arrays.sample.tolerance + (min_step or 0))
        return arrays if largest <= LARGEST_WEIGHT * arrays._resolution else None

    @property
    def has_whole_amounts(self) -> bool:
        return self._has_whole_steps or not isinstance(self.sample.rule, Variation)

    @property
    def _has_whole_steps(self) -> bool:
        return self.sequences.operand.is_whole and not (self.sequences.last % 1).any()

    @property
    def _resolution(self) -> float:
        return min(1, self.sample.min_step or 1)

    def amounts(self, *, only_capped: bool) -> LinearArray:
        """What lands on each position. If only capped, an amount may exceed its true value."""
        sample = self.sample
        if isinstance(rule := sample.rule, Variation):
            return self._sizes(only_capped)
        counted = rule._relation.on_fall_stay_rise if isinstance(rule, Change) else (1, 0, 1)
        on_fall, on_stay, on_rise = counted
        if not sample.min_step and not sample.must_know_moves(only_capped=only_capped):
            return self._may_move([sign for sign, k in [(-1, on_fall), (1, on_rise)] if k])
        moves = self._directions()
        amounts = (on_fall - on_stay) * moves[-1] + (on_rise - on_stay) * moves[1] + on_stay
        return amounts.where(self.sequences.paired)

    @cached_property
    def _steps(self) -> dict[int, tuple[LinearArray, Array]]:
        """For rises, 1, and for falls, -1: each step in that direction, and the most it can be.

        Noise by which the bounds would force or forbid a move is taken off, as in `Levels`.
        """
        sequences, sample = self.sequences, self.sample
        low, high = sequences.operand.span
        ends = [
            now - np.hstack([sequences.last, then[:, :-1]])
            for now, then in [(low, high), (high, low)]
        ]
        noise: Any = 0.0
        for end in [] if self._has_whole_steps else ends[::-1]:
            size = np.abs(end)
            for edge in {sample.tolerance, sample.tolerance + (sample.min_step or 0)}:
                if (near := (size != edge) & (size >= edge - NOISE) & (size <= edge + NOISE)).any():
                    noise = np.where(near, end - np.copysign(edge, end), noise)
        step = sequences.operand.values - sequences.before - noise
        return {-1: (step * -1, noise - ends[0]), 1: (step, ends[1] - noise)}

    def _may_move(self, signs: list[int]) -> LinearArray:
        """One binary, without which the level makes no move in these directions."""
        tolerance = self.sample.tolerance
        can_move = {sign: self._steps[sign][1] > tolerance for sign in signs}
        moves = self._binaries("moves", np.logical_or.reduce(list(can_move.values())))
        for sign in signs:
            step, most = self._steps[sign]
            room = self._big_m(_WAYS[sign], moves, np.maximum(most - tolerance, 0))
            self._post(_WAYS[sign], room + tolerance - step, where=can_move[sign])
        return moves

    def _directions(self) -> dict[int, LinearArray]:
        """Binaries for a fall and for a rise, with the convex hull of the three cases."""
        tolerance, least = self.sample.tolerance, self.sample.min_step or 1
        least_move = tolerance + (math.ceil(least) if self._has_whole_steps else least)
        moves = {
            sign: self._binaries(_WAYS[sign], most >= least_move - NOISE)
            for sign, (_, most) in self._steps.items()
        }
        self._post("one_way", 1 - moves[1] - moves[-1])
        for sign, (step, most) in self._steps.items():
            room = self._big_m(_WAYS[sign], moves[sign], np.maximum(most - tolerance, 0))
            self._post(
                _WAYS[sign], room + tolerance - (tolerance + least_move) * moves[-sign] - step
            )
        return moves

    def _sizes(self, only_capped: bool) -> LinearArray:
        sequences = self.sequences
        (fall, most_fall), (rise, most_rise) = self._steps[-1], self._steps[1]
        most = np.maximum(most_fall, most_rise)
        sizes = sequences.writer.new(
            "size", sequences.axes, most, is_integer=False, where=sequences.paired
        )
        self._post("size_of_fall", sizes - fall)
        self._post("size_of_rise", sizes - rise)
        rises = self._directions()[1] if self.sample.min_step else None
        if not only_capped:
            rises = rises or self._binaries("rises", most_rise > 0)
            for part, step, other_way, most_other_way in [
                ("at_most_fall", fall, rises, most_rise),
                ("at_most_rise", rise, 1 - rises, most_fall),
            ]:
                room = self._big_m(part, other_way, 2 * np.maximum(most_other_way, 0))
                self._post(part, step + room - sizes)
        return sizes

    def _big_m(self, part: str, literal: LinearArray, room: Array, unit: float = 0) -> LinearArray:
        """A term that can reach `room * literal`, with no weight that a tolerance could exploit.

        As in `milp/matrix.py`, an integer carries the leading digits of a large weight.
        """
        sequences, unit = self.sequences, unit or self._resolution
        if not (is_large := (room > LARGEST_WEIGHT * unit) & sequences.paired).any():
            return literal * room
        base, part = BASE * 2.0 ** math.floor(math.log2(unit)), f"{part}_carry"
        leading = room // base * is_large
        carry = sequences.writer.new(part, sequences.axes, leading, is_integer=True, where=is_large)
        self._post(part, self._big_m(part, literal, leading, 1) - carry, where=is_large)
        return literal * (room - base * leading) + base * carry

    def _binaries(self, part: str, where: Array) -> LinearArray:
        writer, axes, paired = self.sequences.writer, self.sequences.axes, self.sequences.paired
        return writer.new(part, axes, 1, is_integer=True, where=paired & where)

    def _post(self, part: str, nonnegative: LinearArray, where: Any = True) -> None:
        sequences = self.sequences
        sequences.writer.post(part, sequences.axes, nonnegative, where=sequences.paired & where)
