"""The process that searches. It takes pickles on standard input, and ends when that is closed.

So it dies with the server, however that dies.
"""

import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from typing import Any, BinaryIO, NamedTuple

from nchange._errors import NChangeError
from nchange.roster import Cover, Instance, Person, Progress, Shift, plan, tradeoff

_NICENESS = 5  # The verdict on an edit goes before the search.


class Job(NamedTuple):
    """A call of `plan` or of `tradeoff`. To stop it, send its number."""

    number: int
    compares: bool
    ward: Instance
    options: dict[str, Any]


class _Worker:
    """Its messages are each a job's number, a word and a value. Number 0 is the process itself."""

    def __init__(self, output: BinaryIO) -> None:
        self._output, self._sending = output, threading.Lock()
        self._jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._to_stop: set[int] = set()

    def run(self) -> None:
        threading.Thread(target=self._listen, daemon=True).start()
        self._warm_up()
        while True:
            job = self._jobs.get()
            try:
                self._send(job.number, "done", self._results(job))
            except (NChangeError, MemoryError) as error:
                self._send(job.number, "failed", str(error) or "there is not enough memory")
            except Exception as error:
                traceback.print_exc()
                self._send(job.number, "failed", f"this is a fault in nchange itself: {error!r}")

    def _results(self, job: Job) -> object:
        def report(progress: Progress) -> None:
            self._send(job.number, "progress", progress)
            if job.number in self._to_stop:
                self._to_stop.remove(job.number)
                raise KeyboardInterrupt  # The search then gives its best so far.

        if job.compares:
            return tradeoff(job.ward, progress=report, **job.options)
        return [plan(job.ward, progress=report, **job.options)]

    def _warm_up(self) -> None:
        """Load the kernels before they are wanted, and from now on say when any is compiled."""
        from numba.core import event

        send = self._send

        class Compiling(event.Listener):  # type: ignore[misc]
            depth = 0

            def on_start(self, _: object) -> None:
                self.depth += 1
                send(0, "compiling", True)

            def on_end(self, _: object) -> None:
                self.depth -= 1
                send(0, "compiling", self.depth > 0)

        event.register("numba:compile", Compiling())
        plan(Instance(1, (Shift("D", 60),), (Person("A"),), cover=(Cover(0, "D", 1),)), threads=1)

    def _listen(self) -> None:
        try:
            while True:
                if isinstance(message := pickle.load(sys.stdin.buffer), int):
                    self._to_stop.add(message)
                else:
                    self._jobs.put(message)
        finally:
            os._exit(0)

    def _send(self, number: int, word: str, value: object) -> None:
        with self._sending:
            pickle.dump((number, word, value), self._output)
            self._output.flush()


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C in the terminal is for the server.
    if sys.platform != "win32":
        os.nice(_NICENESS)
    # The messages get the pipe to themselves, since HiGHS may print a banner.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    _Worker(output).run()
