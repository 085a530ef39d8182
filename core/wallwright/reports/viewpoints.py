"""Viewpoints, which say which elements at fault to show, and from where."""

import math
from dataclasses import dataclass

import numpy as np

from wallwright.findings import Severity
from wallwright.geometry.transforms import Array, Vector, unit

_FIELD_OF_VIEW = 45.0
# BCF's field of view is horizontal, so a wide window shows less from top to bottom.
_WIDEST_WINDOW = 16 / 9
_PITCH = math.radians(40)
_SLANT = math.radians(30)
_MARGIN = 1.15


@dataclass(frozen=True)
class Camera:
    """A Camera is placed in metres and world coordinates. Its field of view is horizontal, in degrees."""

    eye: Vector
    direction: Vector
    up: Vector
    field_of_view: float = _FIELD_OF_VIEW


@dataclass(frozen=True)
class Viewpoint:
    """A Viewpoint holds the step ids of the elements to show in colour, and a camera.

    The camera is None if none of the elements has a position.
    """

    step_ids: tuple[int, ...]
    severity: Severity
    camera: Camera | None


def camera_on(points: Array, building: Array | None = None) -> Camera | None:
    """Return a camera that holds all the points in a 16:9 picture, or None if there are no points.

    It looks down from the side that is away from `building`, the middle of the building.
    """
    if not len(points):
        return None
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    spokes = points - centre
    # Facing the longest extent shows a wall's side rather than its end.
    _, axes = np.linalg.eigh(np.cov(spokes[:, :2].T, bias=True))
    facing = axes[:, 0] if axes[1, 0] > 1e-9 or (axes[1, 0] > -1e-9 and axes[0, 0] > 0) else -axes[:, 0]
    if building is not None and facing @ (building - centre)[:2] < -0.5:
        facing = -facing
    heading = math.atan2(facing[1], facing[0]) + _SLANT
    level = np.array([math.cos(heading), math.sin(heading), 0.0])
    direction = level * math.cos(_PITCH) + (0.0, 0.0, -math.sin(_PITCH))
    up = level * math.sin(_PITCH) + (0.0, 0.0, math.cos(_PITCH))
    aside = np.maximum(_WIDEST_WINDOW * np.abs(spokes @ up), np.abs(spokes @ np.cross(direction, up)))
    reach = _MARGIN * aside / math.tan(math.radians(_FIELD_OF_VIEW / 2)) - spokes @ direction
    x, y, z = (centre - direction * max(float(reach.max()), 2.0)).tolist()
    return Camera((x, y, z), unit(direction.tolist()), unit(up.tolist()))
