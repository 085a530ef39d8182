"""The rows that one element gives to a take-off."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from wallwright.elements.contents import contents_of
from wallwright.elements.element import Element, element_of
from wallwright.elements.layers import Layer
from wallwright.elements.parts import Part
from wallwright.elements.scope import counted_as
from wallwright.ifc.densities import density_of
from wallwright.ifc.entities import Unmeasurable, is_a, text
from wallwright.quantities.amounts import Measure, measure, measure_membrane
from wallwright.quantities.blanks import blank_of, blanks_of_member
from wallwright.quantities.double_counts import double_count
from wallwright.quantities.lumber import MEMBER_CLASSES, Blank, blank_for
from wallwright.quantities.results import DoubleCount, Item, Remark
from wallwright.settings.framing import FramingSettings

# An element's GlobalId, step id and name, and the names of its type and its storey.
_Names = tuple[str | None, int, str | None, str | None, str | None]


@dataclass
class Found:
    """This is what has been found so far: rows, the blanks of members and sheets, and remarks."""

    items: list[Item] = field(default_factory=list)
    members: list[Blank] = field(default_factory=list)
    sheets: list[Blank] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    double_counts: list[DoubleCount] = field(default_factory=list)


def take_off_element(element: Element, layers: Sequence[Layer] = ()) -> Found:
    """Measure each layer or part of an element. Raise Unmeasurable or NotClosed.

    `layers` stand in for those of its Body, as where it is joined.
    """
    contents, stacking, found = contents_of(element, layers), element.stacking, Found()
    assumptions, wall = list(contents.assumptions), _names_of(element)
    for part, voids in contents.parts.items():
        openings = element.opening_shapes(element_of(element.survey, part.entity) if part.entity else None)
        measured = measure(part, (part.entity or element.entity).is_a(), voids, openings, stacking)
        if measured.amounts.gross_volume > 0:
            found.items.append(_item(element, wall, part, measured))
            _add_blanks(found, part, element.before_parts.framing)
        if measured.oddity and not is_a(part.entity, *MEMBER_CLASSES) and measured.oddity not in assumptions:
            assumptions.append(measured.oddity)
    if contents.parts and not found.items:
        raise Unmeasurable("its body has no volume")
    for membrane in contents.membranes:
        if skin := measure_membrane(membrane, contents.parts, element.opening_shapes(), stacking):
            item = _item(element, wall, Part(membrane.name, (), category=membrane.category), skin)
            found.items.append(replace(item, material=membrane.material_name))
        else:
            assumptions.append(f'The membrane "{membrane.name}" lies on nothing solid, and is not counted.')
    if contents.shared:
        found.double_counts.append(double_count(element, (), contents.shared))
    found.remarks = [
        Remark(element.global_id, element.step_id, element.name, note, counted_as(element))
        for note in assumptions
    ]
    return found


def _names_of(element: Element) -> _Names:
    storey = text(element.survey.storey_of(element.entity), "Name")
    return (
        element.global_id,
        element.step_id,
        element.name,
        element.type.name if element.type else None,
        storey,
    )


def _item(element: Element, wall: _Names, part: Part, measured: Measure) -> Item:
    density = density_of(element.survey, part.materials[0]) if len(part.materials) == 1 else None
    return Item(
        *wall,
        part.name,
        part.material_name,
        measured.amounts,
        part_id=text(part.entity, "GlobalId"),
        ifc_class=(part.entity or element.entity).is_a(),
        thickness=measured.thickness,
        category=part.category or text(part.material, "Category"),
        mass=density and density * measured.amounts.net_volume,
        kind=counted_as(element),
    )


def _add_blanks(found: Found, part: Part, framing: FramingSettings | None) -> None:
    if is_a(part.entity, "IfcPlate"):
        found.sheets.append(blank_for(part, blank_of(part.solids), framing))
    elif is_a(part.entity, *MEMBER_CLASSES):
        found.members += [blank_for(part, sides, framing) for sides in blanks_of_member(part.solids)]
