"""The model's file, and the progress of a job."""

from typing import Any

import bpy

from wallwright.session import Document, in_sidebar_words

from .. import blend_file, hosts, scenes
from ..jobs import Run
from .base import SidebarPanel
from .text import paragraph

_MOST_UNDRAWN = 8


class WALLWRIGHT_PT_model(SidebarPanel):
    bl_label = "Model"

    def draw(self, context: bpy.types.Context) -> None:
        layout: Any = self.layout
        if run := Run.current:
            layout.progress(factor=run.share, text=f"{run.label} ({run.share:.0%})")
            layout.label(text="Esc cancels")
        elif (host := hosts.current()) is None:
            _draw_no_model(layout)
        elif isinstance(host.session, Document):
            _draw_document(layout, host.session)
        else:
            path = host.session.path
            paragraph(layout, f"{path.name if path else 'Unsaved project'}, open in Bonsai", icon="FILE")


def _draw_document(layout: Any, document: Document) -> None:
    row = layout.row(align=True)
    row.label(text=document.path.name, icon="FILE", translate=False)
    row.operator("wallwright.open", text="", icon="FILEBROWSER")
    row.operator("wallwright.reload", text="", icon="FILE_REFRESH")
    row.operator("wallwright.close", text="", icon="X")
    row = layout.row(align=True)
    save = row.row(align=True)
    save.enabled = modified = document.model.modified
    save.operator("wallwright.save", text="Save", icon="FILE_TICK")
    row.operator("wallwright.save_as", text="Save As…")
    if modified:
        layout.label(text="Unsaved IFC edits", icon="GREASEPENCIL")
    for notice in document.notices:
        paragraph(layout.box(), in_sidebar_words(notice), icon="ERROR")
    if undrawn := document.undrawn:
        header, body = layout.panel("wallwright_undrawn", default_closed=True)
        header.label(text=f"Not drawn, but checked: {len(undrawn):,}")
        if body:
            for element in undrawn[:_MOST_UNDRAWN]:
                paragraph(body, f"{element.ifc_class} {element.name}")
            if more := len(undrawn[_MOST_UNDRAWN:]):
                body.label(text=f"and {more:,} more")


def _draw_no_model(layout: Any) -> None:
    if revision := scenes.revision_of(bpy.context.scene):
        reason = blend_file.failures.get(revision, "The model of these objects is no longer in memory.")
        paragraph(layout.box(), reason, icon="ERROR")
        layout.operator("wallwright.reload", text="Reload from its IFC File", icon="FILE_REFRESH")
    row = layout.row()
    row.scale_y = 1.4
    row.operator("wallwright.open", text="Open IFC…", icon="FILEBROWSER")
    paragraph(layout, "Or drop an .ifc or .ifczip file on the viewport.")


CLASSES = (WALLWRIGHT_PT_model,)
