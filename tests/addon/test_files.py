import zipfile

import bpy
import pytest
from blender import (
    UNDOABLE,
    bounds,
    colours,
    listed,
    named,
    names,
    opened,
    ops,
    saved,
    select,
    session,
    state,
)

from addon import hosts
from building import SCHEMAS, Building

EVERYTHING = ["Bare", "Filling", "Plain", "Shifted", "Slab", "Sound"]


@pytest.mark.parametrize(("schema", "unit"), list(zip(SCHEMAS, ("ft", "mm", "m"), strict=True)))
def test_a_wall_is_drawn_in_metres_where_it_stands(tmp_path, schema, unit):
    building = Building(schema, unit)
    building.wall(at=(1000, 2000, 0), degrees=90)
    opened(building, tmp_path / "wall.ifc")
    assert bounds(named("Wall")) == pytest.approx([0.7, 2, 0, 1, 6, 2.8], abs=1e-5)
    assert named("Wall")["ifc_global_id"] == building.ifc.by_type("IfcWall")[0].GlobalId


def test_each_storey_is_a_collection(small):
    (root,) = bpy.context.scene.collection.children
    assert root.name == "small.ifc"
    assert {each.name: names(each.objects) for each in root.children} == {
        "Ground floor": ["Filling", "Shifted", "Slab", "Sound"],
        "Upper floor": ["Bare", "Plain"],
    }


def test_a_far_site_is_brought_to_the_origin_and_its_parts_follow(tmp_path):
    building = Building()
    building.wall(at=(600_000_250, 5_400_000_125, 0))
    opened(building, tmp_path / "far.ifc")
    assert bounds(named("Wall"))[:2] == pytest.approx([0.25, 0.125], abs=1e-5)
    ops.convert()
    assert bounds(named("Brick"))[:2] == pytest.approx([0.25, 0.125], abs=1e-5)


def test_a_name_with_control_characters_is_shown(tmp_path):
    building = Building()
    building.wall("Odd", axis=None)
    (tmp_path / "odd.ifc").write_text(building.ifc.to_string().replace("'Odd'", r"'O\X\00d\X\1Bd'"))
    ops.open(filepath=str(tmp_path / "odd.ifc"))
    ops.highlight()
    (name,) = names()
    assert name.isprintable()


def test_walls_only_draws_less_and_saves_everything(small):
    ops.open(filepath=str(small), walls_only=True)
    assert names() == ["Bare", "Plain", "Shifted", "Sound"]
    assert saved() == small.read_bytes()
    select("Sound")
    ops.convert(scope="SELECTED")
    assert names() == ["Bare", "Brick", "Mineral wool", "Plain", "Plaster", "Shifted", "Sound"]


@pytest.mark.parametrize("content", [None, b"", b"not IFC", b"ISO-10303-21;\nHEADER;"])
def test_a_bad_file_is_a_report_and_changes_nothing(small, tmp_path, content):
    bad = tmp_path / "bad.ifc"
    if content is not None:
        bad.write_bytes(content)
    with pytest.raises(RuntimeError, match=r"^Error: .*bad\.ifc: ") as failure:
        ops.open(filepath=str(bad))
    assert "Traceback" not in str(failure.value)
    assert names() == EVERYTHING
    assert saved() == small.read_bytes()


@pytest.mark.parametrize("name", ["check", "highlight", "convert", "save", "fix_safe", "export", "reload"])
def test_without_a_model_operators_say_so(name):
    with pytest.raises(RuntimeError, match="Open an IFC model first"):
        getattr(ops, name)()


def test_an_unedited_model_is_saved_byte_for_byte(small, tmp_path):
    ops.save(filepath=str(tmp_path / "copy.ifc"))
    assert (tmp_path / "copy.ifc").read_bytes() == small.read_bytes()


