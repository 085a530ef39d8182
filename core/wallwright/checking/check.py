"""Running the rules over a model."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from wallwright.elements.ahead import measure_ahead
from wallwright.elements.element import Element, all_of
from wallwright.elements.survey import Survey
from wallwright.elements.unread import partly_read
from wallwright.files import Model
from wallwright.findings import Finding, Severity
from wallwright.ifc.entities import Entity, File, Unmeasurable, text
from wallwright.kinds import KINDS
from wallwright.progress import Progress, tracked
from wallwright.rules.catalogue import RULES, find_rule
from wallwright.rules.rule import Fault, Rule, label_with_id
from wallwright.settings import Settings
from wallwright.spreading import helpers_for, spread

# How the message begins where a rule has raised an exception.
RULE_FAILED = "This rule failed"
_BATCHES = 100


class Breach(NamedTuple):
    """A breach is a fault, with the rule that found it."""

    rule: Rule
    fault: Fault

    @property
    def severity(self) -> Severity:
        """Give the severity that the fault has unless the settings give it another."""
        return self.fault.severity or self.rule.severity


def check(
    model: Model | File, settings: Settings | None = None, *, progress: Progress | None = None
) -> list[Finding]:
    """Return what is wrong with the model, in the order of the rules and then of step ids. Change nothing."""
    return findings_of(Survey(model, settings or Settings()), progress)


def findings_of(survey: Survey, progress: Progress | None = None) -> list[Finding]:
    rules, ignored = selected_rules(survey.settings), set(survey.settings.ignored_elements)
    findings = (finding_of(survey, breach) for breach in breaches_of(survey, rules, progress))
    return [finding for finding in findings if ignored.isdisjoint(offenders_of(finding))]


def offenders_of(finding: Finding) -> list[str]:
    """Return the GlobalIds of the one or two elements at fault, in an order that no export changes."""
    other = finding.related[:1] if finding.other_step_id else ()
    return sorted(filter(None, (finding.global_id, *other)))


def selected_rules(settings: Settings) -> list[Rule]:
    for rule_id in (*settings.select, *settings.ignore, *settings.severities):
        find_rule(rule_id)
    chosen = set(settings.select or RULES) - set(settings.ignore)
    return [rule for rule in RULES.values() if rule.id in chosen]


def breaches_of(survey: Survey, rules: Sequence[Rule], progress: Progress | None = None) -> Iterator[Breach]:
    helpers = helpers_for(len(survey.walls))
    suspects = _suspects(survey, rules, helpers, progress) if helpers else {}
    for rule in tracked(rules, None if suspects else progress):
        faults = _faults(rule, survey, suspects.get(rule))
        faults.sort(key=lambda fault: fault.element.step_id if fault.element else 0)
        yield from (Breach(rule, fault) for fault in _with_wholes_as_causes(survey, faults))


def _suspects(
    survey: Survey, rules: Sequence[Rule], helpers: int, progress: Progress | None
) -> dict[Rule, list[object]]:
    """Have several processes sift out the sound subjects of the rules. A fault cannot leave its process."""
    measure_ahead(all_of(survey, KINDS), helpers)
    lists = _listed((rule for rule in rules if not rule.compares), survey)
    suspects: dict[Rule, list[object]] = {}

    def compare() -> None:
        suspects.update(_listed((rule for rule in rules if rule.compares), survey))

    def sift(batch: int) -> list[list[int]]:
        # A batch has the same stretch of each list, so that most elements are measured in only one process.
        return [
            [n for n in _stretch(len(subjects), batch) if _faults(rule, survey, [subjects[n]])]
            for rule, subjects in lists.items()
        ]

    sifted = zip(*spread(sift, range(_BATCHES), helpers, progress, meanwhile=compare), strict=True)
    for (rule, subjects), places in zip(lists.items(), sifted, strict=True):
        suspects[rule] = [subjects[n] for n in chain(*places)]
    return suspects


def _listed(rules: Iterable[Rule], survey: Survey) -> dict[Rule, list[object]]:
    lists = {}
    for rule in rules:
        with suppress(Exception):  # it is raised again, and reported, when the rule runs
            lists[rule] = list(rule.subjects(survey))
    return lists


def _stretch(count: int, batch: int) -> range:
    return range(count * batch // _BATCHES, count * (batch + 1) // _BATCHES)


def _faults(rule: Rule, survey: Survey, subjects: Sequence[object] | None = None) -> list[Fault]:
    """Run one rule. An exception costs only the subject that raised it, and is reported once as a fault."""
    faults: list[Fault] = []
    failures: list[Exception] = []
    try:
        for subject in rule.subjects(survey) if subjects is None else subjects:
            try:
                faults.extend(map(_fixable_if_read, rule.faults(subject)))
            except Unmeasurable:
                pass
            except Exception as error:
                failures = failures or [error]
    except Exception as error:
        failures = [error]
    return faults + [
        Fault(None, f"{RULE_FAILED}, so it may have missed faults: {error!r}.", "error") for error in failures
    ]


def _with_wholes_as_causes(survey: Survey, faults: list[Fault]) -> list[Fault]:
    """Give their whole as the cause of those faults that several of its parts have word for word.

    A cause that a rule has named stands, unless no other fault has it.
    """
    named = Counter(fault.cause for fault in faults if fault.cause)

    def shared_by(fault: Fault) -> tuple[Entity, str] | None:
        if (fault.cause and named[fault.cause] > 1) or not (fault.element and fault.element.wholes):
            return None
        return survey.hierarchy.outermost[fault.element.step_id], fault.message

    keys = list(map(shared_by, faults))
    counts = Counter(keys)
    return [
        fault._replace(cause=key[0]) if key and counts[key] > 1 else fault
        for fault, key in zip(faults, keys, strict=True)
    ]


def _fixable_if_read(fault: Fault) -> Fault:
    """Return the fault without its fix, if some of its element could not be read."""
    return fault._replace(fix=None) if fault.fix and fault.element and partly_read(fault.element) else fault


def finding_of(survey: Survey, breach: Breach) -> Finding:
    element, fix = breach.fault.element.entity if breach.fault.element else None, breach.fault.fix
    return Finding(
        rule=breach.rule.id,
        severity=survey.settings.severities.get(breach.rule.id, breach.severity),
        global_id=text(element, "GlobalId"),
        step_id=element.id() if element else None,
        ifc_class=element.is_a() if element else None,
        name=text(element, "Name"),
        storey=text(survey.storey_of(element), "Name") if element else None,
        message=breach.fault.message,
        related=_global_ids(breach.fault.involved),
        fix=None if fix is None else "safe" if fix.safe else "unsafe",
        cause=_in_words(breach.fault.cause),
        other_step_id=breach.fault.other.step_id if breach.fault.other else None,
    )


def _in_words(cause: Element | Entity | str | None) -> str | None:
    return cause if cause is None or isinstance(cause, str) else label_with_id(cause)


def _global_ids(related: Sequence[Entity]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (text(each, "GlobalId") for each in related))))
