"""Walls that meet, for the tests of joints, and their plans as IfcOpenShell's kernel draws them.

Lengths are in millimetres.
"""

import math

import ifcopenshell.geom
import numpy as np
import shapely

from converting import material_of, parts_of, shape_of

CAVITY = ("Brick", 100), ("Insulation", 80), ("Block", 140), ("Plaster", 15)
PLASTERED = ("Plaster", 15), ("Block", 140), ("Plaster", 15)
STUDS = ("Plasterboard", 12.5), ("Timber studs", 90), ("Plasterboard", 12.5)


def wall_between(
    b, name, start, end, layers=CAVITY, outline=None, *, height=2800, base=0, flipped=False, body=None
):
    """Build a wall whose layers lie to the left of a line. `outline` is its plan in the world, if no box.

    A `flipped` wall is the same, but drawn from its end with a negative sense. `body` makes its Body of the
    extrusion.
    """
    thickness, length = sum(each for _, each in layers), math.dist(start, end)
    left = (start[1] - end[1]) / length * thickness, (end[0] - start[0]) / length * thickness
    outline = outline or [start, end, np.add(end, left), np.add(start, left)]
    origin, target = (end, start) if flipped else (start, end)
    dx, dy = np.subtract(target, origin) / length
    own = (np.subtract(outline, origin) @ [[dx, -dy], [dy, dx]]).tolist()
    solid = b.extrusion(own, height)
    return b.wall(
        name,
        length=length,
        layers=layers,
        sense="NEGATIVE" if flipped else "POSITIVE",
        body=body(solid) if body else solid,
        at=(*origin, base),
        degrees=math.degrees(math.atan2(dy, dx)),
    )


def corner(b, first=CAVITY, second=CAVITY, **options):
    """Build A, 4 m along x, and B, which butts against it at x = 4 m and runs to y = 3 m."""
    a = wall_between(b, "A", (0, 0), (4000, 0), first)
    return a, wall_between(b, "B", (4000, sum(t for _, t in first)), (4000, 3000), second, **options)


def tee(b, through=CAVITY, branch=PLASTERED, **options):
    """Build A, 4 m along x, and B, which butts against its left face with its own right face at x = 2 m."""
    a = wall_between(b, "A", (0, 0), (4000, 0), through)
    return a, wall_between(b, "B", (2000, sum(t for _, t in through)), (2000, 3000), branch, **options)


def prioritise(b, layers, *priorities):
    for layer, priority in zip(b.layer_set(layers).MaterialLayers, priorities, strict=True):
        layer.Priority = priority


def mesh_of(element):
    """Return the triangles of the element's Body in the world, without its openings."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    shape = ifcopenshell.geom.create_shape(settings, element, shape_of(element, "Body"))
    points = np.array(shape.geometry.verts).reshape(-1, 3) * 1000
    return points[np.array(shape.geometry.faces, dtype=int).reshape(-1, 3)]


def section(triangles, z):
    """Return what a level cut through a closed mesh shows."""
    rings = []
    for triangle in triangles:
        ends = [
            (low + (high - low) * (z - low[2]) / (high[2] - low[2]))[:2]
            for low, high in (sorted(triangle[[n - 1, n]], key=lambda point: point[2]) for n in range(3))
            if low[2] <= z < high[2]
        ]
        rings += [shapely.LineString(ends)] if ends else []
    return shapely.build_area(shapely.union_all(rings, grid_size=1e-3)) if rings else shapely.Polygon()


def pieces(ifc, z=1001):
    """Return (wall, material, shape) for each part of each wall, cut at a height."""
    walls = ifc.by_type("IfcWall")
    return [(w.Name, material_of(p).Name, section(mesh_of(p), z)) for w in walls for p in parts_of(w)]


def found_at(cut, x, y):
    """Return (wall, material) of each piece that lies at a point."""
    return [(wall, material) for wall, material, shape in cut if shape.contains(shapely.Point(x, y))]


def bodies(ifc, z=1001):
    """Return what the Bodies of all walls fill at a height."""
    cuts = [section(mesh_of(wall), z) for wall in ifc.by_type("IfcWall") if shape_of(wall, "Body")]
    return shapely.union_all(cuts)


def assert_filled_once(shapes, room):
    """Hold shapes to filling just the room, and each part of it once."""
    whole = shapely.union_all(shapes)
    assert (whole ^ room).buffer(-0.06).is_empty
    assert abs(sum(shape.area for shape in shapes) - room.area) <= 0.01 * room.length
