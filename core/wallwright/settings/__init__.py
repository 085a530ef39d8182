"""The choices that a project can make about checking and converting."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from wallwright.errors import WallwrightError
from wallwright.findings import Severity
from wallwright.geometry.tolerance import Tolerance
from wallwright.kinds import Kind, kinds_named
from wallwright.settings.framing import FramingSettings
from wallwright.settings.reporting import CsvStyle, UnitSystem

Profile = Literal["default", "strict"]
PROFILES: tuple[Profile, ...] = ("default", "strict")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Settings holds the keys of wallwright.toml. `frame_layer` is the key `layer` of its framing table."""

    profile: Profile = "default"
    select: tuple[str, ...] = ()  # rule ids; an empty tuple selects all rules
    ignore: tuple[str, ...] = ()
    severities: Mapping[str, Severity] = field(default_factory=dict)
    fail_on: Severity | Literal["never"] = "error"
    tolerance_mm: float = 1.0
    tolerance_degrees: float = 0.1
    max_nesting: int = 5
    ignored_elements: tuple[str, ...] = ()  # GlobalIds
    framing: FramingSettings | None = None
    frame_layer: str | int = "auto"
    allow_guess: bool = False
    air_materials: tuple[str, ...] = ()  # names of materials or layers
    solid_materials: tuple[str, ...] = ()
    layerless_types: bool = False
    baseline: Path | None = None
    properties: bool = False
    units: UnitSystem = "metric"
    csv_style: CsvStyle = "comma"
    encoding: str | None = None  # for opening the model
    elements: tuple[Kind, ...] = ("walls",)  # what is converted and taken off
    join: bool = False
    priorities: Mapping[str, int] = field(default_factory=dict)  # of layers at joints, by their names

    @property
    def tolerance(self) -> Tolerance:
        return Tolerance(self.tolerance_mm / 1000, math.radians(self.tolerance_degrees))


def overridden(settings: Settings | None, elements: Iterable[str] | None, join: bool | None) -> Settings:
    """Return the settings, or the defaults, with the choices of one conversion or take-off in their place."""
    settings = settings or Settings()
    try:
        kinds = kinds_named(settings.elements if elements is None else elements)
    except WallwrightError as error:
        raise WallwrightError(f"elements: {error}") from None
    return replace(settings, elements=kinds, join=settings.join if join is None else join)
