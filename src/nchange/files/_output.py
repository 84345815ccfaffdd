"""Writing files so that a failure never damages what was there."""

import contextlib
import itertools
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from nchange._errors import InputError

PathLike = str | os.PathLike[str]


def write_bytes(path: PathLike, data: bytes) -> None:
    """Replace the file in one step. It keeps its permissions, and a link to it stays a link."""
    write_together({Path(path): data})


def write_together(files: Mapping[Path, bytes]) -> None:
    """Write files that make one whole. None is replaced until all are on the disk."""
    with contextlib.ExitStack() as stack:
        drafts = {path: stack.enter_context(_draft(path, data)) for path, data in files.items()}
        for path, draft in drafts.items():
            _replace(path, draft)


def write_each(files: Mapping[Path, bytes]) -> dict[Path, InputError]:
    """Write every file that can be written, staging all first. Gives the errors of the rest."""
    drafts, failures = {}, {}
    with contextlib.ExitStack() as stack:
        for path, data in files.items():
            try:
                drafts[path] = stack.enter_context(_draft(path, data))
            except InputError as error:
                failures[path] = error
        for path, draft in drafts.items():
            try:
                _replace(path, draft)
            except InputError as error:
                failures[path] = error
    return failures


def write_beside(path: Path, data: bytes) -> Path:
    """Write a new file with a name like this one, as `roster-1.xlsx`, and give its path."""
    names = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(1))
    spare = next(name for name in names if not os.path.lexists(name))
    with _reported(spare), spare.open("xb", buffering=0):
        pass  # The name is now taken. No rename is needed, and renaming may be what failed.
    try:
        with _reported(spare):
            _fill(spare, data)
    except InputError:
        _discard(spare)
        raise
    return spare


def make_folder(path: Path) -> None:
    """Make a folder and those above it, unless it is there."""
    with _reported(path):
        path.mkdir(parents=True, exist_ok=True)


def require_writable(path: PathLike) -> None:
    """Raise now, before long work is done, the error that `write_bytes` would raise after it."""
    with _draft(path, b""):
        pass


@contextlib.contextmanager
def _draft(path: PathLike, data: bytes) -> Iterator[Path]:
    """The data in a file beside the target, since only a rename within one folder is atomic."""
    with _reported(path):
        target = Path(os.path.realpath(path))
        if obstacle := _obstacle(target):
            raise InputError(f"cannot write {path}: {obstacle}")
        draft = target.with_name(f".nchange-{secrets.token_hex(8)}.tmp")
        draft.touch(exist_ok=False)
        try:
            if data:
                _fill(draft, data)
            yield draft
        finally:
            _discard(draft)


def _fill(path: Path, data: bytes) -> None:
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _replace(path: Path, draft: Path) -> None:
    with _reported(path):
        target = Path(os.path.realpath(path))
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def _discard(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


@contextlib.contextmanager
def _reported(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise write_error(path, error) from None


def write_error(path: PathLike, error: OSError) -> InputError:
    """The system's complaint. Windows denies access to a file that a spreadsheet has open."""
    may_be_open = isinstance(error, PermissionError) and os.path.exists(path)
    hint = " (is it open in another program?)" if may_be_open else ""
    return InputError(f"cannot write {path}: {error.strerror or error}{hint}")


def _obstacle(target: Path) -> str | None:
    if not target.exists():
        return None if target.parent.is_dir() else "its folder does not exist"
    if not target.is_file():
        return "it is a folder" if target.is_dir() else "it is not an ordinary file"
    return None if os.access(target, os.W_OK) else "it is read-only"
