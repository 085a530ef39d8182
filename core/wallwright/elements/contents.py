"""What an element holds of each material, whether its Body or its parts tell it."""

from dataclasses import dataclass, replace

from wallwright.elements.element import Element, element_of
from wallwright.elements.parts import Part
from wallwright.elements.voids import Void
from wallwright.elements.words import is_air
from wallwright.ifc.entities import Unmeasurable


@dataclass(frozen=True)
class Contents:
    """The contents are an element's parts or layers without its air, each with the voids that cut it.

    `assumptions` says in whole sentences what was assumed or left out.
    """

    parts: dict[Part, tuple[Void, ...]]
    assumptions: tuple[str, ...] = ()


def contents_of(element: Element) -> Contents:
    """Return the element's contents. A wall that only groups other walls has none."""
    bodiless = [part for part in element.substance if not part.has_body]
    if len(bodiless) < len(element.substance) and not (bodiless and element.has_body):
        solid = [part for part in element.solid_parts if not is_air(part.material_name)]
        return Contents(
            {part: _voids_in(element, part) for part in solid or element.solid_parts},
            tuple(f"Its part {part.label} has no Body, and is not counted." for part in bodiless),
        )
    if any(part.is_a("IfcWall") and part.has_body for part in element.descendants):
        return Contents({})
    return Contents(dict.fromkeys(_shares_of_body(element), element.voids), element.layering.assumptions)


def _voids_in(whole: Element, part: Part) -> tuple[Void, ...]:
    return whole.voids_in(element_of(whole.survey, part.entity)) if part.entity else whole.voids


def _shares_of_body(element: Element) -> list[Part]:
    if not element.layers:
        return [Part(None, element.body, tuple(element.materials.distinct))]
    shares = [
        replace(layer.parts[0], name=layer.title, solids=tuple(layer.solids), category=layer.category)
        for layer in element.layers
        if layer.parts and not layer.is_gap
    ]
    if not shares:
        raise Unmeasurable("all of its layers are air or membranes")
    return shares
