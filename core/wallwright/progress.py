"""How long work tells its caller where it is."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

# Called with the steps done and the steps in all. An exception that it raises cancels the work.
Progress = Callable[[int, int], None]


def tracked(steps: Sequence[T], progress: Progress | None) -> Iterator[T]:
    for done, step in enumerate(steps, start=1):
        yield step
        if progress:
            progress(done, len(steps))
