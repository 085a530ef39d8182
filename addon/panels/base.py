"""What the panels share."""

from typing import Any

import bpy

from .. import hosts
from ..hosts import Host
from ..jobs import Run


class SidebarPanel(bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Wallwright"


class ModelPanel(SidebarPanel):
    """A panel that is shown while a model is open and no job is working on it."""

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return not Run.current and hosts.current() is not None

    def draw(self, context: bpy.types.Context) -> None:
        if host := hosts.current():
            self.draw_model(self.layout, host)

    def draw_model(self, layout: Any, host: Host) -> None:
        raise NotImplementedError


class ResultList(bpy.types.UIList):
    """A list whose rows are filtered beforehand, so that a redraw costs the same however long it is."""

    def draw_filter(self, context: bpy.types.Context, layout: bpy.types.UILayout) -> None:
        pass

    def filter_items(self, context: bpy.types.Context, data: Any, property: str) -> Any:
        return [], []
