"""What a wall's parts hold that one body with layers cannot."""

from collections.abc import Iterable, Iterator

from wallwright.elements.layers import materials_in
from wallwright.elements.parts import Course, span_across
from wallwright.geometry import volumes
from wallwright.geometry.axes import Axis, band
from wallwright.geometry.sides import sides_of
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import Volume
from wallwright.ifc.entities import Entity, is_a, referrers, refs, text
from wallwright.ifc.index import Index, representation_of, representations_of
from wallwright.ifc.properties import property_sets_of

# The quantities that a conversion writes say so in their MethodOfMeasurement. They can be measured again.
OUR_METHOD = "wallwright"

_STRUCTURAL = (
    "IfcRelAggregates",
    "IfcRelAssociatesMaterial",
    "IfcRelContainedInSpatialStructure",
    "IfcRelDefinesByProperties",
    "IfcRelDefinesByType",
    "IfcRelVoidsElement",
)


def data_losses(index: Index, parts: list[Entity], our_types: list[str]) -> Iterator[str]:
    sets = [link.other for part in parts for link in property_sets_of(index.ifc, part)]
    types = [t for part in parts if (t := index.type_of(part)) and text(t, "GlobalId") not in our_types]
    if names := [name_of(each) for each in sets if text(each, "MethodOfMeasurement") != OUR_METHOD]:
        yield f"The properties of its parts go: {listed(names)}."
    if types:
        yield f"The parts' types no longer apply: {listed(map(name_of, types))}."
    links = [each for part in parts for each in referrers(index.ifc, part, "IfcRelationship")]
    if kinds := [each.is_a() for each in links if not is_a(each, *_STRUCTURAL)]:
        yield f"The relationships of its parts go: {listed(kinds)}."
    if notes := [note for part in parts if (note := text(part, "Description"))]:
        yield f"The descriptions of its parts go: {listed(notes)}."
    if any(len(materials_in(index.material_of(part))) > 1 for part in parts):
        yield "A part with several materials keeps only its first."
    if hollow := [
        p for p in parts if not index.parts_of(p) and not refs(representation_of(p, "Body"), "Items")
    ]:
        yield f"Parts without a Body go: {listed(map(name_of, hollow))}."
    others = {text(r, "RepresentationIdentifier") for part in parts for r in representations_of(part)}
    if drawings := [
        name for name in others if name and name.lower() not in ("body", "box", "axis", "footprint")
    ]:
        yield f"Other representations of its parts go: {listed(drawings)}."


def unused_materials(definition: Entity | None, used: Iterable[str | None]) -> list[str]:
    """A sentence on the materials of a wall whose names no layer has, if there are any."""
    names = {name_of(each) for each in materials_in(definition) if text(each, "Name")} - set(used)
    return [f"Materials of the wall that no layer has go: {listed(filter(None, names))}."] if names else []


def layer_losses(index: Index, courses: list[Course], axis: Axis) -> Iterator[str]:
    for number, course in enumerate(courses, start=1):
        if course.is_frame:
            names = listed(piece.name or "unnamed" for piece in course.pieces)
            yield f"Layer {number} is made of {len(course.pieces)} parts ({names}), and becomes one."
        spans = [span_across(piece, axis) for piece in course.pieces]
        reach = max(
            (max(course.layer.low - low, high - course.layer.high) for low, high in spans), default=0.0
        )
        if reach > index.tolerance.length:
            yield f"The parts of layer {number} reach {index.units.show(reach)} into another layer."


def growth(
    index: Index, courses: list[Course], axis: Axis, body: list[Solid], excess: Volume
) -> tuple[list[str], list[str]]:
    """Losses and notes for the layers to which the body adds material. `excess` is what no part held."""
    sides = sides_of(body, axis)
    _, _, bottom, _, _, top = excess.bounding_box() if not excess.is_empty() else (0.0,) * 6
    losses, notes = [], []
    for number, course in enumerate(courses if top > bottom else (), start=1):
        layer = course.layer
        if not course.pieces or (layer.material and layer.is_gap):
            continue
        strip = band(axis, layer.low, layer.high, (sides.first - 1, sides.last + 1))
        added = excess ^ volumes.prism(strip, bottom - 1, top + 1)
        if volumes.is_thicker(added, index.tolerance.length):
            losses.append(
                f"Layer {number} ({course.pieces[0].name or layer.title}) grows by {added.volume():.3g} "
                "m³: its parts "
                "are lower or shorter than the wall, or have cuts or bays of their own."
            )
        elif volumes.has_substance(added):
            notes.append(
                f"Layer {number} differs from its parts by less than "
                f"{index.units.show(index.tolerance.length)}."
            )
    return losses, notes


def name_of(entity: Entity) -> str:
    return text(entity, "Name") or entity.is_a()


def listed(names: Iterable[str]) -> str:
    distinct = sorted(set(names))
    return ", ".join(distinct[:4]) + (f" and {len(distinct) - 4} more" if len(distinct) > 4 else "")
