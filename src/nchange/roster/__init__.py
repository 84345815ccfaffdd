"""Plan and judge whole rosters, under a ward's own rules and a limit on changes."""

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
from nchange.roster._constraints.per import Per
from nchange.roster._constraints.rest_hours import RestHours
from nchange.roster._constraints.role_changes import RoleChanges
from nchange.roster._constraints.sequence import ShiftSequence
from nchange.roster._constraints.shifts import Shifts
from nchange.roster._constraints.split_weekends import SplitWeekends
from nchange.roster._constraints.weekends import Weekends
from nchange.roster._instance import Instance
from nchange.roster._judge.check import check
from nchange.roster._judge.report import BrokenRule, Charge, Report
from nchange.roster._model.lists import OFF, WORK
from nchange.roster._model.parts import Cover, Person, Request, Shift, TimeRange, Unavailable
from nchange.roster._moved import register_former_names
from nchange.roster._plan import plan
from nchange.roster._result import Cause, Conflict, Move, Progress, Result
from nchange.roster._roll_out import roll_out
from nchange.roster._stand_in.answer import RuledOut, StandIn, StandIns
from nchange.roster._stand_in.search import stand_ins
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
    "People",
    "Per",
    "Person",
    "Progress",
    "Report",
    "Request",
    "RestHours",
    "Result",
    "RoleChanges",
    "RuledOut",
    "Shift",
    "ShiftSequence",
    "Shifts",
    "SplitWeekends",
    "StandIn",
    "StandIns",
    "TimeRange",
    "Unavailable",
    "WardRule",
    "Weekends",
    "check",
    "plan",
    "roll_out",
    "stand_ins",
    "tradeoff",
]

register_former_names()
