"""The user's own rule: `cost_regular` (Demassey, Pesant and Rousseau 2006), from two functions."""

from collections.abc import Callable, Hashable
from typing import Any

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._errors import InputError
from nchange._rules.arguments import MOST_AMOUNT, Value, amount
from nchange._rules.base import CountingRule, Setting, Values

Step = Callable[[Any, Value], tuple[Hashable, int] | None]
Finish = Callable[[Any], int | None]


class Regular(CountingRule):
    """Counts what an automaton adds as it reads the sequence, and forbids what it cannot read.

    >>> jumps = Regular(start=0, step=lambda state, value: (value, int(value > state + 1)))
    >>> jumps.count([1, 3, 4, 0, 2])
    2

    The history is run through it, uncounted. A problem asks `step` about each state that can be
    reached and each of its values, once, so the answer may depend on nothing else.

    Args:
        start: The first state. A state is anything that can be hashed.
        step: `step(state, value)` gives `(state, amount)`, or None to forbid the value there.
        finish: `finish(state)` gives the amount for ending there, which lands on the last
            position, or None to forbid it. Without one, a sequence may end anywhere.
    """

    _start: Hashable
    _step: Step
    _finish: Finish | None

    def __init__(self, start: Hashable, step: Step, finish: Finish | None = None) -> None:
        if not callable(step):
            raise InputError(f"Regular's step must be a function of a state and a value: {step!r}")
        if finish is not None and not callable(finish):
            raise InputError(f"Regular's finish must be a function of a state, or None: {finish!r}")
        self._set(_start=_state(start, "Regular's start"), _step=step, _finish=finish)

    def _arguments(self) -> dict[str, Any]:
        arguments = {"start": self._start, "step": self._step}
        return arguments if self._finish is None else arguments | {"finish": self._finish}

    def _most(self, positions: int, history: Values) -> int:
        return (positions + 1) * MOST_AMOUNT

    def _move(self, state: Hashable, value: Value) -> tuple[Hashable, int] | None:
        if (move := self._step(state, value)) is None:
            return None
        try:
            if not isinstance(move, tuple | list) or len(move) != 2:
                raise InputError(f"it must give (state, amount) or None, not {move!r}")
            return _state(move[0], "the state"), amount(move[1], "the amount")
        except InputError as error:
            raise InputError(f"Regular's step({state!r}, {value!r}): {error}") from None

    def _ending(self, state: Hashable) -> int:
        ending = 0 if self._finish is None else self._finish(state)
        return NEVER if ending is None else amount(ending, f"Regular's finish({state!r})")

    def _run(self, state: Hashable, values: Values) -> tuple[Hashable, list[int]]:
        """The last state and the amounts, up to the first value that is forbidden."""
        amounts = []
        for value in values:
            if (move := self._move(state, value)) is None:
                break
            state = move[0]
            amounts.append(move[1])
        return state, amounts

    def _through(self, history: Values) -> tuple[Hashable, list[int]]:
        return self._from(self._start, history, "the history")

    def _from(self, state: Hashable, values: Values, what: str) -> tuple[Hashable, list[int]]:
        state, amounts = self._run(state, values)
        if (position := len(amounts)) < len(values):
            raise InputError(
                f"{what}, position {position}: Regular's step forbids {values[position]!r} "
                f"in the state {state!r}"
            )
        return state, amounts

    def _check_allowed(self, values: Values, history: Values) -> None:
        state, _ = self._from(self._through(history)[0], values, "the sequence")
        if self._ending(state) == NEVER:
            raise InputError(f"the sequence ends in the state {state!r}, which finish forbids")

    def _allows(self, values: Values, history: Values = ()) -> bool:
        state, amounts = self._run(self._through(history)[0], values)
        return len(amounts) == len(values) and self._ending(state) != NEVER

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        state, amounts = self._run(self._through(history)[0], values)
        if amounts:
            amounts[-1] += self._ending(state)
        return amounts

    def _amounts_in(self, history: Values) -> list[int]:
        return self._through(history)[1]

    def _describe(self, setting: Setting) -> Automaton:
        def step(state: Hashable, value: int) -> tuple[Hashable, int] | None:
            return self._move(state, setting.values[value])

        return self._explore(setting, self._through(setting.history)[0], step, self._ending)


def _state(state: Any, what: str) -> Any:
    try:
        hash(state)
    except TypeError:
        raise InputError(f"{what} must be hashable, such as a tuple, not {state!r}") from None
    return state
