"""Converting a model's walls: each is planned, and then applied or refused by itself."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import get_args

from wallwright.conversion.again import Renewal
from wallwright.conversion.into_layers import IntoLayers
from wallwright.conversion.into_parts import IntoParts
from wallwright.conversion.recutting import Recut
from wallwright.conversion.results import Case, Conversion, Options, Refusal, Unchanged, WallClass
from wallwright.conversion.selection import Selection, selected
from wallwright.conversion.to_layers.plan import LayersPlan
from wallwright.conversion.to_parts.announcement import announced_by
from wallwright.conversion.to_parts.framed_layers import checked_choice
from wallwright.conversion.to_parts.frames import Framer
from wallwright.conversion.to_parts.plan import PartsPlan
from wallwright.conversion.view_definition import reference_view_notes
from wallwright.editing.editor import Editor
from wallwright.editing.journal import Journal
from wallwright.editing.proof import Disproved, Edit, apply_proved
from wallwright.elements.element import Element
from wallwright.elements.scope import counted_as, in_scope
from wallwright.elements.survey import Survey
from wallwright.elements.unread import partly_read
from wallwright.errors import WallwrightError
from wallwright.files import Model
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import File, Unmeasurable, label
from wallwright.kinds import noun_for
from wallwright.progress import Progress, tracked
from wallwright.settings import Settings, overridden
from wallwright.settings.framing_file import Framing, framing_settings


def convert(
    model: Model | File,
    to: Case,
    settings: Settings | None = None,
    *,
    walls: Selection = None,
    elements: Iterable[str] | None = None,
    join: bool | None = None,
    wall_class: WallClass = "auto",
    allow_loss: bool = False,
    allow_guess: bool | None = None,
    quantities: bool = False,
    properties: bool | None = None,
    surface: bool = False,
    framing: Framing | None = None,
    frame_layer: str | int | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> list[Conversion]:
    """Convert walls in place, and tell what became of every wall of the model.

    `walls` takes GlobalIds, step ids or entities, or one text of GlobalIds or a selector query. A wall that
    is refused stays as it was. One that changes its class is a new entity with the old step id, so fetch
    it from the model again. Each wall is read back before its conversion is kept, and is refused if it has
    changed in any other way than planned. A dry run does all that too, and keeps nothing.

    `elements` names the kinds to convert in place of walls alone, such as "walls,slabs" or "all", and `walls`
    then selects among those. `join` makes layers meet where walls do. Both default to those of the settings.

    `allow_guess` also converts a wall for which only a guess is missing, such as the side of its first layer,
    and makes a note of the guess. It defaults to that of the settings.

    `properties` gives new parts the properties and classifications of their wall and of their layer that are
    true of them. It defaults to that of the settings.

    `framing` is a preset's name or a TOML file's path, and makes stud frames of the layers that `frame_layer`
    chooses: "auto", "thickest", a name, or a number from 1. Both default to those of the settings.
    A wall that has our parts gets new ones, unless it would get the same frame. Edits to the old are losses.
    """
    for name, given, choices in (("to", to, get_args(Case)), ("wall_class", wall_class, get_args(WallClass))):
        if given not in choices:
            raise WallwrightError(f"`{name}` is {given!r}, but must be one of {', '.join(choices)}.")
    settings = overridden(settings, elements, join)
    survey = Survey(model, settings)
    chosen = selected(survey, walls)
    subjects = in_scope(survey, settings.elements)
    guesses = settings.allow_guess if allow_guess is None else allow_guess
    inherits = settings.properties if properties is None else properties
    options = Options(wall_class, allow_loss, surface, quantities, guesses, inherits, settings.join)
    framing = settings.framing if framing is None else framing
    layer = checked_choice(settings.frame_layer if frame_layer is None else frame_layer)
    frames = None if framing is None else framing_settings(framing)
    framer = Framer(frames, layer) if frames and to == "elemented" else None
    picked = [each for each in subjects if each.step_id in chosen]
    planner = (
        IntoParts(survey, picked, options, framer)
        if to == "elemented"
        else IntoLayers(survey, picked, options)
    )
    unchanged = {each: _unchanged(each) for each in subjects}
    while True:
        attempt, pending = _Round(planner, unchanged), tracked(planner.elements(), progress)
        apply_proved(survey, attempt.edits(pending), not dry_run, planner.groups)
        if not any(group.failure for group in planner.groups):
            return attempt.results()
        planner.retreat(attempt.failures())


class _Round:
    """A round plans each element and tries the plans. It is done again if walls that are joined fail."""

    def __init__(self, planner: IntoParts | IntoLayers, unchanged: dict[Element, Conversion]) -> None:
        self._planner, self._results = planner, dict(unchanged)
        self._attempts: dict[Element, _Attempt] = {}
        self._refusals: dict[Element, Exception] = {}
        self._followers: Sequence[Element] = ()

    def edits(self, elements: Iterable[Element]) -> Iterator[Edit]:
        for element in elements:
            yield from self._plan(element)
        self._followers = self._planner.followers()
        for element in self._followers:
            self._refusals.pop(element, None)
            yield from self._plan(element)

    def failures(self) -> dict[Element, Exception]:
        return self._refusals | {
            x: each.edit.failure for x, each in self._attempts.items() if each.edit.failure
        }

    def results(self) -> list[Conversion]:
        results, followers = self._results, set(self._followers)
        for element, attempt in self._attempts.items():
            result = attempt.result()
            # A follower is in the case that it was in, whatever was done to its parts.
            if element in followers:
                old = results[element]
                result = replace(
                    old, notes=result.notes, parts=result.parts, losses=old.losses + result.losses
                )
            results[element] = result
        notes = self._planner.later_notes(x.step_id for x in results.values() if x.status == "converted")
        return [
            replace(each, notes=(*each.notes, notes[each.step_id])) if each.step_id in notes else each
            for each in results.values()
        ]

    def _plan(self, element: Element) -> Iterator[Edit]:
        try:
            _require_read(element)
            self._attempts[element] = _Attempt(self._planner.plan(element))
        except Unchanged as left:
            self._results[element] = replace(self._results[element], notes=left.args)
        except Exception as error:  # one wall must never stop the others
            self._results[element], self._refusals[element] = _refused(self._results[element], error), error
            for group in (each for each in self._planner.groups if each.has(element)):
                group.failure = "one of its walls is refused"
        else:
            yield self._attempts[element].edit


class _Attempt:
    """An attempt is a plan on its way through the proof."""

    def __init__(self, plan: PartsPlan | LayersPlan | Renewal | Recut) -> None:
        self.plan, self._view_notes = plan, list[str]()
        # A wall that changes its class is another entity afterwards.
        self._unchanged = _unchanged(plan.element)
        announced = announced_by(plan) if isinstance(plan, PartsPlan) else plan.announced
        self.edit = Edit(self._apply, [plan.element], announced)

    def _apply(self, editor: Editor) -> None:
        if not editor.is_reference_view:
            self.plan.apply(editor)
            return
        with Journal(editor.ifc) as journal:
            self.plan.apply(editor)
        written = (editor.entity(step_id) for step_id in journal.step_ids - journal.edited.keys())
        self._view_notes = reference_view_notes(written)

    def result(self) -> Conversion:
        plan, notes = self.plan, (*self.plan.notes, *self._view_notes)
        if self.edit.failure:
            return _refused(self._unchanged, self.edit.failure)
        if isinstance(plan, Recut):
            return replace(self._unchanged, status="converted", notes=notes)
        if isinstance(plan, Renewal):
            parts, losses = len(plan.new.parts), tuple(plan.losses)
            return replace(self._unchanged, status="converted", notes=notes, parts=parts, losses=losses)
        if isinstance(plan, PartsPlan):
            return replace(self._unchanged, status="converted", notes=notes, parts=len(plan.parts))
        return replace(
            self._unchanged, status="converted", notes=notes, parts=0, losses=tuple(plan.body.losses)
        )


def _require_read(wall: Element) -> None:
    if entity := partly_read(wall):
        raise Refusal(
            "Partly unreadable",
            f"Its {label(entity)} refers to something that could not be read (unreadable-data), and that "
            f"might be lost. Export the {wall.noun} again.",
        )


def _refused(unchanged: Conversion, error: Exception) -> Conversion:
    refusal = _as_refusal(error, noun_for([unchanged.kind]))
    return replace(
        unchanged, status="refused", reason=str(refusal), cause=refusal.cause, losses=refusal.losses
    )


def _as_refusal(error: Exception, noun: str) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, Disproved):
        reason = f"The conversion was undone, because it did not pass the proof: {error}. Please report this."
        return Refusal("Not proved", reason)
    if isinstance(error, Unmeasurable | NotClosed):
        return Refusal(
            "Broken geometry", f"Its geometry cannot be measured: {error}. Export the {noun} again."
        )
    reason = f"The conversion failed and was undone: {type(error).__name__}: {error}. Please report this."
    return Refusal("Internal error", reason)


def _unchanged(wall: Element) -> Conversion:
    return Conversion(
        wall.global_id, wall.step_id, wall.name, "unchanged", parts=len(wall.leaves), kind=counted_as(wall)
    )
