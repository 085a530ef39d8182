"""Scripts written against release 0.1.0 keep working, and a .blend that it wrote still opens."""

import shutil
from pathlib import Path

import bpy
import ifcopenshell
import pytest
from blender import bounds, named, names, ops

from converting import layers_of, parts_of, shape_of, volume
from released import FILES, interface

# In square millimetres: a wall of 4 m by 2.8 m, less a window of 1 m by 1.2 m.
FACE = 4000 * 2800 - 1000 * 1200


def test_the_operators_have_lost_nothing():
    assert sorted(interface.released("operators") - set(interface.operators())) == []


def open_blend(*beside):
    for name in "unsaved.blend", *beside:
        shutil.copy(FILES / name, name)
    bpy.ops.wm.open_mainfile(filepath=str(Path("unsaved.blend").absolute()))


def assert_has_both_edits(path):
    ifc = ifcopenshell.open(path)
    walls = {wall.Name: wall for wall in ifc.by_type("IfcWall")}
    volumes = {part.Name: volume(part) for part in parts_of(walls["Converted"])}
    assert volumes == pytest.approx({"Brick": FACE * 115, "Mineral wool": FACE * 160, "Plaster": FACE * 25})
    assert shape_of(walls["Fixed"], "Axis")


def test_unsaved_edits_are_saved_to_the_model_beside_the_blend():
    open_blend("unsaved.ifc")
    assert {"Brick", "Mineral wool", "Plaster", "Filling", "Fixed"} <= set(names())
    ops.save()
    assert_has_both_edits("unsaved.ifc")


def test_unsaved_edits_come_back_though_the_model_has_gone():
    open_blend()
    ops.save_as(filepath="rescued.ifc")
    assert_has_both_edits("rescued.ifc")


def test_work_goes_on_in_the_blend():
    open_blend("unsaved.ifc")
    ops.check()
    ops.convert(to="STANDARD", scope="ALL")
    assert names() == ["Converted", "Filling", "Fixed"]
    assert bounds(named("Converted")) == pytest.approx([0, 0, 0, 4, 0.3, 2.8], abs=1e-5)
    ops.save()
    ifc = ifcopenshell.open("unsaved.ifc")
    shown = named("Converted")
    wall = ifc.by_id(shown["ifc_step_id"])
    assert (shown["ifc_global_id"], shown["ifc_class"]) == (wall.GlobalId, "IfcWallStandardCase")
    assert layers_of(ifc, wall) == [("Brick", 0, 115), ("Mineral wool", 115, 275), ("Plaster", 275, 300)]
    assert volume(wall) == pytest.approx(FACE * 300)
