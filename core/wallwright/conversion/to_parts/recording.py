"""What is recorded of an element as it gets its parts, for the way back."""

from collections.abc import Sequence, Set

from wallwright.conversion.record import Record, RecordedLayer, signature_of
from wallwright.conversion.to_parts.parts import NewPart
from wallwright.editing.editor import Editor
from wallwright.editing.materials import describe_layer
from wallwright.elements.element import Element, Wall
from wallwright.elements.layers import Layer
from wallwright.elements.materials import count_users
from wallwright.ifc.data import Data, data_of
from wallwright.ifc.entities import Entity


def record_of(editor: Editor, element: Element, parts: Sequence[NewPart], framed: Set[int]) -> Record:
    """Return the record of an element that gets these parts. `framed` has the places of its framed layers."""
    usage, shapes, layer_set = (
        element.materials.usage,
        element.representations,
        dict(_layer_set(editor, element)),
    )
    assert shapes.body, "only an element with a Body gets parts"
    layers = [
        _recorded(layer, attributes, [part for part in parts if part.layer == n], is_framed=n in framed)
        for n, (layer, attributes) in enumerate(
            zip(element.layers, layer_set.pop("MaterialLayers"), strict=True)
        )
    ]
    solids = [solid for layer in element.layers for solid in layer.solids]
    return Record(
        ifc_class=element.entity.is_a(),
        layers=layers,
        layer_set=layer_set,
        usage=data_of(usage, levels=1) if usage else None,
        usage_is_shared=usage is not None and count_users(element.survey, usage) > 1,
        sense=element.sense,
        length_unit=element.survey.units.length,
        styles=[_data(editor, style) for style in shapes.body.styles],
        body_position=shapes.all.index(shapes.body),
        upward=element.stacking.is_extruded(solids, forward=True),
        overhangs=_overhangs(element),
    )


def _layer_set(editor: Editor, element: Element) -> Data:
    if element.usage and element.usage.layer_set:
        return _data(editor, element.usage.layer_set)
    layers = [
        describe_layer(layer, editor.length(layer.thickness))
        | {"Material": layer.material and _data(editor, layer.material)}
        for layer in element.layers
    ]
    return {"class": "IfcMaterialLayerSet", "MaterialLayers": layers}


def _recorded(layer: Layer, attributes: Data, parts: list[NewPart], is_framed: bool) -> RecordedLayer:
    is_plain = bool(parts) and not is_framed
    held = {solid for part in parts for solid in part.solids} if is_plain else set()
    return RecordedLayer(
        layer.low,
        layer.high,
        attributes,
        part_name=parts[0].name if is_plain else None,
        framed=is_framed,
        signature=signature_of([part.solids for part in parts], sum(len(part.holes) for part in parts)),
        solids=[solid for solid in layer.solids if solid not in held],
    )


def _overhangs(element: Element) -> list[float]:
    """Return how far along a wall's Axis the ends of its Body lie from those of the Axis."""
    if not (isinstance(element, Wall) and element.stacking.is_drawn):
        return []
    sides = element.section.sides
    return [round(float(each), 7) + 0.0 for each in (sides.first, sides.last - element.axis.length)]


def _data(editor: Editor, entity: Entity) -> Data:
    return editor.shared(("data", entity.id()), lambda: data_of(entity))
