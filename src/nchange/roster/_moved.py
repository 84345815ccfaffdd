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
# These were defined in `_model` when it was a module. It is now a package of the same name.
_IN_MODEL = ("Instance", "Shift", "Person", "Request", "Cover")


def register_former_names() -> None:
    """Call this once every ward rule has been imported."""
    rules = [name for name in sys.modules if name.startswith(f"{_constraints.__name__}.")]
    for name in rules:
        sys.modules[name.replace("._constraints.", "._rules.")] = sys.modules[name]
    for former, present in _MODULES.items():
        sys.modules[f"{__package__}.{former}"] = importlib.import_module(f".{present}", __package__)
    vars(_model).update({name: getattr(_instance, name) for name in _IN_MODEL})
