"""Selecting elements, zooming to them and isolating them."""

from collections.abc import Iterable
from typing import Any

import bpy
from mathutils import Vector

from .hosts import Host
from .state import HIDDEN_BY_ISOLATE
from .succession import local_views


def objects_of(host: Host, step_ids: Iterable[int | None]) -> list[bpy.types.Object]:
    objects = host.objects()
    return [obj for step_id in sorted(host.session.shown_by(step_ids)) for obj in objects.get(step_id, ())]


def selected_elements(host: Host) -> list[int]:
    """Return the elements of the selected objects. That of the active object comes first."""
    layer = _view_layer()
    # An object that was deleted since the last update is still listed, as None.
    objects = sorted(filter(None, layer.objects.selected), key=lambda obj: obj != layer.objects.active)
    return list(filter(None, map(host.step_id_of, objects)))


def active_element(host: Host) -> int | None:
    active = _view_layer().objects.active
    return host.step_id_of(active) if active else None


def active_layered(host: Host) -> int | None:
    element = active_element(host)
    return element and host.session.layered_at(element)


def selected_layered(host: Host) -> list[int]:
    return host.session.layered_of(selected_elements(host))


def active_and_selected_layered(host: Host) -> list[int]:
    """Return the selected layered elements, and the active one even if it is not selected."""
    return host.session.layered_of([active_element(host), *selected_elements(host)])


def select(objects: list[bpy.types.Object]) -> None:
    layer = _view_layer()
    layer.update()
    for obj in list(layer.objects.selected):
        obj.select_set(False)
    present = set(layer.objects)
    objects = [obj for obj in objects if obj in present]
    for obj in objects:
        obj.select_set(True)
    layer.objects.active = min(objects, key=lambda obj: obj.data is None, default=None)


def unhide(objects: list[bpy.types.Object]) -> None:
    """Show objects that are hidden, outside the local view, or in a hidden or excluded collection."""
    layer = _view_layer()
    layer.update()
    for obj in objects:
        if obj.hide_viewport:
            obj.hide_viewport = False
        if not obj.visible_get():
            for branch in _way_to(obj, layer.layer_collection)[1:]:
                # Setting `exclude` also sets it on all that lies below, even if it does not change.
                if branch.exclude:
                    branch.exclude = False
                branch.hide_viewport = branch.collection.hide_viewport = False
            layer.update()
            obj.hide_set(False)
        for space in local_views():
            obj.local_view_set(space, True)


def _way_to(obj: bpy.types.Object, branch: Any) -> list[Any]:
    """Return the collections of the view layer from this one down to one that holds the object."""
    if obj.name in branch.collection.objects:
        return [branch]
    way = next(filter(None, (_way_to(obj, child) for child in branch.children)), [])
    return [branch, *way] if way else []


def zoom_to(objects: list[bpy.types.Object]) -> None:
    """Fill each viewport of the screen with the objects, without turning the view."""
    _view_layer().update()
    drawn = [obj for obj in objects if obj.data] or objects
    corners = [obj.matrix_world @ Vector(corner) for obj in drawn for corner in obj.bound_box]
    if not corners or not bpy.context.screen:
        return
    low, high = (Vector([pick(corner[n] for corner in corners) for n in range(3)]) for pick in (min, max))
    size = max((high - low).length, 1.0)
    spaces: list[Any] = [area.spaces.active for area in bpy.context.screen.areas if area.type == "VIEW_3D"]
    for space in spaces:
        view = space.region_3d
        if view.view_perspective == "CAMERA":
            view.view_perspective = "PERSP"
        view.view_location, view.view_distance = (low + high) / 2, size * space.lens / 30
        space.clip_end = max(space.clip_end, 3 * view.view_distance)


def isolate(host: Host, shown: list[bpy.types.Object] | None) -> None:
    """Hide all of the model but `shown`. With None, show again what this hid, but not what the user hid."""
    wanted = set(shown or ())
    for obj in list(filter(None, _view_layer().objects)):
        hide = shown is not None and obj not in wanted and host.step_id_of(obj) is not None
        if hide and not obj.library and not obj.hide_get():
            obj[HIDDEN_BY_ISOLATE] = True
            obj.hide_set(True)
        elif not hide and HIDDEN_BY_ISOLATE in obj:
            del obj[HIDDEN_BY_ISOLATE]
            obj.hide_set(False)


def _view_layer() -> Any:
    return bpy.context.view_layer
