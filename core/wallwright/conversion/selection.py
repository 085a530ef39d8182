"""Which elements a conversion is asked for."""

import re
from collections.abc import Iterable

from wallwright.elements.element import Element
from wallwright.elements.scope import in_scope
from wallwright.elements.survey import Survey
from wallwright.errors import WallwrightError
from wallwright.ifc.entities import Entity
from wallwright.kinds import noun_for, nouns_for

Selection = str | Iterable[str | int | Entity] | None

_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")


def selected(survey: Survey, walls: Selection) -> set[int]:
    """Return the step ids of the chosen elements. A roof stands for its slabs too."""
    elements = in_scope(survey, survey.settings.elements)
    chosen = _named(survey, elements, walls)
    roofs = (each for each in elements if each.kind == "roofs" and each.step_id in chosen)
    return chosen | {part.step_id for roof in roofs for part in roof.inner_slabs}


def _named(survey: Survey, elements: list[Element], walls: Selection) -> set[int]:
    """Return the step ids of those named. A text is a list of GlobalIds, or else a selector query."""
    noun = nouns_for(survey.settings.elements)
    known = {element.step_id for element in elements}
    if walls is None:
        return known
    by_global_id: dict[str | None, set[int]] = {}
    for element in elements:
        by_global_id.setdefault(element.global_id, set()).add(element.step_id)
    if isinstance(walls, str):
        words = re.findall(r"[^\s,]+", walls)
        if not words:
            raise WallwrightError(f"The selection of {noun_for(survey.settings.elements)}s is empty.")
        if not all(word in by_global_id or _is_global_id(word) for word in words):
            return _queried(survey, walls, known)
        walls = words
    chosen: set[int] = set()
    for each in walls:
        step_ids = (
            by_global_id.get(each, set())
            if isinstance(each, str)
            else {each if isinstance(each, int) else each.id()}
        )
        if not step_ids & known:
            raise WallwrightError(
                f"The model has no {noun} {each if isinstance(each, str) else f'#{min(step_ids)}'}."
            )
        chosen |= step_ids
    return chosen


def _is_global_id(word: str) -> bool:
    return bool(_GLOBAL_ID.fullmatch(word)) and not word.startswith("Ifc")


def _queried(survey: Survey, query: str, known: set[int]) -> set[int]:
    from ifcopenshell.util.selector import filter_elements

    try:
        found = {element.id() for element in filter_elements(survey.ifc, query)}
    except Exception as error:  # the parser and each filter raise their own kinds
        detail = str(error).strip().partition("\n")[0]
        raise WallwrightError(f'"{query}" is neither GlobalIds nor a selector query: {detail}') from None
    if not found & known:
        raise WallwrightError(f'The query "{query}" selects no {nouns_for(survey.settings.elements)}.')
    return found & known
