"""Which elements stand for a finding, a wall or a storey."""

from collections.abc import Iterable
from typing import NamedTuple

from wallwright.elements.element import element_of
from wallwright.elements.survey import Survey
from wallwright.findings import SEVERITIES, Finding, Severity
from wallwright.ifc.entities import Entity, File, by_step_id, instances, is_a, name_of, text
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
        for step_id in shown_by(survey, (f.step_id for f in findings if f.severity == severity))
    }


def walls_of(survey: Survey, step_ids: Iterable[int | None]) -> list[int]:
    """Return each element that is a wall, and the nearest wall of each that is a part."""
    walls, seen = [], set()
    for start in existing(survey.ifc, step_ids):
        element: Entity | None = start
        while element and element.id() not in seen:
            seen.add(element.id())
            if element.is_a("IfcWall"):
                walls.append(element.id())
                break
            wholes = element_of(survey, element).held_by("aggregation")
            element = next((whole for whole in wholes if is_a(whole, "IfcElement")), None)
    return walls


def wall_of(survey: Survey, step_id: int) -> int | None:
    return next(iter(walls_of(survey, [step_id])), None)


def wall_above(survey: Survey, step_id: int) -> int | None:
    """Return the wall that an element is a part of, unless it is a wall itself."""
    wall = wall_of(survey, step_id)
    return None if wall == step_id else wall


def parts_in_place_of(survey: Survey, step_id: int) -> list[int]:
    """Return the parts of a wall that has no Body of its own, at every depth. Any other element has none."""
    walls = [element_of(survey, each) for each in existing(survey.ifc, [step_id]) if each.is_a("IfcWall")]
    return [part.step_id for wall in walls if wall.parts and not wall.has_body for part in wall.descendants]


def walls_of_parts(survey: Survey) -> dict[int, list[int]]:
    """Return each wall that has parts and no Body of its own, with those parts."""
    return {wall.id(): parts for wall in survey.walls if (parts := parts_in_place_of(survey, wall.id()))}


def walls_in(survey: Survey, storey: str | int) -> list[int]:
    """Return the walls of a storey, which is given by name or by step id."""
    walls = (identity_of(survey, wall) for wall in survey.walls)
    return [wall.step_id for wall in walls if storey in (wall.storey, wall.storey_id)]


def storey_names(survey: Survey) -> list[str]:
    return list(dict.fromkeys(map(title_of, instances(survey.ifc, "IfcBuildingStorey"))))
