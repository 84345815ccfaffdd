"""Compiled kernels on disk, used only if they are whole and were made from today's source.

Numba looks at a kernel's own file alone, though the machine code holds all that the kernel calls.
"""

import hashlib
import pickle
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import caching, serialize

_ENGINE = Path(__file__).parents[1]


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    """Kept beside the source, or else in the user's cache folder.

    Raises:
        RuntimeError: Neither folder can be written.
    """

    def __init__(self, function: Callable[..., Any], on_failure: Callable[[OSError], None]) -> None:
        super().__init__(function)
        self._on_failure = on_failure
        package = Path(function.__code__.co_filename).parent
        stamp = _digest(_ENGINE) + (b"" if package.is_relative_to(_ENGINE) else _digest(package))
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
def _digest(package: Path) -> bytes:
    sources = sorted(path for path in package.rglob("*.py") if path.is_file())
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in sources)).digest()
