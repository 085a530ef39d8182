"""The plan by which parts, or a body without a usage, become one extrusion with layers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import repeat

from wallwright.conversion.classes import has_case_classes, is_standard_case, plain_class, standard_class
from wallwright.conversion.record import (
    Record,
    UnreadableRecord,
    read_record,
    record_links,
    remove_record,
)
from wallwright.conversion.refusals import require_one_material, require_placement, require_standing
from wallwright.conversion.results import Options, Refusal
from wallwright.conversion.to_layers.announcement import planned_shares
from wallwright.conversion.to_layers.axis import NewAxis, plan_axis
from wallwright.conversion.to_layers.body import LayeredBody
from wallwright.conversion.to_layers.comparison import Comparison, record_losses
from wallwright.conversion.to_layers.from_body import from_body
from wallwright.conversion.to_layers.from_parts import from_parts
from wallwright.conversion.to_layers.recorded import RestoredLayer
from wallwright.editing.curves import Points
from wallwright.editing.data import write_data, write_styles
from wallwright.editing.editor import Editor
from wallwright.editing.materials import (
    associate,
    describe_layer,
    dissociate,
    exact_layer_set,
    layer_set_of,
    new_material_group,
    new_usage,
)
from wallwright.editing.openings import cut_out, make_cutting
from wallwright.editing.shapes import name_items, new_body, put_on_cad_layer, set_representations
from wallwright.editing.solids import write_position
from wallwright.editing.states import Announced
from wallwright.editing.types import retype, sibling_type
from wallwright.elements.element import Element, element_of
from wallwright.elements.layers import Layer, layer_entities_in
from wallwright.elements.materials import layer_set_in
from wallwright.elements.representations import Representation
from wallwright.elements.stored import NAME
from wallwright.elements.wholes import is_in_cycle
from wallwright.geometry.regions import SLIVER
from wallwright.ifc.data import Data, fingerprint
from wallwright.ifc.entities import Entity, by_global_id, is_a, ref, referrers, refs, text, value


@dataclass
class LayersPlan:
    """This plan holds the Body, the layers and the Axis that an element is to get in place of its parts."""

    element: Element
    body: LayeredBody
    axis: NewAxis | None
    record: Record | None
    ifc_class: str
    notes: list[str]
    comparison: Comparison

    @property
    def announced(self) -> Announced:
        """Give what the plan is meant to change. Without a loss or a frame, that is none of its contents."""
        body, typing = self.body, {"IfcRelDefinesByType", "IfcRelAssociatesMaterial"}
        drops: set[str | int] = {
            "IfcRelAggregates",
            *typing,
            *(link.relationship.id() for link in record_links(self.element)),
        }
        drops |= {"Surface"} if self.comparison.surface else set()
        gains = typing | ({"IfcRelVoidsElement"} if body.holes or body.adopted_openings else set())
        return Announced(planned_shares(self.element, body), drops=drops, gains=gains)

    def apply(self, editor: Editor) -> None:
        entity, element_type = self.element.entity, self._original_type()
        self._write_shape(editor)
        dissociate(editor, self.element)
        if self.body.has_usage:
            layer_set = self.body.layer_set or self._layer_set(editor, element_type)
            associate(editor, entity, self._usage(editor, layer_set))
        else:
            layer_set = None
            self._write_materials(editor)
        if element_type:
            self._settle_type(editor, element_type, layer_set)
        self.write_openings(editor)
        self.remove_parts(editor)
        remove_record(editor, entity)
        editor.change_class(entity, self.ifc_class)

    def _original_type(self) -> Element | None:
        """Return the type that it had before it got parts. A type that someone has given it since stays."""
        survey, current = self.element.survey, self.element.type
        if self.record and current and current.global_id in self.record.added_types:
            original = by_global_id(survey.ifc, self.record.original_type)
            return element_of(survey, original) if original else current
        return current

    def _layer_set(self, editor: Editor, element_type: Element | None) -> Entity:
        described = [_attributes_of(editor, layer) for layer in self.body.layers]
        if self.record and self.record.usage:
            preferred = layer_set_in(element_type.materials.own) if element_type else None
            return exact_layer_set(editor, self.record.layer_set | {"MaterialLayers": described}, preferred)
        layers = [replace(layer, material=_material_of(editor, layer)) for layer in self.body.layers]
        name = (element_type and element_type.name) or self.element.name
        # A set that the model has would not say what an author has called our parts since.
        recorded = (
            [(x.attributes.get("Name"), x.attributes.get("Category")) for x in self.record.layers]
            if self.record
            else None
        )
        if recorded and any(x.parts and (x.name, x.category) not in recorded for x in layers):
            data = {"class": "IfcMaterialLayerSet", "MaterialLayers": described, "LayerSetName": name}
            return exact_layer_set(editor, data, None)
        return layer_set_of(editor, layers, name)

    def _write_materials(self, editor: Editor) -> None:
        """Give a Body that no usage can describe its layer set, or a material for each of its items."""
        entity, filled = self.element.entity, [layer for layer in self.body.layers if layer.parts]
        if len(filled) > 1 and not self.body.keeps_items:
            # Without a usage, the first layer of a set is taken to lie on the likely side.
            rising = self.body.layers[:: self.body.sense * self.body.stacking.likely_sense]
            layers = [replace(layer, material=_material_of(editor, layer)) for layer in rising]
            associate(editor, entity, layer_set_of(editor, layers, self.element.name))
            return
        materials = {each.id(): each for layer in filled if (each := _material_of(editor, layer))}
        if materials:
            associate(editor, entity, new_material_group(editor, [*materials.values()], self.element.name))
        if len(materials) > 1:
            name_items(editor, entity, [layer.material_name for layer in filled for _ in layer.solids])

    def write_openings(self, editor: Editor) -> None:
        context = self.body.like(self.element).context
        for opening in self.body.referenced_openings:
            make_cutting(editor, opening, context)
        for hole in self.body.holes:
            cut_out(editor, self.element.entity, hole, context, "IfcOpeningElement", Name="Hole")

    def _usage(self, editor: Editor, layer_set: Entity) -> Entity:
        record, body, unit = self.record, self.body, editor.survey.units.length
        datum = body.stacking.datum_in(body.solids)
        if not record or not record.usage:
            assert datum, "a body that gives a usage nothing to count from gets none"
            return new_usage(editor, layer_set, body.layers, body.sense, datum)
        usage: Data = dict(record.usage)
        if datum:
            offset, sense = datum.placing(body.layers, body.sense)
            usage["DirectionSense"] = "POSITIVE" if sense > 0 else "NEGATIVE"
            if datum.direction != body.stacking.direction or not body.stacking.is_anchored:
                usage["LayerSetDirection"] = datum.direction
            if abs(usage["OffsetFromReferenceLine"] * unit - offset) > SLIVER:
                usage["OffsetFromReferenceLine"] = editor.length(offset)
        if usage.get("ReferenceExtent"):
            usage["ReferenceExtent"] *= record.length_unit / unit
        key = (
            (fingerprint(usage), layer_set.id())
            if record.usage_is_shared
            else ("usage", self.element.step_id)
        )
        return editor.shared(key, lambda: write_data(editor, usage | {"ForLayerSet": layer_set}))

    def _write_shape(self, editor: Editor) -> None:
        body, record, old, like = (
            self.body,
            self.record,
            self.element.representations,
            self.body.like(self.element),
        )
        dropped = None if body.keeps_body else old.main("Body"), self.comparison.surface
        shapes = [each.entity for each in old.all if each not in dropped]
        if not body.keeps_body:
            styles = self._styles(editor, like)
            new = new_body(editor, body.solids, like.context, styles, self._axis_points())
            put_on_cad_layer(editor, new, like.cad_layer)
            shapes.insert(record.body_position if record else len(shapes), new)
        if self.axis:
            replaced = self.axis.old.entity if self.axis.old else None
            shapes = [self.axis.write(editor, like), *(each for each in shapes if each != replaced)]
        set_representations(editor, self.element, shapes)

    def _styles(self, editor: Editor, like: Representation) -> Iterable[Sequence[Entity]]:
        """Return the styles of each solid of the Body in turn."""
        body, survey = self.body, self.element.survey
        if body.keeps_items:
            parts = (part for layer in body.layers for part in layer.parts for _ in part.solids)
            shapes = (
                element_of(survey, part.entity).representations.body if part.entity else None
                for part in parts
            )
            return [shape.styles if shape else [] for shape in shapes]
        if self.record and not body.styles:
            return repeat(write_styles(editor, self.record.styles))
        is_own = not self.element.parts and sum(bool(layer.parts) for layer in body.layers) < 2
        return repeat(like.styles if is_own else body.styles)

    def _axis_points(self) -> Points:
        """Return the points of the Axis. Exporters let a profile share them, and so does the way back."""
        axis = self.element.representations.main("Axis")
        curves = [item for item in (axis.items if axis else ()) if item.is_a("IfcPolyline")]
        return {value(point, "Coordinates"): point for curve in curves for point in refs(curve, "Points")}

    def _settle_type(self, editor: Editor, original: Element, layer_set: Entity | None) -> None:
        """Give the element its original type, or a sibling of that if the type's material no longer suits."""
        survey, material, wanted = editor.survey, original.materials.own, original.entity
        is_standard = is_standard_case(self.ifc_class)
        was_standard = (
            self.record is not None and is_standard_case(self.record.ifc_class) and not survey.strict
        )
        is_single = is_standard and is_a(material, "IfcMaterial") and not was_standard
        declared = layer_set_in(material) if survey.strict else None
        if layer_set and (is_single or (declared and _summary(declared) != _summary(layer_set))):
            wanted = sibling_type(editor, wanted, "layered", layer_set)
        elif declared and not is_standard and survey.schema != "IFC4X3" and self.element.kind == "walls":
            wanted = sibling_type(editor, wanted, "plain")
        if wanted != survey.type_of(self.element.entity):
            retype(editor, self.element.entity, wanted)

    def remove_parts(self, editor: Editor) -> None:
        entity, parts, adopted = self.element.entity, self.element.descendants, self.body.adopted_openings
        for holder in (each for opening in adopted for each in opening.holders if each.kind == "voiding"):
            editor.set(holder.relationship, "RelatingBuildingElement", entity)
        cuts = [opening for part in parts for opening in part.openings if opening not in adopted]
        doomed = [each.entity for each in (*parts, *cuts)]
        if editor.survey.schema == "IFC2X3":
            _take_over_placements(editor, entity, doomed)
        editor.delete(*doomed)
        added = (by_global_id(editor.ifc, each) for each in (self.record.added_types if self.record else ()))
        for each in (*filter(None, added), *self.comparison.types):
            editor.release_type(each)


