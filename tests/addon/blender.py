"""Short ways to act on Blender and to look at it."""

import tempfile
from contextlib import contextmanager
from pathlib import Path

import bpy
import ifcopenshell
import numpy as np
import pytest
from ifcopenshell.util.placement import get_local_placement

from addon import hosts, jobs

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


def assert_objects_agree(scene=None):
    """The scene has one object for each element that the IFC gives a Body or parts, and each in its place."""
    scene = scene or bpy.context.scene
    shown = sorted((obj["ifc_step_id"], obj["ifc_class"], bool(obj.data)) for obj in scene.objects)
    host = hosts.current(scene)
    if host is None:
        assert not shown or scene.wallwright.revision, "objects are left of a model that is closed"
        return
    ifc = ifcopenshell.file.from_string(host.session.model.to_bytes().decode())
    elements = [each for each in ifc.by_type("IfcElement") if not each.is_a("IfcFeatureElement")]
    assert shown == sorted((each.id(), each.is_a(), not each.IsDecomposedBy) for each in elements)
    for obj in scene.objects:
        element = ifc.by_id(obj["ifc_step_id"])
        whole = element.Decomposes[0].RelatingObject.id() if element.Decomposes else None
        assert (obj.parent and obj.parent["ifc_step_id"]) == whole
        assert obj.location[:] == pytest.approx(get_local_placement(element.ObjectPlacement)[:3, 3] / 1000)


@contextmanager
def sliced(until, then=lambda run: None):
    """Have an operator work in slices as in a window, and leave its job running once `until` holds."""

    def start(steps):
        run = jobs.Run(steps)
        while not until(run):
            run.advance(0)
            assert jobs.Run.current, "the job ended too soon"
        then(run)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jobs, "finish", start)
        yield


def cancelled_at(label):
    """Press Esc once a job has begun the work of that label."""

    def press_escape(run):
        run.advance(0)
        run.cancelled = True
        run.advance(0)

    return sliced(lambda run: run.label == label, press_escape)
