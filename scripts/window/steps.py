"""Blender runs these steps with a simulated mouse and keys. Each `yield` gives it some seconds to react."""

import importlib
import os
import shutil
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import ifcopenshell.api.pset
from mathutils import Euler

FOLDER = Path(__file__).parent
blender: Any = bpy
hosts, jobs = (
    importlib.import_module(f"bl_ext.user_default.wallwright.{name}") for name in ("hosts", "jobs")
)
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
    while jobs.Task.running:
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


def invoke(name: str, **properties: Any) -> None:
    with blender.context.temp_override(window=window(), area=viewport(), region=region("WINDOW")):
        getattr(blender.ops.wallwright, name)("INVOKE_DEFAULT", True, **properties)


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
    return sum(not obj["ifc_class"].startswith("IfcWall") for obj in window().view_layer.objects.selected)


def review() -> Steps:
    yield from click(80, 140)
    assert state().finding_rows, "Check listed nothing"
    yield from click(190, 140)
    assert state().highlighted, "Highlight did nothing"
    look((8.4, 2.6, 2.0), 21)
    yield from screenshot("highlight")
    yield from click(120, 287)
    assert names() == ["IfcWallStandardCase/Garage side"], f"A click on a finding selected {names()}"
    look((14.2, 3.8, 1.7), 8, turn=0.22, tilt=0.95)
    yield from screenshot("finding")
    yield from click(190, 140)
    assert not state().highlighted, "Highlight stayed on"
    yield from click(80, 107)  # folds the panel


def convert() -> Steps:
    select("Außenwand Süd")
    look((7.0, 1.2, 1.8), 17, turn=1.0, tilt=1.15)
    yield from click(80, 416)
    assert parts() == 4, f"To Elemented left {names()} selected"
    yield from press("Z", ctrl=True)
    assert "IfcWallStandardCase/Außenwand Süd" in window().scene.objects, "Undo did not bring the wall back"
    yield from press("Z", ctrl=True, shift=True)
    assert parts() == 4, f"Redo left {names()} selected"
    yield from drag(in_sidebar(30, 348), in_sidebar(260, 348))
    assert state().explode > 0.5, f"The slider stands at {state().explode}"
    yield from screenshot("explode")


def cancel() -> Steps:
    before = len(window().scene.objects)
    invoke("convert", framing="metric-600")
    assert jobs.Task.running, "The conversion did not go to the background"
    yield from press("ESC")
    assert len(window().scene.objects) == before, "Esc did not cancel"


def ask_about_losses() -> Steps:
    ifc = hosts.current().session.model.ifc
    part = ifc.by_id(window().view_layer.objects.active["ifc_step_id"])
    pset = ifcopenshell.api.pset.add_pset(ifc, part, "Supplier")
    ifcopenshell.api.pset.edit_pset(ifc, pset, properties={"Name": "Brickworks"})
    invoke("convert", to="STANDARD", scope="SELECTED")
    yield from settle()
    yield from screenshot("losses")
    assert parts() == 4, "Something was lost without asking"
    yield from send("RET", "PRESS", 500, 900)
    yield from settle()
    assert names() == ["IfcWallStandardCase/Außenwand Süd"], f"Convert Anyway left {names()} selected"


def frame() -> Steps:
    select("Upper south wall")
    invoke("convert", scope="SELECTED", framing="metric-600")
    yield from settle()
    framed = parts()
    assert framed > 20, "The wall was not framed"
    blender.context.window_manager.operators[-1].framing = "metric-400"
    with blender.context.temp_override(window=window(), area=viewport(), region=region("WINDOW")):
        blender.ops.ed.undo_redo()
    yield from settle()
    assert parts() > framed, "The redo panel did not frame the wall anew"
    state().explode = 3.0
    for obj in list(window().view_layer.objects.selected):
        obj.select_set(False)
    look((6.2, -0.5, 2.6), 20, turn=1.1, tilt=1.1)
    invoke("takeoff")
    yield from settle()
    yield from click(80, 160)  # folds Wall
    yield from click(80, 188)  # folds Convert
    yield from click(80, 216)  # unfolds Take-off
    yield from screenshot("framing")


def steps() -> Steps:
    yield from prepare()
    invoke("open", filepath=str(FOLDER / "house.ifc"))
    yield from settle()
    yield from review()
    yield from convert()
    yield from cancel()
    yield from ask_about_losses()
    yield from frame()


def run(remaining: Steps) -> float:
    """End the process with an exit status, which Blender's own ways to quit cannot give."""
    try:
        return next(remaining)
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
script = steps()
blender.app.timers.register(lambda: run(script), first_interval=2, persistent=True)
