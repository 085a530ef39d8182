"""The space that an element or a part fills once its openings are cut."""

from wallwright.elements.element import Element, element_of
from wallwright.elements.parts import Part
from wallwright.elements.voids import space_of
from wallwright.geometry import volumes
from wallwright.geometry.volumes import Volume


def net_space(element: Element) -> Volume:
    """Return what its openings leave of its Body, or else of its parts. Raise Unmeasurable or NotClosed."""
    if element.has_body:
        return volumes.union_of(element.body) - space_of(element.voids)
    return volumes.joined(net_space_in(element, part) for part in element.main_parts)


def net_space_in(whole: Element, part: Part) -> Volume:
    """Return what a part's own openings and those of its wholes leave of it."""
    return part.volume - space_of(whole.voids_in(element_of(whole.survey, part.entity or whole.entity)))
