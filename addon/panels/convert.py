"""The buttons and options for converting, and the elements that were refused or have notes."""

from typing import Any

from wallwright.session import Conversions, in_sidebar_words

from .. import bonsai_guard, hosts
from ..hosts import Host
from ..properties import ConversionOptions
from ..state import state
from .base import ModelPanel, ResultList
from .findings import fix_button
from .text import paragraph, shortened

NO_DESIGN = "Framing is a layout, not a structural design."


def draw_options(layout: Any, options: ConversionOptions, width: float | None = None) -> None:
    column = layout.column()
    column.use_property_split, column.use_property_decorate = True, False
    column.prop(options, "framing")
    if options.framing == "FILE":
        column.prop(options, "framing_file")
    if options.framing != "NONE":
        column.prop(options, "frame_layer", placeholder="auto")
        paragraph(column, NO_DESIGN, width, icon="INFO")
    for name in "wall_class", "join", "quantities", "properties", "surface", "allow_guess":
        column.prop(options, name)


class WALLWRIGHT_UL_remarks(ResultList):
    def draw_item(  # type: ignore[override]
        self, context: Any, layout: Any, data: Any, item: Any, icon: int, owner: Any, name: str, index: int
    ) -> None:
        host = hosts.current()
        for element in host.session.conversions.remarks[index : index + 1] if host else ():
            symbol = "CANCEL" if element.status == "refused" else "INFO"
            layout.label(text=shortened(element.name or f"#{element.step_id}"), icon=symbol, translate=False)


class WALLWRIGHT_PT_convert(ModelPanel):
    bl_label = "Convert"

    def draw_model(self, layout: Any, host: Host) -> None:
        props = state()
        layout.row().prop(props, "scope", expand=True)
        layout.row(align=True).prop(props, "elements")
        row = layout.row(align=True)
        row.scale_y = 1.25
        for to in "ELEMENTED", "STANDARD":
            operator = row.operator("wallwright.convert", text=f"To {to.title()}")
            operator.to, operator.scope, operator.elements = to, props.scope, props.chosen_elements
            for name in ConversionOptions.__annotations__:
                setattr(operator, name, getattr(props, name))
        if isinstance(host, hosts.bonsai.BonsaiHost):
            paragraph(layout, bonsai_guard.LIMITS, icon="INFO")
        header, body = layout.panel("wallwright_conversion_options", default_closed=True)
        header.label(text="Options" if props.framing == "NONE" else "Options: with Framing")
        if body:
            draw_options(body, props)
        _draw_remarks(layout, host.session.conversions)


def _draw_remarks(layout: Any, conversions: Conversions) -> None:
    props, remarks = state(), conversions.remarks
    if not remarks:
        return
    refused = len(conversions.refused)
    counts = ("Refused", refused), ("With notes", len(remarks) - refused)
    layout.label(text="   ".join(f"{title}: {number:,}" for title, number in counts if number))
    layout.template_list(
        WALLWRIGHT_UL_remarks.__name__, "", props, "remark_rows", props, "remark_number", rows=3
    )
    element, box = remarks[max(props.remark_number, 0)], layout.box()
    paragraph(box, element.name or f"#{element.step_id}", icon="MOD_BUILD")
    for text in filter(None, (element.reason, *element.notes)):
        paragraph(box, in_sidebar_words(text))
    if cure := conversions.cures.get(element.step_id):
        fix_button(box, "wallwright.fix_refusal", cure).wall = element.step_id
    if conversions.lossy:
        layout.operator("wallwright.accept_losses", text="Convert with Losses…", icon="ERROR")


CLASSES = WALLWRIGHT_UL_remarks, WALLWRIGHT_PT_convert
