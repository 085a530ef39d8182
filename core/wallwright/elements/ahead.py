"""Measuring the bodies of many elements ahead of their use, on several cores."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from wallwright.elements.element import Element
from wallwright.spreading import spread

_AT_ONCE = 10


def measure_ahead(elements: Sequence[Element], helpers: int) -> None:
    """Give the survey the lasting geometry of these elements, which may be measured in any process."""
    batches = [elements[n : n + _AT_ONCE] for n in range(0, len(elements), _AT_ONCE)]
    for batch, measured in zip(batches, spread(_measured, batches, helpers, None), strict=True):
        for element, geometry in zip(batch, measured, strict=True):
            element.survey.geometry[element.step_id].update(geometry)


def _measured(elements: Sequence[Element]) -> list[dict[str, Any]]:
    for element in elements:
        with suppress(Exception):  # whoever needs it meets the same error
            _ = element.section.sides if element.materials.usage else element.body
    return [element.survey.geometry[element.step_id] for element in elements]
