import bpy
import pytest
from blender import (
    UNDOABLE,
    bounds,
    named,
    names,
    opened,
    ops,
    saved,
    saved_model,
    select,
    selected,
    session,
    state,
    whole_names,
)
from ifcopenshell.util.element import get_psets

import wallwright
from addon import overlay
from building import Building

PARTS = ["Brick", "Mineral wool", "Plaster"]


def test_parts_take_the_place_of_the_wall_and_nothing_else_is_rebuilt(small):
    others = {name: named(name).as_pointer() for name in names() if name != "Sound"}
    for name in others:
        named(name)["untouched"] = True
    select("Sound")
    ops.convert(to="ELEMENTED", scope="SELECTED")
    assert selected() == [*PARTS, "Sound"]
    assert bounds(named("Mineral wool")) == pytest.approx([0, 0.115, 0, 4, 0.275, 2.8], abs=1e-5)
    assert named("Brick").users_collection[0].name == "Ground floor"
    assert names(obj for obj in bpy.context.scene.objects if "untouched" in obj) == list(others)
    select("Plaster")
    ops.convert(to="STANDARD", scope="SELECTED")
    assert selected() == ["Sound"]
    assert len(names()) == 6
    assert all(mesh.users for mesh in bpy.data.meshes)


def test_the_window_is_cut_from_the_parts(small):
    select("Sound")
    ops.convert(scope="SELECTED")
    brick = named("Brick")
    assert brick.ray_cast((0.5, -1, 1.5), (0, 1, 0))[0]
    assert not brick.ray_cast((1.5, -1, 1.5), (0, 1, 0))[0]


def test_a_storey_is_that_of_the_active_object_unless_named(small):
    select("Slab")
    ops.convert(scope="STOREY")
    assert whole_names(saved_model()) == ["Sound"]
    ops.convert(scope="STOREY", storey="Upper floor")
    assert "Bare" in whole_names(saved_model())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scope": "SELECTED"}, "Select a wall"),
        ({"scope": "STOREY"}, "Select something in the storey"),
        ({"scope": "STOREY", "storey": "Attic"}, 'no walls in the storey "Attic"'),
        ({"framing": "PROJECT"}, r"no wallwright\.toml"),
        ({"framing": "FILE", "framing_file": "missing.toml"}, r"missing\.toml"),
    ],
)
def test_a_conversion_that_cannot_start_says_why(small, options, message):
    with pytest.raises(RuntimeError, match=message):
        ops.convert(**options)
    assert saved() == small.read_bytes()


def test_a_refusal_is_listed_and_can_be_clicked(small):
    assert ops.convert() == {"FINISHED"}
    assert "layer-offset-mismatch" in session().conversions.remarks[0].reason
    state().remark_number = 0
    assert selected() == ["Shifted"]


def test_nothing_is_lost_until_the_losses_are_accepted(tmp_path):
    building = Building()
    wall = building.elemented_wall()
    building.add_properties(wall.IsDecomposedBy[0].RelatedObjects[0], "Supplier", Name="Kiln")
    path = opened(building, tmp_path / "parts.ifc")
    assert not ops.accept_losses.poll()
    ops.convert(to="STANDARD")
    assert saved() == path.read_bytes()
    assert len(session().conversions.lossy) == 1
    ops.accept_losses()
    assert names() == ["Wall"]
    assert session().conversions.remarks[0].notes


def test_a_call_inherits_no_option_from_the_one_before(small):
    select("Sound")
    ops.convert(*UNDOABLE, scope="SELECTED", wall_class="PLAIN")
    ops.convert(*UNDOABLE)
    assert "Bare" in [wall.Name for wall in saved_model().by_type("IfcWallElementedCase")]


def test_options_reach_the_conversion(small):
    ops.convert(wall_class="PLAIN", quantities=True, surface=True)
    ifc = saved_model()
    wall = next(each for each in ifc.by_type("IfcWall") if each.Name == "Sound")
    assert wall.is_a() == "IfcWall"
    assert "Surface" in [each.RepresentationIdentifier for each in wall.Representation.Representations]
    assert ifc.by_type("IfcElementQuantity")


@pytest.mark.parametrize("framing", ["metric-400", "PROJECT", "FILE"])
def test_framing_comes_from_a_preset_the_project_or_a_file(tmp_path, framing):
    building = Building()
    building.wall()
    opened(building, tmp_path / "wall.ifc")
    (tmp_path / "wallwright.toml").write_text("[framing]\nspacing_mm = 400")
    (tmp_path / "mine.toml").write_text("spacing_mm = 400")
    ops.convert(framing=framing, framing_file="mine.toml", frame_layer="2")
    members = [bounds(obj) for obj in bpy.context.scene.objects if obj["ifc_class"] == "IfcMember"]
    centres = sorted((x0 + x1) / 2 for x0, _, z0, x1, _, z1 in members if z1 - z0 > 2)
    assert centres[1:-1] == pytest.approx([0.4 * n for n in range(1, 10)], abs=1e-4)


def test_a_frame_is_laid_out_anew_once_the_loss_of_its_edits_is_accepted(tmp_path):
    building = Building()
    building.wall(length=2400, height=2400, layers=[("Timber studs", 95)])
    wallwright.convert(building.ifc, "elemented", framing="metric-600")
    building.add_properties(building.ifc.by_type("IfcMember")[0], "Site", Grade="C24")
    path = opened(building, tmp_path / "frame.ifc")
    ops.convert(framing="metric-400")
    assert saved() == path.read_bytes()
    assert "Site" in session().conversions.lossy[0].reason
    ops.accept_losses()
    assert sum(member.Name == "Common stud" for member in saved_model().by_type("IfcMember")) == 5


def test_the_slider_explodes_the_active_wall_and_leaves_the_ifc_alone(tmp_path):
    building = Building()
    building.elemented_wall(degrees=90)
    path = opened(building, tmp_path / "parts.ifc")
    select("Plaster")
    before = [bounds(named(name))[0] for name in PARTS]
    state().explode = 0.5
    moved = [bounds(named(name))[0] - x for name, x in zip(PARTS, before, strict=True)]
    assert moved == pytest.approx([0.8, 0.4, 0], abs=1e-5)
    assert state().explode == 0.5
    assert saved() == path.read_bytes()
    ops.explode(amount=0)
    assert [bounds(named(name))[0] for name in PARTS] == before
    assert not any(obj.modifiers for obj in bpy.context.scene.objects)


def test_the_overlay_shows_the_layers_where_they_are_declared(small):
    select("Shifted")
    (layers, *_), (axis, *_) = overlay.lines()
    assert sorted({round(y, 4) for _, y, _ in layers}) == [2.85, 2.965, 3.125, 3.15]
    assert axis[0] == pytest.approx([0, 3, 0])
    state().show_guides = False
    assert not overlay.lines()


@pytest.mark.parametrize("properties", [False, True])
def test_parts_get_the_walls_properties_if_asked(tmp_path, properties):
    building = Building()
    building.add_properties(building.wall(), "Pset_WallCommon", FireRating="REI 60")
    opened(building, tmp_path / "wall.ifc")
    ops.convert(properties=properties)
    ifc = saved_model()
    assert ("REI 60" in str(get_psets(ifc.by_type("IfcBuildingElementPart")[0]))) == properties
