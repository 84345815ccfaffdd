"""Opening and saving."""

from collections.abc import Sequence
from dataclasses import replace

from nchange._web.session import Session
from nchange._web.storage import opening, saving
from nchange._web.storage.uploads import kept, received
from nchange._web.work.document import Document
from nchange._web.work.remarks import noticed
from nchange._web.work.settings import Settings
from nchange.files import read_roster
from nchange.roster import check

Uploads = Sequence[dict[str, str]]
"""Each has a `name`, and its `data` in base 64."""


def save(session: Session) -> str:
    said = saving.save(session.document)
    session.keep(session.document)
    return said


def new_ward(session: Session) -> None:
    session.commit("starting anew", opening.from_template(session.folder, _afresh(session)))


def open_ward(session: Session, files: Uploads) -> str:
    """Several files are the tables of a folder."""
    with received(files) as upload:
        opening.open_ward(upload, _afresh(session))
        path = kept(upload, session.folder)
    session.commit(f"opening {path.name}", opening.open_ward(path, _afresh(session)))
    return f"Opened as {path}, where it will be saved."


def open_roster(session: Session, files: Uploads) -> str:
    with received(files[:1]) as upload:
        opening.open_roster(session.document, upload)
        path = kept(upload, session.folder)
    session.commit(f"opening {path.name}", opening.open_roster(session.document, path))
    return f"Opened as {path}, where it will be saved."


def open_previous(session: Session, files: Uploads) -> None:
    """With no file, the period follows on from nothing."""
    document, settings = session.document, session.document.settings
    previous, said = None, []
    if files:
        with received(files[:1]) as path, noticed() as notices:
            how = {
                "layout": settings.layout,
                "sheet": settings.sheet,
                "encoding": settings.encoding,
            }
            previous = read_roster(path, document.ward, off=settings.off, previous=True, **how)
        said = [opening.nearby(notice.message, path) for notice in notices]
    document = replace(document, previous=previous, notices=(*document.notices, *said))
    session.commit("the previous roster", _judged(document))


def reload(session: Session) -> None:
    """Read the files that have changed on disk, in place of what is here."""
    document = session.document
    if document.ward_file.has_changed:
        fresh = opening.open_ward(document.ward_file.path, document.settings)
        document = replace(
            document, ward_file=fresh.ward_file, tables=fresh.tables, notices=fresh.notices
        )
    if document.roster_file.has_changed:
        document = opening.open_roster(document, document.roster_file.path)
    session.commit("reading the files again", opening.with_unread_tried(document))


def _afresh(session: Session) -> Settings:
    return replace(session.document.settings, from_day=0)


def _judged(document: Document) -> Document:
    """Raises what the judge would."""
    check(document.ward, document.rows, **document.terms)
    return document


ACTIONS = save, new_ward, open_ward, open_roster, open_previous, reload
