"""Fixes of who holds whom."""

from wallwright.editing.containment import contain, leave_containers
from wallwright.editing.editor import Editor
from wallwright.editing.states import Announced
from wallwright.elements.element import Element
from wallwright.elements.wholes import container_of
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, label
from wallwright.ifc.relationships import End

_CONTAINMENT = {"IfcRelContainedInSpatialStructure"}


def mend(relationship: Entity, end: End, safe: bool) -> Fix:
    sound = [each for each in end.held_by(relationship) if end.admits(each)]
    if not sound:
        announced = Announced(drops={relationship.id()})
        return Fix("Remove the relationship", lambda editor: editor.delete(relationship), safe, announced)
    announced = Announced(drops=set() if safe else {relationship.id()})
    return Fix(
        "Remove the broken end", lambda _: setattr(relationship, end.attribute, sound), safe, announced
    )


def disconnect(connections: list[Entity]) -> Fix:
    def edit(editor: Editor) -> None:
        for connection in connections:
            editor.delete(connection)

    return Fix("Remove the connection", edit, False, Announced(drops={each.id() for each in connections}))


def put_in(element: Element, storey: Entity) -> Fix:
    title, announced = f"Contain it in {label(storey)}", Announced(gains=_CONTAINMENT)
    return Fix(title, lambda editor: contain(editor, element.entity, storey), False, announced)


def unlist_part(part: Element) -> Fix | None:
    """Take a part out of its containers, unless its whole is in none and it would be left without a place."""
    home, containers = container_of(part), part.held_by("containment")
    if home is None:
        return None
    safe = all(container.id() == home.id() for container in containers)
    title, announced = f"Take it out of {label(containers[0])}", Announced(drops=_CONTAINMENT)
    return Fix(title, lambda editor: leave_containers(editor, part.entity), safe, announced)


def unlist_opening(opening: Element) -> Fix | None:
    """Take an opening out of its containers, where one host is the only other thing that holds it."""
    containers, hosts = opening.held_by("containment"), opening.held_by("voiding")
    if len(hosts) != 1 or len(opening.holders) != len(containers) + 1:
        return None
    title, announced = f"Take it out of {label(containers[0])}", Announced(drops=_CONTAINMENT)
    return Fix(title, lambda editor: leave_containers(editor, opening.entity), True, announced)


def free_filling(filling: Element, wall: Element) -> Fix | None:
    """Take a door or window out of its wall's parts, and give it the wall's storey if it needs a place."""
    places = [each for each in filling.holders if each.kind in ("containment", "aggregation")]
    in_wall = [each for each in places if each.entity.id() == wall.step_id]
    has_other_place, home = len(places) > len(in_wall), container_of(wall)

    def edit(editor: Editor) -> None:
        for holder in in_wall:
            editor.leave(holder.relationship, "RelatedObjects", filling.entity)
        if home and not has_other_place:
            contain(editor, filling.entity, home)

    announced = Announced(drops={each.relationship.id() for each in in_wall}, gains=_CONTAINMENT)
    parts = "the wall's parts" if wall.is_a("IfcWall") else "the assembly's parts"
    if has_other_place:
        return Fix(f"Take it out of {parts}", edit, True, announced)
    return Fix(f"Move it from {parts} to {label(home)}", edit, True, announced) if home else None
