"""The parts of one whole that share space."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from wallwright.elements import words
from wallwright.elements.element import Element, element_of
from wallwright.elements.net import net_space
from wallwright.elements.parts import Part
from wallwright.geometry import volumes
from wallwright.geometry.box_index import BoxIndex
from wallwright.geometry.curves import COARSE
from wallwright.geometry.transforms import Array
from wallwright.geometry.volumes import NotClosed, Volume
from wallwright.ifc.entities import is_a

# These are shares: of the smaller part, of the larger one, and of a section's convex hull.
_NOTABLE = 0.02
_TWIN = 0.95
_THIN_WALLED = 0.5
# So few boxes are compared more quickly than an index is built.
_FEW = 64


class Overlap(NamedTuple):
    """In an overlap, a part shares a volume with another that is no smaller."""

    part: Element
    other: Element
    volume: float
    is_twin: bool


def overlaps_in(whole: Element) -> list[Overlap]:
    """Return one overlap for each part of the whole that reaches into a larger one."""
    return whole.survey.remembered((Overlap, whole), lambda: list(_overlaps(whole)))


def _overlaps(whole: Element) -> Iterator[Overlap]:
    survey, margin = whole.survey, whole.survey.tolerance.length
    element = {part: element_of(survey, part.entity) for part in whole.readable_parts if part.entity}
    parts = [part for part, each in element.items() if part.solids and each.host is whole]
    parts.sort(key=lambda part: (-round(part.size, 9), element[part].global_id or ""))

    @cache
    def space(part: Part) -> Volume:
        return net_space(whole, part)

    reported = set()
    for larger, part in _suspects(parts, margin):
        # The slabs of a roof are elements in their own right, and are compared as all other slabs are.
        if part in reported or (element[part].kind and element[part].kind == element[larger].kind):
            continue
        with suppress(NotClosed):
            shared = (space(part) ^ space(larger)) if (part.volume ^ larger.volume).volume() > 0 else None
            if shared is None or not volumes.has_substance(shared):
                continue
            least, most = sorted((space(part).volume(), space(larger).volume()))
            is_twin = shared.volume() > _TWIN * most
            is_notable = shared.volume() > _NOTABLE * least and volumes.is_thicker(shared, margin + COARSE)
            if is_twin or (is_notable and not _belong_together(part, larger)):
                reported.add(part)
                yield Overlap(element[part], element[larger], shared.volume(), is_twin)


def _suspects(parts: Sequence[Part], margin: float) -> Iterator[tuple[Part, Part]]:
    """Yield the pairs of parts whose boxes share enough space, each with the earlier part first."""
    # Copies in one place are compared only with the first of them, or they would make a pair of every two.
    firsts: dict[tuple[float, ...], Part] = {}
    for part in parts:
        first = firsts.setdefault(tuple(round(each, 5) for each in _fingerprint(part)), part)
        if first is not part:
            yield first, part
    distinct = list(firsts.values())
    boxes = np.array([part.box for part in distinct]).reshape(-1, 2, 3)
    pairs = BoxIndex(boxes).pairs(-margin).T if len(boxes) > _FEW else np.triu_indices(len(boxes), 1)
    a, b = boxes[pairs[0]], boxes[pairs[1]]
    common: Array = np.minimum(a[:, 1], b[:, 1]) - np.maximum(a[:, 0], b[:, 0])
    for n in np.flatnonzero((common > margin).all(axis=1)).tolist():
        larger, part = distinct[pairs[0][n]], distinct[pairs[1][n]]
        if common[n].prod() > _NOTABLE * part.size or any(solid.cuts for solid in part.solids):
            yield larger, part


def _fingerprint(part: Part) -> list[float]:
    return [part.size, *part.box.ravel().tolist(), *part.solids[0].base.points[0].tolist()]


def _belong_together(first: Part, second: Part) -> bool:
    """Tell whether one is a fixing by its name, or is a metal section that the other is meant to sit in."""
    pair = first, second
    if words.FIXING.search(first.name or ""):
        return True
    if any(_is_member(part) and _is_thin_walled(part.volume) for part in pair):
        return True
    # Exporters also draw the channels of a metal frame as solid bars.
    return all(_is_member(part) and words.METAL.search(part.material_name or "") for part in pair)


def _is_member(part: Part) -> bool:
    return is_a(part.entity, "IfcMember", "IfcBeam", "IfcColumn")


def _is_thin_walled(volume: Volume) -> bool:
    return bool(volume.volume() < _THIN_WALLED * volume.hull().volume())
