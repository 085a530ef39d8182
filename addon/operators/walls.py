# ruff: noqa: RUF012
# mypy: disable-error-code="valid-type"
"""Converting and exploding walls."""

from collections import Counter
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty

import wallwright
from wallwright import WallwrightError
from wallwright.session.elements import element_at, storey_names, walls_in
from wallwright.settings import Settings

from .. import hosts, selection, session
from ..explode import explode
from ..hosts import Host
from ..jobs import Status, Steps
from ..panels.convert import draw_options
from ..panels.text import paragraph
from ..properties import SCOPES, ConversionOptions
from ..state import state
from .base import ModelJob, count, path_of, start_undo

_DIALOG_WIDTH, _WALLS_IN_DIALOG = 520, 6


def _storeys(self: Any, context: bpy.types.Context, text: str) -> list[str]:
    host = hosts.current()
    return storey_names(host.index()) if host else []


def _walls(host: Host, scope: str, storey: str = "") -> list[int] | None:
    """None stands for all."""
    if scope == "ALL":
        return None
    if scope == "SELECTED":
        if walls := selection.selected_walls(host):
            return walls
        raise WallwrightError("Select a wall, or one of its parts")
    active = element_at(host.index(), selection.active_element(host))
    chosen = storey or (active and active.storey_id)
    if not chosen:
        raise WallwrightError("Select something in the storey first")
    if walls := walls_in(host.index(), chosen):
        return walls
    raise WallwrightError(f'There are no walls in the storey "{storey or (active and active.storey)}"')


class _Converting(ModelJob):
    def convert(self, to: Any, walls: list[int] | None, settings: Settings, **options: Any) -> Steps[None]:
        host = self.host
        start_undo()
        conversions = yield from session.edit(
            host,
            "Converting",
            lambda p: wallwright.convert(host.model, to, settings, walls=walls, progress=p, **options),
        )
        results = session.results_of(host)
        refused = [each for each in conversions if each.status == "refused"]
        noted = [each for each in conversions if each.status == "converted" and each.notes]
        results.remarks, results.converted = refused + noted, host.revision
        state().remark_number = -1
        session.show(host)
        done = Counter(each.status for each in conversions)["converted"]
        if refused:
            self.report({"WARNING"}, f"Converted {count(done, 'wall')}, refused {len(refused):,}")
        else:
            self.report({"INFO"}, f"Converted {count(done, 'wall')}" if done else f"Already in the {to} case")


class WALLWRIGHT_OT_convert(ConversionOptions, _Converting):
    """Convert walls between one layered body and parts"""

    bl_idname = "wallwright.convert"
    bl_label = "Convert Walls"
    bl_options = {"REGISTER", "UNDO"}

    to: EnumProperty(
        name="To",
        items=[
            ("ELEMENTED", "Elemented", "Make a part of each layer, or frame the wall"),
            ("STANDARD", "Standard", "Make one extruded body with material layers"),
        ],
        options={"SKIP_SAVE"},
    )
    scope: EnumProperty(name="Walls", items=SCOPES, default="ALL", options={"SKIP_SAVE"})
    storey: StringProperty(name="Storey", search=_storeys, options={"SKIP_SAVE"})
    allow_loss: BoolProperty(
        name="Allow Loss",
        description="Convert even where the standard case cannot hold all that the parts do",
        options={"SKIP_SAVE"},
    )

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        return str(properties.bl_rna.properties["to"].enum_items[properties.to].description)

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        assert layout
        layout.use_property_split = True
        layout.row().prop(self, "to", expand=True)
        layout.row().prop(self, "scope", expand=True)
        if self.scope == "STOREY":
            layout.prop(self, "storey", placeholder="Of the active object")
        if self.to == "ELEMENTED":
            draw_options(layout, self, width=300)
        else:
            layout.prop(self, "wall_class")
            layout.prop(self, "allow_loss")

    def run(self) -> Steps[None]:
        settings = session.settings_of(self.host)
        options = {"wall_class": self.wall_class.lower(), "allow_loss": self.allow_loss}
        if self.to == "ELEMENTED":
            layer = self.frame_layer.strip()
            options |= {name: True for name in ("quantities", "surface") if getattr(self, name)}
            if framing := framing_of(self, settings):
                options["framing"] = framing
                options["frame_layer"] = int(layer) if layer.isdecimal() else layer or settings.frame_layer
        yield from self.convert(
            self.to.lower(), _walls(self.host, self.scope, self.storey), settings, **options
        )
        if self.is_by_hand and session.results_of(self.host).lossy:
            operators: Any = bpy.ops
            operators.wallwright.accept_losses("INVOKE_DEFAULT", True, wall_class=options["wall_class"])


