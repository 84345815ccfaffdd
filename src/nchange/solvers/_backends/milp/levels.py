"""Decides whether `xs` are levels, and reads them so. Otherwise their values are labels."""

import math
from fractions import Fraction
from itertools import accumulate, pairwise
from numbers import Real
from typing import Any

from nchange._errors import InputError
from nchange._rules.arguments import Value, plain
from nchange._rules.base import Values
from nchange._rules.change import Change
from nchange.solvers._backends.milp.linear import Linear, combined
from nchange.solvers._backends.milp.moves import LevelRule, Levels
from nchange.solvers._backends.milp.reader import MilpReader
from nchange.solvers._modelling.known import NOISE, as_mapping, rounded, without_noise
from nchange.solvers._modelling.number import Number
from nchange.solvers._modelling.reading import at_position, one_hot

_LEAST_STEP = 1e-4  # A smaller move could not be told from a solver's noise.
_TYPED_DECIMALS = 3  # With more, a level would often lie near such a number by chance.
_ROW_TOLERANCE = 1e-6  # To which a solver meets a row, so a level may be shifted by as much.


def read_levels(
    host: MilpReader,
    positions: tuple[Any, ...],
    rule: object,
    history: Values,
    min_step: Any,
    *,
    only_capped: bool,
) -> Levels | None:
    """`xs` are levels if one is continuous or has over two values, or if `min_step` is given."""
    min_step = None if min_step is None else _checked_step(min_step)
    if not isinstance(rule, LevelRule) or _reads_labels(rule):
        if min_step:
            raise InputError(
                "min_step is for Smooth, Variation, and Change with one of the six relations and "
                f"no idle value, not for {rule!r}"
            )
        return None
    variables = _variables(host, positions)
    reals = [position for position, term in variables.items() if host.is_real(term)]
    history = rule._items(history, "the history")
    if not reals and not min_step:
        history = without_noise(history, positions, rule)
        if not _are_whole_levels(host, positions, variables, history):
            return None
    terms = []
    for position, item in enumerate(positions):
        with at_position(position):
            terms.append(variables[position] if position in variables else _level(host, item))
    levels = Levels(host, rule, terms, history, min_step)
    levels.history = _steady(history, levels.tolerance, are_whole=not reals)
    if reals and not min_step and levels.must_know_moves(only_capped=only_capped):
        raise InputError(
            f"xs, position {reals[0]}: {host.why_real(terms[reals[0]])}. Such a level can move by "
            "too little to tell from staying put, and this call must know that a move is real: "
            "pass min_step, the smallest move allowed, or declare it binary or integer"
        )
    return levels


def _checked_step(step: Any) -> float:
    if not _is_number(step) or isinstance(step, bool) or step <= 0:
        raise InputError(f"min_step must be a finite number above 0, not {step!r}")
    if step < _LEAST_STEP:
        raise InputError(
            f"min_step must be at least {_LEAST_STEP:g}, or a solver's tolerance could hide a "
            f"move, not {step!r}: measure the levels in a smaller unit"
        )
    return float(step)


def _reads_labels(rule: LevelRule) -> bool:
    return isinstance(rule, Change) and (bool(rule._idle) or not rule._relation.symbol)


def _variables(host: MilpReader, positions: tuple[Any, ...]) -> dict[int, Linear]:
    """The positions that are the tool's own variables or expressions."""
    found = {}
    for position, item in enumerate(positions):
        if host.owns(item):
            with at_position(position):
                found[position] = host.linear(item)
    return found


def _are_whole_levels(
    host: MilpReader, positions: tuple[Any, ...], variables: dict[int, Linear], history: Values
) -> bool:
    if all(high - low < 2 for low, high in map(host.span, variables.values())):
        return False
    others = (item for position, item in enumerate(positions) if position not in variables)
    values = [value for item in others for value in as_mapping(item) or [rounded(item)]]
    return all(isinstance(plain(value), int) for value in (*values, *history))


def _level(host: MilpReader, item: Any) -> Linear:
    """A constant, or a one-hot row of numbers."""
    if (row := as_mapping(item)) is None:
        return Linear({}, _number(item))
    truths = one_hot(host, row).truths
    chosen = ((Number.of(host, truth), _number(label)) for label, truth in truths.items())
    return combined((combined(each.weighted, each.offset), level) for each, level in chosen)


def _is_number(value: Value) -> bool:
    return isinstance(plain(value), Real) and math.isfinite(value)


def _number(value: Value, what: str = "a level") -> float:
    if not _is_number(value):
        raise InputError(f"{what} must be a finite number, not {value!r}")
    return int(value) if value % 1 == 0 else float(value)


def _as_typed(level: float) -> float:
    """The short decimal that a solver's answer stands for, or a level fixed at it would move.

    >>> _as_typed(2.4999995), _as_typed(0.33333)
    (2.5, 0.33333)
    """
    short = round(level, _TYPED_DECIMALS)
    return short if abs(short - level) <= _ROW_TOLERANCE else level


def _steady(history: Values, tolerance: int, are_whole: bool) -> Values:
    """The history, without the noise that would pass for moves in a window that reaches into it.

    Its last value stays, and the others follow from it as fractions, whose differences are exact.
    """
    numbers = [
        _number(rounded(value) if are_whole else value, f"the history, position {k}: a level")
        for k, value in enumerate(history)
    ]
    numbers = list(map(_as_typed, numbers))
    if all(isinstance(number, int) for number in numbers):
        return tuple(numbers)

    def step_back(later: float, earlier: float) -> Fraction:
        is_at_tolerance = abs(abs(earlier - later) - tolerance) <= NOISE
        step = earlier - later
        return Fraction(math.copysign(tolerance, step) if is_at_tolerance else step)

    steps = (step_back(*pair) for pair in pairwise(reversed(numbers)))
    return (*reversed([*accumulate(steps, initial=Fraction(numbers[-1]))]),)
