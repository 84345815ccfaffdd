"""Planning: the options, the search, and a point of the trade-off."""

from dataclasses import replace
from typing import Any

from nchange._errors import InputError
from nchange._web.session import Session
from nchange._web.storage.opening import with_unread_tried


def set_options(session: Session, **options: Any) -> None:
    document = session.document
    settings = replace(document.settings, **options)
    if settings != document.settings:
        session.commit("the options", with_unread_tried(replace(document, settings=settings)))


def warm_up(session: Session) -> None:
    """A tab asks for this once it is drawn, so that loading the search does not hold it up."""
    session.searcher.warm_up()


def plan(session: Session) -> None:
    session.searcher.start(session.document, compares=False)


def tradeoff(session: Session) -> None:
    session.searcher.start(session.document, compares=True)


def stop(session: Session) -> None:
    session.searcher.stop()


def dismiss(session: Session) -> None:
    """Forget the last search, unless it is still running."""
    if (run := session.searcher.run) and not run.is_running:
        session.searcher.run = None


def choose(session: Session, limit: int | None) -> None:
    """Take the roster of one point of the trade-off, and its limit on changes."""
    run, document = session.searcher.run, session.document
    results = run.results if run and run.document.tables is document.tables else []
    result = next((each for each in results if each.max_changes == limit and each.roster), None)
    if not run or not result:
        raise InputError("that trade-off is out of date; work it out again")
    settings = replace(document.settings, max_changes=limit)
    session.adopt(run, result, replace(document, settings=settings))


ACTIONS = set_options, warm_up, plan, tradeoff, stop, dismiss, choose
