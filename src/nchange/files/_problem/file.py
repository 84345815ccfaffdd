"""A problem file: the arguments of `Problem`, and its costs, as JSON with a version."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from nchange._errors import InputError
from nchange._problem.costs import Costs
from nchange._problem.problem import ChangeCost, Problem
from nchange._problem.solution import Solution
from nchange._rules.arguments import Value
from nchange.files._output import PathLike
from nchange.files._problem.json_text import Item, parse
from nchange.files._problem.rules import counting_rule, side_rules
from nchange.files._problem.values import Reader, ValueReader, counts
from nchange.files._text import read_text

VERSION = 1
_REQUIRED = "version", "domains", "rule"
_OPTIONAL = "description", "nchange", "at_most", "subject_to", "history", "costs", "change_cost"


@dataclass(frozen=True)
class ProblemFile:
    """A problem, with the arguments for its `best` and `frontier`."""

    problem: Problem
    costs: list[dict[Value, int | float]] | None = None
    change_cost: ChangeCost = None

    @property
    def has_costs(self) -> bool:
        has_weights = any(rule._weight is not None for rule in self.problem.subject_to)
        return has_weights or self.costs is not None or self.change_cost is not None

    def best(self) -> Solution:
        return self.problem.best(self.costs, change_cost=self.change_cost)

    def frontier(self) -> list[Solution]:
        return self.problem.frontier(self.costs, change_cost=self.change_cost)

    def priced(self, solution: Solution) -> Solution:
        """A solution that was listed or sampled, with its cost filled in."""
        if not self.has_costs:
            return solution
        path = [self.problem._model.setting.index[value] for value in solution.values]
        return self.problem._solution(path, solution.nchange, self._prices)

    @cached_property
    def _prices(self) -> Costs:
        return self.problem._costs(self.costs, self.change_cost)


def read_problem(path: PathLike) -> ProblemFile:
    """Read and check a whole file. An InputError names its line or its key path."""
    document = parse(read_text(path), str(path))
    _check_version(document)
    fields, values = document.fields(_REQUIRED, _OPTIONAL), ValueReader()
    if "description" in fields:
        fields["description"].of_kind(str)
    rule = counting_rule(fields["rule"], values)
    values.components = rule._components
    readers: dict[str, Reader] = {
        "domains": values.domains,
        "nchange": counts,
        "at_most": _at_most,
        "history": lambda item: list(map(values.value, item.elements("a list of values"))),
        "subject_to": lambda item: side_rules(item, values),
    }
    arguments = {key: read(fields[key]) for key, read in readers.items() if key in fields}
    costs = values.costs(fields["costs"]) if "costs" in fields else None
    change_cost = values.change_cost(fields["change_cost"]) if "change_cost" in fields else None

    problem = _problem({"rule": rule, **arguments}, fields)
    values.point_out_lookalikes(problem._domains.own)
    if problem._domains.first_empty() is None:
        for key, prices in ("change_cost", (None, change_cost)), ("costs", (costs, change_cost)):
            if key in fields:
                with fields[key].blamed():
                    problem._costs(*prices)
    return ProblemFile(problem, costs, change_cost)


def _check_version(document: Item) -> None:
    """This comes first, since a newer format may have keys that are unknown here."""
    version = document.members("an object with a version, domains and a rule").get("version")
    if version is None:
        raise document.error(f'the key "version" is missing: add "version": {VERSION}')
    if version.of_kind(int) > VERSION:
        raise version.error(
            f"the file has version {version.content}, and this nchange reads up to {VERSION}; "
            "upgrade nchange"
        )
    if version.content < 1:
        raise version.expected("1 or more")


def _at_most(item: Item) -> int:
    if item.of_kind(int) < 0:
        raise item.expected("0 or more")
    return item.of_kind(int)


def _problem(arguments: dict[str, Any], fields: dict[str, Item]) -> Problem:
    """Where the library refuses the arguments, blame the first key that makes it do so."""
    try:
        return Problem(**arguments)
    except InputError as error:
        suspects = [key for key in ("domains", "history", "subject_to") if key in arguments]
        for index, suspect in enumerate(suspects[:-1]):
            with fields[suspect].blamed():
                Problem(**{k: arguments[k] for k in arguments if k not in suspects[index + 1 :]})
        raise fields[suspects[-1]].error(str(error)) from None
