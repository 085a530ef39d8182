"""The layers that parts make up, whoever wrote them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from wallwright.elements.layers import THINNEST, Layer, Span
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Stacking
from wallwright.geometry.tolerance import NOISE
from wallwright.ifc.entities import text


def layers_of_parts(parts: Sequence[Part], stacking: Stacking) -> list[Layer]:
    """Return the layers that the parts make up, from the lowest distance up, without the gaps between them.

    The largest parts set the layers, and the others join them. A part of which its cuts leave nothing lies
    in no layer.
    """
    spans = {part: stacking.span(part.solids, cut=True) for part in parts}
    groups: dict[Span, list[Part]] = {}
    for part in sorted(parts, key=lambda each: -each.size):
        span = spans[part]
        if span[1] <= span[0]:
            continue
        nearest = max(groups, key=lambda band: _overlap(span, band), default=None)
        free = _widest_free(span, sorted(groups))
        if nearest is None or free[1] - free[0] > max(0.0, _overlap(span, nearest)):
            groups[free] = [part]
        else:
            groups[nearest].append(part)
    bands, layers = sorted(groups), list[Layer]()
    for band, ceiling in zip(bands, [*(low for low, _ in bands[1:]), math.inf], strict=False):
        floor = layers[-1].high if layers else -math.inf
        low = max(floor, min(spans[part][0] for part in groups[band]))
        high = min(ceiling, max(spans[part][1] for part in groups[band]))
        # A crack no wider than the tolerance is no air gap.
        layers.append(_layer(groups[band], floor if low - floor <= stacking.tolerance.length else low, high))
    return layers


def parts_by_band(parts: Sequence[Part], bands: Sequence[Span], stacking: Stacking) -> list[list[Part]]:
    """Share the parts out among bands that are already known. Each goes to the band that it fills best."""
    groups: list[list[Part]] = [[] for _ in bands]
    for part in parts:
        span = stacking.span(part.solids)
        shares = [_overlap(span, band) / max(band[1] - band[0], THINNEST) for band in bands]
        groups[shares.index(max(shares))].append(part)
    return groups


def with_gaps(layers: Sequence[Layer]) -> list[Layer]:
    """Return the layers, in either order, with an air gap wherever two of them do not touch."""
    stack = list(layers[:1])
    for layer in layers[1:]:
        low, high = min(stack[-1].high, layer.high), max(stack[-1].low, layer.low)
        if high - low > NOISE:
            stack.append(Layer(None, low, high))
        stack.append(layer)
    return stack


def renamed(layer: Layer, name: str | None) -> Layer:
    """Return the layer with this name, or with none if it would only repeat the material's."""
    return replace(layer, name=None if name == layer.material_name else name)


def _overlap(first: Span, second: Span) -> float:
    return min(first[1], second[1]) - max(first[0], second[0])


def _widest_free(span: Span, taken: list[Span]) -> Span:
    """Return the widest stretch of the span that none of the sorted, taken ones covers. It may be empty."""
    (start, end), stretches = span, []
    for low, high in taken:
        stretches.append((start, min(end, low)))
        start = max(start, high)
    return max([*stretches, (start, end)], key=lambda stretch: stretch[1] - stretch[0])


def _layer(parts: list[Part], low: float, high: float) -> Layer:
    """Return the layer of these parts, whose material is the one that they hold most of."""
    materials = [part.material.id() if part.material else 0 for part in parts]
    sizes: Counter[int] = Counter()
    for material, part in zip(materials, parts, strict=True):
        sizes[material] += round(part.size * 1e9)
    main = parts[materials.index(sizes.most_common(1)[0][0])]
    category = text(main.entity, "ObjectType") if len(parts) == 1 else None
    layer = Layer(main.material, _snapped(low), _snapped(high), None, category, tuple(parts))
    return renamed(layer, main.name) if len({part.name for part in parts}) == 1 else layer


def _snapped(length: float) -> float:
    """Return the length without the noise that an exporter's rounding leaves in a round figure."""
    rounded = round(length, 4) + 0.0
    return rounded if abs(length - rounded) < NOISE else length
