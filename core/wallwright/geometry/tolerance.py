"""The tolerances within which lengths and angles count as equal."""

import math
from dataclasses import dataclass

# Lengths closer than this are one length, written twice with different rounding.
NOISE = 1e-6


@dataclass(frozen=True)
class Tolerance:
    """A Tolerance holds the largest deviations that are not faults, in metres and radians."""

    length: float = 0.001
    angle: float = math.radians(0.1)

    def exceeded_by(self, length: float) -> bool:
        """Return whether a deviation of this length, of either sign, is a fault."""
        return abs(length) > self.length + NOISE
