"""Colouring offenders, and putting every colour and setting back.

Each object, scene and screen stores its own earlier values, so Blender copies, saves and undoes them with it.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import bpy

from wallwright.session import GHOST, Colour

from .hosts import Host

# The name carries the version of the format.
_BEFORE = "wallwright_before_highlight_1"
_RENDER = {"color_type": "OBJECT"}
# Flat light shows the colours as the legend does.
_VIEWPORT = {
    "type": "SOLID",
    "color_type": "OBJECT",
    "light": "FLAT",
    "show_object_outline": True,
    "show_cavity": True,
}


def paint(host: Host, colours: Mapping[int, Colour]) -> None:
    """Give these elements their colours, ghost the others, and make the viewports show object colours."""
    for step_id, objects in host.objects().items():
        for obj in objects:
            if obj.get(_BEFORE) is None:
                obj[_BEFORE] = obj.color[:]
            obj.color = colours.get(step_id, GHOST)
    for owner, key, shading in _shadings():
        if _BEFORE not in owner:
            owner[_BEFORE] = {}
        if key not in owner[_BEFORE]:
            settings, before = _RENDER if key == "render" else _VIEWPORT, {}
            # One by one, since what `color_type` and `light` mean depends on `type`.
            for name, setting in settings.items():
                before[name] = getattr(shading, name)
                setattr(shading, name, setting)
            owner[_BEFORE][key] = before


def clear() -> None:
    scene: Any = bpy.context.scene
    for obj in scene.objects:
        if _BEFORE in obj and not obj.library:
            obj.color = obj[_BEFORE][:]
            del obj[_BEFORE]
    for owner, key, shading in _shadings():
        if key in owner.get(_BEFORE, ()):
            before = owner[_BEFORE][key].to_dict()
            kind = before.pop("type", shading.type)
            shading.type = "SOLID"
            for name, setting in before.items():
                setattr(shading, name, setting)
            shading.type = kind
    for owner in {owner for owner, _, _ in _shadings()}:
        if _BEFORE in owner:
            del owner[_BEFORE]


def _shadings() -> Iterator[tuple[Any, str, Any]]:
    """Yield the shading of renders and of each viewport, after its owner and its key on that owner."""
    scene: Any = bpy.context.scene
    yield scene, "render", scene.display.shading
    for screen in bpy.data.screens:
        spaces: list[Any] = [
            space for area in screen.areas for space in area.spaces if space.type == "VIEW_3D"
        ]
        for number, space in enumerate(spaces):
            yield screen, str(number), space.shading
