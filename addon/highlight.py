"""Colouring offenders, and putting every colour and setting back.

What was there before is kept on whatever was changed, so it is copied, saved and undone along with it.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import bpy

from wallwright.findings import Severity
from wallwright.session.colours import GHOST, SEVERITY_COLOURS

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


def paint(host: Host, severities: Mapping[int, Severity]) -> None:
    for step_id, objects in host.objects().items():
        severity = severities.get(step_id)
        for obj in objects:
            if obj.get(_BEFORE) is None:
                obj[_BEFORE] = obj.color[:]
            obj.color = SEVERITY_COLOURS[severity] if severity else GHOST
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
    """Each viewport's shading and that of renders, with its owner and a name among the owner's."""
    scene: Any = bpy.context.scene
    yield scene, "render", scene.display.shading
    for screen in bpy.data.screens:
        spaces: list[Any] = [
            space for area in screen.areas for space in area.spaces if space.type == "VIEW_3D"
        ]
        for number, space in enumerate(spaces):
            yield screen, str(number), space.shading
