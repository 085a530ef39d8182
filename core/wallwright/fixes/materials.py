"""Fixes of who has which material."""

from collections.abc import Iterator

from wallwright.editing.editor import Editor
from wallwright.editing.materials import associate, dissociate
from wallwright.elements.hierarchy import Hierarchy
from wallwright.elements.layers import layer_set_flaw, materials_in
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, label
from wallwright.ifc.index import Index, Link


def drop(element: Entity) -> Fix:
    return Fix("Drop the material", lambda editor: dissociate(editor, element), safe=True)


def drop_copies(element: Entity, copies: list[Link]) -> Fix:
    def edit(editor: Editor) -> None:
        for link in copies:
            editor.leave(link.relationship, "RelatedObjects", element)

    return Fix("Keep one of the equal materials", edit, safe=True)


def use_layer_set(index: Index, wall_type: Entity, layer_set: Entity | None, safe: bool) -> Fix | None:
    if layer_set is None or len(index.materials.above(wall_type)) > 1:
        return None
    if not safe and layer_set_flaw(index, layer_set):
        return None

    def edit(editor: Editor) -> None:
        dissociate(editor, wall_type)
        associate(editor, wall_type, layer_set)

    return Fix(f"Give it the layer set #{layer_set.id()}", edit, safe)


def take_from_whole(hierarchy: Hierarchy, whole: Entity, definition: Entity) -> Fix:
    materials = materials_in(definition)
    single = materials[0] if len(materials) == 1 else None

    def edit(editor: Editor) -> None:
        dissociate(editor, whole)
        if whole.is_a("IfcWallStandardCase"):
            editor.change_class(whole, "IfcWall")
        if single:
            for leaf in _bare_leaves(editor.index, hierarchy, whole):
                associate(editor, leaf, single)

    title = f"Leave {label(single)} to the parts that have no material" if single else "Drop the material"
    return Fix(title, edit, safe=False)


def _bare_leaves(index: Index, hierarchy: Hierarchy, whole: Entity) -> Iterator[Entity]:
    """Those that have no material, and no whole in between that has one."""
    seen: set[int] = set()
    pending = hierarchy.parts_of(whole)
    while pending:
        part = pending.pop()
        if part.id() not in seen and not index.material_of(part):
            seen.add(part.id())
            pending += hierarchy.parts_of(part)
            if not hierarchy.has_parts(part) and not part.is_a("IfcFeatureElementSubtraction"):
                yield part
