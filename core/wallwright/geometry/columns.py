"""Solids seen as plans that stand on one another, which is how walls are joined."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wallwright.geometry import plans, volumes
from wallwright.geometry.curves import Point, flattened
from wallwright.geometry.plans import HAIR, Plan
from wallwright.geometry.prisms import facets_of
from wallwright.geometry.regions import SLIVER, Region
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid
from wallwright.geometry.transforms import Array, Transform, transform_at
from wallwright.geometry.volumes import Volume


class Prism(NamedTuple):
    """A prism stands upright on a plan, between two heights."""

    plan: Plan
    bottom: float
    top: float

    @property
    def volume(self) -> Volume:
        return self.plan.extrude(self.top - self.bottom).translate((0.0, 0.0, self.bottom))

    @property
    def corners(self) -> Array:
        """Give the corners of its plan at both heights."""
        plan = plans.corners_of(self.plan).tolist()
        return np.array([(x, y, z) for z in (self.bottom, self.top) for x, y in plan])

    def moved(self, transform: Transform) -> "Prism":
        """Return the prism after a transform that keeps it upright."""
        rise = float(transform[2, 3])
        return Prism(plans.moved(self.plan, transform), self.bottom + rise, self.top + rise)

    def overlaps(self, other: "Prism") -> bool:
        """Tell whether the two share more than a film."""
        height = min(self.top, other.top) - max(self.bottom, other.bottom)
        return height > 2 * plans.HAIR and not plans.is_film(self.plan ^ other.plan)


def prism_of(solid: Solid) -> Prism | None:
    """Return the solid before its cuts as a prism, or None unless it is an upright extrusion."""
    base = solid.base
    if not (isinstance(base, Extrusion) and base.footprint):
        return None
    start = float(base.transform[2, 3])
    end = start + float(base.sweep[2])
    return Prism(plans.plan_of(base.footprint), min(start, end), max(start, end))


def spares(cut: HalfSpace | Solid, prism: Prism) -> bool:
    """Tell whether a cut takes nothing from a prism."""
    corners = prism.corners
    if surely_spares(cut, corners):
        return True
    if isinstance(cut, HalfSpace) and cut.boundary is None:
        return False
    (x0, y0, z0), (x1, y1, z1) = (corners.min(axis=0) - 1).tolist(), (corners.max(axis=0) + 1).tolist()
    plan = Region.within([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
    around = Solid(Extrusion(plan, transform_at((0.0, 0.0, z0)), z1 - z0), (cut,))
    return not volumes.has_substance(prism.volume - volumes.volume_of(around))


def surely_spares(cut: HalfSpace | Solid, points: Array) -> bool:
    """Tell whether a cut takes nothing from between the points. This is quick, but misses some."""
    if isinstance(cut, Solid):
        return _lie_apart(cut.bounds, points)
    if ((points - cut.point) @ cut.normal).max() < SLIVER:
        return True
    if cut.boundary is None:
        return False
    transform = cut.boundary.transform
    outline = np.array(flattened(cut.boundary.profile.outer))
    return _lie_apart(outline, (points - transform[:3, 3]) @ transform[:3, :2])


def _lie_apart(some: Array, others: Array) -> bool:
    gaps = np.maximum(some.min(axis=0) - others.max(axis=0), others.min(axis=0) - some.max(axis=0))
    return bool(gaps.max() > -SLIVER)


@dataclass(frozen=True, eq=False)
class Column:
    """A column is some solids, to be cut level at any height. It may raise NotClosed."""

    solids: Sequence[Solid]

    def heights_over(self, window: Plan) -> list[Point]:
        """Return the lowest and the highest point of each face over the window that is not plumb."""
        if self._is_plain:
            return [(height, height) for prism in self._prisms if prism for height in prism[1:]]
        box = self.volume.bounding_box()
        seen = self.volume ^ Prism(window, box[2] - 1, box[5] + 1).volume
        if self.volume.is_empty() or seen.is_empty():
            return []
        corners, normals = facets_of(seen)
        heights = corners[np.abs(normals[:, 2]) > 1e-4][:, :, 2]
        return list(zip(heights.min(axis=1).tolist(), heights.max(axis=1).tolist(), strict=True))

    def plan_at(self, height: float) -> Plan:
        """Return what a level cut at this height shows."""
        if not self._is_plain:
            return self.volume.slice(height)
        found = [prism.plan for prism in self._prisms if prism and prism.bottom < height < prism.top]
        return found[0] if len(found) == 1 else plans.welded(found)

    @cached_property
    def volume(self) -> Volume:
        return volumes.union_of(self.solids)

    @cached_property
    def _prisms(self) -> list[Prism | None]:
        return [None if solid.cuts else prism_of(solid) for solid in self.solids]

    @cached_property
    def _is_plain(self) -> bool:
        return None not in self._prisms


def distinct(heights: Iterable[float]) -> list[float]:
    """Return the heights in rising order. Of those that only rounding sets apart, the lowest is kept."""
    found: list[float] = []
    for height in sorted(heights):
        if not found or height - found[-1] > 2 * HAIR:
            found.append(height)
    return found
