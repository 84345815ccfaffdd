"""The notices of a run: printed as they come, and kept for the verdict and the JSON."""

import contextlib
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field

from nchange._cli.printing import print_notice, safe
from nchange.files._notice import FileNotice

_MOST_PARTS_NAMED = 3


@dataclass
class Notices:
    """`left_out` has, for the message about each part that was not read, that part's name."""

    messages: list[str] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)

    def add(self, message: str, left_out: str | None = None) -> None:
        """Print a notice, unless it has been given already."""
        if message not in self.messages:
            self.messages.append(message)
            print_notice(message)
        if left_out:
            self.left_out[message] = left_out

    def qualified(self, verdict: str) -> str:
        """The verdict as a sentence that owns up to what was not read, and how to have it read."""
        parts = list(dict.fromkeys(self.left_out.values()))
        if not parts:
            return f"{verdict}."
        if len(parts) > _MOST_PARTS_NAMED + 1:
            parts[_MOST_PARTS_NAMED:] = [f"{len(parts) - _MOST_PARTS_NAMED} other parts"]
        *others, last = parts
        subject = f"{', '.join(others)} and {last} were" if others else f"{last} was"
        return "\n  ".join(map(safe, [f"{verdict}, but {subject} left out.", *self.left_out]))

    def as_json(self) -> dict[str, object]:
        return {"notices": self.messages, "left_out": list(dict.fromkeys(self.left_out.values()))}


@contextlib.contextmanager
def noting() -> Iterator[Notices]:
    """Print each warning as one plain line. Those about files are also kept."""
    notices = Notices()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if isinstance(message, FileNotice):
            notices.add(str(message), message.left_out)
        else:
            print_notice(str(message))

    with warnings.catch_warnings(action="always", category=FileNotice):
        warnings.showwarning = show
        yield notices
