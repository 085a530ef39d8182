"""Copies of a scene, and the add-on being disabled, updated or interrupted."""

from pathlib import Path

import bpy
import pytest
from blender import UNDOABLE, assert_objects_agree, names, ops, saved, session, sliced, state

import addon
from addon import hosts, jobs, scenes


def copy_scene(kind):
    first = bpy.context.scene.name
    bpy.ops.scene.new(type=kind)
    return first, bpy.context.scene.name


def go_to(name):
    bpy.context.window.scene = bpy.data.scenes[name]


def test_a_linked_copy_shares_the_edits(small):
    first, _ = copy_scene("LINK_COPY")
    ops.convert()
    converted = saved()
    go_to(first)
    assert saved() == converted != small.read_bytes()
    assert_objects_agree()


@pytest.mark.parametrize("replace", [lambda house: ops.open(filepath=str(house)), lambda _: ops.close()])
def test_a_linked_copy_leaves_the_objects_to_the_first_scene(small, house, replace):
    before = names()
    first, _ = copy_scene("LINK_COPY")
    replace(house)
    assert "Sound" not in names()
    go_to(first)
    assert (names(), saved()) == (before, small.read_bytes())


@pytest.mark.parametrize("edited", [0, 1], ids=["original", "copy"])
def test_a_full_copy_never_overwrites_what_the_other_has_saved(small, edited):
    both, original = copy_scene("FULL_COPY"), small.read_bytes()
    go_to(both[edited])
    ops.convert()
    ops.save()
    converted = small.read_bytes()
    go_to(both[1 - edited])
    assert saved() == original
    assert_objects_agree()
    with pytest.raises(RuntimeError, match="changed on disk"):
        ops.save()
    assert small.read_bytes() == converted


def test_a_full_copy_has_its_own_file_also_after_reopening(small, tmp_path):
    first, second = copy_scene("FULL_COPY")
    ops.save_as(filepath=str(tmp_path / "variant.ifc"))
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "work.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "work.blend"))
    paths = [hosts.current(bpy.data.scenes[name]).session.path.name for name in (first, second)]
    assert paths == ["small.ifc", "variant.ifc"]


def test_copy_settings_gives_no_model(small):
    first, second = copy_scene("EMPTY")
    assert hosts.current() is None
    assert not ops.reload.poll()
    go_to(first)
    ops.close()
    go_to(second)
    assert hosts.current() is None


def disable_and_enable(is_updated):
    addon.unregister()
    if is_updated:
        scenes.documents.clear()
    addon.register()


@pytest.mark.parametrize("is_updated", [False, True])
def test_unsaved_edits_outlive_disabling_and_updating(small, tmp_path, is_updated):
    ops.save_as(filepath=str(tmp_path / "new.ifc"))
    ops.convert()
    converted = saved()
    disable_and_enable(is_updated)
    assert (saved(), session().model.modified, session().path.name) == (converted, True, "new.ifc")


def test_undo_goes_on_after_disabling(small):
    ops.convert(*UNDOABLE)
    disable_and_enable(False)
    bpy.ops.ed.undo()
    assert saved() == small.read_bytes()


def test_reload_opens_the_file_of_save_as_even_if_the_model_is_lost(small, tmp_path):
    ops.save_as(filepath=str(tmp_path / "new.ifc"))
    scenes.documents.clear()
    ops.reload()
    assert session().path.name == "new.ifc"


@pytest.mark.parametrize(
    "interrupt",
    [
        bpy.ops.ed.undo,
        lambda: disable_and_enable(False),
        lambda: bpy.ops.wm.save_as_mainfile(filepath=str(Path("work.blend").absolute())),
    ],
    ids=["undo", "disable", "save"],
)
def test_a_job_that_is_interrupted_takes_its_edits_back(small, interrupt):
    for message in "Opened", "Selected":
        bpy.ops.ed.undo_push(message=message)
    model = session().model
    with sliced(until=lambda run: model.modified):
        ops.convert()
    assert not ops.check.poll()
    interrupt()
    assert jobs.Run.current is None
    assert (saved(), session().model.modified) == (small.read_bytes(), False)
    assert_objects_agree()
    assert ops.convert() == {"FINISHED"}


def test_the_findings_and_the_takeoff_come_back_with_a_blend(small, tmp_path):
    ops.check()
    ops.step()
    ops.takeoff()
    results = state().findings, state().takeoff, state().finding_number
    assert results[:2] != ([], None)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "work.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "work.blend"))
    assert (state().findings, state().takeoff, state().finding_number) == results
