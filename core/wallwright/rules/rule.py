"""What a rule is, and what it yields."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple, TypeAlias, TypeVar

from wallwright.elements.element import Element
from wallwright.elements.survey import Survey
from wallwright.findings import Severity
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, label, text
from wallwright.wording import listed

T = TypeVar("T")
Listing: TypeAlias = Callable[[Survey], Iterable[Any]]

ELEMENTED_CASE = "IfcWallElementedCase"
STANDARD_CASE = "IfcWallStandardCase"
WALL_TYPE = "IfcWallType"
ASSEMBLY = "IfcElementAssembly"
DECOMPOSITION = "Element Decomposition"
SCHEMA = "EXPRESS schema"


class Fault(NamedTuple):
    """A fault is a finding that still holds its elements. Without a severity, it has the rule's.

    `cause` is what to mend once for many elements: a type, a whole, or a habit of the exporter in a few
    words. `other` is the second element of a fault that lies between two, which need not be in `related`.
    """

    element: Element | None
    message: str
    severity: Severity | None = None
    related: Sequence[Element | Entity] = ()
    fix: Fix | None = None
    cause: Element | Entity | str | None = None
    other: Element | None = None

    @property
    def involved(self) -> list[Entity]:
        """List all that it concerns besides its own element."""
        return [entity_in(each) for each in (self.other, *self.related) if each]


@dataclass(frozen=True)
class Rule:
    """A rule finds the faults of each of its subjects. Its `explanation` has one line for each paragraph."""

    id: str
    severity: Severity
    source: str
    explanation: str = field(repr=False)
    subjects: Listing = field(repr=False)
    faults: Callable[[Any], Iterable[Fault]] = field(repr=False)
    shows_section: bool = False

    @property
    def summary(self) -> str:
        """Say in one sentence what is wrong."""
        return self.explanation.partition("\n")[0]


def rule(
    rule_id: str,
    severity: Severity,
    *sources: str,
    of: Callable[[Survey], Iterable[T]],
    also: Callable[[Survey], Iterable[T]] | None = None,
    shows_section: bool = False,
) -> Callable[[Callable[[T], Iterable[Fault]]], Rule]:
    """Make a rule of a function, which is called for each member of one of the lists in `subjects`.

    The function's docstring is what users read. Where it raises Unmeasurable, that member has no fault.
    It is `also` called for the members of a second list, whose faults are never worse than warnings.
    With `shows_section`, the HTML report draws the offender's layers against its body.
    """

    def make(function: Callable[[T], Iterable[Fault]]) -> Rule:
        paragraphs = (inspect.getdoc(function) or "").split("\n\n")
        explanation = "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)
        made = Rule(rule_id, severity, ", ".join(sources), explanation, of, function, shows_section)
        return _widened(made, also) if also else made

    return make


def _widened(narrow: Rule, also: Listing) -> Rule:
    """Return the rule for further elements too, on which it never fails a check."""

    def is_further(element: Element) -> bool:
        survey = element.survey
        return element not in survey.remembered((set, narrow.subjects), lambda: set(narrow.subjects(survey)))

    def faults(element: Element) -> Iterator[Fault]:
        for fault in narrow.faults(element):
            is_error = (fault.severity or narrow.severity) == "error"
            yield fault._replace(severity="warning") if is_error and is_further(element) else fault

    return replace(narrow, subjects=_united(narrow.subjects, also), faults=faults)


@cache
def _united(first: Listing, second: Listing) -> Listing:
    return lambda survey: list(dict.fromkeys([*first(survey), *second(survey)]))


def severity_of_layered(wall: Element) -> Severity:
    """Return the severity for what a standard case must be, and any other layered wall should be."""
    return "error" if wall.is_a("IfcWallStandardCase") else "warning"


def entity_in(thing: Element | Entity) -> Entity:
    return thing.entity if isinstance(thing, Element) else thing


def label_with_id(thing: Element | Entity) -> str:
    """Name a thing so that it stays apart from another of the same name."""
    entity = entity_in(thing)
    return f"{label(entity)} #{entity.id()}" if text(entity, "Name") else label(entity)


def named(things: Iterable[Element | Entity], most: int = 12) -> str:
    """List the things by class and name, for a message."""
    return listed((label(entity_in(each)) for each in things), most=most)
