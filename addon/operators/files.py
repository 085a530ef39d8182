# ruff: noqa: RUF012
# mypy: disable-error-code="valid-type"
"""Opening, reloading, saving and closing."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty

from wallwright.session import Document, counted, in_sidebar_words

from .. import highlight, hosts, scenes, section, selection, sync
from ..hosts import own
from ..jobs import Status, Steps, slowly
from ..state import state
from .base import ModelJob, SceneJob, WritesFile, has_unsaved_edits, own_model_only, path_of

_CODE_PAGES = [
    ("utf-8", "Unicode"),
    ("cp1252", "Western European"),
    ("cp1250", "Central European"),
    ("cp1251", "Cyrillic"),
    ("cp932", "Japanese"),
    ("gbk", "Simplified Chinese"),
    ("cp949", "Korean"),
]


class _Replacing(SceneJob):
    """An operator that takes the scene's model away. It asks first if the model has unsaved edits."""

    bl_options = {"UNDO"}

    @classmethod
    def obstacle(cls, context: bpy.types.Context) -> str | None:
        return super().obstacle(context) or own_model_only()

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        assert context.window_manager
        if not has_unsaved_edits():
            return self.execute(context)
        return context.window_manager.invoke_confirm(
            self,
            event,
            title="Discard the unsaved IFC edits?",
            message="The model has edits that are not in its file.",
            confirm_text="Discard",
            icon="WARNING",
        )

    def load(self, path: Path, walls_only: bool, encoding: str) -> Steps[None]:
        document = yield from slowly("Reading", lambda _: Document.open(path, walls_only, encoding))
        host = own.OwnHost(document)
        yield from host.show()
        _forget_results()
        sync.show(host)
        for notice in document.notices:
            self.report({"WARNING"}, in_sidebar_words(notice))
        if document.undrawn:
            self.report({"WARNING"}, f"{counted(len(document.undrawn), 'element')} could not be drawn")
        self.report({"INFO"}, f"Opened {path.name}")


def _forget_results() -> None:
    props = state()
    props.highlighted = props.isolated = props.focused = False
    props.chosen_wall = 0
    props.chosen = props.rule = props.storey = props.search = ""
    highlight.clear()
    section.clear()


class WALLWRIGHT_OT_open(_Replacing):
    """Open an IFC model, in place of the one that the scene shows"""

    bl_idname = "wallwright.open"
    bl_label = "Open IFC"

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    filter_glob: StringProperty(default="*.ifc;*.ifczip", options={"HIDDEN"})
    walls_only: BoolProperty(
        name="Walls Only",
        description="Draw only walls and their parts. The whole model is checked and saved",
        options={"SKIP_SAVE"},
    )
    encoding: StringProperty(
        name="Encoding",
        description="The code page of text that the file does not escape. Empty leaves it to the project",
        search=lambda self, context, text: _CODE_PAGES,
        options={"SKIP_SAVE"},
    )

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        assert context.window_manager
        if self.filepath:
            return super().invoke(context, event)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def draw(self, context: bpy.types.Context) -> None:
        assert self.layout
        self.layout.prop(self, "walls_only")
        self.layout.prop(self, "encoding", placeholder="Automatic")
        if has_unsaved_edits():
            self.layout.label(text="Unsaved IFC edits will be discarded", icon="ERROR")

    def run(self) -> Steps[None]:
        yield from self.load(path_of(self.filepath), self.walls_only, self.encoding.strip())
        if host := hosts.current():
            selection.zoom_to([obj for objects in host.objects().values() for obj in objects])


class WALLWRIGHT_OT_reload(_Replacing):
    """Read the IFC file again"""

    bl_idname = "wallwright.reload"
    bl_label = "Reload IFC"

    @classmethod
    def obstacle(cls, context: bpy.types.Context) -> str | None:
        return super().obstacle(context) or (
            None if scenes.revision_of(context.scene) else "Open an IFC model first"
        )

    def run(self) -> Steps[None]:
        old, highlighted = scenes.document_of(bpy.context.scene), state().highlighted
        if old:
            yield from self.load(old.path, old.walls_only, old.model.encoding or "")
        else:
            yield from self.load(Path(state().filepath), False, "")
        if old and old.was_checked and (new := hosts.current()):
            state().highlighted = highlighted
            yield from sync.check(new)


class WALLWRIGHT_OT_close(_Replacing):
    """Take the model and its objects out of the scene"""

    bl_idname = "wallwright.close"
    bl_label = "Close IFC"

    @classmethod
    def obstacle(cls, context: bpy.types.Context) -> str | None:
        return super().obstacle(context) or (
            None if scenes.revision_of(context.scene) else "No IFC model is open"
        )

    def run(self) -> None:
        own.close()
        _forget_results()


class WALLWRIGHT_OT_save(ModelJob):
    """Write the IFC model. All that was not edited stays as it was, byte for byte"""

    bl_idname = "wallwright.save"
    bl_label = "Save IFC"

    filepath: StringProperty(
        description="Without one, the model's own file", subtype="FILE_PATH", options={"SKIP_SAVE"}
    )

    def run(self) -> Steps[None]:
        host = self.host
        yield from host.save(path_of(self.filepath) if self.filepath else None)
        self.report({"INFO"}, f"Saved {host.session.path}")


class WALLWRIGHT_OT_save_as(WritesFile, ModelJob):
    """Write the IFC model under another name. A name that ends in .ifczip packs it"""

    bl_idname = "wallwright.save_as"
    bl_label = "Save IFC As"

    filter_glob: StringProperty(default="*.ifc;*.ifczip", options={"HIDDEN"})

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        return self.choose_file(context)

    def run(self) -> Steps[None]:
        path = path_of(self.filepath)
        path = path if path.suffix else path.with_suffix(".ifc")
        yield from self.host.save(path)
        self.report({"INFO"}, f"Saved {path}")


class WALLWRIGHT_FH_ifc(bpy.types.FileHandler):
    bl_idname = "WALLWRIGHT_FH_ifc"
    bl_label = "Open with Wallwright"
    bl_import_operator = WALLWRIGHT_OT_open.bl_idname
    bl_file_extensions = ".ifc;.ifczip"

    @classmethod
    def poll_drop(cls, context: bpy.types.Context) -> bool:
        return bool(context.area and context.area.type in ("VIEW_3D", "OUTLINER")) and not own_model_only()


def draw_import_menu(menu: Any, context: bpy.types.Context) -> None:
    menu.layout.operator(WALLWRIGHT_OT_open.bl_idname, text="IFC with Wallwright (.ifc, .ifczip)")


CLASSES = (
    WALLWRIGHT_OT_open,
    WALLWRIGHT_OT_reload,
    WALLWRIGHT_OT_close,
    WALLWRIGHT_OT_save,
    WALLWRIGHT_OT_save_as,
    WALLWRIGHT_FH_ifc,
)
