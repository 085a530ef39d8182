"""The identifiers and types of representations, and which items each type admits."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from wallwright.ifc.entities import Entity, is_a, ref, refs, value
from wallwright.ifc.index import Schema

_IDENTIFIERS = (
    *("CoG", "Box", "Annotation", "Axis", "FootPrint", "Profile"),
    *("Surface", "Reference", "Body", "Clearance", "Lighting"),
)


class Items(NamedTuple):
    """A type admits items of one of these classes and of none of the exceptions, with this dimension."""

    classes: tuple[str, ...]
    exceptions: tuple[str, ...] = ()
    dimension: int | None = None


def _of(*classes: str) -> Items:
    return Items(classes)


_SHELLS = "IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"
_DRAWN = "IfcPoint", "IfcCurve", "IfcGeometricCurveSet", "IfcAnnotationFillArea", "IfcTextLiteral"

# As the function IfcShapeRepresentationTypes of each schema has them.
_IFC2X3 = {
    "MappedRepresentation": _of("IfcMappedItem"),
    "BoundingBox": _of("IfcBoundingBox"),
    "SectionedSpine": _of("IfcSectionedSpine"),
    "SweptSolid": _of("IfcSweptAreaSolid"),
    "AdvancedSweptSolid": _of("IfcSurfaceCurveSweptAreaSolid", "IfcSweptDiskSolid"),
    "Clipping": _of("IfcBooleanClippingResult"),
    "CSG": _of("IfcBooleanResult"),
    "Brep": _of("IfcFacetedBrep", "IfcFacetedBrepWithVoids"),
    "SolidModel": _of("IfcSolidModel"),
    "SurfaceModel": _of(*_SHELLS, "IfcFacetedBrep", "IfcFacetedBrepWithVoids"),
    "Curve2D": Items(("IfcCurve",), dimension=2),
    "GeometricCurveSet": _of("IfcGeometricSet", "IfcPoint", "IfcCurve"),
    "GeometricSet": _of("IfcGeometricSet", "IfcPoint", "IfcCurve", "IfcSurface"),
    "Annotation2D": _of(*_DRAWN, "IfcDefinedSymbol", "IfcDraughtingCallout"),
}
_IFC4 = _IFC2X3 | {
    "SweptSolid": Items(
        ("IfcExtrudedAreaSolid", "IfcRevolvedAreaSolid"),
        ("IfcExtrudedAreaSolidTapered", "IfcRevolvedAreaSolidTapered"),
    ),
    "AdvancedSweptSolid": _of("IfcSweptAreaSolid", "IfcSweptDiskSolid"),
    "Clipping": _of("IfcBooleanClippingResult", "IfcCsgSolid"),
    "CSG": _of("IfcBooleanResult", "IfcCsgPrimitive3D", "IfcCsgSolid"),
    "AdvancedBrep": _of("IfcManifoldSolidBrep"),
    "SurfaceModel": _of(*_SHELLS, "IfcTessellatedItem"),
    "Tessellation": _of("IfcTessellatedItem"),
    "Annotation2D": _of(*_DRAWN),
    "Point": _of("IfcPoint"),
    "PointCloud": _of("IfcCartesianPointList3D"),
    "Curve": _of("IfcCurve"),
    "Curve3D": Items(("IfcCurve",), dimension=3),
    "Surface": _of("IfcSurface"),
    "Surface2D": _of("IfcSurface"),
    "Surface3D": _of("IfcSurface"),
    "AdvancedSurface": _of("IfcBSplineSurface"),
    "FillArea": _of("IfcAnnotationFillArea"),
    "Text": _of("IfcTextLiteral"),
    "LightSource": _of("IfcLightSource"),
}
_IFC4X3 = _IFC4 | {
    "Point": _of("IfcPoint", "IfcCartesianPointList"),
    "AdvancedSweptSolid": _of("IfcSweptAreaSolid", "IfcSweptDiskSolid", "IfcSectionedSolidHorizontal"),
    "SectionedSurface": _of("IfcSectionedSurface"),
    "Segment": _of("IfcSegment"),
}
_SHAPES = {"IFC2X3": _IFC2X3, "IFC4": _IFC4, "IFC4X3": _IFC4X3}
_TOPOLOGIES = {
    "Vertex": _of("IfcVertex"),
    "Edge": _of("IfcEdge"),
    "Path": _of("IfcPath"),
    "Face": _of("IfcFace"),
    "Shell": _of("IfcOpenShell", "IfcClosedShell"),
    "Undefined": _of("IfcRepresentationItem"),
}
# Where several types admit the same items, the one that says the most.
_PREFERRED = (
    *("SweptSolid", "Clipping", "Brep", "Tessellation", "AdvancedBrep"),
    *("Curve2D", "Curve3D", "Surface3D", "Point"),
)
# From a curve to what has its coordinates.
_CURVE_PARTS = (
    "Points",
    "BasisCurve",
    "Segments",
    "ParentCurve",
    "ControlPointsList",
    "Position",
    "Location",
    "Pnt",
)


@cache
def identifiers(schema: Schema) -> tuple[str, ...]:
    """Return the identifiers that the schema lists. IFC2X3 has no list, and gets that of IFC4."""
    return (*_IDENTIFIERS, "Body-Fallback") if schema == "IFC4X3" else _IDENTIFIERS


def shape_types(schema: Schema) -> dict[str, Items]:
    """Return the types that an IfcShapeRepresentation may have."""
    return _SHAPES[schema]


def types_for(schema: Schema, representation: Entity) -> dict[str, Items]:
    """Return the types that the representation may have. Some classes of representation have none."""
    if representation.is_a("IfcShapeRepresentation"):
        return _SHAPES[schema]
    return _TOPOLOGIES if representation.is_a("IfcTopologyRepresentation") else {}


@cache
def spelling(written: str | None, known: tuple[str, ...]) -> str | None:
    """Return the known label that differs from the written one in letter case at most, if any."""
    return next((each for each in known if each.lower() == (written or "").lower()), None)


def misfits(kind: str, admitted: Items, items: Sequence[Entity]) -> list[Entity]:
    """Return the items that a type does not admit."""
    unfit = [item for item in items if not _admits(kind, admitted, item)]
    return unfit or list(items[1:] if kind == "BoundingBox" else ())


def type_of_items(types: dict[str, Items], items: Sequence[Entity]) -> str | None:
    """Return the type that describes the items best, or None where they are too mixed for any."""
    candidates = (kind for kind in (*_PREFERRED, *types) if kind in types)
    return next((kind for kind in candidates if not misfits(kind, types[kind], items)), None)


def dimension_of(curve: Entity) -> int | None:
    """Return how many coordinates the curve's points have, or None where that cannot be told."""
    seen: set[int] = set()
    current: Entity | None = curve
    while (
        current
        and current.id() not in seen
        and not is_a(current, "IfcGradientCurve", "IfcSegmentedReferenceCurve")
    ):
        if isinstance(coordinates := value(current, "Coordinates"), tuple):
            return len(coordinates)
        if current.is_a("IfcCartesianPointList"):
            return 2 if current.is_a("IfcCartesianPointList2D") else 3
        seen.add(current.id())
        current = next(filter(None, (_first(current, name) for name in _CURVE_PARTS)), None)
    return None


def _first(entity: Entity, attribute: str) -> Entity | None:
    return next(iter(refs(entity, attribute)), None) or ref(entity, attribute)


def _admits(kind: str, admitted: Items, item: Entity) -> bool:
    if not is_a(item, *admitted.classes) or is_a(item, *admitted.exceptions):
        return False
    if kind == "GeometricCurveSet":
        return not refs(item, "Elements", "IfcSurface")
    return admitted.dimension is None or dimension_of(item) not in ({2, 3} - {admitted.dimension})
