"""Where walls meet, as geometry alone tells it."""

import math

import pytest

import wallwright
from building import Building
from wallwright.elements.element import all_walls
from wallwright.elements.junctions import all_meetings, junctions_of, meetings_of
from wallwright.elements.survey import Survey


def survey_of(b):
    return Survey(b.ifc, wallwright.Settings())


@pytest.mark.parametrize("make", [Building.wall, Building.elemented_wall])
@pytest.mark.parametrize(
    ("at", "degrees", "kind", "ends"),
    [
        ((4000, 300, 0), 90, "corner", (1, -1)),
        ((4300, 0, 0), 90, "corner", (1, -1)),
        ((0, 4300, 0), -90, "corner", (-1, 1)),
        ((4000, 0, 0), 40, "corner", (1, -1)),
        ((2000, 300, 0), 90, "tee", (0, -1)),
        ((2000, 320, 0), 90, "tee", (0, -1)),
        ((2000, -2000, 0), 90, "crossing", (0, 0)),
        ((4000, 100, 0), 0, "in line", (1, -1)),
        ((0, 300, 1000), 180, "in line", (-1, -1)),
    ],
)
def test_each_kind_of_meeting(make, at, degrees, kind, ends):
    b = Building()
    make(b)
    make(b, at=at, degrees=degrees)
    (meeting,) = meetings_of(all_walls(survey_of(b))[0])
    assert (meeting.kind, tuple(arm.end for arm in meeting.arms)) == (kind, ends)
    assert meeting.heights == pytest.approx((at[2] / 1000, 2.8))


@pytest.mark.parametrize(
    ("at", "degrees"),
    [((2000, 340, 0), 90), ((4000, 300, 2800), 90), ((0, 300, 0), 0), ((0, 0, 0), 0), ((4000, 300, 0), 0)],
    ids=["apart", "above", "side by side", "duplicate", "corner to corner"],
)
def test_walls_that_do_not_meet(at, degrees):
    b = Building()
    b.wall()
    b.wall(at=at, degrees=degrees)
    assert all_meetings(survey_of(b)) == []


def test_an_arm_knows_where_the_other_comes_from():
    b = Building(unit="ft")
    b.wall()
    b.wall(at=(2000, 0, 0), degrees=-90)
    ((through, branch),) = (meeting.arms for meeting in all_meetings(survey_of(b)))
    assert through.side_of(branch) == -1
    assert through.met == pytest.approx((2.0, 2.3))


def test_a_curved_wall_meets_along_its_tangent():
    b = Building()
    b.wall(radius=2000, length=1000 * math.pi)
    b.wall(at=(0, 2000, 0))
    (meeting,) = all_meetings(survey_of(b))
    assert meeting.kind == "tee"
    assert meeting.sine == pytest.approx(1, abs=0.01)


def test_meetings_at_one_place_make_one_junction():
    b = Building()
    b.wall("West")
    b.wall("East", at=(4000, 0, 0))
    b.wall("North", at=(4150, 300, 0), degrees=90)
    b.wall("Partition", at=(1000, 300, 0), degrees=90)
    junctions = junctions_of(all_meetings(survey_of(b)))
    names = sorted(sorted(arm.wall.name for arm in junction.arms) for junction in junctions)
    assert names == [["East", "North", "West"], ["Partition", "West"]]
