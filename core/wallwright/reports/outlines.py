"""Where elements stand in the world, closely enough to draw a plan and to aim a camera."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from wallwright.elements.element import Wall, element_of
from wallwright.elements.survey import Survey
from wallwright.findings import Finding
from wallwright.geometry import curves
from wallwright.geometry.axes import patch
from wallwright.geometry.regions import Shape, polygons_of
from wallwright.geometry.solids import Extrusion, Mesh
from wallwright.geometry.transforms import Array, transformed
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, Unmeasurable, by_step_id

# Geometry that is broken or has no extent costs its drawing, never the report.
UNDRAWABLE = (Unmeasurable, NotClosed, ArithmeticError, IndexError, ValueError)

# Levels of parts. To follow more would make a long chain of wholes quadratic.
_DEEPEST = 6
_SAGITTA = 0.005
_NOWHERE: Array = np.empty((0, 3))


def entity_of(survey: Survey, finding: Finding) -> Entity | None:
    """Return the offender, or None where the finding is about the file or a statement that was not read."""
    return by_step_id(survey.ifc, finding.step_id) if finding.step_id else None


def offenders_in(survey: Survey, findings: Iterable[Finding]) -> list[Entity]:
    """Return each element at fault once, with both of those that a fault lies between."""
    step_ids = dict.fromkeys(step_id for finding in findings for step_id in finding.step_ids)
    return [entity for step_id in step_ids if (entity := by_step_id(survey.ifc, step_id))]


class Outlines:
    """Outlines are in metres and world coordinates. An element that cannot be placed has none."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self._points: dict[int, Array] = {}
        self._rings: dict[int, list[Array]] = {}

    def bearers_of(self, element: Entity) -> list[Entity]:
        """Return the products that show an element: itself, a whole's parts, or a type's occurrences."""
        level = [link.other for link in self.survey.typing.below(element)] or [element]
        bearers: dict[int, Entity] = {}
        for depth in range(_DEEPEST, -1, -1):
            below: dict[int, Entity] = {}
            for product in level:
                whole = element_of(self.survey, product)
                if depth and whole.parts and not whole.has_body:
                    below.update((part.step_id, part.entity) for part in whole.parts)
                elif product.is_a("IfcProduct"):
                    bearers[product.id()] = product
            level = list(below.values())
        return list(bearers.values())

    def points(self, product: Entity) -> Array:
        """Return the points of a product's Body, or else of its Axis, or else its origin."""
        if product.id() not in self._points:
            points = _NOWHERE
            with suppress(*UNDRAWABLE):
                local = [piece.points for piece in self._pieces(product)] or [self._trace(product)]
                points = transformed(self.survey.placements.world(product), np.concatenate(local))
            self._points[product.id()] = points if _is_on_earth(points) else _NOWHERE
        return self._points[product.id()]

    def rings(self, element: Entity) -> list[Array]:
        """Return an outline from above, with holes clockwise. Without a Body it is a line or a point."""
        rings = [ring for bearer in self.bearers_of(element) for ring in self._own_rings(bearer)]
        if not rings:
            with suppress(*UNDRAWABLE):
                trace = transformed(self.survey.placements.world(element), self._trace(element))[:, :2]
                rings = [np.concatenate([trace, trace[-2:0:-1]])]
        return [ring for ring in rings if len(ring) and _is_on_earth(ring)]

    def _own_rings(self, product: Entity) -> list[Array]:
        rings = self._rings.get(product.id())
        if rings is None:
            rings = self._rings[product.id()] = []
            with suppress(*UNDRAWABLE):
                transform = self.survey.placements.world(product)
                rings += [ring for piece in self._pieces(product) for ring in _rings_of(piece, transform)]
        return rings

    def gaps(self, entity: Entity) -> list[Array]:
        """Return the outlines of the places where a wall's openings interrupt it."""
        wall, rings = element_of(self.survey, entity), []
        if not (isinstance(wall, Wall) and wall.openings):
            return []
        with suppress(*UNDRAWABLE):
            sides, axis = wall.section.sides, wall.axis
            for void in wall.opening_shapes():
                along = [axis.along((x, y)) for x, y, _ in void.solid.base.points.tolist()]
                reach = max(min(along), sides.first), min(max(along), sides.last)
                if reach[0] < reach[1]:
                    outer = patch(axis, sides.low, sides.high, reach, reach).outer
                    rings.append(
                        transformed(wall.placement, np.array(curves.flattened(outer, _SAGITTA)))[:, :2]
                    )
        return [ring for ring in rings if len(ring) and _is_on_earth(ring)]

    def _pieces(self, product: Entity) -> list[Extrusion | Mesh]:
        """Return its solids before their cuts. Only a wall's are read in full, as faces are slow to read."""
        element = element_of(self.survey, product)
        with suppress(*UNDRAWABLE):
            if isinstance(element, Wall):
                return [solid.base for solid in element.body]
        return [solid.base for solid in element.rough_body]

    def _trace(self, product: Entity) -> Array:
        """Return the points of a wall's Axis, or else just the product's origin."""
        wall = element_of(self.survey, product)
        with suppress(*UNDRAWABLE):
            if isinstance(wall, Wall) and wall.drawn_axis and wall.drawn_axis.path:
                return np.array([(x, y, 0.0) for x, y in curves.flattened(wall.drawn_axis.path, _SAGITTA)])
        return np.zeros((1, 3))


def _is_on_earth(points: Array) -> bool:
    return bool((np.abs(points) < 1e9).all())


def _rings_of(piece: Extrusion | Mesh, transform: Array) -> list[Array]:
    if isinstance(piece, Extrusion) and abs(transform[2, 2]) > 0.999 and (footprint := piece.footprint):
        rings = []
        for loop in (footprint.outer, *footprint.holes):
            corners = curves.flattened(loop, _SAGITTA)[:-1]
            is_right = (curves.signed_area(loop) * transform[2, 2] > 0) == (loop is footprint.outer)
            if corners:
                rings.append(transformed(transform, np.array(corners if is_right else corners[::-1]))[:, :2])
        return rings
    points = transformed(transform, piece.points)[:, :2]
    if not _is_on_earth(points):
        return []
    shadow = _shadow_of(points, piece if isinstance(piece, Mesh) and len(piece.triangles) else None)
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
