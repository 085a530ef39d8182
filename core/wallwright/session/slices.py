"""Long work done a little at a time, on the thread of a program that has to stay responsive."""

import time
from collections.abc import Callable
from typing import Generic, TypeVar

from greenlet import greenlet

from wallwright.progress import Progress

T = TypeVar("T")


class Cancelled(BaseException):
    """The user has stopped the work. This is no Exception, so it is never taken for a wall's failure."""


class Sliced(Generic[T]):
    """This is work that pauses where it reports its progress. It is a coroutine, and starts no thread."""

    result: T

    def __init__(self, work: Callable[[Progress], T]) -> None:
        self.share = 0.0
        self._work, self._deadline = work, 0.0
        self._coroutine = greenlet(self._run)

    def advance(self, seconds: float) -> bool:
        """Work for about that long, and tell whether the work is done. What it raises is raised here."""
        self._deadline = time.monotonic() + seconds
        self._coroutine.switch()
        return bool(self._coroutine.dead)

    def cancel(self) -> None:
        """Raise Cancelled where the work has paused, so that it takes back what it did, and then here."""
        self._coroutine.throw(Cancelled)

    def _run(self) -> None:
        self.result = self._work(self._report)

    def _report(self, done: int, total: int) -> None:
        self.share = done / max(total, 1)
        if time.monotonic() >= self._deadline:
            self._coroutine.parent.switch()
