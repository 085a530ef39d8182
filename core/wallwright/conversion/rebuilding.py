"""One body with layers, worked out from a wall's parts or from a Body that has no usage."""

from dataclasses import dataclass, field, replace

from wallwright.conversion.contradictions import has_sound_axis, layers_fit
from wallwright.conversion.losses import data_losses, growth, layer_losses, listed, name_of, unused_materials
from wallwright.conversion.recall import axis_ends, displaced, intact_courses, reconciled
from wallwright.conversion.record import Record
from wallwright.conversion.results import Refusal
from wallwright.conversion.stacking import Course, Piece, courses_of, with_gaps
from wallwright.geometry import volumes
from wallwright.geometry.axes import Axis, Line
from wallwright.geometry.envelope import Band, envelope_of, is_upright, is_upward, likely_axis
from wallwright.geometry.merging import merged
from wallwright.geometry.sides import sides_of
from wallwright.geometry.solids import Extrusion, Mesh, Solid
from wallwright.geometry.volumes import Volume
from wallwright.model.entities import Entity, Unmeasurable, is_a, label, refs
from wallwright.model.index import representation_of
from wallwright.model.layering import UnknownOrder, layers_of
from wallwright.model.layers import (
    THINNEST,
    Layer,
    layer_set_in,
    layers_in,
    materials_in,
    sense_of,
    span_of,
    stacked,
)
from wallwright.model.solids import body_in, opening_solids
from wallwright.model.walls import Wall

# These sit in or on a wall's layers, and are none themselves.
_FITTINGS = (
    "IfcReinforcingElement",
    "IfcFastener",
    "IfcMechanicalFastener",
    "IfcDiscreteAccessory",
    "IfcDistributionElement",
)


@dataclass
class Build:
    """`courses` are in the order of the layer set. `layer_set` is one of the model's that says just that."""

    axis: Axis
    courses: list[Course]
    sense: int
    body: list[Solid] = field(default_factory=list)
    keeps_body: bool = False
    has_own_cuts: bool = True  # false for our own frames, whose service holes are no loss
    layer_set: Entity | None = None
    axis_ends: tuple[float, float] | None = None  # where the Axis is to be drawn anew
    adopted_openings: list[Entity] = field(default_factory=list)
    losses: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def build_from_parts(wall: Wall, record: Record | None) -> Build:
    index = wall.index
    leaves = [leaf for leaf in index.leaves_of(wall.entity) if refs(representation_of(leaf, "Body"), "Items")]
    fittings = [leaf for leaf in leaves if is_a(leaf, *_FITTINGS)]
    pieces = [_piece(wall, leaf) for leaf in leaves if not is_a(leaf, *_FITTINGS)]
    if not pieces:
        build = build_from_body(wall)
    else:
        _inherit_material(wall, pieces)
        axis = _axis_for(wall, [piece.solids for piece in pieces], has_usage=bool(record and record.usage))
        build = (_as_recorded(wall, record, pieces, axis) if record else None) or _as_measured(
            wall, record, pieces, axis
        )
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
    wall = wall.about(_axis_for(wall, [[solid] for solid in wall.body], has_usage=bool(wall.usage)))
    layers, notes = _layers_in_body(wall)
    sense = sense_of(wall.usage) if wall.usage else 1 if layers[0].low <= layers[-1].low else -1
    if any(layer.solids for layer in layers):
        pieces = [Piece(layer.name, list(layer.solids), layer.material) for layer in layers]
        courses = with_gaps(courses_of(pieces, wall.axis, wall.index.tolerance.length)[::sense])
        notes = unused_materials(definition, (layer.material_name for layer in layers))
        return _enveloped(wall, Build(wall.axis, courses, sense, notes=notes))
    build = Build(wall.axis, [Course(layer) for layer in layers], sense, notes=notes)
    declared = layer_set_in(definition)
    if declared and _agree(wall, layers, layers_in(wall.index, declared)):
        build.layer_set = declared
    if is_upright(wall.body) and not any(item.is_a("IfcMappedItem") for item in _items(wall)):
        _require_even_thickness(wall, build, wall.body)
        return replace(build, body=wall.body, keeps_body=True)
    whole = Course(Layer(None, *span_of(layers)), [Piece("the body", wall.body, None)])
    return replace(_enveloped(wall, replace(build, courses=[whole])), courses=build.courses)


