"""The objects, meshes and collections that show a model that the add-on has opened."""

from collections.abc import Iterable, Mapping
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from wallwright.session import Colour, Shape, Surface, Transform

from .succession import hang_under, set_free

_MODEL, _STEP_ID = "wallwright_model", "ifc_step_id"
_ROOT, _NO_STOREY = 0, -1


def step_id_of(obj: bpy.types.Object, model: str) -> int | None:
    step_id = obj.get(_STEP_ID) if obj.get(_MODEL) == model else None
    return step_id if isinstance(step_id, int) else None


def add(
    shapes: list[Shape], model: str, title: str, to_scene: Transform, present: Mapping[int, Any]
) -> dict[int, Any]:
    """Add one object for each shape, in one collection for each storey, and return them by element.

    A part goes under its whole, whose object is either new or among those `present`.
    """
    collections = {each.get(_STEP_ID): each for each in _collections_of(model, bpy.context.scene)}
    added: dict[int, Any] = {}
    meshes: dict[Surface, bpy.types.Mesh] = {}
    materials: dict[Colour, bpy.types.Material] = {}
    assert bpy.context.scene

    def collection(step_id: int, name: str, parent: bpy.types.Collection) -> bpy.types.Collection:
        if step_id not in collections:
            collections[step_id] = made = bpy.data.collections.new(name)
            made[_MODEL], made[_STEP_ID] = model, step_id
            parent.children.link(made)
        return collections[step_id]

    root = collection(_ROOT, title, bpy.context.scene.collection)
    for shape in shapes:
        element, surface = shape.element, shape.surface
        name = f"{element.ifc_class}/{element.name}"
        if surface and surface not in meshes:
            materials |= {each: _material(each) for each in surface.colours if each not in materials}
            meshes[surface] = _mesh(name, surface, [materials[each] for each in surface.colours])
        obj = bpy.data.objects.new(name, meshes[surface] if surface else None)
        added[element.step_id] = obj
        obj[_MODEL], obj[_STEP_ID] = model, element.step_id
        obj["ifc_global_id"], obj["ifc_class"] = element.global_id, element.ifc_class
        obj.matrix_world = Matrix((to_scene @ shape.transform).tolist())
        if surface:
            obj.color = surface.colours[surface.colour_numbers[0]]
        else:
            obj.empty_display_size = 0.1
        collection(element.storey_id or _NO_STOREY, element.storey or "No storey", root).objects.link(obj)
    for shape in shapes:
        if shape.whole and (whole := added.get(shape.whole) or present.get(shape.whole)):
            hang_under(whole, added[shape.element.step_id])
    return added


def remove(blocks: Iterable[Any]) -> None:
    """Remove objects or materials, and the meshes that only these objects had."""
    doomed = list(blocks)
    meshes: set[Any] = {each.data for each in doomed if getattr(each, "data", None)}
    bpy.data.batch_remove(doomed)
    bpy.data.batch_remove([mesh for mesh in meshes if not mesh.users])


def clear(model: str) -> None:
    """Take a model out of the scene. A collection into which the user has put something stays."""
    scene: Any = bpy.context.scene
    doomed = {obj for obj in scene.objects if step_id_of(obj, model) and not obj.library}
    for obj in scene.objects:
        if obj.parent in doomed and obj not in doomed:
            set_free(obj)
    remove(doomed)
    for collection in reversed(_collections_of(model, scene)):
        if not collection.objects and not collection.children:
            bpy.data.collections.remove(collection)


def unlink(model: str) -> None:
    """Take a model out of the scene, and leave its objects and collections to the other scenes."""
    assert bpy.context.scene
    top = bpy.context.scene.collection
    for collection in [each for each in top.children if _holds(each, model)]:
        top.children.unlink(collection)
    for obj in [each for each in top.objects if step_id_of(each, model)]:
        top.objects.unlink(obj)


def share(model: str, other: Any) -> None:
    """Let a linked scene show the model's top collection too, if an edit has had to make that anew."""
    if not _collections_of(model, other):
        for collection in _collections_of(model, bpy.context.scene)[:1]:
            other.collection.children.link(collection)


def traces_of(model: str, scene: Any) -> set[Any]:
    """Return the model's collections in a scene, or else its objects there."""
    return set(_collections_of(model, scene)) or {obj for obj in scene.objects if step_id_of(obj, model)}


def is_ours(collection: Any) -> bool:
    return _MODEL in collection


def _holds(collection: Any, model: str) -> bool:
    return collection.get(_MODEL) == model or any(step_id_of(obj, model) for obj in collection.all_objects)


def _collections_of(model: str, scene: Any) -> list[bpy.types.Collection]:
    return [each for each in scene.collection.children_recursive if each.get(_MODEL) == model]


def _mesh(name: str, surface: Surface, materials: list[bpy.types.Material]) -> bpy.types.Mesh:
    mesh: Any = bpy.data.meshes.new(name)
    count = len(surface.triangles)
    mesh.vertices.add(len(surface.points))
    mesh.vertices.foreach_set("co", surface.points.ravel())
    mesh.loops.add(3 * count)
    mesh.loops.foreach_set("vertex_index", surface.triangles.ravel())
    mesh.polygons.add(count)
    mesh.polygons.foreach_set("loop_start", np.arange(0, 3 * count, 3, dtype=np.int32))
    mesh.polygons.foreach_set("material_index", surface.colour_numbers)
    for material in materials:
        mesh.materials.append(material)
    mesh.update(calc_edges=True)
    mesh.shade_flat()
    return mesh  # type: ignore[no-any-return]


def _material(colour: Colour) -> bpy.types.Material:
    name = "IFC colour " + bytes(round(255 * each) for each in colour).hex()
    material = bpy.data.materials.get(name)
    if material is None:
        material = bpy.data.materials.new(name)
        material.diffuse_color = colour
    return material
