"""Count, limit and minimise changes in a sequence.

>>> from nchange import Change, Problem
>>> Change("!=").count([4, 4, 3, 4, 1])
3
>>> Problem([{0}, {0, 1}, {0}], Change("!=")).filter().nchange
frozenset({0, 2})
"""

from nchange._errors import Infeasible, InputError, NChangeError
from nchange._problem.problem import Problem
from nchange._problem.solution import Solution
from nchange._rules.among import Among
from nchange._rules.change import Change, nbchanges, similarity
from nchange._rules.changeover import Changeover
from nchange._rules.circular import CircularChange
from nchange._rules.cyclic import CyclicChange, CyclicChangeJoker
from nchange._rules.forbid import Forbid
from nchange._rules.limit import Limit
from nchange._rules.longest import LongestChange
from nchange._rules.matches import Matches
from nchange._rules.partition import ChangePartition
from nchange._rules.pattern import Pattern
from nchange._rules.regular import Regular
from nchange._rules.runs import Run, runs
from nchange._rules.seq_bin import IncreasingNValue, SeqBin
from nchange._rules.smooth import Smooth
from nchange._rules.stretch import Stretch
from nchange._rules.total import Total
from nchange._rules.tuples import ChangePair, ChangeVectors, DistanceChange
from nchange._rules.variation import Variation
from nchange._version import __version__ as __version__

__all__ = [
    "Among",
    "Change",
    "ChangePair",
    "ChangePartition",
    "ChangeVectors",
    "Changeover",
    "CircularChange",
    "CyclicChange",
    "CyclicChangeJoker",
    "DistanceChange",
    "Forbid",
    "IncreasingNValue",
    "Infeasible",
    "InputError",
    "Limit",
    "LongestChange",
    "Matches",
    "NChangeError",
    "Pattern",
    "Problem",
    "Regular",
    "Run",
    "SeqBin",
    "Smooth",
    "Solution",
    "Stretch",
    "Total",
    "Variation",
    "nbchanges",
    "runs",
    "similarity",
]
