"""Finding each person's best ways to cover an absence."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from nchange._errors import InputError
from nchange.roster._arguments import validate_roster
from nchange.roster._compile import Terms
from nchange.roster._constraints.base import Finding
from nchange.roster._instance import DaysOff, Instance, Roster
from nchange.roster._judge.check import check, sentence
from nchange.roster._model.faults import number_fault, quoted, suggestion
from nchange.roster._plan import validate_search
from nchange.roster._result import Move
from nchange.roster._stand_in.answer import Kind, RuledOut, StandIn, StandIns
from nchange.roster._stand_in.trials import Effect, Moves, Trials
from nchange.roster._stand_in.ways import Ways

_ROWS_JUDGED_TOGETHER = 2_500
"""Swaps and chains meet the rules between people best first, until so many rows have been read."""


def stand_ins(
    instance: Instance,
    roster: Roster,
    person: str,
    day: int,
    *,
    max_changes: int | None = None,
    days_off: DaysOff = "carry",
    change_cost: float = 0,
    previous: Roster | None = None,
    move_cost: float = 0,
    from_day: int | None = None,
    pinned: Collection[tuple[str, int]] = (),
) -> StandIns:
    """The ways to cover the shift that a person cannot work on a day, best first.

    Each is judged as `check` would judge it, with that day made a day off. If the roster passed
    `check`, so does every option. A rule that it broke before may stay as broken as it was.

    >>> from nchange.roster import Cover, Person, Shift
    >>> staff = Person("Ada"), Person("Ben"), Person("Cy", days_off={0})
    >>> ward = Instance(1, [Shift("E", 480)], staff, cover=[Cover(0, "E", 1)])
    >>> found = stand_ins(ward, {"Ada": ["E"], "Ben": [None], "Cy": [None]}, "Ada", 0)
    >>> found.options[0].person, found.ruled_out[0].message
    ('Ben', 'Cy works E on day 0, a day off')

    Args:
        move_cost: What each moved cell adds to the objective.
        from_day: The first day that may change, and as in `check`, what the earlier days force is
            excused. Without it, no day before the absence changes, and nothing is excused.
        pinned: Cells that may not move, each a person and a day. The rest is as in `plan`.
    """
    validate_roster(instance, roster)
    absence = _absence(instance, roster, person, day)
    terms = Terms(max_changes, days_off, change_cost, previous, roster, move_cost, from_day or 0)
    validate_search(instance, terms, time_limit=1)
    if from_day is None:
        from_day = day if instance.repeats == "no" else 0  # A roster that repeats has no past.
    elif from_day > day:
        raise InputError("the first day that may change comes after the absence")
    rows = {each.id: tuple(roster[each.id]) for each in instance.staff}
    ways = Ways(rows, absence, from_day, frozenset(pinned))
    return _StandInSearch(_with_day_off(instance, absence), terms, ways).answer()


def _absence(instance: Instance, roster: Roster, person: str, day: int) -> Move:
    if not isinstance(person, str) or person not in roster:
        raise InputError(f"unknown person {quoted(person)}{suggestion(person, roster)}")
    if fault := number_fault(day, instance.days - 1):
        raise InputError(f"the day {fault}")
    if (shift := roster[person][day]) is None:
        raise InputError(f"{person} has no shift on {instance.day_name(day)}, so needs no cover")
    return Move(person, int(day), shift, None)


def _with_day_off(instance: Instance, absence: Move) -> Instance:
    """The day off takes the place of any shift that was fixed."""
    (absent,) = instance.people(absence.person)
    fixed = {day: shift for day, shift in absent.fixed_shifts.items() if day != absence.day}
    days_off = absent.days_off | ({absence.day} - absent.leave.keys())
    away = replace(absent, days_off=days_off, fixed_shifts=fixed)
    return replace(instance, staff=tuple(away if p is absent else p for p in instance.staff))


class _StandInSearch:
    def __init__(self, instance: Instance, terms: Terms, ways: Ways) -> None:
        self._instance, self._terms, self._ways = instance, terms, ways
        self._absence, self._trials = ways.absence, Trials(instance, ways.roster, terms)
        name, day = self._absence.person, self._absence.day
        row = ways.roster[name]
        self._left_empty = check(
            instance,
            {**ways.roster, name: (*row[:day], None, *row[day + 1 :])},
            max_changes=terms.max_changes,
            days_off=terms.days_off,
            change_cost=terms.change_cost,
            previous=terms.previous,
            from_day=terms.from_day,
        )
        self._absence_alone = self._effect((self._absence,))

    def answer(self) -> StandIns:
        helpers, reasons = self._helpers()
        options, last_resorts = [], []
        absent = self._absence.person
        excused = [each for each in self._absence_alone.breaches if each.miss.person == absent]
        for helper in helpers:
            moves = self._ways.stand_in(helper)
            effect = self._trials.own(helper, moves)
            if not effect.breaches:
                effect = self._effect(moves)
            if not effect.breaches:
                options.append(self._way("stand-in", moves, effect))
                continue
            breach = min(effect.breaches, key=excused.__contains__)
            reasons[helper] = RuledOut(helper, sentence(breach.miss), breach.source.place)
            if effect.breaks_only(excused):
                last_resorts.append(self._way("stand-in", moves, effect))
        options += self._longer_ways(helpers, options, excused=())
        if excused and not options and not last_resorts:
            last_resorts += self._longer_ways(helpers, (), excused)
        able = {way.person for way in options}
        return StandIns(
            options=_best_first(options),
            ruled_out=tuple(reasons[n] for n in self._ways.roster if n in reasons.keys() - able),
            last_resorts=_best_first(last_resorts),
            uncovered=self._way("nobody", (self._absence,), self._absence_alone),
            already_broken=self._left_empty.already_broken,
        )

    def _helpers(self) -> tuple[list[str], dict[str, RuledOut]]:
        """Those who might take the shift, and the reason for each who plainly cannot."""
        absence, when = self._absence, self._instance.day_name(self._absence.day)
        helpers, reasons = [], {}
        for name, row in self._ways.roster.items():
            if name == absence.person:
                continue
            if row[absence.day] == absence.before:
                reasons[name] = RuledOut(name, f"{name} already works {absence.before} on {when}")
            elif (name, absence.day) in self._ways.pinned:
                reasons[name] = RuledOut(name, f"{name} is pinned on {when}")
            else:
                helpers.append(name)
        return helpers, reasons

    def _longer_ways(
        self, helpers: list[str], plain: Sequence[StandIn], excused: Sequence[Finding]
    ) -> Iterable[StandIn]:
        """Each helper's best swap, and their best chain unless they are off and can stand in.

        Args:
            plain: The stand-ins that need no other move.
            excused: The only breaches that a way may have.
        """
        can_stand_in = {way.person for way in plain}
        hopeful: list[tuple[Effect, Kind, Moves]] = []
        for helper in helpers:
            hopeful += self._hopeful("swap", self._ways.swaps(helper), excused)
            if helper not in can_stand_in or self._ways.roster[helper][self._absence.day]:
                hopeful += self._hopeful("chain", self._ways.chains(helper), excused)
        hopeful.sort(key=lambda each: each[0].objective)
        best: dict[tuple[str, Kind], tuple[Effect, Moves]] = {}
        rows_left = _ROWS_JUDGED_TOGETHER
        for effect, kind, moves in hopeful:
            key = moves[1].person, kind
            if key in best and self._trials.least_with(effect) >= best[key][0].objective:
                continue
            effect = effect.plus(self._trials.between(moves))
            if effect.breaks_only(excused) and (
                key not in best or effect.objective < best[key][0].objective
            ):
                best[key] = effect, moves
            rows_left -= len(self._ways.roster) * self._trials.has_rules_between
            if rows_left <= 0:
                break
        return (self._way(kind, moves, effect) for (_, kind), (effect, moves) in best.items())

    def _hopeful(
        self, kind: Kind, ways: Iterable[Moves], excused: Sequence[Finding]
    ) -> Iterator[tuple[Effect, Kind, Moves]]:
        """Those that pass everyone's own rules, and the cover."""
        for moves in ways:
            effect = Effect()
            for name in dict.fromkeys(move.person for move in moves):
                effect = effect.plus(self._trials.own(name, moves))
                if not effect.breaks_only(excused):
                    break
            else:
                effect = effect.plus(self._trials.cover(moves))
                if effect.breaks_only(excused):
                    yield effect, kind, moves

    def _effect(self, moves: Moves) -> Effect:
        effect = self._trials.cover(moves).plus(self._trials.between(moves))
        for name in dict.fromkeys(move.person for move in moves):
            effect = effect.plus(self._trials.own(name, moves))
        return effect

    def _way(self, kind: Kind, moves: Moves, effect: Effect) -> StandIn:
        report, alone = self._left_empty, self._absence_alone
        objective = report.objective - alone.objective + effect.objective
        return StandIn(
            kind=kind,
            person=moves[1].person if moves[1:] else None,
            moved=moves,
            penalty=_tidy(report.penalty - alone.penalty + effect.penalty),
            objective=_tidy(objective + self._terms.move_cost * len(moves)),
            broken=tuple(sentence(breach.miss) for breach in effect.breaches),
        )


def _best_first(ways: Iterable[StandIn]) -> tuple[StandIn, ...]:
    return tuple(sorted(ways, key=lambda way: (way.objective, len(way.moved))))


def _tidy(number: float) -> float:
    """Without the dust that differences of floats leave."""
    number = round(number, 9)
    return int(number) if number == int(number) else number
