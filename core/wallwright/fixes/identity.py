"""Fixes of an object's class, predefined type and GlobalId."""

from wallwright.editing.editor import Editor
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, text


def make_plain_wall(wall: Entity, safe: bool = True) -> Fix:
    return Fix("Make it an IfcWall", lambda editor: editor.change_class(wall, "IfcWall"), safe)


def make_voiding_feature(opening: Entity) -> Fix:
    def edit(editor: Editor) -> None:
        # The two classes have different lists of predefined types.
        if text(opening, "PredefinedType") not in (None, "USERDEFINED", "NOTDEFINED"):
            editor.set(opening, "PredefinedType", None)
        editor.change_class(opening, "IfcVoidingFeature")

    return Fix("Make it an IfcVoidingFeature", edit, safe=False)


def name_predefined_type(entity: Entity, attribute: str) -> Fix:
    name = (text(entity, "Name") or "").strip()
    if name:
        return Fix(f'Set {attribute} to "{name}"', lambda editor: editor.set(entity, attribute, name), False)
    return Fix(
        "Set PredefinedType to NOTDEFINED",
        lambda editor: editor.set(entity, "PredefinedType", "NOTDEFINED"),
        safe=False,
    )


def renew_global_id(entity: Entity) -> Fix:
    def edit(editor: Editor) -> None:
        editor.set(entity, "GlobalId", editor.global_id(entity, f"duplicate {entity.id()}"))

    return Fix("Give it a new GlobalId", edit, safe=False)
