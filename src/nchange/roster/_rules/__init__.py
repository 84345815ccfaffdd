"""The rules of a ward, one to a file."""

from nchange.roster._rules.apart import Apart
from nchange.roster._rules.base import WardRule
from nchange.roster._rules.changes import Changes
from nchange.roster._rules.days_off_after import DaysOffAfter
from nchange.roster._rules.fair_hours import FairHours
from nchange.roster._rules.fair_shifts import FairShifts
from nchange.roster._rules.fair_weekends import FairWeekends
from nchange.roster._rules.hours import Hours
from nchange.roster._rules.in_a_row import InARow
from nchange.roster._rules.only_with import OnlyWith
from nchange.roster._rules.rest_hours import RestHours
from nchange.roster._rules.role_changes import RoleChanges
from nchange.roster._rules.sequence import ShiftSequence
from nchange.roster._rules.shifts import Shifts
from nchange.roster._rules.split_weekends import SplitWeekends
from nchange.roster._rules.weekends import Weekends

_KINDS = (
    Shifts,
    Hours,
    Changes,
    RoleChanges,
    Weekends,
    SplitWeekends,
    ShiftSequence,
    InARow,
    DaysOffAfter,
    RestHours,
    FairShifts,
    FairHours,
    FairWeekends,
    Apart,
    OnlyWith,
)

RULES: dict[str, type[WardRule]] = {kind.word: kind for kind in _KINDS}
"""Every rule of the Rules table by its word, in the order of the Help sheet."""
