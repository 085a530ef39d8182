"""What a project may choose about checking and converting."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from wallwright.findings import Severity

Profile = Literal["default", "strict"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    profile: Profile = "default"
    select: tuple[str, ...] = ()  # rule ids; none means all
    ignore: tuple[str, ...] = ()
    severities: Mapping[str, Severity] = field(default_factory=dict)
    tolerance_mm: float = 1.0
    tolerance_degrees: float = 0.1
    max_nesting: int = 5
    ignored_elements: tuple[str, ...] = ()  # GlobalIds
