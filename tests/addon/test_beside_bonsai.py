"""Walls of parts under Bonsai's own tools. These run on real Bonsai where it is enabled, or on a stand-in."""

import bpy
import ifcopenshell.geom
import numpy as np
import pytest
from blender import UNDOABLE, bounds, cancelled_at, named, names, ops, saved_model, select, state
from ifcopenshell.util.element import get_material, get_type

from addon import handlers, hosts
from building import Building

bim, undo, redo = bpy.ops.bim, bpy.ops.ed.undo, bpy.ops.ed.redo
STUDS = ("Gypsum board", 12.5), ("Timber stud", 95), ("Gypsum board", 12.5)


def corner():
    """Two typed walls that meet, away from the origin. "South" has a window, and "Spare" is a loose one."""
    b = Building()
    south, east = b.wall("South", at=(1000, 2000, 0)), b.wall("East", at=(5000, 2300, 0), degrees=90)
    b.add_type(south, east, material=b.layer_set())
    b.opening(south, filling="IfcWindow")
    b.contain(b.element("IfcWindow", "Spare", at=(4000, 2000, 900), body=b.box((0, 0, 0), (500, 50, 500))))
    ends = {"RelatingConnectionType": "ATEND", "RelatedConnectionType": "ATSTART"}
    ends |= {"RelatingPriorities": [], "RelatedPriorities": []}
    b.rooted("IfcRelConnectsPathElements", RelatingElement=south, RelatedElement=east, **ends)
    return b


def stud_wall():
    b = Building()
    b.wall(layers=STUDS)
    return b


def namesakes():
    b = corner()
    first, second = b.ifc.by_type("IfcWall")
    second.GlobalId = first.GlobalId
    return b


def on(build):
    return pytest.mark.parametrize("bonsai", [build], indirect=True)


