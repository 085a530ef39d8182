"""The forms of curve and mesh that exporters write, against arithmetic. Measures are in metres."""

import math

import numpy as np
import pytest

from building import Building
from wallwright.elements.element import element_of
from wallwright.elements.survey import Survey
from wallwright.elements.words import is_air
from wallwright.geometry import volumes
from wallwright.geometry.meshes import faces_of, mesh_from_faces
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import transform_at, transformed
from wallwright.settings import Settings


def measured(b, **given):
    wall = b.wall(ifc_class="IfcWall", **given)
    return element_of(Survey(b.ifc, Settings()), wall)


def half_disc(b, trims, sense, same_sense=True):
    """Of radius 1 m, closed along the x axis."""
    circle = b.new("IfcCircle", b.new("IfcAxis2Placement2D", b.point(0, 0)), 1000.0)
    arc = b.new("IfcTrimmedCurve", circle, [trims[0]], [trims[1]], sense, "UNSPECIFIED")
    curve = b.composite(arc, b.polyline([(-1000, 0), (1000, 0)]))
    curve.Segments[0].SameSense = same_sense
    return measured(b, body=b.extrusion(curve, 1000)).body[0]


@pytest.mark.parametrize(("sense", "side"), [(True, 1), (False, -1)])
def test_an_arc_trimmed_by_points_follows_its_sense(sense, side):
    b = Building()
    solid = half_disc(b, (b.point(1000, 0), b.point(-1000, 0)), sense)
    assert solid.base.volume == pytest.approx(math.pi / 2)
    assert solid.bounds[:, 1].sum() == pytest.approx(side, abs=1e-3)


@pytest.mark.parametrize("same_sense", [True, False])
def test_an_arc_trimmed_by_angles_is_read_in_the_files_unit(same_sense):
    b = Building()
    length, radian = b.project.UnitsInContext.Units
    factor = b.new("IfcMeasureWithUnit", b.new("IfcPlaneAngleMeasure", math.pi / 180), radian)
    no_dimension = b.new("IfcDimensionalExponents", *[0] * 7)
    b.project.UnitsInContext.Units = [
        length,
        b.new("IfcConversionBasedUnit", no_dimension, "PLANEANGLEUNIT", "degree", factor),
    ]
    solid = half_disc(b, [b.new("IfcParameterValue", angle) for angle in (0.0, 180.0)], True, same_sense)
    assert solid.base.volume == pytest.approx(math.pi / 2)


def test_an_indexed_curve_with_an_arc_and_a_void():
    b = Building()
    points = b.new("IfcCartesianPointList2D", [(1000.0, 0.0), (0.0, 1000.0), (-1000.0, 0.0)])
    outer = b.new(
        "IfcIndexedPolyCurve", points, [b.new("IfcArcIndex", (1, 2, 3)), b.new("IfcLineIndex", (3, 1))]
    )
    hole = b.polyline([(0, 100), (200, 100), (200, 400), (0, 400)], closed=True)
    body = b.extrusion(outer, 1000)
    body.SweptArea = b.new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, [hole])
    assert measured(b, body=body).body[0].base.volume == pytest.approx(math.pi / 2 - 0.06)


@pytest.mark.parametrize(("agrees", "left"), [(False, 4 * 2.8 - 1 * 0.8), (True, 4 * 2.8 - 1 * 2)])
def test_a_bounded_half_space_cuts_within_its_boundary_on_the_flagged_side(agrees, left):
    b = Building()
    boundary = b.polyline([(0, 0), (1000, 0), (1000, 300), (0, 300)], closed=True)
    plane = b.new("IfcPlane", b.position((0, 0, 2000)))
    cut = b.new("IfcPolygonalBoundedHalfSpace", plane, agrees, b.position((500, 0, 0)), boundary)
    body = b.new("IfcBooleanClippingResult", "DIFFERENCE", b.box((0, 0, 0), (4000, 300, 2800)), cut)
    assert volumes.union_of(measured(b, body=body).body).volume() == pytest.approx(left * 0.3)


CUBE = [(x, y, z) for z in (0, 1) for y in (0, 1) for x in (0, 1)]
SIDES = [(0, 2, 3, 1), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]


@pytest.mark.parametrize(
    "lid",
    [[(4, 5, 7, 6)], [(6, 7, 5, 4)], [(4, 8, 9, 6), (8, 5, 7, 9)]],
    ids=["sound", "flipped", "t-junctions"],
)
def test_faces_are_mended_into_a_closed_mesh(lid):
    points = np.array([*CUBE, (0.5, 0, 1), (0.5, 1, 1)], dtype=float)
    mesh = mesh_from_faces(points, [[face] for face in SIDES + lid])
    assert volumes.volume_of(Solid(mesh)).volume() == pytest.approx(1)


@pytest.mark.parametrize("share", [0.25, 0.5, 0.7])
def test_a_corner_that_only_one_face_has_on_an_edge_leaves_no_hole(share):
    points = np.array([*CUBE, (share, 0, 1), (0, share, 1)]) * (4, 0.3, 2.8)
    for angle in np.radians(range(0, 90, 5)):
        turned = transformed(transform_at(x=(np.cos(angle), np.sin(angle), 0)), points)
        mesh = mesh_from_faces(turned, [[face] for face in [*SIDES, (4, 8, 5, 7, 6, 9)]])
        assert volumes.volume_of(Solid(mesh)).volume() == pytest.approx(3.36)


def test_a_face_keeps_its_hole_on_the_way_back_from_triangles():
    b = Building()
    wall = b.wall()
    b.opening(wall)
    wall = element_of(Survey(b.ifc, Settings()), wall)
    faces = faces_of(volumes.mesh_of(volumes.union_of(wall.body) - wall.voids[0].volume))
    assert sorted(map(len, faces)) == [1] * 8 + [2] * 2


@pytest.mark.parametrize(
    "name", ["Air", "Misc. Air Layers - Air Space", "Luftschicht vertikal", "Lame d'air", "spouw"]
)
def test_names_of_air(name):
    assert is_air(name)


@pytest.mark.parametrize(
    "name", ["Stair concrete", "Air barrier", "Cavity insulation", "Luftdichtung", "Fair-faced"]
)
def test_names_of_solid_things(name):
    assert not is_air(name)
