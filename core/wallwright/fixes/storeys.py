"""Listing an element in another storey."""

from wallwright.editing.containment import contain, leave_containers
from wallwright.editing.editor import Editor
from wallwright.editing.states import Announced
from wallwright.elements.element import Element, element_of
from wallwright.fixes.fix import Fix
from wallwright.fixes.placements import place_relative
from wallwright.ifc.entities import Entity, label, ref

_CONTAINMENT = {"IfcRelContainedInSpatialStructure"}


def move_to(element: Element, old: Entity, storey: Entity) -> Fix:
    """List the element in another storey than the old one, and leave it where it stands."""
    parent = ref(ref(element.entity, "ObjectPlacement"), "PlacementRelTo")
    # Otherwise it would still follow the old storey when that is moved.
    hangs_from_old = parent == ref(old, "ObjectPlacement")
    rehang = place_relative(element, element_of(element.survey, storey)) if hangs_from_old else None

    def edit(editor: Editor) -> None:
        leave_containers(editor, element.entity)
        contain(editor, element.entity, storey)
        if rehang:
            rehang.edit(editor)

    return Fix(f"Move it to {label(storey)}", edit, False, Announced(drops=_CONTAINMENT, gains=_CONTAINMENT))
