"""Which elements stand for a finding, a storey, or a layered element such as a wall or a slab."""

from collections.abc import Collection, Container, Iterable
from typing import NamedTuple

from wallwright.elements.element import Element, all_of, element_of
from wallwright.elements.scope import counted_as, in_scope, is_layer
from wallwright.elements.survey import Survey
from wallwright.findings import SEVERITIES, Finding, Severity
from wallwright.ifc.entities import Entity, File, by_step_id, instances, is_a, name_of, text
from wallwright.kinds import KINDS, Kind
from wallwright.reports.escaping import printable


class Identity(NamedTuple):
    """An identity is what a view shows of an element, as text that is safe to print."""

    step_id: int
    global_id: str
    ifc_class: str
    name: str
    storey: str | None
    storey_id: int | None


def identity_of(survey: Survey, product: Entity) -> Identity:
    storey = survey.storey_of(product)
    return Identity(
        product.id(),
        printable(text(product, "GlobalId") or ""),
        product.is_a(),
        title_of(product),
        title_of(storey) if storey else None,
        storey.id() if storey else None,
    )


def element_at(survey: Survey, step_id: int | None) -> Identity | None:
    return next((identity_of(survey, each) for each in existing(survey.ifc, [step_id])), None)


def title_of(entity: Entity) -> str:
    return printable(name_of(entity))


def existing(ifc: File, step_ids: Iterable[int | None]) -> list[Entity]:
    return [entity for step_id in step_ids if step_id and (entity := by_step_id(ifc, step_id))]


def shown_by(survey: Survey, step_ids: Iterable[int | None]) -> set[int]:
    """Return the elements with all that shows them: a whole's parts, a type's occurrences, a void's host."""
    found: set[int] = set()
    pending = existing(survey.ifc, step_ids)
    pending += [link.other for entity in pending for link in survey.voiding.above(entity)]
    while pending:
        entity = pending.pop()
        if entity.id() not in found:
            found.add(entity.id())
            pending += [part.entity for part in element_of(survey, entity).parts]
            if entity.is_a("IfcTypeObject"):
                pending += [link.other for link in survey.typing.below(entity)]
    return found


def severities_of(survey: Survey, findings: list[Finding]) -> dict[int, Severity]:
    """Return the worst severity that each element shows."""
    return {
        step_id: severity
        for severity in reversed(SEVERITIES)
        for step_id in shown_by(survey, (n for f in findings if f.severity == severity for n in f.step_ids))
    }


def layered_of(survey: Survey, step_ids: Iterable[int | None], kinds: Container[Kind] = KINDS) -> list[int]:
    """Return each element that is of these kinds, and the nearest such whole of each that is a part."""
    nearest = (_nearest_layered(element_of(survey, each)) for each in existing(survey.ifc, step_ids))
    found = dict.fromkeys(filter(None, nearest))
    return [each.step_id for each in found if each.kind in kinds or counted_as(each) in kinds]


def _nearest_layered(start: Element) -> Element | None:
    element: Element | None = start
    seen = set()
    while element and element not in seen:
        if element.kind and not is_layer(element):
            return element
        seen.add(element)
        wholes = (each for each in element.held_by("aggregation") if is_a(each, "IfcElement"))
        element = next((element_of(start.survey, each) for each in wholes), None)
    return None


def layered_at(survey: Survey, step_id: int) -> int | None:
    return next(iter(layered_of(survey, [step_id])), None)


def whole_above(survey: Survey, step_id: int) -> int | None:
    """Return the layered element that an element is a part of, unless it is one itself."""
    whole = layered_at(survey, step_id)
    return None if whole == step_id else whole


def kinds_of(survey: Survey, step_ids: Iterable[int | None]) -> set[Kind]:
    return {kind for each in existing(survey.ifc, step_ids) if (kind := element_of(survey, each).kind)}


def parts_in_place_of(survey: Survey, step_id: int) -> list[int]:
    """Return the parts of a layered element that has no Body, at every depth. Any other has none."""
    wholes = [element_of(survey, each) for each in existing(survey.ifc, [step_id])]
    return [part.step_id for whole in wholes if _is_in_parts(whole) for part in whole.descendants]


def _is_in_parts(whole: Element) -> bool:
    # The slabs of a roof are none of its substance, but elements in their own right.
    parts = whole.parts if whole.kind == "walls" else whole.substance
    return bool(whole.kind and parts) and not whole.has_body


def wholes_of_parts(survey: Survey) -> dict[int, list[int]]:
    """Return each layered element that has parts and no Body of its own, with those parts."""
    wholes = filter(_is_in_parts, all_of(survey, KINDS))
    return {whole.step_id: [part.step_id for part in whole.descendants] for whole in wholes}


def layered_in(survey: Survey, storey: str | int, kinds: Collection[Kind]) -> list[int]:
    """Return the elements of these kinds in a storey, which is given by name or by step id."""
    found = (identity_of(survey, each.entity) for each in in_scope(survey, kinds))
    return [each.step_id for each in found if storey in (each.storey, each.storey_id)]


def storey_names(survey: Survey) -> list[str]:
    return list(dict.fromkeys(map(title_of, instances(survey.ifc, "IfcBuildingStorey"))))
