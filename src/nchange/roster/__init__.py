"""Plan and judge whole rosters, under a ward's own rules and a limit on changes."""

from nchange.roster._check import check
from nchange.roster._lists import OFF, WORK
from nchange.roster._model import Instance
from nchange.roster._parts import Cover, Person, Request, Shift, TimeRange
from nchange.roster._plan import plan
from nchange.roster._report import BrokenRule, Charge, Report
from nchange.roster._result import Cause, Conflict, Move, Progress, Result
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
from nchange.roster._rules.per import Per
from nchange.roster._rules.rest_hours import RestHours
from nchange.roster._rules.role_changes import RoleChanges
from nchange.roster._rules.sequence import ShiftSequence
from nchange.roster._rules.shifts import Shifts
from nchange.roster._rules.split_weekends import SplitWeekends
from nchange.roster._rules.weekends import Weekends
from nchange.roster._tradeoff import tradeoff

__all__ = [
    "OFF",
    "WORK",
    "Apart",
    "BrokenRule",
    "Cause",
    "Changes",
    "Charge",
    "Conflict",
    "Cover",
    "DaysOffAfter",
    "FairHours",
    "FairShifts",
    "FairWeekends",
    "Hours",
    "InARow",
    "Instance",
    "Move",
    "OnlyWith",
    "Per",
    "Person",
    "Progress",
    "Report",
    "Request",
    "RestHours",
    "Result",
    "RoleChanges",
    "Shift",
    "ShiftSequence",
    "Shifts",
    "SplitWeekends",
    "TimeRange",
    "WardRule",
    "Weekends",
    "check",
    "plan",
    "tradeoff",
]
