"""Pictures for the topics of a BCF report, rendered in a scene of their own."""

import math
import tempfile
from pathlib import Path
from typing import Any

import bpy
from mathutils import Matrix

from wallwright.session import GHOST, Snapshot

from .hosts import Host
from .jobs import Steps, pause

_PIXELS = 640


def render(host: Host, snapshots: list[Snapshot]) -> Steps[dict[Snapshot, bytes]]:
    """Return a PNG picture for each snapshot."""
    built = host.session.drawable()
    objects = {obj: step_id for step_id, shown in host.objects().items() if step_id in built for obj in shown}
    colours = {obj: obj.color[:] for obj in objects}
    scene, pictures = _studio(list(objects)), {}
    try:
        for number, snapshot in enumerate(snapshots):
            yield from pause("Taking snapshots", number, len(snapshots))
            offenders = snapshot.colours
            for obj, step_id in objects.items():
                obj.color = offenders.get(step_id, GHOST)
            _aim(scene.camera, snapshot, host)
            pictures[snapshot] = _picture(scene)
    finally:
        for obj, colour in colours.items():
            obj.color = colour
        bpy.data.batch_remove([scene.camera.data, scene.camera, scene.world, scene])
    return pictures


def _studio(objects: list[bpy.types.Object]) -> Any:
    name = "Wallwright snapshot"
    scene: Any = bpy.data.scenes.new(name)
    scene.camera = bpy.data.objects.new(name, bpy.data.cameras.new(name))
    for obj in (*objects, scene.camera):
        scene.collection.objects.link(obj)
    scene.world = bpy.data.worlds.new(name)
    scene.world.color = (1.0, 1.0, 1.0)
    scene.render.engine = "BLENDER_WORKBENCH"
    scene.render.resolution_x = scene.render.resolution_y = _PIXELS
    scene.view_settings.view_transform = "Standard"
    scene.display.render_aa = "FXAA"
    shading = scene.display.shading
    shading.color_type, shading.light, shading.show_object_outline = "OBJECT", "FLAT", True
    return scene


def _aim(camera: Any, snapshot: Snapshot, host: Host) -> None:
    camera.matrix_world = Matrix((host.to_scene @ snapshot.transform).tolist())
    camera.data.angle, camera.data.clip_end = math.radians(snapshot.camera.field_of_view), 10_000


def _picture(scene: Any) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "snapshot.png")
        scene.render.filepath = str(path)
        bpy.ops.render.render(write_still=True, scene=scene.name)
        return path.read_bytes()
