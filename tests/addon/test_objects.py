"""The tree of walls and parts, and what the user has done with objects that an edit replaces."""

import bpy
import pytest
from blender import bounds, named, names, opened, ops, select, state

from building import Building

PARTS = ["Brick", "Mineral wool", "Plaster"]


def convert(**options):
    select("Sound")
    ops.convert(scope="SELECTED", **options)


def visible():
    return names(obj for obj in bpy.context.scene.objects if obj.visible_get())


def test_parts_sit_under_their_wall_and_move_with_it(tmp_path):
    building = Building()
    wall = building.elemented_wall(at=(1000, 2000, 0), degrees=90)
    opened(building, tmp_path / "parts.ifc")
    parent = bpy.data.objects["IfcWallElementedCase/Wall"]
    assert (names(parent.children), parent["ifc_global_id"]) == (PARTS, wall.GlobalId)
    assert bounds(named("Brick")) == pytest.approx([0.885, 2, 0, 1, 6, 2.8], abs=1e-5)
    parent.location.z += 3
    assert bounds(named("Brick"))[2] == pytest.approx(3)


@pytest.mark.parametrize("way", ["hide_set", "hide_viewport", "collection"])
def test_a_hidden_wall_stays_hidden_both_ways(small, way):
    wall = named("Sound")
    if way == "collection":
        bpy.context.scene.collection.children.link(shelf := bpy.data.collections.new("Shelf"))
        wall.users_collection[0].objects.unlink(wall)
        shelf.objects.link(wall)
        bpy.context.view_layer.layer_collection.children["Shelf"].exclude = True
    elif way == "hide_set":
        wall.hide_set(True)
    else:
        wall.hide_viewport = True
    ops.convert(scope="STOREY", storey="Ground floor")
    assert visible() == ["Bare", "Filling", "Plain", "Shifted", "Slab"]
    ops.convert(to="STANDARD", scope="STOREY", storey="Ground floor")
    assert visible() == ["Bare", "Filling", "Plain", "Shifted", "Slab"]


def test_the_users_child_constraint_and_property_pass_to_the_new_object(small):
    note, lamp = (bpy.data.objects.new(f"Mine/{name}", None) for name in ("Note", "Lamp"))
    for obj in note, lamp:
        bpy.context.scene.collection.objects.link(obj)
    named("Sound").location.x, named("Sound")["cost"] = 5, 120
    note.parent, note.location = named("Sound"), (1, 1, 1)
    lamp.constraints.new("TRACK_TO").target = named("Sound")
    convert()
    assert note.parent == lamp.constraints[0].target == named("Sound")
    assert (note.matrix_world.translation[:], named("Sound")["cost"]) == (pytest.approx((6, 1, 1)), 120)
    note.parent = named("Brick")
    convert(to="STANDARD")
    assert note.parent == named("Sound")
    ops.close()
    assert note.matrix_world.translation[:] == pytest.approx((6, 1, 1))


def test_isolate_outlasts_a_conversion(small):
    ops.check()
    ops.step()
    ops.isolate()
    ops.convert(scope="STOREY", storey="Ground floor")
    assert len(visible()) == 1
    ops.isolate()
    assert (visible(), state().isolated) == (names(), False)
