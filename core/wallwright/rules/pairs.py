"""Elements against their neighbours."""

from collections.abc import Iterator

from wallwright.elements.connections import connected_apart
from wallwright.elements.overlaps import overlaps_among
from wallwright.elements.runs import walls_inside_out
from wallwright.fixes.layers import turn_round
from wallwright.fixes.relationships import disconnect
from wallwright.rules import subjects
from wallwright.rules.rule import Fault, label_with_id, rule
from wallwright.rules.subjects import Kin

COORDINATION = "Model coordination practice"


@rule("duplicate-element", "warning", COORDINATION, of=subjects.each_kind)
def duplicate_element(kin: Kin) -> Iterator[Fault]:
    """Two walls, slabs, roofs or coverings fill the same space, or one lies wholly within the other.

    The second cannot be seen, but every schedule and take-off counts it. It usually comes from pasting in
    place, or from a linked model that was exported with its host. Delete the one that is not meant, and keep
    the one that holds the doors and windows.
    """
    for element, other, how, _, _ in overlaps_among(kin.survey, kin.kind):
        if how != "partly":
            verb = "fills the same space as" if how == "same" else "lies wholly within"
            yield Fault(element, f"It {verb} {other.label}.", cause=other, other=other)


@rule("overlapping-elements", "warning", COORDINATION, of=subjects.each_kind)
def overlapping_elements(kin: Kin) -> Iterator[Fault]:
    """Two walls, slabs, roofs or coverings share over 2% of the smaller one, and over 0.005 m³.

    A take-off counts that space twice. Only elements of one kind are compared, after their openings and
    clippings, so a wall may run into a slab, or stand in another's cavity. Join or trim them in the
    authoring program, or correct the height of a wall that reaches into the one above.
    """
    for element, other, how, share, volume in overlaps_among(kin.survey, kin.kind):
        if how == "partly":
            shared = f"{kin.survey.units.show_volume(volume)} with {other.label}"
            message = f"It shares {shared}, which is {min(share, 0.99):.0%} of its own volume."
            yield Fault(element, message, other=other)


@rule("wall-inside-out", "warning", "IfcMaterialLayerSetUsage", of=subjects.walls_together)
def wall_inside_out(walls: Kin) -> Iterator[Fault]:
    """At a corner, two walls with the same layers have them in opposite orders.

    One of them has its outer leaf indoors, which a view of the bodies does not show. Its layers cannot join
    those of the next wall, and finishes and thermal figures are taken from the wrong face. The wall that
    disagrees with most of its run of such walls is named, or on a tie both. Flip it in the authoring program.

    Fix (unsafe, since most of the run may be what is wrong): turn its layers round within its body.
    """
    for wall, other, alike, against, first in walls_inside_out(walls.survey):
        if alike == against:
            orders = f"Its layers and those of {other.label} run in opposite orders"
            yield Fault(wall, f"{orders}, and either may be wrong.", other=other)
        else:
            run = f"{against:,} of the {alike + against:,} walls of its run"
            message = f"Its layers run in the opposite order to those of {run}, such as {other.label}."
            cause = f"these walls run on from {label_with_id(first)}, and face as it does"
            yield Fault(wall, message, fix=turn_round(wall), cause=cause, other=other)


@rule("connection-without-contact", "info", "IfcRelConnectsPathElements", of=subjects.walls_together)
def connection_without_contact(walls: Kin) -> Iterator[Fault]:
    """An IfcRelConnectsPathElements joins two walls that are apart.

    Importers rebuild the join from it, and may stretch a wall across the gap. Either a wall was moved after
    it was joined, or it stops short. Close the gap, or release the join. Walls that meet across a third wall
    or a column are not apart.

    Fix (unsafe, since it may be the gap that is wrong): remove the connection.
    """
    for wall, other, connections, gap in connected_apart(walls.survey):
        if (other.global_id or "") < (wall.global_id or ""):
            wall, other = other, wall
        message = f"It is connected to {other.label}, which is {wall.survey.units.show(gap)} away."
        yield Fault(wall, message, related=connections, fix=disconnect(connections), other=other)
