"""Where elements stand in the world, closely enough to draw a plan and to aim a camera."""

from contextlib import suppress
from typing import TypeAlias

import numpy as np

from wallwright.findings import Finding
from wallwright.geometry import curves
from wallwright.geometry.axes import patch
from wallwright.geometry.frames import Array, transformed
from wallwright.geometry.regions import Shape, polygons_of
from wallwright.geometry.solids import Extrusion, Mesh
from wallwright.model.entities import Entity, Unmeasurable, ref, refs, value
from wallwright.model.index import Index, representation_of
from wallwright.model.solids import first_operand, solids_of
from wallwright.model.walls import Wall

# A body's piece: a solid before its cuts, or only its corners where its faces would be slow to read.
Piece: TypeAlias = Extrusion | Mesh | Array

_SAGITTA = 0.005
_NOWHERE: Array = np.empty((0, 3))


def entity_of(index: Index, finding: Finding) -> Entity | None:
    """None where the finding is about the file, or about a statement that could not be read."""
    with suppress(RuntimeError, OverflowError):
        return index.ifc.by_id(finding.step_id) if finding.step_id else None
    return None


class Outlines:
    """Answers in metres and world coordinates, with nothing where an element cannot be placed."""

    def __init__(self, index: Index) -> None:
        self.index = index
        self._points: dict[int, Array] = {}
        self._corners: dict[int, Array] = {}

    def bearers_of(self, element: Entity) -> list[Entity]:
        """The products by which it is seen: itself, a whole's leaves, or a type's occurrences."""
        products = [link.other for link in self.index.typing.below(element)] or [element]
        return [
            bearer
            for product in products
            if product.is_a("IfcProduct")
            for bearer in (self._leaves_in_place_of(product) or [product])
        ]

    def _leaves_in_place_of(self, product: Entity) -> list[Entity]:
        if not product.is_a("IfcElement") or not self.index.aggregation.below(product):
            return []
        return [] if representation_of(product, "Body") else self.index.leaves_of(product)

    def points(self, product: Entity) -> Array:
        """Of its Body, or else of its Axis, or else its origin."""
        if product.id() not in self._points:
            try:
                frame = self.index.placements.world(product)
                local = [_points_of(piece) for piece in self._pieces(product)] or [self._trace(product)]
                points = transformed(frame, np.concatenate(local))
            except Unmeasurable:
                points = _NOWHERE
            self._points[product.id()] = points if _is_on_earth(points) else _NOWHERE
        return self._points[product.id()]

    def rings(self, element: Entity) -> list[Array]:
        """Its outline from above. Holes run clockwise. Without a Body, one line or one point."""
        rings: list[Array] = []
        for bearer in self.bearers_of(element):
            with suppress(Unmeasurable):
                frame = self.index.placements.world(bearer)
                rings += [ring for piece in self._pieces(bearer) for ring in _rings_of(piece, frame)]
        if not rings:
            with suppress(Unmeasurable):
                trace = transformed(self.index.placements.world(element), self._trace(element))[:, :2]
                rings = [np.concatenate([trace, trace[-2:0:-1]])]
        return [ring for ring in rings if len(ring) and _is_on_earth(ring)]

    def gaps(self, entity: Entity) -> list[Array]:
        """Where the openings of a wall interrupt it."""
        openings = self.index.openings_of(entity)
        if not openings:
            return []
        wall, rings = Wall(self.index, entity), []
        with suppress(Unmeasurable):
            sides, axis = wall.sides, wall.axis
            for solid in wall.openings:
                along = [axis.along((x, y)) for x, y, _ in solid.base.points.tolist()]
                reach = max(min(along), sides.first), min(max(along), sides.last)
                if reach[0] < reach[1]:
                    outer = patch(axis, sides.low, sides.high, reach, reach).outer
                    rings.append(transformed(wall.frame, np.array(curves.flattened(outer, _SAGITTA)))[:, :2])
        return [ring for ring in rings if len(ring) and _is_on_earth(ring)]

    def _pieces(self, product: Entity) -> list[Piece]:
        pieces: list[Piece] = []
        for item in refs(representation_of(product, "Body"), "Items"):
            with suppress(Unmeasurable):
                pieces += self._pieces_of(item, faces=product.is_a("IfcWall"))
        return pieces

    def _pieces_of(self, item: Entity, faces: bool, depth: int = 0) -> list[Piece]:
        """Never through the kernel, which would take longer than the whole check."""
        item, _ = first_operand(item)
        if item.is_a("IfcMappedItem") and depth < 4:
            frame = self.index.placements.mapping(item)
            sources = refs(ref(ref(item, "MappingSource"), "MappedRepresentation"), "Items")
            pieces = [piece for source in sources for piece in self._pieces_of(source, faces, depth + 1)]
            return [
                p.moved(frame) if isinstance(p, Extrusion | Mesh) else transformed(frame, p) for p in pieces
            ]
        is_faceted = item.is_a("IfcFacetedBrep") or item.is_a("IfcTessellatedFaceSet")
        if item.is_a() == "IfcExtrudedAreaSolid" or (faces and is_faceted):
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
        with suppress(Unmeasurable):
            if product.is_a("IfcWall") and (path := Wall(self.index, product).axis_path):
                return np.array([(x, y, 0.0) for x, y in curves.flattened(path, _SAGITTA)])
        return np.zeros((1, 3))


def _is_on_earth(points: Array) -> bool:
    return bool((np.abs(points) < 1e9).all())


def _points_of(piece: Piece) -> Array:
    return piece.points if isinstance(piece, Extrusion | Mesh) else piece


def _rings_of(piece: Piece, frame: Array) -> list[Array]:
    if isinstance(piece, Extrusion) and abs(frame[2, 2]) > 0.999 and (footprint := piece.footprint):
        rings = []
        for loop in (footprint.outer, *footprint.holes):
            corners = curves.flattened(loop, _SAGITTA)[:-1]
            is_right = (curves.signed_area(loop) * frame[2, 2] > 0) == (loop is footprint.outer)
            if corners:
                rings.append(transformed(frame, np.array(corners if is_right else corners[::-1]))[:, :2])
        return rings
    points = transformed(frame, _points_of(piece))[:, :2]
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
