"""What a rule is, and what it yields."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from wallwright.findings import Severity
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, label
from wallwright.rules.survey import Survey

T = TypeVar("T")

ELEMENTED_CASE = "IfcWallElementedCase"
STANDARD_CASE = "IfcWallStandardCase"
WALL_TYPE = "IfcWallType"
ASSEMBLY = "IfcElementAssembly"
DECOMPOSITION = "Element Decomposition"
SCHEMA = "EXPRESS schema"


class Fault(NamedTuple):
    """A finding that still holds its entities. Without a severity it has the rule's."""

    element: Entity | None
    message: str
    severity: Severity | None = None
    related: Sequence[Entity] = ()
    fix: Fix | None = None


@dataclass(frozen=True)
class Rule:
    """`severity` is the usual one. `explanation` is plain text, with one line for each paragraph."""

    id: str
    severity: Severity
    source: str
    explanation: str = field(repr=False)
    subjects: Callable[[Survey], Iterable[Any]] = field(repr=False)
    faults: Callable[[Survey, Any], Iterable[Fault]] = field(repr=False)

    @property
    def summary(self) -> str:
        """What is wrong, in one sentence."""
        return self.explanation.partition("\n")[0]


def rule(
    rule_id: str, severity: Severity, *sources: str, of: Callable[[Survey], list[T]]
) -> Callable[[Callable[[Survey, T], Iterable[Fault]]], Rule]:
    """Makes a rule of a function that is called for each member of one of the survey's lists.

    Its docstring is what users read. Where it raises Unmeasurable, that member has no fault.
    """

    def make(function: Callable[[Survey, T], Iterable[Fault]]) -> Rule:
        paragraphs = (inspect.getdoc(function) or "").split("\n\n")
        explanation = "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)
        return Rule(rule_id, severity, ", ".join(sources), explanation, of, function)

    return make


def layered(wall: Entity) -> Severity:
    """What a standard case must be, any other layered wall should be."""
    return "error" if wall.is_a("IfcWallStandardCase") else "warning"


def listed(words: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else words[0]


def named(entities: Sequence[Entity], most: int = 12) -> str:
    rest = len(entities) - most
    return listed([*map(label, entities[:most]), *[f"{rest} more"] * (rest > 0)])
