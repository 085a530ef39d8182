"""Checking after an edit, without measuring again the walls that it did not touch."""

from collections.abc import Set
from dataclasses import dataclass, field, replace
from typing import Any

from wallwright.checking.check import findings_of, skipped_in, survey_of
from wallwright.files import Model, as_file
from wallwright.findings import Finding
from wallwright.ifc.entities import File
from wallwright.progress import Progress
from wallwright.settings import Settings

# What a Wall caches as plain values, which outlive any entity.
_MEASUREMENTS = "axis_path", "axis", "body", "openings", "sides", "span", "fit", "follows_axis"


@dataclass(frozen=True)
class Measurements:
    settings: Settings | None = None
    walls: dict[int, dict[str, Any]] = field(default_factory=dict)

    def without(self, touched: Set[int]) -> "Measurements":
        return replace(self, walls={key: each for key, each in self.walls.items() if key not in touched})


def check_again(
    model: Model | File, settings: Settings, known: Measurements, progress: Progress | None = None
) -> tuple[list[Finding], Measurements]:
    """The findings of `wallwright.check`, and the measurements to give to the next call."""
    survey = survey_of(as_file(model), settings, skipped_in(model))
    caches = {wall.id(): vars(survey.measured(wall)) for wall in survey.walls}
    if known.settings == settings:
        for step_id, cache in caches.items():
            cache.update(known.walls.get(step_id, {}))
    findings = findings_of(survey, settings, progress)
    walls = {key: {name: c[name] for name in _MEASUREMENTS if name in c} for key, c in caches.items()}
    return findings, Measurements(settings, walls)
