"""Measuring every wall of a model, by its layers or by its parts."""

from dataclasses import dataclass, field

from wallwright.elements.contents import contents_of
from wallwright.elements.element import Element, all_walls
from wallwright.elements.survey import Survey
from wallwright.files import Model
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import File, Unmeasurable, is_a, text
from wallwright.progress import Progress, tracked
from wallwright.quantities.amounts import amounts_of, blank_of, blanks_of_member
from wallwright.quantities.lumber import Blank, cut_list, likely_preset, sheet_list, stock_list
from wallwright.quantities.results import Item, Remark, Takeoff, Unmeasured
from wallwright.settings import Settings
from wallwright.settings.framing_file import Framing, framing_settings
from wallwright.wording import sentence


@dataclass
class _Found:
    items: list[Item] = field(default_factory=list)
    members: list[Blank] = field(default_factory=list)
    sheets: list[Blank] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


def takeoff(
    model: Model | File,
    settings: Settings | None = None,
    *,
    framing: Framing | None = None,
    progress: Progress | None = None,
) -> Takeoff:
    """Return the area and volume of each layer or part of each wall, and for frames what to cut and to buy.

    `framing` tells the sizes of stock and sheets, and defaults to that of the settings. Without either they
    are metric, or US for two-by lumber.
    """
    settings = settings or Settings()
    sizes = settings.framing if framing is None else framing_settings(framing)
    whole, unmeasured = _Found(), []
    for wall in tracked(all_walls(Survey(model, settings)), progress):
        try:
            found = _measured(wall)
        except Exception as error:  # one wall must never stop the others
            is_foreseen = isinstance(error, Unmeasurable | NotClosed)
            reason = str(error) if is_foreseen else f"measuring it failed: {type(error).__name__}: {error}"
            unmeasured.append(Unmeasured(wall.global_id, wall.step_id, wall.name, sentence(reason)))
            continue
        whole.items += found.items
        whole.members += found.members
        whole.sheets += found.sheets
        whole.remarks += found.remarks
    sizes, cuts = sizes or likely_preset(whole.members), cut_list(whole.members)
    stock, sheets = stock_list(cuts, sizes), sheet_list(whole.sheets, sizes)
    return Takeoff(tuple(whole.items), tuple(unmeasured), cuts, stock, sheets, tuple(whole.remarks))


def _measured(element: Element) -> _Found:
    contents, identity = contents_of(element), (element.global_id, element.step_id, element.name)
    found = _Found(remarks=[Remark(*identity, note) for note in contents.assumptions])
    type_name = element.type.name if element.type else None
    storey = text(element.survey.storey_of(element.entity), "Name")
    for part, voids in contents.parts.items():
        amounts, material = amounts_of(part.solids, voids, element.stacking), part.material_name
        if amounts.gross_volume <= 0:
            continue
        part_id = text(part.entity, "GlobalId")
        found.items.append(Item(*identity, type_name, storey, part.name, material, amounts, part_id))
        names = text(part.entity, "ObjectType") or part.name, text(part.entity, "Tag")
        if is_a(part.entity, "IfcPlate"):
            found.sheets.append(Blank(material, blank_of(part.solids), *names))
        elif is_a(part.entity, "IfcMember", "IfcBeam", "IfcColumn"):
            found.members += [Blank(material, sides, *names) for sides in blanks_of_member(part.solids)]
    if contents.parts and not found.items:
        raise Unmeasurable("its body has no volume")
    return found
