"""A wall with our parts, seen with the Body and the layers that it had before. The model stays as it is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from wallwright.conversion.record import Record
from wallwright.conversion.to_layers.body import LayeredBody
from wallwright.conversion.to_layers.own_parts import recorded_layers, solids_of
from wallwright.conversion.to_layers.recognition import Recognition
from wallwright.conversion.to_layers.recorded import RestoredLayer
from wallwright.editing.materials import describe_layer
from wallwright.elements.across_axis import AcrossAxis
from wallwright.elements.air import Signs, Weighing, weigh
from wallwright.elements.caching import measured
from wallwright.elements.division import Division, divided
from wallwright.elements.element import Element, Wall
from wallwright.elements.layering import Layering, Verdict
from wallwright.elements.layers import Layer
from wallwright.elements.parts import PROJECTION, Part
from wallwright.elements.stacking import Section, Stacking
from wallwright.elements.survey import Survey
from wallwright.elements.voids import Void
from wallwright.geometry.solids import Solid
from wallwright.ifc.data import Data, data_of, fingerprint
from wallwright.ifc.entities import Entity, instances, referrers


@dataclass(frozen=True, eq=False)
class Restored(Wall):
    """A restored wall has the Body and the layers that its parts stand for, so new parts can be planned.

    All else is read from the model, as for the wall itself. `_holes` are openings that it has yet to get.
    """

    _section: Section
    _division: Division
    _holes: tuple[Void, ...] = ()

    @property
    def has_body(self) -> bool:
        return True

    @measured
    def section(self) -> Section:
        return self._section

    @measured
    def body(self) -> tuple[Solid, ...]:
        return tuple(self._section.solids)

    @measured
    def stacking(self) -> AcrossAxis:
        assert isinstance(self._section.stacking, AcrossAxis), "it is a wall"
        return self._section.stacking

    @measured
    def division(self) -> Division:
        return self._division

    def voids_in(self, part: Element) -> tuple[Void, ...]:
        return (*super().voids_in(part), *self._holes)


def as_recorded(wall: Wall, record: Record, found: Recognition, stacking: Stacking) -> Restored | None:
    """Return the wall with the layers of its record, or None if its parts have changed places."""
    layers = recorded_layers(record, found)
    if layers is None:
        return None
    section = Section(stacking, solids_of(record, layers, found.outside))
    shares = []
    for layer, recorded in zip(layers, record.layers, strict=True):
        solids = (*(() if recorded.is_reshaped else layer.solids), *recorded.solids)
        weighed = _weighed(wall.survey, layer, layers, is_solid=recorded.had_parts and not recorded.framed)
        # A plain part stays with its share, so that a new one can look as it does.
        part = layer.parts[0].entity if layer.parts and not recorded.framed else None
        shares.append(replace(weighed, parts=(Part(layer.name, solids, entity=part),) if solids else ()))
    outside = tuple(solid for part in found.outside for solid in part.solids)
    projection = Part(PROJECTION, outside, found.outside[0].materials) if outside else None
    return _restored(wall, section, Division(tuple(shares), projection))


def as_measured(wall: Wall, body: LayeredBody) -> Restored:
    """Return the wall with the body that the way back makes of its edited parts."""
    section = Section(body.stacking, body.solids)
    layers = tuple(
        replace(_weighed(wall.survey, layer, body.layers, is_solid=not layer.is_gap), parts=())
        for layer in body.layers
    )
    adopted = (void for opening in body.adopted_openings for void in wall.voids_of(opening))
    division = divided(Layering(Verdict.FITS, layers), section, [body.solids], is_voided=True)
    return _restored(wall, section, division, (*adopted, *map(Void, body.holes)))


def _restored(wall: Wall, section: Section, division: Division, holes: tuple[Void, ...] = ()) -> Restored:
    return Restored(wall.survey, wall.entity, wall.step_id, wall.entity.is_a(True), section, division, holes)


def _weighed(survey: Survey, layer: Layer, stack: Sequence[Layer], is_solid: bool) -> RestoredLayer:
    """Return the layer with all that its IfcMaterialLayer told, which only the record may still have."""
    is_inner = layer is not stack[0] and layer is not stack[-1]
    if not isinstance(layer, RestoredLayer):
        attributes = describe_layer(layer, layer.thickness / survey.units.length)
        layer = RestoredLayer(**vars(layer), attributes=attributes)
    material = layer.material_data
    name, flag = (material.get("Name") or "") if material else None, layer.attributes.get("IsVentilated")
    signs = Signs(name, layer.name, layer.category, flag, is_inner, layer.thickness)
    return replace(
        layer,
        category=layer.category or material.get("Category"),
        weighing=Weighing(is_air=False, is_assumed=False) if is_solid else weigh(signs, survey.settings),
        entity=_with_properties(survey, layer.attributes | {"Material": material or None}),
    )


def _with_properties(survey: Survey, attributes: Data) -> Entity | None:
    """Return the IfcMaterialLayer with these attributes, if the model has kept it for its properties."""

    def catalogue() -> dict[str, Entity]:
        layers = instances(survey.ifc, "IfcMaterialLayer")
        described = (each for each in layers if referrers(survey.ifc, each, "IfcMaterialProperties"))
        return {fingerprint(data_of(each)): each for each in described}

    return survey.remembered(Restored, catalogue).get(fingerprint(attributes))
