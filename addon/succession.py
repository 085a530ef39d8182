"""Replacing objects without losing what the user has done with them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import bpy
from mathutils import Matrix

from .state import HIDDEN_BY_ISOLATE

Objects = Mapping[int, list[Any]]

_OURS = "ifc_", "wallwright_"


def world_of(obj: Any) -> Matrix:
    """Return an object's place. `matrix_world` is out of date for one that Blender does not evaluate."""
    if obj.constraints or (obj.parent and obj.parent_type != "OBJECT"):
        return Matrix(obj.matrix_world)
    return Matrix(_above(obj) @ obj.matrix_basis)


def _above(obj: Any) -> Any:
    """Return the transform that an object gets from its parent."""
    return world_of(obj.parent) @ obj.matrix_parent_inverse if obj.parent else Matrix()


def hang_under(parent: Any, child: Any) -> None:
    """Make an object the child of another, and leave it where it is."""
    above = _above(child)
    child.parent = parent
    child.matrix_parent_inverse = world_of(parent).inverted_safe() @ above


def set_free(child: Any) -> None:
    """Take an object from its parent, and leave it where it is."""
    is_plain = child.parent_type == "OBJECT"
    place = _above(child) @ child.matrix_basis if is_plain else child.matrix_world.copy()
    child.parent, child.parent_type = None, "OBJECT"
    child.matrix_basis = place


def hand_over(
    old: Objects,
    new: Mapping[int, Any],
    whole_above: Callable[[int], int | None],
    is_ours: Callable[[Any], bool],
) -> None:
    """Pass on what the user has done with the old objects, which are about to be removed.

    Both are given by their elements. A whole and its parts take each other's place. `is_ours` tells the
    collections that come with the model from the user's own.
    """
    wholes = {step_id: whole_above(step_id) for step_id in {*old, *new}}
    forebears = _forebears(old, new, wholes)
    _pass_on_collections(forebears, is_ours)
    _pass_on_visibility(forebears)
    heirs = {obj: new.get(n) or new.get(wholes[n] or 0) for n, objects in old.items() for obj in objects}
    for step_id in old.keys() & new.keys():
        former, heir = old[step_id][0], new[step_id]
        for key in set(former.keys()) - {*heir.keys(), *heir.bl_rna.properties.keys()}:
            if not key.startswith(_OURS):
                heir[key] = former[key]
        if former.parent and not heir.parent and former.parent not in heirs:
            hang_under(former.parent, heir)
    _pass_on_dependants(heirs)


def _forebears(
    old: Objects, new: Mapping[int, Any], wholes: Mapping[int, int | None]
) -> dict[Any, list[Any]]:
    """Return for each new object the old ones that showed the same thing."""
    parts: dict[int | None, list[Any]] = defaultdict(list)
    for step_id, objects in old.items():
        if step_id not in new:
            parts[wholes[step_id]] += objects
    found = {obj: parts.get(n) or old.get(n) or old.get(wholes[n] or 0) for n, obj in new.items()}
    return {obj: formers for obj, formers in found.items() if formers}


def _pass_on_visibility(forebears: Mapping[Any, list[Any]]) -> None:
    for heir, formers in forebears.items():
        for flag in "hide_viewport", "hide_render", "hide_select":
            if all(getattr(each, flag) for each in formers):
                setattr(heir, flag, True)
        if all(HIDDEN_BY_ISOLATE in each for each in formers):
            heir[HIDDEN_BY_ISOLATE] = True
    scenes: Iterable[Any] = (
        each for each in bpy.data.scenes if not forebears.keys().isdisjoint(each.objects)
    )
    for layer in (layer for scene in scenes for layer in scene.view_layers):
        layer.update()
        present = set(layer.objects)
        hidden = [
            heir
            for heir, formers in forebears.items()
            if heir in present
            and all(each in present and each.hide_get(view_layer=layer) for each in formers)
        ]
        for heir in hidden:
            heir.hide_set(True, view_layer=layer)
    for space in local_views():
        present = set(getattr(bpy.context.view_layer, "objects", ()))
        for heir, formers in forebears.items():
            if heir in present:
                heir.local_view_set(space, any(f in present and f.local_view_get(space) for f in formers))


def local_views() -> list[Any]:
    """Return the viewports of this window that are in local view."""
    areas: Any = bpy.context.screen.areas if bpy.context.screen else ()
    return [area.spaces.active for area in areas if area.type == "VIEW_3D" and area.spaces.active.local_view]


def _pass_on_collections(forebears: Mapping[Any, list[Any]], is_ours: Callable[[Any], bool]) -> None:
    members: dict[Any, set[Any]] = {each: set(each.objects) for each in bpy.data.collections}
    ours = set(filter(is_ours, members))
    for heir, formers in forebears.items():
        held = {collection for collection, objects in members.items() if not objects.isdisjoint(formers)}
        for collection in held - ours:
            if heir not in members[collection] and not collection.library:
                collection.objects.link(heir)
        if held and held.isdisjoint(ours):
            for collection in (each for each in ours if heir in members[each]):
                collection.objects.unlink(heir)


def _pass_on_dependants(heirs: Mapping[Any, Any]) -> None:
    """Have children, constraints and modifiers follow the heirs. A child without one stays where it is."""
    users: Any = bpy.data.user_map(subset=list(heirs), value_types={"OBJECT"})
    for former, heir in heirs.items():
        dependants = [each for each in users[former] if each not in heirs and not each.library]
        for each in dependants:
            if each.parent == former:
                set_free(each)
                if heir:
                    hang_under(heir, each)
            for holders, slot in (each.constraints, "target"), (each.modifiers, "object"):
                for holder in holders:
                    if getattr(holder, slot, None) == former:
                        setattr(holder, slot, heir)
