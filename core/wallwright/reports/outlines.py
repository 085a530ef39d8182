"""Where elements stand in the world, closely enough to draw a plan and to aim a camera."""

from contextlib import suppress
from typing import TypeAlias

import numpy as np

from wallwright.findings import Finding
from wallwright.geometry import curves
from wallwright.geometry.axes import patch
from wallwright.geometry.regions import Shape, polygons_of
from wallwright.geometry.solids import Extrusion, Mesh
from wallwright.geometry.transforms import Array, transformed
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, Unmeasurable, by_step_id, ref, refs, value
from wallwright.ifc.index import Index, representation_of
from wallwright.ifc.solids import first_operand, solids_of
from wallwright.rules.survey import Survey

# A body's piece: a solid before its cuts, or only its corners where its faces would be slow to read.
Piece: TypeAlias = Extrusion | Mesh | Array

# Geometry that is broken or has no extent costs its drawing, never the report.
UNDRAWABLE = (Unmeasurable, NotClosed, ArithmeticError, IndexError, ValueError)

# Levels of parts, and of mappings. To follow more would make a long chain of wholes quadratic.
_DEEPEST = 6
_SAGITTA = 0.005
_NOWHERE: Array = np.empty((0, 3))


def entity_of(index: Index, finding: Finding) -> Entity | None:
    """None where the finding is about the file, or about a statement that could not be read."""
    return by_step_id(index.ifc, finding.step_id) if finding.step_id else None


class Outlines:
    """Answers in metres and world coordinates, with nothing where an element cannot be placed."""

    def __init__(self, index: Survey) -> None:
        self.index = index
        self._points: dict[int, Array] = {}
        self._rings: dict[int, list[Array]] = {}
        self._corners: dict[int, Array] = {}

    def bearers_of(self, element: Entity) -> list[Entity]:
        """The products by which it is seen: itself, a whole's parts, or a type's occurrences."""
        level = [link.other for link in self.index.typing.below(element)] or [element]
        bearers: dict[int, Entity] = {}
        for depth in range(_DEEPEST, -1, -1):
            below: dict[int, Entity] = {}
            for product in level:
                parts = self.index.parts_of(product) if depth and product.is_a("IfcElement") else []
                if parts and not self.index.has_body(product):
                    below.update((part.id(), part) for part in parts)
                elif product.is_a("IfcProduct"):
                    bearers[product.id()] = product
            level = list(below.values())
        return list(bearers.values())

    def points(self, product: Entity) -> Array:
        """Of its Body, or else of its Axis, or else its origin."""
        if product.id() not in self._points:
            points = _NOWHERE
            with suppress(*UNDRAWABLE):
                local = [_points_of(piece) for piece in self._pieces(product)] or [self._trace(product)]
                points = transformed(self.index.placements.world(product), np.concatenate(local))
            self._points[product.id()] = points if _is_on_earth(points) else _NOWHERE
        return self._points[product.id()]

    def rings(self, element: Entity) -> list[Array]:
        """Its outline from above. Holes run clockwise. Without a Body, one line or one point."""
        rings = [ring for bearer in self.bearers_of(element) for ring in self._own_rings(bearer)]
        if not rings:
            with suppress(*UNDRAWABLE):
                trace = transformed(self.index.placements.world(element), self._trace(element))[:, :2]
                rings = [np.concatenate([trace, trace[-2:0:-1]])]
        return [ring for ring in rings if len(ring) and _is_on_earth(ring)]

    def _own_rings(self, product: Entity) -> list[Array]:
        rings = self._rings.get(product.id())
        if rings is None:
            rings = self._rings[product.id()] = []
            with suppress(*UNDRAWABLE):
                transform = self.index.placements.world(product)
                rings += [ring for piece in self._pieces(product) for ring in _rings_of(piece, transform)]
        return rings

    def gaps(self, entity: Entity) -> list[Array]:
        """Where the openings of a wall interrupt it."""
        openings = self.index.openings_of(entity)
        if not openings:
            return []
        wall, rings = self.index.measured(entity), []
        with suppress(*UNDRAWABLE):
            sides, axis = wall.sides, wall.axis
            for solid in wall.openings:
                along = [axis.along((x, y)) for x, y, _ in solid.base.points.tolist()]
                reach = max(min(along), sides.first), min(max(along), sides.last)
                if reach[0] < reach[1]:
                    outer = patch(axis, sides.low, sides.high, reach, reach).outer
                    rings.append(
                        transformed(wall.transform, np.array(curves.flattened(outer, _SAGITTA)))[:, :2]
                    )
        return [ring for ring in rings if len(ring) and _is_on_earth(ring)]

    def _pieces(self, product: Entity) -> list[Piece]:
        with suppress(*UNDRAWABLE):
            if product.is_a("IfcWall"):
                return [solid.base for solid in self.index.measured(product).body]
        pieces: list[Piece] = []
        for item in refs(representation_of(product, "Body"), "Items"):
            with suppress(*UNDRAWABLE):
                pieces += self._pieces_of(item)
        return pieces

    def _pieces_of(self, item: Entity, depth: int = 0) -> list[Piece]:
        """Without faces or the kernel, which on a steel frame would take longer than the whole check."""
        item, _ = first_operand(item)
        if item.is_a("IfcMappedItem") and depth < _DEEPEST:
            transform = self.index.placements.mapping(item)
            sources = refs(ref(ref(item, "MappingSource"), "MappedRepresentation"), "Items")
            pieces = [piece for source in sources for piece in self._pieces_of(source, depth + 1)]
            return [
                p.moved(transform) if isinstance(p, Extrusion | Mesh) else transformed(transform, p)
                for p in pieces
            ]
        if item.is_a() == "IfcExtrudedAreaSolid":
            return [solid.base for solid in solids_of(self.index, item)]
        corners = self._corners_of(item)
        return [corners] if len(corners) else []

    def _corners_of(self, item: Entity) -> Array:
        if item.id() not in self._corners:
            listed = value(ref(item, "Coordinates"), "CoordList") or [
                value(each, "Coordinates")
                for each in self.index.ifc.traverse(item)
                if each.is_a() == "IfcCartesianPoint"
            ]
            try:
                corners = np.array([p for p in listed if p and len(p) == 3], dtype=np.float64).reshape(-1, 3)
            except (TypeError, ValueError):
                corners = _NOWHERE
            self._corners[item.id()] = corners * self.index.units.length
        return self._corners[item.id()]

    def _trace(self, product: Entity) -> Array:
        with suppress(*UNDRAWABLE):
            if product.is_a("IfcWall") and (path := self.index.measured(product).axis_path):
                return np.array([(x, y, 0.0) for x, y in curves.flattened(path, _SAGITTA)])
        return np.zeros((1, 3))


