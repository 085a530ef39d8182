"""Colouring offenders, and putting every colour and setting back.

Each object, scene and screen stores its own earlier values, so Blender copies, saves and undoes them with it.
"""

from collections.abc import Iterator, Mapping, Set
from typing import Any

import bpy

from wallwright.session import GHOST, Colour, faded

from .hosts import Host

# The name carries the version of the format.
_BEFORE = "wallwright_before_highlight_1"
_IN_FRONT = "wallwright_in_front"
_RENDER = {"color_type": "OBJECT"}
# Flat light shows the colours as the legend does.
_VIEWPORT = {
    "type": "SOLID",
    "color_type": "OBJECT",
    "light": "FLAT",
    "show_object_outline": True,
    "show_cavity": True,
}


def paint(host: Host, colours: Mapping[int, Colour], in_front: Set[int]) -> None:
    """Give these elements their colours, ghost the others, and make the viewports show object colours.

    The elements `in_front` are drawn over all that would hide them.
    """
    # From within a building, so many ghosts lie behind each other that they would add up to a fog.
    ghost = faded(GHOST) if in_front else GHOST
    for step_id, objects in host.objects().items():
        for obj in objects:
            if obj.get(_BEFORE) is None:
                obj[_BEFORE] = obj.color[:]
            obj.color = colours.get(step_id, ghost)
            _bring_to_front(obj, step_id in in_front)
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
            _bring_to_front(obj, False)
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


def _bring_to_front(obj: Any, wanted: bool) -> None:
    """Draw an object in front, or no longer. One that the user has put in front stays there."""
    if wanted and not obj.show_in_front:
        obj[_IN_FRONT] = obj.show_in_front = True
    elif not wanted and obj.pop(_IN_FRONT, False):
        obj.show_in_front = False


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
