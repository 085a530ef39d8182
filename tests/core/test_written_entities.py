"""The profiles, labels and owners of what a conversion or a fix writes."""

import math

import pytest

import wallwright
from building import SCHEMAS, Building
from converting import bounds, convert, parts_of, shape_of, volume
from wallwright.editing.curves import write_profile
from wallwright.editing.editor import Editor
from wallwright.elements.survey import Survey
from wallwright.geometry.regions import Region


def turned(points, degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return [(x * cos - y * sin, x * sin + y * cos) for x, y in points]


@pytest.mark.parametrize("degrees", [0, 30, 90])
@pytest.mark.parametrize("skew", [0, 300])
def test_only_a_footprint_with_square_corners_is_written_as_a_rectangle(skew, degrees):
    b = Building()
    corners = turned([(500, 100), (4500, 100), (4500 + skew, 400), (500 + skew, 400)], degrees)
    axis = b.polyline(turned([(500, 0), (4500, 0)], degrees))
    wall = b.wall(ifc_class="IfcWall", body=None, material=None, axis=axis)
    body = b.extrusion(corners, 2800)
    b.aggregate(wall, b.element("IfcBuildingElementPart", parent=wall, body=body, material="Brick"))
    wall, _ = convert(b.ifc, wall, "standard")
    xs, ys = zip(*corners, strict=True)
    assert bounds(wall) == pytest.approx([min(xs), min(ys), 0, max(xs), max(ys), 2800], abs=0.01)
    assert volume(wall) == pytest.approx(4000 * 300 * 2800)
    assert shape_of(wall, "Body").Items[0].SweptArea.is_a("IfcRectangleProfileDef") == (not skew)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_profile_whose_ends_differ_by_rounding_is_closed_by_its_first_point(schema):
    editor = Editor(Survey(Building(schema).ifc, wallwright.Settings()))
    curve = write_profile(editor, Region.within([(0, 0), (4, 0), (3, 0.3), (1e-8, 0)])).OuterCurve
    corners = curve.Points if schema == "IFC2X3" else curve.Segments[0].wrappedValue
    assert (len(corners), corners[-1]) == (4, corners[0])


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_surface_has_a_type_that_its_schema_knows(schema):
    b = Building(schema)
    wall, _ = convert(b.ifc, b.wall(), "elemented", surface=True)
    expected = "GeometricSet" if schema == "IFC2X3" else "Surface3D"
    assert shape_of(wall, "Surface").RepresentationType == expected


@pytest.mark.parametrize("schema", SCHEMAS)
def test_parts_have_the_owner_of_their_wall(schema):
    b = Building(schema)
    first, wall = b.history, b.wall()
    own = b.new(
        "IfcOwnerHistory", first.OwningUser, first.OwningApplication, None, "NOCHANGE", CreationDate=1
    )
    wall.OwnerHistory = own
    wall, _ = convert(b.ifc, wall, "elemented")
    assert {part.OwnerHistory for part in parts_of(wall)} == {own}


def test_a_wall_in_no_storey_is_put_in_the_one_at_whose_level_it_stands():
    b = Building()
    upper, wall = b.add_storey("First floor", 3000), b.wall(parent=b.building, at=(0, 0, 3000))
    b.ifc.remove(wall.ContainedInStructure[0])
    wallwright.fix(b.ifc, unsafe=True)
    assert wall.ContainedInStructure[0].RelatingStructure == upper


def test_a_surface_is_as_long_as_a_body_that_starts_before_its_axis():
    b = Building()
    wall = b.wall(body=b.box((-150, 0, 0), (4000, 300, 2800)))
    [plane] = shape_of(convert(b.ifc, wall, "elemented", surface=True)[0], "Surface").Items
    assert plane.BasisSurface.Position.Location.Coordinates == (-150, 0, 0)
    assert {p.Coordinates for p in plane.OuterBoundary.Points} == {(0, 0), (4150, 0), (4150, 2800), (0, 2800)}


def test_the_surface_of_a_curved_wall_stands_on_its_axis():
    b = Building()
    wall, _ = convert(b.ifc, b.wall(radius=2000, length=1000), "elemented", surface=True)
    feet = [each.BasisSurface.Position.Location.Coordinates for each in shape_of(wall, "Surface").Items]
    assert len(feet) > 1
    assert [math.dist(foot, (0, 2000, 0)) for foot in feet] == pytest.approx([2000] * len(feet), abs=5)