def extent(ifc, name):
    """The lowest and the highest corner of an element in a saved model, by IfcOpenShell's kernel."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    element = next(each for each in ifc.by_type("IfcElement") if name in (each.Name, each.GlobalId))
    shape = ifcopenshell.geom.create_shape(settings, element)
    points = np.reshape(shape.geometry.verts, (-1, 3))
    return [*points.min(axis=0), *points.max(axis=0)]


def convert(name, **options):
    select(name)
    ops.convert(*UNDOABLE, scope="SELECTED", **options)


def assert_agree(bonsai):
    """Each element, type and style has its one object or material, as after loading, and nothing else has."""
    ifc, tool = bonsai.tool.Ifc.get(), bonsai.tool.Ifc
    kinds = "IfcElement", "IfcTypeProduct", "IfcSurfaceStyle"
    wanted = [each for kind in kinds for each in ifc.by_type(kind) if not each.is_a("IfcFeatureElement")]
    blocks = {block: tool.get_entity(block) for block in (*bpy.data.objects, *bpy.data.materials)}
    shown = [entity for entity in blocks.values() if entity and any(map(entity.is_a, kinds))]
    assert sorted(each.id() for each in shown) == sorted(each.id() for each in wanted)
    assert all(blocks[tool.get_object(each)] == each for each in wanted)
    assert [block.name for block, entity in blocks.items() if not entity] == []


@on(corner)
def test_objects_that_blender_has_not_evaluated_are_not_taken_for_moved(bonsai):
    shelf = bpy.data.collections.new("Shelf")
    bpy.context.scene.collection.children.link(shelf)
    named("East").users_collection[0].objects.unlink(east := named("East"))
    shelf.objects.link(east)
    bpy.context.view_layer.layer_collection.children["Shelf"].exclude = True
    bpy.ops.ed.undo_push(message="Excluded")
    ops.convert(*UNDOABLE)
    undo()
    assert bonsai.tool.Ifc.is_moved(named("East")), "this test no longer provokes the fault"
    ops.convert(*UNDOABLE, quantities=True)
    east = next(wall for wall in bonsai.tool.Ifc.get().by_type("IfcWall") if wall.Name == "East")
    assert east.ObjectPlacement.RelativePlacement.Location.Coordinates == pytest.approx((5000, 2300, 0))


@on(stud_wall)
def test_a_sheet_that_is_scaled_while_exploded_is_written_in_its_place(bonsai):
    convert("Wall", framing="metric-600")
    sheets = [obj for obj in bpy.context.scene.objects if obj.name.startswith("IfcPlate/")]
    places = {obj: bounds(obj) for obj in sheets}
    state().explode = 1.0
    sheet = max(sheets, key=lambda obj: abs(bounds(obj)[1] - places[obj][1]))
    assert abs(bounds(sheet)[1] - places[sheet][1]) == pytest.approx(1.6, abs=1e-4)
    other = next(obj for obj in sheets if obj != sheet and bounds(obj)[1] == pytest.approx(bounds(sheet)[1]))
    sheet.scale.x = 0.5
    written = extent(saved_model(), bonsai.tool.Ifc.get_entity(sheet).GlobalId)
    assert written[1::3] == pytest.approx(places[sheet][1::3], abs=0.01)
    assert abs(bounds(other)[1] - places[other][1]) == pytest.approx(1.6, abs=1e-4)


@on(corner)
def test_the_neighbour_of_a_converted_wall_stays_editable(bonsai):
    convert("South")
    select("East")
    bim.recalculate_wall()
    bim.change_extrusion_depth(depth=3.5)
    ifc = saved_model()
    assert extent(ifc, "East") == pytest.approx([4.7, 2.3, 0, 5, 6.3, 3.5], abs=1e-4)
    assert len(ifc.by_type("IfcRelConnectsPathElements")) == 1


@on(corner)
def test_a_wall_of_parts_gets_no_new_body_and_can_go_back(bonsai):
    wall_type = get_type(bonsai.tool.Ifc.get_entity(named("South"))).GlobalId
    convert("South")
    assert get_material(bonsai.tool.Ifc.get_entity(named("South"))) is None
    before = sorted(map(str, bonsai.tool.Ifc.get()))
    select("South")
    with pytest.raises(RuntimeError, match=r"is made of parts.*To Standard"):
        bim.change_layer_length(length=3)
    assert sorted(map(str, bonsai.tool.Ifc.get())) == before
    convert("South", to="STANDARD")
    assert get_type(bonsai.tool.Ifc.get_entity(named("South"))).GlobalId == wall_type
    assert_agree(bonsai)
    assert bim.change_layer_length(length=3) == {"FINISHED"}


@on(corner)
@pytest.mark.parametrize("is_reloaded", [False, True])
def test_parts_move_with_their_wall(bonsai, is_reloaded, tmp_path):
    convert("South")
    if is_reloaded:
        ops.save(filepath=str(tmp_path / "parts.ifc"))
        bpy.ops.wm.read_homefile(use_empty=True)
        bim.load_project(filepath=str(tmp_path / "parts.ifc"), should_start_fresh_session=False)
        handlers.watch()
    named("South").location.y += 2
    bpy.context.view_layer.update()
    assert extent(saved_model(), "Brick") == pytest.approx([1, 4, 0, 5, 4.115, 2.8], abs=1e-4)


@on(corner)
@pytest.mark.parametrize("selection", [["South"], ["South", "Brick", "Plaster"]])
def test_parts_are_deleted_with_their_wall_and_come_back_with_it(bonsai, selection):
    convert("South")
    select(*selection)
    bim.override_object_delete(*UNDOABLE)
    assert not bonsai.tool.Ifc.get().by_type("IfcBuildingElementPart")
    assert_agree(bonsai)
    undo()
    assert len(bonsai.tool.Ifc.get().by_type("IfcBuildingElementPart")) == 3
    assert_agree(bonsai)


@on(corner)
@pytest.mark.parametrize("target", ["South", "Brick"])
def test_adding_a_window_is_refused_with_the_way_back(bonsai, target):
    convert("South")
    select(target, "Spare")
    with pytest.raises(RuntimeError, match=r"add a door or window.*To Standard"):
        bim.add_opening()


@on(stud_wall)
def test_a_frame_looks_as_it_does_after_loading(bonsai, tmp_path):
    (tmp_path / "holes.toml").write_text("service_holes = true")
    convert("Wall", framing="FILE", framing_file="holes.toml")
    assert all(map(bonsai.tool.Ifc.get().by_type, ("IfcVoidingFeature", "IfcMemberType", "IfcSurfaceStyle")))
    for step in (lambda: None, undo, redo, lambda: convert("Wall", to="STANDARD"), undo):
        step()
        assert_agree(bonsai)


@on(namesakes)
@pytest.mark.parametrize("edit", [ops.convert, ops.fix_safe], ids=["convert", "fix"])
def test_walls_that_share_a_global_id_are_undone_and_redone(bonsai, edit):
    edit(*UNDOABLE)
    after = names()
    for step in undo, redo, undo, redo:
        step()
        assert_agree(bonsai)
    assert names() == after


@on(corner)
@pytest.mark.parametrize("label", ["Converting", "Drawing"])
def test_cancelling_leaves_its_model_objects_and_history_alone(bonsai, label):
    def snapshot():
        return sorted(map(str, bonsai.tool.Ifc.get())), names(), len(bonsai.ifc.IfcStore.history)

    before = snapshot()
    with cancelled_at(label):
        assert ops.convert() == {"CANCELLED"}
    assert snapshot() == before
    assert_agree(bonsai)


@on(corner)
def test_a_hidden_wall_stays_hidden_and_keeps_the_users_child(bonsai):
    bpy.context.scene.collection.objects.link(note := bpy.data.objects.new("Mine/Note", None))
    note.parent, note.location = named("South"), (1, 1, 1)
    named("South").hide_set(True)
    ops.convert()
    assert note.parent == named("South")
    assert note.matrix_world.translation[:] == pytest.approx((2, 3, 1))
    assert [child.hide_get() for child in named("South").children if child != note] == [True] * 3


def test_its_findings_and_takeoff_come_back_with_a_blend(bonsai, tmp_path):
    ops.check()
    ops.takeoff()
    results = state().findings, state().takeoff
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "work.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "work.blend"))
    hosts.bonsai._hosts.clear()  # the stand-in keeps its model, where Bonsai reads it again
    handlers.watch()
    assert (state().findings, state().takeoff) == results
