"""Converting a model's walls: each is planned, and then applied or refused by itself."""

from typing import Any, get_args

from wallwright.conversion.results import Case, Conversion, Options, Refusal, Status, WallClass
from wallwright.conversion.selection import Selection, selected
from wallwright.conversion.to_layers.plan import plan_layers
from wallwright.conversion.to_parts.framed_layers import checked_choice
from wallwright.conversion.to_parts.frames import Framer
from wallwright.conversion.to_parts.junctions import Junctions
from wallwright.conversion.to_parts.plan import PartsPlan, plan_parts
from wallwright.editing.editor import Editor, transaction
from wallwright.elements.element import Element, Wall, all_walls
from wallwright.elements.survey import Survey
from wallwright.errors import WallwrightError
from wallwright.files import Model
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import File, Unmeasurable
from wallwright.progress import Progress, tracked
from wallwright.settings import Settings
from wallwright.settings.framing_file import Framing, framing_settings


def convert(
    model: Model | File,
    to: Case,
    settings: Settings | None = None,
    *,
    walls: Selection = None,
    wall_class: WallClass = "auto",
    allow_loss: bool = False,
    allow_guess: bool | None = None,
    quantities: bool = False,
    surface: bool = False,
    framing: Framing | None = None,
    frame_layer: str | int | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> list[Conversion]:
    """Convert walls in place, and tell what became of every wall of the model.

    `walls` takes GlobalIds, step ids or entities, or one text of GlobalIds or a selector query. A wall that
    is refused stays as it was. One that changes its class is a new entity with the old step id, so fetch
    it from the model again.

    `allow_guess` also converts a wall for which only a guess is missing, such as the side of its first layer,
    and makes a note of the guess. It defaults to that of the settings.

    `framing` is a preset's name or a TOML file's path, and makes stud frames of the layers that `frame_layer`
    chooses: "auto", "thickest", a name, or a number from 1. Both default to those of the settings.
    """
    for name, given, choices in (("to", to, get_args(Case)), ("wall_class", wall_class, get_args(WallClass))):
        if given not in choices:
            raise WallwrightError(f"`{name}` is {given!r}, but must be one of {', '.join(choices)}.")
    settings = settings or Settings()
    survey = Survey(model, settings)
    chosen = selected(survey, walls)
    guesses = settings.allow_guess if allow_guess is None else allow_guess
    options = Options(wall_class, allow_loss, surface, quantities, guesses)
    framing = settings.framing if framing is None else framing
    layer = checked_choice(settings.frame_layer if frame_layer is None else frame_layer)
    frames = None if framing is None else framing_settings(framing)
    framer = Framer(frames, layer, Junctions(survey)) if frames and to == "elemented" else None
    results = {wall: _result(wall, parts=len(wall.leaves)) for wall in all_walls(survey)}
    pending = [wall for wall in results if wall.step_id in chosen and not _is_in_case(wall, to)]
    with transaction(survey) as editor:
        for wall in tracked(pending, progress):
            results[wall] = _convert(editor, wall, to, options, framer, dry_run)
    return list(results.values())


def _is_in_case(element: Element, case: Case) -> bool:
    if case == "elemented":
        return bool(element.parts)
    return not element.parts and element.materials.usage is not None


def _convert(
    editor: Editor, wall: Wall, to: Case, options: Options, framer: Framer | None, dry_run: bool
) -> Conversion:
    try:
        plan = _plan_parts(wall, options, framer) if to == "elemented" else plan_layers(wall, options)
        if not dry_run:
            with editor.step():
                plan.apply(editor)
    except Exception as error:  # one wall must never stop the others
        refusal, parts = _as_refusal(error), len(wall.leaves)
        return _result(
            wall, "refused", reason=str(refusal), cause=refusal.cause, losses=refusal.losses, parts=parts
        )
    if isinstance(plan, PartsPlan):
        return _result(wall, "converted", notes=tuple(plan.notes), parts=len(plan.parts))
    return _result(wall, "converted", notes=tuple(plan.notes), losses=tuple(plan.body.losses))


def _plan_parts(wall: Wall, options: Options, framer: Framer | None) -> PartsPlan:
    plan = plan_parts(wall, options)
    if framer:
        framer.frame(wall, plan)
    if options.quantities:
        plan.quantify()
    return plan


def _as_refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, Unmeasurable | NotClosed):
        return Refusal("Broken geometry", f"Its geometry cannot be measured: {error}. Export the wall again.")
    reason = f"The conversion failed and was undone: {type(error).__name__}: {error}. Please report this."
    return Refusal("Internal error", reason)


def _result(wall: Element, status: Status = "unchanged", **details: Any) -> Conversion:
    return Conversion(wall.global_id, wall.step_id, wall.name, status, **details)
