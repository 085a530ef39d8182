"""Running the rules over a model."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wallwright.files import Model, Skipped, as_file
from wallwright.findings import Finding, Severity
from wallwright.geometry.tolerance import Tolerance
from wallwright.ifc.entities import Entity, File, Unmeasurable, text
from wallwright.progress import Progress, tracked
from wallwright.rules.catalogue import RULES, find_rule
from wallwright.rules.rule import Fault, Rule
from wallwright.rules.survey import Survey
from wallwright.settings import Settings

# How the message begins where a rule has raised an exception.
RULE_FAILED = "This rule failed"


class Breach(NamedTuple):
    rule: Rule
    fault: Fault

    @property
    def severity(self) -> Severity:
        """Before the settings have their say."""
        return self.fault.severity or self.rule.severity


def check(
    model: Model | File, settings: Settings | None = None, *, progress: Progress | None = None
) -> list[Finding]:
    """What is wrong with the model, in the order of the rules and then of step ids. It changes nothing."""
    settings = settings or Settings()
    return findings_of(survey_of(as_file(model), settings, skipped_in(model)), settings, progress)


def findings_of(survey: Survey, settings: Settings, progress: Progress | None = None) -> list[Finding]:
    rules, ignored = selected_rules(settings), set(settings.ignored_elements)
    findings = (finding_of(survey, breach, settings) for breach in breaches_of(survey, rules, progress))
    return [finding for finding in findings if finding.global_id not in ignored]


def selected_rules(settings: Settings) -> list[Rule]:
    for rule_id in (*settings.select, *settings.ignore, *settings.severities):
        find_rule(rule_id)
    chosen = set(settings.select or RULES) - set(settings.ignore)
    return [rule for rule in RULES.values() if rule.id in chosen]


def skipped_in(model: Model | File) -> Sequence[Skipped]:
    return model.skipped if isinstance(model, Model) else ()


def survey_of(ifc: File, settings: Settings, skipped: Sequence[Skipped]) -> Survey:
    tolerance = Tolerance(settings.tolerance_mm / 1000, math.radians(settings.tolerance_degrees))
    return Survey(ifc, tolerance, settings.profile == "strict", settings.max_nesting, skipped)


def breaches_of(survey: Survey, rules: Sequence[Rule], progress: Progress | None = None) -> Iterator[Breach]:
    for rule in tracked(rules, progress):
        faults = sorted(_faults(rule, survey), key=lambda fault: fault.element.id() if fault.element else 0)
        yield from (Breach(rule, fault) for fault in faults)


def _faults(rule: Rule, survey: Survey) -> list[Fault]:
    """An exception spoils the verdict on one subject, and is reported once."""
    faults: list[Fault] = []
    failures: list[Exception] = []
    try:
        for subject in rule.subjects(survey):
            try:
                faults.extend(rule.faults(survey, subject))
            except Unmeasurable:
                pass
            except Exception as error:
                failures = failures or [error]
    except Exception as error:
        failures = [error]
    return faults + [
        Fault(None, f"{RULE_FAILED}, so it may have missed faults: {error!r}.", "error") for error in failures
    ]


def finding_of(survey: Survey, breach: Breach, settings: Settings) -> Finding:
    element, fix = breach.fault.element, breach.fault.fix
    return Finding(
        rule=breach.rule.id,
        severity=settings.severities.get(breach.rule.id, breach.severity),
        global_id=text(element, "GlobalId"),
        step_id=element.id() if element else None,
        ifc_class=element.is_a() if element else None,
        name=text(element, "Name"),
        storey=text(survey.storey_of(element), "Name") if element else None,
        message=breach.fault.message,
        related=_global_ids(breach.fault.related),
        fix=None if fix is None else "safe" if fix.safe else "unsafe",
    )


def _global_ids(entities: Sequence[Entity]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (text(entity, "GlobalId") for entity in entities))))
