# ruff: noqa: RUF012
# mypy: disable-error-code="valid-type"
"""Converting, exploding and cutting layered elements."""

from collections.abc import Collection, Sequence
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty

from wallwright import WallwrightError
from wallwright.session import KINDS, Kind, counted, noun_for, nouns_for

from .. import hosts, section, selection, sync
from ..explode import explode
from ..hosts import Host
from ..jobs import Job, Status, Steps
from ..panels.convert import draw_options
from ..panels.text import paragraph
from ..properties import SCOPES, ConversionOptions, KindOptions
from ..state import state
from .base import ModelJob, path_of, start_undo

_DIALOG_WIDTH, _MOST_IN_DIALOG = 520, 6


def _storeys(self: Any, context: bpy.types.Context, text: str) -> list[str]:
    host = hosts.current()
    return host.session.storey_names() if host else []


def kinds_in(chosen: Collection[str]) -> list[Kind]:
    """Return the kinds that the identifiers of an option `elements` stand for."""
    return [kind for kind in KINDS if kind.upper() in chosen]


def _in_scope(host: Host, kinds: Sequence[Kind], scope: str, storey: str = "") -> list[int] | None:
    """Return the elements of these kinds in the scope, or None for all of them."""
    if scope == "ALL":
        return None
    if scope == "SELECTED":
        if found := host.session.layered_of(selection.selected_elements(host), kinds):
            return found
        raise WallwrightError(f"Select a {nouns_for(kinds)}, or one of its parts")
    return host.session.layered_in_storey(storey, selection.active_element(host), kinds)


class _Converting(ModelJob):
    def convert(self, to: Any, walls: list[int] | None, **options: Any) -> Steps[None]:
        host = self.host
        start_undo()
        conversions = yield from sync.apply(
            host, "Converting", lambda p: host.session.convert(to, walls=walls, progress=p, **options)
        )
        state().chosen_wall = 0
        sync.show(host)
        noun = noun_for(options["elements"])
        done = f"Converted {counted(len(conversions.converted), noun)}"
        if conversions.refused:
            self.report({"WARNING"}, f"{done}, refused {len(conversions.refused):,}")
        else:
            self.report({"INFO"}, done if conversions.converted else f"Already in the {to} case")


class WALLWRIGHT_OT_convert(ConversionOptions, KindOptions, _Converting):
    """Convert walls, slabs, roofs or coverings between one layered body and parts"""

    bl_idname = "wallwright.convert"
    bl_label = "Convert"
    bl_options = {"REGISTER", "UNDO"}

    to: EnumProperty(
        name="To",
        items=[
            ("ELEMENTED", "Elemented", "Make a part of each layer, or frame the wall"),
            ("STANDARD", "Standard", "Make one extruded body with material layers"),
        ],
        options={"SKIP_SAVE"},
    )
    scope: EnumProperty(name="Scope", items=SCOPES, default="ALL", options={"SKIP_SAVE"})
    storey: StringProperty(name="Storey", search=_storeys, options={"SKIP_SAVE"})
    allow_loss: BoolProperty(
        name="Allow Loss",
        description="Convert even where something that the old parts hold would be lost",
        options={"SKIP_SAVE"},
    )

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        return str(properties.bl_rna.properties["to"].enum_items[properties.to].description)

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        assert layout
        # Our option "properties" hides the attribute by which Blender would find them all on `self`.
        options: Any = self.path_resolve("properties")
        layout.use_property_split = True
        layout.row().prop(options, "to", expand=True)
        layout.row().prop(options, "scope", expand=True)
        if self.scope == "STOREY":
            layout.prop(options, "storey", placeholder="Of the active object")
        layout.column(align=True).prop(options, "elements")
        if self.to == "ELEMENTED":
            draw_options(layout, options, width=300)
        else:
            layout.prop(options, "wall_class")
            layout.prop(options, "allow_guess")
        if self.to == "STANDARD" or self.framing != "NONE":
            layout.prop(options, "allow_loss")

    def run(self) -> Steps[None]:
        if (
            self.options.is_repeat
            and self.to == "ELEMENTED"
            and self.framing == "FILE"
            and not self.framing_file
        ):
            # A failure would take back the choice, and with it the field in which to pick the file.
            self.report({"INFO"}, "Choose the file of framing settings")
            return
        options = {"wall_class": self.wall_class.lower(), "allow_loss": self.allow_loss}
        options["allow_guess"] = self.allow_guess or None
        if self.to == "ELEMENTED":
            options |= {"quantities": self.quantities, "surface": self.surface}
            options["properties"] = self.properties or None
            options["join"] = self.join or None
            if framing := framing_of(self, self.host):
                options |= {"framing": framing, "frame_layer": self.frame_layer}
        kinds = self._kinds()
        chosen = _in_scope(self.host, kinds, self.scope, self.storey)
        yield from self.convert(self.to.lower(), chosen, elements=kinds, **options)
        if self.is_interactive and self.host.session.conversions.lossy:
            operators: Any = bpy.ops
            operators.wallwright.accept_losses("INVOKE_DEFAULT", True)

    def _kinds(self) -> list[Kind]:
        """Return the chosen kinds, or the project's, or else those of a selection that has none of these."""
        if self.elements:
            return kinds_in(self.elements)
        session = self.host.session
        kinds = session.project_kinds()
        selected = (
            session.kinds_of(selection.selected_layered(self.host)) if self.scope == "SELECTED" else set()
        )
        return sorted(selected if selected and selected.isdisjoint(kinds) else kinds, key=KINDS.index)