def _is_on_earth(points: Array) -> bool:
    return bool((np.abs(points) < 1e9).all())


def _points_of(piece: Piece) -> Array:
    return piece.points if isinstance(piece, Extrusion | Mesh) else piece


def _rings_of(piece: Piece, transform: Array) -> list[Array]:
    if isinstance(piece, Extrusion) and abs(transform[2, 2]) > 0.999 and (footprint := piece.footprint):
        rings = []
        for loop in (footprint.outer, *footprint.holes):
            corners = curves.flattened(loop, _SAGITTA)[:-1]
            is_right = (curves.signed_area(loop) * transform[2, 2] > 0) == (loop is footprint.outer)
            if corners:
                rings.append(transformed(transform, np.array(corners if is_right else corners[::-1]))[:, :2])
        return rings
    points = transformed(transform, _points_of(piece))[:, :2]
    if not _is_on_earth(points):
        return []
    shadow = _shadow_of(points, piece if isinstance(piece, Mesh) else None)
    return [np.array(ring.coords)[:-1] for each in polygons_of(shadow) for ring in _oriented(each)]


def _shadow_of(points: Array, mesh: Mesh | None) -> Shape:
    import shapely

    hull = shapely.linestrings(np.concatenate([points, points[:1]])).convex_hull
    if mesh is None:
        return hull
    triangles = shapely.polygons(points[mesh.triangles])
    with suppress(shapely.errors.GEOSException):
        return shapely.union_all(triangles[shapely.area(triangles) > 1e-8]).simplify(_SAGITTA)
    return hull


def _oriented(polygon: Shape) -> list[Shape]:
    from shapely.geometry.polygon import orient

    polygon = orient(polygon)
    return [polygon.exterior, *polygon.interiors]
