"""Rules in a problem file. Names, keys and types all come from the classes themselves."""

import inspect
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from nchange._rules.base import CountingRule, Rule, SideRule
from nchange._rules.regular import Regular
from nchange.files._problem.json_text import Item, advice, quote
from nchange.files._problem.values import ValueReader, mapping

Family = TypeVar("Family", bound=Rule)


def counting_rule(item: Item, values: ValueReader) -> CountingRule:
    classes: dict[str, type[CountingRule]] = rule_classes(CountingRule)
    return _rule(item, values, classes, "counting rule")


def side_rules(item: Item, values: ValueReader) -> list[SideRule]:
    classes = rule_classes(SideRule)
    return [_rule(each, values, classes, "side rule") for each in item.elements("a list of rules")]


def rule_classes(family: type[Any]) -> dict[str, type[Any]]:
    """The library's own rules of one family that a file can hold, by name."""
    return {
        rule.__name__: rule
        for rule in sorted(_descendants(family), key=lambda rule: rule.__name__)
        if rule.__module__.startswith("nchange._rules.")
        and not inspect.isabstract(rule)
        and rule.__module__ != family.__module__
        and not rule.__name__.startswith("_")
        and rule is not Regular
    }


def _descendants(parent: type[Any]) -> Iterator[type[Any]]:
    for child in parent.__subclasses__():
        yield child
        yield from _descendants(child)


def _rule(item: Item, values: ValueReader, classes: dict[str, type[Family]], kind: str) -> Family:
    rule = _class_named(item, classes, kind)
    parameters, types = inspect.signature(rule).parameters, get_type_hints(rule.__init__)
    required = [key for key, each in parameters.items() if each.default is each.empty]
    fields = item.fields(["name", *required], [key for key in parameters if key not in required])
    del fields["name"]
    arguments = {key: _argument(types[key], values, field) for key, field in fields.items()}
    with item.blamed():
        return rule(**arguments)


def _class_named(item: Item, classes: dict[str, type[Family]], kind: str) -> type[Family]:
    """The catalogue's spelling, such as `circular_change`, is as good as the class's."""
    name = item.members('an object with the "name" of a rule').get("name")
    if name is None:
        raise item.error('the key "name" is missing')
    wanted = name.of_kind(str).replace("_", "").lower()
    for known, rule in classes.items():
        if known.lower() == wanted:
            return rule
    if wanted == "regular":
        raise name.error("Regular is made of Python functions, so no file can hold it")
    if kind == "side rule" and wanted in map(str.lower, rule_classes(CountingRule)):
        raise name.error(f'{quote(name.content)} is not a side rule; bound it with a "Limit"')
    raise name.error(f"{quote(name.content)} is not a {kind}; {advice(name.content, classes)}")


def _argument(annotation: Any, values: ValueReader, item: Item) -> Any:
    """Read an item as the annotation of its parameter asks."""
    origin, inner = get_origin(annotation), get_args(annotation)
    if annotation is Any:
        return values.value(item)
    if annotation is CountingRule:
        return counting_rule(item, values)
    if annotation is float:
        return item.number()
    if origin in (Union, UnionType):
        if any(get_origin(each) is frozenset for each in inner):
            return _value_or_set(values, item)
        if item.content is None and NoneType in inner:
            return None
        if type(item.content) in (int, str) and get_origin(inner[0]) is Iterable:
            return values.value(item)
        # No file holds a predicate, so a union otherwise stands for its first type, or for true.
        return _argument(bool if item.content is True and bool in inner else inner[0], values, item)
    if origin is Literal:
        return item.of_kind(str)
    if origin is Iterable:
        return [_argument(inner[0], values, element) for element in item.elements()]
    if origin is tuple:
        elements = zip(inner, item.elements(f"a list of {len(inner)}", len(inner)), strict=True)
        return tuple(_argument(each, values, element) for each, element in elements)
    if origin is Mapping:
        read_key, read_entry = (partial(_argument, each, values) for each in inner)
        if get_origin(inner[0]) is tuple:
            return values.by_pair(item, read_entry)
        return mapping(item, read_key, read_entry)
    return item.of_kind(annotation)


def _value_or_set(values: ValueReader, item: Item) -> Any:
    if isinstance(item.content, dict):
        return frozenset(map(values.value, item.fields(["any_of"])["any_of"].elements()))
    if isinstance(item.content, list) and values.components is None:
        raise item.expected('a value, or {"any_of": [values]}')
    return values.value(item)
