"""The rules of a ward, one to a file."""

from nchange.roster._constraints.apart import Apart
from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.changes import Changes
from nchange.roster._constraints.days_off_after import DaysOffAfter
from nchange.roster._constraints.fair_hours import FairHours
from nchange.roster._constraints.fair_shifts import FairShifts
from nchange.roster._constraints.fair_weekends import FairWeekends
from nchange.roster._constraints.hours import Hours
from nchange.roster._constraints.in_a_row import InARow
from nchange.roster._constraints.only_with import OnlyWith
from nchange.roster._constraints.people import People
from nchange.roster._constraints.rest_hours import RestHours
from nchange.roster._constraints.role_changes import RoleChanges
from nchange.roster._constraints.sequence import ShiftSequence
from nchange.roster._constraints.shifts import Shifts
from nchange.roster._constraints.split_weekends import SplitWeekends
from nchange.roster._constraints.weekends import Weekends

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
    People,
)

RULES: dict[str, type[WardRule]] = {kind.word: kind for kind in _KINDS}
"""Every rule of the Rules table by its word, in the order of the Help sheet."""
