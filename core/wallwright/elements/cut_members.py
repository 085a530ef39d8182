"""The members of a frame that stand in an opening of their wall."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from wallwright.elements.element import Element, element_of
from wallwright.elements.parts import Part
from wallwright.elements.voids import space_of
from wallwright.geometry import volumes
from wallwright.geometry.box_index import BoxIndex
from wallwright.geometry.curves import COARSE
from wallwright.geometry.volumes import NotClosed, Volume
from wallwright.ifc.entities import Unmeasurable, is_a


def cut_members(wall: Element) -> Iterator[tuple[Element, Element]]:
    """Yield each opening of the wall with each member that it cuts through."""
    classes = "IfcMember", "IfcBeam", "IfcColumn"
    openings = [each for each in wall.openings if each.is_a("IfcOpeningElement")]
    if not (openings and any(part.is_a(*classes) for part in wall.substance)):
        return
    members = [part for part in wall.readable_parts if is_a(part.entity, *classes) and part.solids]
    index, margin = BoxIndex(np.array([part.box for part in members])), wall.survey.tolerance.length
    floor = min((part.box[0, 2] for part in members), default=0.0)
    for opening in openings:
        with suppress(Unmeasurable, NotClosed):
            voids = wall.shape_of(opening)
            near = index.meeting(np.array([void.solid.bounds for void in voids]), -margin)
            for member in (members[n] for n in np.unique(near[:, 1]).tolist()):
                is_sole_plate = member.box[0, 2] < floor + margin and _lies_flat(member)
                if member.entity and not is_sole_plate and _cuts(wall, opening, space_of(voids), member):
                    yield opening, element_of(wall.survey, member.entity)


def _lies_flat(member: Part) -> bool:
    width, depth, height = np.ptp(member.box, axis=0).tolist()
    return bool(height < max(width, depth) and height < 0.15)


def _cuts(wall: Element, opening: Element, space: Volume, member: Part) -> bool:
    """Tell whether the opening cuts the member in two, or holds a door or window that the member blocks."""
    margin, taken = wall.survey.tolerance.length + COARSE, member.volume ^ space
    if not volumes.is_thicker(taken, margin):
        return False
    # A hole that is drilled for a pipe, or a notch for a box, leaves one piece.
    if len(volumes.pieces_of(member.volume - space)) != len(volumes.pieces_of(member.volume)):
        return True
    corners = volumes.mesh_of(taken).points.tolist()
    (low, high), distances = wall.stacking.span(member.solids), [wall.stacking.distance(p) for p in corners]
    is_through = max(distances) - min(distances) > high - low - margin
    return is_through and (bool(opening.fillings) or taken.volume() > 0.1 * member.volume.volume())
