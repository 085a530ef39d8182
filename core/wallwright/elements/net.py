"""The space that an element or a part fills once its openings are cut."""

from collections.abc import Sequence

import numpy as np

from wallwright.elements.element import Element, element_of
from wallwright.elements.parts import Part
from wallwright.elements.voids import space_of
from wallwright.geometry.transforms import Array
from wallwright.geometry.volumes import Volume


def pieces_of(element: Element) -> Sequence[Part]:
    """Return the solids of its Body, each as a part, or else its main parts. Raise Unmeasurable."""
    if not element.has_body:
        return element.main_parts
    return element.survey.remembered(("pieces", element), lambda: [Part(None, (s,)) for s in element.body])


def net_space(whole: Element, part: Part, within: Array | None = None) -> Volume:
    """Return what the openings leave of a part of the whole, or only those that reach into a box."""
    bounds = whole.survey.remembered(
        ("bounds of voids", whole), lambda: np.array([void.solid.bounds for void in whole.voids])
    )
    voids = [whole.voids[n] for n in meeting(bounds, part.box if within is None else within)]
    own = element_of(whole.survey, part.entity) if part.entity else None
    if own and (own.openings or own.wholes != (whole,)):
        shared = set(whole.voids)
        voids += (void for void in whole.voids_in(own) if void not in shared)
    return part.volume - space_of(voids) if voids else part.volume


def meeting(boxes: Array, box: Array) -> list[int]:
    """Return the numbers of those boxes that reach into another."""
    low, high = boxes.reshape(-1, 2, 3).transpose(1, 0, 2)
    numbers: list[int] = np.flatnonzero(((low < box[1]) & (high > box[0])).all(axis=1)).tolist()
    return numbers
