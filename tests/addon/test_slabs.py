"""Slabs, roofs and coverings in the sidebar."""

import math

import bpy
import pytest
from blender import bounds, named, opened, ops, saved_model, select, selected, state, whole_names

import slabs
from addon import overlay
from building import Building

LAYERS = [name for name, _ in slabs.FLOOR]


@pytest.fixture
def storey(tmp_path):
    building = Building()
    building.wall(at=(0, -2000, 0))
    slabs.slab(building)
    opened(building, tmp_path / "storey.ifc")


def converted():
    ifc = saved_model()
    return sorted(each.Name for each in ifc.by_type("IfcElement") if each.IsDecomposedBy)


@pytest.mark.parametrize(
    ("options", "chosen", "expected"),
    [
        ({}, [], ["Wall"]),
        ({"elements": {"SLABS"}}, [], ["Floor"]),
        ({"elements": {"WALLS", "SLABS"}, "scope": "STOREY"}, ["Wall"], ["Floor", "Wall"]),
        ({"scope": "SELECTED"}, ["Wall", "Floor"], ["Wall"]),
        ({"scope": "SELECTED"}, ["Floor"], ["Floor"]),
    ],
)
def test_only_the_chosen_kinds_are_converted(storey, options, chosen, expected):
    if chosen:
        select(*chosen)
    ops.convert(**options)
    assert converted() == expected


def test_a_selection_without_the_named_kinds_is_refused(storey):
    select("Floor")
    with pytest.raises(RuntimeError, match="Select a wall or roof"):
        ops.convert(scope="SELECTED", elements={"WALLS", "ROOFS"})
    assert not whole_names(saved_model())


def test_the_sidebar_shows_the_projects_kinds_until_others_are_chosen(storey, tmp_path):
    (tmp_path / "wallwright.toml").write_text('elements = ["slabs"]')
    ops.takeoff()
    assert (state().elements, state().takeoff.kinds) == ({"SLABS"}, ("slabs",))
    assert state().takeoff.total.amounts.net_volume == pytest.approx(20 * 0.3)
    state().elements = {"WALLS", "SLABS"}
    ops.takeoff()
    assert state().takeoff.total.amounts.net_volume == pytest.approx(20 * 0.3 + 4 * 2.8 * 0.3)


def test_a_take_off_of_slabs_is_there_again_when_the_blend_is_opened(storey, tmp_path):
    ops.takeoff(elements={"SLABS"})
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "storey.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "storey.blend"))
    assert state().takeoff.kinds == ("slabs",)


def test_a_floor_opens_upward_with_its_finish_on_top_and_goes_back(storey):
    select("Floor")
    ops.convert(scope="SELECTED")
    assert selected() == sorted([*LAYERS, "Floor"])
    assert {named(name).parent for name in LAYERS} == {named("Floor")}
    state().explode = 0.5
    assert [bounds(named(name))[2] for name in LAYERS] == pytest.approx([1.48, 1.02, 0.58, 0], abs=1e-5)
    select("Screed")
    ops.convert(to="STANDARD", scope="SELECTED")
    assert (selected(), converted()) == (["Floor"], [])


@pytest.mark.parametrize("kind", ["SLABS", "ROOFS"])
def test_the_slab_of_a_pitched_roof_opens_square_to_its_slope(tmp_path, kind):
    building = Building()
    roof = building.element("IfcRoof", "Roof")
    building.contain(roof)
    slabs.slab(building, name="Pitch", whole=roof, body=slabs.pitched(building, 30))
    opened(building, tmp_path / "roof.ifc")
    select("Pitch")
    ops.convert(scope="SELECTED", elements={kind})
    _, y, z = bounds(named("Parquet"))[:3]
    state().explode = 0.5
    assert bounds(named("Parquet"))[1:3] == pytest.approx([y - 0.6, z + 0.6 * math.sqrt(3)], abs=1e-5)


def test_the_overlay_shows_the_layers_of_a_slab_where_they_are_declared(tmp_path):
    building = Building()
    slabs.slab(building, material=slabs.usage(building, offset=0))
    opened(building, tmp_path / "floor.ifc")
    select("Floor")
    (layers, *_), (arrow, *_) = overlay.lines()
    assert sorted({round(z, 4) for _, _, z in layers}) == [-0.3, -0.12, -0.08, -0.02, 0]
    assert {(round(x, 4), round(y, 4)) for x, y, _ in layers} == {(0, 0), (5, 0), (5, 4), (0, 4)}
    assert [z for _, _, z in arrow[:2]] == pytest.approx([0, -0.7])


@pytest.mark.parametrize("operator", ["takeoff", "convert"])
def test_layers_are_joined_if_asked(tmp_path, operator):
    """Brick runs round the outside of the corner: 115 mm thick, and 4 + 3.3 m long less its thickness."""
    building = Building()
    building.wall("South")
    building.wall("East", at=(4000, 300, 0), degrees=90, length=3000)
    opened(building, tmp_path / "corner.ifc")
    getattr(ops, operator)(join=True)
    if operator == "convert":
        ops.takeoff()
    brick = next(each for each in state().takeoff.totals("material") if each.name == "Brick")
    assert brick.amounts.net_volume == pytest.approx(0.115 * (7.3 - 0.115) * 2.8)
