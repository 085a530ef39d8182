import bpy
import pytest
from blender import colours, listed, names, ops, saved, select, session, state, viewport

from addon import blend_file, hosts, scenes


def reopen(path, between=lambda: None):
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    bpy.ops.wm.read_homefile(use_empty=True)
    assert hosts.current() is None
    bpy.ops.wm.open_mainfile(filepath=str(between() or path))


@pytest.fixture
def edited(small):
    select("Sound")
    ops.convert(scope="SELECTED")
    return saved()


def test_unsaved_edits_come_back_and_can_be_saved(small, edited, tmp_path):
    reopen(tmp_path / "work.blend")
    assert session().model.modified
    assert not session().notices
    ops.save()
    assert small.read_bytes() == edited
    select("Brick")
    ops.convert(to="STANDARD", scope="SELECTED")
    assert names() == ["Bare", "Filling", "Plain", "Shifted", "Slab", "Sound"]


def test_a_model_without_edits_is_not_called_modified(small, tmp_path):
    reopen(tmp_path / "work.blend")
    assert not session().model.modified


def test_a_source_that_has_gone_is_named_and_nothing_is_lost(small, edited, tmp_path):
    reopen(tmp_path / "work.blend", small.unlink)
    assert "small.ifc is no longer in" in session().notices[0]
    assert saved() == edited


def test_a_source_that_has_changed_is_named_and_kept(small, edited, tmp_path):
    theirs = small.read_bytes().replace(b"'Slab'", b"'Floor'")
    reopen(tmp_path / "work.blend", lambda: small.write_bytes(theirs) and None)
    assert "small.ifc has changed" in session().notices[0]
    with pytest.raises(RuntimeError, match="changed on disk"):
        ops.save()
    assert (saved(), small.read_bytes()) == (edited, theirs)


def test_a_source_that_moved_with_the_blend_is_found(small, tmp_path):
    def move():
        (tmp_path / "moved").mkdir()
        small.rename(tmp_path / "moved" / small.name)
        return (tmp_path / "work.blend").rename(tmp_path / "moved" / "work.blend")

    reopen(tmp_path / "work.blend", move)
    assert session().path == tmp_path / "moved" / small.name
    assert not session().notices


def test_a_highlight_can_be_cleared_after_reopening(small, tmp_path):
    before = colours(), viewport().shading.color_type
    ops.highlight()
    reopen(tmp_path / "work.blend")
    assert len(listed()) == 3
    ops.clear_highlight()
    assert (colours(), viewport().shading.color_type) == before


@pytest.mark.parametrize(
    ("key", "value", "message"), [("version", 3, "later version"), ("content", b"?", "damaged")]
)
def test_a_stored_model_that_cannot_be_read_is_explained_and_kept(small, tmp_path, key, value, message):
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "work.blend"))
    scenes.documents.clear()
    bpy.context.scene["wallwright_stored_model"][key] = value
    reopen(tmp_path / "work.blend")
    assert hosts.current() is None
    assert message in blend_file.failures[state().revision]
    assert bpy.context.scene["wallwright_stored_model"][key] == value
    ops.reload()
    assert saved() == small.read_bytes()
    assert len(names()) == 6
