"""Framed walls for tests: those that wallwright frames, and those of other programs."""

from collections import Counter

import ifcopenshell.geom
import manifold3d
import numpy as np

import wallwright
from building import Building

GEOMETRY = ("IfcGeometricRepresentationItem", "IfcTopologicalRepresentationItem", "IfcProfileDef")
STUD_WALL = (("Plasterboard", 15), ("Timber studs", 95), ("Plasterboard", 15))


def solid(element, openings=True):
    """Return the Body as the kernel draws it, in metres and in the world."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", not openings)
    body = next(r for r in element.Representation.Representations if r.RepresentationIdentifier == "Body")
    shape = ifcopenshell.geom.create_shape(settings, element, body)
    points, faces = np.reshape(shape.geometry.verts, (-1, 3)), np.reshape(shape.geometry.faces, (-1, 3))
    return manifold3d.Manifold(manifold3d.Mesh64(points.copy(), faces.astype(np.uint64)))


def census(ifc):
    """Count the entities of each class, but for the geometry, which may come back in another form."""
    kept = (e for e in ifc if not any(map(e.is_a, GEOMETRY)))
    return Counter(entity.is_a() for entity in kept)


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
