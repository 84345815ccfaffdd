"""The classes that stored pickles of models name, and where they are today.

A pickle names each class by the private module that defined it. Python imports `nchange.solvers`
before it looks for such a module, so it is enough to register the former names on the way. No
solver is imported until a pickle asks for one of its classes.
"""

import sys
from pkgutil import resolve_name
from types import ModuleType

_MOVED: dict[str, dict[str, str]] = {
    "_hosts": {},
    "_hosts.cpmpy_expressions": {
        "Changes": "cpmpy.expressions:RuleCount",
        "Holds": "cpmpy.expressions:Holds",
        "_Slot": "cpmpy.expressions:_Slot",
    },
    "_hosts.cpmpy_signature": {
        name: f"cpmpy.signature:{name}" for name in ("_Definitions", "_Lands")
    },
    # Only cloudpickle and dill could store a Pyomo model, and they stored these with it.
    "_hosts.pyomo": {"PyomoBinding": "pyomo.host:PyomoBinding"},
    "_milp": {},
    "_milp.linear": {
        "Linear": "milp.linear:Linear",
        "Column": "milp.linear:MilpColumn",
        "Row": "milp.linear:MilpRow",
    },
}


def register_former_names() -> None:
    for former, classes in _MOVED.items():
        name = f"{__package__}.{former}"
        sys.modules[name] = _former_module(name, classes)


def _former_module(name: str, classes: dict[str, str]) -> ModuleType:
    def find(attribute: str) -> object:
        if attribute not in classes:
            raise AttributeError(f"module {name!r} has no attribute {attribute!r}")
        return resolve_name(f"{__package__}._backends.{classes[attribute]}")

    module = ModuleType(name)
    vars(module).update(__getattr__=find, __path__=[])
    return module
