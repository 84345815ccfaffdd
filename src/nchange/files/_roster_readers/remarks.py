"""The remarks and marks that people put beside a name or a shift."""

import re

from nchange.files._roster_readers.times import open_range
from nchange.files._tables.names import Names

BRACKETS = re.compile(r"\s?[(\[{<（][^()\[\]{}<>（）]*[)\]}>）]")  # noqa: RUF001
# A remark that needs no brackets, since nobody is so called: `till 8`, `8h` or `half day`.
REMARK = (
    r"(?:only )?'?(?:till?|until|from|after|before|bis|ab|@) ?(?:[0-9]|noon|midday|lunch).*"
    r"|[0-9][0-9:.]{0,4} ?(?:[ap]m|h|hrs?|hours)$"
    r"|(?:½|1/2|half)(?: day)?$|[ap]m only$|tbc$"
)
_TAIL = re.compile(
    rf" [-–—] .*|: .*| \(.*|(?:[,;/]? |[-–—/](?=[a-z]))(?:{REMARK})"
    r"| [0-9][0-9:.apm]{0,6} ?[-–] ?[0-9][0-9:.apm]{0,6}$",
    re.DOTALL | re.IGNORECASE,
)
_UNMARKED = re.compile(r"[^\W_](?:.*[^\W_¹²³⁰-⁹])?", re.DOTALL)
_LONGEST_TEXT = 200


def without_remark(text: str) -> str:
    """The text less its brackets, a tail of remarks, and marks at either end, if any is left.

    >>> [without_remark(text) for text in ("Ann (PT)", "*Ann?", "Ann till 8", "Ann-Marie", "?")]
    ['Ann', 'Ann', 'Ann', 'Ann-Marie', '?']
    """
    if len(text) > _LONGEST_TEXT or open_range(text):
        return text
    found = _UNMARKED.search(_TAIL.sub("", BRACKETS.sub("", text) or text))
    return found[0] if found else text


def is_on(staff: Names, text: str) -> bool:
    """Whether the text names one of the staff, with or without a remark."""
    return text in staff or (bool(staff.ids) and without_remark(text) in staff)
