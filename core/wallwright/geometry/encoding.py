"""Turns solids into plain lists and dictionaries and back, as `Wallwright_Conversion` stores them."""

from typing import Any

import numpy as np

from wallwright.geometry.curves import Edge, Path
from wallwright.geometry.regions import Region
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.geometry.transforms import Vector, transform_at, unit


def encode(shape: Solid | HalfSpace | Extrusion | Mesh) -> dict[str, Any]:
    """Return the shape as data that JSON can hold."""
    match shape:
        case Solid():
            return encode(shape.base) | ({"cuts": [encode(cut) for cut in shape.cuts]} if shape.cuts else {})
        case HalfSpace():
            boundary = {"boundary": encode(shape.boundary)} if shape.boundary else {}
            return {"point": _numbers(shape.point), "normal": _numbers(shape.normal), **boundary}
        case Mesh():
            return {"points": _numbers(shape.points), "triangles": shape.triangles.tolist()}
        case Extrusion():
            loops = shape.profile.outer, *shape.profile.holes
            return {
                "loops": [[_numbers([*edge.start, *(edge.via or ())]) for edge in loop] for loop in loops],
                # Stored models have the transform under this key.
                "frame": _numbers(shape.transform[:3, [3, 2, 0]].T),
                "direction": _numbers(shape.direction),
                "depth": round(shape.depth, 12),
            }


def decode(data: dict[str, Any]) -> Solid:
    """Return the solid that `encode` turned into `data`.

    Raises ValueError, KeyError, TypeError or IndexError for data of another form.
    """
    cuts = tuple(_half_space(cut) if "normal" in cut else decode(cut) for cut in data.get("cuts", ()))
    if "triangles" in data:
        points, triangles = (
            np.array(data["points"], dtype=np.float64),
            np.array(data["triangles"], dtype=np.int64),
        )
        return Solid(Mesh(points.reshape(-1, 3), triangles.reshape(-1, 3)), cuts)
    return Solid(_extrusion(data), cuts)


def _numbers(numbers: Any) -> Any:
    """Return the numbers rounded, as lists. Adding zero turns -0.0 into 0.0."""
    if isinstance(numbers, list | tuple):
        return [round(float(each), 12) + 0.0 for each in numbers]
    return (np.round(numbers, 12) + 0.0).tolist()


def _vector(numbers: list[float]) -> Vector:
    x, y, z = map(float, numbers)
    return x, y, z


def _half_space(data: dict[str, Any]) -> HalfSpace:
    boundary = _extrusion(data["boundary"]) if "boundary" in data else None
    return HalfSpace(_vector(data["point"]), unit(data["normal"]), boundary)


def _extrusion(data: dict[str, Any]) -> Extrusion:
    outer, *holes = map(_loop, data["loops"])
    transform = transform_at(*map(_vector, data["frame"]))
    return Extrusion(Region(outer, tuple(holes)), transform, float(data["depth"]), unit(data["direction"]))


def _loop(corners: list[list[float]]) -> Path:
    return tuple(
        Edge((x, y), (after[0], after[1]), (via[0], via[1]) if via else None)
        for (x, y, *via), after in zip(corners, [*corners[1:], corners[0]], strict=True)
    )
