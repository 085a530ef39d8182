"""IFC curves and profiles, as paths and regions in metres."""

import math
from collections.abc import Callable

from wallwright.geometry import curves
from wallwright.geometry.curves import Circle, Edge, Path, Point
from wallwright.geometry.regions import Region, regions_of, without_stray_holes
from wallwright.geometry.transforms import IDENTITY, Transform
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, number, ref, refs, text, value
from wallwright.ifc.index import Index
from wallwright.ifc.kernel import tessellate
from wallwright.ifc.placements import direction_of, point_of

_DEEPEST = 20
# How far the chords of a traced curve may stray from it, in metres.
_DEFLECTION = 2e-5


class NoParameters(Unmeasurable):
    """Raised for geometry that may be sound, but that only the kernel can read."""


def path_of(index: Index, curve: Entity | None, depth: int = 0) -> Path:
    """Return a curve as seen in plan, which drops any third coordinate."""
    if curve is None:
        raise Unmeasurable("a curve is missing")
    if depth > _DEEPEST:
        raise Unmeasurable(f"the curve #{curve.id()} is a part of itself")
    match curve.is_a():
        case "IfcPolyline":
            return curves.polyline(_plan_point(index, point) for point in refs(curve, "Points"))
        case "IfcIndexedPolyCurve":
            return _indexed(index, curve)
        case "IfcCompositeCurve" | "Ifc2DCompositeCurve":
            return _composite(index, curve, depth)
        case "IfcTrimmedCurve":
            return _trimmed(index, curve)
        case "IfcCircle":
            circle = Circle((0.0, 0.0), length_of(index, curve, "Radius"))
            return curves.mapped(circle.arc(0, math.tau), mover(_position(index, curve)))
    if curve.is_a("IfcCurve"):
        raise NoParameters(f"it is drawn with an {curve.is_a()}")
    raise Unmeasurable(f"{curve.is_a()} #{curve.id()} stands where a curve should")


def traced_path(index: Index, curve: Entity) -> Path:
    """Return a curve of any kind, such as an ellipse or a spline, as the kernel's short chords."""
    points, edges, _ = tessellate(index, curve, _DEFLECTION)
    chords = [curves.polyline((x, y) for x, y, _ in points[edge].tolist()) for edge in edges]
    return _chained([chord for chord in chords if chord])


def regions_of_profile(index: Index, profile: Entity | None, depth: int = 0) -> list[Region]:
    if profile is None or not is_a(profile, "IfcProfileDef") or depth > _DEEPEST:
        raise Unmeasurable("an extrusion has no profile")
    match profile.is_a():
        case "IfcArbitraryClosedProfileDef" | "IfcArbitraryProfileDefWithVoids":
            loops = [ref(profile, "OuterCurve"), *refs(profile, "InnerCurves")]
            outer, *holes = (curves.closed(path_of(index, loop)) for loop in loops)
            region = Region(outer, tuple(holes))
            if holes and (pieces := without_stray_holes(region)):
                return pieces
        case "IfcRectangleProfileDef":
            x, y = length_of(index, profile, "XDim") / 2, length_of(index, profile, "YDim") / 2
            a, b, c, d = map(mover(_position(index, profile)), [(-x, -y), (x, -y), (x, y), (-x, y)])
            return [Region((Edge(a, b), Edge(b, c), Edge(c, d), Edge(d, a)))]
        case "IfcCircleProfileDef":
            circle = Circle((0.0, 0.0), length_of(index, profile, "Radius"))
            region = Region(circle.arc(0, math.tau)).mapped(mover(_position(index, profile)))
        case "IfcCircleHollowProfileDef":
            radius = length_of(index, profile, "Radius")
            bore = radius - length_of(index, profile, "WallThickness")
            outer, *holes = (Circle((0.0, 0.0), each).arc(0, math.tau) for each in (radius, bore) if each > 0)
            region = Region(outer, tuple(holes)).mapped(mover(_position(index, profile)))
        case "IfcRectangleHollowProfileDef" if not any(
            number(profile, f"{side}FilletRadius") for side in ("Inner", "Outer")
        ):
            x, y = length_of(index, profile, "XDim") / 2, length_of(index, profile, "YDim") / 2
            insets = (each for each in (0.0, length_of(index, profile, "WallThickness")) if each < min(x, y))
            corners = ([(t - x, t - y), (x - t, t - y), (x - t, y - t), (t - x, y - t)] for t in insets)
            outer, *holes = (Region.within(each).outer for each in corners)
            region = Region(outer, tuple(holes)).mapped(mover(_position(index, profile)))
        case "IfcCompositeProfileDef":
            return [
                r for each in refs(profile, "Profiles") for r in regions_of_profile(index, each, depth + 1)
            ]
        case "IfcDerivedProfileDef" | "IfcMirroredProfileDef":
            return _derived(index, profile, depth)
        case other:
            raise NoParameters(f"its profile is an {other}")
    if not region.outer or (region.area < 1e-12 and region.shape.area < 1e-12):
        raise Unmeasurable(f"the profile #{profile.id()} has no area")
    return [region]


