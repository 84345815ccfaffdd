"""The server's end of the pipes to the worker."""

import contextlib
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any

from nchange._web.search.worker import Job, main

# With -P, no module is taken from the planner's folder.
_COMMAND = sys.executable, "-P", "-c", f"from {main.__module__} import main; main()"


class WorkerProcess:
    """`hear` is given each message on a thread of its own, and last of all the word `ended`."""

    def __init__(self, hear: Callable[[int, str, Any], None]) -> None:
        self._process = subprocess.Popen(_COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._outbox: queue.SimpleQueue[Job | int] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=(hear,), daemon=True).start()
        threading.Thread(target=self._talk, daemon=True).start()

    def send(self, message: Job | int) -> None:
        """It never waits, though the worker may be too busy loading to read."""
        self._outbox.put(message)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()

    def _talk(self) -> None:
        pipe = self._process.stdin
        assert pipe
        with contextlib.suppress(OSError):
            while True:
                pickle.dump(self._outbox.get(), pipe)
                pipe.flush()

    def _listen(self, hear: Callable[[int, str, Any], None]) -> None:
        assert self._process.stdout
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                hear(*pickle.load(self._process.stdout))
        self._process.wait()
        hear(0, "ended", None)
