"""Where the add-on keeps what Blender is to save and undo. properties.py defines it."""

from typing import TYPE_CHECKING, Any, cast

import bpy

if TYPE_CHECKING:
    from .properties import State


def state(scene: bpy.types.Scene | None = None) -> "State":
    return cast("State", cast(Any, scene or bpy.context.scene).wallwright)
