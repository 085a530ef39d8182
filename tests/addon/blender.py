"""Short ways to act on Blender and to look at it."""

import tempfile
from pathlib import Path

import bpy
import ifcopenshell
import numpy as np

from addon import hosts

ops = bpy.ops.wallwright
UNDOABLE = "EXEC_DEFAULT", True


def opened(building, path):
    building.ifc.write(str(path))
    assert ops.open(filepath=str(path)) == {"FINISHED"}
    return path


def state():
    return bpy.context.scene.wallwright


def session():
    return hosts.current().session


def listed():
    return [(finding.name, finding.rule) for finding in session().findings.listed]


def named(name):
    (obj,) = (obj for obj in bpy.context.scene.objects if obj.name.partition("/")[2] == name)
    return obj


def names(objects=None):
    objects = bpy.context.scene.objects if objects is None else objects
    return sorted(obj.name.partition("/")[2] for obj in objects)


def selected():
    return names(bpy.context.view_layer.objects.selected)


def select(*wanted):
    objects = [named(name) for name in wanted]
    bpy.context.view_layer.update()
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj in objects)
    bpy.context.view_layer.objects.active = objects[0] if objects else None


def colours():
    return {obj.name: obj.color[:] for obj in bpy.context.scene.objects}


def viewport():
    return next(area.spaces.active for area in bpy.context.screen.areas if area.type == "VIEW_3D")


def bounds(obj):
    """The lowest and the highest corner in the scene, as it is drawn."""
    drawn = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    points = np.array([drawn.matrix_world @ vertex.co for vertex in drawn.data.vertices])
    return [*points.min(axis=0), *points.max(axis=0)]


def saved():
    """What saving would write now, without making that the model's file."""
    return session().model.to_bytes()


def saved_model():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "saved.ifc")
        ops.save(filepath=str(path))
        return ifcopenshell.open(path)


def whole_names(ifc):
    return sorted(wall.Name for wall in ifc.by_type("IfcWall") if wall.IsDecomposedBy)
