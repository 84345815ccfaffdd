"""The modules that stored pickles name, and where their classes are today.

A pickle names each class by the private module that defined it. Python imports `nchange.roster`
before it looks for such a module, so it is enough to register the former names on the way.
"""

import importlib
import sys

from nchange.roster import _constraints, _instance, _model

_MODULES = {
    "_parts": "_model.parts",
    "_lists": "_model.lists",
    "_faults": "_model.faults",
    "_report": "_judge.report",
    "_rules": "_constraints",
}


def register_former_names() -> None:
    rules = [name for name in sys.modules if name.startswith(f"{_constraints.__name__}.")]
    for name in rules:
        sys.modules[name.replace("._constraints.", "._rules.")] = sys.modules[name]
    for former, present in _MODULES.items():
        sys.modules[f"{__package__}.{former}"] = importlib.import_module(f".{present}", __package__)
    vars(_model)["Instance"] = _instance.Instance
