"""Spreading work that only reads a model over the processor's cores, by forking.

It is off but within `on_all_cores`, since forking is safe only for a program that owns its process.
"""

import multiprocessing
import os
import pickle
import signal
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar

from wallwright.progress import Progress

T = TypeVar("T")
R = TypeVar("R")

# Each process needs memory, and beyond these few it is reading the file that takes the time.
_MOST_PROCESSES = 4
_ELEMENTS_FOR_A_PROCESS = 200
# Here Linux has a path for each file that the process has open.
DESCRIPTORS = Path("/proc/self/fd")

_processes = ContextVar("processes", default=1)


@contextmanager
def on_all_cores() -> Iterator[None]:
    """Let `spread` fork within the block. It does so only on Linux."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" and DESCRIPTORS.is_dir() else 1
    token = _processes.set(min(cores, _MOST_PROCESSES))
    try:
        yield
    finally:
        _processes.reset(token)


def helpers_for(steps: int, each: int | None = None) -> int:
    """Return how many further processes are worth forking for so many steps, if `each` needs that many."""
    return max(min(_processes.get(), steps // (each or _ELEMENTS_FOR_A_PROCESS)) - 1, 0)


def spread(
    work: Callable[[T], R],
    steps: Sequence[T],
    helpers: int,
    progress: Progress | None = None,
    meanwhile: Callable[[], object] | None = None,
) -> list[R]:
    """Return the result of the work for each step. It must change no model, and its results must pickle.

    This process works from the first step on, and the helpers from the last step back, until they meet. It
    never waits for a helper, so one that fails or hangs only saves no time. If there are helpers, it first
    does what is to be done `meanwhile`.
    """
    results: dict[int, R] = {}
    numbered = list(enumerate(steps))
    with ExitStack() as stack:
        inlets = [stack.enter_context(_helper(work, numbered[::-1][n::helpers])) for n in range(helpers)]
        if inlets and meanwhile:
            meanwhile()
        for number, step in numbered:
            for inlet in inlets:
                results.update(_received(inlet))
            if number not in results:
                results[number] = work(step)
                if progress:
                    progress(len(results), len(steps))
    return [results[number] for number, _ in numbered]


@contextmanager
def _helper(work: Callable[[T], R], steps: Sequence[tuple[int, T]]) -> Iterator[Any]:
    """Fork a process that works through the steps, and yield the pipe by which their results come."""
    inlet, outlet = multiprocessing.Pipe(duplex=False)
    process = None
    with outlet, suppress(OSError):
        positions = _read_positions()
        if (process := os.fork()) == 0:
            try:
                inlet.close()
                _reopen(positions)
                _send(((number, work(step)) for number, step in steps), outlet)
            finally:
                os._exit(0)
    try:
        with inlet:
            yield inlet
    finally:
        if process:
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)


def _send(results: Iterable[tuple[int, R]], outlet: Any) -> None:
    """Send the results as they come. A thread does it, so that a full pipe does not hold up the work."""
    with ThreadPoolExecutor(1) as sender:
        sending, unsent = None, []
        for result in results:
            unsent.append(result)
            if sending is None or sending.done():
                sending, unsent = sender.submit(outlet.send_bytes, pickle.dumps(unsent)), []
    outlet.send(unsent)


def _received(inlet: Any) -> Iterator[tuple[int, Any]]:
    with suppress(EOFError, OSError):
        while inlet.poll():
            yield from inlet.recv()


def _read_positions() -> dict[int, int]:
    """Return the position in each regular file that this process has open, by its descriptor."""
    positions = {}
    for descriptor in (int(each.name) for each in list(DESCRIPTORS.iterdir())):
        with suppress(OSError):  # that of the listing itself is closed by now
            if descriptor > 2 and stat.S_ISREG(os.fstat(descriptor).st_mode):
                positions[descriptor] = os.lseek(descriptor, 0, os.SEEK_CUR)
    return positions


def _reopen(positions: dict[int, int]) -> None:
    """Open the files anew, since a fork shares its positions, and IfcOpenShell reads on in a lazy model."""
    for descriptor, position in positions.items():
        own = os.open(DESCRIPTORS / str(descriptor), os.O_RDONLY)
        os.lseek(own, position, os.SEEK_SET)
        os.dup2(own, descriptor)
        os.close(own)
