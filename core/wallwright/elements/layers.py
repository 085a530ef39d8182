"""Material layers, and where a usage says that they lie."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import Entity, Unmeasurable, number, ref, refs, text
from wallwright.ifc.index import Index

# A thinner layer is a membrane: it has no solid.
THINNEST = 0.00005

_AIR = re.compile(
    r"""(?<![^\W\d_])(?:
        air(?:space|gap)? | cavity | void | gap | luft(?:schicht|raum|spalt|spalte|lag|rum)?
        | lucht(?:spouw|laag)? | spouw | vide | aire | aria | ilma(?:rako|väli)?
    )(?![^\W\d_])""",
    re.IGNORECASE | re.VERBOSE,
)
# "Air barrier" and "cavity insulation" are solid things.
_SOLID = re.compile(
    r"barrier|retard|infiltr|tight|membran|foil|film|insul|isol|dämm|dicht|sperre|pare-|wool|foam|fill|batt|board"
    r"|brick|block|concrete|entrain|dried|stud|fram|timber|wood|steel",
    re.IGNORECASE,
)


def is_air(name: str | None) -> bool:
    return bool(name and _AIR.search(name) and not _SOLID.search(name))


@dataclass(frozen=True)
class Layer:
    """One layer, from `low` to `high` metres to the left of the axis."""

    material: Entity | None
    low: float
    high: float
    name: str | None = None
    category: str | None = None
    solids: tuple[Solid, ...] = ()  # where the Body has items of their own for it

    @property
    def thickness(self) -> float:
        return self.high - self.low

    @property
    def material_name(self) -> str | None:
        return text(self.material, "Name")

    @property
    def is_gap(self) -> bool:
        """IsVentilated is no guide: exporters set it on solid layers."""
        return self.material is None or is_air(self.material_name)

    @property
    def title(self) -> str:
        return self.name or self.material_name or "Air gap"


def layers_in(index: Index, layer_set: Entity | None, offset: float = 0.0, sense: int = 1) -> list[Layer]:
    """The layers of a set, laid one after another from the offset. Raises Unmeasurable."""
    key = "layers", layer_set and layer_set.id()
    return stacked(index.remembered(key, lambda: _read(index, layer_set)), offset, sense)


def _read(index: Index, layer_set: Entity | None) -> list[Layer]:
    layers: list[Layer] = []
    for entity in refs(layer_set, "MaterialLayers"):
        thickness = number(entity, "LayerThickness")
        if thickness is None or thickness < 0:
            raise Unmeasurable(f"layer {len(layers) + 1} has no valid thickness")
        material = ref(entity, "Material", "IfcMaterial")
        layers.append(
            Layer(
                material, 0.0, thickness * index.units.length, text(entity, "Name"), text(entity, "Category")
            )
        )
    if not any(layer.thickness for layer in layers):
        raise Unmeasurable("its layers have no thickness")
    return layers


def layers_of_usage(index: Index, usage: Entity) -> list[Layer]:
    offset = number(usage, "OffsetFromReferenceLine")
    if offset is None or text(usage, "DirectionSense") not in ("POSITIVE", "NEGATIVE"):
        raise Unmeasurable("its layer set usage lacks an offset or a sense")
    return layers_in(index, ref(usage, "ForLayerSet"), offset * index.units.length, sense_of(usage))


def sense_of(usage: Entity) -> int:
    return -1 if text(usage, "DirectionSense") == "NEGATIVE" else 1


def stacked(layers: Sequence[Layer], offset: float, sense: int) -> list[Layer]:
    placed = []
    for layer in layers:
        far = offset + sense * layer.thickness
        low, high = (offset, far) if sense > 0 else (far, offset)
        placed.append(Layer(layer.material, low, high, layer.name, layer.category, layer.solids))
        offset = far
    return placed


def span_of(layers: Sequence[Layer]) -> tuple[float, float]:
    return min(layer.low for layer in layers), max(layer.high for layer in layers)


def layer_set_in(material: Entity | None) -> Entity | None:
    """The layer set that a material definition is, or uses."""
    if material and material.is_a("IfcMaterialLayerSet"):
        return material
    return ref(material, "ForLayerSet", "IfcMaterialLayerSet")


def materials_in(definition: Entity | None) -> list[Entity]:
    """The distinct IfcMaterials of a material definition of any kind, in its order."""
    holder = ref(definition, "ForLayerSet") or ref(definition, "ForProfileSet") or definition
    lists = ("MaterialLayers", "MaterialConstituents", "MaterialProfiles", "Materials")
    members = [member for name in lists for member in refs(holder, name)]
    found = (ref(member, "Material") or member for member in (members or (holder,)))
    return list({each.id(): each for each in found if each and each.is_a("IfcMaterial")}.values())


def layer_set_flaw(index: Index, layer_set: Entity | None) -> str | None:
    """What the schema finds wrong with its thicknesses, as a clause."""
    return index.remembered(("flaw", layer_set and layer_set.id()), lambda: _flaw(index, layer_set))


def _flaw(index: Index, layer_set: Entity | None) -> str | None:
    thicknesses = [number(layer, "LayerThickness") for layer in refs(layer_set, "MaterialLayers")]
    for position, thickness in enumerate(thicknesses, start=1):
        if thickness is None:
            return f"layer {position} has no thickness"
        if thickness < 0 or (thickness == 0 and index.schema == "IFC2X3"):
            return f"layer {position} is {index.units.show(thickness * index.units.length)} thick"
    if not any(thicknesses):
        return "the layers add up to nothing" if thicknesses else "there are no layers"
    return None
