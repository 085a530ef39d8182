"""Whether a wall's layers are sound, and lie where its body is."""

import math
from collections.abc import Iterator

from wallwright.elements.element import Element, Wall
from wallwright.elements.layers import Layer, layer_set_flaw, layers_in, span_of
from wallwright.elements.materials import layer_set_in
from wallwright.elements.survey import Survey
from wallwright.elements.wholes import is_in_curtain_wall
from wallwright.fixes.layers import measure_offset, turn_to_axis2
from wallwright.ifc.entities import (
    is_a,
    text,
)
from wallwright.rules import subjects
from wallwright.rules.rule import (
    SCHEMA,
    STANDARD_CASE,
    WALL_TYPE,
    Fault,
    rule,
    severity_of_layered,
)
from wallwright.wording import counted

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


@rule("invalid-layer-thickness", "error", SCHEMA, of=subjects.elements)
def invalid_layer_thickness(element: Element) -> Iterator[Fault]:
    """A layer's thickness is missing or negative, or a layer set is empty or adds up to nothing.

    No layer after it can be placed. A membrane may have a thickness of zero, except in IFC2X3. Give each
    layer of the wall type a thickness, or export to IFC4. In a curtain wall, where Revit writes empty layers,
    this is only a warning.
    """
    material = element.materials.own
    if is_a(material, "IfcMaterialLayerSet", "IfcMaterialLayerSetUsage"):
        layer_set = layer_set_in(material)
        if flaw := layer_set_flaw(element.survey, layer_set):
            name = text(layer_set, "LayerSetName")
            where = f'the layer set "{name}"' if name else "its layer set"
            is_glazing = element.is_a("IfcCurtainWall") or is_in_curtain_wall(element)
            yield Fault(element, f"In {where}, {flaw}.", "warning" if is_glazing else None)


@rule("layers-differ-from-type", "warning", WALL_TYPE, of=subjects.walls, shows_section=True)
def layers_differ_from_type(wall: Wall) -> Iterator[Fault]:
    """A wall's layers differ from its type's in number, order, thickness or material.

    Schedules by type then describe another wall than the one that is drawn. An equal copy of the layer set is
    fine. Make a new type for the wall, or reset its layers to the type's.
    """
    survey = wall.survey
    own, shared = layer_set_in(wall.materials.own), layer_set_in(wall.materials.inherited)
    if not (wall.type and own and shared) or own.id() == shared.id():
        return
    if layer_set_flaw(survey, own) or layer_set_flaw(survey, shared):
        return
    if difference := _difference(survey, layers_in(survey, own), layers_in(survey, shared)):
        yield Fault(wall, f"{difference} in {wall.type.label}.", related=[wall.type])


@rule("wrong-layer-direction", "error", STANDARD_CASE, of=subjects.layered_walls, shows_section=True)
def wrong_layer_direction(wall: Wall) -> Iterator[Fault]:
    """A wall's LayerSetDirection is not AXIS2.

    A wall's layers follow one another across its axis. AXIS3 stacks them upward, as in a slab, and AXIS1
    along its length. It is an error on an IfcWallStandardCase, and a warning on any other layered wall.
    Check that the element was not drawn as a slab.

    Fix (safe): where the layers then fit the body, set AXIS2.
    """
    direction = wall.materials.layer_direction
    if wall.materials.usage and direction != "AXIS2":
        message = f"Its LayerSetDirection is {direction or 'not set'}, where a wall's is AXIS2."
        yield Fault(wall, message, severity_of_layered(wall), fix=turn_to_axis2(wall))


@rule("layer-thickness-mismatch", "error", STANDARD_CASE, of=subjects.layered_walls, shows_section=True)
def layer_thickness_mismatch(wall: Wall) -> Iterator[Fault]:
    """A wall's layers do not add up to the thickness of its body.

    A program that rebuilds the wall from its layers gets another wall than a viewer shows, and quantities
    by layer are wrong. It is an error on an IfcWallStandardCase, and a warning on any other layered wall.
    Correct the layers or the wall's width. Look also for an overlapping wall that has cut some layers away.
    """
    if wall.usage and wall.layering.rule == "layer-thickness-mismatch":
        layers, body = (high - low for low, high in (span_of(wall.usage.layers), wall.section.span))
        show = wall.survey.units.show
        message = f"The layers add up to {show(layers)}, but the body is {show(body)} thick."
        yield Fault(wall, message + _unit_slip(layers, body), severity_of_layered(wall))


@rule("layer-offset-mismatch", "error", STANDARD_CASE, of=subjects.layered_walls, shows_section=True)
def layer_offset_mismatch(wall: Wall) -> Iterator[Fault]:
    """A wall's layers are as thick as its body, but their offset and sense put them somewhere else.

    A program that rebuilds the wall from its layers shifts or mirrors it. Distances count from the Axis,
    and are positive to its left. It is an error on an IfcWallStandardCase, and a warning on any other
    layered wall. Set the wall's reference line again, and export.

    Fix (unsafe, since the side of the first layer is a guess): move the layers into the body.
    """
    if wall.usage and wall.layering.rule == "layer-offset-mismatch":
        show = wall.survey.units.show_span
        layers, body = show(*span_of(wall.usage.layers)), show(*wall.section.span)
        message = f"The layers span {layers} from the axis, but the body spans {body}."
        yield Fault(wall, message, severity_of_layered(wall), fix=measure_offset(wall))


def _unit_slip(layers: float, body: float) -> str:
    thin, thick = sorted((layers, body))
    for factor, units in _UNIT_SLIPS.items():
        if math.isclose(thin * factor, thick, rel_tol=0.002):
            return f" A factor of {factor:g} suggests a unit slip between {units}."
    return ""


def _difference(survey: Survey, own: list[Layer], shared: list[Layer]) -> str | None:
    def described(layer: Layer) -> str:
        return f"{survey.units.show(layer.thickness)} of {layer.material_name or 'no material'}"

    if len(own) != len(shared):
        return f"It has {counted(len(own), 'layer')}, against {len(shared)}"
    for position, (a, b) in enumerate(zip(own, shared, strict=True), start=1):
        if a.material_name != b.material_name or survey.tolerance.exceeded_by(a.thickness - b.thickness):
            return f"Its layer {position} is {described(a)}, against {described(b)}"
    return None
