"""Whether a wall's layers are sound, and lie where its body is."""

import math
from collections.abc import Iterator

from wallwright.elements.layers import Layer, layer_set_flaw, layer_set_in, layers_in
from wallwright.elements.walls import Fit, Wall
from wallwright.fixes.layers import measure_offset, turn_to_axis2
from wallwright.ifc.entities import Entity, is_a, label, text
from wallwright.rules.rule import SCHEMA, STANDARD_CASE, WALL_TYPE, Fault, layered, rule
from wallwright.rules.survey import Survey

_UNIT_SLIPS = {
    1000: "metres and millimetres",
    304.8: "feet and millimetres",
    100: "metres and centimetres",
    39.37: "metres and inches",
    30.48: "feet and centimetres",
    25.4: "inches and millimetres",
    12: "feet and inches",
    10: "centimetres and millimetres",
    3.2808: "metres and feet",
    2.54: "inches and centimetres",
}


@rule("invalid-layer-thickness", "error", SCHEMA, of=Survey.subjects)
def invalid_layer_thickness(model: Survey, element: Entity) -> Iterator[Fault]:
    """A layer's thickness is missing or negative, or a layer set is empty or adds up to nothing.

    No layer after it can be placed. A membrane may have a thickness of zero, except in IFC2X3. Give each
    layer of the wall type a thickness, or export to IFC4.
    """
    material = model.own_material_of(element)
    if is_a(material, "IfcMaterialLayerSet", "IfcMaterialLayerSetUsage"):
        layer_set = layer_set_in(material)
        if flaw := layer_set_flaw(model, layer_set):
            name = text(layer_set, "LayerSetName")
            where = f'the layer set "{name}"' if name else "its layer set"
            yield Fault(element, f"In {where}, {flaw}.")


@rule("layers-differ-from-type", "warning", WALL_TYPE, of=Survey.all_walls)
def layers_differ_from_type(model: Survey, wall: Entity) -> Iterator[Fault]:
    """A wall's layers differ from its type's in number, order, thickness or material.

    Schedules by type then describe another wall than the one that is drawn. An equal copy of the layer set is
    fine. Make a new type for the wall, or reset its layers to the type's.
    """
    wall_type = model.type_of(wall)
    own = layer_set_in(model.own_material_of(wall))
    shared = wall_type and layer_set_in(model.own_material_of(wall_type))
    if not (wall_type and own and shared) or own.id() == shared.id():
        return
    if layer_set_flaw(model, own) or layer_set_flaw(model, shared):
        return
    if difference := _difference(model, layers_in(model, own), layers_in(model, shared)):
        yield Fault(wall, f"{difference} in {label(wall_type)}.", related=[wall_type])


@rule("wrong-layer-direction", "error", STANDARD_CASE, of=Survey.layered_walls)
def wrong_layer_direction(model: Survey, wall: Wall) -> Iterator[Fault]:
    """A wall's LayerSetDirection is not AXIS2.

    A wall's layers follow one another across its axis. AXIS3 stacks them upward, as in a slab, and AXIS1
    along its length. It is an error on an IfcWallStandardCase, and a warning on any other layered wall.
    Check that the element was not drawn as a slab.

    Fix (safe): where the layers then fit the body, set AXIS2.
    """
    direction = text(wall.usage, "LayerSetDirection")
    if wall.usage and direction != "AXIS2":
        message = f"Its LayerSetDirection is {direction or 'not set'}, where a wall's is AXIS2."
        yield Fault(wall.entity, message, layered(wall.entity), fix=turn_to_axis2(wall))


@rule("layer-thickness-mismatch", "error", STANDARD_CASE, of=Survey.layered_walls)
def layer_thickness_mismatch(model: Survey, wall: Wall) -> Iterator[Fault]:
    """A wall's layers do not add up to the thickness of its body.

    A program that rebuilds the wall from its layers gets another wall than a viewer shows, and quantities
    by layer are wrong. It is an error on an IfcWallStandardCase, and a warning on any other layered wall.
    Correct the layers or the wall's width. Look also for an overlapping wall that has cut some layers away.
    """
    if fit := _misfit(wall, "layer-thickness-mismatch"):
        layers, body = (high - low for low, high in (fit.layers, fit.body))
        show = model.units.show
        message = f"The layers add up to {show(layers)}, but the body is {show(body)} thick."
        yield Fault(wall.entity, message + _unit_slip(layers, body), layered(wall.entity))


@rule("layer-offset-mismatch", "error", STANDARD_CASE, of=Survey.layered_walls)
def layer_offset_mismatch(model: Survey, wall: Wall) -> Iterator[Fault]:
    """A wall's layers are as thick as its body, but their offset and sense put them somewhere else.

    A program that rebuilds the wall from its layers shifts or mirrors it. Distances count from the Axis,
    and are positive to its left. It is an error on an IfcWallStandardCase, and a warning on any other
    layered wall. Set the wall's reference line again, and export.

    Fix (unsafe, since the side of the first layer is a guess): move the layers into the body.
    """
    if fit := _misfit(wall, "layer-offset-mismatch"):
        layers, body = (model.units.show_span(*span) for span in (fit.layers, fit.body))
        message = f"The layers span {layers} from the axis, but the body spans {body}."
        yield Fault(wall.entity, message, layered(wall.entity), fix=measure_offset(wall))


def _misfit(wall: Wall, verdict: str) -> Fit | None:
    """None too where a fault of the layers, the axis or the extrusion is the cause."""
    if text(wall.usage, "LayerSetDirection") != "AXIS2" or wall.fit.verdict != verdict:
        return None
    if layer_set_flaw(wall.index, layer_set_in(wall.usage)) and _is_explained_by_empty_layer(wall):
        return None
    return wall.fit if wall.follows_axis and not wall.fits_own_x_axis else None


def _is_explained_by_empty_layer(wall: Wall) -> bool:
    layers, body = (high - low for low, high in (wall.fit.layers, wall.fit.body))
    return wall.fit.verdict == "layer-thickness-mismatch" and layers < body


def _unit_slip(layers: float, body: float) -> str:
    thin, thick = sorted((layers, body))
    for factor, units in _UNIT_SLIPS.items():
        if math.isclose(thin * factor, thick, rel_tol=0.002):
            return f" A factor of {factor:g} suggests a unit slip between {units}."
    return ""


def _difference(model: Survey, own: list[Layer], shared: list[Layer]) -> str | None:
    def described(layer: Layer) -> str:
        return f"{model.units.show(layer.thickness)} of {layer.material_name or 'no material'}"

    if len(own) != len(shared):
        return f"It has {len(own)} layer{'s' * (len(own) > 1)}, against {len(shared)}"
    for position, (a, b) in enumerate(zip(own, shared, strict=True), start=1):
        if a.material_name != b.material_name or model.tolerance.exceeded_by(a.thickness - b.thickness):
            return f"Its layer {position} is {described(a)}, against {described(b)}"
    return None
