"""A judged roster, laid out once for the page, the workbook and the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass

from nchange.files._reports.colours import shift_colours
from nchange.files._reports.cover_lines import CoverLine, cover_lines, unfilled
from nchange.files._reports.entries import Day, PersonRow, days_of, moves, person_rows
from nchange.files._reports.tradeoff import figure
from nchange.files._tables.dates import MONTHS
from nchange.files._tables.names import Names
from nchange.roster._constraints.rota import Memory
from nchange.roster._instance import Instance
from nchange.roster._judge.check import check_again, counted
from nchange.roster._judge.report import Report
from nchange.roster._model.ward import DaysOff, Roster
from nchange.roster._result import Move, Result

_MEANING_OF_A_CHANGE = {
    "carry": "a different shift from the last one worked",
    "reset": "a different shift from the one worked the day before",
    "count": "any difference from the day before, days off included",
}


@dataclass(frozen=True)
class View:
    """All that is shown of a roster.

    Attributes:
        colours: Six hex digits, by shift.
        moved: The cells that differ from an earlier roster; None if there is no such roster.
        from_day: The days before this were kept as they were.
        notices: What a reader of the roster should know, such as a sheet that was not read.
        period: If the roster is rolled out, the one period that was judged.
    """

    instance: Instance
    report: Report
    objective: float
    max_changes: int | None
    days_off: DaysOff
    days: list[Day]
    people: list[PersonRow]
    cover: list[CoverLine]
    colours: dict[str, str]
    moved: Sequence[Move] | None
    from_day: int
    tradeoff: Sequence[Result]
    notices: Sequence[str] = ()
    period: "View | None" = None

    @property
    def change_meaning(self) -> str:
        return _MEANING_OF_A_CHANGE[self.days_off]

    @property
    def repetition(self) -> str:
        """How the roster repeats, in a sentence or two, or nothing if it does not."""
        if (repeats := self.instance.repeats) == "no":
            return ""
        weeks = self.instance.days // 7
        every = "Every week" if weeks == 1 else f"Every {weeks} weeks"
        if self.period:
            how = (
                "everyone moves on to the next one's shifts"
                if repeats == "rotating"
                else "it repeats"
            )
            first = self.span(self.period.days)
            return f"{every} {how}. The penalty and the tables are for one period, {first}."
        how = (
            "everyone moves down a row, and the last to the top"
            if repeats == "rotating"
            else "each row starts again"
        )
        return f"{every} {how}. A change across the join lands on the first day."

    @property
    def name_heading(self) -> str:
        """A heading for the names that will not read back as one of them."""
        staff = Names("person", self.report.changes)
        return next((word for word in ("Name", "Staff", "Person") if word not in staff), "")

    @property
    def unfilled(self) -> int:
        """How many people are lacking, over all days and shifts."""
        return unfilled(self.report.staffing)

    @property
    def unmet(self) -> int:
        """How many requests are not met."""
        return len(self.report.unmet_on_requests + self.report.unmet_off_requests)

    @property
    def summary(self) -> str:
        """The figures in a sentence."""
        report = self.report
        causes = [counted(self.unfilled, "unfilled shift"), counted(self.unmet, "unmet request")]
        others = "cover", "on_requests", "off_requests"
        if missed := sum(charge.rule not in others for charge in report.charges):
            causes.append(counted(missed, "missed rule"))
        changes = counted(sum(report.changes.values()), "change")
        objective = (
            f"; objective {figure(self.objective)}" if self.objective != report.penalty else ""
        )
        return f"Penalty {report.penalty} ({', '.join(causes)}), with {changes} in all{objective}."

    @property
    def has_named_days(self) -> bool:
        return any(day.names for day in self.days)

    def has(self, mark: str) -> bool:
        """Whether this field of `Entry` is set anywhere, and so belongs in the key."""
        return any(getattr(entry, mark) for person in self.people for entry in person.entries)

    def span(self, days: Sequence[Day]) -> str:
        """A range of days in words."""
        first, last = (self.instance.date(day.number) for day in (days[0], days[-1]))
        if not (first and last):
            return f"Days {days[0].number} to {days[-1].number}"
        year = f" {first.year}" if first.year != last.year else ""
        month = f" {MONTHS[first.month - 1]}" if year or first.month != last.month else ""
        return f"{first.day}{month}{year} to {last.day} {MONTHS[last.month - 1]} {last.year}"

    def blocks(self, most_days: int) -> list[list[Day]]:
        """The days in as few blocks as will fit, of whole weeks and about the same length."""
        if len(self.days) <= most_days:
            return [self.days]
        weeks = -(-len(self.days) // 7)
        count = -(-weeks // max(1, most_days // 7))
        size = 7 * -(-weeks // count)
        return [self.days[start : start + size] for start in range(0, len(self.days), size)]


def view_of(
    instance: Instance,
    roster: Roster,
    *,
    max_changes: int | None = None,
    days_off: DaysOff = "carry",
    change_cost: float = 0,
    previous: Roster | None = None,
    start: Roster | None = None,
    move_cost: float = 0,
    from_day: int = 0,
    tradeoff: Sequence[Result] = (),
    memory: Memory | None = None,
) -> View:
    """Judge the roster and lay it out."""
    report = check_again(
        memory, instance, roster, max_changes, days_off, change_cost, previous, from_day
    )
    moved = None if start is None else moves(instance, start, roster)
    return View(
        instance=instance,
        report=report,
        objective=report.objective + move_cost * len(moved or ()),
        max_changes=max_changes,
        days_off=days_off,
        days=days_of(instance, instance.days),
        people=list(person_rows(instance, roster, report, days_off, previous or {}, moved or ())),
        cover=cover_lines(instance, roster, report.staffing),
        colours=dict(
            zip((s.id for s in instance.shifts), shift_colours(len(instance.shifts)), strict=True)
        ),
        moved=moved,
        from_day=from_day,
        tradeoff=tradeoff,
    )