def test_save_as_moves_on_to_the_new_file(small, tmp_path):
    original = small.read_bytes()
    ops.fix_safe()
    assert session().model.modified
    ops.save_as(filepath=str(tmp_path / "new"))
    assert not session().model.modified
    ops.convert()
    ops.save()
    assert (tmp_path / "new.ifc").read_bytes() == saved()
    assert small.read_bytes() == original


def test_an_ifczip_is_written_and_opened(small, tmp_path):
    ops.save(filepath=str(tmp_path / "packed.ifczip"))
    assert zipfile.is_zipfile(tmp_path / "packed.ifczip")
    ops.open(filepath=str(tmp_path / "packed.ifczip"))
    assert names() == EVERYTHING


def test_a_failed_save_keeps_the_edits_unsaved(small, tmp_path):
    ops.fix_safe()
    with pytest.raises(RuntimeError, match="missing"):
        ops.save(filepath=str(tmp_path / "missing" / "out.ifc"))
    assert session().model.modified
    assert session().path == small


def test_save_does_not_overwrite_what_another_program_wrote(small):
    ops.fix_safe()
    small.write_bytes(theirs := small.read_bytes().replace(b"'Slab'", b"'Floor'"))
    with pytest.raises(RuntimeError, match="changed on disk"):
        ops.save()
    assert small.read_bytes() == theirs


def test_reload_reads_the_file_again_and_checks_it(small):
    ops.highlight()
    small.write_bytes(small.read_bytes().replace(b"'Bare'", b"'Naked'"))
    ops.reload()
    assert ("Naked", "missing-axis") in listed()
    assert named("Naked").color[3] == 1 > named("Slab").color[3]


def test_close_takes_only_the_model_away(small):
    bpy.data.collections["Upper floor"].objects.link(bpy.data.objects.new("Mine/Note", None))
    ops.close()
    assert names() == ["Note"]
    assert not bpy.data.meshes
    assert hosts.current() is None


def test_objects_are_only_a_view(small):
    named("Sound").location.x += 5
    named("Sound").name = "Mine/Renamed"
    copy = named("Bare").copy()
    bpy.context.scene.collection.objects.link(copy)
    bpy.data.objects.remove(named("Shifted"))
    bpy.data.collections.remove(bpy.data.collections["Upper floor"])
    before = colours()
    ops.highlight()
    assert copy.color[3] == 1
    for _ in listed():
        ops.step()
    ops.clear_highlight()
    assert colours() == before
    assert saved() == small.read_bytes()
    select("Renamed")
    ops.convert(*UNDOABLE, scope="SELECTED")
    assert bounds(named("Brick"))[0] == pytest.approx(0)
    ops.convert()
    assert len(bpy.data.collections["Upper floor"].objects) >= 3


def test_each_scene_has_its_own_model(small, house):
    first = bpy.context.scene
    bpy.context.window.scene = bpy.data.scenes.new("Second")
    assert not state().revision
    ops.open(filepath=str(house))
    bpy.context.window.scene = first
    assert names() == EVERYTHING
    assert saved() == small.read_bytes()


def test_the_file_menu_and_dropping_lead_to_open():
    handler = bpy.types.FileHandler.bl_rna_get_subclass_py("WALLWRIGHT_FH_ifc")
    assert handler.bl_import_operator == "wallwright.open"
    area = next(each for each in bpy.context.screen.areas if each.type == "VIEW_3D")
    with bpy.context.temp_override(area=area):
        assert handler.poll_drop(bpy.context)
    drawn_by = bpy.types.TOPBAR_MT_file_import._dyn_ui_initialize()
    assert "addon.operators.files" in [each.__module__ for each in drawn_by]


def test_a_code_page_holds_for_reloading_and_in_a_blend(tmp_path):
    building = Building()
    building.wall()
    (tmp_path / "ru.ifc").write_bytes(building.ifc.to_string().replace("'Wall'", "'Стена'").encode("cp1251"))
    ops.open(filepath=str(tmp_path / "ru.ifc"), encoding="cp1251")
    ops.reload()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "work.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "work.blend"))
    ops.convert()
    assert "Стена" in names()
