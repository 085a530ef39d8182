"""Elements that are no plain plate: linings, skirtings, downstands, and profiles with holes."""

import pytest

import wallwright
from building import SCHEMAS, Building
from converting import convert, parts_of
from slabs import RECTANGLE, in_section, slab, span, usage


@pytest.fixture(params=SCHEMAS)
def b(request):
    return Building(request.param, {"IFC2X3": "ft", "IFC4": "mm", "IFC4X3": "m"}[request.param])


def lining(b, length, width, height):
    """A band of 20 mm round a room."""
    outer, inner = (
        b.polyline([(t, t), (length - t, t), (length - t, width - t), (t, width - t)], closed=True)
        for t in (0, 20)
    )
    profile = b.new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, [inner])
    return b.new("IfcExtrudedAreaSolid", profile, b.position(), b.direction(0, 0, 1), height / b.unit)


def amounts(b):
    return tuple(wallwright.takeoff(b.ifc, elements="all").total.amounts)


def assert_in_every_case(b, element, area, volume):
    expected = pytest.approx((area, area, volume, volume), rel=1e-4)
    assert amounts(b) == expected
    for case in ("elemented", "standard"):
        element, _ = convert(b.ifc, element, case, elements="all")
        assert amounts(b) == expected
    assert not element.HasOpenings


@pytest.mark.parametrize(
    ("length", "width", "height"), [(4000, 3000, 2500), (4000, 3000, 60), (20000, 1200, 2500)]
)
def test_a_lining_has_the_area_of_the_walls_and_not_of_the_floor(b, length, width, height):
    area = 2 * (length + width - 40) * height / 1e6
    covering = slab(b, "IfcCovering", body=lining(b, length, width, height), material="Tiles")
    assert_in_every_case(b, covering, area, area * 0.02)


def test_the_lining_of_a_corridor_may_be_a_mesh(b):
    halves = lining(b, 20000, 1200, 1500), lining(b, 20000, 1200, 2500)
    slab(b, "IfcCovering", body=b.new("IfcBooleanResult", "UNION", *halves), material="Tiles")
    assert amounts(b)[:2] == pytest.approx((105.8, 105.8))


@pytest.mark.parametrize(("width", "height", "area"), [(20, 60, 0.24), (100, 150, 0.4)])
def test_a_skirting_stands_and_a_strip_of_flooring_lies(b, width, height, area):
    covering = slab(b, "IfcCovering", body=b.box((0, 0, 0), (4000, width, height)), material="Oak")
    assert_in_every_case(b, covering, area, 4 * width * height / 1e6)


def test_a_slab_with_a_downstand_comes_back_as_it_was(b):
    section = [(0, -400), (300, -400), (300, 0), (4000, 0), (4000, 200), (0, 200)]
    assert_in_every_case(b, slab(b, body=in_section(b, section), material="Concrete"), 20, 4.6)


def test_the_take_off_says_that_it_leaves_out_the_face_of_a_bulkhead(b):
    section = [(0, 0), (2000, 0), (2000, 500), (4000, 500), (4000, 520), (1980, 520), (1980, 20), (0, 20)]
    slab(b, "IfcCovering", body=in_section(b, section), material="Plasterboard")
    (remark,) = wallwright.takeoff(b.ifc, elements="all").remarks
    assert "add nothing to its area" in remark.note


@pytest.mark.parametrize(
    ("shape", "sizes", "area"),
    [("Circle", (3000, 1000), 15.708), ("Rectangle", (5000, 4000, 1000), 14)],
)
def test_a_usage_counts_in_an_extrusion_of_a_hollow_profile(b, shape, sizes, area):
    place = b.new("IfcAxis2Placement2D", b.point(0, 0))
    profile = b.new(f"Ifc{shape}HollowProfileDef", "AREA", None, place, *(each / b.unit for each in sizes))
    body = b.new("IfcExtrudedAreaSolid", profile, b.position(), b.direction(0, 0, 1), 300 / b.unit)
    floor = slab(b, body=body, material=usage(b, (("Concrete", 250), ("Screed", 50)), "POSITIVE", 0))
    assert amounts(b)[3] == pytest.approx(area * 0.3, rel=1e-4)
    whole, _ = convert(b.ifc, floor, "elemented", elements="all")
    assert {part.Name: span(part) for part in parts_of(whole)} == {
        "Concrete": pytest.approx((0, 250), abs=1e-3),
        "Screed": pytest.approx((250, 300), abs=1e-3),
    }


def test_a_wall_round_a_shaft_does_not_come_back_as_a_block(b):
    wall = b.wall(ifc_class="IfcWall", axis=None, body=lining(b, 1200, 1000, 2500), material="Board")
    assert_in_every_case(b, wall, 10.8, 0.216)


@pytest.mark.parametrize(("starts", "area"), [((1000, 1500), 18.5), ((-500,), 19.5), ((1000, 1000), 19)])
def test_holes_that_overlap_or_cross_the_outline_take_only_what_is_there(b, starts, area):
    holes = [b.polyline([(x, 1000), (x + 1000, 1000), (x + 1000, 2000), (x, 2000)], True) for x in starts]
    body = b.extrusion(RECTANGLE, 300)
    body.SweptArea = b.new("IfcArbitraryProfileDefWithVoids", "AREA", None, body.SweptArea.OuterCurve, holes)
    slab(b, body=body, material="Concrete")
    assert amounts(b)[1::2] == pytest.approx((area, area * 0.3))