def plan_layers(element: Element, options: Options) -> LayersPlan:
    """Work out the standard case of an element. Raise Refusal or Unmeasurable."""
    require_placement(element)
    require_one_material(element)
    record, unread = None, []
    if element.parts:
        _require_own_parts(element)
        try:
            record = read_record(element)
        except UnreadableRecord as error:
            unread.append(f"Its property set {NAME} cannot be read, or kept: {error}.")
    if element.parts:
        body, comparison = from_parts(element, record)
    else:
        body, comparison = from_body(element), Comparison(record_losses(element))
        body.is_reshaped = bool(body.losses)
    if body.has_usage and not (record and record.usage):
        require_standing(element)
    body.losses += [*comparison.losses, *unread]
    axis = plan_axis(element, body, record) if body.has_usage else None
    if body.losses and not options.allow_loss:
        reason = f"Something would be lost. {' '.join(body.losses)} `--allow-loss` converts it all the same."
        raise Refusal("Something would be lost", reason, body.losses)
    if body.is_standard:
        ifc_class, notes = standard_class(element, options, body.stacking, body.solids, record)
    elif options.wall_class == "case" and has_case_classes(element):
        reason = f"No one extrusion can hold it. Convert it as a plain {plain_class(element)}."
        raise Refusal("Not a standard case", reason)
    else:
        ifc_class, notes = plain_class(element), []
    notes = [*body.losses, *body.notes, *comparison.notes, *notes]
    return LayersPlan(element, body, axis, record, ifc_class, notes, comparison)


