"""Photograph objects of Blender's scene, and find where each can be seen in the picture."""

import math
import tempfile
from collections.abc import Collection
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Vector
from mathutils.bvhtree import BVHTree
from PIL import Image, ImageFilter

Pixel = tuple[int, int]
Point = tuple[float, float, float]
_RAY_SPACING = 5


class Photo:
    """A photo shows only the given objects, seen from `turn` degrees east of south and `tilt` degrees up."""

    def __init__(
        self, objects: Collection[Any], size: Pixel, turn: float, tilt: float, zoom: float = 0.97
    ) -> None:
        scene: Any = bpy.context.scene
        scene.render.resolution_x, scene.render.resolution_y = size
        for each in scene.objects:
            each.hide_render = each not in objects
        points, faces, owners = _surfaces(objects)
        camera = _camera(scene, points, turn, tilt)
        camera.data.lens *= zoom
        self.image = _render(scene)
        tree: Any = BVHTree.FromPolygons(points, faces)
        eye = camera.matrix_world.translation
        hits = [[tree.ray_cast(eye, ray)[2] for ray in row] for row in _rays(scene, camera, size)]
        self._seen = np.array([["" if face is None else owners[face] for face in row] for row in hits])
        bpy.data.batch_remove([camera.data, camera])

    def spot(self, objects: Collection[Any]) -> Pixel | None:
        """Return the middle of the widest patch that the objects cover, or None if they are hidden."""
        covered = np.isin(self._seen, [each.name for each in objects])
        if not covered.any():
            return None
        mask = Image.fromarray(np.pad(covered, 1).astype(np.uint8))
        while (smaller := mask.filter(ImageFilter.MinFilter(3))).getbbox():
            mask = smaller
        cells = np.argwhere(np.array(mask)) - 1
        row, column = cells[len(cells) // 2] * _RAY_SPACING
        return int(column), int(row)


def _surfaces(objects: Collection[Any]) -> tuple[list[Point], list[list[int]], list[str]]:
    """Return the objects' points and faces after modifiers, and the name of each face's object."""
    graph = bpy.context.evaluated_depsgraph_get()
    points: list[Point] = []
    faces, owners = [], []
    for each in objects:
        mesh = each.evaluated_get(graph).data
        faces += [[len(points) + number for number in face.vertices] for face in mesh.polygons]
        owners += [each.name] * len(mesh.polygons)
        points += [(each.matrix_world @ vertex.co)[:] for vertex in mesh.vertices]
    return points, faces, owners


def _camera(scene: Any, points: list[Point], turn: float, tilt: float) -> Any:
    camera: Any = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
    scene.collection.objects.link(camera)
    scene.camera, camera.data.lens = camera, 80
    camera.rotation_euler = (math.radians(90 - tilt), 0, math.radians(turn))
    graph = bpy.context.evaluated_depsgraph_get()
    camera.location = camera.camera_fit_coords(graph, [each for point in points for each in point])[0]
    graph.update()
    return camera


def _rays(scene: Any, camera: Any, size: Pixel) -> list[list[Vector]]:
    turn = camera.matrix_world.to_3x3()
    top_right, _, bottom_left, top_left = (turn @ corner for corner in camera.data.view_frame(scene=scene))
    across, down = (top_right - top_left) / size[0], (bottom_left - top_left) / size[1]
    columns, rows = (range(0, each, _RAY_SPACING) for each in size)
    return [[top_left + across * x + down * y for x in columns] for y in rows]


def _render(scene: Any) -> Image.Image:
    scene.render.engine, scene.render.film_transparent = "BLENDER_WORKBENCH", True
    scene.view_settings.view_transform, scene.view_settings.exposure = "Standard", 0.3
    shading = scene.display.shading
    shading.show_object_outline, shading.object_outline_color = True, (0.02, 0.02, 0.02)
    shading.studio_light = "paint.sl"
    shading.show_cavity, shading.cavity_type = True, "SCREEN"
    shading.show_specular_highlight = False
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(Path(folder, "photo.png"))
        bpy.ops.render.render(write_still=True)
        with Image.open(scene.render.filepath) as image:
            return image.convert("RGBA")
