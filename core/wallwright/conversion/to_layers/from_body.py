"""A build for a wall that has a Body, but no usage."""

from dataclasses import replace

from wallwright.conversion.results import Refusal
from wallwright.conversion.to_layers.body import Build, axis_for, enveloped, require_even_thickness
from wallwright.conversion.to_layers.losses import unused_materials
from wallwright.elements.layering import UnknownOrder, layers_of
from wallwright.elements.layers import (
    Layer,
    layer_set_in,
    layers_in,
    materials_in,
    sense_of,
    span_of,
)
from wallwright.elements.parts import Course, Piece, courses_of, with_gaps
from wallwright.elements.walls import Wall
from wallwright.geometry.envelope import is_upright
from wallwright.ifc.entities import Entity, Unmeasurable, refs
from wallwright.ifc.index import representation_of


def build_from_body(wall: Wall) -> Build:
    if not refs(representation_of(wall.entity, "Body"), "Items"):
        raise Refusal(
            "No body", "Neither it nor a part has a Body (missing-body). Export it with its geometry."
        )
    definition = wall.index.material_of(wall.entity)
    if not materials_in(definition):
        raise Refusal(
            "No material", "It has no material to make layers of. Give it one in the authoring program."
        )
    wall = wall.about(axis_for(wall, [[solid] for solid in wall.body], has_usage=bool(wall.usage)))
    layers, notes = _layers_in_body(wall)
    sense = sense_of(wall.usage) if wall.usage else 1 if layers[0].low <= layers[-1].low else -1
    if any(layer.solids for layer in layers):
        pieces = [Piece(layer.name, list(layer.solids), layer.material) for layer in layers]
        courses = with_gaps(courses_of(pieces, wall.axis, wall.index.tolerance.length)[::sense])
        notes = unused_materials(definition, (layer.material_name for layer in layers))
        return enveloped(wall, Build(wall.axis, courses, sense, notes=notes))
    build = Build(wall.axis, [Course(layer) for layer in layers], sense, notes=notes)
    declared = layer_set_in(definition)
    if declared and _agree(wall, layers, layers_in(wall.index, declared)):
        build.layer_set = declared
    if is_upright(wall.body) and not any(item.is_a("IfcMappedItem") for item in _items(wall)):
        require_even_thickness(wall, build, wall.body)
        return replace(build, body=wall.body, keeps_body=True)
    whole = Course(Layer(None, *span_of(layers)), [Piece("the body", wall.body, None)])
    return replace(enveloped(wall, replace(build, courses=[whole])), courses=build.courses)


def _items(wall: Wall) -> list[Entity]:
    return refs(representation_of(wall.entity, "Body"), "Items")


def _layers_in_body(wall: Wall) -> tuple[list[Layer], list[str]]:
    try:
        return layers_of(wall), []
    except UnknownOrder as error:
        return error.guess, [
            "The order of its layers is a guess: the first is on the right, looking along the axis."
        ]
    except Unmeasurable as error:
        raise Refusal(
            "Layers unknown", f"Its layers cannot be placed: {error}. Export it with a layer set."
        ) from None


def _agree(wall: Wall, measured: list[Layer], declared: list[Layer]) -> bool:
    pairs = zip(measured, declared, strict=False)
    return not any(wall.index.tolerance.exceeded_by(a.thickness - b.thickness) for a, b in pairs)
