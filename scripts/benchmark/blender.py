"""Time the add-on's operators, or IfcOpenShell's share of opening a model, and print the seconds as JSON.

blender.py addon|kernel MODEL.ifc
"""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom

Times = tuple[float, float]


def timed(work: Callable[[], object]) -> Times:
    wall, cpu = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - wall, time.process_time() - cpu


def kernel(path: str) -> dict[str, Times]:
    def tessellate() -> None:
        ifc, settings = ifcopenshell.open(path), ifcopenshell.geom.settings()
        settings.set("no-normals", True)
        hidden = ["IfcOpeningElement", "IfcSpace"]
        for _ in ifcopenshell.geom.iterator(settings, ifc, os.cpu_count() or 1, exclude=hidden):
            pass

    return {"open": timed(tessellate)}


def addon(path: str) -> dict[str, Times]:
    import bpy

    sys.path.insert(0, str(Path(__file__).resolve().parents[2]))
    import addon

    addon.register()
    operators: Any = getattr(bpy.ops, "wallwright")  # noqa: B009
    times = {"open": timed(lambda: operators.open(filepath=path))}
    operators.check()
    times["highlight"] = timed(operators.highlight)
    # A wall that is refused costs next to nothing, and so does not count.
    for name in [each.name for each in bpy.data.objects if each.get("ifc_class", "").startswith("IfcWall")]:
        before = len(bpy.data.objects)
        bpy.ops.object.select_all(action="DESELECT")
        bpy.data.objects[name].select_set(True)
        bpy.data.scenes[0].view_layers[0].update()
        times["convert"] = timed(lambda: operators.convert(to="ELEMENTED", scope="SELECTED"))
        if len(bpy.data.objects) > before:
            return times
    raise LookupError("the model has no wall of several layers that can be converted")


if __name__ == "__main__":
    print(json.dumps({"addon": addon, "kernel": kernel}[sys.argv[1]](sys.argv[2])), flush=True)
    # Blender as a module may crash or hang while it shuts down.
    os._exit(0)
