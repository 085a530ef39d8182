"""A build for a wall that has parts: as its record says while they are unchanged, and else as measured."""

from wallwright.conversion.record import Record
from wallwright.conversion.refusals import has_sound_axis, layers_fit
from wallwright.conversion.to_layers.body import Build, axis_for, enveloped, is_even
from wallwright.conversion.to_layers.from_body import build_from_body
from wallwright.conversion.to_layers.losses import data_losses, listed, name_of, unused_materials
from wallwright.conversion.to_layers.recorded import axis_ends, displaced, intact_courses, reconciled
from wallwright.elements.layers import (
    THINNEST,
    Layer,
    layer_set_in,
    layers_in,
    materials_in,
    sense_of,
    stacked,
)
from wallwright.elements.parts import Course, Piece, courses_of, with_gaps
from wallwright.elements.walls import Wall
from wallwright.geometry.axes import Axis
from wallwright.geometry.envelope import is_upright, is_upward
from wallwright.geometry.merging import merged
from wallwright.geometry.solids import Mesh
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, label, refs
from wallwright.ifc.index import representation_of
from wallwright.ifc.solids import body_in

# These sit in or on a wall's layers, and are none themselves.
_FITTINGS = (
    "IfcReinforcingElement",
    "IfcFastener",
    "IfcMechanicalFastener",
    "IfcDiscreteAccessory",
    "IfcDistributionElement",
)


def build_from_parts(wall: Wall, record: Record | None) -> Build:
    index = wall.index
    leaves = [leaf for leaf in index.leaves_of(wall.entity) if refs(representation_of(leaf, "Body"), "Items")]
    fittings = [leaf for leaf in leaves if is_a(leaf, *_FITTINGS)]
    pieces = [_piece(wall, leaf) for leaf in leaves if not is_a(leaf, *_FITTINGS)]
    if not pieces:
        build = build_from_body(wall)
    else:
        _inherit_material(wall, pieces)
        axis = axis_for(wall, [piece.solids for piece in pieces], has_usage=bool(record and record.usage))
        recorded = _as_recorded(wall, record, pieces, axis) if record else None
        build = recorded or _as_measured(wall, record, pieces, axis)
        if representation_of(wall.entity, "Body"):
            build.losses.append("Its own Body gives way to that of its parts.")
        names = (course.material_name for course in build.courses)
        build.losses += unused_materials(index.own_material_of(wall.entity), names)
        build.notes += [
            f"The parts of layer {number} have no material, so it reads as an air gap."
            for number, course in enumerate(build.courses, start=1)
            if course.pieces and not course.layer.material and not course.material_name
        ]
    if fittings:
        build.losses.append(f"Parts that are no layers go: {listed(map(name_of, fittings))}.")
    build.losses += data_losses(
        index, index.descendants_of(wall.entity), record.added_types if record else []
    )
    return build


def _piece(wall: Wall, leaf: Entity) -> Piece:
    try:
        solids = body_in(wall.index, leaf, wall.entity)
    except Unmeasurable as error:
        raise Unmeasurable(f"of its part {label(leaf)}, {error}") from None
    material = next(iter(materials_in(wall.index.material_of(leaf))), None)
    return Piece(leaf.Name if isinstance(leaf.Name, str) else None, solids, material, leaf)


def _inherit_material(wall: Wall, pieces: list[Piece]) -> None:
    """Parts that all lack a material are of the wall's, where that is a single one."""
    material = wall.index.material_of(wall.entity)
    if is_a(material, "IfcMaterial") and not any(piece.material for piece in pieces):
        for piece in pieces:
            piece.material = material


def _as_recorded(wall: Wall, record: Record, pieces: list[Piece], axis: Axis) -> Build | None:
    courses = intact_courses(wall.index, record, pieces, axis)
    if courses is None:
        return None
    plain = [
        s
        for course, layer in zip(courses, record.layers, strict=True)
        if not layer.framed
        for s in course.solids
    ]
    missing = [solid for layer in record.layers for solid in layer.solids]
    is_one_layer = sum(layer.high - layer.low >= THINNEST for layer in record.layers) == 1
    body = plain + missing if is_one_layer else merged(plain + missing)
    build = Build(axis, courses, record.sense, body)
    # Another program may have modelled the parts anew, or moved the Axis, and the signatures still match.
    if record.upward and not is_upward(body):
        return None
    if record.usage and not layers_fit(wall, [course.layer for course in courses], axis, body):
        return None
    if any(isinstance(solid.base, Mesh) for solid in body):
        build.notes.append("Its body is a mesh, as it was before.")
    # A wall that had no usage was no standard case, so it must now prove to be one.
    is_standard = record.usage or (len(body) == 1 and is_upright(body) and is_even(wall, build, body))
    if is_standard or not any(layer.framed for layer in record.layers):
        return build if is_standard else None
    for course, layer in zip(courses, record.layers, strict=True):
        if layer.framed:
            course.pieces = [
                Piece(course.layer.name or "the frame", layer.solids, None, course.pieces[0].entity)
            ]
    return enveloped(wall, Build(axis, courses, record.sense, has_own_cuts=False))


def _as_measured(wall: Wall, record: Record | None, pieces: list[Piece], axis: Axis) -> Build:
    margin = wall.index.tolerance.length
    measured = courses_of(pieces, axis, margin)
    if not measured:
        raise Unmeasurable("the cuts of its parts leave nothing of them")
    if record:
        build = enveloped(wall, Build(axis, *reconciled(record, measured, margin)))
        build.notes += displaced(record, build.courses)
        build.axis_ends = axis_ends(record, axis, build.body) if has_sound_axis(wall) else None
        return build
    return enveloped(
        wall, _as_declared(wall, measured, axis) or Build(axis, *_in_order_of_parts(pieces, measured))
    )


def _in_order_of_parts(pieces: list[Piece], measured: list[Course]) -> tuple[list[Course], int]:
    """Exporters list the parts as the layers were."""
    sense = 1 if pieces.index(measured[0].pieces[0]) <= pieces.index(measured[-1].pieces[0]) else -1
    return with_gaps(measured[::sense]), sense


def _as_declared(wall: Wall, measured: list[Course], axis: Axis) -> Build | None:
    """With the layer set of the wall or of its type, where the parts lie just as it says."""
    layer_set = layer_set_in(wall.index.material_of(wall.entity))
    try:
        declared = layers_in(wall.index, layer_set)
    except Unmeasurable:
        return None
    first = sense_of(wall.usage) if wall.usage else 1
    for sense in (first, -first):
        start = measured[0].layer.low if sense > 0 else measured[-1].layer.high
        courses = [Course(layer) for layer in stacked(declared, start, sense)]
        for course in courses:
            course.pieces = next((each.pieces for each in measured if _lies_as(wall, each, course.layer)), [])
        needless = (c.layer.is_gap or c.layer.thickness < THINNEST for c in courses if not c.pieces)
        if all(needless) and sum(bool(course.pieces) for course in courses) == len(measured):
            return Build(axis, courses, sense, layer_set=layer_set)
    return None


def _lies_as(wall: Wall, course: Course, layer: Layer) -> bool:
    errors = course.layer.low - layer.low, course.layer.high - layer.high
    is_alike = course.is_frame or course.layer.material in (None, layer.material)
    return is_alike and not any(map(wall.index.tolerance.exceeded_by, errors))
