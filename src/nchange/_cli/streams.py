"""Standard output and error that fail plainly: a closed pipe, a full disk, a noisy library."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from typing import Any, TextIO, cast

from nchange._errors import NChangeError

_STANDARD_OUTPUT = 1


class ReaderGone(Exception):
    """Nobody reads the output any more, as after `| head`.

    It is no `OSError`, since Typer and Rich would turn that into exit code 1.
    """


@contextlib.contextmanager
def guarded_streams() -> Iterator[None]:
    """A failure of standard output ends the command. One of standard error loses only remarks."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every console has every letter.
    output, remarks = _Guarded(sys.stdout, _stop), _Guarded(sys.stderr, lambda error: None)
    with (
        contextlib.redirect_stdout(cast(TextIO, output)),
        contextlib.redirect_stderr(cast(TextIO, remarks)),
    ):
        try:
            yield
        finally:
            output.flush()


@contextlib.contextmanager
def native_output_dropped() -> Iterator[None]:
    """Keep what a compiled library prints, such as a banner from HiGHS, out of the result."""
    sys.stdout.flush()
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # It is closed already.
            saved = os.dup(_STANDARD_OUTPUT)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, _STANDARD_OUTPUT)
            _send_nowhere(_STANDARD_OUTPUT)
        yield


class _Guarded:
    """A stream that reports its first failure, and then swallows the rest."""

    def __init__(self, stream: TextIO | None, on_failure: Callable[[OSError], None]) -> None:
        self._stream, self._on_failure = stream or io.StringIO(), on_failure

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            return self._stream.write(text)
        except OSError as error:
            self._fail(error)
            return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        with contextlib.suppress(OSError):
            _send_nowhere(self._stream.fileno())  # Or Python would fail again, as it exits.
        self._on_failure(error)


def _stop(error: OSError) -> None:
    if isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL):
        raise ReaderGone from None
    raise NChangeError(f"cannot write the output: {error.strerror or error}") from None


def _send_nowhere(descriptor: int) -> None:
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), descriptor)
