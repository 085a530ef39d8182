"""The legs of a wall whose plan turns corners or curves, as found from its outline alone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wallwright.geometry.axes import Axis, lefts_at
from wallwright.geometry.transforms import Array

# An outline that turns by more has a corner, and by less follows a curve.
_CORNER = math.cos(math.radians(30))
_PARALLEL = math.cos(math.radians(3))


@dataclass(frozen=True, eq=False)
class Legs:
    """`sides` holds the edges of an outline that are long sides of the wall, each as its two ends.

    `turn` says that they are longer than they look from the axis. `thickness` is that of a band with the
    outline's area and length.
    """

    sides: Array
    thickness: float
    turn: bool

    def lefts_at(self, points: Array) -> Array:
        """Return for each point a unit vector that is square to the nearest side."""
        import shapely

        tree = shapely.STRtree(shapely.linestrings(self.sides))
        runs = np.diff(self.sides[tree.nearest(shapely.points(points[:, :2]))], axis=1)[:, 0]
        return np.asarray(runs[:, ::-1] * (-1, 1) / np.linalg.norm(runs, axis=1, keepdims=True))


def legs_of(rings: Sequence[Array], axis: Axis, trusts_axis: bool) -> Legs:
    """Find the long sides of an outline, whose outer rings run counter-clockwise and whose holes do not.

    Ends and the sides of pilasters are none. What stands out from an axis that is trusted must be longer
    before it counts as a leg.
    """
    edges = np.concatenate(
        [np.empty((0, 2, 2)), *(np.stack([r, np.roll(r, -1, axis=0)], axis=1) for r in rings)]
    )
    runs = edges[:, 1] - edges[:, 0]
    lengths = np.maximum(np.linalg.norm(runs, axis=1), 1e-12)
    area = float((edges[:, 0, 0] * runs[:, 1] - edges[:, 0, 1] * runs[:, 0]).sum() / 2)
    thickness = float(lengths.sum() - math.sqrt(max(lengths.sum() ** 2 - 16 * area, 0.0))) / 4
    inward, middles = runs[:, ::-1] * (-1, 1) / lengths[:, None], edges.mean(axis=1)
    cosines = np.abs((inward * lefts_at(axis, middles)).sum(axis=1))
    shortest = max(2.5 * thickness, 0.6) if trusts_axis else 1.2 * thickness
    is_side = cosines > _PARALLEL
    chains = _chains(inward, [len(ring) for ring in rings])
    for chain in chains:
        length, middle = lengths[chain].sum(), chain[len(chain) // 2]
        if length > shortest and not is_side[chain].all():
            is_long = length > max(4 * thickness, 0.8)
            is_side[chain] |= is_long or not _holds(edges, middles[middle] + 1.6 * thickness * inward[middle])
    hidden = (lengths * (1 - cosines))[is_side].sum()
    turn = bool(hidden > 0.003 * lengths[is_side].sum())
    # A band has two ends, even where they are parallel to the axis.
    ends = [chain for chain in chains if abs(lengths[chain].sum() - thickness) < thickness / 5]
    for chain in sorted(ends, key=lambda chain: is_side[chain].any())[:2] if turn else ():
        is_side[chain] = False
    return Legs(edges[is_side], thickness, turn)


def _chains(directions: Array, counts: list[int]) -> list[Array]:
    """Return the numbers of the edges from each corner of each ring to the next."""
    chains, first = [], 0
    for count in counts:
        own = directions[first : first + count]
        corners = np.flatnonzero((own * np.roll(own, 1, axis=0)).sum(axis=1) < _CORNER)
        start = corners[0] if len(corners) else 0
        chains += np.split(first + np.roll(np.arange(count), -start), corners[1:] - start)
        first += count
    return chains


def _holds(edges: Array, point: Array) -> bool:
    """Tell whether the point lies within the outline, by how often that winds round it."""
    start, end = edges[:, 0] - point, edges[:, 1] - point
    angles = np.arctan2(start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0], (start * end).sum(axis=1))
    return bool(angles.sum() > math.pi)
