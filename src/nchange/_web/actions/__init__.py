"""What a tab can ask for. Each action takes the session and the tab's arguments.

It gives a sentence for the planner, or data for the page, or nothing.
"""

import inspect
from collections.abc import Callable
from typing import Any

from nchange._errors import InputError
from nchange._web.actions import absence, cells, files, next_period, planning, tables
from nchange._web.session import Session

_ACTIONS: dict[str, Callable[..., object]] = {
    action.__name__: action
    for module in (absence, cells, files, next_period, planning, tables)
    for action in module.ACTIONS
}


def perform(session: Session, name: str, arguments: dict[str, Any]) -> dict[str, object]:
    """The answer, and the version from which the views show what was done."""
    try:
        inspect.signature(_ACTIONS[name]).bind(session, **arguments)
    except (KeyError, TypeError):
        raise InputError("there is no such action") from None
    with session.lock:
        answer = _ACTIONS[name](session, **arguments)
        session.announce()
        return {"answer": answer, "version": session.version}
