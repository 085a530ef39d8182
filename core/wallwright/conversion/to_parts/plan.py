"""From one body with layers to parts."""

from dataclasses import dataclass, field

from wallwright.conversion.classes import elemented_class, type_has_layers
from wallwright.conversion.record import Record, RecordedLayer, remove_record, signature_of, write_record
from wallwright.conversion.refusals import (
    require_fitting_layers,
    require_one_material,
    require_placement,
)
from wallwright.conversion.results import Options, Refusal
from wallwright.conversion.to_layers.losses import unused_materials
from wallwright.conversion.to_parts.appearance import appearance_notes, styles_of_body
from wallwright.conversion.to_parts.parts import Part, write_parts
from wallwright.conversion.to_parts.quantities import Quantities, quantities_of, write_quantities
from wallwright.conversion.to_parts.surface import SAGITTA, Facet, facets_of, new_surface
from wallwright.editing.editor import Editor
from wallwright.editing.materials import describe_layer, dissociate
from wallwright.editing.shapes import set_representations
from wallwright.editing.types import retype, sibling_type
from wallwright.elements.layering import UnknownOrder, layers_of, remaining, slices_of
from wallwright.elements.layers import THINNEST, Layer, materials_in, sense_of
from wallwright.elements.walls import Wall
from wallwright.geometry.axes import Line
from wallwright.geometry.envelope import is_upward
from wallwright.geometry.solids import Mesh, Solid
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.data import Portable, portable
from wallwright.ifc.entities import Entity, Unmeasurable, ref, refs, text
from wallwright.ifc.index import representation_of, representations_of


@dataclass
class ElementedPlan:
    """`slices` is the body's share in each layer. `framed` numbers the layers with other than plain parts."""

    wall: Wall
    body: Entity
    ifc_class: str
    layers: list[Layer]
    slices: list[list[Solid]]
    parts: list[Part]
    notes: list[str]
    surface: list[Facet] = field(default_factory=list)
    needs_sibling_type: bool = False
    framed: set[int] = field(default_factory=set)
    quantities: list[Quantities] = field(default_factory=list)

    def quantify(self) -> None:
        try:
            self.quantities = quantities_of(self.wall, self.parts)
        except (Unmeasurable, NotClosed) as error:
            self.notes.append(f"Its parts have no quantities: {error}.")

    def apply(self, editor: Editor) -> None:
        entity = self.wall.entity
        parts, types = write_parts(editor, entity, self.body, self.parts)
        for part, quantities in zip(parts, self.quantities, strict=False):
            write_quantities(editor, part, quantities)
        wall_type = editor.index.type_of(entity)
        sibling = (
            sibling_type(editor, wall_type, "elemented") if wall_type and self.needs_sibling_type else None
        )
        remove_record(editor, entity)
        write_record(editor, entity, self._record(editor, [*types, sibling] if sibling else types))
        if sibling:
            retype(editor, entity, sibling)
        kept = [each for each in representations_of(entity) if not _is_body(each)]
        surface = [new_surface(editor, self.surface, self.body)] if self.surface else []
        set_representations(editor, entity, kept + surface)
        dissociate(editor, entity)
        editor.change_class(entity, self.ifc_class)

    def _record(self, editor: Editor, added_types: list[Entity]) -> Record:
        index, entity, usage = editor.index, self.wall.entity, self.wall.usage
        layer_set = self._layer_set(editor)
        forward = self.layers[0].low <= self.layers[-1].low
        return Record(
            ifc_class=entity.is_a(),
            layers=[
                self._recorded(n, attributes) for n, attributes in enumerate(layer_set["MaterialLayers"])
            ],
            layer_set=_without(layer_set, "MaterialLayers"),
            usage=_without(portable(usage, depth=7), "ForLayerSet") if usage else None,
            usage_is_shared=usage is not None and len(index.materials.below(usage)) > 1,
            sense=sense_of(usage) if usage else 1 if forward else -1,
            length_unit=index.units.length,
            styles=[_portable(editor, style) for style in styles_of_body(index, self.body)],
            body_position=representations_of(entity).index(self.body),
            upward=is_upward([solid for solids in self.slices for solid in solids]),
            overhangs=self._overhangs(),
            added_surface=bool(self.surface),
            original_type=text(index.type_of(entity), "GlobalId") if self.needs_sibling_type else None,
            added_types=[each.GlobalId for each in added_types],
        )

    def _overhangs(self) -> list[float]:
        """How far along the Axis the body's ends lie from its ends."""
        sides = self.wall.sides
        ends = (sides.first, sides.last - self.wall.axis.length) if self.wall.axis_path else ()
        return [round(float(each), 7) + 0.0 for each in ends]

    def _layer_set(self, editor: Editor) -> Portable:
        if layer_set := ref(self.wall.usage, "ForLayerSet"):
            return _portable(editor, layer_set)
        layers = [
            describe_layer(layer, editor.length(layer.thickness))
            | {"Material": layer.material and _portable(editor, layer.material)}
            for layer in self.layers
        ]
        return {"class": "IfcMaterialLayerSet", "MaterialLayers": layers}

    def _recorded(self, number: int, attributes: Portable) -> RecordedLayer:
        layer, parts = self.layers[number], [part for part in self.parts if part.layer == number]
        is_plain = bool(parts) and number not in self.framed
        held = {id(solid) for part in parts for solid in part.solids} if is_plain else set()
        return RecordedLayer(
            layer.low,
            layer.high,
            attributes,
            part_name=parts[0].name if is_plain else None,
            framed=number in self.framed,
            signature=signature_of([part.solids for part in parts], sum(len(part.holes) for part in parts)),
            solids=[solid for solid in self.slices[number] if id(solid) not in held],
        )


