"""Access to the add-on's properties on a scene, which Blender saves and undoes."""

from typing import Any, Literal, cast

import bpy

# The mark on an object that Isolate has hidden, and not the user.
HIDDEN_BY_ISOLATE = "wallwright_hidden"


def state(scene: bpy.types.Scene | None = None) -> Any:
    """Return the `properties.State` of a scene, by default of the current one."""
    return cast(Any, scene or bpy.context.scene).wallwright


def resize(rows: Any, count: int) -> None:
    """Give a list `count` empty rows. The session holds what they show, so a long list costs little."""
    if len(rows) != count:
        rows.clear()
        for _ in range(count):
            rows.add()


def units_of_scene() -> Literal["imperial"] | None:
    """Return the scene's system of units if it is imperial. Every new scene is metric, unchosen."""
    assert bpy.context.scene
    return "imperial" if bpy.context.scene.unit_settings.system == "IMPERIAL" else None
