"""Runs each job in a process of its own, so that a crash in the parser costs only that job's file."""

import multiprocessing
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, NamedTuple, TypeAlias, TypeVar

from wallwright.errors import WallwrightError
from wallwright.progress import Progress

T = TypeVar("T")

Job: TypeAlias = Callable[[Progress], T]

# Without fork, a new process has to import everything again.
_CAN_FORK = sys.platform == "linux"


class Failure(NamedTuple):
    """A Failure stands for the result of a job that raised an exception or crashed."""

    message: str


def describe(error: Exception) -> str:
    """Return a one-line message for any exception. With WALLWRIGHT_DEBUG set, print a bug's traceback too."""
    if isinstance(error, WallwrightError):
        return str(error)
    if os.environ.get("WALLWRIGHT_DEBUG"):
        traceback.print_exception(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    return f"wallwright failed with {error!r}; set WALLWRIGHT_DEBUG=1 to see where"


def run_all(
    jobs: Sequence[Job[T]], at_once: int, progress: Callable[[float, float], None]
) -> list[T | Failure]:
    """Run the jobs, up to `at_once` at a time, and return their results in the order of the jobs."""
    if len(jobs) == 1 and not _CAN_FORK:
        return [_attempt(jobs[0], progress)]
    waiting = list(enumerate(jobs))[::-1]
    running: dict[Any, tuple[int, BaseProcess]] = {}
    results: dict[int, T | Failure] = {}
    shares = [0.0] * len(jobs)
    try:
        while waiting or running:
            while waiting and len(running) < at_once:
                number, job = waiting.pop()
                pipe, process = _start(job)
                running[pipe] = number, process
            for pipe in wait(list(running), timeout=0.1):
                number, process = running[pipe]
                shares[number], result = _receive(pipe, process)
                if result is not None:
                    results[number] = result
                    process.join()
                    del running[pipe]
            progress(sum(shares), len(jobs))
    finally:
        for _, process in running.values():
            process.kill()
            process.join()
    return [results[number] for number in range(len(jobs))]


def _start(job: Job[T]) -> tuple[Any, BaseProcess]:
    context = multiprocessing.get_context("fork") if _CAN_FORK else multiprocessing.get_context("spawn")
    inlet, outlet = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(job, inlet, outlet))
    process.start()
    outlet.close()
    return inlet, process


def _receive(pipe: Any, process: BaseProcess) -> tuple[float, Any]:
    try:
        share, result = pipe.recv()
    except (EOFError, OSError):
        process.join()
        status = process.exitcode or 0
        cause = signal.strsignal(-status) if status < 0 else f"status {status}"
        return 1.0, Failure(
            f"the check crashed ({cause}); the file may be damaged, or too large for the memory"
        )
    return share, result


def _work(job: Job[T], inlet: Connection, outlet: Connection) -> None:
    # The parent handles Ctrl+C.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # With the parent as its only reader, the pipe breaks if the parent dies.
    inlet.close()
    sent = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal sent
        if time.monotonic() - sent > 0.1:
            outlet.send((done / total, None))
            sent = time.monotonic()

    with suppress(BrokenPipeError):
        outlet.send((1.0, _attempt(job, progress)))
    os._exit(0)


def _attempt(job: Job[T], progress: Progress) -> T | Failure:
    try:
        return job(progress)
    except Exception as error:
        return Failure(describe(error))
