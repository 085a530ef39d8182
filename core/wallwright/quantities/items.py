"""The rows that one element gives to a take-off."""

from dataclasses import dataclass, field

from wallwright.elements.contents import contents_of
from wallwright.elements.element import Element
from wallwright.ifc.densities import density_of
from wallwright.ifc.entities import Unmeasurable, is_a, text
from wallwright.quantities.amounts import amounts_of, blank_of, blanks_of_member
from wallwright.quantities.lumber import Blank
from wallwright.quantities.results import Item, Remark


@dataclass
class Found:
    """This is what has been found so far: rows, the blanks of members and sheets, and remarks."""

    items: list[Item] = field(default_factory=list)
    members: list[Blank] = field(default_factory=list)
    sheets: list[Blank] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


def take_off_element(element: Element) -> Found:
    """Measure each layer or part of an element. Raise Unmeasurable or NotClosed."""
    contents, identity = contents_of(element), (element.global_id, element.step_id, element.name)
    found = Found(remarks=[Remark(*identity, note) for note in contents.assumptions])
    type_name = element.type.name if element.type else None
    storey = text(element.survey.storey_of(element.entity), "Name")
    for part, voids in contents.parts.items():
        amounts, material = amounts_of(part.solids, voids, element.stacking), part.material_name
        if amounts.gross_volume <= 0:
            continue
        density = density_of(element.survey, part.materials[0]) if len(part.materials) == 1 else None
        item = Item(
            *identity,
            type_name,
            storey,
            part.name,
            material,
            amounts,
            part_id=text(part.entity, "GlobalId"),
            ifc_class=(part.entity or element.entity).is_a(),
            thickness=element.stacking.thickness(part.solids),
            category=part.category or text(part.material, "Category"),
            mass=density and density * amounts.net_volume,
        )
        found.items.append(item)
        names = text(part.entity, "ObjectType") or part.name, text(part.entity, "Tag")
        if is_a(part.entity, "IfcPlate"):
            found.sheets.append(Blank(material, blank_of(part.solids), *names))
        elif is_a(part.entity, "IfcMember", "IfcBeam", "IfcColumn"):
            found.members += [Blank(material, sides, *names) for sides in blanks_of_member(part.solids)]
    if contents.parts and not found.items:
        raise Unmeasurable("its body has no volume")
    return found
