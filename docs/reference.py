"""Writes reference.md from the docstrings. Run it as `python docs/reference.py`."""

import functools
import importlib
import inspect
import pkgutil
import re
import textwrap
from pathlib import Path

import nchange.solvers

PAGE = Path(__file__).with_suffix(".md")
MISSING = "*No docstring.*"
OPENING = """# Reference

Every public name, from its docstring. `help()` shows the same with types and examples. To change
this page, edit the docstring and run `python docs/reference.py`."""


def modules():
    adapters = (each.name for each in pkgutil.iter_modules(nchange.solvers.__path__))
    names = ["nchange", "nchange.roster", "nchange.files", "nchange.catalog"]
    names += [f"nchange.solvers.{name}" for name in adapters if not name.startswith("_")]
    return map(importlib.import_module, names)


def page():
    blocks, described = [OPENING], set()
    for module in modules():
        blocks += [f"## `{module.__name__}`", prose(module)]
        exports = {name: getattr(module, name) for name in module.__all__}
        described |= set(filter(inspect.isclass, exports.values()))
        for name, export in exports.items():
            blocks += [f"### `{name}`", *entry(name, export)]
        for base in dict.fromkeys(base for export in exports.values() for base in bases(export)):
            if base not in described:
                described.add(base)
                blocks += [f"### Members of every `{base.__name__}`", *member_entries(base)]
    return "\n\n".join(blocks) + "\n"


def entry(name, export):
    if not callable(export):
        return [f"The constant `{export!r}`."]
    is_error = inspect.isclass(export) and issubclass(export, Exception)
    blocks = [prose(export)] if is_error else [code(name, export), prose(export)]
    if inherited := ", ".join(f"`{base.__name__}`" for base in bases(export)):
        blocks.append(f"It has the members of every {inherited}.")
    return blocks + (member_entries(export) if inspect.isclass(export) else [])


def bases(export):
    """The classes of nchange from which it inherits public members."""
    above = export.__mro__[1:] if inspect.isclass(export) else ()
    return [base for base in above if base.__module__.startswith("nchange") and members(base)]


def members(cls):
    """Its own public methods and properties, but for those that only override."""
    kinds = property, functools.cached_property, classmethod, staticmethod, type(members)
    return [
        name
        for name, member in vars(cls).items()
        if isinstance(member, kinds) and not name.startswith("_")
        if member.__doc__ or not any(name in vars(base) for base in cls.__mro__[1:])
    ]


def member_entries(cls):
    blocks = []
    for name in members(cls):
        member = getattr(cls, name)
        call = [code(name, member)] if callable(member) else []
        blocks += [f"#### `{cls.__name__}.{name}`", *call, prose(member)]
    return blocks


def code(name, function):
    """How it is called, without the types."""
    given = inspect.signature(function).parameters.values()
    public = (p for p in given if p.name != "self" and not p.name.startswith("_"))
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in public])
    return f"```text\n{textwrap.fill(f'{name}{bare}', 100, subsequent_indent='    ')}\n```"


def prose(thing):
    """The docstring as Markdown, without its examples."""
    text = inspect.cleandoc(thing.__doc__ or "")
    if not text or text.startswith(f"{getattr(thing, '__name__', '')}("):  # A dataclass's own.
        return MISSING
    return "\n\n".join(listed(p) for p in re.split(r"\n\n+", text) if ">>>" not in p)


def listed(paragraph):
    """A section such as `Args:` becomes a list."""
    heading, _, body = paragraph.partition("\n")
    if not re.fullmatch(r"\w+:", heading):
        return paragraph
    items = re.sub(r"^    (\S[^:\n]*):", r"- `\1`:", body, flags=re.M)
    return f"{heading}\n\n" + re.sub(r"^ +", "  ", items, flags=re.M)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