def _require_own_parts(whole: Element) -> None:
    """Refuse where one of the parts, which are about to be deleted, stands for something else."""
    for part in whole.descendants:
        if part in whole.inner:
            raise Refusal(
                f"Groups other {part.noun}s", f"It only groups other {part.noun}s. Convert those instead."
            )
        if part.is_a("IfcDoor", "IfcWindow") or whole.survey.filling.above(part.entity):
            raise Refusal(
                "Door or window among its parts",
                f"{part.label} is one of its parts, and would be deleted with them. Contain it in the storey "
                "instead.",
            )
        if len(part.held_by("aggregation")) > 1 or is_in_cycle(part):
            rule = "aggregation-cycle" if is_in_cycle(part) else "multiple-wholes"
            raise Refusal(
                "Parts shared with another whole",
                f"{part.label} belongs to another whole too ({rule}). Give it just one.",
            )
        if not part.is_a("IfcElement") or part.is_a("IfcFeatureElement"):
            raise Refusal(
                "Not layers",
                f"{part.label} is one of its parts, but is nothing built. Take it out of the {whole.noun}.",
            )


def _material_of(editor: Editor, layer: Layer) -> Entity | None:
    """Return a layer's material, which is written if only the record describes it."""
    material = _attributes_of(editor, layer).get("Material")
    return write_data(editor, material) if isinstance(material, dict) else material


