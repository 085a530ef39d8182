"""Elements against their neighbours."""

from collections.abc import Iterator

from wallwright.elements.connections import Apart, connected_apart
from wallwright.elements.overlaps import Overlap, overlaps_in
from wallwright.elements.runs import InsideOut, walls_inside_out
from wallwright.fixes.layers import turn_round
from wallwright.fixes.relationships import disconnect
from wallwright.rules.rule import Fault, label_with_id, rule

COORDINATION = "Model coordination practice"


@rule("duplicate-element", "warning", COORDINATION, of=overlaps_in, compares=True)
def duplicate_element(overlap: Overlap) -> Iterator[Fault]:
    """Two walls, slabs, roofs or coverings fill the same space, or one lies wholly within the other.

    The second cannot be seen, but every schedule and take-off counts it. It usually comes from pasting in
    place, or from a linked model that was exported with its host. Delete the one that is not meant, and keep
    the one that holds the doors and windows.
    """
    element, other = overlap.element, overlap.other
    if overlap.how != "partly":
        verb = "fills the same space as" if overlap.how == "same" else "lies wholly within"
        yield Fault(element, f"It {verb} {other.label}.", cause=other, other=other)


@rule("overlapping-elements", "warning", COORDINATION, of=overlaps_in, compares=True)
def overlapping_elements(overlap: Overlap) -> Iterator[Fault]:
    """Two walls, slabs, roofs or coverings share over 2% of the smaller one, and over 0.005 m³.

    A take-off counts that space twice. Only elements of one kind are compared, after their openings and
    clippings, so a wall may run into a slab. Join or trim them in the authoring program, or correct the
    height of a wall that reaches into the one above.
    """
    if overlap.how == "partly":
        volume, share = overlap.element.survey.units.show_volume(overlap.volume), min(overlap.share, 0.99)
        message = f"It shares {volume} with {overlap.other.label}, which is {share:.0%} of its own volume."
        yield Fault(overlap.element, message, other=overlap.other)


@rule("wall-inside-out", "warning", "IfcMaterialLayerSetUsage", of=walls_inside_out, compares=True)
def wall_inside_out(found: InsideOut) -> Iterator[Fault]:
    """At a corner, two walls with the same layers have them in opposite orders.

    One of them has its outer leaf indoors, which a view of the bodies does not show. Its layers cannot join
    those of the next wall, and finishes and thermal figures are taken from the wrong face. The wall that
    disagrees with most of its run of such walls is named, or on a tie both. Flip it in the authoring program.

    Fix (unsafe, since most of the run may be what is wrong): turn its layers round within its body.
    """
    wall, other, alike, against, first = found
    if alike == against:
        message = f"Its layers and those of {other.label} run in opposite orders, and either may be wrong."
        yield Fault(wall, message, other=other)
    else:
        run = f"{against:,} of the {alike + against:,} walls of its run"
        message = f"Its layers run in the opposite order to those of {run}, such as {other.label}."
        cause = f"these walls run on from {label_with_id(first)}, and face as it does"
        yield Fault(wall, message, fix=turn_round(wall), cause=cause, other=other)


@rule("connection-without-contact", "info", "IfcRelConnectsPathElements", of=connected_apart, compares=True)
def connection_without_contact(apart: Apart) -> Iterator[Fault]:
    """An IfcRelConnectsPathElements joins two walls that are apart.

    Importers rebuild the join from it, and may stretch a wall across the gap. Either a wall was moved after
    it was joined, or it stops short. Close the gap, or release the join. Walls that meet across a third wall
    or a column are not apart.

    Fix (unsafe, since it may be the gap that is wrong): remove the connection.
    """
    wall, other, connections, gap = apart
    if (other.global_id or "") < (wall.global_id or ""):
        wall, other = other, wall
    message = f"It is connected to {other.label}, which is {wall.survey.units.show(gap)} away."
    yield Fault(wall, message, related=connections, fix=disconnect(connections), other=other)
