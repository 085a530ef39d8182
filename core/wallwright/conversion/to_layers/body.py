"""The one body with layers that a wall is to get, and all in which it differs from what the wall had."""

from dataclasses import dataclass, field

from wallwright.conversion.refusals import has_sound_axis
from wallwright.conversion.results import Refusal
from wallwright.conversion.to_layers.losses import growth, layer_losses, listed, name_of
from wallwright.elements.layers import (
    span_of,
)
from wallwright.elements.parts import Course
from wallwright.elements.walls import Wall
from wallwright.geometry import volumes
from wallwright.geometry.axes import Axis, Line
from wallwright.geometry.envelope import Band, envelope_of, likely_axis
from wallwright.geometry.sides import sides_of
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.volumes import Volume
from wallwright.ifc.entities import Entity
from wallwright.ifc.solids import opening_solids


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


def axis_for(wall: Wall, parts: list[list[Solid]], has_usage: bool) -> Axis:
    if has_sound_axis(wall):
        return wall.axis
    return Line() if has_usage else likely_axis(parts)


def enveloped(wall: Wall, build: Build) -> Build:
    """Gives the courses their body, and notes all in which it differs from their pieces."""
    index, axis, courses = wall.index, build.axis, build.courses
    held, voids = _held_and_voided(wall, build)
    body = envelope_of([Band(c.layer.low, c.layer.high, c.solids) for c in courses], axis, voids)
    if body is None:
        raise Refusal(
            "Not layers", "Its parts do not touch one another as layers do. Split it into separate walls."
        )
    require_even_thickness(wall, build, [body])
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


def is_even(wall: Wall, build: Build, body: list[Solid]) -> bool:
    """Whether the body has one thickness along the axis, and the layers just fill it."""
    tolerance, layers = wall.index.tolerance, [course.layer for course in build.courses]
    uncut, sides = sides_of(body, build.axis), sides_of(body, build.axis, cut=True)
    low, high = span_of(layers)
    misses = low - sides.low, high - sides.high, sum(layer.thickness for layer in layers) - (high - low)
    area = sum(solid.base.profile.area for solid in body if isinstance(solid.base, Extrusion))
    # Mitres at both ends of a short wall leave a triangle, which is half.
    is_filled = area > 0.45 * uncut.thickness * (uncut.last - uncut.first)
    return is_filled and not uncut.taper(tolerance) and not any(map(tolerance.exceeded_by, misses))


def require_even_thickness(wall: Wall, build: Build, body: list[Solid]) -> None:
    if not is_even(wall, build, body):
        raise Refusal(
            "Thickness not constant",
            "It has no constant thickness along one axis (thickness-not-constant), as layers need. Split it "
            "into straight or circular walls in the authoring program.",
        )
