"""The parts that lie away from the rest of their whole."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wallwright.elements.element import Element, Wall, element_of
from wallwright.elements.layers import Span, layers_in
from wallwright.elements.parts import Part
from wallwright.geometry import curves
from wallwright.geometry.box_index import BoxIndex
from wallwright.geometry.chains import heads_of
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array
from wallwright.ifc.entities import Unmeasurable, is_a

# In metres. No cavity is wider unless the layers say so, and no bay of a frame.
_WIDEST_CAVITY = 0.5
_WIDEST_BAY = 1.5
# Two pieces lie in the same layers if they have this share of the thickness in common.
_MOST = 0.75


class Stray(NamedTuple):
    """A stray is a part, with its distance from the rest of its whole."""

    part: Element
    distance: float


def strays_of(whole: Element) -> list[Stray]:
    """Return the parts that no chain of near parts ties to the rest of the whole. Raise Unmeasurable."""
    return whole.survey.remembered((Stray, whole), lambda: _strays(whole))


def left_behind(wall: Element) -> float | None:
    """Return how far all of a wall's parts lie from its Axis, if neither that nor an opening is near them."""
    axis = _box_of_axis(wall) if wall.parts and not wall.has_body else None
    if axis is None or not wall.readable_parts:
        return None
    box = _box_of(wall.readable_parts)
    distance = _gap(box[:, :2], axis[:, :2])
    offset = min((abs(edge) for span in wall.before_parts.spans for edge in span), default=0.0)
    if distance <= _WIDEST_CAVITY + offset:
        # A wall may start high above its Axis, so only its openings can tell that it has moved up or down.
        distance = _gap(box[:, 2:], axis[:, 2:])
        if distance <= _WIDEST_CAVITY or not wall.opening_shapes():
            return None
    is_voided = any(_gap(box, void.solid.bounds) < 0 for void in wall.opening_shapes())
    return None if is_voided else distance


def _strays(whole: Element) -> list[Stray]:
    own = [Part(None, whole.body)] if whole.has_body else []
    parts = [part for part in (*own, *whole.readable_parts) if part.solids]
    if len(parts) < 2:
        return []
    boxes = np.array([part.box for part in parts])
    widest = boxes[np.argmax(np.ptp(boxes, axis=1).sum(axis=1))]
    if np.maximum(boxes[:, 0] - widest[1], widest[0] - boxes[:, 1]).max() <= _WIDEST_CAVITY:
        return []
    # Copies in one place start out as one group, or they would make a pair of every two.
    places: dict[bytes, list[Part]] = {}
    for part in parts:
        places.setdefault(part.box.round(3).tobytes(), []).append(part)
    groups = list(places.values())
    near = BoxIndex(np.array([group[0].box for group in groups])).pairs(_widest_cavity(whole))
    groups = _joined(groups, near.tolist())
    for ties in (_pieces_in_line, _pieces_on_axis, _jambs):
        groups = _joined(groups, ties(whole, groups)) if len(groups) > 1 else groups
    main = max(groups, key=lambda group: _standing(whole, group))
    box = _box_of(main)
    return [
        Stray(element_of(whole.survey, part.entity), distance)
        for group in groups
        for part in group
        if part.entity and (distance := _gap(part.box, box)) > _WIDEST_CAVITY
    ]


def _widest_cavity(whole: Element) -> float:
    widths = [high - low for low, high in whole.before_parts.spans]
    with suppress(Unmeasurable):
        widths += [layer.thickness for layer in layers_in(whole.survey, whole.materials.layer_set)]
    return max([_WIDEST_CAVITY, *widths]) + whole.survey.tolerance.length


