"""Coloured triangles, which elements that look alike share."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wallwright.geometry.transforms import Array, Transform, transform_at
from wallwright.session.colours import PLAIN, Colour, from_screen

# Further out than this many metres, single precision is coarser than a tenth of a millimetre.
FAR = 1000.0
# Glass that is wholly transparent could not be seen or picked.
_FAINTEST = 0.2


class Tessellation(NamedTuple):
    """A tessellation is what an engine makes of one element. Its points are in the element's coordinates.

    `colour_numbers` gives each triangle's row of the palette, or -1. The palette has screen colours.
    """

    step_id: int
    transform: Transform
    points: Array
    triangles: NDArray[Any]
    palette: Sequence[float] | Array
    colour_numbers: NDArray[Any]


@dataclass(frozen=True, eq=False)
class Surface:
    """A surface is coloured triangles, in metres."""

    points: NDArray[np.float32]
    triangles: NDArray[np.int32]
    colours: tuple[Colour, ...]
    colour_numbers: NDArray[np.int32]  # one for each triangle


class Surfaces:
    """These are the surfaces of one drawing. Equal tessellations get the same one."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Surface] = {}

    def of(self, tessellation: Tessellation) -> tuple[Surface, Transform]:
        """Return the surface near the origin, as its points may lie far out, and where it belongs."""
        _, transform, points, triangles, palette, numbers = tessellation
        if np.abs(points[0]).max() > FAR:
            points, transform = points - points[0], transform @ transform_at(points[0].tolist())
        screen = np.nan_to_num(palette, nan=1.0).clip(0, 1).reshape(-1, 4)
        key = tuple(each.tobytes() for each in ((points * 1e5).round() + 0.0, triangles, screen, numbers))
        if key not in self._known:
            colours = [from_screen(r, g, b, max(alpha, _FAINTEST)) for r, g, b, alpha in screen.tolist()]
            self._known[key] = Surface(
                points.astype(np.float32),
                triangles.astype(np.int32),
                (*colours, PLAIN) if not colours or numbers.min() < 0 else tuple(colours),
                np.where(numbers < 0, len(colours), numbers).astype(np.int32),
            )
        return self._known[key], transform