def plan_elemented(wall: Wall, options: Options) -> ElementedPlan:
    """Raises Refusal or Unmeasurable."""
    body = representation_of(wall.entity, "Body")
    if body is None or not refs(body, "Items"):
        raise Refusal("No body", "It has no Body (missing-body). Export it with its geometry.")
    if ref(body, "ContextOfItems") is None:
        raise Unmeasurable("its Body has no context")
    require_placement(wall)
    require_one_material(wall)
    _require_one_body(wall)
    layers = _layers(wall)
    notes = require_fitting_layers(wall) if wall.usage else []
    slices = slices_of(wall, layers)
    parts = _plain_parts(wall, layers, slices, notes)
    notes += _approximations(wall, parts)
    if any(layer.solids for layer in layers):
        notes += unused_materials(wall.index.material_of(wall.entity), (x.material_name for x in layers))
    else:
        notes += appearance_notes(wall, body, keeps_items=all(s.source for p in parts for s in p.solids))
    plan = ElementedPlan(wall, body, elemented_class(wall, options), layers, slices, parts, notes)
    if options.surface and not representation_of(wall.entity, "Surface"):
        plan.surface = facets_of(wall)
        if not isinstance(wall.axis, Line):
            notes.append(f"Its Surface is faceted, within {wall.index.units.show(SAGITTA)} of its axis.")
    plan.needs_sibling_type = (
        options.strict and wall.index.schema != "IFC4X3" and type_has_layers(wall.index, wall.entity)
    )
    return plan


def _layers(wall: Wall) -> list[Layer]:
    definition = wall.index.material_of(wall.entity)
    if not materials_in(definition):
        raise Refusal(
            "No material", "It has no material to make parts of. Give it layers in the authoring program."
        )
    wall.body, wall.axis  # noqa: B018 - broken geometry is not to be blamed on the layers
    try:
        return layers_of(wall)
    except UnknownOrder as error:
        raise Refusal(
            "Order of layers unknown",
            f"{str(error).capitalize()} (layers-without-usage). Converting it to standard first gives it "
            "a usage, "
            "with a guessed order.",
        ) from None
    except Unmeasurable as error:
        raise Refusal(
            "Layers unknown", f"Its layers cannot be placed: {error}. Export it with a valid layer set usage."
        ) from None


def _plain_parts(wall: Wall, layers: list[Layer], slices: list[list[Solid]], notes: list[str]) -> list[Part]:
    try:
        openings = wall.openings
    except Unmeasurable:
        openings = []  # they stay on the wall as they are
    solid = [n for n, layer in enumerate(layers) if not layer.is_gap and layer.thickness >= THINNEST]
    if not solid:
        raise Refusal("No material", "All of its layers are air or membranes, so it would have no parts.")
    shares = {n: remaining(slices[n], openings) for n in solid}
    if not any(shares.values()):
        shares = {n: remaining(slices[n], []) for n in solid}
        notes.append("Its openings void all of it, and so all of its parts.")
    if not any(shares.values()):
        raise Refusal("Broken geometry", "Its clippings leave nothing of its body. Export the wall again.")
    parts = []
    for number, solids in shares.items():
        layer = layers[number]
        if not solids:
            notes.append(f"Layer {number + 1} ({layer.title}) has no part: nothing of the body lies in it.")
            continue
        if len(solids) > len(wall.body):
            notes.append(
                f"Layer {number + 1} ({layer.title}) falls into {len(solids)} pieces, all in one part."
            )
        category = layer.category or text(layer.material, "Category")
        parts.append(Part(number, layer.title, solids, layer.material, object_type=category))
    return parts


def _approximations(wall: Wall, parts: list[Part]) -> list[str]:
    meshes = [s.base for part in parts for s in part.solids if isinstance(s.base, Mesh) and not s.source]
    deviation = max((mesh.deviation for mesh in meshes), default=0.0)
    return (
        [f"Its parts are meshes, within {wall.index.units.show(deviation)} of any curved face."]
        if deviation
        else []
    )


def _require_one_body(wall: Wall) -> None:
    if sum(map(_is_body, representations_of(wall.entity))) > 1:
        raise Refusal(
            "Several bodies",
            "It has several Body representations (duplicate-representation), and parts could stand for "
            "only one. "
            "Remove the others, or if they are equal run `wallwright fix`.",
        )


def _is_body(representation: Entity) -> bool:
    return (text(representation, "RepresentationIdentifier") or "").lower() == "body"


def _portable(editor: Editor, entity: Entity) -> Portable:
    return editor.shared(("portable", entity.id()), lambda: portable(entity))


def _without(data: Portable, attribute: str) -> Portable:
    return {key: each for key, each in data.items() if key != attribute}
