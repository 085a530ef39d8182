"""Running the rules over a model."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from wallwright.checking.steps import Share, Step, element_by_element, rule_by_rule
from wallwright.elements.element import Element
from wallwright.elements.survey import Survey
from wallwright.elements.unread import partly_read
from wallwright.files import Model
from wallwright.findings import Finding
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, File, Unmeasurable, text
from wallwright.progress import Progress
from wallwright.rules.catalogue import RULES, find_rule
from wallwright.rules.rule import Fault, Rule, label_with_id
from wallwright.settings import Settings
from wallwright.spreading import helpers_for, spread

# How the message begins where a rule has raised an exception.
RULE_FAILED = "This rule failed"


class Breach(NamedTuple):
    """A breach is a finding, with its fix and the step ids of all that it concerns."""

    finding: Finding
    fix: Fix | None
    is_error: bool  # whatever severity the settings give it
    involved: frozenset[int]
    place: int  # of its subject, in the rule's list

    @property
    def is_failure(self) -> bool:
        """Tell whether it only says that its rule has raised an exception."""
        return self.finding.step_id is None and self.finding.message.startswith(RULE_FAILED)


def check(
    model: Model | File, settings: Settings | None = None, *, progress: Progress | None = None
) -> list[Finding]:
    """Return what is wrong with the model, in the order of the rules and then of step ids. Change nothing."""
    return findings_of(Survey(model, settings or Settings()), progress)


def findings_of(survey: Survey, progress: Progress | None = None) -> list[Finding]:
    rules, ignored = selected_rules(survey.settings), set(survey.settings.ignored_elements)
    breaches = breaches_of(survey, rules, progress, helpers_for(len(survey.walls)))
    return [each.finding for each in breaches if ignored.isdisjoint(offenders_of(each.finding))]


def offenders_of(finding: Finding) -> list[str]:
    """Return the GlobalIds of the one or two elements at fault, in an order that no export changes."""
    other = finding.related[:1] if finding.other_step_id else ()
    return sorted(filter(None, (finding.global_id, *other)))


def selected_rules(settings: Settings) -> list[Rule]:
    for rule_id in (*settings.select, *settings.ignore, *settings.severities):
        find_rule(rule_id)
    chosen = set(settings.select or RULES) - set(settings.ignore)
    return [rule for rule in RULES.values() if rule.id in chosen]


def breaches_of(
    survey: Survey, rules: Sequence[Rule], progress: Progress | None = None, helpers: int = 0
) -> list[Breach]:
    """Run the rules. With `helpers` the breaches lack their fixes, since a fix cannot leave its process."""

    def take(step: Step) -> list[Breach]:
        found = [breach for share in step for breach in _breaches_in(survey, share)]
        return [breach._replace(fix=None) for breach in found] if helpers else found

    steps = element_by_element(survey, rules) if helpers else rule_by_rule(survey, rules)
    by_rule: dict[str, list[Breach]] = {rule.id: [] for rule in rules}
    for breach in chain.from_iterable(spread(take, steps, helpers, progress)):
        by_rule[breach.finding.rule].append(breach)
    return [breach for own in by_rule.values() for breach in _with_wholes_as_causes(survey, _in_order(own))]


def _breaches_in(survey: Survey, share: Share) -> Iterator[Breach]:
    """Run a rule over some subjects. An exception costs only the subject that raised it."""
    rule, place = share.rule, 0
    try:
        for place, subject in share.subjects:
            try:
                for fault in rule.faults(subject):
                    yield _breach(survey, rule, fault, place)
            except Unmeasurable:
                pass
            except Exception as error:
                yield _failure(survey, rule, error, place)
    except Exception as error:
        yield _failure(survey, rule, error, place)


def _failure(survey: Survey, rule: Rule, error: Exception, place: int) -> Breach:
    fault = Fault(None, f"{RULE_FAILED}, so it may have missed faults: {error!r}.", "error")
    return _breach(survey, rule, fault, place)


def _in_order(breaches: list[Breach]) -> list[Breach]:
    """Sort the breaches of one rule by step id. Where it has failed, only the first failure is kept."""
    ordered = sorted(breaches, key=lambda each: (each.finding.step_id or 0, each.place))
    first = next((each for each in ordered if each.is_failure), None)
    return [each for each in ordered if each is first or not each.is_failure]


def _with_wholes_as_causes(survey: Survey, breaches: list[Breach]) -> Iterator[Breach]:
    """Give their whole as the cause of those faults that several of its parts have word for word.

    A cause that a rule has named stands, unless no other fault has it.
    """
    named = Counter(breach.finding.cause for breach in breaches)

    def shared_by(finding: Finding) -> tuple[Entity, str] | None:
        if (finding.cause and named[finding.cause] > 1) or finding.step_id is None:
            return None
        is_part = survey.hierarchy.wholes_of(finding.step_id)
        return (survey.hierarchy.outermost[finding.step_id], finding.message) if is_part else None

    keys = [shared_by(breach.finding) for breach in breaches]
    counts = Counter(keys)
    for breach, key in zip(breaches, keys, strict=True):
        if key and counts[key] > 1:
            yield breach._replace(finding=replace(breach.finding, cause=label_with_id(key[0])))
        else:
            yield breach


def _breach(survey: Survey, rule: Rule, fault: Fault, place: int) -> Breach:
    element, severity = fault.element.entity if fault.element else None, fault.severity or rule.severity
    fix = None if fault.fix and fault.element and partly_read(fault.element) else fault.fix
    finding = Finding(
        rule=rule.id,
        severity=survey.settings.severities.get(rule.id, severity),
        global_id=text(element, "GlobalId"),
        step_id=element.id() if element else None,
        ifc_class=element.is_a() if element else None,
        name=text(element, "Name"),
        storey=text(survey.storey_of(element), "Name") if element else None,
        message=fault.message,
        related=_global_ids(fault.involved),
        fix=None if fix is None else "safe" if fix.safe else "unsafe",
        cause=_in_words(fault.cause),
        other_step_id=fault.other.step_id if fault.other else None,
    )
    involved = frozenset(each.id() for each in (element, *fault.involved) if each)
    return Breach(finding, fix, severity == "error", involved, place)


def _in_words(cause: Element | Entity | str | None) -> str | None:
    return cause if cause is None or isinstance(cause, str) else label_with_id(cause)


def _global_ids(related: Sequence[Entity]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (text(each, "GlobalId") for each in related))))
