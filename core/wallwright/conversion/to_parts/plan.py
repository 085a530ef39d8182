"""The plan by which one body with layers becomes parts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from wallwright.conversion.classes import elemented_class, layer_class
from wallwright.conversion.notes import unused_materials
from wallwright.conversion.record import Record, Surroundings, remove_record, write_record
from wallwright.conversion.refusals import refusal_for, require_body, require_one_material, require_placement
from wallwright.conversion.results import Options, Refusal
from wallwright.conversion.to_parts.appearance import appearance_notes
from wallwright.conversion.to_parts.parts import NewPart, write_parts
from wallwright.conversion.to_parts.properties import Inheritance
from wallwright.conversion.to_parts.quantities import Quantities, quantities_of, write_quantities
from wallwright.conversion.to_parts.recording import Written, as_joined, record_of
from wallwright.conversion.to_parts.surface import SAGITTA, Facet, facets_of, new_surface
from wallwright.editing.editor import Editor
from wallwright.editing.materials import dissociate
from wallwright.editing.shapes import set_representations
from wallwright.editing.types import retype, sibling_type
from wallwright.elements.bodies import require_solid
from wallwright.elements.contents import assumptions_on_body
from wallwright.elements.element import Element, Wall
from wallwright.elements.layering import Verdict
from wallwright.elements.layers import Layer
from wallwright.elements.materials import joint_name, layer_set_in
from wallwright.elements.parts import PROJECTION
from wallwright.elements.representations import Representation
from wallwright.elements.tilted import Tilted
from wallwright.elements.voids import remaining
from wallwright.geometry.axes import Line
from wallwright.geometry.solids import Mesh, Solid
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, ref, text
from wallwright.joining.trades import Joined
from wallwright.settings.framing import FramingSettings
from wallwright.settings.framing_file import as_table

_UNDIVIDED = "Nothing tells where each of its materials lies, so it has one part that is made of them all."


@dataclass
class PartsPlan:
    """This plan holds the parts that an element is to get in place of its Body.

    `framed` holds the places of the layers that get other than one plain part, as `framing` says.
    """

    element: Element
    body: Representation
    ifc_class: str
    parts: list[NewPart]
    notes: list[str]
    surface: list[Facet] = field(default_factory=list)
    needs_sibling_type: bool = False
    framed: set[int] = field(default_factory=set)
    framing: FramingSettings | None = None
    surroundings: Surroundings | None = None
    quantities: list[Quantities] = field(default_factory=list)
    inheritance: Inheritance | None = None
    joined: Joined | None = None

    @property
    def layers(self) -> tuple[Layer, ...]:
        """Give the layers that the parts are to fill, which at a joint differ from the element's."""
        return self.joined.layers if self.joined else self.element.layers

    def quantify(self) -> None:
        try:
            self.quantities = [quantities_of(self.element, part) for part in self.parts]
        except (Unmeasurable, NotClosed) as error:
            self.notes.append(f"Its parts have no quantities: {error}.")

    def inherit(self) -> None:
        self.inheritance = Inheritance(self.element, self.parts)
        self.notes += self.inheritance.notes

    def write(self, editor: Editor, styles: Sequence[Entity]) -> tuple[list[Entity], list[Entity]]:
        """Write the parts with their data, and return them with their types. `styles` are the Body's."""
        parts, types = write_parts(editor, self.element.entity, self.body, styles, self.parts)
        for part, quantities in zip(parts, self.quantities, strict=False):
            write_quantities(editor, part, quantities)
        if self.inheritance:
            self.inheritance.write(editor, parts)
        return parts, types

    def with_options(self, record: Record) -> Record:
        """Return the record with the options by which these parts could be made again."""
        framing = as_table(self.framing) if self.framing else None
        inherits = self.inheritance is not None
        record = (
            as_joined(record, self.element.layers, self.joined) if self.joined else replace(record, trades=())
        )
        return replace(record, framing=framing, surroundings=self.surroundings, inherits=inherits)

    def apply(self, editor: Editor) -> None:
        element, entity = self.element, self.element.entity
        parts, types = self.write(editor, self.body.common_styles)
        sibling = None
        if element.type and self.needs_sibling_type:
            sibling = sibling_type(editor, element.type.entity, "elemented")
        remove_record(editor, entity)
        surface = new_surface(editor, self.surface, self.body) if self.surface else None
        if self.layers:  # an undivided Body has none for the way back to restore
            record = replace(
                record_of(editor, element, self.parts, self.framed, Written(parts, sibling, surface)),
                added_surface=bool(self.surface),
                original_type=element.type.global_id if element.type and sibling else None,
                added_types=[each.GlobalId for each in (*types, sibling) if each],
            )
            write_record(editor, entity, self.with_options(record))
        if sibling:
            retype(editor, entity, sibling)
        kept = [each.entity for each in element.representations.all if each is not self.body]
        set_representations(editor, element, [*kept, surface] if surface else kept)
        dissociate(editor, element)
        editor.change_class(entity, self.ifc_class)


