"""A change to a model, journaled so that it can be shown, undone and redone as one step."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from wallwright.editing.journal import Journal
from wallwright.elements.survey import Survey
from wallwright.files import Model, as_file
from wallwright.ifc.entities import Entity, File, by_step_id, text
from wallwright.session.changes import changed_anything, touched_by
from wallwright.session.elements import Identity, existing
from wallwright.settings import Settings

T = TypeVar("T")


@dataclass
class Edit(Generic[T]):
    """A change that the model already holds, and that `Session.keeping` is yet to keep or to revert."""

    result: T
    journal: Journal
    survey: Survey
    """The model after the edit."""
    changed: bool
    """False where the model is as it was, such as when every wall was refused."""
    touched: set[int]
    """The elements that look different now, or are gone."""
    undrawn: list[Identity] = field(default_factory=list)
    """The touched elements that `Document.redraw` could not draw."""

    @property
    def created(self) -> set[int]:
        """Return the touched elements that did not exist before the edit."""
        return {each for each in self.touched & self.journal.step_ids if self.journal.before(each) is None}

    def elements_among(self, step_ids: Iterable[int]) -> list[Entity]:
        """Return the IfcElements that have these step ids after the edit."""
        return [each for each in existing(self.survey.ifc, step_ids) if each.is_a("IfcElement")]

    def global_id_of(self, step_id: int) -> str | None:
        """Return the GlobalId of a touched element, even if the edit deleted it."""
        if entity := by_step_id(self.survey.ifc, step_id):
            return text(entity, "GlobalId")
        before = self.journal.before(step_id)
        return before.attributes.get("GlobalId") if before else None


def journaled(model: Model | File, settings: Settings, work: Callable[[], T]) -> Edit[T]:
    """Run work that changes the model. If it fails or is cancelled, the model is left as it was."""
    journal = Journal(as_file(model))
    try:
        with journal:
            result = work()
        survey = Survey(model, settings)
        changed = changed_anything(survey.ifc, journal)
        return Edit(result, journal, survey, changed, touched_by(survey, journal))
    except BaseException:
        journal.revert()
        raise
