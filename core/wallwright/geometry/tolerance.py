"""How close is close enough."""

import math
from dataclasses import dataclass

# Lengths closer than this are one length, written twice with different rounding.
NOISE = 1e-6


@dataclass(frozen=True)
class Tolerance:
    """The largest deviation that is no fault, in metres and radians."""

    length: float = 0.001
    angle: float = math.radians(0.1)

    def exceeded_by(self, length: float) -> bool:
        return abs(length) > self.length + NOISE
