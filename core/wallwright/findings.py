"""The results of checking and fixing a model."""

from dataclasses import dataclass, field
from typing import Literal

Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")


@dataclass(frozen=True)
class Finding:
    """A Finding is one fault of one element. Its fields up to `fix` are the keys of a check's JSON.

    Findings of one rule that have the same `cause`, such as a type or a whole, are one entry in a report.
    Where the fault lies between two elements, `other_step_id` is the second.
    """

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
    cause: str | None = field(default=None, compare=False)
    other_step_id: int | None = None

    @property
    def step_ids(self) -> tuple[int, ...]:
        """List the step ids of the elements at fault, of which there may be none, one or two."""
        return tuple(filter(None, (self.step_id, self.other_step_id)))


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
