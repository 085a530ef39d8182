"""Layers with offsets, which reach further than the others of their set, or less far."""

from collections.abc import Iterator

import numpy as np

from wallwright.elements.element import Element
from wallwright.elements.layers import Layer
from wallwright.ifc.entities import number, text, value

_COORDINATES = {"AXIS1": 0, "AXIS2": 1, "AXIS3": 2}


def contradicted_offsets(element: Element) -> Iterator[str]:
    """Yield a sentence for each layer whose offsets its Body does not show. The Body is what is measured."""
    units = element.survey.units
    for place, layer in enumerate(element.layers, start=1):
        offsets = _offsets(layer)
        coordinate = _COORDINATES.get(text(layer.entity, "OffsetDirection") or "")
        if coordinate is None or not any(offsets) or not layer.parts:
            continue
        others = [each for each in element.layers if each.parts and not any(_offsets(each))]
        stated = (number(element.materials.usage, "ReferenceExtent") or 0.0) * units.length
        reference = max((_extent(each, coordinate) for each in others), default=stated)
        # A single value moves the start of the layer, and a second one its end.
        expected = reference + ((offsets[1] if offsets[1:] else 0.0) - offsets[0]) * units.length
        found = _extent(layer, coordinate)
        if element.survey.tolerance.exceeded_by(found - expected):
            yield (
                f"Its Body contradicts the offsets of layer {place} ({layer.title}), which would make that "
                f"{units.show(expected)} {'high' if coordinate == 2 else 'long'}. "
                f"It is taken as the Body has it, at {units.show(found)}."
            )


def _offsets(layer: Layer) -> list[float]:
    found = value(layer.entity, "OffsetValues")
    return [each for each in found if isinstance(each, int | float)] if isinstance(found, tuple) else []


def _extent(layer: Layer, coordinate: int) -> float:
    return float(np.ptp([solid.bounds[:, coordinate] for solid in layer.solids]))
