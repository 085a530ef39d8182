"""Whatever the user does, the objects, the IFC and the undo history agree."""

import random
from pathlib import Path

import bpy
import pytest
from blender import UNDOABLE, assert_objects_agree, ops, saved

import addon
from addon import hosts


def steps(dice, model):
    def convert(to):
        objects = sorted(bpy.context.view_layer.objects, key=lambda obj: obj.name)
        for obj in objects:
            obj.select_set(dice.random() < 0.4)
        ops.convert(*UNDOABLE, to=to, scope=dice.choice(["ALL", "SELECTED"]), quantities=dice.random() < 0.3)

    def fix():
        ops.check()
        ops.step(*UNDOABLE, by=dice.randint(1, 3))
        ops.fix(*UNDOABLE)

    def copy_scene():
        bpy.ops.scene.new(*UNDOABLE, type=dice.choice(["EMPTY", "LINK_COPY", "FULL_COPY"]))

    def switch_scene():
        bpy.context.window.scene = dice.choice(list(bpy.data.scenes))
        bpy.ops.ed.undo_push(message="Switch")

    def save():
        content = saved() if hosts.current() else None
        ops.save_as(filepath=(name := f"{dice.random()}.ifc"))
        assert Path(name).read_bytes() == content

    def reopen():
        before = contents()
        bpy.ops.wm.save_as_mainfile(filepath=str(Path("work.blend").absolute()))
        bpy.ops.wm.open_mainfile(filepath=bpy.data.filepath)
        bpy.ops.ed.undo_push(message="Reopened")
        assert contents() == before

    def enable_again():
        addon.unregister()
        addon.register()

    return {
        "to elemented": (4, lambda: convert("ELEMENTED")),
        "to standard": (3, lambda: convert("STANDARD")),
        "undo": (5, bpy.ops.ed.undo),
        "redo": (3, bpy.ops.ed.redo),
        "open": (1, lambda: ops.open(*UNDOABLE, filepath=str(model))),
        **{each.__name__: (2, each) for each in (fix, copy_scene, switch_scene)},
        **{each.__name__: (1, each) for each in (save, reopen, enable_again)},
        **{
            name: (0.5, lambda name=name: getattr(ops, name)(*UNDOABLE))
            for name in ("fix_safe", "highlight", "isolate", "explode", "section", "reload", "close")
        },
    }


def contents():
    return {
        scene.name: (host := hosts.current(scene)) and host.session.model.to_bytes()
        for scene in bpy.data.scenes
    }


@pytest.mark.parametrize("seed", range(6))
def test_objects_and_ifc_agree_after_every_step(small, seed):
    dice = random.Random(seed)
    choices = steps(dice, small)
    bpy.ops.ed.undo_push(message="Opened")
    for name in dice.choices(list(choices), [weight for weight, _ in choices.values()], k=40):
        print(name)
        try:
            choices[name][1]()
        except RuntimeError as error:  # as where there is nothing to undo, or no wall is selected
            assert "unexpected" not in str(error)  # noqa: PT017
        for scene in bpy.data.scenes:
            assert_objects_agree(scene)
