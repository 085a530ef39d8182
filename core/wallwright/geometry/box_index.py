"""Finds which of many boxes meet, without comparing each with every other."""

from collections import defaultdict
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wallwright.geometry.transforms import Array

Numbers: TypeAlias = NDArray[np.intp]


class BoxIndex:
    """A BoxIndex holds boxes, each as its lowest and its highest corner, and knows them by number.

    An STRtree sees only the plan, in which storeys lie on one another. So each band of heights has a tree.
    """

    def __init__(self, boxes: Array) -> None:
        import shapely

        self.boxes = boxes = boxes.reshape(-1, 2, 3)
        self._floors = _floors(boxes[:, 0, 2], boxes[:, 1, 2])
        plans = shapely.box(*boxes[:, :, :2].reshape(-1, 4).T)
        self._bands: dict[int, tuple[Numbers, Any]] = {
            band: (members, shapely.STRtree(plans[members])) for band, members in self._by_band(boxes).items()
        }

    def meeting(self, boxes: Array, gap: float = 0.0) -> Numbers:
        """Return in order the pairs (a given box, a box of the index) that are at most `gap` apart.

        With a negative gap, they must reach that far past one another along each of x, y and z.
        """
        import shapely

        boxes = boxes.reshape(-1, 2, 3)
        grown = boxes + np.array([[-1.0], [1.0]]) * max(gap, 0.0)
        plans = shapely.box(*grown[:, :, :2].reshape(-1, 4).T)
        found = [np.empty(0, dtype=np.intp)]
        for band, asking in self._by_band(grown).items():
            if band in self._bands:
                members, tree = self._bands[band]
                hits = tree.query(plans[asking])
                given, held = asking[hits[0]], members[hits[1]]
                apart = np.maximum(
                    boxes[given, 0] - self.boxes[held, 1], self.boxes[held, 0] - boxes[given, 1]
                )
                found.append((given * len(self.boxes) + held)[apart.max(axis=1) <= gap])
        return np.column_stack(np.divmod(np.unique(np.concatenate(found)), max(len(self.boxes), 1)))

    def pairs(self, gap: float = 0.0) -> Numbers:
        """Return in order the pairs of its own boxes that are at most `gap` apart, the lower number first."""
        found = self.meeting(self.boxes, gap)
        return found[found[:, 0] < found[:, 1]]

    def _by_band(self, boxes: Array) -> dict[int, Numbers]:
        members = defaultdict(list)
        for n, (first, last) in enumerate(np.searchsorted(self._floors, boxes[:, :, 2], "right").tolist()):
            for band in range(first, last + 1):
                members[band].append(n)
        return {band: np.array(numbers, dtype=np.intp) for band, numbers in members.items()}


def _floors(bottoms: Array, tops: Array) -> Array:
    """Return the heights at which bands begin. They are at least as far apart as a typical box is high."""
    least = float(np.median(tops - bottoms)) if len(bottoms) else 0.0
    floors: list[float] = []
    for bottom in np.unique(bottoms).tolist():
        if not floors or bottom > floors[-1] + least:
            floors.append(bottom)
    return np.array(floors)
