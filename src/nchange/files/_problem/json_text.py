"""Strict JSON, in which every item knows its key path and can say what is wrong with it."""

import contextlib
import difflib
import json
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from nchange._errors import InputError

Kind = TypeVar("Kind", str, bool, int)

_MOST_DIGITS = 18
_DEEPEST = 50
_LONGEST_QUOTE = 40
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[][{}]')
_KINDS = {str: "a string", bool: "true or false", int: "a whole number"}


@dataclass(frozen=True)
class _Fault:
    """Stands in for what the parser met and cannot use, until a key path is known for it."""

    message: str


@dataclass(slots=True)
class Item:
    """A piece of a JSON file. `key` is its name or index in its `parent`, or the file's name."""

    content: Any
    key: str | int
    parent: "Item | None" = None

    def __post_init__(self) -> None:
        if isinstance(self.content, _Fault):
            raise self.error(self.content.message)
        if isinstance(self.content, str):  # ü and ≠ can each be typed as one character or as two.
            self.content = unicodedata.normalize("NFC", self.content)

    @property
    def place(self) -> str:
        """The file and the key path, as in `week.json, subject_to[0].pairs`."""
        if self.parent is None:
            return str(self.key)
        at_top = self.parent.parent is None
        if isinstance(self.key, int) or not re.fullmatch(r"[A-Za-z_]{1,40}", self.key):
            return f"{self.parent.place}{', ' if at_top else ''}[{quote(self.key)}]"
        return f"{self.parent.place}{', ' if at_top else '.'}{self.key}"

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")

    def expected(self, what: str) -> InputError:
        return self.error(f"expected {what}, not {quote(self.content)}")

    @contextlib.contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this place to the library's own complaints."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error)) from None

    def of_kind(self, kind: type[Kind]) -> Kind:
        """The content. To Python a bool is an int, but not here."""
        if type(self.content) is not kind:
            raise self.expected(_KINDS[kind])
        return self.content

    def number(self) -> int | float:
        if type(self.content) is not int and type(self.content) is not float:
            raise self.expected("a number")
        return self.content

    def elements(self, what: str = "a list", length: int | None = None) -> Iterator["Item"]:
        if not isinstance(self.content, list) or length not in (None, len(self.content)):
            raise self.expected(what)
        return (Item(element, index, self) for index, element in enumerate(self.content))

    def members(self, what: str = "an object") -> dict[str, "Item"]:
        if not isinstance(self.content, dict):
            raise self.expected(what)
        return {key: Item(member, key, self) for key, member in self.content.items()}

    def fields(
        self, required: Collection[str], optional: Collection[str] = ()
    ) -> dict[str, "Item"]:
        """The members of an object that has just these keys. An optional null is left out."""
        members, known = self.members(), [*required, *optional]
        for key in members:
            if key not in known:
                raise self.error(f"unknown key {quote(key)}; {advice(key, known)}")
        for key in required:
            if key not in members:
                raise self.error(f'the key "{key}" is missing')
        return {k: item for k, item in members.items() if item.content is not None or k in required}


def parse(text: str, name: str) -> Item:
    """The JSON document in the text of the file `name`."""
    try:
        content = json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=_whole,
            parse_float=_fraction,
            parse_constant=lambda word: _Fault(f"{word} is not a finite number"),
        )
    except json.JSONDecodeError as error:
        line = min(error.lineno, text.rstrip().count("\n") + 1)
        column = f", column {error.colno}" if line == error.lineno else ""
        raise InputError(f"{name}, line {line}{column}: {_syntax_fault(error)}") from None
    except RecursionError:
        raise InputError(f"{name}, line {_line_too_deep(text)}: nested too deeply") from None
    return Item(content, name)


def quote(content: Any) -> str:
    """A few words for any content, however large."""
    if isinstance(content, list):
        return f"a list of {len(content)}"
    if isinstance(content, dict):
        return "an object"
    text = json.dumps(content, ensure_ascii=isinstance(content, str) and not content.isprintable())
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"


def advice(word: str, known: Collection[str]) -> str:
    close = difflib.get_close_matches(word[:_LONGEST_QUOTE], known, n=1, cutoff=0.7)
    return f'did you mean "{close[0]}"?' if close else f"the choices are {', '.join(known)}"


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    pairs = [(unicodedata.normalize("NFC", key), member) for key, member in pairs]
    members = dict(pairs)
    if len(members) < len(pairs):
        ((repeated, _),) = Counter(key for key, _ in pairs).most_common(1)
        members[repeated] = _Fault("this key is given twice")
    return members


def _whole(digits: str) -> int | _Fault:
    if len(digits.lstrip("-")) > _MOST_DIGITS:
        return _Fault(f"too large: a whole number may have {_MOST_DIGITS} digits at most")
    return int(digits)


def _fraction(digits: str) -> int | float | _Fault:
    """Many programs write the whole number 2 as 2.0."""
    if whole := re.fullmatch(rf"(-?\d{{1,{_MOST_DIGITS}}})\.0+", digits):
        return int(whole[1])
    return float(digits) if math.isfinite(float(digits)) else _Fault("the number is too large")


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not rest or error.msg.startswith("Unterminated"):
        return "the JSON ends too soon: the file is cut short, or a bracket is left open"
    if (before.endswith(",") and rest[0] in "]}") or "trailing comma" in error.msg:
        return "JSON allows no comma before a closing bracket"
    if rest.startswith(("//", "/*", "#")):
        return 'JSON allows no comments; use the key "description"'
    if rest[0] in "'‘’“”":  # noqa: RUF001
        return 'JSON needs straight double quotes: "'
    fault = error.msg.removesuffix(" at")
    return f"not valid JSON at {quote(rest.splitlines()[0][:12])}: {fault[0].lower()}{fault[1:]}"


def _line_too_deep(text: str) -> int:
    depth = position = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        position = token.start()
        if depth > _DEEPEST:
            break
    return text.count("\n", 0, position) + 1
