# mypy: disable-error-code="valid-type"
"""What the operators share."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty

from wallwright import WallwrightError

from .. import bonsai_guard, hosts, scenes
from ..hosts import Host, own
from ..jobs import Job, Run, Status


class SceneJob(Job):
    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        obstacle = cls.obstacle(context)
        if obstacle:
            cls.poll_message_set(obstacle)
        return not obstacle

    @classmethod
    def obstacle(cls, context: bpy.types.Context) -> str | None:
        if Run.current and Run.current.is_paused:
            return "Wallwright is busy"
        return None if context.mode == "OBJECT" else "Go to Object Mode first"

    def prepare(self) -> None:
        scenes.settle()
        bonsai_guard.install()


class ModelJob(SceneJob):
    """An operator that is greyed out until a model is open."""

    @classmethod
    def obstacle(cls, context: bpy.types.Context) -> str | None:
        return super().obstacle(context) or (None if hosts.current() else "Open an IFC model first")

    @property
    def host(self) -> Host:
        host = hosts.current()
        assert host
        return host


class WritesFile:
    """A mixin for an operator that asks where to write."""

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    check_existing: BoolProperty(default=True, options={"HIDDEN"})

    def choose_file(self: Any, context: bpy.types.Context, ending: str = "") -> Status:
        """Open the file browser on the model's file, or on a name made of the model's and `ending`."""
        assert context.window_manager
        model = self.host.session.path or Path("untitled.ifc")
        self.filepath = str(model.with_name(model.stem + ending) if ending else model)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


def own_model_only() -> str | None:
    """Return why the add-on cannot open or close a model of its own, if it cannot."""
    if hosts.bonsai.current():
        return "Bonsai has a model open, and Wallwright works on that one"
    return None


def has_unsaved_edits() -> bool:
    host = own.current()
    return bool(host and host.session.model.modified)


def path_of(filepath: str) -> Path:
    if not filepath:
        raise WallwrightError("No file was named")
    return Path(bpy.path.abspath(filepath)).absolute()


def start_undo() -> None:
    """Push a first undo step in background mode, where Blender has none to return to otherwise."""
    operators: Any = bpy.ops.ed
    if bpy.app.background and not operators.undo.poll():
        operators.undo_push(message="Before Wallwright")
