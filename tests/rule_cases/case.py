from collections.abc import Callable
from dataclasses import dataclass

from building import SCHEMAS

IFC2X3, IFC4, IFC4X3 = ("IFC2X3",), ("IFC4",), ("IFC4X3",)
OLD, NEW = IFC2X3 + IFC4, IFC4 + IFC4X3
# An error on a standard case, which is what `Building.wall` makes before IFC4X3, and otherwise a warning.
LAYERED = "layered"


@dataclass(frozen=True)
class Case:
    rule: str
    build: Callable
    schemas: tuple = SCHEMAS
    profile: str = "default"
    also: tuple = ()  # all other rules that fire
    severity: str | None = None  # None for a valid case
    says: str = ""
    fix: str | None = None


CASES = []


def valid(rule, **details):
    def register(build):
        CASES.append(Case(rule, build, **details))
        return build

    return register


def invalid(rule, severity, says, **details):
    return valid(rule, severity=severity, says=says, **details)


def parts_of(whole):
    return list(whole.IsDecomposedBy[0].RelatedObjects)


def shape_of(product, identifier):
    return next(r for r in product.Representation.Representations if r.RepresentationIdentifier == identifier)


def add_shape(product, representation):
    product.Representation.Representations = [*product.Representation.Representations, representation]


def piece(b, ifc_class, parent=None, **given):
    """An element with a Body and a material, related to nothing."""
    given = {"body": b.box((0, -100, 0), (100, 0, 100)), "material": "Timber", **given}
    return b.element(ifc_class, "Piece", parent=parent, **given)


def add_part(b, whole, ifc_class="IfcMember", **given):
    part = piece(b, ifc_class, **{"parent": whole, **given})
    b.aggregate(whole, part)
    return complete(b, part)


def whole(b, ifc_class="IfcElementAssembly", **given):
    """In the storey, and as yet without parts."""
    element = b.element(ifc_class, "Whole", **given)
    b.contain(element)
    return complete(b, element)


def complete(b, element):
    """IFC2X3 demands these of some classes."""
    for attribute in ("PredefinedType", "ShapeType"):
        if b.schema == "IFC2X3" and hasattr(element, attribute):
            setattr(element, attribute, "NOTDEFINED")
    return element
