"""The options of the command, which the page can change too."""

import datetime
from dataclasses import dataclass

from nchange._errors import InputError
from nchange.files._roster_readers.source import layout_named
from nchange.files._text import require_encoding
from nchange.roster import Instance, Person, Shift
from nchange.roster._compile import Terms
from nchange.roster._instance import DaysOff
from nchange.roster._model.faults import quoted
from nchange.roster._model.limits import MAX_DAYS
from nchange.roster._plan import seed_and_threads, validate_search


@dataclass(frozen=True)
class Settings:
    """Each has the name that `plan` or `read_roster` gives it.

    Attributes:
        until: The ISO date to which a roster that repeats is rolled out, when it is handed out.

    Raises:
        InputError: For what those would refuse, whatever the ward.
    """

    max_changes: int | None = None
    days_off: DaysOff = "carry"
    change_cost: float = 0
    move_cost: float = 0
    from_day: int = 0
    time_limit: float | None = None
    seed: int = 0
    threads: int | None = None
    off: tuple[str, ...] = ()
    layout: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    until: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "off", tuple(self.off))
        longest = Instance(MAX_DAYS, (Shift("D", 60),), (Person("A"),))
        terms = Terms(
            self.max_changes,
            self.days_off,
            self.change_cost,
            start={"A": (None,) * MAX_DAYS},
            move_cost=self.move_cost,
            from_day=self.from_day,
        )
        validate_search(longest, terms, 1 if self.time_limit is None else self.time_limit)
        seed_and_threads(self.seed, self.threads)
        layout_named(self.layout)
        require_encoding(self.encoding)
        try:
            datetime.date.fromisoformat(self.until or "2000-01-01")
        except ValueError:
            raise InputError(f"expected a date to roll out to, not {quoted(self.until)}") from None
