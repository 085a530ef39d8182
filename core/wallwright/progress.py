"""The callback by which long work reports its progress."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

# A Progress is called with the number of steps done and the total. If it raises, the work is cancelled.
Progress = Callable[[int, int], None]


def tracked(steps: Sequence[T], progress: Progress | None) -> Iterator[T]:
    """Yield the steps, and report to `progress` after each one."""
    for done, step in enumerate(steps, start=1):
        yield step
        if progress:
            progress(done, len(steps))
