"""Which elements stand for a finding, a wall or a storey."""

from collections.abc import Iterable
from typing import NamedTuple

from wallwright.findings import SEVERITIES, Finding, Severity
from wallwright.ifc.entities import Entity, File, by_step_id, instances, text
from wallwright.ifc.index import Index
from wallwright.reports.escaping import printable


class Element(NamedTuple):
    step_id: int
    global_id: str
    ifc_class: str
    name: str
    storey: str | None
    storey_id: int | None


def element_of(index: Index, product: Entity) -> Element:
    storey = index.storey_of(product)
    return Element(
        product.id(),
        printable(text(product, "GlobalId") or ""),
        product.is_a(),
        name_of(product),
        name_of(storey) if storey else None,
        storey.id() if storey else None,
    )


def element_at(index: Index, step_id: int | None) -> Element | None:
    return next((element_of(index, each) for each in existing(index.ifc, [step_id])), None)


def name_of(entity: Entity) -> str:
    return printable(text(entity, "Name") or f"#{entity.id()}")


def existing(ifc: File, step_ids: Iterable[int | None]) -> list[Entity]:
    return [entity for step_id in step_ids if step_id and (entity := by_step_id(ifc, step_id))]


def shown_by(index: Index, step_ids: Iterable[int | None]) -> set[int]:
    """These, and what shows them in a view: a whole's parts, a type's occurrences, an opening's host."""
    found: set[int] = set()
    pending = existing(index.ifc, step_ids)
    pending += [link.other for entity in pending for link in index.voiding.above(entity)]
    while pending:
        entity = pending.pop()
        if entity.id() not in found:
            found.add(entity.id())
            if entity.is_a("IfcElement"):
                pending += index.parts_of(entity)
            elif entity.is_a("IfcTypeObject"):
                pending += [link.other for link in index.typing.below(entity)]
    return found


def severities_of(index: Index, findings: list[Finding]) -> dict[int, Severity]:
    """The worst severity that each element shows."""
    return {
        step_id: severity
        for severity in reversed(SEVERITIES)
        for step_id in shown_by(index, (f.step_id for f in findings if f.severity == severity))
    }


def walls_of(index: Index, step_ids: Iterable[int | None]) -> list[int]:
    """Each element that is a wall, and the nearest wall of each that is a part."""
    walls, seen = [], set()
    for start in existing(index.ifc, step_ids):
        element: Entity | None = start
        while element and element.id() not in seen:
            seen.add(element.id())
            if element.is_a("IfcWall"):
                walls.append(element.id())
                break
            element = index.whole_of(element)
    return walls


def wall_of(index: Index, step_id: int) -> int | None:
    return next(iter(walls_of(index, [step_id])), None)


def walls_in(index: Index, storey: str | int) -> list[int]:
    """The storey is given by name or by step id."""
    walls = (element_of(index, wall) for wall in index.walls)
    return [wall.step_id for wall in walls if storey in (wall.storey, wall.storey_id)]


def storey_names(index: Index) -> list[str]:
    return list(dict.fromkeys(map(name_of, instances(index.ifc, "IfcBuildingStorey"))))