def framing_of(options: ConversionOptions, host: Host) -> Any:
    """Return the framing that the options choose: a file, the project's settings, a preset's name or None."""
    if options.framing == "FILE":
        return path_of(options.framing_file)
    if options.framing == "PROJECT":
        return host.session.project_framing()
    return None if options.framing == "NONE" else options.framing


class WALLWRIGHT_OT_accept_losses(_Converting):
    """List what the refused elements would lose, and convert them all the same"""

    bl_idname = "wallwright.accept_losses"
    bl_label = "Convert with Losses"
    bl_options = {"UNDO"}

    wall_class: StringProperty(default="auto", options={"HIDDEN"})

    @classmethod
    def obstacle(cls, context: bpy.types.Context) -> str | None:
        if (obstacle := super().obstacle(context)) or not (host := hosts.current()):
            return obstacle
        return None if host.session.conversions.lossy else "Nothing would be lost"

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        assert context.window_manager
        lossy = counted(len(self.host.session.conversions.lossy), "element")
        return context.window_manager.invoke_props_dialog(
            self, width=_DIALOG_WIDTH, title=f"{lossy} would lose something", confirm_text="Convert Anyway"
        )

    def draw(self, context: bpy.types.Context) -> None:
        assert self.layout
        lossy = self.host.session.conversions.lossy
        for each in lossy[:_MOST_IN_DIALOG]:
            column = self.layout.column(align=True)
            column.label(text=each.name or f"#{each.step_id}", icon="ERROR", translate=False)
            for loss in each.losses:
                paragraph(column, f"• {loss}", _DIALOG_WIDTH)
        if more := len(lossy[_MOST_IN_DIALOG:]):
            self.layout.label(text=f"The sidebar lists the losses of {counted(more, 'more element')}.")

    def run(self) -> Steps[None]:
        last = self.host.session.conversions
        lossy = [each.step_id for each in last.lossy]
        options = {**last.options, "elements": sorted(self.host.session.kinds_of(lossy)), "allow_loss": True}
        if self.wall_class != "auto":
            options["wall_class"] = self.wall_class
        return self.convert(last.to, lossy, **options)


class WALLWRIGHT_OT_explode(ModelJob):
    """Pull the parts of layered elements apart for viewing. The IFC stays as it is"""

    bl_idname = "wallwright.explode"
    bl_label = "Explode"
    bl_options = {"REGISTER", "UNDO"}

    amount: FloatProperty(
        name="Amount",
        description="0 puts them back",
        default=1.0,
        min=0.0,
        soft_max=1.0,
        options={"SKIP_SAVE"},
    )
    scope: EnumProperty(name="Scope", items=SCOPES, default="ALL", options={"SKIP_SAVE"})

    def run(self) -> None:
        host = self.host
        wholes = _in_scope(host, KINDS, self.scope) or host.session.all_layered()
        if not explode(host, wholes, self.amount):
            self.report({"WARNING"}, "None of these elements has parts")


class WALLWRIGHT_OT_section(ModelJob):
    """Cut a plan through the active wall, or through the storey of the active object"""

    bl_idname = "wallwright.section"
    bl_label = "Section"
    bl_options = {"REGISTER", "UNDO"}

    height: FloatProperty(
        name="Height",
        description="Above the foot of the wall, or above the storey",
        default=1.2,
        min=0.01,
        subtype="DISTANCE",
        options={"SKIP_SAVE"},
    )

    def run(self) -> Steps[None]:
        host = self.host
        yield from section.cut(host, selection.active_element(host), self.height)
        state().focused = False
        sync.paint(host)
        section.look_down()
        selection.zoom_to(selection.objects_of(host, [selection.active_layered(host)]))
        cut = host.session.cut_at(state().section_level)
        if cut and cut.unfilled:
            self.report(
                {"WARNING"}, f"{counted(cut.unfilled, 'wall')} could not be measured, and so not filled"
            )


class WALLWRIGHT_OT_clear_section(Job):
    """Show what lies above the cut again"""

    bl_idname = "wallwright.clear_section"
    bl_label = "Clear Section"
    bl_options = {"UNDO"}

    def run(self) -> None:
        section.clear()


CLASSES = (
    WALLWRIGHT_OT_convert,
    WALLWRIGHT_OT_accept_losses,
    WALLWRIGHT_OT_explode,
    WALLWRIGHT_OT_section,
    WALLWRIGHT_OT_clear_section,
)
