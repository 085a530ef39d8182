"""Wallwright in Blender: operators, panels and objects. All that needs no Blender is in the core."""

import atexit
from typing import Any

import bpy

from . import handlers, jobs, operators, overlay, panels, properties
from .operators.files import draw_import_menu

_CLASSES: tuple[Any, ...] = (
    *properties.CLASSES,
    *operators.CLASSES,
    jobs.WALLWRIGHT_OT_wait,
    *panels.CLASSES,
)
_props: Any = bpy.props
_types: Any = bpy.types


def register() -> None:
    for each in _CLASSES:
        bpy.utils.register_class(each)
    _types.Scene.wallwright = _props.PointerProperty(type=properties.State)
    _types.TOPBAR_MT_file_import.append(draw_import_menu)
    handlers.register()
    overlay.register()


def unregister(is_exiting: bool = False) -> None:
    if not hasattr(_types.Scene, "wallwright"):
        return
    overlay.unregister()
    handlers.unregister(is_exiting)
    _types.TOPBAR_MT_file_import.remove(draw_import_menu)
    del _types.Scene.wallwright
    for each in reversed(_CLASSES):
        bpy.utils.unregister_class(each)


def _release_blender() -> None:
    """Drop every reference to Blender's data, or the bpy module crashes when Python exits."""
    unregister(is_exiting=True)
    # Blender 4.2 never releases a property's callbacks, and they keep their module alive.
    vars(properties).clear()


if not bpy.app.binary_path:
    atexit.register(_release_blender)
