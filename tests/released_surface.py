"""The public names, arguments and flags of whichever nchange is imported, as plain data."""

import dataclasses
import importlib
import inspect
import re
from pathlib import Path

import typer

MODULES = [
    "nchange",
    "nchange.catalog",
    "nchange.files",
    "nchange.roster",
    "nchange.solvers.choco",
    "nchange.solvers.cpmpy",
    "nchange.solvers.cpsat",
    "nchange.solvers.highs",
    "nchange.solvers.pulp",
    "nchange.solvers.pyomo",
]


def names(module_name):
    """The arguments of each export and of each of its members; None for what is not called."""
    module, found = importlib.import_module(module_name), {}
    for name in module.__all__:
        export = getattr(module, name)
        is_class = inspect.isclass(export)
        found[name] = None if is_class and issubclass(export, Exception) else _arguments(export)
        if is_class and not issubclass(export, Exception):
            fields = dataclasses.fields(export) if dataclasses.is_dataclass(export) else ()
            for member in {*dir(export), *(field.name for field in fields)} - set(dir(tuple)):
                if not member.startswith("_"):
                    found[f"{name}.{member}"] = _arguments(getattr(export, member, None))
    return dict(sorted(found.items()))


def _arguments(function):
    """Each as `name` or `name=default`: those that go by position, a star, and the keywords."""
    if not callable(function):
        return None
    parameters = inspect.signature(function).parameters.values()
    spelt = {False: [], True: []}
    for p in parameters:
        default = "" if p.default is p.empty else f"={p.default!r}"
        spelt[p.kind is p.KEYWORD_ONLY].append(p.name + default)
    return [*spelt[False], "*", *spelt[True]]


def flags():
    """For each command, its arguments in order, a star, and its options with their defaults."""
    from nchange._cli.app import app

    group = typer.main.get_command(app)
    return {name: _flags(command) for name, command in {"": group, **group.commands}.items()}


def _flags(command):
    arguments = [p.name for p in command.params if p.param_type_name == "argument"]
    options = [
        f"{flag}={getattr(p.default, 'value', p.default)}"
        for p in command.params
        for flag in p.opts
        if p.param_type_name == "option"
    ]
    return [*arguments, "*", *options]


def minizinc_names():
    """Each predicate and function, with the file that declares it."""
    folder = Path(importlib.import_module("nchange.solvers").__file__).parent / "_minizinc"
    return sorted(
        {
            f"{path.name}: {kind} {name}"
            for path in folder.glob("*.mzn")
            for kind, name in re.findall(
                r"^(predicate|function)(?: [^:(]+:)? (\w+)\(", path.read_text("utf-8"), re.M
            )
            if not name.startswith("nchange_")
        }
    )
