"""The plan by which one body with layers becomes parts."""

from dataclasses import dataclass, field

from wallwright.conversion.classes import elemented_class
from wallwright.conversion.notes import unused_materials
from wallwright.conversion.record import Record, RecordedLayer, remove_record, signature_of, write_record
from wallwright.conversion.refusals import refusal_for, require_body, require_one_material, require_placement
from wallwright.conversion.results import Options, Refusal
from wallwright.conversion.to_parts.appearance import appearance_notes
from wallwright.conversion.to_parts.parts import NewPart, write_parts
from wallwright.conversion.to_parts.quantities import Quantities, quantities_of, write_quantities
from wallwright.conversion.to_parts.surface import SAGITTA, Facet, facets_of, new_surface
from wallwright.editing.editor import Editor
from wallwright.editing.materials import describe_layer, dissociate
from wallwright.editing.shapes import set_representations
from wallwright.editing.types import retype, sibling_type
from wallwright.elements.element import Element, Wall
from wallwright.elements.layering import Verdict
from wallwright.elements.layers import Layer
from wallwright.elements.materials import count_users, layer_set_in
from wallwright.elements.representations import Representation
from wallwright.elements.voids import remaining
from wallwright.geometry.axes import Line
from wallwright.geometry.solids import Mesh
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.data import Data, data_of
from wallwright.ifc.entities import Entity, Unmeasurable, text
from wallwright.wording import sentence


@dataclass
class PartsPlan:
    """This plan holds the parts that an element is to get in place of its Body.

    `framed` holds the places of the layers that get other than one plain part.
    """

    element: Element
    body: Representation
    ifc_class: str
    parts: list[NewPart]
    notes: list[str]
    surface: list[Facet] = field(default_factory=list)
    needs_sibling_type: bool = False
    framed: set[int] = field(default_factory=set)
    quantities: list[Quantities] = field(default_factory=list)

    @property
    def layers(self) -> tuple[Layer, ...]:
        return self.element.layers

    def quantify(self) -> None:
        try:
            self.quantities = [quantities_of(self.element, part) for part in self.parts]
        except (Unmeasurable, NotClosed) as error:
            self.notes.append(f"Its parts have no quantities: {error}.")

    def apply(self, editor: Editor) -> None:
        element, entity = self.element, self.element.entity
        parts, types = write_parts(editor, entity, self.body, self.parts)
        for part, quantities in zip(parts, self.quantities, strict=False):
            write_quantities(editor, part, quantities)
        sibling = None
        if element.type and self.needs_sibling_type:
            sibling = sibling_type(editor, element.type.entity, "elemented")
        remove_record(editor, entity)
        write_record(editor, entity, self._record(editor, [*types, sibling] if sibling else types))
        if sibling:
            retype(editor, entity, sibling)
        kept = [each.entity for each in element.representations.all if each is not self.body]
        surface = [new_surface(editor, self.surface, self.body)] if self.surface else []
        set_representations(editor, element, kept + surface)
        dissociate(editor, element)
        editor.change_class(entity, self.ifc_class)

    def _record(self, editor: Editor, added_types: list[Entity]) -> Record:
        element, usage = self.element, self.element.materials.usage
        layer_set = dict(self._layer_set(editor))
        layers = [self._recorded(n, each) for n, each in enumerate(layer_set.pop("MaterialLayers"))]
        return Record(
            ifc_class=element.entity.is_a(),
            layers=layers,
            layer_set=layer_set,
            usage=data_of(usage, levels=1) if usage else None,
            usage_is_shared=usage is not None and count_users(element.survey, usage) > 1,
            sense=element.sense,
            length_unit=element.survey.units.length,
            styles=[_data(editor, style) for style in self.body.styles],
            body_position=element.representations.all.index(self.body),
            upward=element.stacking.is_extruded(
                [s for each in self.layers for s in each.solids], forward=True
            ),
            overhangs=_overhangs(element),
            added_surface=bool(self.surface),
            original_type=element.type.global_id if element.type and self.needs_sibling_type else None,
            added_types=[each.GlobalId for each in added_types],
        )

    def _layer_set(self, editor: Editor) -> Data:
        if self.element.usage and self.element.usage.layer_set:
            return _data(editor, self.element.usage.layer_set)
        layers = [
            describe_layer(layer, editor.length(layer.thickness))
            | {"Material": layer.material and _data(editor, layer.material)}
            for layer in self.layers
        ]
        return {"class": "IfcMaterialLayerSet", "MaterialLayers": layers}

    def _recorded(self, number: int, attributes: Data) -> RecordedLayer:
        layer, parts = self.layers[number], [part for part in self.parts if part.layer == number]
        is_plain = bool(parts) and number not in self.framed
        held = {solid for part in parts for solid in part.solids} if is_plain else set()
        return RecordedLayer(
            layer.low,
            layer.high,
            attributes,
            part_name=parts[0].name if is_plain else None,
            framed=number in self.framed,
            signature=signature_of([part.solids for part in parts], sum(len(part.holes) for part in parts)),
            solids=[solid for solid in layer.solids if solid not in held],
        )


