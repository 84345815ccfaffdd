"""The tuning constants of one search. They are private, and any of them may change.

Each algorithm has a frozen dataclass beside it, such as `HomotopyParams`, whose defaults are the
tuned values. It reads its own with `incumbent.params[HomotopyParams]`.
"""

from typing import Any, TypeVar, cast

Params = TypeVar("Params")


class SolveParams:
    """Every algorithm's parameters, by their class. Those that are not given have their defaults.

    A benchmark passes one to `solve`, as in `SolveParams(HomotopyParams(noise=0.1))`.
    """

    def __init__(self, *given: object) -> None:
        self.given: dict[type, Any] = {type(params): params for params in given}

    def __getitem__(self, kind: type[Params]) -> Params:
        return cast(Params, self.given.get(kind) or kind())


DEFAULTS = SolveParams()
