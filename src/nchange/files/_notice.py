"""Telling the user what a reader assumed or left out, where that is no reason to stop."""

import warnings


class FileNotice(UserWarning):
    """Part of a file was guessed at or left out. The command prints these on standard error."""

    left_out: str | None = None
    where: object = None


def notify(message: str, *, left_out: str | None = None, where: object = None) -> None:
    """Issue a notice.

    `left_out` names an unread part that might have held rules or shifts, as "the sheet 'Leave'".
    A verdict then owns up to it and repeats the message, which should say how to have it read.
    `where` is the table, row or cell that the notice is about.
    """
    notice = FileNotice(message)
    notice.left_out, notice.where = left_out, where
    warnings.warn(notice, stacklevel=2)
