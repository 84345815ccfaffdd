"""Undo and Redo."""

from collections import deque
from typing import NamedTuple

from nchange._errors import InputError
from nchange._web.work.document import Document

_MOST_STEPS = 1_000


class UndoStep(NamedTuple):
    """What was done, in a few words, and the document on the other side of it."""

    label: str
    document: Document


class History:
    """One line of steps, which every tab shares."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.done: deque[UndoStep] = deque(maxlen=_MOST_STEPS)
        self.undone: deque[UndoStep] = deque()

    def commit(self, label: str, document: Document) -> None:
        self.done.append(UndoStep(label, self.document))
        self.undone.clear()
        self.document = document

    def undo(self) -> str:
        """Gives the step's label."""
        return self._travel(self.done, self.undone, "undo")

    def redo(self) -> str:
        """Gives the step's label."""
        return self._travel(self.undone, self.done, "redo")

    def _travel(self, source: deque[UndoStep], target: deque[UndoStep], verb: str) -> str:
        if not source:
            raise InputError(f"there is nothing to {verb}")
        label, document = source.pop()
        target.append(UndoStep(label, self.document))
        self.document = document
        return label
