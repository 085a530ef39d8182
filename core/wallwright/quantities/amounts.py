"""The areas and volumes of a layer, a part or a membrane."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wallwright.elements.layers import Membrane
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Face, Stacking
from wallwright.elements.voids import Void, space_of
from wallwright.geometry import volumes
from wallwright.geometry.regions import SLIVER
from wallwright.geometry.solids import Extrusion, Solid, box_around, gap_between
from wallwright.quantities.results import Amounts, summed

# These are made to fit round an opening, so their holes are no part of their gross quantities.
_MADE_TO_FIT = "IfcMember", "IfcBeam", "IfcColumn", "IfcPlate"
# A membrane has the area of a skin this thin, in metres, of the layer that it lies on.
_SKIN = 0.001


class Measure(NamedTuple):
    """A measure is the amounts of a layer or a part, with its thickness.

    `oddity` is a sentence that says so where the part does not run as its whole does.
    """

    amounts: Amounts
    thickness: float
    oddity: str = ""


def measure(
    part: Part, ifc_class: str, voids: Sequence[Void], openings: Sequence[Void], stacking: Stacking
) -> Measure:
    """Measure a part of this class. Raise NotClosed.

    `voids` are subtracted from it. `openings` also show where it has been cut already.
    """
    given = ifc_class, voids, openings
    each = [
        _in_plane(part if solids is part.solids else replace(part, solids=tuple(solids)), *given, plane)
        for plane, solids in stacking.by_plane(part.solids)
    ]
    if len(each) == 1:
        return each[0]
    largest = max(each, key=lambda found: found.amounts.gross_volume)
    return largest._replace(amounts=summed(found.amounts for found in each))


def _in_plane(
    part: Part, ifc_class: str, voids: Sequence[Void], openings: Sequence[Void], stacking: Stacking
) -> Measure:
    is_precut = any(opening not in voids for opening in openings)
    solids, voids = part.solids, _near(voids, part.solids)
    thickness = stacking.even_thickness(solids, [void.solid for void in voids])
    is_plain = all(isinstance(solid.base, Extrusion) and not solid.cuts for solid in solids)
    may_have_holes = not (
        ifc_class.startswith(_MADE_TO_FIT)
        or part.is_rest
        or (thickness and stacking.is_unbroken(solids[0], is_precut))
    )
    if thickness and is_plain and not may_have_holes:
        taken = stacking.area_taken(solids[0], [void.solid for void in voids]) if voids else 0.0
        if taken is not None:
            left = max(part.size - taken * thickness, 0.0)
            return _measure(part, Face(part.size / thickness, left / thickness, thickness), part.size, left)
    own = [volumes.volume_of(solid) for solid in solids]
    gross = body = volumes.joined(own) if len(own) > 1 else own[0]
    if not volumes.has_substance(body):
        return Measure(Amounts(0.0, 0.0, 0.0, 0.0), 0.0)
    net = body - space_of(voids) if voids else None
    if may_have_holes:
        holes = stacking.holes(body, [opening.volume for opening in _near(openings, solids)])
        if not holes.is_empty() and volumes.has_substance(holes - body):
            gross, net, thickness = body + holes, body if net is None else net, None
    # An extrusion's own volume is true to its arcs, and a mesh of it is not.
    scale = part.size / sum(each.volume() for each in own) if is_plain else 1.0
    gross_volume, net_volume = gross.volume() * scale, (gross if net is None else net).volume() * scale
    if thickness:
        face = Face(gross_volume / thickness, net_volume / thickness, thickness)
    else:
        face = stacking.face(gross, net)
    return _measure(part, face, gross_volume, net_volume)


def measure_membrane(
    membrane: Membrane, parts: dict[Part, tuple[Void, ...]], openings: Sequence[Void], stacking: Stacking
) -> Measure | None:
    """Measure a membrane by the skin of the parts on either side of it. Return None if it touches none."""
    skins = []
    for band in ((membrane.low - _SKIN, membrane.low), (membrane.high, membrane.high + _SKIN)):
        solids: list[Solid] = []
        voids: dict[Void, None] = {}
        for part in (each for each in parts if each.is_layer):
            low, high = stacking.span(part.solids)
            if min(high, band[1]) - max(low, band[0]) > _SKIN / 10:
                solids += [
                    s for solid in part.solids for s in stacking.slices(solid, band, (low, high), False)[1]
                ]
                voids |= dict.fromkeys(parts[part])
        if solids:
            skins.append(measure(Part(None, tuple(solids)), "", list(voids), openings, stacking).amounts[:2])
    if not skins:
        return None
    # Beside a mitre one skin is a hair longer than the membrane and the other a hair shorter.
    are_alike = min(skins)[0] > 0.99 * max(skins)[0]
    gross, net = np.mean(skins, axis=0).tolist() if are_alike else max(skins)
    return Measure(Amounts(gross, net, 0.0, 0.0), membrane.high - membrane.low)


def _measure(part: Part, face: Face, gross_volume: float, net_volume: float) -> Measure:
    if part.is_projection:  # it adds to the wall's volume, and not to its face
        return Measure(Amounts(0.0, 0.0, gross_volume, net_volume), face.thickness)
    return Measure(Amounts(face.gross, face.net, gross_volume, net_volume), face.thickness, face.oddity)


def _near(voids: Sequence[Void], solids: Sequence[Solid]) -> list[Void]:
    """Return the voids whose bounding boxes reach into that of the solids."""
    if not voids:
        return []
    own = box_around(solids)
    return [void for void in voids if gap_between(void.solid.box, own) < -SLIVER]