def plan_parts(element: Element, options: Options, joined: Joined | None = None) -> PartsPlan:
    """Work out the plain parts of an element. Raise Refusal or Unmeasurable."""
    require_body(element)
    body = element.representations.body
    if body is None or body.context is None:
        raise Unmeasurable("its Body has no context")
    require_placement(element)
    require_one_material(element)
    _require_one_body(element)
    require_solid(element.body)
    layering, survey = element.layering, element.survey
    is_guess = options.allow_guess and layering.verdict is Verdict.ORDER_UNKNOWN
    if options.allow_guess and layering.verdict is Verdict.MIXED:
        notes, parts = [_UNDIVIDED], [_undivided(element, body)]
    elif layering.layers and (layering.is_certain or is_guess):
        notes = list(assumptions_on_body(element))
        parts = plain_parts(element, body, notes, joined)
    else:
        raise refusal_for(element)
    notes += _approximations(element, parts)
    if (own := element.materials.own) and is_a(own, "IfcMaterialProfileSetUsage", "IfcMaterialProfileSet"):
        notes.append(f"Only the materials of its {own.is_a()} are kept, also on the way back.")
    if layering.has_own_items:
        notes += unused_materials(
            element.materials.distinct, (each.material_name for each in layering.layers)
        )
    else:
        keeps_items = all(solid.source for part in parts for solid in part.solids)
        notes += appearance_notes(element, body, keeps_items, keeps_looks=True)
    plan = PartsPlan(element, body, elemented_class(element, options), parts, notes, joined=joined)
    wants_surface = options.surface and not element.representations.named("Surface")
    if wants_surface and isinstance(element, Wall) and isinstance(element.stacking, Tilted):
        notes.append("It has no Surface, since it does not stand upright on its axis.")
    elif wants_surface and isinstance(element, Wall):
        plan.surface = facets_of(element)
        if not isinstance(element.axis, Line):
            notes.append(f"Its Surface is faceted, within {survey.units.show(SAGITTA)} of its axis.")
    type_has_layers = (
        layer_set_in(element.materials.inherited) is not None and not element.materials.is_of_roof
    )
    is_demanded = survey.strict and survey.schema != "IFC4X3" and element.kind == "walls"
    plan.needs_sibling_type = type_has_layers and (is_demanded or survey.settings.layerless_types)
    return plan


def plain_parts(
    element: Element, body: Representation, notes: list[str], joined: Joined | None
) -> list[NewPart]:
    """Return a part for each layer that holds material, and add a note on each layer that is odd."""
    try:
        voids = element.voids
    except Unmeasurable:
        voids = ()  # its openings stay as they are
    stack = joined.layers if joined else element.layers
    layers = {n: each for n, each in enumerate(stack) if not each.is_gap and not each.is_membrane}
    if not layers:
        raise Refusal("No material", "All of its layers are air or membranes, so it would have no parts.")
    shares = {n: remaining(layer.solids, voids) for n, layer in layers.items()}
    if not any(shares.values()):
        shares = {n: remaining(layer.solids, ()) for n, layer in layers.items()}
        notes.append("Its openings void all of it, and so all of its parts.")
    if not any(shares.values()):
        raise Refusal(
            "Broken geometry", f"Its clippings leave nothing of its body. Export the {element.noun} again."
        )
    parts = []
    for number, solids in shares.items():
        layer = layers[number]
        if not solids:
            notes.append(f"Layer {number + 1} ({layer.title}) has no part: nothing of the body lies in it.")
            continue
        if len(solids) > len(element.body) and layer is element.layers[number]:
            notes.append(
                f"Layer {number + 1} ({layer.title}) falls into {len(solids)} pieces, all in one part."
            )
        category = layer.category or text(layer.material, "Category")
        styles = _styles_of(solids, layer, body)
        parts.append(
            NewPart(
                number, layer.title, solids, layer.material, layer_class(element), category, styles=styles
            )
        )
    if outside := element.division.projection:
        parts.append(
            NewPart(len(element.layers), PROJECTION, outside.solids, outside.material, object_type=PROJECTION)
        )
    return parts


def _undivided(element: Element, body: Representation) -> NewPart:
    """Return the whole Body as one part, with the very list or set of materials that the element has."""
    definition = element.materials.definition
    name = joint_name(tuple(element.materials.distinct)) or "Unnamed layer"
    styles = [body.item_styles[n] for n, solids in enumerate(element.item_solids) for _ in solids]
    return NewPart(0, name, element.body, ref(definition, "ForProfileSet") or definition, styles=styles)


def _styles_of(solids: list[Solid], layer: Layer, body: Representation) -> list[list[Entity]]:
    """Return the styles of the item that each solid was cut from, unless all the items look alike."""
    if body.has_one_look:
        return []
    items = {solid: part.item for part in layer.parts for solid in part.solids}
    return [[] if (item := items[solid]) is None else body.item_styles[item] for solid in solids]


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
