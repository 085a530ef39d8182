"""The proof: edits are made, read back, and kept only where they did just what they announced.

The elements are read back before anything is deleted or changes its class. So an edit that is rolled back,
like a dry run, leaves every entity in its place, and all that the survey has measured stays true.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from functools import cache
from typing import Any, cast

from wallwright.editing.editor import Editor
from wallwright.editing.groups import Group, misfits
from wallwright.editing.journal import Journal
from wallwright.editing.states import Announced, State, differences, state_of
from wallwright.elements.element import Element, element_of
from wallwright.elements.survey import Survey
from wallwright.geometry.columns import Column
from wallwright.ifc.entities import Entity, File, by_step_id, is_a, referrers
from wallwright.spreading import helpers_for, spread
from wallwright.wording import listed

_PROPERTIES = "IfcProperty", "IfcPhysicalQuantity", "IfcPropertySetDefinition"


class Disproved(Exception):
    """Raised for an edit that did more than it announced. The message is a clause that says what."""


class Edit:
    """An edit stands or falls by itself. It measures the `elements` that it concerns as it is made.

    Once it has been through `apply_proved`, `failure` is the exception for which it was rolled back, if any.
    """

    def __init__(
        self, apply: Callable[[Editor], object], elements: Sequence[Element], announced: Announced
    ) -> None:
        self.apply, self.announced = apply, announced
        self.before = [state_of(element) for element in elements]
        self.failure: Exception | None = None


def apply_proved(
    survey: Survey, edits: Iterable[Edit], keep: bool = True, groups: Sequence[Group] = ()
) -> None:
    """Make the edits that pass the proof, or without `keep` only judge them. An exception undoes them all.

    If one of the groups fails, nothing is kept, since the edits of its elements must be planned anew.
    The survey is out of date afterwards, unless nothing was kept.
    """
    while True:
        editor, journal = Editor(survey), Journal(survey.ifc)
        try:
            with journal:
                tried = {edit: _attempt(editor, edit) for edit in edits}
                made = [edit for edit, is_made in tried.items() if is_made]
                gone = editor.unlink()
                after = _as_it_will_be(survey, gone)
                _prove(made, after, _altered(survey.ifc, journal))
                edits = [edit for edit in made if not edit.failure]
                _prove_groups(groups, [edit for edit in tried if edit.failure], after)
                is_proved, is_broken = len(edits) == len(made), any(group.failure for group in groups)
                if is_proved and keep and not is_broken:
                    editor.finish()
                    return
        except BaseException:
            journal.revert()
            raise
        journal.revert()
        if is_proved or is_broken:
            return


def _attempt(editor: Editor, edit: Edit) -> bool:
    try:
        with editor.step():
            edit.apply(editor)
    except Exception as error:  # one edit must never stop the others
        edit.failure = error
    return not edit.failure


def _prove(edits: list[Edit], survey: Survey, altered: Set[int]) -> None:
    """Give a failure to each edit of an element that has changed in a way that none of them announced."""
    concerned: dict[int, Announced] = {}
    for edit in edits:
        for step_id in (state.element.step_id for state in edit.before):
            concerned[step_id] = (
                concerned[step_id] | edit.announced if step_id in concerned else edit.announced
            )

    def verdict_on(state: State) -> Exception | None:
        element = element_of(survey, state.element.entity)
        return _verdict(differences(state, element, concerned[element.step_id], altered))

    # An element's first state is the one before all of its edits.
    states = list({state.element.step_id: state for edit in edits[::-1] for state in edit.before}.values())
    passed = spread(lambda state: not verdict_on(state), states, helpers_for(len(states)), None)
    suspects = (state for state, has_passed in zip(states, passed, strict=True) if not has_passed)
    verdicts = {state.element.step_id: verdict_on(state) for state in suspects}
    for edit in edits:
        edit.failure = next(filter(None, (verdicts.get(each.element.step_id) for each in edit.before)), None)


def _prove_groups(groups: Sequence[Group], failed: list[Edit], survey: Survey) -> None:
    """Give a failure to each group in which an edit has failed, or whose parts do not fit together."""
    step_ids = {state.element.step_id for edit in failed for state in edit.before}
    column_of = cache(lambda solid: Column([solid]))
    for group in groups:
        stakes = {element_of(survey, element.entity): stake for element, stake in group.stakes.items()}
        if any(element.step_id in step_ids for element in stakes):
            group.failure = "one of its edits failed"
        elif not group.failure and (verdict := _verdict(misfits(stakes, column_of, survey.tolerance.length))):
            group.failure = str(verdict)


def _verdict(found: Iterator[str]) -> Exception | None:
    try:
        clauses = list(found)
    except Exception as error:  # what cannot be read back is not proved
        return error
    return Disproved(listed(clauses, most=3)) if clauses else None


def _altered(ifc: File, journal: Journal) -> set[int]:
    """Return the step ids of the relationships that lead to another thing now, or to edited properties."""
    found, pending = set(), []
    for step_id, attributes in journal.edited.items():
        if any(name.startswith("Relating") for name in attributes):
            found.add(step_id)
        elif (entity := by_step_id(ifc, step_id)) and is_a(entity, *_PROPERTIES):
            pending.append(entity)
    while pending:
        for holder in referrers(ifc, pending.pop()):
            if holder.id() not in found and is_a(holder, "IfcRelationship", *_PROPERTIES):
                found.add(holder.id())
                pending.append(holder)
    return found


def _as_it_will_be(survey: Survey, gone: Set[int]) -> Survey:
    return Survey(cast(File, _Without(survey.ifc, gone)), survey.settings)


class _Without:
    """This is a model in which the entities that are about to be deleted can no longer be found."""

    def __init__(self, ifc: File, gone: Set[int]) -> None:
        self._ifc, self._gone = ifc, gone

    def __getattr__(self, name: str) -> Any:
        return getattr(self._ifc, name)

    def by_type(self, *arguments: Any) -> list[Entity]:
        return [each for each in self._ifc.by_type(*arguments) if each.id() not in self._gone]

    def get_inverse(self, entity: Entity, **options: Any) -> list[Entity]:
        return [each for each in self._ifc.get_inverse(entity, **options) if each.id() not in self._gone]
