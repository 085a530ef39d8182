"""What an element's parts hold that one body with layers cannot."""

from collections.abc import Iterator, Sequence

from wallwright.conversion.notes import some_of
from wallwright.conversion.record import OUR_METHOD
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer
from wallwright.elements.stacking import Stacking
from wallwright.geometry import volumes
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import Volume
from wallwright.ifc.entities import is_a, name_of, referrers, text
from wallwright.ifc.properties import property_sets_of
from wallwright.ifc.units import Units

_STRUCTURAL = (
    "IfcRelAggregates",
    "IfcRelAssociatesMaterial",
    "IfcRelContainedInSpatialStructure",
    "IfcRelDefinesByProperties",
    "IfcRelDefinesByType",
    "IfcRelVoidsElement",
)
# These say nothing that a Body does not.
_DERIVED_SHAPES = None, "", "Body", "Box", "Axis", "FootPrint"


def data_losses(whole: Element, our_types: list[str]) -> Iterator[str]:
    """Yield a sentence for each kind of data that would be deleted with the parts."""
    ifc, parts = whole.survey.ifc, whole.descendants
    sets = [link.other for part in parts for link in property_sets_of(ifc, part.entity)]
    links = [each for part in parts for each in referrers(ifc, part.entity, "IfcRelationship")]
    shapes = [each.identifier for part in parts for each in part.representations.all]
    lost = {
        "properties": [name_of(each) for each in sets if text(each, "MethodOfMeasurement") != OUR_METHOD],
        "types": [name_of(p.type.entity) for p in parts if p.type and p.type.global_id not in our_types],
        "relationships": [each.is_a() for each in links if not is_a(each, *_STRUCTURAL)],
        "descriptions": [note for part in parts if (note := text(part.entity, "Description"))],
        "other representations": [each for each in shapes if each and each not in _DERIVED_SHAPES],
    }
    yield from (f"The {kind} of its parts cannot be kept: {some_of(n)}." for kind, n in lost.items() if n)
    if any(len(part.materials.distinct) > 1 for part in parts):
        yield "A part with several materials can keep only its first."
    if hollow := [name_of(part.entity) for part in whole.leaves if not part.has_body]:
        yield f"Parts without a Body cannot be kept: {some_of(hollow)}."


def layer_losses(units: Units, layers: Sequence[Layer], stacking: Stacking) -> Iterator[str]:
    """Yield a sentence for each layer that is a frame, and for each whose parts reach into another."""
    for number, layer in enumerate(layers, start=1):
        if layer.is_mixed:
            names = some_of(part.name or "unnamed" for part in layer.parts)
            yield f"Layer {number} is made of {len(layer.parts)} parts ({names}), and becomes one."
        spans = [stacking.span(part.solids, cut=True) for part in layer.parts]
        reach = max((max(layer.low - low, high - layer.high) for low, high in spans), default=0.0)
        if reach > stacking.tolerance.length:
            yield f"The parts of layer {number} reach {units.show(reach)} into another layer."


def growth(
    units: Units, layers: Sequence[Layer], stacking: Stacking, body: Solid, excess: Volume
) -> tuple[list[str], list[str]]:
    """Return losses and notes for the layers that the body adds to. `excess` is what no part held of it."""
    losses, notes, margin = [], [], stacking.tolerance.length
    for number, layer in enumerate(() if excess.is_empty() else layers, start=1):
        if not layer.parts or (layer.material and layer.is_gap):
            continue
        added = excess ^ stacking.band((layer.low, layer.high), around=[body])
        if volumes.is_thicker(added, margin):
            losses.append(
                f"Layer {number} ({layer.parts[0].name or layer.title}) grows by {added.volume():.3g} m³: "
                "its parts are lower or shorter than the wall, or have cuts or bays of their own."
            )
        elif volumes.has_substance(added):
            notes.append(f"Layer {number} differs from its parts by less than {units.show(margin)}.")
    return losses, notes
