"""An unknown value, and its first form: a row with one truth for each label."""

import operator
from abc import abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from nchange._rules.arguments import Value
from nchange._rules.relation import Predicate
from nchange._rules.terms import SolverTerm
from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.logic import Truth, negated, one_of, post_parts
from nchange.solvers._modelling.tables import tabulated


def _comparison(test: Predicate) -> Callable[["Unknown", Any], Any]:
    return lambda self, other: self.related(test, other)


class Unknown(SolverTerm):
    host: Host

    @cached_property
    def _asked(self) -> dict[frozenset[Value], Truth]:
        return {}

    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    @property
    @abstractmethod
    def truths(self) -> Mapping[Value, Truth]:
        """For each value that it may take, whether it does."""

    @abstractmethod
    def _among(self, values: frozenset[Value]) -> Truth: ...

    def among(self, values: frozenset[Value]) -> Truth:
        if values not in self._asked:
            self._asked[values] = self._among(values)
        return self._asked[values]

    def related(self, test: Predicate, other: Any) -> Truth:
        return tabulated(self, test, other)


class OneHot(Unknown):
    """Exactly one of its truths holds, which whoever makes the row sees to."""

    def __init__(self, host: Host, truths: Mapping[Value, Truth]) -> None:
        certain = [label for label, truth in truths.items() if truth is True]
        possible = {label: truth for label, truth in truths.items() if truth is not False}
        if certain or len(possible) < 2:
            possible = {next(iter(certain or possible or truths)): True}
        self.host, self._truths = host, possible

    @classmethod
    def posted(cls, host: Host, truths: Mapping[Value, Truth]) -> "OneHot":
        post_parts(host, True, truths.values())
        return cls(host, truths)

    @property
    def truths(self) -> Mapping[Value, Truth]:
        return self._truths

    def _among(self, values: frozenset[Value]) -> Truth:
        inside = [truth for label, truth in self._truths.items() if label in values]
        outside = [truth for label, truth in self._truths.items() if label not in values]
        if len(inside) == 1:
            return inside[0]
        fewer, more = sorted([inside, outside], key=len)
        among_fewer = one_of(fewer)
        if len(fewer) > 1:  # Implied, but it lets either side settle the answer.
            post_parts(self.host, negated(among_fewer), more)
        return among_fewer ^ (fewer is outside)
