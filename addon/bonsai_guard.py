"""Keeping Bonsai's own tools from harming a wall or a slab of parts, and from stumbling over one.

Bonsai has no hook for this, so three of its functions are wrapped while the add-on is enabled.
"""

import sys
from collections.abc import Callable
from functools import partial, wraps
from typing import Any

import bpy
import ifcopenshell.api

from . import explode, jobs
from .hosts import bonsai

LIMITS = (
    "Bonsai cannot reshape an element of parts, change its type, or add a door or window to it. "
    "To Standard, in the Element panel, makes it editable again."
)
_RESHAPING = {
    "change_extrusion_depth",
    "change_extrusion_x_angle",
    "change_layer_length",
    "enable_editing_extrusion_profile",
    "flip_wall",
    "merge_wall",
    "split_wall",
}
_FILLING = {"add_constr_type_instance", "add_occurrence", "add_opening", "add_filled_opening"}
_FILLINGS = "IfcDoor", "IfcWindow", "IfcDoorType", "IfcWindowType", "IfcDoorStyle", "IfcWindowStyle"
_DELETING = "root.remove_product", "Wallwright.DeleteParts"

# What has been wrapped: the owner, the name, and what the owner held under that name.
_originals: list[tuple[Any, str, Any]] = []


def install() -> None:
    """Wrap Bonsai's functions if it is enabled. It may be enabled, or loaded anew, at any time."""
    store = bonsai.store() if bonsai.is_enabled() else None
    if store is (_originals[0][0] if _originals else None):
        return
    uninstall()
    if store:
        joiner = getattr(sys.modules.get("bonsai.bim.module.model.wall"), "DumbWallJoiner", None)
        _wrap(store, "execute_ifc_operator", _execute)
        _wrap(joiner, "join", _join)
        _wrap(joiner, "recreate_wall", _recreate_wall)
        ifcopenshell.api.add_pre_listener(*_DELETING, _delete_parts)


def uninstall() -> None:
    if _originals:
        ifcopenshell.api.remove_pre_listener(*_DELETING, _delete_parts)
    while _originals:
        setattr(*_originals.pop())


def _wrap(owner: Any, name: str, wrapper: Callable[..., Any]) -> None:
    """Have a function of a class call the wrapper, with itself as the first argument."""
    if held := vars(owner).get(name) if owner else None:
        call = partial(wrapper, getattr(owner, name))
        wrapped = wraps(held)(lambda *arguments, **options: call(*arguments, **options))
        _originals.append((owner, name, held))
        setattr(owner, name, staticmethod(wrapped) if isinstance(held, staticmethod) else wrapped)


def _execute(execute: Callable[..., Any], operator: Any, *arguments: Any, **options: Any) -> Any:
    """Run one of Bonsai's operators, unless it would spoil an element of parts."""
    jobs.stop()
    if whole := _endangered(operator):
        _refuse(operator, f'"{whole.name}" is made of parts. {LIMITS}')
        return {"CANCELLED"}
    # Bonsai writes and measures the mesh as it is drawn.
    with explode.suspended():
        return execute(operator, *arguments, **options)


def _endangered(operator: Any) -> Any:
    """Return the object of a selected element of parts, if the operator cannot work on that."""
    name = operator.bl_idname.removeprefix("BIM_OT_").removeprefix("bim.")
    host = bonsai.current()
    if not host or not (name in _RESHAPING or name == "assign_type" or _adds_filling(name, operator)):
        return None
    selected = list(filter(None, map(host.step_id_of, bpy.context.selected_objects or ())))
    # A part may well get another type.
    wholes = selected if name == "assign_type" else host.session.layered_of(selected)
    spoilt = filter(host.session.parts_in_place_of, wholes)
    return next(map(bonsai.store().get_element, spoilt), None)


def _adds_filling(name: str, operator: Any) -> bool:
    if name not in _FILLING:
        return False
    ifc, context = bonsai.tool().Ifc, bpy.context
    if hasattr(operator, "relating_type_id"):
        chosen = getattr(context.scene, "BIMModelProperties", None)
        step_id = int(operator.relating_type_id or getattr(chosen, "relating_type_id", 0) or 0)
        entities = [ifc.get().by_id(step_id)] if step_id else []
    else:
        entities = list(filter(None, map(ifc.get_entity, context.selected_objects or ())))
    return any(entity.is_a(each) for entity in entities for each in _FILLINGS)


def _refuse(operator: Any, reason: str) -> None:
    manager: Any = bpy.context.window_manager
    if bonsai.store().current_transaction and not bpy.app.background:
        # The report of an operator that another has called would be raised there as a failure.
        manager.popup_menu(lambda menu, _: menu.layout.label(text=reason), title="Wallwright", icon="ERROR")
    else:
        operator.report({"ERROR"}, reason)


def _is_wall_of_parts(obj: Any) -> bool:
    host = bonsai.current()
    step_id = host and obj and host.step_id_of(obj)
    return bool(host and step_id and host.session.parts_in_place_of(step_id))


def _join(join: Callable[..., Any], joiner: Any, wall: Any, other: Any, *rest: Any, **options: Any) -> Any:
    """Leave a wall's end where it is if the wall that it meets has no Body to be trimmed against."""
    return False if _is_wall_of_parts(other) else join(joiner, wall, other, *rest, **options)


def _recreate_wall(
    recreate: Callable[..., Any], joiner: Any, element: Any, obj: Any, *rest: Any, **options: Any
) -> Any:
    """Never give a wall of parts a new Body, as the joining of its neighbours would."""
    return None if _is_wall_of_parts(obj) else recreate(joiner, element, obj, *rest, **options)


def _delete_parts(usecase: str, ifc: Any, settings: dict[str, Any]) -> None:
    """Delete the parts of an element that Bonsai is deleting, in the same step of its undo."""
    host, product = bonsai.current(), settings.get("product")
    if host and product and ifc is host.session.model and product.is_a("IfcElement"):
        for part in reversed(host.session.parts_in_place_of(product.id())):
            if obj := bonsai.store().get_element(part):
                bonsai.tool().Geometry.delete_ifc_object(obj)
            else:
                ifcopenshell.api.run("root.remove_product", ifc, product=bonsai.tool().Ifc.get().by_id(part))
