"""What is drawn over the viewport: the fills of a cut, and the active element's axis and layers."""

from typing import Any

import bpy
import gpu
import numpy as np
from gpu_extras.batch import batch_for_shader

from wallwright.session import AXIS, LAYERS, Colour, Cut, on_screen

from . import hosts, selection
from .jobs import Run
from .state import state

_OUTLINE: Colour = (0.0, 0.0, 0.0, 1.0)

_handles: list[Any] = []


def lines() -> list[tuple[list[list[float]], Colour, float]]:
    """Return each set of lines to draw: the ends of its segments in the scene, its colour and its width."""
    host = hosts.current() if state().show_guides and not Run.current else None
    element = host and selection.active_layered(host)
    if not host or not element:
        return []
    guides = host.session.guides_of(element, host.to_scene)
    return [
        (segments.reshape(-1, 3).tolist(), colour, width)
        for segments, colour, width in ((guides.layers, LAYERS, 2.0), (guides.axis, AXIS, 4.0))
        if len(segments)
    ]


def cut() -> Cut | None:
    """Return the cut to fill, if the scene has one."""
    host = hosts.current() if state().sectioned and not Run.current else None
    return host.session.cut_at(state().section_level) if host else None


def _draw() -> None:
    context: Any = bpy.context
    gpu.state.blend_set("ALPHA")
    if context.region_data.use_clip_planes and (filled := cut()):
        shader: Any = gpu.shader.from_builtin("UNIFORM_COLOR")
        gpu.state.depth_test_set("LESS_EQUAL")
        for colour, points in filled.fills.items():
            shader.uniform_float("color", on_screen(colour))
            _draw_batch(shader, "TRIS", points)
        _draw_lines(filled.outlines, _OUTLINE, 1.0)
        gpu.state.depth_test_set("NONE")
    if context.space_data.overlay.show_overlays and context.selected_objects:
        for each in lines():
            _draw_lines(*each)
    gpu.state.blend_set("NONE")


def _draw_lines(points: Any, colour: Colour, width: float) -> None:
    context: Any = bpy.context
    shader: Any = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
    shader.bind()
    shader.uniform_float("viewportSize", (context.region.width, context.region.height))
    shader.uniform_float("lineWidth", width * context.preferences.system.ui_scale)
    shader.uniform_float("color", on_screen(colour))
    _draw_batch(shader, "LINES", points)


def _draw_batch(shader: Any, kind: Any, points: Any) -> None:
    content: Any = {"pos": np.asarray(points, np.float32)}
    if len(points):
        batch_for_shader(shader, kind, content).draw(shader)


def register() -> None:
    _handles.append(bpy.types.SpaceView3D.draw_handler_add(_draw, (), "WINDOW", "POST_VIEW"))


def unregister() -> None:
    bpy.types.SpaceView3D.draw_handler_remove(_handles.pop(), "WINDOW")
