"""Cutting a plan: the viewports clip what lies above a level, and the overlay fills the cut."""

from collections.abc import Iterator
from typing import Any

import bpy
import numpy as np

from .hosts import Host
from .jobs import Steps, slowly
from .state import state

# The fills are drawn at the level, so the clipping is a little lower, lest the walls hide them.
_CLEARANCE = 0.002
_DOWN = 0.0, 0.0, -1.0


def cut(host: Host, element: int | None, height: float) -> Steps[None]:
    """Cut at a height above the foot of an element's wall or storey."""
    # Blender stores the level in single precision, and the cut is looked up by what it stores.
    level = float(np.float32(host.session.level_through(element, height, host.to_scene)))
    yield from _fill(host, level)
    props = state()
    props.sectioned, props.section_level, props.section_height = True, level, height
    clip()


def refresh(host: Host) -> Steps[None]:
    """Fill the cut anew if the model has changed."""
    if state().sectioned:
        yield from _fill(host, state().section_level)


def clear() -> None:
    state().sectioned = False
    clip()


def clip() -> None:
    """Make the viewports agree with the scene. A clipping region of the user's own is not cleared."""
    context: Any = bpy.context
    props = state()
    for window, area, region in _viewports():
        view = region.data
        if props.sectioned:
            if not view.use_clip_planes:
                # Only this operator makes the box that Blender needs beside the planes.
                with context.temp_override(window=window, area=area, region=region):
                    bpy.ops.view3d.clip_border(xmin=0, xmax=1, ymin=0, ymax=1)
            view.clip_planes = [(*_DOWN, props.section_level - _CLEARANCE)] * 6
        elif view.use_clip_planes and all(plane[:3] == _DOWN for plane in view.clip_planes):
            view.use_clip_planes = False


def look_down() -> None:
    for _, _, region in _viewports():
        region.data.view_perspective, region.data.view_rotation = "ORTHO", (1.0, 0.0, 0.0, 0.0)


def _fill(host: Host, level: float) -> Steps[None]:
    if not host.session.cut_at(level):
        to_scene = host.to_scene
        yield from slowly("Cutting", lambda progress: host.session.cut(level, to_scene, progress))


def _viewports() -> Iterator[tuple[Any, Any, Any]]:
    """Yield the window, the area and the region of each viewport that shows the scene and has been drawn."""
    context: Any = bpy.context
    for window in context.window_manager.windows:
        for area in window.screen.areas if window.scene == context.scene else ():
            if area.type == "VIEW_3D":
                yield from (
                    (window, area, each) for each in area.regions if each.type == "WINDOW" and each.data
                )
