"""Measures where a body's long sides lie, relative to an axis."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from wallwright.geometry import curves, volumes
from wallwright.geometry.axes import Axis, Line
from wallwright.geometry.curves import Edge, Point
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.tolerance import Tolerance

# An edge that runs across the wall more steeply than this is an end, however long it is.
_STEEPEST_SIDE = math.tan(math.radians(10))
# A join wraps a layer or more of the next wall. A lower step is a body that is too thick there.
_LOWEST_LUG = 0.005


class Stretch(NamedTuple):
    """A Stretch is an edge of the footprint, measured from the axis.

    It runs from `first` to `last` along the axis, and from `low` to `high` across it. `is_chord` says that it
    is a straight facet of a curved side.
    """

    first: float
    last: float
    low: float
    high: float
    faces_left: bool
    is_chord: bool

    @property
    def length(self) -> float:
        return self.last - self.first


@dataclass(frozen=True)
class Sides:
    """Sides holds how far a body reaches across the axis (`low`, `high`) and along it (`first`, `last`).

    `stretches` is empty unless every solid of the body has a footprint.
    """

    low: float
    high: float
    first: float
    last: float
    stretches: tuple[Stretch, ...] = ()

    @property
    def thickness(self) -> float:
        return self.high - self.low

    def main_face(self, left: bool, tolerance: Tolerance) -> float | None:
        """Return the distance from the axis at which most of the left or the right side runs.

        The result is None if no part of that side is parallel to the axis.
        """
        parallel = [s for s in self.stretches if s.faces_left == left and _is_parallel(s, tolerance)]
        levels = sorted((_level(each), each.length) for each in parallel)
        lengths = [0.0, *accumulate(length for _, length in levels)]

        def support(face: Stretch) -> float:
            first = bisect_left(levels, (_level(face) - tolerance.length, 0.0))
            last = bisect_left(levels, (_level(face) + tolerance.length, math.inf))
            return round(lengths[last] - lengths[first], 9)

        return _level(max(parallel, key=support)) if parallel else None

    def between_joins(self, tolerance: Tolerance) -> tuple[float, float] | None:
        """Return the distances of the two main faces, if all that stands out from them is a join at an end.

        In any other case the result is None.
        """
        low, high = self.main_face(False, tolerance), self.main_face(True, tolerance)
        if low is None or high is None or high <= low:
            return None
        reach = min(max(3 * (high - low), 0.6), (self.last - self.first) / 2)
        heights = [0.0]
        for stretch in self.stretches:
            height = max(low - stretch.low, stretch.high - high)
            if tolerance.exceeded_by(max(height, 0.0)) and not stretch.is_chord:
                if stretch.last > self.first + reach and stretch.first < self.last - reach:
                    return None
                heights.append(height)
        return None if 0 < max(heights) < _LOWEST_LUG else (low, high)

    def taper(self, tolerance: Tolerance) -> float:
        """Return how far a long side drifts across the axis, or zero if both sides are parallel to it."""
        drifts = [0.0]
        drifting = [s for s in self.stretches if s.high - s.low > tolerance.length and self._is_side(s)]
        for left in {stretch.faces_left for stretch in drifting}:
            slanted = [s for s in drifting if s.faces_left == left]
            parallel = sum(
                s.length for s in self.stretches if s.faces_left == left and _is_parallel(s, tolerance)
            )
            if sum(s.length for s in slanted) > max(parallel, (self.last - self.first) / 2):
                drifts.append(max(s.high for s in slanted) - min(s.low for s in slanted))
        # A side may stray by the tolerance to either hand of a parallel.
        return max(drifts) if tolerance.exceeded_by(max(drifts) / 2) else 0.0

    def _is_side(self, stretch: Stretch) -> bool:
        drift = stretch.high - stretch.low
        return drift < _STEEPEST_SIDE * stretch.length and drift < 0.95 * self.thickness


def _is_parallel(stretch: Stretch, tolerance: Tolerance) -> bool:
    drift = stretch.high - stretch.low
    return (
        stretch.length > tolerance.length
        and not tolerance.exceeded_by(drift)
        and drift < _STEEPEST_SIDE * stretch.length
    )


def _level(stretch: Stretch) -> float:
    return (stretch.low + stretch.high) / 2


def sides_of(solids: Sequence[Solid], axis: Axis, cut: bool = False) -> Sides:
    """Measure the solids from the axis: before their cuts, or after them if `cut` is set."""
    stretches: list[Stretch] = []
    points: list[Point] = []
    for solid in solids:
        base = volumes.mesh_of(volumes.volume_of(solid)) if cut and solid.cuts else solid.base
        if isinstance(base, Extrusion) and (footprint := base.footprint):
            clockwise = curves.signed_area(footprint.outer) < 0
            stretches += [_stretch(edge, axis, clockwise) for edge in footprint.outer]
        else:
            points += [(x, y) for x, y, _ in base.points.tolist()]
    across = [axis.across(p) for p in points] + [t for s in stretches for t in (s.low, s.high)]
    along = [axis.along(p) for p in points] + [t for s in stretches for t in (s.first, s.last)]
    if not across:
        return Sides(0.0, 0.0, 0.0, 0.0)
    return Sides(min(across), max(across), min(along), max(along), () if points else tuple(stretches))


def faces_along(solids: Sequence[Solid], axis: Axis, tolerance: Tolerance) -> int:
    """Return how many of the two long sides are parallel to the axis for at least half of their length."""
    sides = sides_of(solids, axis)
    half = (sides.last - sides.first) / 2
    if sides.stretches:
        parallel = [stretch for stretch in sides.stretches if _is_parallel(stretch, tolerance)]
        lengths = [sum(s.length for s in parallel if s.faces_left == left) for left in (False, True)]
    else:
        points = [(x, y) for solid in solids for x, y, _ in solid.base.points.tolist()]
        faces = (
            [axis.along(point) for point in points if not tolerance.exceeded_by(axis.across(point) - level)]
            for level in (sides.low, sides.high)
        )
        lengths = [max(face) - min(face) for face in faces if face]
    # Across the wrong axis, the ends would pass for the sides.
    return sum(length >= half for length in lengths) if sides.thickness < 2 * half else 0


def _stretch(edge: Edge, axis: Axis, clockwise: bool) -> Stretch:
    """Measure an edge from the axis.

    A straight edge beside a curved axis is taken for a facet, so only its ends are measured.
    """
    start, end = axis.along(edge.start), axis.along(edge.end)
    low, high, faces_left = axis.across(edge.start), axis.across(edge.end), (end > start) == clockwise
    if edge.via:
        between = edge.chords(curves.COARSE)
        along, across = [start, end, *map(axis.along, between)], [low, high, *map(axis.across, between)]
        return Stretch(min(along), max(along), min(across), max(across), faces_left, False)
    start, end = (start, end) if start < end else (end, start)
    low, high = (low, high) if low < high else (high, low)
    return Stretch(
        start, end, low, high, faces_left, high - low < curves.COARSE and not isinstance(axis, Line)
    )
