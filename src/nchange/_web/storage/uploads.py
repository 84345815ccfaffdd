"""Files that the planner picks in the page. A browser gives their content, but not their place."""

import base64
import contextlib
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from nchange._errors import InputError
from nchange._web.work.file import free_name, parts_of, stamp_of
from nchange.files._output import write_together

_SUFFIXES = (".xlsx", ".xlsm", ".csv", ".tsv", ".txt")
_UNSAFE = re.compile(r'^[.~ ]+|[\x00-\x1f<>:"|?*\ud800-\udfff]')
_LONGEST_NAME = 60


@contextlib.contextmanager
def received(files: Sequence[dict[str, str]]) -> Iterator[Path]:
    """One file, or a folder of several, in a scratch place for the readers to try."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "ward")
        folder.mkdir()
        paths = [folder / _plain_name(file["name"]) for file in files]
        for path, file in zip(paths, files, strict=True):
            path.write_bytes(base64.b64decode(file["data"]))
        try:
            yield paths[0] if len(paths) == 1 else folder
        except InputError as error:
            message = str(error).replace(f"{folder}{os.sep}", "").replace(str(folder), folder.name)
            raise InputError(message) from None


def kept(upload: Path, folder: Path) -> Path:
    """A copy in the folder, which replaces nothing. If that very file is there, it needs none."""
    if upload.is_file() and upload.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{upload.name}: its name must end in one of {', '.join(_SUFFIXES)}")
    target = folder / upload.name
    if target.exists() and stamp_of(target) == stamp_of(upload):
        return target
    target = free_name(target)
    if upload.is_dir():
        target.mkdir()
    files = parts_of(upload) if upload.is_file() else upload.iterdir()
    write_together({target / part.relative_to(upload): part.read_bytes() for part in files})
    return target


def _plain_name(name: str) -> str:
    """A name that leads to no other folder, and hides no file."""
    return _UNSAFE.sub("", re.split(r"[/\\]", name)[-1][-_LONGEST_NAME:]) or "upload"
