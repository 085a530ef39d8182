"""The active wall, slab, roof or covering."""

from typing import Any

from wallwright.session import AXIS, LAYERS

from .. import selection
from ..hosts import Host
from ..state import state
from .base import ModelPanel
from .text import cells, key, paragraph

_MOST_ROWS = 16


class WALLWRIGHT_PT_wall(ModelPanel):
    bl_label = "Element"

    def draw_model(self, layout: Any, host: Host) -> None:
        if state().sectioned:
            layout.operator("wallwright.clear_section", text="Section", icon="MOD_BOOLEAN", depress=True)
        else:
            layout.operator("wallwright.section", icon="MOD_BOOLEAN")
        element = selection.active_layered(host)
        if element is None:
            paragraph(layout, "Select a wall, slab, roof or covering, or one of its parts.")
            return
        summary, props = host.session.summary_of(element), state()
        paragraph(layout, summary.element.name, icon="MOD_BUILD")
        facts = layout.column(align=True)
        paragraph(facts, summary.case)
        paragraph(facts, f"Class: {summary.element.ifc_class}")
        paragraph(facts, f"Type: {summary.type_name or 'none'}")
        table = layout.box().column(align=True)
        table.scale_y = 0.85
        for name, figure in summary.rows[:_MOST_ROWS]:
            cells(table, name, figure, colour=summary.colours.get(name) if props.sectioned else None)
        if more := len(summary.rows[_MOST_ROWS:]):
            table.label(text=f"and {more:,} more")
        if not summary.rows:
            table.label(text="No material")
        if summary.mismatch:
            layers, body = summary.mismatch
            paragraph(layout, f"The layers span {layers}, but the body {body}.", icon="ERROR")
        if summary.has_parts:
            layout.prop(props, "explode", slider=True)
            back = layout.operator("wallwright.convert", text="To Standard", icon="LOOP_BACK")
            back.to, back.scope = "STANDARD", "SELECTED"
            back.elements = {summary.kind.upper()} if summary.kind else set()
        row = layout.row()
        row.prop(props, "show_guides", text="Show")
        legend = row.row()
        legend.active = props.show_guides
        key(legend, AXIS, "Axis" if summary.kind == "walls" else "Order")
        key(legend, LAYERS, "Layers")


CLASSES = (WALLWRIGHT_PT_wall,)
