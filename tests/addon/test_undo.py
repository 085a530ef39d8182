import bpy
import pytest
from blender import (
    UNDOABLE,
    cancelled_at,
    colours,
    listed,
    named,
    names,
    ops,
    saved,
    select,
    session,
    state,
    viewport,
)

from addon import hosts, scenes
from wallwright.session import Document

undo, redo, push = bpy.ops.ed.undo, bpy.ops.ed.redo, bpy.ops.ed.undo_push


def snapshot():
    return saved(), names()


def with_flag(operator, **options):
    operator(*UNDOABLE, **options)


def with_push(operator, **options):
    operator(**options)
    push(message="Script")


@pytest.mark.parametrize("call", [with_flag, with_push])
def test_undo_and_redo_carry_the_ifc_data(small, call):
    push(message="Opened")
    states = [snapshot()]
    for operator, options in (ops.fix_safe, {}), (ops.convert, {}), (ops.convert, {"to": "STANDARD"}):
        call(operator, **options)
        states.append(snapshot())
        assert states[-1] != states[-2]
    for expected in states[-2::-1]:
        undo()
        assert snapshot() == expected
    assert saved() == small.read_bytes()
    assert not session().model.modified
    for expected in states[1:]:
        redo()
        assert snapshot() == expected


def test_the_first_edit_needs_no_push_before_it(small, tmp_path):
    ops.convert(*UNDOABLE)
    undo()
    ops.save(filepath=str(tmp_path / "out.ifc"))
    assert (tmp_path / "out.ifc").read_bytes() == small.read_bytes()


def test_another_edit_after_undo_starts_from_the_undone_model(small):
    ops.convert(*UNDOABLE)
    undo()
    ops.fix_safe(*UNDOABLE)
    assert b"IFCBUILDINGELEMENTPART" not in saved()
    undo()
    assert saved() == small.read_bytes()


def test_undo_crosses_the_opening_of_a_second_file(small, house):
    ops.convert(*UNDOABLE)
    first = snapshot()
    ops.open(*UNDOABLE, filepath=str(house))
    ops.fix_safe(*UNDOABLE)
    second = snapshot()
    undo()
    undo()
    assert snapshot() == first
    undo()
    assert saved() == small.read_bytes()
    for _ in range(3):
        redo()
    assert snapshot() == second


def test_old_models_leave_memory_and_are_never_confused_with_another(small):
    push(message="Opened")
    for _ in range(3):
        ops.open(*UNDOABLE, filepath=str(small))
    assert len(scenes.documents) == 3
    for _ in range(3):
        undo()
    assert hosts.current() is None
    ops.reload()
    assert len(names()) == 6


def test_findings_and_highlight_follow_undo(small):
    push(message="Opened")
    plain = colours(), viewport().shading.color_type
    ops.highlight(*UNDOABLE)
    ops.fix_safe(*UNDOABLE)
    assert ("Bare", "missing-axis") not in listed()
    assert named("Bare").color[3] < 1
    undo()
    assert ("Bare", "missing-axis") in listed()
    assert named("Bare").color[3] == 1
    undo()
    assert (colours(), viewport().shading.color_type) == plain
    redo()
    assert state().highlighted
    assert viewport().shading.color_type == "OBJECT"


@pytest.mark.parametrize("label", ["Converting", "Drawing"])
def test_cancelling_a_conversion_halfway_leaves_nothing_behind(small, label):
    before = snapshot()
    select("Sound")
    with cancelled_at(label):
        assert ops.convert() == {"CANCELLED"}
    assert snapshot() == before
    ops.convert(scope="SELECTED")
    assert "Brick" in names()


def test_an_unexpected_failure_is_a_report_and_is_rolled_back(small, monkeypatch):
    before = snapshot()
    select("Sound")
    monkeypatch.setattr(Document, "redraw", lambda *_: 1 / 0)
    with pytest.raises(RuntimeError, match=r"^Error: An unexpected failure .* division by zero"):
        ops.convert()
    assert snapshot() == before
