"""From parts, or from a body without a usage, to one extrusion with layers."""

from dataclasses import dataclass, replace

from wallwright.conversion.classes import STANDARD, standard_class
from wallwright.conversion.record import NAME, Record, UnreadableRecord, read_record, remove_record
from wallwright.conversion.refusals import (
    has_sound_axis,
    require_one_material,
    require_placement,
    require_standing,
)
from wallwright.conversion.results import Options, Refusal
from wallwright.conversion.to_layers.body import Build
from wallwright.conversion.to_layers.from_body import build_from_body
from wallwright.conversion.to_layers.from_parts import build_from_parts
from wallwright.conversion.to_parts.appearance import styles_of_body
from wallwright.editing.curves import Points
from wallwright.editing.data import revive
from wallwright.editing.editor import Editor
from wallwright.editing.materials import (
    associate,
    describe_layer,
    dissociate,
    exact_layer_set,
    layer_set_of,
    new_usage,
)
from wallwright.editing.shapes import (
    assign_layers,
    layer_assignments_of,
    new_axis,
    new_body,
    set_representations,
)
from wallwright.editing.solids import write_position
from wallwright.editing.types import retype, sibling_type
from wallwright.elements.layers import Layer, layer_set_in
from wallwright.elements.walls import Wall
from wallwright.geometry.regions import SLIVER
from wallwright.geometry.sides import sides_of
from wallwright.ifc.data import fingerprint
from wallwright.ifc.entities import Entity, by_global_id, is_a, label, ref, referrers, refs, text, value
from wallwright.ifc.index import representation_of, representations_of
from wallwright.ifc.solids import relative_transform


