"""Long work that shows its progress and stops on Esc.

A job is a generator. It runs on Blender's thread, and hands whatever is slow and needs no bpy to
`background`. When a script calls it, all of it runs in order on one thread.
"""

import logging
import threading
import time
from collections.abc import Callable, Generator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import bpy

from wallwright import WallwrightError
from wallwright.session import Progress

if TYPE_CHECKING:
    from bpy.stub_internal.rna_enums import OperatorReturnItems

T = TypeVar("T")
Status: TypeAlias = "set[OperatorReturnItems]"
Steps: TypeAlias = Generator["Task", Any, T]

# Work that ends within this many seconds never shows a progress bar.
_PATIENCE = 0.3
_NAVIGATION = {"MIDDLEMOUSE", "WHEELUPMOUSE", "WHEELDOWNMOUSE", "TRACKPADPAN", "TRACKPADZOOM", "MOUSEMOVE"}


class Cancelled(BaseException):
    """The user pressed Esc. This is no Exception, so it is never taken for the failure of a wall or rule."""


class Task:
    """A slow piece of a job, which needs no bpy."""

    # While a task is running, its thread has the model, and nothing else may read it.
    running: "Task | None" = None

    def __init__(self, label: str, work: Callable[[Progress], Any]) -> None:
        self.label, self.work = label, work
        self.share, self.cancelled = 0.0, False

    def progress(self, done: int, total: int) -> None:
        self.share = done / max(total, 1)
        if self.cancelled:
            raise Cancelled

    def start(self) -> "Future[Any]":
        future: Future[Any] = Future()
        threading.Thread(target=self.fulfil, args=(future,), daemon=True).start()
        return future

    def fulfil(self, future: "Future[Any]") -> None:
        try:
            # Work that reports no progress can still be stopped before it starts.
            self.progress(0, 1)
            future.set_result(self.work(self.progress))
        except BaseException as error:
            future.set_exception(error)


def background(label: str, work: Callable[[Progress], T]) -> Steps[T]:
    """Have the job's runner do the work, and return its result."""
    result: T = yield Task(label, work)
    return result


def finish(steps: Steps[Any]) -> None:
    """Run a job to its end on this thread."""
    task = next(steps, None)
    while task:
        outcome: Future[Any] = Future()
        task.fulfil(outcome)
        task = _resume(steps, outcome)


def _resume(steps: Steps[Any], outcome: "Future[Any]") -> Task | None:
    try:
        error = outcome.exception()
        return steps.throw(error) if error else steps.send(outcome.result())
    except StopIteration:
        return None


def message_of(error: Exception) -> str:
    """Return what to tell the user about an error."""
    if isinstance(error, WallwrightError):
        return str(error)
    logging.getLogger(__name__).debug("unexpected failure", exc_info=error)
    return f"An unexpected failure stopped this: {type(error).__name__}: {error}"


def redraw() -> None:
    for screen in bpy.data.screens:
        for area in screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()


class Job(bpy.types.Operator):
    """An operator that reports its failures to the user. `run` may be a plain function or a job."""

    def run(self) -> Steps[None] | None:
        raise NotImplementedError

    @property
    def is_interactive(self) -> bool:
        """Tell whether the user started this call, and not a script or the redo panel."""
        return self.options.is_invoke and not self.options.is_repeat and not bpy.app.background

    def may_use_threads(self) -> bool:
        return True

    def execute(self, context: bpy.types.Context) -> Status:
        self._status: Status = {"FINISHED"}
        with self._reporting():
            if steps := self.run():
                if self.is_interactive and self.may_use_threads():
                    self._begin(context, steps)
                else:
                    finish(steps)
        return self._status

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        assert Task.running
        if event.type == "ESC":
            Task.running.cancelled = True
        if event.type != "TIMER":
            return {"PASS_THROUGH"} if event.type in _NAVIGATION else {"RUNNING_MODAL"}
        with self._reporting():
            self._advance(patience=0.0)
        if not Task.running:
            self._end(context)
        return self._status

    def cancel(self, context: bpy.types.Context) -> None:
        """Stop the job, because Blender is closing the window or the file."""
        if hasattr(self, "_timer"):
            with self._reporting():
                while Task.running:
                    Task.running.cancelled = True
                    self._advance(_PATIENCE)
            self._end(context)

    @contextmanager
    def _reporting(self) -> Generator[None, None, None]:
        try:
            yield
        except Cancelled:
            self._status = {"CANCELLED"}
            self.report({"WARNING"}, "Cancelled. Nothing has changed")
        except Exception as error:
            self._status = {"CANCELLED"}
            self.report({"ERROR"}, message_of(error))
        redraw()

    def _begin(self, context: bpy.types.Context, steps: Steps[None]) -> None:
        self._steps = steps
        self._start(next(steps, None))
        self._advance(_PATIENCE)
        if Task.running:
            assert context.window_manager
            self._timer = context.window_manager.event_timer_add(0.05, window=context.window)
            context.window_manager.modal_handler_add(self)

    def _start(self, task: Task | None, cancelled: bool = False) -> None:
        Task.running = task
        if task:
            task.cancelled = cancelled
            self._outcome = task.start()

    def _advance(self, patience: float) -> None:
        deadline = time.monotonic() + patience
        while (task := Task.running) and wait([self._outcome], max(deadline - time.monotonic(), 0)).done:
            Task.running = None
            self._start(_resume(self._steps, self._outcome), task.cancelled)
            if time.monotonic() > deadline:
                break
        self._status = {"RUNNING_MODAL"} if Task.running else {"FINISHED"}
        if workspace := bpy.context.workspace:
            task = Task.running
            workspace.status_text_set(task and f"{task.label}: {task.share:.0%}. Esc cancels")

    def _end(self, context: bpy.types.Context) -> None:
        assert context.window_manager
        context.window_manager.event_timer_remove(self._timer)
        if context.workspace:
            context.workspace.status_text_set(None)
