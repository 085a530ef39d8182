"""The mass density of a material."""

from collections.abc import Iterator

from wallwright.ifc.entities import Entity, number, number_in, ref, referrers, refs, text
from wallwright.ifc.index import Index
from wallwright.ifc.units import size_of


def density_of(index: Index, material: Entity) -> float | None:
    """Return the material's density in kg/m³, or None where the file gives none above zero."""
    return index.remembered(
        ("density", material.id()), lambda: next((x for x in _densities(index, material) if x > 0), None)
    )


def _densities(index: Index, material: Entity) -> Iterator[float]:
    for properties in referrers(index.ifc, material, "IfcMaterialProperties"):
        # IFC2X3 has an attribute for it, and calls any other properties extended.
        yield (number(properties, "MassDensity") or 0.0) * index.units.density
        for each in (*refs(properties, "Properties"), *refs(properties, "ExtendedProperties")):
            if text(each, "Name") == "MassDensity":
                unit = ref(each, "Unit")
                yield (number_in(each, "NominalValue") or 0.0) * (
                    size_of(unit) if unit else index.units.density
                )
