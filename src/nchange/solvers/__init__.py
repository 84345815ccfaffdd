"""The rules inside other solvers: import `cpsat`, `cpmpy`, `choco`, `highs`, `pulp` or `pyomo`.

Each has `changes`, which gives a rule's count, `require`, for a side rule, and `signature`, which
gives what lands on each position.
"""

from nchange.solvers import _moved

_moved.register_former_names()
