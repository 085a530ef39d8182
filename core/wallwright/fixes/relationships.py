"""Fixes of who holds whom."""

from wallwright.editing.containment import contain, leave_containers
from wallwright.editing.editor import Editor
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, label
from wallwright.ifc.index import Index
from wallwright.ifc.relationships import End


def mend(relationship: Entity, end: End, safe: bool) -> Fix:
    sound = [each for each in end.held_by(relationship) if end.admits(each)]
    if not sound:
        return Fix("Remove the relationship", lambda editor: editor.delete(relationship), safe)
    return Fix("Remove the broken end", lambda _: setattr(relationship, end.attribute, sound), safe)


def put_in(element: Entity, storey: Entity) -> Fix:
    return Fix(f"Contain it in {label(storey)}", lambda editor: contain(editor, element, storey), safe=False)


def unlist_part(part: Entity, containers: list[Entity], home: Entity | None) -> Fix | None:
    """No fix while its whole has no home, because the part would lose its only one."""
    if home is None:
        return None
    safe = all(container.id() == home.id() for container in containers)
    return Fix(f"Take it out of {label(containers[0])}", lambda editor: leave_containers(editor, part), safe)


def free_filling(index: Index, filling: Entity, wall: Entity, home: Entity | None) -> Fix | None:
    links = [link for link in index.aggregation.above(filling) if link.other.id() == wall.id()]
    is_held = bool(index.containment.above(filling)) or len(index.aggregation.above(filling)) > len(links)

    def edit(editor: Editor) -> None:
        for link in links:
            editor.leave(link.relationship, "RelatedObjects", filling)
        if home and not is_held:
            contain(editor, filling, home)

    if is_held:
        return Fix("Take it out of the wall's parts", edit, safe=True)
    return Fix(f"Move it from the wall's parts to {label(home)}", edit, safe=True) if home else None