def _derived(index: Index, profile: Entity, depth: int) -> list[Region]:
    """Return the regions of a derived profile. We move them ourselves, since the kernel misplaces them."""
    parent = ref(profile, "ParentProfile")
    try:
        regions = regions_of_profile(index, parent, depth + 1)
    except NoParameters:
        regions = _traced_regions(index, parent or profile)
    if profile.is_a("IfcMirroredProfileDef"):
        return [region.mapped(lambda point: (-point[0], point[1])) for region in regions]
    operator = ref(profile, "Operator", "IfcCartesianTransformationOperator")
    if operator is None:
        raise Unmeasurable(f"the derived profile #{profile.id()} has no operator")
    transform = index.placements.operator(operator)
    keeps_arcs = math.isclose(math.hypot(*transform[:2, 0]), math.hypot(*transform[:2, 1]))
    return [(region if keeps_arcs else region.straightened()).mapped(mover(transform)) for region in regions]


def _traced_regions(index: Index, profile: Entity) -> list[Region]:
    import shapely

    points, edges, _ = tessellate(index, profile, curves.COARSE)
    regions = (
        regions_of(shapely.build_area(shapely.multilinestrings(points[edges][..., :2]))) if edges else []
    )
    if not regions:
        raise Unmeasurable(f"the profile #{profile.id()} has no area")
    return regions


def length_of(index: Index, entity: Entity, attribute: str) -> float:
    """Return a length attribute in metres. Raise Unmeasurable unless it is positive."""
    length = number(entity, attribute)
    if length is None or length <= 0:
        raise Unmeasurable(f"{entity.is_a()} #{entity.id()} has no positive {attribute}")
    return length * index.units.length


def _plan_point(index: Index, point: Entity | None) -> Point:
    return point_of(point, index.units)[:2]


def _position(index: Index, entity: Entity) -> Transform:
    return index.placements.position(ref(entity, "Position"))


def mover(transform: Transform) -> Callable[[Point], Point]:
    """Return a function that applies the transform to a point in plan."""
    if transform is IDENTITY:
        return lambda point: point
    (a, b, _, x), (c, d, _, y) = transform[:2].tolist()
    return lambda point: (a * point[0] + b * point[1] + x, c * point[0] + d * point[1] + y)


def _indexed(index: Index, curve: Entity) -> Path:
    scale, segments = index.units.length, refs(curve, "Segments")
    try:
        points = [(each[0] * scale, each[1] * scale) for each in value(ref(curve, "Points"), "CoordList")]
        edges: list[Edge] = []
        for segment in segments:
            corners = [points[n - 1] for n in segment[0]]
            edges += (
                [curves.edge_through(*corners)] if segment.is_a("IfcArcIndex") else curves.polyline(corners)
            )
    except (TypeError, IndexError):
        raise Unmeasurable(f"the curve #{curve.id()} lacks some of its points") from None
    return _chained([(edge,) for edge in edges]) if segments else curves.polyline(points)


