"""Hanging a part's placement from its whole's."""

from wallwright.editing.editor import Editor
from wallwright.editing.solids import write_position
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, Unmeasurable, label, ref, referrers
from wallwright.ifc.index import Index
from wallwright.ifc.solids import relative_transform

# How far up the whole's chain of placements to look for the part's. Real chains are far shorter.
_LONGEST_CHAIN = 50


def place_relative(index: Index, part: Entity, whole: Entity) -> Fix | None:
    own, parent = ref(part, "ObjectPlacement", "IfcLocalPlacement"), ref(whole, "ObjectPlacement")
    if own is None or parent is None:
        return None
    try:
        transform = relative_transform(index, part, whole)
    except Unmeasurable:
        return None
    is_shared = len(referrers(index.ifc, own, "IfcProduct")) > 1
    if not is_shared and _hangs_from(parent, own):
        return None

    def edit(editor: Editor) -> None:
        position = write_position(editor, transform)
        if is_shared:
            editor.set(part, "ObjectPlacement", editor.create("IfcLocalPlacement", parent, position))
        else:
            editor.set(own, "PlacementRelTo", parent)
            editor.set(own, "RelativePlacement", position)

    return Fix(f"Place it relative to {label(whole)}, where it stands now", edit, safe=True)


def _hangs_from(placement: Entity | None, ancestor: Entity) -> bool:
    for _ in range(_LONGEST_CHAIN):
        if placement is None or placement.id() == ancestor.id():
            return placement is not None
        placement = ref(placement, "PlacementRelTo")
    return False
