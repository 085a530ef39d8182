"""These run on real Bonsai where it is enabled, and otherwise on a stand-in."""

from types import SimpleNamespace

import bpy
import pytest
from blender import (
    UNDOABLE,
    bounds,
    colours,
    listed,
    named,
    ops,
    saved_model,
    select,
    selected,
    state,
    whole_names,
)

from addon import handlers, overlay
from building import Building
from example.plan import FAULTS
from wallwright.session import GHOST, SEVERITY_COLOURS

PARTS = ["Brick", "Concrete block", "Mineral wool", "Plaster"]


pytestmark = pytest.mark.usefixtures("bonsai")


def statements(bonsai):
    return sorted(map(str, bonsai.tool.Ifc.get()))


def edit_in_bonsai(bonsai, edit):
    operator = SimpleNamespace(bl_idname="bim.test", _execute=lambda context: edit())
    bonsai.ifc.IfcStore.execute_ifc_operator(operator, bpy.context)
    bpy.ops.ed.undo_push(message="Edited")


def test_its_live_model_is_checked_and_its_objects_highlighted():
    before = colours()
    ops.highlight()
    assert dict(listed()) == FAULTS
    assert named("Garage side").color[:] == pytest.approx(SEVERITY_COLOURS["error"])
    assert named("West wall").color[:] == pytest.approx(GHOST)
    ops.step()
    assert selected() == [listed()[0][0]]
    assert overlay.lines()
    ops.clear_highlight()
    assert colours() == before


def far_wall():
    building = Building()
    building.wall(at=(5_000_000, 7_000_000, 0))
    return building


@pytest.mark.parametrize("bonsai", [far_wall], indirect=True)
def test_guides_and_parts_follow_its_false_origin(bonsai):
    select("Wall")
    corner = bounds(named("Wall"))[:3]
    assert overlay.lines()[-1][0][0] == pytest.approx(corner, abs=1e-3)
    ops.convert()
    assert bounds(named("Brick"))[:3] == pytest.approx(corner, abs=1e-3)


def test_parts_become_its_objects_and_go_again(bonsai):
    select("West wall")
    whole = bounds(named("West wall"))
    ops.convert(scope="SELECTED")
    assert not getattr(named("West wall").data, "polygons", None)
    assert bounds(named("Brick")) == pytest.approx([0, 0, 0, 0.115, 7.2, 2.8], abs=1e-5)
    assert [bonsai.tool.Ifc.get_entity(named(name)).Name for name in PARTS] == PARTS
    assert whole_names(saved_model()) == ["West wall"]
    ops.convert(to="STANDARD", scope="SELECTED")
    assert bounds(named("West wall")) == pytest.approx(whole, abs=1e-5)
    assert not [obj for obj in bpy.data.objects if obj.name.startswith("IfcBuildingElementPart")]


def test_our_edits_and_its_own_share_one_undo_history(bonsai):
    def rename():
        bonsai.tool.Ifc.get().by_type("IfcWall")[3].Description = "Changed in Bonsai"

    ops.check()
    states = [(statements(bonsai), listed(), set(colours()))]
    for edit in (
        lambda: ops.fix_safe(*UNDOABLE),
        lambda: edit_in_bonsai(bonsai, rename),
        lambda: ops.convert(*UNDOABLE),
        lambda: edit_in_bonsai(
            bonsai, lambda: setattr(bonsai.tool.Ifc.get_entity(named("Brick")), "Tag", "B")
        ),
        lambda: ops.convert(*UNDOABLE, to="STANDARD", allow_loss=True),
    ):
        edit()
        states.append((statements(bonsai), listed(), set(colours())))
        assert states[-1][0] != states[-2][0]
    for move, expected_states in (bpy.ops.ed.undo, states[-2::-1]), (bpy.ops.ed.redo, states[1:]):
        for expected in expected_states:
            move()
            assert (statements(bonsai), listed(), set(colours())) == expected


def test_a_move_that_it_has_not_written_yet_is_kept():
    select("West wall")
    named("West wall").location.x -= 2
    bpy.context.view_layer.update()
    ops.convert(scope="SELECTED")
    assert bounds(named("Brick"))[0] == pytest.approx(-2, abs=1e-5)


def test_a_mesh_edit_that_it_has_not_written_yet_stops_the_conversion(bonsai):
    before = statements(bonsai)
    bonsai.tool.Ifc.edit(named("West wall"))
    with pytest.raises(RuntimeError, match="Save in Bonsai first"):
        ops.convert()
    assert statements(bonsai) == before


def test_a_failure_in_its_importer_leaves_model_and_objects_as_they_were(bonsai, monkeypatch):
    before = statements(bonsai), set(colours())
    monkeypatch.setattr(bonsai.import_ifc.IfcImporter, "place_objects_in_collections", lambda _: 1 / 0)
    select("West wall")
    with pytest.raises(RuntimeError, match="division by zero"):
        ops.convert(scope="SELECTED")
    assert (statements(bonsai), set(colours())) == before
    assert bonsai.tool.Ifc.get_entity(named("West wall")).Name == "West wall"


def test_exploding_moves_nothing_that_it_would_save(bonsai):
    select("West wall")
    ops.convert(scope="SELECTED")
    state().explode = 1.0
    assert bounds(named("Brick"))[0] == pytest.approx(-2.4, abs=1e-5)
    assert not bonsai.tool.Ifc.is_moved(named("Brick"))


def test_the_option_checks_again_after_its_edits(bonsai):
    ops.check()
    wall = bonsai.tool.Ifc.get_entity(named("West wall"))
    edit_in_bonsai(bonsai, lambda: setattr(wall, "PredefinedType", "USERDEFINED"))
    handlers.watch()
    assert dict(listed()) == FAULTS
    state().recheck = True
    handlers.watch()
    assert ("West wall", "userdefined-without-name") in listed()


def test_no_second_model_is_opened_beside_it(house):
    with pytest.raises(RuntimeError, match="Bonsai has a model open"):
        ops.open(filepath=str(house))
