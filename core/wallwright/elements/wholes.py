"""Questions about an element's wholes and parts at every depth. Each is answered for all in one pass."""

from collections.abc import Callable

from wallwright.elements.element import Element, element_of
from wallwright.ifc.entities import Entity, is_a


def is_in_wall(part: Element) -> bool:
    return _has_whole(part, _is_wall)


def is_in_curtain_wall(part: Element) -> bool:
    return _has_whole(part, _is_curtain_wall)


def has_whole_with_body(part: Element) -> bool:
    return _has_whole(part, _has_body)


def has_whole_with_material(part: Element) -> bool:
    return _has_whole(part, _has_material)


def has_part_with_body(whole: Element) -> bool:
    return _has_part(whole, _has_body)


def has_leaf_without_body(whole: Element) -> bool:
    return _has_part(whole, _is_leaf_without_body)


def has_part_with_material(whole: Element) -> bool:
    return _has_part(whole, _has_material)


def is_in_cycle(element: Element) -> bool:
    """Tell whether the element is a part of itself."""
    return element.step_id in element.survey.hierarchy.looped


def levels_under(whole: Element) -> int:
    """Count the levels of parts under the element."""
    return whole.survey.hierarchy.levels.get(whole.step_id, 0)


def container_of(element: Element) -> Entity | None:
    """Return the storey or space that holds the element, or its outermost whole."""
    survey = element.survey
    top = element_of(survey, survey.hierarchy.outermost.get(element.step_id, element.entity))
    return next(filter(is_spatial, top.held_by("containment") + top.held_by("aggregation")), None)


def is_spatial(entity: Entity) -> bool:
    return is_a(entity, "IfcSpatialStructureElement", "IfcSpatialElement")


def _has_whole(part: Element, test: Callable[[Element], bool]) -> bool:
    survey = part.survey
    return part.step_id in survey.remembered(
        ("below", test), lambda: survey.hierarchy.below(lambda whole: test(element_of(survey, whole)))
    )


def _has_part(whole: Element, test: Callable[[Element], bool]) -> bool:
    survey = whole.survey
    return whole.step_id in survey.remembered(
        ("above", test), lambda: survey.hierarchy.above(lambda part: test(element_of(survey, part)))
    )


def _is_wall(element: Element) -> bool:
    return element.is_a("IfcWall")


def _is_curtain_wall(element: Element) -> bool:
    return element.is_a("IfcCurtainWall")


def _has_body(element: Element) -> bool:
    return element.has_body


def _is_leaf_without_body(element: Element) -> bool:
    return not element.parts and not element.has_body


def _has_material(element: Element) -> bool:
    return element.materials.definition is not None
