"""How kernels are compiled: once, with a notice, and without the interpreter lock."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba import extending, types

from nchange._engine.runtime.cache import KernelCache
from nchange._errors import NChangeError

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_WAY_OUT = "set NUMBA_CACHE_DIR to a folder that can be written"

if numba.config.DISABLE_JIT:
    # Run as Python, the kernels' integers would wrap at other widths, and give wrong answers.
    raise NChangeError("the kernels cannot run with NUMBA_DISABLE_JIT set; unset it")


def kernel(function: Function, **options: bool) -> Function:
    """Compile on first use, and keep the result for later runs.

    An edit to its module, or to any that this imports, has it compiled again.
    """
    dispatcher = numba.njit(function, **_OPTIONS, **options)
    notice = f"compiling kernels, as every run will, since they cannot be kept; {_WAY_OUT}."
    with contextlib.suppress(RuntimeError, OSError):
        dispatcher._cache = KernelCache(function, _say_not_kept)
        if dispatcher._cache.can_write:
            notice = "compiling kernels; this is done once."
    # Only our own compiler is wrapped: a listener on Numba's events would hear everyone's.
    dispatcher._compiler.compile = _clock.running(notice)(dispatcher._compiler.compile)
    return cast(Function, dispatcher)


def loop(function: Function) -> Function:
    """A kernel that neither allocates nor returns an array, and so need not count references."""
    return kernel(function, _nrt=False)


def inline(function: Function) -> Function:
    """A small helper, as limited as a `loop`. LLVM inlines it, in less time than Numba would."""
    return part(function, forceinline=True, _nrt=False)


def part(function: Function, **options: bool) -> Function:
    """A function that only kernels call, which saves compiling a way in from Python."""
    dispatcher = numba.njit(function, no_cpython_wrapper=True, **_OPTIONS, **options)
    template = dispatcher.get_call_template
    # Left alone, Numba compiles the function again for each constant that it is passed.
    dispatcher.get_call_template = lambda args, kws: template(
        tuple(map(types.unliteral, args)), kws
    )
    return cast(Function, dispatcher)


def interpreted(function: Function) -> Function:
    """A kernel's plain Python form, which also takes arrays of Python ints of any size."""
    return cast(Function, getattr(function, "py_func", function))


@extending.intrinsic  # type: ignore[untyped-decorator]
def leading_zeros(context: Any, word: Any) -> Any:
    """In a kernel, the zeros above the highest bit of a word that is not 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctlz(arguments[0], context.get_constant(types.boolean, True))

    return types.uint64(types.uint64), generate


class _Clock:
    """The time spent compiling. Numba compiles under one lock, but kernels may nest."""

    seconds = 0.0

    @contextlib.contextmanager
    def running(self, notice: str) -> Iterator[None]:
        _say_once(notice)
        before, started = self.seconds, time.monotonic()
        try:
            yield
        finally:
            self.seconds = before + time.monotonic() - started


_clock = _Clock()


def seconds_compiling() -> float:
    return _clock.seconds


def _say_not_kept(error: OSError) -> None:
    _say_once(f"the compiled kernels cannot be kept ({error.strerror}); {_WAY_OUT}.")


@cache
def _say_once(notice: str) -> None:
    if sys.stderr:
        with contextlib.suppress(OSError):
            print("nchange:", notice, file=sys.stderr, flush=True)
