"""Loops of references, which crash IfcOpenShell's geometry kernel."""

from wallwright.model.entities import Entity, children_of


def refers_to_itself(root: Entity) -> bool:
    """Whether any entity that can be reached from the root leads back to itself."""
    finished: set[int] = set()
    trail = {root.id(): children_of(root)}
    while trail:
        step_id = next(reversed(trail))
        child = next(trail[step_id], None)
        if child is None:
            del trail[step_id]
            finished.add(step_id)
        elif child.id() in trail:
            return True
        elif child.id() not in finished:
            trail[child.id()] = children_of(child)
    return False