def _axis_for(wall: Wall, parts: list[list[Solid]], has_usage: bool) -> Axis:
    if has_sound_axis(wall):
        return wall.axis
    return Line() if has_usage else likely_axis(parts)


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
    is_standard = record.usage or (len(body) == 1 and is_upright(body) and _is_even(wall, build, body))
    if is_standard or not any(layer.framed for layer in record.layers):
        return build if is_standard else None
    for course, layer in zip(courses, record.layers, strict=True):
        if layer.framed:
            course.pieces = [
                Piece(course.layer.name or "the frame", layer.solids, None, course.pieces[0].entity)
            ]
    return _enveloped(wall, Build(axis, courses, record.sense, has_own_cuts=False))


def _as_measured(wall: Wall, record: Record | None, pieces: list[Piece], axis: Axis) -> Build:
    margin = wall.index.tolerance.length
    measured = courses_of(pieces, axis, margin)
    if not measured:
        raise Unmeasurable("the cuts of its parts leave nothing of them")
    if record:
        build = _enveloped(wall, Build(axis, *reconciled(record, measured, margin)))
        build.notes += displaced(record, build.courses)
        build.axis_ends = axis_ends(record, axis, build.body) if has_sound_axis(wall) else None
        return build
    return _enveloped(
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


def _agree(wall: Wall, measured: list[Layer], declared: list[Layer]) -> bool:
    pairs = zip(measured, declared, strict=False)
    return not any(wall.index.tolerance.exceeded_by(a.thickness - b.thickness) for a, b in pairs)


def _enveloped(wall: Wall, build: Build) -> Build:
    """Gives the courses their body, and notes all in which it differs from their pieces."""
    index, axis, courses = wall.index, build.axis, build.courses
    held, voids = _held_and_voided(wall, build)
    body = envelope_of([Band(c.layer.low, c.layer.high, c.solids) for c in courses], axis, voids)
    if body is None:
        raise Refusal(
            "Not layers", "Its parts do not touch one another as layers do. Split it into separate walls."
        )
    _require_even_thickness(wall, build, [body])
    losses, notes = growth(index, courses, axis, [body], volumes.volume_of(body) - voids - held)
    build.body = [body]
    build.losses += [*layer_losses(index, courses, axis), *losses]
    build.notes += notes
    return build


def _held_and_voided(wall: Wall, build: Build) -> tuple[Volume, Volume]:
    """What the pieces hold, and what openings take. The wall adopts those that cut no other part."""
    index = wall.index
    pieces = [piece for course in build.courses for piece in course.pieces]
    cuts = {
        part.id(): [
            (each, volumes.union_of(opening_solids(index, each, wall.entity)))
            for each in index.openings_of(part)
        ]
        for part in (index.descendants_of(wall.entity) if build.has_own_cuts else ())
    }
    own = {piece: cuts.get(piece.entity.id(), []) if piece.entity else [] for piece in pieces}
    held = volumes.joined(piece.volume - volumes.joined(cut for _, cut in own[piece]) for piece in pieces)
    voids = volumes.union_of(wall.openings)
    dropped = []
    for opening, cut in (pair for pairs in cuts.values() for pair in pairs):
        harmless = not volumes.is_thicker((held ^ cut) - voids, index.tolerance.length)
        if index.filling.below(opening) or (harmless and opening.is_a("IfcOpeningElement")):
            build.adopted_openings.append(opening)
            voids += cut
            if not harmless:
                build.losses.append(f"The opening {name_of(opening)} of one part now cuts the others too.")
        else:
            dropped.append(opening)
    if dropped:
        build.losses.append(f"Cuts in single parts go: {listed(map(name_of, dropped))}.")
    return held, voids


def _is_even(wall: Wall, build: Build, body: list[Solid]) -> bool:
    """Whether the body has one thickness along the axis, and the layers just fill it."""
    tolerance, layers = wall.index.tolerance, [course.layer for course in build.courses]
    uncut, sides = sides_of(body, build.axis), sides_of(body, build.axis, cut=True)
    low, high = span_of(layers)
    misses = low - sides.low, high - sides.high, sum(layer.thickness for layer in layers) - (high - low)
    area = sum(solid.base.profile.area for solid in body if isinstance(solid.base, Extrusion))
    # Mitres at both ends of a short wall leave a triangle, which is half.
    is_filled = area > 0.45 * uncut.thickness * (uncut.last - uncut.first)
    return is_filled and not uncut.taper(tolerance) and not any(map(tolerance.exceeded_by, misses))


def _require_even_thickness(wall: Wall, build: Build, body: list[Solid]) -> None:
    if not _is_even(wall, build, body):
        raise Refusal(
            "Thickness not constant",
            "It has no constant thickness along one axis (thickness-not-constant), as layers need. Split it "
            "into straight or circular walls in the authoring program.",
        )
