"""A simulated mouse and keys, for steps that Blender runs. Each `yield` gives it some seconds to react."""

import importlib
import os
import shutil
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Euler

FOLDER = Path(__file__).parents[1]
ADDON = "bl_ext.user_default.wallwright"
blender: Any = bpy
hosts, jobs = (importlib.import_module(f"{ADDON}.{name}") for name in ("hosts", "jobs"))
Steps = Iterator[float]


def window() -> Any:
    return blender.context.window_manager.windows[0]


def viewport() -> Any:
    return next(area for area in window().screen.areas if area.type == "VIEW_3D")


def region(kind: str) -> Any:
    return next(each for each in viewport().regions if each.type == kind)


def state() -> Any:
    return window().scene.wallwright


def names() -> list[str]:
    return [obj.name for obj in window().view_layer.objects.selected]


def settle() -> Steps:
    yield 0.7
    while jobs.Run.current:
        yield 0.2
    yield 0.3


def send(kind: str, value: str, x: int, y: int, **keys: bool) -> Steps:
    window().event_simulate(kind, value, x=x, y=y, **keys)
    yield 0.15


def drag(start: tuple[int, int], end: tuple[int, int]) -> Steps:
    yield from send("MOUSEMOVE", "NOTHING", start[0], start[1] + 1)
    yield from send("MOUSEMOVE", "NOTHING", *start)
    yield from send("LEFTMOUSE", "PRESS", *start)
    if end != start:
        for share in 0.03, 0.06, 0.5, 1.0:
            x, y = (round(a + share * (b - a)) for a, b in zip(start, end, strict=True))
            yield from send("MOUSEMOVE", "NOTHING", x, y)
    yield from send("LEFTMOUSE", "RELEASE", *end)
    yield from settle()


def in_sidebar(right: int, down: int) -> tuple[int, int]:
    """Return the window coordinates of a point given in pixels from the sidebar's top left corner."""
    sidebar = region("UI")
    return sidebar.x + right, sidebar.y + sidebar.height - down


def click(right: int, down: int) -> Steps:
    yield from drag(in_sidebar(right, down), in_sidebar(right, down))


def press(key: str, **keys: bool) -> Steps:
    for kind, value in ("MOUSEMOVE", "NOTHING"), (key, "PRESS"), (key, "RELEASE"):
        yield from send(kind, value, 500, 900, **keys)
    yield from settle()


def type_in(text: str) -> Steps:
    for letter in text:
        window().event_simulate("SPACE" if letter == " " else letter.upper(), "PRESS", unicode=letter)
    yield 0.3


def in_viewport() -> Any:
    return blender.context.temp_override(window=window(), area=viewport(), region=region("WINDOW"))


def invoke(name: str, **properties: Any) -> None:
    with in_viewport():
        getattr(blender.ops.wallwright, name)("INVOKE_DEFAULT", True, **properties)


def adjust(**properties: Any) -> Steps:
    """Change the last operator's options, as its redo panel does."""
    for name, value in properties.items():
        setattr(blender.context.window_manager.operators[-1], name, value)
    with in_viewport():
        blender.ops.ed.undo_redo("EXEC_DEFAULT", True)
    yield from settle()


def pixels_of(colour: tuple[float, ...]) -> int:
    """Count the pixels left of the sidebar that have about this screen colour."""
    width, height = window().width, window().height
    screen = np.fromfile(FOLDER / "Xvfb_screen0", np.uint8)[-4 * width * height :].reshape(height, width, 4)
    differences = np.abs(screen[:, : region("UI").x, 2::-1] / 255 - colour[:3]).max(axis=2)
    return int((differences < 0.15).sum())


def screenshot(name: str) -> Steps:
    viewport().tag_redraw()
    yield 0.7
    yield 0.3
    shutil.copyfile(FOLDER / "Xvfb_screen0", FOLDER / f"{name}.xwd")


def prepare() -> Steps:
    blender.data.batch_remove(list(blender.data.objects))
    blender.context.preferences.inputs.use_mouse_continuous = False
    with blender.context.temp_override(window=window(), area=viewport()):
        blender.ops.screen.screen_full_area()
    yield 1
    space = viewport().spaces.active
    space.show_region_ui, space.show_region_toolbar, space.show_region_tool_header = True, False, False
    space.overlay.show_relationship_lines = False
    yield 2
    region("UI").active_panel_category = "Wallwright"
    yield from screenshot("start")


def select(name: str) -> None:
    layer = window().view_layer
    for obj in layer.objects:
        obj.select_set(obj.name.endswith(name))
    layer.objects.active = layer.objects.selected[0]
    with blender.context.temp_override(window=window()):
        blender.ops.ed.undo_push(message="Select")


def look(at: tuple[float, float, float], distance: float, turn: float = 0.6, tilt: float = 1.1) -> None:
    view = viewport().spaces.active.region_3d
    view.view_location, view.view_distance = at, distance
    view.view_rotation = Euler((tilt, 0, turn)).to_quaternion()


def parts() -> int:
    return sum(not name.startswith("IfcWall") for name in names())


def run(steps: Steps) -> None:
    """Have a timer run the steps, and end with an exit status, which quitting Blender cannot give."""

    def advance() -> float:
        try:
            return next(steps)
        except StopIteration:
            status = 0
        except Exception:
            traceback.print_exc()
            list(screenshot("failure"))
            status = 1
        sys.stdout.flush()
        os._exit(status)

    blender.context.preferences.view.show_splash = False
    blender.context.preferences.view.show_tooltips = False
    blender.app.timers.register(advance, first_interval=2, persistent=True)
