"""What a check reports, and what came of fixing it."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")


@dataclass(frozen=True)
class Finding:
    """One fault of one element. The fields are the keys of `check --format json`."""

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
    """A finding that was fixed, and what was done, such as "Make it an IfcWall"."""

    finding: Finding
    action: str


@dataclass(frozen=True)
class FixResult:
    """What `fix` changed, in order, and what a check reports afterwards."""

    changes: tuple[Change, ...]
    remaining: tuple[Finding, ...]
