"""Hanging a part's placement from its whole's."""

from wallwright.editing.editor import Editor
from wallwright.editing.solids import write_position
from wallwright.elements.element import Element
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, Unmeasurable, ref, referrers

# How far up the whole's chain of placements to look for the part's. Real chains are far shorter.
_LONGEST_CHAIN = 50


def place_relative(part: Element, whole: Element) -> Fix | None:
    own = ref(part.entity, "ObjectPlacement", "IfcLocalPlacement")
    parent = ref(whole.entity, "ObjectPlacement")
    if own is None or parent is None:
        return None
    try:
        transform = part.survey.placements.relative(part.entity, whole.entity)
    except Unmeasurable:
        return None
    is_shared = len(referrers(part.survey.ifc, own, "IfcProduct")) > 1
    if not is_shared and _hangs_from(parent, own):
        return None

    def edit(editor: Editor) -> None:
        position = write_position(editor, transform)
        if is_shared:
            editor.set(part.entity, "ObjectPlacement", editor.create("IfcLocalPlacement", parent, position))
        else:
            editor.set(own, "PlacementRelTo", parent)
            editor.set(own, "RelativePlacement", position)

    return Fix(f"Place it relative to {whole.label}, where it stands now", edit, safe=True)


def _hangs_from(placement: Entity | None, ancestor: Entity) -> bool:
    for _ in range(_LONGEST_CHAIN):
        if placement is None or placement.id() == ancestor.id():
            return placement is not None
        placement = ref(placement, "PlacementRelTo")
    return False
