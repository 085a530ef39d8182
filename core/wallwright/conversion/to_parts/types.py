"""The types that equal parts share, and their marks."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import count

from wallwright.editing.editor import Editor, derived_global_id
from wallwright.editing.materials import associate
from wallwright.elements.facts import Fact
from wallwright.ifc.entities import Entity, by_global_id, instances, text

_NOUNS = "Stud|Plate|Noggin|Lintel|Sheet|Insulation"


@dataclass(frozen=True)
class PartType:
    """A part type is what equal parts have in common.

    `size` is a member's thickness, depth and length, or else a thickness, width and height. `pattern` tells
    apart shapes of one size. Marks are the `initial` and a number.
    """

    noun: str
    initial: str
    size: tuple[float, float, float]
    pattern: Hashable = None


def type_and_mark(
    editor: Editor,
    wall: Entity,
    ifc_class: str,
    predefined: str | None,
    kind: PartType,
    material: Entity | None,
) -> tuple[Entity | None, str]:
    """Return the type and the mark for such a part, using again a type that an earlier conversion made.

    IFC2X3 has no type for insulation, which there gets only a mark.
    """
    millimetres = tuple(round(each * 1000, 1) for each in kind.size)
    key = f"{kind.noun} {millimetres} {kind.pattern} {text(material, 'Name')}"
    type_class, is_old = f"{ifc_class}Type", editor.survey.schema == "IFC2X3"

    def find_or_make() -> tuple[Entity | None, str]:
        project = editor.shared("project", lambda: next(iter(instances(editor.ifc, "IfcProject")), wall))
        existing = by_global_id(editor.ifc, derived_global_id(project, key))
        if existing and existing.is_a(type_class) and (mark := text(existing, "Tag")):
            return existing, mark
        mark = next(
            editor.shared(("marks", kind.initial), lambda: _unused_marks(editor, type_class, kind.initial))
        )
        if is_old and ifc_class == "IfcBuildingElementPart":
            return None, mark
        units = editor.survey.units
        name = f"{kind.noun} {' × '.join(map(units.figure, kind.size))} {units.symbol}"
        # Only one of a type and its occurrence may have a PredefinedType, and in IFC2X3 only a type can.
        attributes = {"ElementType": kind.noun, "PredefinedType": predefined if is_old else "NOTDEFINED"}
        made = editor.create_rooted(type_class, project, key, Name=name, Tag=mark, **attributes)
        if material:
            associate(editor, made, material)
        return made, mark

    return editor.shared(("part type", key, material and material.id()), find_or_make)


def is_as_made(fact: Fact) -> bool:
    """Tell whether a fact of a part's type is one that `type_and_mark` gives such a type."""
    patterns = {
        "classes": r"Ifc(Member|Beam|Plate|BuildingElementPart)Type",
        "names": rf"({_NOUNS}) [\d.]+ × [\d.]+ × [\d.]+ \S+",
        "tags": r"[A-Z][0-9]+",
        "element types": _NOUNS,
        "predefined types": r"STUD|PLATE|USERDEFINED|LINTEL|SHEET",
    }
    return fact.kind in patterns and bool(re.fullmatch(patterns[fact.kind], fact.shown))


def _unused_marks(editor: Editor, type_class: str, initial: str) -> Iterator[str]:
    marked = (*instances(editor.ifc, type_class), *instances(editor.ifc, type_class.removesuffix("Type")))
    tags = (re.fullmatch(f"{initial}([0-9]{{1,6}})", text(each, "Tag") or "") for each in marked)
    return (f"{initial}{n}" for n in count(max((int(tag[1]) for tag in tags if tag), default=0) + 1))
