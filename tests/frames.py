"""Framed walls for the tests of drawings: those that wallwright frames, and those of other programs."""

import wallwright
from building import Building

STUD_WALL = (("Plasterboard", 15), ("Timber studs", 95), ("Plasterboard", 15))


def framed(building, preset="metric-600"):
    results = wallwright.convert(building.ifc, "elemented", framing=preset)
    assert {result.status for result in results} == {"converted"}
    return building


def stud_wall(building, name="Wall", length=3600, **given):
    return building.wall(name, length=length, height=2400, **{"layers": STUD_WALL, **given})


def gable(building, name="Gable", length=7200):
    """Return a stud wall with a window, which rises at 45° from 1.2 m at each end."""
    body = building.box((0, 0, 0), (length, 125, 1200 + length / 2))
    body = building.clipped(building.clipped(body, (0, 0, 1200), (-1, 0, 1)), (length, 0, 1200), (1, 0, 1))
    wall = stud_wall(building, name, length, body=body)
    building.opening(wall, (length / 2 - 500, -100, 900), (length / 2 + 500, 200, 2100))
    return wall


def wall_in_feet():
    """Return a model with a wall of 2x4s that is 10 ft long, on precut studs of 92 5/8 in."""
    building = Building(unit="ft")
    building.wall(length=3048, height=97.125 * 25.4, layers=(("Gypsum board", 12.7), ("Wood studs", 88.9)))
    return framed(building, "us-16")


def foreign_frame(building, members, name="Foreign", **given):
    """Return a wall that is made of members, each given as (name, tag, solid) or (name, tag, low, high)."""
    wall = building.wall(name, ifc_class="IfcWall", body=None, material=None, **given)
    parts = []
    for role, tag, *shape in members:
        body = building.box(*shape) if len(shape) == 2 else shape[0]
        parts.append(building.element("IfcMember", role, parent=wall, body=body, material="Spruce"))
        parts[-1].Tag = tag
    building.aggregate(wall, *parts)
    return wall
