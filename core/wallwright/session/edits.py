"""A change to a model, journaled so that it can be shown, undone and redone as one step."""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

from wallwright.editing.journal import Journal
from wallwright.elements.element import element_of
from wallwright.elements.survey import Survey
from wallwright.files import Model, as_file
from wallwright.ifc.entities import Entity, File, by_step_id, instances, text
from wallwright.session.changes import changed_anything, former_wholes, touched_by
from wallwright.session.elements import Identity, existing, whole_above, wholes_of_parts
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

    def created(self, ifc_class: str) -> list[Entity]:
        """Return the entities of a class that did not exist before the edit."""
        present = (each for each in instances(self.survey.ifc, ifc_class) if each.id() in self._edited)
        return [each for each in present if self.journal.before(each.id()) is None]

    def elements_among(self, step_ids: Iterable[int]) -> list[Entity]:
        """Return the IfcElements that have these step ids after the edit."""
        return [each for each in existing(self.survey.ifc, step_ids) if each.is_a("IfcElement")]

    def is_gone(self, step_id: int) -> bool:
        return by_step_id(self.survey.ifc, step_id) is None

    @cached_property
    def wholes_of_parts(self) -> Container[int]:
        """Give the layered elements that have parts and no Body of their own after the edit."""
        return wholes_of_parts(self.survey)

    def is_voided(self, entity: Entity) -> bool:
        """Tell whether an opening cuts the element or one of its wholes."""
        element = element_of(self.survey, entity)
        return bool(element.openings_through(element))

    def whole_above(self, step_id: int) -> int | None:
        """Return the layered element that a touched one is part of, or the whole that it had when it went."""
        if not self.is_gone(step_id):
            return whole_above(self.survey, step_id)
        seen = set()
        while step_id not in seen and step_id in self._former_wholes and self.is_gone(step_id):
            seen.add(step_id)
            step_id = self._former_wholes[step_id]
        return None if self.is_gone(step_id) else step_id

    def global_id_before(self, step_id: int) -> str | None:
        """Return the GlobalId that a touched element had before the edit."""
        if step_id not in self._edited:
            return text(by_step_id(self.survey.ifc, step_id), "GlobalId")
        before = self.journal.before(step_id)
        return before.attributes.get("GlobalId") if before else None

    @cached_property
    def _edited(self) -> set[int]:
        return self.journal.step_ids

    @cached_property
    def _former_wholes(self) -> dict[int, int]:
        return former_wholes(self.journal)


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
