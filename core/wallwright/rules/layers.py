"""Whether an element's layers are sound, and lie where its body is."""

import math
from collections.abc import Iterator

from wallwright.elements.element import Element
from wallwright.elements.layering import Verdict
from wallwright.elements.layers import Layer, Usage, layer_set_flaw, layers_in, span_of, stacked
from wallwright.elements.materials import layer_set_in
from wallwright.elements.stacking import Section
from wallwright.elements.survey import Survey
from wallwright.elements.wholes import is_in_curtain_wall
from wallwright.fixes.layers import measure_offset, turn_layers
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


@rule("invalid-layer-thickness", "error", SCHEMA, of=subjects.elements, also=subjects.slabs_and_types)
def invalid_layer_thickness(element: Element) -> Iterator[Fault]:
    """A layer's thickness is missing or negative, or a layer set is empty or adds up to nothing.

    No layer after it can be placed. A membrane may have a thickness of zero, except in IFC2X3. Give each
    layer of the type a thickness, or export to IFC4. In a curtain wall, where Revit writes empty layers,
    this is only a warning.
    """
    material = element.materials.own
    if is_a(material, "IfcMaterialLayerSet", "IfcMaterialLayerSetUsage"):
        layer_set = layer_set_in(material)
        if flaw := layer_set_flaw(element.survey, layer_set):
            name = text(layer_set, "LayerSetName")
            where = f'the layer set "{name}"' if name else "its layer set"
            is_glazing = element.is_a("IfcCurtainWall") or is_in_curtain_wall(element)
            yield Fault(element, f"In {where}, {flaw}.", "warning" if is_glazing else None, cause=layer_set)


@rule(
    "layers-differ-from-type",
    "warning",
    WALL_TYPE,
    of=subjects.walls,
    also=subjects.slabs,
    shows_section=True,
)
def layers_differ_from_type(element: Element) -> Iterator[Fault]:
    """An element's layers differ from its type's in number, order, thickness or material.

    Schedules by type then describe other layers than those that are drawn. An equal copy of the layer set
    is fine. Make a new type for it, or reset its layers to the type's.
    """
    survey = element.survey
    own, shared = layer_set_in(element.materials.own), layer_set_in(element.materials.inherited)
    if not (element.type and own and shared) or own.id() == shared.id():
        return
    if layer_set_flaw(survey, own) or layer_set_flaw(survey, shared):
        return
    if difference := _difference(survey, layers_in(survey, own), layers_in(survey, shared)):
        yield Fault(element, f"{difference} in {element.type.label}.", related=[element.type], cause=own)


@rule(
    "wrong-layer-direction",
    "error",
    STANDARD_CASE,
    of=subjects.layered_walls,
    also=subjects.layered_slabs,
    shows_section=True,
)
def wrong_layer_direction(element: Element) -> Iterator[Fault]:
    """A wall's LayerSetDirection is not AXIS2, or that of a slab or a roof is not AXIS3.

    A wall's layers follow one another across its axis. AXIS3 stacks them upward, as in a slab, and AXIS1
    along its length. A covering may have any direction that suits its body. It is an error on an
    IfcWallStandardCase, and a warning on any other element. Check that a wall was not drawn as a slab.

    Fix (safe): where the layers then fit the body, set the right direction. On a slab whose layers must also
    be moved it is unsafe, since it guesses that the first is on top.
    """
    direction = element.materials.layer_direction
    right = _right_direction(element)
    if element.materials.usage and direction != right:
        whose = "that of its body" if element.kind == "coverings" else f"a {element.noun}'s"
        message = f"Its LayerSetDirection is {direction or 'not set'}, where {whose} is {right}."
        habit = _habit(element, f"the exporter writes {direction or 'no direction'} in place of {right}")
        yield Fault(element, message, severity_of_layered(element), fix=turn_layers(element), cause=habit)


@rule(
    "layer-thickness-mismatch",
    "error",
    STANDARD_CASE,
    of=subjects.layered_walls,
    also=subjects.layered_slabs,
    shows_section=True,
)
def layer_thickness_mismatch(element: Element) -> Iterator[Fault]:
    """An element's layers do not add up to the thickness of its body.

    A program that rebuilds it from its layers gets another shape than a viewer shows, and quantities by layer
    are wrong. It is an error on an IfcWallStandardCase, and a warning on any other element. On a slope, the
    thickness is square to the slope. Correct the layers or the thickness.
    Look also for an overlapping wall that has cut some layers away.
    """
    if element.usage and element.layering.rule == "layer-thickness-mismatch":
        layers, body = (high - low for low, high in (span_of(element.usage.layers), element.section.span))
        show = element.survey.units.show
        message = f"The layers add up to {show(layers)}, but the body is {show(body)} thick."
        yield Fault(element, message + _unit_slip(layers, body), severity_of_layered(element))


@rule(
    "layer-offset-mismatch",
    "error",
    STANDARD_CASE,
    of=subjects.layered_walls,
    also=subjects.layered_slabs,
    shows_section=True,
)
def layer_offset_mismatch(element: Element) -> Iterator[Fault]:
    """An element's layers are as thick as its body, but their offset and sense put them somewhere else.

    A program that rebuilds it from its layers shifts or mirrors it. In a wall, distances count from the Axis,
    and are positive to its left. In a slab, a roof or a covering, they count from the plane of the profile,
    along the z of the extrusion's Position. It is an error on an IfcWallStandardCase, and a warning on any
    other element. Set its reference line or plane again, and export.

    Fix (unsafe, since the side of the first layer is a guess): move the layers into the body.
    """
    if element.usage and element.layering.rule == "layer-offset-mismatch":
        show = element.survey.units.show_span
        layers, body = show(*span_of(element.usage.layers)), show(*element.section.span)
        message = f"The layers span {layers} from {element.stacking.origin}, but the body spans {body}."
        habit = _habit(element, _slip_in(element.usage, element.section))
        yield Fault(element, message, severity_of_layered(element), fix=measure_offset(element), cause=habit)


def _right_direction(element: Element) -> str | None:
    if element.kind == "coverings":
        # A single layer that fills its covering is right in any direction.
        is_right = element.layering.verdict is Verdict.FITS
        return element.materials.layer_direction if is_right else element.stacking.direction
    return "AXIS2" if element.kind == "walls" else "AXIS3"


def _habit(element: Element, words: str | None) -> str | None:
    """Return the words as the cause of a slab's fault. A wall's reference line is its author's choice."""
    return None if element.kind == "walls" else words


def _slip_in(usage: Usage, section: Section) -> str | None:
    """Say what exporters get wrong in a usage, if that alone keeps these layers out of their body."""
    slips = {
        "the exporter gives the offset the wrong sign": (-usage.offset, usage.sense),
        "the exporter stacks the layers away from the body": (usage.offset, -usage.sense),
        "the exporter measures the layers the other way": (-usage.offset, -usage.sense),
    }
    fitting = (words for words, laid in slips.items() if section.fits(span_of(stacked(usage.layers, *laid))))
    return next(fitting, None)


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