@dataclass
class StandardPlan:
    wall: Wall
    build: Build
    record: Record | None
    ifc_class: str
    notes: list[str]
    strict: bool

    def apply(self, editor: Editor) -> None:
        entity = self.wall.entity
        wall_type = editor.index.type_of(entity)
        # A type that someone has given it since stays.
        if self.record and text(wall_type, "GlobalId") in self.record.added_types:
            wall_type = by_global_id(editor.ifc, self.record.original_type) or wall_type
        layer_set = self._layer_set(editor, wall_type)
        self._write_shape(editor)
        dissociate(editor, entity)
        associate(editor, entity, self._usage(editor, layer_set))
        self._settle_type(editor, wall_type, layer_set)
        self._remove_parts(editor)
        remove_record(editor, entity)
        editor.change_class(entity, self.ifc_class)

    @property
    def _layers(self) -> list[Layer]:
        return [course.layer for course in self.build.courses]

    def _layer_set(self, editor: Editor, wall_type: Entity | None) -> Entity:
        if self.build.layer_set:
            return self.build.layer_set
        record, layers, described = self.record, [], []
        for course in self.build.courses:
            thickness = editor.length(course.layer.thickness)
            attributes = course.attributes or describe_layer(course.layer, thickness)
            if abs(attributes["LayerThickness"] - thickness) * editor.index.units.length > SLIVER:
                attributes = attributes | {"LayerThickness": thickness}
            if editor.index.schema == "IFC2X3":  # its layers have no names to tell two sets apart by
                attributes = attributes | {"Name": None, "Category": None}
            described.append(attributes)
        if record and record.usage:
            preferred = layer_set_in(editor.index.own_material_of(wall_type)) if wall_type else None
            return exact_layer_set(editor, record.layer_set | {"MaterialLayers": described}, preferred)
        for layer, attributes in zip(self._layers, described, strict=True):
            material = attributes.get("Material")
            layers.append(
                replace(layer, material=revive(editor, material) if isinstance(material, dict) else material)
            )
        return layer_set_of(editor, layers, text(wall_type, "Name") or text(self.wall.entity, "Name"))

    def _usage(self, editor: Editor, layer_set: Entity) -> Entity:
        record, sense = self.record, self.build.sense
        if not record or not record.usage:
            return new_usage(editor, layer_set, self._layers, sense)
        usage = dict(record.usage)
        usage["DirectionSense"] = "POSITIVE" if sense > 0 else "NEGATIVE"
        offset = editor.length(self._layers[0].low if sense > 0 else self._layers[0].high)
        if abs(usage["OffsetFromReferenceLine"] - offset) * editor.index.units.length > SLIVER:
            usage["OffsetFromReferenceLine"] = offset
        if usage.get("ReferenceExtent"):
            usage["ReferenceExtent"] *= record.length_unit / editor.index.units.length
        key = (
            (fingerprint(usage), layer_set.id())
            if record.usage_is_shared
            else ("usage", self.wall.entity.id())
        )
        return editor.shared(key, lambda: revive(editor, usage | {"ForLayerSet": layer_set}))

    def _write_shape(self, editor: Editor) -> None:
        entity, build, record = self.wall.entity, self.build, self.record
        own = representation_of(entity, "Body")
        leaves = [piece.entity for course in build.courses for piece in course.pieces if piece.entity]
        model = representation_of(leaves[0], "Body") if leaves else own
        assert model, "a build has parts or a Body"
        surface = representation_of(entity, "Surface") if record and record.added_surface else None
        shapes = [
            each
            for each in representations_of(entity)
            if each != surface and (build.keeps_body or each != own)
        ]
        if not build.keeps_body:
            styles = (
                [revive(editor, style) for style in record.styles] if record else self._common_styles(model)
            )
            body = new_body(editor, build.body, model.ContextOfItems, styles, self._axis_points())
            assign_layers(editor, body, layer_assignments_of(editor, model))
            shapes.insert(record.body_position if record else len(shapes), body)
        if build.axis_ends or not has_sound_axis(self.wall):
            old, sides = representation_of(entity, "Axis"), sides_of(build.body, build.axis)
            axis = new_axis(editor, build.axis, *(build.axis_ends or (sides.first, sides.last)), model)
            assign_layers(editor, axis, layer_assignments_of(editor, old) if old else [])
            shapes = [axis, *(each for each in shapes if each != old)]
        set_representations(editor, entity, shapes)

    def _common_styles(self, model: Entity) -> list[Entity]:
        """One body can have the colour of its pieces only if they are all one layer."""
        is_one = sum(bool(course.pieces) for course in self.build.courses) < 2
        return styles_of_body(self.wall.index, model) if is_one else []

    def _axis_points(self) -> Points:
        """Exporters let a profile share the points of the axis, and a round trip is to add no entity."""
        curves = refs(representation_of(self.wall.entity, "Axis"), "Items", "IfcPolyline")
        return {value(point, "Coordinates"): point for curve in curves for point in refs(curve, "Points")}

    def _settle_type(self, editor: Editor, wall_type: Entity | None, layer_set: Entity) -> None:
        index, entity = editor.index, self.wall.entity
        if wall_type is None:
            return
        material = index.own_material_of(wall_type)
        was_so = self.record is not None and self.record.ifc_class == STANDARD and not self.strict
        is_single = self.ifc_class == STANDARD and is_a(material, "IfcMaterial") and not was_so
        declared = layer_set_in(material)
        if is_single or (self.strict and declared and not _equal_layers(declared, layer_set)):
            wall_type = sibling_type(editor, wall_type, "layered", layer_set)
        elif self.strict and declared and self.ifc_class != STANDARD and index.schema != "IFC4X3":
            wall_type = sibling_type(editor, wall_type, "plain")
        if wall_type != index.type_of(entity):
            retype(editor, entity, wall_type)

    def _remove_parts(self, editor: Editor) -> None:
        index, entity = editor.index, self.wall.entity
        adopted = self.build.adopted_openings
        for opening in adopted:
            for link in index.voiding.above(opening):
                editor.set(link.relationship, "RelatingBuildingElement", entity)
        parts = index.descendants_of(entity)
        doomed = [*parts, *(cut for part in parts for cut in index.openings_of(part) if cut not in adopted)]
        if index.schema == "IFC2X3":
            _take_over_placements(editor, entity, doomed)
        editor.delete(*doomed)
        for global_id in self.record.added_types if self.record else ():
            if added := by_global_id(editor.ifc, global_id):
                editor.release_type(added)


