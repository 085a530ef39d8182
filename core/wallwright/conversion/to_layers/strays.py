"""Refusing parts that make no sensible whole together."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from wallwright.conversion.notes import some_of
from wallwright.conversion.results import Refusal
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer
from wallwright.elements.part_layers import layers_of_parts
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Stacking
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import Array
from wallwright.ifc.entities import Unmeasurable

# In metres. No cavity is wider, and no bay of a frame.
_WIDEST_CAVITY = 1.0
_WIDEST_BAY = 1.5


def layers_together(element: Element, parts: Sequence[Part], stacking: Stacking) -> list[Layer]:
    """Return the layers that the parts make up, or refuse where some of them lie far from the others."""
    layers = layers_of_parts(parts, stacking)
    if not layers:
        raise Unmeasurable("the cuts of its parts leave nothing of them")
    beyond = [(b.low - a.high, a, b) for a, b in pairwise(layers) if b.low - a.high > _WIDEST_CAVITY]
    if beyond:
        distance, *pair = max(beyond, key=lambda each: each[0])
        strays = list(pair[0].parts if pair[0] is layers[0] and len(layers) > 2 else pair[1].parts)
    else:
        strays, distance = _strays(parts, [void.solid for void in element.voids])
    if strays:
        raise Refusal(
            "Parts lie apart",
            f"Its parts make no one {element.noun}: {element.survey.units.show(distance)} lie between "
            f"{some_of(part.name or 'unnamed' for part in strays)} and the rest. Move them back, or take "
            f"them out of the {element.noun}.",
        )
    return layers


def _strays(parts: Sequence[Part], voids: Sequence[Solid]) -> tuple[list[Part], float]:
    """Return the parts that no chain of near parts and openings ties to the largest, and their distance."""
    boxes = np.array([_box(part.solids) for part in parts] + [void.bounds for void in voids])
    distances = np.full(len(boxes), np.inf)
    pending, reached = [max(range(len(parts)), key=lambda n: parts[n].size)], np.zeros(len(boxes), bool)
    reached[pending] = True
    while pending:
        low, high = boxes[pending.pop()]
        distances = np.minimum(distances, np.maximum(boxes[:, 0] - high, low - boxes[:, 1]).max(axis=1))
        near = np.flatnonzero((distances <= _WIDEST_BAY) & ~reached)
        reached[near] = True
        pending += near.tolist()
    strays = [n for n in range(len(parts)) if not reached[n]]
    return [parts[n] for n in strays], float(min(distances[strays], default=0.0))


def _box(solids: Sequence[Solid]) -> Array:
    corners = np.concatenate([solid.bounds for solid in solids])
    return np.array([corners.min(axis=0), corners.max(axis=0)])