def _attributes_of(editor: Editor, layer: Layer) -> Data:
    """Describe a layer as an IfcMaterialLayer, with whatever the record has kept of it."""
    thickness = editor.length(layer.thickness)
    attributes = layer.attributes if isinstance(layer, RestoredLayer) else describe_layer(layer, thickness)
    if abs(attributes["LayerThickness"] - thickness) * editor.survey.units.length > SLIVER:
        attributes = attributes | {"LayerThickness": thickness}
    if editor.survey.schema == "IFC2X3":  # its layers have no names to tell two sets apart by
        if attributes.get("Name") == "Air" and not attributes.get("Material"):
            attributes = attributes | {"Material": {"class": "IfcMaterial", "Name": "Air"}}
        attributes = attributes | {"Name": None, "Category": None}
    return attributes


def _take_over_placements(editor: Editor, whole: Entity, doomed: list[Entity]) -> None:
    """Place relative to the whole what was relative to a doomed part, as IFC2X3 deletes its placement too."""
    gone = {each.id() for each in doomed}

    def survivor(placement: Entity) -> Entity | None:
        return next((p for p in referrers(editor.ifc, placement, "IfcProduct") if p.id() not in gone), None)

    for parent in filter(None, (ref(each, "ObjectPlacement") for each in doomed)):
        for placement in referrers(editor.ifc, parent, "IfcLocalPlacement"):
            product = survivor(placement)
            if product and placement != whole.ObjectPlacement and not survivor(parent):
                position = write_position(editor, editor.survey.placements.relative(product, whole))
                editor.set(placement, "RelativePlacement", position)
                editor.set(placement, "PlacementRelTo", whole.ObjectPlacement)


def _summary(layer_set: Entity) -> list[tuple[str | None, float]]:
    """Return the name of each layer's material, with its thickness."""
    return [
        (text(ref(each, "Material"), "Name"), round(value(each, "LayerThickness") or 0, 5))
        for each in layer_entities_in(layer_set)
    ]
