"""The results of checking and fixing a model."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")


@dataclass(frozen=True)
class Finding:
    """A Finding is one fault of one element. Its fields are the keys of `check --format json`."""

    rule: str
    severity: Severity
    global_id: str | None
    step_id: int | None
    ifc_class: str | None
    name: str | None
    storey: str | None
    message: str
    related: tuple[str, ...] = ()
    fix: Literal["safe", "unsafe"] | None = None


@dataclass(frozen=True)
class Change:
    """A Change holds a finding that was fixed and what was done, such as "Make it an IfcWall"."""

    finding: Finding
    action: str


@dataclass(frozen=True)
class FixResult:
    """A FixResult holds what `fix` changed, in order, and the findings that a check reports afterwards."""

    changes: tuple[Change, ...]
    remaining: tuple[Finding, ...]
