"""Checking after an edit: the model, without measuring the untouched again, and the refused walls."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace

from wallwright.checking.check import check, findings_of, selected_rules
from wallwright.conversion.results import Conversion
from wallwright.elements.survey import Geometry, Survey
from wallwright.files import Model
from wallwright.findings import Finding
from wallwright.ifc.entities import File
from wallwright.progress import Progress
from wallwright.settings import Settings


@dataclass(frozen=True)
class Measurements:
    """This is the geometry that a check has measured, with the settings that it was measured by."""

    settings: Settings | None = None
    geometry: Geometry = field(default_factory=dict)

    def without(self, touched: Set[int]) -> "Measurements":
        kept = {step_id: each for step_id, each in self.geometry.items() if step_id not in touched}
        return replace(self, geometry=kept)


def check_again(
    model: Model | File, settings: Settings, known: Measurements, progress: Progress | None = None
) -> tuple[list[Finding], Measurements]:
    """Return the findings of `wallwright.check`, and the measurements to give to the next call."""
    survey = Survey(model, settings, known.geometry if known.settings == settings else None)
    return findings_of(survey, progress), Measurements(settings, survey.geometry)


def cures_for(
    model: Model | File, settings: Settings, conversions: Sequence[Conversion]
) -> dict[int, Finding]:
    """Return for each refused wall the finding that its reason cites, if that finding has a fix."""
    reasons = {each.step_id: each.reason for each in conversions if each.reason}
    cited = tuple(r.id for r in selected_rules(settings) if any(r.id in each for each in reasons.values()))
    findings = check(model, replace(settings, select=cited)) if cited else []
    return {f.step_id: f for f in findings if f.step_id and f.fix and f.rule in reasons.get(f.step_id, "")}
