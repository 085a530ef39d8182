"""Fixes of who has which material."""

from collections.abc import Iterator

from wallwright.editing.editor import Editor
from wallwright.editing.materials import associate, dissociate
from wallwright.editing.states import Announced
from wallwright.elements.element import Element
from wallwright.elements.layers import layer_set_flaw
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, label

_ASSOCIATION = {"IfcRelAssociatesMaterial"}
# The element's solids stay where they are, but may be said to be of other materials.
NEW_MATERIAL = Announced(regroups=True, drops=_ASSOCIATION, gains=_ASSOCIATION)


def drop(element: Element) -> Fix:
    return Fix(
        "Drop the material", lambda editor: dissociate(editor, element), True, Announced(drops=_ASSOCIATION)
    )


def drop_copies(element: Element) -> Fix:
    def edit(editor: Editor) -> None:
        for link in element.materials.associations[1:]:
            editor.leave(link.relationship, "RelatedObjects", element.entity)

    return Fix("Keep one of the equal materials", edit, safe=True, announces=Announced(drops=_ASSOCIATION))


def use_layer_set(wall_type: Element, layer_set: Entity | None, safe: bool) -> Fix | None:
    if layer_set is None or len(wall_type.materials.associations) > 1:
        return None
    if not safe and layer_set_flaw(wall_type.survey, layer_set):
        return None

    def edit(editor: Editor) -> None:
        dissociate(editor, wall_type)
        associate(editor, wall_type.entity, layer_set)

    return Fix(f"Give it the layer set #{layer_set.id()}", edit, safe, Announced(regroups=True))


def take_from_whole(whole: Element) -> Fix:
    """Drop the whole's material. If that is a single one, the parts that have none get it."""
    materials = whole.materials.distinct
    single = materials[0] if len(materials) == 1 else None

    def edit(editor: Editor) -> None:
        dissociate(editor, whole)
        if whole.is_a("IfcWallStandardCase"):
            editor.change_class(whole.entity, "IfcWall")
        if single:
            for leaf in _bare_leaves(whole):
                associate(editor, leaf.entity, single)

    title = f"Leave {label(single)} to the parts that have no material" if single else "Drop the material"
    return Fix(title, edit, safe=False, announces=NEW_MATERIAL)


def _bare_leaves(whole: Element) -> Iterator[Element]:
    """Yield the innermost parts that have no material, and no whole in between that has one."""
    seen: set[Element] = set()
    pending = list(whole.parts)
    while pending:
        part = pending.pop()
        if part not in seen and not part.materials.definition:
            seen.add(part)
            pending += part.parts
            if not part.parts and not part.is_a("IfcFeatureElementSubtraction"):
                yield part