def plan_parts(element: Element, options: Options) -> PartsPlan:
    """Work out the plain parts of an element. Raise Refusal or Unmeasurable."""
    require_body(element)
    body = element.representations.body
    if body is None or body.context is None:
        raise Unmeasurable("its Body has no context")
    require_placement(element)
    require_one_material(element)
    _require_one_body(element)
    layering, survey = element.layering, element.survey
    if not (layering.is_certain and layering.layers):
        raise refusal_for(layering)
    notes = []
    if layering.verdict is Verdict.LACKS_OUTER_LAYERS:
        notes.append(sentence(f"{layering.cited}: it lacks whole outer layers"))
    parts = _plain_parts(element, notes)
    notes += _approximations(element, parts)
    if layering.has_own_items:
        notes += unused_materials(
            element.materials.distinct, (each.material_name for each in layering.layers)
        )
    else:
        notes += appearance_notes(element, body, keeps_items=all(s.source for p in parts for s in p.solids))
    plan = PartsPlan(element, body, elemented_class(element, options), parts, notes)
    if options.surface and isinstance(element, Wall) and not element.representations.named("Surface"):
        plan.surface = facets_of(element)
        if not isinstance(element.axis, Line):
            notes.append(f"Its Surface is faceted, within {survey.units.show(SAGITTA)} of its axis.")
    type_has_layers = layer_set_in(element.materials.inherited) is not None
    plan.needs_sibling_type = survey.strict and survey.schema != "IFC4X3" and type_has_layers
    return plan


def _plain_parts(element: Element, notes: list[str]) -> list[NewPart]:
    """Return a part for each layer that holds material, and add a note on each layer that is odd."""
    try:
        voids = element.voids
    except Unmeasurable:
        voids = ()  # its openings stay as they are
    layers = {n: each for n, each in enumerate(element.layers) if not each.is_gap and not each.is_membrane}
    if not layers:
        raise Refusal("No material", "All of its layers are air or membranes, so it would have no parts.")
    shares = {n: remaining(layer.solids, voids) for n, layer in layers.items()}
    if not any(shares.values()):
        shares = {n: remaining(layer.solids, ()) for n, layer in layers.items()}
        notes.append("Its openings void all of it, and so all of its parts.")
    if not any(shares.values()):
        raise Refusal("Broken geometry", "Its clippings leave nothing of its body. Export the wall again.")
    parts = []
    for number, solids in shares.items():
        layer = layers[number]
        if not solids:
            notes.append(f"Layer {number + 1} ({layer.title}) has no part: nothing of the body lies in it.")
            continue
        if len(solids) > len(element.body):
            notes.append(
                f"Layer {number + 1} ({layer.title}) falls into {len(solids)} pieces, all in one part."
            )
        category = layer.category or text(layer.material, "Category")
        parts.append(NewPart(number, layer.title, solids, layer.material, object_type=category))
    return parts


def _approximations(element: Element, parts: list[NewPart]) -> list[str]:
    meshes = [s.base for part in parts for s in part.solids if isinstance(s.base, Mesh) and not s.source]
    if deviation := max((mesh.deviation for mesh in meshes), default=0.0):
        return [f"Its parts are meshes, within {element.survey.units.show(deviation)} of any curved face."]
    return []


def _require_one_body(element: Element) -> None:
    if len(element.representations.named("Body")) > 1:
        raise Refusal(
            "Several bodies",
            "It has several Body representations (duplicate-representation), and parts could stand for only "
            "one. Remove the others, or if they are equal run `wallwright fix`.",
        )


def _overhangs(element: Element) -> list[float]:
    """Return how far along a wall's Axis the ends of its Body lie from those of the Axis."""
    if not (isinstance(element, Wall) and element.stacking.is_drawn):
        return []
    sides = element.section.sides
    return [round(float(each), 7) + 0.0 for each in (sides.first, sides.last - element.axis.length)]


def _data(editor: Editor, entity: Entity) -> Data:
    return editor.shared(("data", entity.id()), lambda: data_of(entity))
