"""Measuring which layers a wall's parts form, whoever wrote them."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

from wallwright.elements.layers import Layer
from wallwright.geometry import volumes
from wallwright.geometry.axes import Axis
from wallwright.geometry.sides import sides_of
from wallwright.geometry.solids import Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.volumes import Volume
from wallwright.ifc.data import Portable
from wallwright.ifc.entities import Entity, text


@dataclass(eq=False)
class Piece:
    """A leaf part, or a layer's items in a Body, in the wall's frame."""

    name: str | None
    solids: list[Solid]
    material: Entity | None
    entity: Entity | None = None

    @cached_property
    def volume(self) -> Volume:
        return volumes.union_of(self.solids)

    @property
    def size(self) -> float:
        return sum(solid.base.volume for solid in self.solids)


@dataclass
class Course:
    """A layer with the pieces that lie in it, and all of its attributes where a record has them."""

    layer: Layer
    pieces: list[Piece] = field(default_factory=list)
    attributes: Portable | None = None

    @property
    def solids(self) -> list[Solid]:
        return [solid for piece in self.pieces for solid in piece.solids]

    @property
    def material_name(self) -> str | None:
        """A record describes the material of a layer that has no plain part."""
        described = (self.attributes or {}).get("Material")
        return described.get("Name") if isinstance(described, dict) else self.layer.material_name

    @property
    def is_frame(self) -> bool:
        """Whether its pieces are something other than one material that fills it."""
        classes = {piece.entity.is_a() for piece in self.pieces if piece.entity}
        materials = {piece.material and piece.material.id() for piece in self.pieces}
        return len(materials) > 1 or (len(self.pieces) > 1 and bool(classes - {"IfcBuildingElementPart"}))


def span_across(piece: Piece, axis: Axis) -> tuple[float, float]:
    sides = sides_of(piece.solids, axis, cut=True)
    return sides.low, sides.high


def courses_of(pieces: list[Piece], axis: Axis, margin: float) -> list[Course]:
    """From right to left, without the gaps. The largest pieces set the layers, and the others join them."""
    spans = {piece: span_across(piece, axis) for piece in pieces}
    courses: list[Course] = []
    for piece in sorted(pieces, key=lambda each: -each.size):
        low, high = spans[piece]
        if high <= low:
            continue
        overlaps = [min(high, course.layer.high) - max(low, course.layer.low) for course in courses]
        free = max(_uncovered(low, high, courses), key=lambda gap: gap[1] - gap[0], default=(low, low))
        if free[1] - free[0] > max([0.0, *overlaps]):
            courses.append(Course(Layer(None, *free), [piece]))
        else:
            courses[overlaps.index(max(overlaps))].pieces.append(piece)
    courses.sort(key=lambda course: course.layer.low)
    for n, course in enumerate(courses):
        floor = courses[n - 1].layer.high if n else -float("inf")
        ceiling = courses[n + 1].layer.low if n + 1 < len(courses) else float("inf")
        low = max(floor, min(spans[piece][0] for piece in course.pieces))
        high = min(ceiling, max(spans[piece][1] for piece in course.pieces))
        # A crack no wider than the tolerance is no air gap.
        course.layer = _layer(course.pieces, floor if low - floor <= margin else low, high)
    return courses


def with_gaps(courses: list[Course]) -> list[Course]:
    """An air layer wherever two courses, in either order, do not touch."""
    stack = courses[:1]
    for course in courses[1:]:
        before, after = stack[-1].layer, course.layer
        low, high = min(before.high, after.high), max(before.low, after.low)
        stack += [Course(Layer(None, low, high)), course] if high - low > NOISE else [course]
    return stack


def renamed(layer: Layer, name: str | None) -> Layer:
    """A name that only repeats the material's says nothing."""
    return replace(layer, name=None if name == layer.material_name else name)


def _uncovered(low: float, high: float, courses: list[Course]) -> list[tuple[float, float]]:
    gaps = []
    for layer in sorted((course.layer for course in courses), key=lambda each: each.low):
        if low < layer.low:
            gaps.append((low, min(high, layer.low)))
        low = max(low, layer.high)
    return [gap for gap in [*gaps, (low, high)] if gap[1] > gap[0]]


def _layer(pieces: list[Piece], low: float, high: float) -> Layer:
    sizes: Counter[int] = Counter()
    for piece in pieces:
        sizes[piece.material.id() if piece.material else 0] += round(piece.size * 1e9)
    main = next(p for p in pieces if (p.material.id() if p.material else 0) == sizes.most_common(1)[0][0])
    names = {piece.name for piece in pieces}
    layer = Layer(
        main.material,
        _snapped(low),
        _snapped(high),
        category=text(main.entity, "ObjectType") if len(pieces) == 1 else None,
    )
    return renamed(layer, main.name) if len(names) == 1 else layer


def _snapped(length: float) -> float:
    """Without the noise that an exporter's rounding leaves in a round figure."""
    rounded = round(length, 4) + 0.0
    return rounded if abs(length - rounded) < NOISE else length
