"""What a check reports."""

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