def framing_of(options: ConversionOptions, settings: Settings) -> Any:
    if options.framing == "FILE":
        return path_of(options.framing_file)
    if options.framing == "PROJECT" and settings.framing is None:
        raise WallwrightError("There is no wallwright.toml with a [framing] table beside the model")
    return {"NONE": None, "PROJECT": settings.framing}.get(options.framing, options.framing)


class WALLWRIGHT_OT_accept_losses(_Converting):
    """List what the refused walls would lose in the standard case, and convert them all the same"""

    bl_idname = "wallwright.accept_losses"
    bl_label = "Convert with Losses"
    bl_options = {"UNDO"}

    wall_class: StringProperty(default="auto", options={"HIDDEN"})

    @classmethod
    def obstacle(cls, context: bpy.types.Context) -> str | None:
        if (obstacle := super().obstacle(context)) or not (host := hosts.current()):
            return obstacle
        results = session.results_of(host)
        return None if results.converted == host.revision and results.lossy else "No wall would lose anything"

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        assert context.window_manager
        walls = count(len(session.results_of(self.host).lossy), "wall")
        return context.window_manager.invoke_props_dialog(
            self, width=_DIALOG_WIDTH, title=f"{walls} would lose something", confirm_text="Convert Anyway"
        )

    def draw(self, context: bpy.types.Context) -> None:
        assert self.layout
        lossy = session.results_of(self.host).lossy
        for wall in lossy[:_WALLS_IN_DIALOG]:
            column = self.layout.column(align=True)
            column.label(text=wall.name or f"#{wall.step_id}", icon="ERROR", translate=False)
            for loss in wall.losses:
                paragraph(column, f"• {loss}", _DIALOG_WIDTH)
        if more := len(lossy[_WALLS_IN_DIALOG:]):
            self.layout.label(text=f"The sidebar lists the losses of {count(more, 'more wall')}.")

    def run(self) -> Steps[None]:
        walls = [each.step_id for each in session.results_of(self.host).lossy]
        settings = session.settings_of(self.host)
        return self.convert("standard", walls, settings, wall_class=self.wall_class, allow_loss=True)


class WALLWRIGHT_OT_explode(ModelJob):
    """Pull the parts of walls apart for viewing. The IFC stays as it is"""

    bl_idname = "wallwright.explode"
    bl_label = "Explode Walls"
    bl_options = {"REGISTER", "UNDO"}

    amount: FloatProperty(
        name="Amount",
        description="0 puts them back",
        default=1.0,
        min=0.0,
        soft_max=1.0,
        options={"SKIP_SAVE"},
    )
    scope: EnumProperty(name="Walls", items=SCOPES, default="ALL", options={"SKIP_SAVE"})

    def run(self) -> None:
        host = self.host
        walls = _walls(host, self.scope) or [wall.id() for wall in host.index().walls]
        if not explode(host, walls, self.amount):
            self.report({"WARNING"}, "None of these walls has parts")


CLASSES = WALLWRIGHT_OT_convert, WALLWRIGHT_OT_accept_losses, WALLWRIGHT_OT_explode
