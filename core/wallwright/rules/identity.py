"""What an object says that it is, and whether the file could be read."""

from collections.abc import Iterator

from wallwright.elements.element import Element, Wall
from wallwright.fixes.identity import make_plain, name_predefined_type, renew_global_id
from wallwright.ifc.entities import (
    has_attribute,
    label,
    text,
)
from wallwright.rules import subjects
from wallwright.rules.rule import (
    ASSEMBLY,
    SCHEMA,
    WALL_TYPE,
    Fault,
    rule,
)

_TYPE_NAMES = "ObjectType", "ElementType", "ProcessType", "ResourceType"
_TYPE_CLASSES = {"IfcWall": "IfcWallType", "IfcElementAssembly": "IfcElementAssemblyType"}


@rule("userdefined-without-name", "error", WALL_TYPE, ASSEMBLY, "OJT001", of=subjects.objects)
def userdefined_without_name(element: Element) -> Iterator[Fault]:
    """PredefinedType is USERDEFINED, but nothing names the kind that the user defined.

    The name belongs in ElementType on a type, and in ObjectType on an occurrence. Without it, filters and
    classifications have nothing to go by. Fill it in, or choose one of the predefined types.

    The strict profile also warns of an occurrence whose PredefinedType contradicts its type's.

    Fix (unsafe, since it guesses): use the Name, or without one make it NOTDEFINED.
    """
    entity = element.entity
    own = text(entity, "PredefinedType")
    if own == "USERDEFINED":
        attribute = next((name for name in _TYPE_NAMES if has_attribute(entity, name)), None)
        if attribute and not (text(entity, attribute) or "").strip():
            message = f"Its PredefinedType is USERDEFINED, but its {attribute} is empty."
            yield Fault(element, message, fix=name_predefined_type(element, attribute))
    elif element.survey.strict and element.type:
        inherited = text(element.type.entity, "PredefinedType")
        if len({own, inherited} - {None, "NOTDEFINED", "USERDEFINED"}) == 2:
            message = f"Its PredefinedType is {own}, but that of {element.type.label} is {inherited}."
            yield Fault(element, message, "warning", [element.type])


@rule("wrong-type-class", "error", ASSEMBLY, SCHEMA, of=subjects.elements)
def wrong_type_class(element: Element) -> Iterator[Fault]:
    """A wall's type is no IfcWallType, or an assembly's no IfcElementAssemblyType.

    Programs take the class, the layers and the properties from the type, so the element arrives as something
    else or without them. Give the element and its type matching export classes. IFC2X3 has no type for
    assemblies, so any will do there.
    """
    expected = next((kind for ifc_class, kind in _TYPE_CLASSES.items() if element.is_a(ifc_class)), None)
    if expected is None or (element.survey.schema, expected) == ("IFC2X3", "IfcElementAssemblyType"):
        return
    for _, its_type in element.survey.typing.above(element.entity):
        if its_type.is_a("IfcTypeObject") and not its_type.is_a(expected):
            yield Fault(element, f"Its type is {label(its_type)}, and not an {expected}.", related=[its_type])


@rule("deprecated-wall-class", "info", SCHEMA, of=subjects.walls)
def deprecated_wall_class(wall: Wall) -> Iterator[Fault]:
    """An IFC4.3 model has an IfcWallStandardCase.

    That version deprecates the class: an IfcWall with a layer set usage says the same. Export it as an
    IfcWall.

    Fix (safe): make it an IfcWall.
    """
    if wall.survey.schema == "IFC4X3" and wall.is_a("IfcWallStandardCase"):
        yield Fault(wall, "IFC4.3 deprecates IfcWallStandardCase.", fix=make_plain(wall))


@rule("unreadable-data", "error", "ISO 10303-21", of=subjects.unread)
def unreadable_data(unread: subjects.Unread) -> Iterator[Fault]:
    """Something in the file could not be read: an unknown entity, a dangling reference or a repeated step id.

    Every program will lose that data, most of them without a word, and other findings may follow from it.
    The file was probably edited as text, or its header names the wrong schema. Export it again.
    """
    yield Fault(unread.element, unread.message)


@rule("duplicate-global-id", "error", SCHEMA, of=subjects.namesakes)
def duplicate_global_id(namesakes: list[Element]) -> Iterator[Fault]:
    """Two objects share a GlobalId.

    Issues, links and revisions find an object by that id, and will pick either. It usually comes from copying
    an element together with its stored id. Clear the id on the copy, and export again.

    Fix (unsafe, since something may refer to the id): give the later object in the file a new one.
    """
    first, *later = namesakes
    for element in later:
        message = f"Its GlobalId is also that of the {first.entity.is_a()} #{first.step_id}."
        yield Fault(element, message, None, [first], renew_global_id(element))