def _take_over_placements(editor: Editor, wall: Entity, doomed: list[Entity]) -> None:
    """IFC2X3 lets no placement outlive its product, so what stays cannot be relative to what goes."""
    gone = {each.id() for each in doomed}

    def survivor(placement: Entity) -> Entity | None:
        return next((p for p in referrers(editor.ifc, placement, "IfcProduct") if p.id() not in gone), None)

    for parent in filter(None, (ref(each, "ObjectPlacement") for each in doomed)):
        for placement in referrers(editor.ifc, parent, "IfcLocalPlacement"):
            product = survivor(placement)
            if product and placement != wall.ObjectPlacement and not survivor(parent):
                position = write_position(editor, relative_transform(editor.index, product, wall))
                editor.set(placement, "RelativePlacement", position)
                editor.set(placement, "PlacementRelTo", wall.ObjectPlacement)


def plan_standard(wall: Wall, options: Options) -> StandardPlan:
    """Raises Refusal or Unmeasurable."""
    require_placement(wall)
    require_one_material(wall)
    record, losses = None, []
    if parts := wall.index.descendants_of(wall.entity):
        _require_own_parts(wall, parts)
        try:
            record = read_record(wall.index.ifc, wall.entity)
        except UnreadableRecord as error:
            losses.append(f"Its property set {NAME} goes unread: {error}.")
        build = build_from_parts(wall, record)
    else:
        build = build_from_body(wall)
    if not (record and record.usage):
        require_standing(wall)
    build.losses += losses
    if not has_sound_axis(wall):
        if representation_of(wall.entity, "Axis"):
            build.losses.append("Its Axis is no open curve (invalid-axis), and is replaced.")
        elif record:
            build.notes.append("It had no Axis, and now has one.")
    elif build.axis_ends:
        build.notes.append("Its Axis follows the ends of its parts.")
    if build.losses and not options.allow_loss:
        reason = f"Something would be lost. {' '.join(build.losses)} `--allow-loss` converts it all the same."
        raise Refusal("Something would be lost", reason, build.losses)
    ifc_class, notes = standard_class(
        wall, options, build.axis, build.body, record.ifc_class if record else None
    )
    return StandardPlan(wall, build, record, ifc_class, [*build.losses, *build.notes, *notes], options.strict)


def _require_own_parts(wall: Wall, parts: list[Entity]) -> None:
    """Its parts are about to be deleted, so none may stand for something else."""
    index = wall.index
    for part in parts:
        if part.is_a("IfcWall"):
            raise Refusal("Groups other walls", "It only groups other walls. Convert those instead.")
        if is_a(part, "IfcDoor", "IfcWindow") or index.filling.above(part):
            raise Refusal(
                "Door or window among its parts",
                f"{label(part)} is one of its parts, and would be deleted with them (filling-is-part). "
                "Contain it in the storey instead, as `wallwright fix` does.",
            )
        if len(index.aggregation.above(part)) > 1 or any(
            p.id() == wall.entity.id() for p in index.parts_of(part)
        ):
            raise Refusal(
                "Parts shared with another whole",
                f"{label(part)} belongs to another whole too (multiple-wholes, aggregation-cycle). Give "
                "it just one.",
            )
        if not part.is_a("IfcElement"):
            raise Refusal(
                "Not layers",
                f"{label(part)} is one of its parts, but is no element. Take it out of the wall.",
            )


def _equal_layers(first: Entity, second: Entity) -> bool:
    def layers(layer_set: Entity) -> list[tuple[object, float]]:
        members = refs(layer_set, "MaterialLayers")
        return [
            (text(ref(each, "Material"), "Name"), round(value(each, "LayerThickness") or 0, 5))
            for each in members
        ]

    return layers(first) == layers(second)
