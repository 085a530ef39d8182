"""Fixes of where a wall's layers lie. A usage may be shared, so the wall always gets a new one."""

from collections.abc import Callable

from wallwright.editing.editor import Editor
from wallwright.editing.materials import associate, dissociate, layer_set_of, new_usage
from wallwright.elements.layering import UnknownOrder, layers_of
from wallwright.elements.layers import (
    Layer,
    layer_set_flaw,
    layer_set_in,
    layers_in,
    sense_of,
    span_of,
    stacked,
)
from wallwright.elements.walls import Wall
from wallwright.fixes.fix import Fix
from wallwright.geometry.sides import faces_along
from wallwright.ifc.entities import Entity, Unmeasurable, value


def add_usage(wall: Wall) -> Fix | None:
    """For its own or its type's layer set, or for a single material."""
    layer_set = layer_set_in(wall.index.material_of(wall.entity))
    if layer_set and layer_set_flaw(wall.index, layer_set):
        return None
    try:
        declared = layers_in(wall.index, layer_set) if layer_set else None
        layers, sense = _measured(wall, declared)
        if not (wall.follows_axis and _has_parallel_sides(wall) and _fits(wall, layers)):
            return None
    except Unmeasurable:
        return None

    def make(editor: Editor) -> Entity:
        return new_usage(editor, layer_set or layer_set_of(editor, layers, layers[0].title), layers, sense)

    return _replace_usage(wall, "Measure a layer set usage", make, safe=False)


def measure_offset(wall: Wall) -> Fix | None:
    """Keeps the order of the layers across the wall, unless the other sense alone makes them fit."""
    layer_set = layer_set_in(wall.usage)
    if wall.usage is None or layer_set is None:
        return None
    usage, (low, high) = wall.usage, wall.span
    declared = wall.layers
    sense = sense_of(usage)
    offset = wall.layers[0].low if sense > 0 else wall.layers[0].high
    if _fits(wall, stacked(declared, offset, -sense)):
        sense = -sense
    layers = stacked(declared, low if sense > 0 else high, sense)
    if not _fits(wall, layers):
        return None
    title = f"Lay the layers from {wall.index.units.show_span(*((low, high) if sense > 0 else (high, low)))}"
    return _replace_usage(wall, title, _like(usage, layer_set, layers, sense), safe=False)


def turn_to_axis2(wall: Wall) -> Fix | None:
    layer_set = layer_set_in(wall.usage)
    try:
        if wall.usage is None or layer_set is None or wall.fit.verdict != "fits":
            return None
    except Unmeasurable:
        return None
    make = _like(wall.usage, layer_set, wall.layers, sense_of(wall.usage))
    return _replace_usage(wall, "Set LayerSetDirection to AXIS2", make, safe=True)


def _measured(wall: Wall, declared: list[Layer] | None) -> tuple[list[Layer], int]:
    """Where nothing tells the order, the first layer lies on the axis, or else on the right."""
    low, high = wall.span
    sense = -1 if not wall.index.tolerance.exceeded_by(high) else 1
    try:
        found = layers_of(wall)
        if len(found) > 1 and any(layer.solids for layer in found):
            sense = 1 if found[0].low < found[-1].low else -1
    except UnknownOrder as unknown:
        found = unknown.guess
    if declared is None and len(found) > 1:
        raise Unmeasurable("it has neither a layer set nor a single material")
    return stacked(declared or found, low if sense > 0 else high, sense), sense


def _has_parallel_sides(wall: Wall) -> bool:
    tolerance = wall.index.tolerance
    return bool(wall.sides.between_joins(tolerance)) or faces_along(wall.body, wall.axis, tolerance) == 2


def _fits(wall: Wall, layers: list[Layer]) -> bool:
    return wall.fit_of(span_of(layers)).verdict == "fits"


def _like(usage: Entity, layer_set: Entity, layers: list[Layer], sense: int) -> Callable[[Editor], Entity]:
    def make(editor: Editor) -> Entity:
        made = new_usage(editor, layer_set, layers, sense)
        if extent := value(usage, "ReferenceExtent"):
            made.ReferenceExtent = extent
        return made

    return make


def _replace_usage(wall: Wall, title: str, make: Callable[[Editor], Entity], safe: bool) -> Fix | None:
    if len(wall.index.materials.above(wall.entity)) > 1:
        return None

    def edit(editor: Editor) -> None:
        dissociate(editor, wall.entity)
        associate(editor, wall.entity, make(editor))

    return Fix(title, edit, safe)