def _composite(index: Index, curve: Entity, depth: int) -> Path:
    pieces = []
    for segment in refs(curve, "Segments"):
        if segment.is_a("IfcCurveSegment"):
            raise NoParameters("it is drawn with an IfcCurveSegment")
        path = path_of(index, ref(segment, "ParentCurve"), depth + 1)
        pieces.append(curves.reversed_path(path) if value(segment, "SameSense") is False else path)
    return _chained([piece for piece in pieces if piece])


def _chained(pieces: list[Path]) -> Path:
    """Join the pieces into one path. Exporters often get a piece's sense wrong, so its ends decide."""

    def gap(point: Point, piece: Path) -> float:
        return min(math.dist(point, piece[0].start), math.dist(point, piece[-1].end))

    edges = list(pieces[0]) if pieces else []
    if len(pieces) > 1 and gap(edges[0].start, pieces[1]) + 1e-4 < gap(edges[-1].end, pieces[1]):
        edges = list(curves.reversed_path(pieces[0]))
    for piece in pieces[1:]:
        end = edges[-1].end
        if math.dist(end, piece[-1].end) + 1e-4 < math.dist(end, piece[0].start):
            piece = curves.reversed_path(piece)
        if math.dist(end, piece[0].start) < 1e-5:
            edges += [piece[0]._replace(start=end), *piece[1:]]
        else:
            edges += [Edge(end, piece[0].start), *piece]
    return tuple(edges)


def _trimmed(index: Index, curve: Entity) -> Path:
    basis = ref(curve, "BasisCurve")
    if basis is None:
        raise Unmeasurable(f"the trimmed curve #{curve.id()} has no basis")
    trims = [_trim(index, curve, name) for name in ("Trim1", "Trim2")]
    if basis.is_a("IfcLine"):
        (x, y), vector = _plan_point(index, ref(basis, "Pnt")), ref(basis, "Dir")
        dx, dy, dz = direction_of(ref(vector, "Orientation"))
        pace = (number(vector, "Magnitude") or 1.0) * index.units.length / (math.hypot(dx, dy, dz) or 1.0)
        return curves.polyline(
            t if isinstance(t, tuple) else (x + dx * pace * t, y + dy * pace * t) for t in trims
        )
    if not basis.is_a("IfcCircle"):
        raise NoParameters(f"it is drawn with a trimmed {basis.is_a()}")
    transform = _position(index, basis)
    (a, b, _, x), (c, d, _, y) = transform[:2].tolist()

    def angle(trim: Point | float) -> float:
        if isinstance(trim, tuple):
            return math.atan2(b * (trim[0] - x) + d * (trim[1] - y), a * (trim[0] - x) + c * (trim[1] - y))
        return trim * index.units.angle

    first, last = map(angle, trims)
    sense = -1 if value(curve, "SenseAgreement") is False else 1
    sweep = (sense * (last - first)) % math.tau
    circle = Circle((0.0, 0.0), length_of(index, basis, "Radius"))
    return curves.mapped(circle.arc(first, sense * (sweep if sweep > 1e-9 else math.tau)), mover(transform))


def _trim(index: Index, curve: Entity, attribute: str) -> Point | float:
    trims = refs(curve, attribute)
    points = [_plan_point(index, trim) for trim in trims if trim.is_a("IfcCartesianPoint")]
    parameters = [float(trim[0]) for trim in trims if not trim.id() and type(trim[0]) in (int, float)]
    if parameters and (not points or text(curve, "MasterRepresentation") == "PARAMETER"):
        return parameters[0]
    if not points:
        raise Unmeasurable(f"the trimmed curve #{curve.id()} lacks an end")
    return points[0]
