"""Each part's quantities, as a quantity set."""

from wallwright.conversion.to_parts.parts import NewPart
from wallwright.editing.editor import Editor
from wallwright.elements.element import Element
from wallwright.elements.parts import Part
from wallwright.elements.voids import Void
from wallwright.geometry import volumes
from wallwright.geometry.solids import Extrusion
from wallwright.ifc.entities import Entity
from wallwright.quantities.amounts import measure

# The standard has sets for these classes, from IFC4 on. Any other set must not start with Qto_.
_STANDARD_SETS = {name: f"Qto_{name[3:]}BaseQuantities" for name in ("IfcMember", "IfcBeam", "IfcPlate")}
_OTHER_SET = "BaseQuantities"

Quantities = dict[str, float]


def quantities_of(whole: Element, part: NewPart) -> Quantities:
    """Return a part's quantities by their names in IFC. Raise Unmeasurable or NotClosed."""
    measured = measure(
        Part(part.name, tuple(part.solids), category=part.object_type),
        part.ifc_class,
        [*whole.voids, *map(Void, part.holes)],
        whole.opening_shapes(),
        whole.stacking,
    )
    (gross_area, net_area, gross_volume, net_volume), thickness = measured.amounts, measured.thickness
    found = {"GrossVolume": gross_volume, "NetVolume": net_volume}
    if part.type and part.ifc_class in ("IfcMember", "IfcBeam"):
        solid = volumes.union_of(part.solids)
        drilled = solid - volumes.union_of(part.holes) if part.holes else solid
        length = part.type.size[2]
        return {
            "Length": length,
            "CrossSectionArea": _section(part, gross_volume / length),
            "GrossSurfaceArea": solid.surface_area(),
            "NetSurfaceArea": drilled.surface_area(),
        } | found
    found = {"Width": thickness, "GrossArea": gross_area, "NetArea": net_area} | found
    if part.ifc_class == "IfcPlate":
        found["Perimeter"] = (volumes.union_of(part.solids).surface_area() - 2 * gross_area) / thickness
    return found


def _section(part: NewPart, mean: float) -> float:
    """Return the area of a member's section: its `mean` if it is swept along its length, else its blank's."""
    base = part.solids[0].base
    is_swept_along = (
        part.transform is not None
        and isinstance(base, Extrusion)
        and abs(base.transform[:3, 2] @ part.transform[:3, 2]) > 0.5
    )
    return mean if is_swept_along or not part.type else part.type.size[0] * part.type.size[1]


def write_quantities(editor: Editor, part: Entity, quantities: Quantities) -> None:
    units = editor.survey.units

    def quantity(name: str, amount: float) -> Entity:
        kind = next((each for each in ("Area", "Volume") if name.endswith(each)), "Length")
        size = float(f"{amount / getattr(units, kind.lower()):.9g}")
        return editor.create(f"IfcQuantity{kind}", name, None, None, size)

    is_old = editor.survey.schema == "IFC2X3"
    quantity_set = editor.create_rooted(
        "IfcElementQuantity",
        part,
        "quantities",
        Name=_OTHER_SET if is_old else _STANDARD_SETS.get(part.is_a(), _OTHER_SET),
        MethodOfMeasurement="BaseQuantities",
        Quantities=[quantity(*each) for each in quantities.items()],
    )
    editor.create_rooted(
        "IfcRelDefinesByProperties",
        part,
        "quantifying",
        RelatedObjects=[part],
        RelatingPropertyDefinition=quantity_set,
    )
