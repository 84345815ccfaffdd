"""The rules inside other solvers.

Import `cpsat`, `cpmpy`, `choco`, `highs`, `pulp`, `pyomo` or `linopy`. Each has `changes`, which
gives a rule's count, `require`, for a side rule, and `signature`, which gives what lands on each
position.
"""

from nchange.solvers import _moved

_moved.register_former_names()
