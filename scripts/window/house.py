"""The steps on the example house: every panel, the redo panel, and the ways to interrupt a job."""

import ifcopenshell.api.pset

from .driver import (
    ADDON,
    FOLDER,
    Steps,
    adjust,
    blender,
    click,
    drag,
    hosts,
    in_sidebar,
    in_viewport,
    invoke,
    jobs,
    look,
    names,
    parts,
    press,
    screenshot,
    select,
    send,
    settle,
    state,
    viewport,
    window,
)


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
    yield from click(80, 696)
    assert state().conversions, "With a finding chosen, To Elemented is not on the screen"
    yield from screenshot("refused")
    yield from click(190, 140)
    assert not state().highlighted, "Highlight stayed on"
    invoke("reload")
    yield from settle()
    yield from click(80, 107)  # folds the panel


def convert() -> Steps:
    select("Außenwand Süd")
    look((7.0, 1.2, 1.8), 17, turn=1.0, tilt=1.15)
    yield from click(80, 220)
    assert parts() == 4, f"To Elemented left {names()} selected"
    yield from press("Z", ctrl=True)
    assert "IfcWallStandardCase/Außenwand Süd" in window().scene.objects, "Undo did not bring the wall back"
    yield from press("Z", ctrl=True, shift=True)
    assert parts() == 4, f"Redo left {names()} selected"
    yield from drag(in_sidebar(30, 517), in_sidebar(260, 517))
    assert state().explode > 0.5, f"The slider stands at {state().explode}"
    yield from screenshot("explode")


def cancel() -> Steps:
    before = len(window().scene.objects)
    invoke("convert", framing="metric-600")
    assert jobs.Run.current, "The conversion did not go to the background"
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
    yield from adjust(framing="FILE")
    assert not parts(), "From a File was taken back before a file could be picked"
    yield from drag((60, 40), (60, 40))  # unfolds the redo panel
    yield from screenshot("redo-panel")
    yield from drag((60, 434), (60, 434))  # folds it
    yield from adjust(framing="metric-400")
    assert parts() > framed, "The redo panel did not frame the wall anew"
    state().explode = 3.0
    for obj in list(window().view_layer.objects.selected):
        obj.select_set(False)
    look((6.2, -0.5, 2.6), 20, turn=1.1, tilt=1.1)
    invoke("takeoff")
    yield from settle()
    yield from click(80, 160)  # folds Convert
    yield from click(80, 188)  # folds Element
    yield from click(80, 216)  # unfolds Take-off
    yield from screenshot("framing")


def interrupt() -> Steps:
    """Press Ctrl+Z in a second window during a job, and then disable the add-on during another."""
    with in_viewport():
        blender.ops.wm.window_new()
    yield 3
    second, model = blender.context.window_manager.windows[1], hosts.current().session.model
    before = state().revision, model.to_bytes(), len(window().scene.objects)
    invoke("convert", framing="metric-400")
    for kind, value in ("MOUSEMOVE", "NOTHING"), ("Z", "PRESS"), ("Z", "RELEASE"):
        second.event_simulate(kind, value, x=300, y=300, ctrl=kind == "Z")
    yield 0.05
    assert jobs.Run.current, "Ctrl+Z in a second window reached the job"
    second.event_simulate("ESC", "PRESS", x=300, y=300)
    yield from settle()
    assert (state().revision, model.to_bytes(), len(window().scene.objects)) == before, "Esc did not cancel"
    with blender.context.temp_override(window=second):
        blender.ops.wm.window_close()
    yield 1
    invoke("convert", framing="metric-400")
    assert jobs.Run.current, "The conversion ended at once"
    blender.ops.preferences.addon_disable(module=ADDON)
    yield 1
    blender.ops.preferences.addon_enable(module=ADDON)
    yield 2
    assert (state().revision, len(window().scene.objects)) == before[::2], "Disabling changed the scene"
    invoke("save", filepath=str(FOLDER / "saved.ifc"))
    yield from settle()
    assert (FOLDER / "saved.ifc").read_bytes() == before[1], "Disabling lost the edits"


def cut() -> Steps:
    select("West wall")
    state().show_guides = False
    invoke("section")
    yield from settle()
    look((8.3, 3.4, 1.0), 14, turn=0, tilt=0)
    yield from screenshot("section")
    look((8.0, 3.0, 0.0), 17, turn=0.35, tilt=0.75)
    viewport().spaces.active.region_3d.view_perspective = "PERSP"
    yield from screenshot("section-turned")
    yield from press("Z", ctrl=True)
    assert not viewport().spaces.active.region_3d.use_clip_planes, "Undo left the view clipped"


def steps() -> Steps:
    invoke("open", filepath=str(FOLDER / "house.ifc"))
    yield from settle()
    yield from review()
    yield from cut()
    yield from convert()
    yield from cancel()
    yield from ask_about_losses()
    yield from frame()
    yield from interrupt()
