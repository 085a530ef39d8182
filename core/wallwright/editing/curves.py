"""Paths and regions as IFC curves and profiles. Arcs stay arcs."""

import math
from collections.abc import Sequence
from itertools import groupby

from wallwright.editing.editor import Editor
from wallwright.geometry.curves import Edge, Path, Point
from wallwright.geometry.regions import Region
from wallwright.geometry.tolerance import NOISE
from wallwright.ifc.entities import Entity, is_a, ref, text

# Points that a new curve may share, by their coordinates in the model's unit.
Points = dict[tuple[float, ...], Entity]


def write_point(editor: Editor, point: Sequence[float], known: Points | None = None) -> Entity:
    coordinates = tuple(map(editor.length, point))
    known = {} if known is None else known
    if coordinates not in known:
        known[coordinates] = editor.create("IfcCartesianPoint", coordinates)
    return known[coordinates]


def write_direction(editor: Editor, ratios: Sequence[float]) -> Entity:
    rounded = tuple(round(float(each), 13) + 0.0 for each in ratios)
    return editor.shared(("direction", rounded), lambda: editor.create("IfcDirection", rounded))


def write_profile(
    editor: Editor, region: Region, like: Entity | None = None, known: Points | None = None
) -> Entity:
    """Write a region as a profile, where possible in the form and with the name of the profile `like`."""
    name = text(like, "ProfileName")
    # The Reference View has no profiles by parameters.
    may_be_rectangle = like.is_a("IfcRectangleProfileDef") if like else not editor.is_reference_view
    if may_be_rectangle and _is_rectangle(region):
        return _rectangle(editor, region.outer, name)
    indexed = editor.survey.schema != "IFC2X3" and not is_a(
        ref(like, "OuterCurve"), "IfcPolyline", "IfcCompositeCurve"
    )
    outer, *holes = (write_curve(editor, loop, indexed, known) for loop in (region.outer, *region.holes))
    if holes:
        return editor.create("IfcArbitraryProfileDefWithVoids", "AREA", name, outer, holes)
    return editor.create("IfcArbitraryClosedProfileDef", "AREA", name, outer)


def write_curve(editor: Editor, path: Path, indexed: bool = False, known: Points | None = None) -> Entity:
    is_open = math.dist(path[0].start, path[-1].end) > NOISE
    if not is_open:  # IFC closes a curve only with the very point that it starts at
        path = (*path[:-1], path[-1]._replace(end=path[0].start))
    if indexed:
        return _indexed(editor, path)
    points = dict(known or {})
    pieces = []
    for is_arc, run in groupby(path, key=lambda edge: bool(edge.via)):
        edges = list(run)
        if is_arc:
            pieces += [_arc(editor, edge, points) for edge in edges]
        else:
            corners = [
                write_point(editor, point, points) for point in (edges[0].start, *(e.end for e in edges))
            ]
            pieces.append(editor.create("IfcPolyline", corners))
    if len(pieces) == 1:
        return pieces[0]
    transitions = ["CONTINUOUS"] * (len(pieces) - 1) + ["DISCONTINUOUS" if is_open else "CONTINUOUS"]
    pairs = zip(transitions, pieces, strict=True)
    segments = [
        editor.create("IfcCompositeCurveSegment", transition, True, piece) for transition, piece in pairs
    ]
    return editor.create("IfcCompositeCurve", segments, False)


def _indexed(editor: Editor, path: Path) -> Entity:
    numbers: dict[Point, int] = {}

    def number_of(point: Point) -> int:
        return numbers.setdefault((editor.length(point[0]), editor.length(point[1])), len(numbers) + 1)

    segments = []
    for is_arc, run in groupby(path, key=lambda edge: bool(edge.via)):
        edges = list(run)
        if is_arc:
            triples = ([number_of(e.start), number_of(e.middle), number_of(e.end)] for e in edges)
            segments += [editor.typed("IfcArcIndex", triple) for triple in triples]
        else:
            corners = [number_of(edges[0].start), *(number_of(edge.end) for edge in edges)]
            segments.append(editor.typed("IfcLineIndex", corners))
    return editor.create(
        "IfcIndexedPolyCurve", editor.create("IfcCartesianPointList2D", list(numbers)), segments, False
    )


def _arc(editor: Editor, edge: Edge, points: Points) -> Entity:
    """Write an arc that is trimmed by points, which mean the same in any angle unit."""
    centre, radius = edge.circle
    position = editor.create("IfcAxis2Placement2D", write_point(editor, centre, points))
    circle = editor.create("IfcCircle", position, editor.length(radius))
    trims = ([write_point(editor, point, points)] for point in (edge.start, edge.end))
    return editor.create("IfcTrimmedCurve", circle, *trims, edge.sweep > 0, "CARTESIAN")


def _is_rectangle(region: Region) -> bool:
    if region.holes or len(region.outer) != 4 or any(edge.via for edge in region.outer):
        return False
    a, b, c, d = (edge.start for edge in region.outer)
    diagonals_bisect = math.dist(Edge(a, c).middle, Edge(b, d).middle) < NOISE / 10
    x, y = b[0] - a[0], b[1] - a[1]
    return diagonals_bisect and abs(x * (c[0] - b[0]) + y * (c[1] - b[1])) < NOISE / 10 * math.hypot(x, y)


def _rectangle(editor: Editor, loop: Path, name: str | None) -> Entity:
    first, second = sorted(loop[:2], key=lambda edge: -abs(edge.end[0] - edge.start[0]) / edge.length)
    x, y = ((first.end[n] - first.start[n]) / first.length for n in (0, 1))
    heading = write_direction(editor, (x, y)) if abs(y) * first.length > NOISE / 10 else None
    centre = write_point(editor, Edge(loop[0].start, loop[2].start).middle)
    position = editor.create("IfcAxis2Placement2D", centre, heading)
    sizes = editor.length(first.length), editor.length(second.length)
    return editor.create("IfcRectangleProfileDef", "AREA", name, position, *sizes)
