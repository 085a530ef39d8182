"""All that a file says of the layers of an element that has no usage."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from wallwright.elements import words
from wallwright.elements.layers import Layer, layer_entities_in, layer_of, layers_in, weighed
from wallwright.elements.materials import Materials, layer_set_in
from wallwright.elements.representations import Representations
from wallwright.elements.survey import Survey
from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import Entity, Unmeasurable, number, refs, text
from wallwright.ifc.properties import property_sets_of

_THICKNESS = re.compile(
    r"(?<![\d.,x×/])(\d+(?:[.,]\d+)?)\s*(mm|мм|cm|см|m|м|in|\")(?![^\W_]|[²³/])", re.IGNORECASE
)
_UNITS = {"mm": 0.001, "мм": 0.001, "cm": 0.01, "см": 0.01, "m": 1.0, "м": 1.0, "in": 0.0254, '"': 0.0254}
# Renga numbers its layers so: "Layer 2 - Block: 400.00 mm".
_NUMBERED = re.compile(r"[^\W\d]+\s+(\d+)\s+[-:]\s")


@dataclass(frozen=True, eq=False)
class Evidence:
    """The evidence is an element's materials, its shapes, and the solids of each item of its Body."""

    survey: Survey
    entity: Entity
    materials: Materials
    shapes: Representations
    items: Sequence[Sequence[Solid]]

    @cached_property
    def kinds(self) -> list[Layer]:
        """List the members of its material definition in their order, as layers without a thickness."""
        definition = self.materials.definition
        profiles = refs(definition, "MaterialProfiles")
        members = self._constituents or profiles or layer_entities_in(self.materials.layer_set)
        listed = refs(definition, "Materials", "IfcMaterial") or self.materials.distinct
        return list(map(layer_of, members)) or [Layer(material, 0.0, 0.0) for material in listed]

    def stacks(self) -> Iterator[list[Layer]]:
        """Yield each list of layers whose thicknesses the file states, the most trustworthy first."""
        if self.materials.layer_set:
            yield layers_in(self.survey, self.materials.layer_set)
            return
        for thicknesses in (self._widths(), [self._thickness_in(kind.name) for kind in self.kinds]):
            if any(thicknesses) and None not in thicknesses:
                layers = [
                    replace(kind, high=t or 0.0) for kind, t in zip(self.kinds, thicknesses, strict=True)
                ]
                yield weighed(self.survey, _in_numbered_order(layers))
        try:
            layers = layers_in(self.survey, layer_set_in(self.materials.inherited))
        except Unmeasurable:
            return
        # The type may be of other materials than its occurrence, and then says nothing of it.
        if {kind.material_name for kind in self.kinds} <= {layer.material_name for layer in layers}:
            yield layers

    def with_widths(self) -> list[Layer]:
        """Return its constituents as layers of their Width quantities, or none unless each has one."""
        widths = self._widths()
        if None in widths or not any(widths):
            return []
        layers = [replace(kind, high=width or 0.0) for kind, width in zip(self.kinds, widths, strict=True)]
        return weighed(self.survey, layers)

    @cached_property
    def fractions(self) -> list[float] | None:
        """List each constituent's share of the thickness, unless the shares are those of a mixture."""
        fractions = [number(each, "Fraction") or 0.0 for each in self._constituents]
        if not fractions or min(fractions) <= 0 or abs(sum(fractions) - 1) > 0.01:
            return None
        names = (
            name for kind in self.kinds for name in (kind.name, kind.category, kind.material_name) if name
        )
        return None if any(map(words.INGREDIENT.search, names)) else [f / sum(fractions) for f in fractions]

    @cached_property
    def _constituents(self) -> list[Entity]:
        return refs(self.materials.definition, "MaterialConstituents")

    def _widths(self) -> list[float | None]:
        """Return the Width quantity of each constituent, which a complex quantity of its name holds."""
        widths: dict[str | None, list[float]] = {}
        for _, quantities in property_sets_of(self.survey.ifc, self.entity) if self._constituents else ():
            for group in refs(quantities, "Quantities", "IfcPhysicalComplexQuantity"):
                for each in refs(group, "HasQuantities", "IfcQuantityLength"):
                    width = number(each, "LengthValue")
                    if text(each, "Name") == "Width" and width is not None and width >= 0:
                        widths.setdefault(text(group, "Name"), []).append(width * self.survey.units.length)
        # Where a name is repeated, its widths come in the order of its constituents.
        found = (widths.get(kind.name) or widths.get(kind.material_name) for kind in self.kinds)
        return [(own.pop(0) if len(own) > 1 else own[0]) if own else None for own in found]

    @staticmethod
    def _thickness_in(name: str | None) -> float | None:
        found = _THICKNESS.findall(name or "")
        return float(found[-1][0].replace(",", ".")) * _UNITS[found[-1][1].lower()] if found else None


def _in_numbered_order(layers: list[Layer]) -> list[Layer]:
    """Return the layers in the order of the numbers in their names, if all have one. A set has no order."""
    numbers = [int(found[1]) for layer in layers if (found := _NUMBERED.match(layer.name or ""))]
    if len(numbers) < len(layers):
        return layers
    return [layer for _, layer in sorted(zip(numbers, layers, strict=True), key=lambda pair: pair[0])]
