"""Write a model of one three-layer wall that has COUNT facets along its axis, or COUNT clippings.

detailed_wall.py facets|planes|notches COUNT OUT.ifc
"""

import math
import sys
from pathlib import Path
from typing import cast

import ifcopenshell

from benchmark import wall_field
from wallwright.ifc.entities import Entity

RADIUS, THICKNESS, HEIGHT = 20_000.0, 300.0, 2800.0


def facets(ifc: ifcopenshell.file, axis: Entity, body: Entity, count: int) -> None:
    """Bend the wall into half a polygon."""
    angles = [math.pi * n / count for n in range(count + 1)]
    outer, inner = (
        [_point(ifc, radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
        for radius in (RADIUS, RADIUS - THICKNESS / math.cos(math.pi / count / 2))
    )
    axis.Items[0].Points = outer
    body.Items[0].SweptArea.OuterCurve.Points = [*outer, *inner[::-1], outer[0]]


def planes(ifc: ifcopenshell.file, axis: Entity, body: Entity, count: int) -> None:
    """Round the wall's top with half spaces, each of which leaves a face."""
    for angle in (math.pi * (n + 1) / (count + 1) for n in range(count)):
        x, z = math.cos(angle), math.sin(angle)
        plane = _plane(ifc, (1500 + 1400 * x, 0.0, 1000 + 1400 * z), (x, 0.0, z))
        _clip(ifc, body, ifc.create_entity("IfcHalfSpaceSolid", plane, False))


def notches(ifc: ifcopenshell.file, axis: Entity, body: Entity, count: int) -> None:
    """Notch the wall's top with bounded half spaces."""
    step, plane = 2400 / count, _plane(ifc, (0.0, 0.0, HEIGHT - 200), (0.0, 0.0, 1.0))
    for left in (400 + step * n for n in range(count)):
        right = left + step / 2
        corners = [_point(ifc, x, y) for x, y in ((left, -50), (right, -50), (right, 350), (left, 350))]
        boundary = ifc.create_entity("IfcPolyline", [*corners, corners[0]])
        origin = body.ContextOfItems.ParentContext.WorldCoordinateSystem
        _clip(ifc, body, ifc.create_entity("IfcPolygonalBoundedHalfSpace", plane, False, origin, boundary))


DETAILS = {each.__name__: each for each in (facets, planes, notches)}


def _point(ifc: ifcopenshell.file, *coordinates: float) -> Entity:
    return cast(Entity, ifc.create_entity("IfcCartesianPoint", [float(each) for each in coordinates]))


def _plane(ifc: ifcopenshell.file, at: tuple[float, ...], normal: tuple[float, ...]) -> Entity:
    directions = (ifc.create_entity("IfcDirection", each) for each in (normal, (0.0, 1.0, 0.0)))
    position = ifc.create_entity("IfcAxis2Placement3D", _point(ifc, *at), *directions)
    return cast(Entity, ifc.create_entity("IfcPlane", position))


def _clip(ifc: ifcopenshell.file, body: Entity, half_space: Entity) -> None:
    body.Items = [ifc.create_entity("IfcBooleanClippingResult", "DIFFERENCE", body.Items[0], half_space)]
    body.RepresentationType = "Clipping"


def write(detail: str, count: int, path: str | Path) -> None:
    wall_field.write(1, str(path))
    ifc = ifcopenshell.file.from_string(Path(path).read_text(encoding="ascii"))
    axis, body = ifc.by_type("IfcWall")[0].Representation.Representations
    DETAILS[detail](ifc, axis, body, count)
    ifc.write(path)


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in DETAILS:
        sys.exit(__doc__)
    write(sys.argv[1], int(sys.argv[2]), sys.argv[3])
