"""Which layers become frames, where junctions put studs, and the quantities of members."""

import math

import ifcopenshell.geom
import ifcopenshell.util.element as element_util
import pytest

from building import Building
from converting import convert, parts_of
from wallwright import FramingSettings

BARE = {"insulation": False, "sheets": False}


def framed(b, wall, quantities=False, **settings):
    framing = FramingSettings(**BARE | settings)
    return convert(b.ifc, wall, "elemented", framing=framing, quantities=quantities)


def small_wall(b, layers=(("Timber studs", 95),), **given):
    return b.wall(length=1200, height=1200, layers=layers, **given)


def test_a_lining_that_is_named_for_its_stud_wall_is_not_framed():
    b = Building()
    wall, result = framed(b, small_wall(b, [("Stud wall plasterboard", 25), ("Timber studs", 95)]))
    assert [part.is_a() for part in parts_of(wall)].count("IfcBuildingElementPart") == 1
    assert not result.notes


@pytest.mark.parametrize(
    ("depth", "drills", "is_noted"), [(50, True, True), (50, False, False), (95, True, False)]
)
def test_studs_that_are_too_shallow_for_their_service_holes_are_noted(depth, drills, is_noted):
    b = Building()
    _, result = framed(b, small_wall(b, [("Timber studs", depth)]), service_holes=drills)
    assert ("The studs of layer 1 are too shallow for service holes." in result.notes) == is_noted


def test_a_service_hole_takes_two_discs_from_a_studs_surface_and_adds_its_bore():
    b = Building()
    wall, _ = framed(b, small_wall(b), quantities=True, service_holes=True)
    stud = next(part for part in parts_of(wall) if part.HasOpenings)
    found = element_util.get_psets(stud)["Qto_MemberBaseQuantities"]
    bore, discs = math.pi * 0.025 * 0.045, 2 * math.pi * 0.0125**2
    assert found["NetSurfaceArea"] - found["GrossSurfaceArea"] == pytest.approx(bore - discs, rel=0.02)


def test_a_bevelled_stud_has_the_section_of_its_blank():
    b = Building()
    body = b.clipped(b.box((0, 0, 0), (1200, 95, 2400)), (0, 0, 1200), (-1, 0, 2))
    wall, _ = framed(b, small_wall(b, body=body), quantities=True)
    members = [part for part in parts_of(wall) if part.is_a("IfcMember")]
    sections = [
        element_util.get_psets(each)["Qto_MemberBaseQuantities"]["CrossSectionArea"] for each in members
    ]
    assert len(members) >= 5
    assert sections == pytest.approx([0.045 * 0.095] * len(members))


def backers_of(wall):
    """Return where each backer stud starts along the wall, in millimetres."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shapes = [ifcopenshell.geom.create_shape(settings, p) for p in parts_of(wall) if p.Name == "Backer stud"]
    return sorted(1000 * min(shape.geometry.verts[::3]) for shape in shapes)


def test_backers_stand_where_an_oblique_wall_passes_through_the_nearer_face():
    b = Building()
    wall = small_wall(b)
    b.wall("Oblique", layers=[("Brick", 50)], at=(350, 95, 0), degrees=45)
    assert backers_of(framed(b, wall)[0]) == pytest.approx([350 - 50 * math.sqrt(2) - 45, 350], abs=0.01)


@pytest.mark.parametrize(("foot", "count"), [(0, 2), (800, 0)])
def test_a_bulkhead_that_meets_less_than_half_a_metre_of_the_wall_gets_no_backers(foot, count):
    b = Building()
    wall = small_wall(b)
    body = b.box((0, 0, foot), (2000, 50, 1200))
    b.wall("Bulkhead", layers=[("Brick", 50)], body=body, at=(350, 95, 0), degrees=90)
    assert len(backers_of(framed(b, wall)[0])) == count
