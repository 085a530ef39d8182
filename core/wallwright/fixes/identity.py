"""Fixes of an object's class, predefined type and GlobalId."""

from wallwright.editing.editor import Editor
from wallwright.elements.element import Element
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import text
from wallwright.kinds import CLASS_OF_KIND


def make_plain(element: Element, safe: bool = True) -> Fix:
    """Give a standard or an elemented case the plain class of its kind."""
    plain = CLASS_OF_KIND[element.kind or "walls"]
    return Fix(f"Make it an {plain}", lambda editor: editor.change_class(element.entity, plain), safe)


def make_voiding_feature(opening: Element) -> Fix:
    def edit(editor: Editor) -> None:
        # The two classes have different lists of predefined types.
        if text(opening.entity, "PredefinedType") not in (None, "USERDEFINED", "NOTDEFINED"):
            editor.set(opening.entity, "PredefinedType", None)
        editor.change_class(opening.entity, "IfcVoidingFeature")

    return Fix("Make it an IfcVoidingFeature", edit, safe=False)


def name_predefined_type(element: Element, attribute: str) -> Fix:
    entity, name = element.entity, (element.name or "").strip()
    if name:
        return Fix(f'Set {attribute} to "{name}"', lambda editor: editor.set(entity, attribute, name), False)
    return Fix(
        "Set PredefinedType to NOTDEFINED",
        lambda editor: editor.set(entity, "PredefinedType", "NOTDEFINED"),
        safe=False,
    )


def renew_global_id(element: Element) -> Fix:
    def edit(editor: Editor) -> None:
        global_id = editor.global_id(element.entity, f"duplicate {element.step_id}")
        editor.set(element.entity, "GlobalId", global_id)

    return Fix("Give it a new GlobalId", edit, safe=False)
