"""Material layers, and where a layer set and its usage say that they lie."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from wallwright.elements.air import Signs, Weighing, weigh
from wallwright.elements.materials import layer_set_in
from wallwright.elements.parts import Part
from wallwright.elements.survey import Survey
from wallwright.elements.words import is_air
from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import Entity, Unmeasurable, number, ref, refs, text, value

# The lowest and the highest distance of something across the layers.
Span: TypeAlias = tuple[float, float]

# A thinner layer is a membrane: it has no solid.
THINNEST = 0.00005


@dataclass(frozen=True)
class Layer:
    """A layer lies from `low` to `high` metres along its stacking: in a wall, to the left of the axis.

    `parts` holds what fills it, once that has been measured.
    """

    material: Entity | None
    low: float
    high: float
    name: str | None = None
    category: str | None = None
    parts: tuple[Part, ...] = ()
    weighing: Weighing | None = None
    entity: Entity | None = None  # the IfcMaterialLayer, IfcMaterialConstituent or IfcMaterialProfile

    @property
    def thickness(self) -> float:
        return self.high - self.low

    @property
    def solids(self) -> list[Solid]:
        return [solid for part in self.parts for solid in part.solids]

    @property
    def material_name(self) -> str | None:
        return text(self.material, "Name")

    @property
    def description(self) -> str | None:
        return text(self.entity, "Description")

    @property
    def priority(self) -> object:
        """Give its Priority as the file has it, which may be none or not valid."""
        return value(self.entity, "Priority")

    @property
    def title(self) -> str:
        return self.name or self.material_name or ("Air gap" if self.is_gap else "Unnamed layer")

    @property
    def is_membrane(self) -> bool:
        return self.thickness < THINNEST

    @property
    def is_gap(self) -> bool:
        """Tell whether it is air. One that has not been weighed goes by its material alone."""
        if self.weighing:
            return self.weighing.is_air
        return self.material is None or is_air(self.material_name)

    @property
    def is_mixed(self) -> bool:
        """Tell whether its parts are a frame or the like, and not one material that fills it."""
        classes = {part.entity.is_a() for part in self.parts if part.entity}
        materials = {part.material and part.material.id() for part in self.parts}
        return len(materials) > 1 or (len(self.parts) > 1 and bool(classes - {"IfcBuildingElementPart"}))


class Membrane(NamedTuple):
    """A membrane is a layer of some material that is too thin to have a solid."""

    low: float
    high: float
    name: str | None
    material_name: str | None
    category: str | None


def membranes_in(layers: Sequence[Layer]) -> tuple[Membrane, ...]:
    return tuple(
        Membrane(
            each.low,
            each.high,
            each.title,
            each.material_name,
            each.category or text(each.material, "Category"),
        )
        for each in layers
        if each.is_membrane and each.material and not is_air(each.material_name)
    )


def layer_entities_in(layer_set: Entity | None) -> list[Entity]:
    return refs(layer_set, "MaterialLayers")


def layer_of(member: Entity, thickness: float = 0.0) -> Layer:
    """Return a material layer, constituent or profile as a layer that starts at zero."""
    material = ref(member, "Material", "IfcMaterial")
    return Layer(material, 0.0, thickness, text(member, "Name"), text(member, "Category"), entity=member)


def weighed(survey: Survey, layers: Sequence[Layer]) -> list[Layer]:
    """Return the layers of one stack, each with the outcome of weighing whether it is air."""
    found = []
    for n, layer in enumerate(layers):
        material = (layer.material_name or "") if layer.material else None
        flag, is_inner = value(layer.entity, "IsVentilated"), 0 < n < len(layers) - 1
        signs = Signs(material, layer.name, layer.category, flag, is_inner, layer.thickness)
        found.append(replace(layer, weighing=weigh(signs, survey.settings)))
    return found


def layers_in(survey: Survey, layer_set: Entity | None, offset: float = 0.0, sense: int = 1) -> list[Layer]:
    """Return the layers of a set, laid one after another from the offset. Raise Unmeasurable."""
    key = "layers", layer_set and layer_set.id()
    return stacked(survey.remembered(key, lambda: _read(survey, layer_set)), offset, sense)


def _read(survey: Survey, layer_set: Entity | None) -> list[Layer]:
    layers: list[Layer] = []
    for entity in layer_entities_in(layer_set):
        thickness = number(entity, "LayerThickness")
        if thickness is None or thickness < 0:
            raise Unmeasurable(f"layer {len(layers) + 1} has no valid thickness")
        layers.append(layer_of(entity, thickness * survey.units.length))
    if not any(layer.thickness for layer in layers):
        raise Unmeasurable("its layers have no thickness")
    return weighed(survey, layers)


@dataclass(frozen=True)
class Usage:
    """A usage lays a layer set from an offset in metres, with a sense of 1 or -1, along a direction."""

    layer_set: Entity | None
    offset: float
    sense: int
    direction: str | None
    layers: tuple[Layer, ...]


def read_usage(survey: Survey, usage: Entity) -> Usage:
    """Read an IfcMaterialLayerSetUsage. Raise Unmeasurable where it cannot place its layers."""
    offset, sense = number(usage, "OffsetFromReferenceLine"), sense_of(usage)
    if offset is None or text(usage, "DirectionSense") not in ("POSITIVE", "NEGATIVE"):
        raise Unmeasurable("its layer set usage lacks an offset or a sense")
    layer_set, offset = layer_set_in(usage), offset * survey.units.length
    layers = tuple(layers_in(survey, layer_set, offset, sense))
    return Usage(layer_set, offset, sense, text(usage, "LayerSetDirection"), layers)


def sense_of(usage: Entity | None) -> int:
    """Return -1 for a usage whose sense is NEGATIVE, and otherwise 1."""
    return -1 if text(usage, "DirectionSense") == "NEGATIVE" else 1


def stacked(layers: Sequence[Layer], offset: float, sense: int) -> list[Layer]:
    """Return the layers laid one after another from the offset, upward for a sense of 1."""
    placed = []
    for layer in layers:
        far = offset + sense * layer.thickness
        low, high = (offset, far) if sense > 0 else (far, offset)
        placed.append(
            Layer(layer.material, low, high, layer.name, layer.category, (), layer.weighing, layer.entity)
        )
        offset = far
    return placed


def is_single(layers: Sequence[Layer]) -> bool:
    """Tell whether just one of the layers has a thickness."""
    return sum(not layer.is_membrane for layer in layers) == 1


def span_of(layers: Sequence[Layer]) -> Span:
    return min(layer.low for layer in layers), max(layer.high for layer in layers)


def is_same_span(first: Span, second: Span, margin: float) -> bool:
    return max(abs(first[0] - second[0]), abs(first[1] - second[1])) <= margin


def layer_set_flaw(survey: Survey, layer_set: Entity | None) -> str | None:
    """Return a clause that says what the schema finds wrong with the set's thicknesses, if anything."""
    return survey.remembered(("flaw", layer_set and layer_set.id()), lambda: _flaw(survey, layer_set))


def _flaw(survey: Survey, layer_set: Entity | None) -> str | None:
    thicknesses = [number(layer, "LayerThickness") for layer in layer_entities_in(layer_set)]
    for position, thickness in enumerate(thicknesses, start=1):
        if thickness is None:
            return f"layer {position} has no thickness"
        if thickness < 0 or (thickness == 0 and survey.schema == "IFC2X3"):
            return f"layer {position} is {survey.units.show(thickness * survey.units.length)} thick"
    if not any(thicknesses):
        return "the layers add up to nothing" if thicknesses else "there are no layers"
    return None
