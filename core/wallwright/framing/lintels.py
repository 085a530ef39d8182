"""Lintels, built up from plies that are as thick as any other member."""

import math

from wallwright.geometry.curves import Point

# Stock is sawn no truer than this, so plies that are over by as much still fit.
_SLACK = 0.001


def plies_in(depth: float, thickness: float) -> tuple[list[Point], Point | None]:
    """Return where each ply of a lintel starts and ends through a frame, and the gap that they leave, if any.

    A ply is flush with each face, so that both linings have something behind them.
    """
    count = max(math.floor((depth + _SLACK) / thickness), 1)
    gap = depth - count * thickness
    if gap < _SLACK:
        return [(n * depth / count, (n + 1) * depth / count) for n in range(count)], None
    before = math.ceil(count / 2)
    starts = (n * thickness + (gap if n >= before else 0.0) for n in range(count))
    return [(start, start + thickness) for start in starts], (before * thickness, before * thickness + gap)
