# ruff: noqa: RUF012
"""Long work that shows its progress and stops on Esc. All of it runs on Blender's own thread.

A job is a generator. It hands whatever is slow and needs no bpy to `slowly`, and a timer then has that done
a slice at a time. When a script calls a job, it runs to its end at once.
"""

import inspect
import logging
import time
from collections.abc import Callable, Generator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeAlias, TypeVar

import bpy

from wallwright import WallwrightError
from wallwright.session import Cancelled, Progress, Sliced, in_sidebar_words

if TYPE_CHECKING:
    from bpy.stub_internal.rna_enums import OperatorReturnItems


class Task(NamedTuple):
    label: str
    work: Callable[[Progress], Any]


T = TypeVar("T")
Status: TypeAlias = "set[OperatorReturnItems]"
Steps: TypeAlias = Generator[Task, Any, T]

# Work that ends within the first slice never shows a progress bar. Each redraw costs, so slices are long.
_FIRST_SLICE, _SLICE = 0.3, 0.15
_NAVIGATION = {"MIDDLEMOUSE", "WHEELUPMOUSE", "WHEELDOWNMOUSE", "TRACKPADPAN", "TRACKPADZOOM", "MOUSEMOVE"}


def slowly(label: str, work: Callable[[Progress], T]) -> Steps[T]:
    """Have the job's runner do the work, and return its result."""
    result: T = yield Task(label, work)
    return result


def pause(label: str, done: int, total: int) -> Steps[None]:
    """Let Blender redraw, and the user cancel, between two steps that need bpy."""
    return slowly(label, lambda progress: progress(done, total))


def finish(steps: Steps[Any]) -> None:
    """Run a job to its end."""
    with suppress(StopIteration):
        task = next(steps)
        while True:
            try:
                result = task.work(lambda done, total: None)
            except BaseException as error:
                task = steps.throw(error)
            else:
                task = steps.send(result)


class Run:
    """A run is a job that is done in slices. Between them the model may be half edited."""

    current: ClassVar["Run | None"] = None

    def __init__(self, steps: Steps[Any]) -> None:
        self.label, self.cancelled = "", False
        self.timer: bpy.types.Timer | None = None
        self._steps = steps
        self._sliced: Sliced[Any] = Sliced(lambda _: None)
        Run.current = self

    @property
    def share(self) -> float:
        return self._sliced.share

    @property
    def is_paused(self) -> bool:
        return inspect.getgeneratorstate(self._steps) != inspect.GEN_RUNNING

    def advance(self, seconds: float) -> None:
        """Work for about that long. A run that ends, or raises, is no longer the current one."""
        deadline = time.monotonic() + seconds
        try:
            while resume := self._work_until(deadline):
                self.label, work = resume()
                self._sliced = Sliced(work)
                if time.monotonic() > deadline and not self.cancelled:
                    break
        except StopIteration:
            self._end()
        except BaseException:
            self._end()
            raise

    def _work_until(self, deadline: float) -> Callable[[], Task] | None:
        """Return the call that hands the task's outcome to the job, or None if the task is not done."""
        try:
            if self.cancelled:
                self._sliced.cancel()
            is_done = self._sliced.advance(deadline - time.monotonic())
        except BaseException as error:
            return partial(self._steps.throw, error)
        return partial(self._steps.send, self._sliced.result) if is_done else None

    def _end(self) -> None:
        Run.current = None
        if self.timer and (manager := bpy.context.window_manager):
            manager.event_timer_remove(self.timer)
            for window in manager.windows:
                window.workspace.status_text_set(None)


def stop() -> None:
    """Cancel any job at once, because something else is about to read or change the model."""
    # A job may itself call what leads here, as when it has Bonsai save.
    if (run := Run.current) and run.is_paused:
        run.cancelled = True
        with suppress(Cancelled):
            run.advance(0.0)
        redraw()


def message_of(error: Exception) -> str:
    """Return what to tell the user about an error."""
    if isinstance(error, WallwrightError):
        return in_sidebar_words(str(error))
    logging.getLogger(__name__).debug("unexpected failure", exc_info=error)
    return f"An unexpected failure stopped this: {type(error).__name__}: {error}"


def redraw(kind: str = "WINDOW") -> None:
    """Redraw the sidebars, and with them the viewports unless `kind` is "UI"."""
    for screen in bpy.data.screens:
        for area in screen.areas:
            for region in area.regions if area.type == "VIEW_3D" else ():
                if region.type in (kind, "UI"):
                    region.tag_redraw()


def _wait(run: Run, event: bpy.types.Event) -> Status:
    """Swallow an event, unless it only moves the view."""
    run.cancelled |= event.type == "ESC"
    return {"PASS_THROUGH"} if event.type in _NAVIGATION else {"RUNNING_MODAL"}


class Job(bpy.types.Operator):
    """An operator that reports its failures to the user. `run` may be a plain function or a job."""

    def run(self) -> Steps[None] | None:
        raise NotImplementedError

    def prepare(self) -> None:
        """Do what must come before `run`."""

    @property
    def is_interactive(self) -> bool:
        """Tell whether the user started this call, and not a script or the redo panel."""
        return self.options.is_invoke and not self.options.is_repeat and not bpy.app.background

    def execute(self, context: bpy.types.Context) -> Status:
        self._status: Status = {"FINISHED"}
        with self._reporting():
            self.prepare()
            if steps := self.run():
                if self.is_interactive:
                    self._begin(context, steps)
                else:
                    finish(steps)
        redraw()
        return self._status

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        run = self._run
        if run is not Run.current:
            return {"CANCELLED", "PASS_THROUGH"}
        if event.type != "TIMER":
            return _wait(run, event)
        with self._reporting():
            self._advance(_SLICE)
        redraw("UI" if Run.current else "WINDOW")
        return self._status

    def cancel(self, context: bpy.types.Context) -> None:
        """Stop the job, because Blender is closing the window or the file."""
        if getattr(self, "_run", None) is Run.current:
            stop()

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

    def _begin(self, context: Any, steps: Steps[None]) -> None:
        self._run = Run(steps)
        self._advance(_FIRST_SLICE)
        if Run.current:
            manager = context.window_manager
            self._run.timer = manager.event_timer_add(0.01, window=context.window)
            manager.modal_handler_add(self)
            for window in set(manager.windows) - {context.window}:
                with context.temp_override(window=window):
                    getattr(bpy.ops, "wallwright").wait("INVOKE_DEFAULT")  # noqa: B009

    def _advance(self, seconds: float) -> None:
        run = self._run
        run.advance(seconds)
        self._status = {"RUNNING_MODAL"} if Run.current else {"FINISHED"}
        if run.timer and Run.current and (workspace := bpy.context.workspace):
            workspace.status_text_set(f"{run.label}: {run.share:.0%}. Esc cancels")


class WALLWRIGHT_OT_wait(bpy.types.Operator):
    """Keep another window from changing anything while a job runs"""

    bl_idname = "wallwright.wait"
    bl_label = "Wait for Wallwright"
    bl_options = {"INTERNAL"}

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        assert context.window_manager
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        return _wait(Run.current, event) if Run.current else {"CANCELLED", "PASS_THROUGH"}
