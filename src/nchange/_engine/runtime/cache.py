"""Compiled kernels on disk, used only if they are whole and were made from today's source.

Numba looks at a kernel's own file alone, though the machine code holds all that the kernel calls.
"""

import hashlib
import pickle
import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import caching, config, serialize
from numba.core.runtime import rtsys

_ROOT = Path(__file__).parents[3]  # The folder that holds the package.
_IMPORT = re.compile(r"^ *from (nchange[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_LOCATORS = caching.CompileResultCacheImpl._locator_classes
"""The first three are for NUMBA_CACHE_DIR, the folder beside the source, and the user's own."""
_BesideSource: Any = _LOCATORS[1]


class _ReadOnlyLocator(_BesideSource):  # type: ignore[misc]
    """The last resort. Numba's own locators refuse a folder that cannot be written."""

    def ensure_cache_path(self) -> None:
        pass


class _Locating(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (*_LOCATORS, _ReadOnlyLocator)


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    """Three folders are read: NUMBA_CACHE_DIR, the one beside the source, and the user's own.

    What none of them has is written to the first that can be written, if there is one.

    Raises:
        RuntimeError: The function has no source file.
    """

    _impl_class = _Locating

    def __init__(self, function: Callable[..., Any], on_failure: Callable[[OSError], None]) -> None:
        super().__init__(function)
        self._on_failure, locator = on_failure, self._impl.locator
        self.can_write = not isinstance(locator, _ReadOnlyLocator)
        source = Path(function.__code__.co_filename)
        # Numba's stamp serves a frozen program alone: it may hold a time, which a copy can lose.
        stamp = _digest(source) if source.is_file() else locator.get_source_stamp()
        kinds = _LOCATORS[0 if config.CACHE_DIR else 1 : 3]
        folders = self.cache_path, *(kind(function, str(source)).get_cache_path() for kind in kinds)
        self._cache_file, *others = (
            _SealedFiles(folder, self._impl.filename_base, (stamp, config.BOUNDSCHECK))
            for folder in dict.fromkeys(folders)
        )
        self._cache_file.fallbacks = others

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba would first import all that it can compile, and SciPy: half a second for nothing.

        Machine code needs only its runtime. Compiling loads the rest by itself.
        """
        rtsys.initialize(context)
        return self._load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            if self.can_write:
                super().save_overload(signature, compiled)
        except OSError as error:
            self._on_failure(error)


class _SealedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """Machine code is stored with a checksum of itself, its signature and its source.

    Damaged code would crash LLVM. And Numba writes the index first, so after a full disk, or a race
    between processes, the index can point at whole code that was compiled for something else.
    """

    fallbacks: Sequence["_SealedFiles"] = ()
    """The same kernel's files in other folders, which are only read."""

    def save(self, key: Any, data: Any) -> None:
        code = serialize.dumps(data)
        super().save(key, (self._seal(key, code), code))

    def load(self, key: Any) -> Any:
        return next(filter(None, (files._unsealed(key) for files in (self, *self.fallbacks))), None)

    def _unsealed(self, key: Any) -> Any:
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
