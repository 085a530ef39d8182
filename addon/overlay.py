"""The active wall's axis and declared layers, drawn over the viewport."""

from typing import Any

import bpy
import gpu
from gpu_extras.batch import batch_for_shader

from wallwright.session import AXIS, LAYERS, Colour, on_screen

from . import hosts, selection
from .jobs import Task
from .state import state

_handles: list[Any] = []


def lines() -> list[tuple[list[list[float]], Colour, float]]:
    """Return each set of lines to draw: the ends of its segments in the scene, its colour and its width."""
    host = hosts.current() if state().show_guides and not Task.running else None
    wall = host and selection.active_wall(host)
    if not host or not wall:
        return []
    guides = host.session.guides_of(wall, host.to_scene)
    return [
        (segments.reshape(-1, 3).tolist(), colour, width)
        for segments, colour, width in ((guides.layers, LAYERS, 2.0), (guides.axis, AXIS, 4.0))
        if len(segments)
    ]


def _draw() -> None:
    context: Any = bpy.context
    if not context.space_data.overlay.show_overlays or not context.selected_objects:
        return
    shader: Any = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
    gpu.state.blend_set("ALPHA")
    for points, colour, width in lines():
        shader.bind()
        shader.uniform_float("viewportSize", (context.region.width, context.region.height))
        shader.uniform_float("lineWidth", width * context.preferences.system.ui_scale)
        shader.uniform_float("color", on_screen(colour))
        batch_for_shader(shader, "LINES", {"pos": points}).draw(shader)
    gpu.state.blend_set("NONE")


def register() -> None:
    _handles.append(bpy.types.SpaceView3D.draw_handler_add(_draw, (), "WINDOW", "POST_VIEW"))


def unregister() -> None:
    bpy.types.SpaceView3D.draw_handler_remove(_handles.pop(), "WINDOW")
