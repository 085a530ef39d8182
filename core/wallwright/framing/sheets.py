"""Sets out the sheets of a boarded layer, so that their joints fall on studs and on noggins."""

from itertools import pairwise

from wallwright.framing.layout import multiples
from wallwright.framing.members import Box
from wallwright.geometry.curves import Point
from wallwright.settings.framing import FramingSettings


def sheet_cells(extent: Box, origin: Point, settings: FramingSettings) -> list[Box]:
    """Return the boxes of the upright sheets that cover the extent, row by row."""
    xs = [extent.left, *multiples(origin[0], settings.sheet_width, extent.left, extent.right), extent.right]
    ys = [extent.bottom, *multiples(origin[1], settings.sheet_height, extent.bottom, extent.top), extent.top]
    return [Box(left, bottom, right, top) for bottom, top in pairwise(ys) for left, right in pairwise(xs)]
