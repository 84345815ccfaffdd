"""Time limits, and work on a thread of its own that Ctrl-C can end."""

import threading
import time
from collections.abc import Callable
from typing import NamedTuple

TICK = 0.2  # Seconds between reports of progress.
_GRACE = 0.1  # Seconds that work has to notice that it should stop.


class Clock(NamedTuple):
    """A time limit, which runs out at the deadline or once `over` is set."""

    deadline: float
    over: threading.Event

    def left(self) -> float:
        return 0 if self.over.is_set() else max(0, self.deadline - time.monotonic())

    def within(self, seconds: float) -> "Clock":
        return Clock(min(self.deadline, time.monotonic() + seconds), self.over)

    def share(self, part: float) -> "Clock":
        return self.within(part * self.left())


def work_until(deadline: float, work: Callable[[Clock], object], tick: Callable[[], None]) -> None:
    """Do the work on a new thread, while the caller's waits, ticks and is free to take Ctrl-C.

    HiGHS needs the new thread too: it refuses to run alone on one that has had a pool of workers.
    """
    clock, errors = Clock(deadline, threading.Event()), list[BaseException]()

    def guarded() -> None:
        try:
            work(clock)
        except BaseException as error:
            errors.append(error)
        finally:
            clock.over.set()

    thread = threading.Thread(target=guarded, name="nchange")
    try:
        thread.start()
        while clock.left() and not clock.over.wait(min(TICK, clock.left())):
            tick()
    finally:
        clock.over.set()
        if thread.is_alive():
            thread.join(_GRACE)
    if errors:
        raise errors[0]
