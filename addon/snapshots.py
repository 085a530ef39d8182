"""Pictures for the topics of a BCF report, rendered in a scene of their own."""

import math
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from wallwright.geometry.transforms import transform_at
from wallwright.progress import Progress
from wallwright.reports.viewpoints import Camera, Viewpoint
from wallwright.session.colours import GHOST, SEVERITY_COLOURS
from wallwright.session.shapes import drawable

from .hosts import Host
from .jobs import Steps, background

_PIXELS = 640


def render(host: Host, viewpoints: list[Viewpoint]) -> Steps[dict[Viewpoint, bytes]]:
    built = {product.id() for product in drawable(host.index())}
    objects = {obj: step_id for step_id, shown in host.objects().items() if step_id in built for obj in shown}
    colours = {obj: obj.color[:] for obj in objects}
    scene, pictures = _studio(list(objects)), {}
    try:
        for number, viewpoint in enumerate(viewpoints):
            yield from background("Taking snapshots", partial(_tell, number, len(viewpoints)))
            offenders = set(viewpoint.step_ids)
            if viewpoint.camera:
                for obj, step_id in objects.items():
                    obj.color = SEVERITY_COLOURS[viewpoint.severity] if step_id in offenders else GHOST
                _aim(scene.camera, viewpoint.camera, host)
                pictures[viewpoint] = _picture(scene)
    finally:
        for obj, colour in colours.items():
            obj.color = colour
        bpy.data.batch_remove([scene.camera.data, scene.camera, scene.world, scene])
    return pictures


def _tell(done: int, total: int, progress: Progress) -> None:
    progress(done, total)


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


def _aim(obj: Any, camera: Camera, host: Host) -> None:
    # Blender's cameras look down their own z axis.
    frame = transform_at(
        camera.eye, [-each for each in camera.direction], np.cross(camera.direction, camera.up).tolist()
    )
    obj.matrix_world = Matrix((host.to_scene @ frame).tolist())
    obj.data.angle, obj.data.clip_end = math.radians(camera.field_of_view), 10_000


def _picture(scene: Any) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "snapshot.png")
        scene.render.filepath = str(path)
        bpy.ops.render.render(write_still=True, scene=scene.name)
        return path.read_bytes()
