"""Compiled kernels on disk, used only if they are whole and were made from today's source.

Numba looks at a kernel's own file alone, though the machine code holds all that the kernel calls.
"""

import hashlib
import pickle
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import caching, serialize

_ROOT = Path(__file__).parents[3]  # The folder that holds the package.
_IMPORT = re.compile(r"^ *from (nchange[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    """Kept beside the source, or else in the user's cache folder.

    Raises:
        RuntimeError: Neither folder can be written.
    """

    def __init__(self, function: Callable[..., Any], on_failure: Callable[[OSError], None]) -> None:
        super().__init__(function)
        self._on_failure = on_failure
        stamp = _digest(Path(function.__code__.co_filename))
        own_file = self._impl.locator.get_source_stamp()  # All there is, in a frozen program.
        self._cache_file = _SealedFiles(
            self.cache_path, self._impl.filename_base, (stamp, own_file)
        )

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError as error:
            self._on_failure(error)


class _SealedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """Machine code is stored with a checksum of itself, its signature and its source.

    Damaged code would crash LLVM. And Numba writes the index first, so after a full disk, or a race
    between processes, the index can point at whole code that was compiled for something else.
    """

    def save(self, key: Any, data: Any) -> None:
        code = serialize.dumps(data)
        super().save(key, (self._seal(key, code), code))

    def load(self, key: Any) -> Any:
        try:
            seal, code = super().load(key)
            return pickle.loads(code) if seal == self._seal(key, code) else None
        except Exception:  # It is missing, or damaged, and then unpickling can raise anything.
            return None

    def _load_index(self) -> Any:
        try:
            return dict(super()._load_index())
        except Exception:
            return {}

    def _seal(self, key: Any, code: bytes) -> bytes:
        return hashlib.sha256(repr((self._source_stamp, key)).encode() + code).digest()


@cache
def _digest(module: Path) -> bytes:
    """Of a module, and of every module of nchange that it imports, directly or not."""
    reached = [module]
    for source in reached:
        reached += [path for path in _imports(source) if path not in reached]
    return hashlib.sha256("\0".join(map(_text, reached)).encode()).digest()


@cache
def _imports(module: Path) -> list[Path]:
    found = []
    for origin, names in _IMPORT.findall(_text(module)):
        place = _ROOT.joinpath(*origin.split("."))
        if place.is_dir():
            found += [place / f"{name}.py" for name in re.findall(r"\w+", names)]
        else:
            found.append(place.with_suffix(".py"))
    return list(dict.fromkeys(found))


@cache
def _text(module: Path) -> str:
    return module.read_text("utf-8") if module.is_file() else ""
