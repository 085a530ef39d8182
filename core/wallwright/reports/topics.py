"""Findings as topics for an issue tracker: one for each rule on each storey."""

import re
import uuid
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wallwright.elements.survey import Survey
from wallwright.findings import Finding
from wallwright.geometry.transforms import Array
from wallwright.ifc.entities import Entity, Unmeasurable, instances, text
from wallwright.reports.findings import by_rule, entries_of, worst_of
from wallwright.reports.outlines import Outlines, entity_of, offenders_in
from wallwright.reports.viewpoints import Viewpoint, camera_on

# Trackers know a topic by the id derived from this, so it must never change.
_NAMESPACE = uuid.UUID("6f1d0c52-7a3e-5b8c-9d41-2e7b5a90c3f6")
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
# Viewers slow down on long lists, so the other walls of a larger storey are left out.
_MOST_CONTEXT = 200


@dataclass(frozen=True, eq=False)
class Topic:
    """A topic holds one rule's findings on one storey, their GlobalIds, and the points to keep in view."""

    guid: uuid.UUID
    project: str | None
    storey: str | None
    findings: Sequence[Finding]
    selected: tuple[str, ...]
    coloured: tuple[str, ...]
    context: tuple[str, ...]
    step_ids: tuple[int, ...]
    points: Array
    middle: Array | None

    @property
    def viewpoint(self) -> Viewpoint:
        return Viewpoint(self.step_ids, worst_of(self.findings), camera_on(self.points, self.middle))

    def joined(self, other: "Topic") -> "Topic":
        """Merge it with the same topic of another file, such as another discipline's model."""
        return replace(
            self,
            findings=[*self.findings, *other.findings],
            selected=tuple(dict.fromkeys(self.selected + other.selected)),
            coloured=tuple(dict.fromkeys(self.coloured + other.coloured)),
            points=np.concatenate([self.points, other.points]),
        )


def topics_of(survey: Survey, findings: Sequence[Finding]) -> list[Topic]:
    outlines = Outlines(survey)
    project = next(iter(_global_ids(instances(survey.ifc, "IfcProject"))), None)
    walls: dict[str, list[Entity]] = defaultdict(list)
    for wall in survey.walls:
        walls[_storey_key(survey, wall)].append(wall)
    surroundings: dict[str, tuple[tuple[str, ...], Array | None]] = {}
    topics = []
    for rule, group in by_rule(findings).items():
        storeys: dict[str, list[Finding]] = defaultdict(list)
        for entry in entries_of(group):
            keys = {_storey_key(survey, entity_of(survey, finding)) for finding in entry.findings}
            storeys[keys.pop() if len(keys) == 1 else ""] += entry.findings
        for storey, here in storeys.items():
            if storey not in surroundings:
                surroundings[storey] = _surroundings(outlines, walls[storey] if storey else [])
            offenders = offenders_in(survey, here)
            bearers = {each.id(): each for offender in offenders for each in outlines.bearers_of(offender)}
            # No viewer can select a type, so its occurrences are selected with it.
            occurrences = [link.other for offender in offenders for link in survey.typing.below(offender)]
            topic = Topic(
                guid=uuid.uuid5(_NAMESPACE, ascii(f"{project}/{storey}/{rule}")),
                project=project,
                storey=storey if _GLOBAL_ID.fullmatch(storey) else None,
                findings=here,
                selected=_global_ids([*offenders, *occurrences]),
                coloured=_global_ids(bearers.values()),
                context=surroundings[storey][0],
                step_ids=tuple(bearers),
                points=np.concatenate([np.empty((0, 3)), *map(outlines.points, bearers.values())]),
                middle=surroundings[storey][1],
            )
            topics.append(topic)
    return topics


def _storey_key(survey: Survey, element: Entity | None) -> str:
    storey = element and survey.storey_of(element)
    return text(storey, "GlobalId") or text(storey, "Name") or ""


def _surroundings(outlines: Outlines, walls: list[Entity]) -> tuple[tuple[str, ...], Array | None]:
    """Return the walls of a storey to show beside its offenders, and their middle."""
    if len(walls) > _MOST_CONTEXT:
        return (), None
    shown = [each for wall in walls for each in (wall, *outlines.bearers_of(wall))]
    try:
        origins = [outlines.survey.placements.world(wall)[:3, 3] for wall in walls]
    except Unmeasurable:
        origins = []
    context = _global_ids(shown)
    return context if len(context) <= _MOST_CONTEXT else (), np.mean(origins, axis=0) if origins else None


def _global_ids(entities: Iterable[Entity]) -> tuple[str, ...]:
    """Return the GlobalIds that BCF's schema allows, each once."""
    found = (text(entity, "GlobalId") or "" for entity in entities)
    return tuple(dict.fromkeys(filter(_GLOBAL_ID.fullmatch, found)))
