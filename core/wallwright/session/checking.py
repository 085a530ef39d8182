"""Checking after an edit, without measuring again the elements that it did not touch."""

from collections.abc import Set
from dataclasses import dataclass, field, replace

from wallwright.checking.check import findings_of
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