def _box_of_axis(whole: Element) -> Array | None:
    drawn = whole.drawn_axis if isinstance(whole, Wall) else None
    if not (drawn and drawn.axis):
        return None
    points = np.array([(x, y, 0.0) for x, y in curves.flattened(drawn.path, curves.COARSE)])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _pieces_in_line(whole: Element, groups: Sequence[list[Part]]) -> list[tuple[int, int]]:
    """Return the pairs of groups that continue one another, as studs do, or the bays of a floor.

    They may be a bay apart, or as far as one of them is large where no Axis tells how far the whole reaches.
    """
    boxes, spans = np.array([_box_of(group) for group in groups]), [_span_of(whole, g) for g in groups]
    sizes = np.linalg.norm(np.ptp(boxes, axis=1), axis=1) * (_box_of_axis(whole) is None)
    grown = boxes + np.maximum(sizes, _WIDEST_BAY)[:, None, None] * np.array([[-1.0], [1.0]])

    def are_in_line(a: int, b: int) -> bool:
        shared = _shared(spans[a], spans[b])
        is_frame = any(is_a(part.entity, "IfcMember") for n in (a, b) for part in groups[n])
        return shared > _MOST or (shared > 0 and is_frame and _gap(boxes[a], boxes[b]) <= _WIDEST_BAY)

    return [(a, b) for a, b in BoxIndex(boxes).meeting(grown).tolist() if are_in_line(a, b)]


def _pieces_on_axis(whole: Element, groups: Sequence[list[Part]]) -> list[tuple[int, int]]:
    """Return the pairs of groups that follow one another along the Axis, however far apart."""
    axis, boxes = _box_of_axis(whole), [_box_of(group) for group in groups]
    near = (
        n
        for n, box in enumerate(boxes)
        if axis is not None and _gap(box[:, :2], axis[:, :2]) < _WIDEST_CAVITY
    )
    return [
        (a, b)
        for a, b in pairwise(sorted(near, key=lambda n: boxes[n][0].tolist()))
        if _gap(boxes[a][:, 2:], boxes[b][:, 2:]) < _WIDEST_BAY
        and _shared(_span_of(whole, groups[a]), _span_of(whole, groups[b])) > _MOST
    ]


def _shared(first: Span | None, second: Span | None) -> float:
    """Return the share of the thicker of two spans that the other covers. Unknown spans count as alike."""
    if first is None or second is None:
        return 1.0
    thicker = max(first[1] - first[0], second[1] - second[0], NOISE)
    return (min(first[1], second[1]) - max(first[0], second[0])) / thicker


def _jambs(whole: Element, groups: Sequence[list[Part]]) -> list[tuple[int, int]]:
    """Return the pairs of groups that one opening parts, as a door does that is higher than its wall."""
    boxes, margin = [_box_of(group) for group in groups], whole.survey.tolerance.length
    pairs: list[tuple[int, int]] = []
    with suppress(Unmeasurable):
        for void in whole.opening_shapes():
            pairs += pairwise(n for n, box in enumerate(boxes) if abs(_gap(box, void.solid.bounds)) <= margin)
    return pairs


def _span_of(whole: Element, group: list[Part]) -> Span | None:
    """Return where the parts lie across the layers, or None if they have no common layers, as in a roof."""
    if whole.kind == "roofs" or any(is_a(part.entity, "IfcSlab") for part in group):
        return None
    try:
        return whole.stacking.span([solid for part in group for solid in part.solids])
    except Unmeasurable:
        return None


def _standing(whole: Element, group: list[Part]) -> tuple[float, ...]:
    """Rank a group as the rest of the whole: by holding its Body, its count, and nearness to its origin."""
    return any(not part.entity for part in group), len(group), -_gap(_box_of(group), np.zeros((2, 3)))


def _joined(groups: Sequence[list[Part]], pairs: Iterable[Sequence[int]]) -> list[list[Part]]:
    """Return the groups, with those made one that a chain of pairs ties together."""
    joined: dict[int, list[Part]] = {}
    for head, group in zip(heads_of(len(groups), pairs), groups, strict=True):
        joined.setdefault(head, []).extend(group)
    return list(joined.values())


def _box_of(parts: Iterable[Part]) -> Array:
    corners = np.concatenate([part.box for part in parts])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _gap(first: Array, second: Array) -> float:
    """Return the widest gap between two boxes along any axis. It is negative where they overlap."""
    return float(np.maximum(first[0] - second[1], second[0] - first[1]).max())
