"""Applying the fixes that the rules offer, round after round, until none is left."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import ifcopenshell

from wallwright.checking.check import Breach, breaches_of, offenders_of, selected_rules
from wallwright.editing.journal import Journal
from wallwright.editing.proof import Disproved, Edit, apply_proved
from wallwright.elements.element import Element, element_of
from wallwright.elements.survey import Survey
from wallwright.files import Model, as_file, from_bytes
from wallwright.findings import Change, Finding, FixResult
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import File, Unmeasurable
from wallwright.progress import Progress
from wallwright.rules.catalogue import RULES
from wallwright.settings import Settings

# What a finding's message gains where its fix has raised an exception, or has not passed the proof.
FIX_FAILED = "Its fix failed, and was undone"


def fix(
    model: Model | File,
    settings: Settings | None = None,
    *,
    unsafe: bool = False,
    only: Iterable[Finding] | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> FixResult:
    """Apply the safe fixes, or with `unsafe` all, to the model in place. `only` limits it to some findings.

    A fix that would add an error is undone, and its finding stays. So is one that fails or changes more
    than it should, and the finding's message then says why.
    A dry run works on a copy. An entity whose class changes keeps its step id, but
    must be looked up again.
    """
    settings = settings or Settings()
    if dry_run:
        model = _copy_of(model)
    wanted = None if only is None else {(finding.rule, finding.step_ids) for finding in only}
    journal = Journal(as_file(model))
    try:
        with journal:
            return _Repair(model, settings, unsafe, wanted, progress).run()
    except BaseException:
        journal.revert()
        raise


def _copy_of(model: Model | File) -> Model | File:
    if isinstance(model, Model):
        content = model.to_bytes()
        return from_bytes(content, model.path, max_size=len(content), encoding=model.encoding)
    return ifcopenshell.file.from_string(model.to_string())


@dataclass
class _Repair:
    model: Model | File
    settings: Settings
    unsafe: bool
    wanted: set[tuple[str, tuple[int, ...]]] | None
    progress: Progress | None

    def __post_init__(self) -> None:
        self._selected = {rule.id for rule in selected_rules(self.settings)}
        self._ignored = set(self.settings.ignored_elements)
        self._spent: set[Finding] = set()  # tried once, so never again: this is why the rounds end
        self._failures: dict[Finding, str] = {}
        self._suspects: set[Finding] = set()  # failed together on one element, so now tried one by one
        self._checks = 0

    def run(self) -> FixResult:
        changes: list[Change] = []
        self._check()
        while batch := self._next_batch():
            changes += self._attempt(batch)
        left = (breach.finding for breach in self._breaches if self._is_reported(breach.finding))
        return FixResult(tuple(changes), tuple(map(self._as_left, left)))

    def _as_left(self, finding: Finding) -> Finding:
        """Return the finding without a fix that has been tried in vain, and with the cause of any failure."""
        if finding in self._failures:
            return replace(
                finding, fix=None, message=f"{finding.message} {FIX_FAILED}: {self._failures[finding]}."
            )
        return replace(finding, fix=None) if finding in self._spent else finding

    def _check(self) -> None:
        """Run every rule, selected or not, since a fix may break any of them."""
        self._survey = Survey(self.model, self.settings)
        self._breaches = breaches_of(self._survey, list(RULES.values()), self._report)
        self._checks += 1

    def _report(self, done: int, steps: int) -> None:
        """Report the progress. Nobody knows how many rounds it will take, so the total grows with each."""
        if self.progress:
            self.progress(self._checks * steps + done, (self._checks + 1) * steps)

    def _is_reported(self, finding: Finding) -> bool:
        return finding.rule in self._selected and self._ignored.isdisjoint(offenders_of(finding))

    def _next_batch(self) -> list[tuple[Breach, Fix]]:
        """Choose one fix for each element, because a second would not see what the first has done."""
        batch: dict[int | None, tuple[Breach, Fix]] = {}
        for breach in self._breaches:
            finding = breach.finding
            if (
                breach.fix
                and (breach.fix.safe or self.unsafe)
                and self._is_reported(finding)
                and finding not in self._spent
                and (self.wanted is None or (finding.rule, finding.step_ids) in self.wanted)
            ):
                batch.setdefault(finding.step_id, (breach, breach.fix))
        suspects = [each for each in batch.values() if each[0].finding in self._suspects]
        return [each for each in batch.values() if each[0].finding not in self._suspects] or suspects[:1]

    def _attempt(self, batch: list[tuple[Breach, Fix]]) -> list[Change]:
        known = {(b.finding.rule, b.finding.step_id) for b in self._breaches if b.is_error}
        with Journal(as_file(self.model)) as journal:
            batch, changes = self._apply(batch)
        self._check()
        added = [b for b in self._breaches if b.is_error and (b.finding.rule, b.finding.step_id) not in known]
        if not added:
            self._spent.update(breach.finding for breach, _ in batch)
            standing = {breach.finding for breach in self._breaches}
            return [change for change in changes if change.finding not in standing]
        self._spent.update(_culprits([breach for breach, _ in batch], added))
        journal.revert()
        self._check()
        return []

    def _apply(self, batch: list[tuple[Breach, Fix]]) -> tuple[list[tuple[Breach, Fix]], list[Change]]:
        """Apply the fixes that pass the proof. Return those that have had their turn, and the changes."""
        edits = [
            Edit(remedy.edit, remedy.concerns or self._concerned(breach), remedy.announces)
            for breach, remedy in batch
        ]
        apply_proved(self._survey, edits)
        blamed = Counter(id(edit.failure) for edit in edits)
        tried, changes = [], []
        for (breach, remedy), edit in zip(batch, edits, strict=True):
            error = edit.failure
            if error and blamed[id(error)] > 1:
                self._suspects.add(breach.finding)
                continue
            tried.append((breach, remedy))
            if error:
                is_worded = isinstance(error, Unmeasurable | Disproved)
                self._failures[breach.finding] = str(error) if is_worded else repr(error)
            else:
                changes.append(Change(breach.finding, remedy.title))
        return tried, changes

    def _concerned(self, breach: Breach) -> list[Element]:
        """Return the products of a finding, with their wholes, their hosts and the occurrences of a type."""
        survey, found = self._survey, dict[Element, None]()
        pending = [survey.ifc.by_id(step_id) for step_id in sorted(breach.involved) if step_id]
        while pending:
            element = element_of(survey, pending.pop())
            if element.is_a("IfcTypeObject"):
                pending += (
                    each.other
                    for each in survey.typing.below(element.entity)
                    if each.other.is_a("IfcProduct")
                )
            elif element.is_a("IfcProduct") and element not in found:
                found[element] = None
                pending += [*(whole.entity for whole in element.wholes), *element.held_by("voiding")]
        return list(found)


def _culprits(tried: list[Breach], added: list[Breach]) -> list[Finding]:
    """Return the findings whose fixes lie nearest to the new errors, or all where none is near."""
    elements = {breach.finding.step_id for breach in added}
    involved = {step_id for breach in added for step_id in breach.involved}
    return (
        [breach.finding for breach in tried if breach.finding.step_id in elements]
        or [breach.finding for breach in tried if breach.involved & involved]
        or [breach.finding for breach in tried]
    )
