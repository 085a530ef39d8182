"""Working through findings: seeing the offender, cutting a plan, fixing and accepting."""

import json

import bpy
import numpy as np
import pytest
from blender import UNDOABLE, colours, listed, named, opened, ops, saved, select, selected, state, viewport

from addon import overlay
from building import Building
from commands import run


def choose(rule):
    ops.check()
    state().finding_number = [each for _, each in listed()].index(rule)


def test_all_but_the_offender_is_ghosted_until_the_user_has_seen_enough(small):
    before = colours(), viewport().shading.color_type
    ops.highlight()
    choose("layer-offset-mismatch")
    objects = bpy.context.scene.objects
    assert [obj for obj in objects if obj.color[3] > 0.1001] == [named("Shifted")]
    assert [obj for obj in objects if obj.show_in_front] == [named("Shifted")]
    state().ghost = False
    assert named("Bare").color[3] == 1
    ops.clear_highlight()
    ops.step()
    state().ghost = False
    assert (colours(), viewport().shading.color_type) == before
    assert not any(obj.show_in_front for obj in objects)


@pytest.mark.parametrize("flag", ["exclude", "hide_viewport"])
def test_an_offender_is_brought_out_of_hiding(small, flag):
    named("Shifted").hide_set(True)
    setattr(bpy.context.view_layer.layer_collection.children[0].children["Ground floor"], flag, True)
    choose("layer-offset-mismatch")
    assert named("Shifted").visible_get()
    assert selected() == ["Shifted"]


def test_after_a_fix_nothing_is_chosen_and_the_next_finding_comes_next(small):
    ops.check()
    first, second, _ = listed()
    ops.step(*UNDOABLE)
    ops.fix(*UNDOABLE)
    fixed = saved()
    with pytest.raises(RuntimeError, match="Choose a finding"):
        ops.fix()
    assert (saved(), state().ghost) == (fixed, False)
    bpy.ops.ed.undo()
    assert listed()[state().finding_number] == first
    bpy.ops.ed.redo()
    ops.step()
    assert (listed()[state().finding_number], selected()) == (second, [second[0]])


def test_the_choice_stays_with_its_finding_when_those_before_it_go(small):
    choose("layers-without-usage")
    ops.fix_safe()
    assert listed()[state().finding_number] == ("Plain", "layers-without-usage")


def test_a_refusal_is_cured_by_its_fix_and_the_others_stay_listed(small):
    ops.convert()
    refused = {each.name: each.step_id for each in state().conversions if each.status == "refused"}
    with pytest.raises(RuntimeError, match="did not refuse"):
        ops.fix_refusal(wall=named("Slab")["ifc_step_id"])
    ops.fix_refusal(wall=refused["Shifted"])
    assert [each.name for each in state().conversions if each.status == "refused"] == ["Plain"]
    ops.convert(allow_guess=True)
    assert [each.name for each in state().conversions if each.status == "converted"] == ["Shifted", "Plain"]


def test_an_accepted_finding_is_one_that_the_command_no_longer_reports(small, tmp_path):
    (tmp_path / "wallwright.toml").write_text('[severities]\nmissing-axis = "error"\n')
    choose("missing-axis")
    ops.accept(reason="Drawn by others")
    left = {("Shifted", "layer-offset-mismatch"), ("Plain", "layers-without-usage")}
    assert set(listed()) == left == {(each.name, each.rule) for each in state().findings}
    assert {(name, rule) for rule, name in run("check", small, "--format", "json").found} == left
    reasons = json.loads((tmp_path / "baseline.json").read_text())["reasons"]
    assert reasons == {"small.ifc": {"missing-axis": {named("Bare")["ifc_global_id"]: "Drawn by others"}}}
    ops.fix_safe()
    assert saved() == small.read_bytes()
    state().show_accepted = True
    choose("missing-axis")
    with pytest.raises(RuntimeError, match="accepted already"):
        ops.accept()
    ops.reopen()
    assert len(run("check", small, "--format", "json").found) == len(state().findings) == 3


def areas():
    """The filled area of each colour of the cut, smallest first."""
    triangles = (points.reshape(-1, 3, 3) for points in overlay.cut().fills.values())
    return sorted(np.cross(t[:, 1] - t[:, 0], t[:, 2] - t[:, 0])[:, 2].sum() / 2 for t in triangles)


def test_a_section_fills_each_layer_but_for_the_window_and_follows_edits(tmp_path):
    building = Building()
    building.opening(building.wall(at=(600_000_000, 0, 3000)))
    opened(building, tmp_path / "wall.ifc")
    with pytest.raises(RuntimeError, match="Select a wall"):
        ops.section()
    select("Wall")
    ops.section(*UNDOABLE)
    expected = pytest.approx([3 * 0.025, 3 * 0.115, 3 * 0.16], rel=1e-4)
    assert (overlay.cut().level, areas()) == (pytest.approx(4.2), expected)
    ops.convert(*UNDOABLE)
    assert areas() == expected
    ops.section(*UNDOABLE, height=0.5)
    assert sum(areas()) == pytest.approx(4 * 0.3, rel=1e-4)
    bpy.ops.ed.undo()
    assert areas() == expected
    ops.clear_section()
    assert overlay.cut() is None


def test_a_section_of_what_is_no_wall_goes_through_its_storey(small):
    select("Slab")
    ops.section(height=1.0)
    assert overlay.cut().level == 1.0
    choose("missing-axis")
    assert overlay.cut().level == 4.0
