"""A user's session with the installed zip, run by test_extension.py in a Python that has only bpy.

Arguments: the zip, then a model or a script with its own arguments. It writes to the working folder.
"""

import importlib.util
import json
import runpy
import sys
from collections import Counter
from pathlib import Path

import bpy

ops = bpy.ops.wallwright


def scene():
    objects = [each for each in bpy.context.scene.objects if "ifc_class" in each]
    return {
        "classes": Counter(each["ifc_class"] for each in objects),
        "colours": {each.name: each.color[:] for each in objects},
    }


def run(operator, **arguments):
    assert operator("EXEC_DEFAULT", True, **arguments) == {"FINISHED"}
    return scene()


def work(model):
    bpy.ops.ed.undo_push(message="Start")
    scenes = {"opened": run(ops.open, filepath=model)}
    run(ops.check)
    scenes["highlighted"] = run(ops.highlight)
    scenes["cleared"] = run(ops.clear_highlight)
    for suffix in ("html", "bcf"):
        run(ops.export, filepath=f"findings.{suffix}", snapshots=False)
    scenes["converted"] = run(ops.convert, to="ELEMENTED", scope="ALL")
    for name, step in (("undone", bpy.ops.ed.undo), ("redone", bpy.ops.ed.redo)):
        step()
        scenes[name] = scene()
        assert ops.save(filepath=f"{name}.ifc") == {"FINISHED"}
    run(ops.export_takeoff, filepath="takeoff.csv")
    Path("scenes.json").write_text(json.dumps(scenes))


archive, job = sys.argv[1:3]
assert not any(map(importlib.util.find_spec, ("wallwright", "jinja2", "manifold3d")))
bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
try:
    if job.endswith(".py"):
        runpy.run_path(job)
    else:
        work(job)
finally:
    bpy.ops.preferences.addon_disable(module="bl_ext.user_default.wallwright")
