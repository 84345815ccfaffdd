"""A file that the work is saved in, and whether someone else has been at it."""

import hashlib
import itertools
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from nchange.files._instances.sheets import schema_named
from nchange.files._text import MAX_FILE_BYTES

Content = TypeVar("Content")


@dataclass(eq=False)
class File(Generic[Content]):
    """Every step of the history shares it, since Undo does not reach the disk.

    Attributes:
        saved: What it held when it was last read or written.
        stamp: Its digest at that time, or None if it is yet to be made.
        is_ours: Whether it was written whole from here, and so has nothing of the planner's own.
    """

    path: Path
    saved: Content
    stamp: str | None = None
    is_ours: bool = False

    @property
    def has_changed(self) -> bool:
        """Whether it is no longer as it was read or written."""
        return self.stamp is not None and self.stamp != stamp_of(self.path)

    @property
    def is_gone(self) -> bool:
        return self.stamp is not None and not self.path.exists()

    @property
    def obstacle(self) -> str | None:
        """Why it must not be replaced now, as the end of a sentence about it."""
        parts = parts_of(self.path)
        if self.has_changed:
            return "has changed on disk"
        if any(map(_is_locked, parts)):
            return "is open in Excel or another spreadsheet"
        return None if all(os.access(part, os.W_OK) for part in parts) else "is read-only"


def parts_of(path: Path) -> list[Path]:
    """The file itself, or the files of a ward's tables in a folder."""
    if not path.is_dir():
        return [path]
    files = (part for part in path.iterdir() if not part.name.startswith((".", "~$")))
    return sorted(part for part in files if schema_named(part.stem) and part.is_file())


def stamp_of(path: Path) -> str:
    """A digest of the content, since clocks are coarse and a copy keeps its time."""
    digest = hashlib.sha256()
    try:
        for part in parts_of(path):
            with part.open("rb") as file:
                digest.update(hashlib.sha256(file.read(MAX_FILE_BYTES + 1)).digest())
    except OSError:
        return "gone"
    return digest.hexdigest()


def free_name(path: Path) -> Path:
    """The path if nothing is there, or else one such as `ward-1.xlsx`."""
    others = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(1))
    return next(name for name in itertools.chain([path], others) if not os.path.lexists(name))


def _is_locked(path: Path) -> bool:
    """Excel and LibreOffice put a file beside one that they have open; Office may cut its name."""
    names = f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#"
    return any(os.path.lexists(path.with_name(name)) for name in names)
