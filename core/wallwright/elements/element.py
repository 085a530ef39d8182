"""The one measurement of an element, which rules, fixes, converters, the take-off and the views all share."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from wallwright.elements.across_axis import AcrossAxis
from wallwright.elements.axis import DrawnAxis, read_axis, stacking_of_wall
from wallwright.elements.bodies import joined_faces, require_solid
from wallwright.elements.caching import lasting, measured
from wallwright.elements.division import Division, divided
from wallwright.elements.evidence import Evidence
from wallwright.elements.layering import Layering, Verdict, judge_usage
from wallwright.elements.layers import Layer, Usage, layer_set_flaw, read_usage, sense_of
from wallwright.elements.materials import Materials, layer_set_in, materials_of
from wallwright.elements.part_layers import layers_of_parts
from wallwright.elements.parts import FITTINGS, Part
from wallwright.elements.planes import (
    along_x,
    decode_planes,
    is_turned_from,
    needs_axis,
    stacking_by_shape,
    stacking_by_usage,
)
from wallwright.elements.representations import Representations, representations_of
from wallwright.elements.slab_layering import judge_slab
from wallwright.elements.stacking import Section, Stacking
from wallwright.elements.stored import Before, before_parts
from wallwright.elements.survey import Survey
from wallwright.elements.voids import Void
from wallwright.elements.without_usage import judge_without_usage
from wallwright.geometry.axes import Axis
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import Transform, Vector, Z, unit
from wallwright.ifc.entities import Entity, Unmeasurable, instances, is_a, is_subclass, label, text
from wallwright.ifc.index import Holding
from wallwright.ifc.solids import solids_of, solids_shown
from wallwright.kinds import CLASS_OF_KIND, Kind, noun_for

# These may be among a whole's parts, but are none of its substance.
_NO_SUBSTANCE = "IfcDoor", "IfcWindow", "IfcFeatureElement"


class Holder(NamedTuple):
    """A holder gives an element its place in the model, as a storey, a whole or a voided wall does."""

    kind: Holding
    relationship: Entity
    entity: Entity


@dataclass(frozen=True, eq=False)
class Element:
    """An element is measured in metres and in its own coordinates. Get one from `element_of`.

    Each property is read when it is first asked for, and never changes. Those about geometry raise
    Unmeasurable where they cannot be had. Types and openings are read through this class too.
    """

    survey: Survey
    entity: Entity
    step_id: int
    _qualified_class: str

    # What it is

    def is_a(self, *classes: str) -> bool:
        return is_subclass(self._qualified_class, classes)

    @measured
    def kind(self) -> Kind | None:
        """Give the kind of layered element that it is, if it is one."""
        return next((kind for kind, ifc_class in CLASS_OF_KIND.items() if self.is_a(ifc_class)), None)

    @property
    def is_standard_case(self) -> bool:
        return self.is_a("IfcWallStandardCase", "IfcSlabStandardCase")

    @property
    def is_elemented_case(self) -> bool:
        return self.is_a("IfcWallElementedCase", "IfcSlabElementedCase")

    @property
    def noun(self) -> str:
        """Give the word for it in a message, such as "slab"."""
        return noun_for([self.kind]) if self.kind else "element"

    @property
    def global_id(self) -> str | None:
        return text(self.entity, "GlobalId")

    @property
    def name(self) -> str | None:
        return text(self.entity, "Name")

    @property
    def label(self) -> str:
        return label(self.entity)

    @measured
    def type(self) -> "Element | None":
        found = self.survey.type_of(self.entity)
        return element_of(self.survey, found) if found else None

    @measured
    def materials(self) -> Materials:
        return materials_of(self.survey, self.entity)

    @measured
    def representations(self) -> Representations:
        return representations_of(self.survey, self.entity)

    @property
    def has_body(self) -> bool:
        return self.representations.body is not None

    @property
    def needs_body(self) -> bool:
        """Tell whether it is at fault without a Body or parts. A covering may be a mere note on a room."""
        return not self.is_elemented_case and (
            self.kind == "walls" or not (self.kind == "coverings" or self.wholes)
        )

    # What it belongs to, and what belongs to it

    @measured
    def holders(self) -> tuple[Holder, ...]:
        """List all that gives it a place. A sound element has exactly one holder."""
        return tuple(
            Holder(kind, *link)
            for kind, relation in self.survey.holding.items()
            for link in relation.above(self.entity)
        )

    def held_by(self, kind: Holding) -> list[Entity]:
        return [holder.entity for holder in self.holders if holder.kind == kind]

    @measured
    def wholes(self) -> tuple["Element", ...]:
        return self._all(self.survey.hierarchy.wholes_of(self.step_id))

    @property
    def ancestors(self) -> list["Element"]:
        """List its whole, the whole of that, and so on outward. Of several wholes, the first is followed."""
        line, part = {self: None}, self
        while part.wholes and (part := part.wholes[0]) not in line:
            line[part] = None
        return list(line)[1:]

    @property
    def host(self) -> "Element | None":
        """Give the nearest wall, slab, roof or covering that it is a part of."""
        return next((whole for whole in self.ancestors if whole.kind), None)

    @measured
    def parts(self) -> tuple["Element", ...]:
        return self._all(self.survey.hierarchy.parts_of(self.step_id))

    @measured
    def descendants(self) -> tuple["Element", ...]:
        """List its parts at every depth, each before its own parts."""
        return self._all(self.survey.hierarchy.descendants_of(self.step_id)) if self.parts else ()

    @property
    def leaves(self) -> list["Element"]:
        """List the parts, at any depth, that have no parts themselves."""
        return [part for part in self.descendants if not part.parts]

    @measured
    def substance(self) -> tuple["Element", ...]:
        """List the parts that it is made of: the innermost that have a Body, and the leaves that lack one."""
        found, seen, pending = [], {self}, list(self.parts[::-1])
        while pending:
            part = pending.pop()
            if part not in seen and not (part.is_a(*_NO_SUBSTANCE) or self._only_groups(part)):
                seen.add(part)
                if part.parts and (not part.has_body or any(each.has_body for each in part.descendants)):
                    pending += part.parts[::-1]
                else:
                    found.append(part)
        return tuple(found)

    @measured
    def inner(self) -> tuple["Element", ...]:
        """List the layered elements among its parts that count by themselves, as a roof's slabs do."""
        return tuple(filter(self._only_groups, self.descendants))

    @property
    def inner_slabs(self) -> list["Element"]:
        """List those of its `inner` elements that are slabs, roofs or coverings."""
        return [each for each in self.inner if each.kind != "walls"]

    @property
    def fabric(self) -> list["Element"]:
        """List the parts that give it its shape: its substance, and a roof's slabs with theirs."""
        return [*self.substance, *(part for each in self.inner_slabs for part in (each, *each.substance))]

    @measured
    def openings(self) -> tuple["Element", ...]:
        """List the openings and voiding features that void this very element."""
        return self._all(self.survey.openings_of(self.entity))

    @property
    def fillings(self) -> tuple["Element", ...]:
        """List the doors and windows that it holds, if it is an opening."""
        held = (link.other for link in self.survey.filling.below(self.entity))
        return self._all(each for each in held if is_a(each, "IfcDoor", "IfcWindow"))

    # Its geometry

    @measured
    def placement(self) -> Transform:
        """Give the transform from its own coordinates to the world's."""
        return self.survey.placements.world(self.entity)

    @lasting
    def item_solids(self) -> tuple[tuple[Solid, ...], ...]:
        """List the solids of each item that its Body shows."""
        if self.representations.body is None:
            raise Unmeasurable("it has no Body")
        return joined_faces([solids_shown(self.survey, shown) for shown in self.representations.body.shown])

    @lasting
    def body(self) -> tuple[Solid, ...]:
        """List the solids of its Body, before any openings."""
        return tuple(solid for solids in self.item_solids for solid in solids)

    @measured
    def rough_body(self) -> tuple[Solid, ...]:
        """List as much of its Body as can be read quickly, which is enough for a sketch."""
        solids: list[Solid] = []
        for item in self.representations.body.items if self.representations.body else ():
            with suppress(Unmeasurable):
                solids += solids_of(self.survey, item, rough=True)
        return tuple(solids)

    def body_in(self, host: "Element") -> tuple[Solid, ...]:
        """Return its Body in the coordinates of another element, such as its whole."""
        transform = self.survey.placements.relative(self.entity, host.entity)
        return tuple(solid.moved(transform) for solid in self.body)

    @measured
    def solid_parts(self) -> tuple[Part, ...]:
        """List the parts of its substance that have a Body, measured in its own coordinates."""
        return tuple(self._measure(part) for part in self.substance if part.has_body)

    @measured
    def main_parts(self) -> tuple[Part, ...]:
        """List its solid parts without the reinforcement and fasteners, which are slow to read."""
        return tuple(
            self._measure(part) for part in self.substance if not part.is_a(*FITTINGS) and part.has_body
        )

    @measured
    def readable_parts(self) -> tuple[Part, ...]:
        """List those of its main parts that can be measured, and the slabs of a roof."""
        found = []
        for part in self.fabric if self.kind == "roofs" else self.substance:
            with suppress(Unmeasurable):
                found += [self._measure(part)] if part.has_body and not part.is_a(*FITTINGS) else []
        return tuple(found)

    def voids_of(self, opening: "Element") -> tuple[Void, ...]:
        """Return what an opening takes away, in this element's coordinates.

        A Reference shape takes nothing: it only shows where a Body has been cut already.
        """
        return self.shape_of(opening) if opening.has_body else ()

    def shape_of(self, opening: "Element") -> tuple[Void, ...]:
        """Return an opening's Body or else its Reference shape, in this element's coordinates."""
        return self.survey.remembered(("voids", opening, self), lambda: self._read_voids(opening))

    def openings_through(self, part: "Element") -> list["Element"]:
        """Return the openings that cut a part of it, or itself: that one's own, and those of its wholes."""
        return [opening for each in (part, *part.ancestors) for opening in each.openings]

    def voids_in(self, part: "Element") -> tuple[Void, ...]:
        """Return all the voids that cut one of its parts, in this element's coordinates."""
        return tuple(void for opening in self.openings_through(part) for void in self.voids_of(opening))

    @measured
    def voids(self) -> tuple[Void, ...]:
        """List the voids that cut all of it."""
        return self.voids_in(self)

    def opening_shapes(self, part: "Element | None" = None) -> list[Void]:
        """Return where the openings through it, or through one of its parts, lie: subtracted or not."""
        shapes = list(self.voids_in(part) if part else self.voids)
        for opening in self.openings_through(part or self):
            with suppress(Unmeasurable):
                shapes += () if opening.has_body else self.shape_of(opening)
        return shapes

    # Its layers

    @property
    def stacking(self) -> Stacking:
        """Give the way in which its layers run. Each kind of element that has layers supplies its own."""
        raise Unmeasurable("it is not an element that has layers")

    @property
    def usage_stacking(self) -> Stacking:
        """Give the stacking that a usage is measured in, whether it has a usage yet or not."""
        return self.stacking

    @lasting
    def section(self) -> Section:
        """Give its Body as measured across its layers."""
        body = self.body
        return Section(self.stacking, body)

    @measured
    def usage(self) -> Usage | None:
        """Give its own layer set usage, with the layers where that says they lie."""
        return read_usage(self.survey, self.materials.usage) if self.materials.usage else None

    @measured
    def layering(self) -> Layering:
        """Give the verdict on the layers of its Body."""
        materials = self.materials
        assert self.section  # what cannot be measured has no verdict
        if materials.usage is None:
            return self._judge(None)
        try:
            assert self.usage
        except Unmeasurable as error:
            is_flawed = layer_set_flaw(self.survey, layer_set_in(materials.usage))
            return Layering(
                Verdict.UNPLACED, (), str(error), "invalid-layer-thickness" if is_flawed else None
            )
        found = self._judge(self.usage)
        if any(layer.material for layer in self.usage.layers) or not found.layers:
            return found
        return replace(found, verdict=Verdict.NO_MATERIAL, layers=(), problem="it has no material")

    @property
    def sense(self) -> int:
        """Give 1 where the layers of its Body are listed from the lowest distance up, and otherwise -1."""
        if self.materials.usage and self.stacking.is_anchored:
            return sense_of(self.materials.usage)
        layers = self.layering.layers
        return -1 if layers and layers[0].low > layers[-1].low else 1

    @measured
    def division(self) -> Division:
        """Give its Body divided among its layers, with whatever lies outside them."""
        require_solid(self.body)
        return divided(self.layering, self.section, self.item_solids, bool(self.openings_through(self)))

    @property
    def layers(self) -> tuple[Layer, ...]:
        """List the layers of its Body, each with its solids. It is empty where the Body cannot be divided."""
        return self.division.layers

    @measured
    def before_parts(self) -> Before:
        """Give what our own conversion has recorded of the Body that its parts were made from."""
        return before_parts(self.survey, self.entity) if self.parts else Before()

    @measured
    def part_layers(self) -> tuple[Layer, ...]:
        """List the layers that its parts make up, from the lowest distance up, without the gaps."""
        return tuple(layers_of_parts([part for part in self.main_parts if part.is_layer], self.stacking))

    @property
    def stated_widths(self) -> list[Layer]:
        """List its constituents as layers that start at zero, if the file states the width of each."""
        return self._evidence.with_widths()

    @property
    def _evidence(self) -> Evidence:
        return Evidence(self.survey, self.entity, self.materials, self.representations, self.item_solids)

    def _judge(self, usage: Usage | None) -> Layering:
        """Judge the layers of its Body, by its usage if it has one."""
        if usage is None:
            return judge_without_usage(self._evidence, self.section)
        return judge_usage(self.survey, usage, self.section)

    def _only_groups(self, part: "Element") -> bool:
        """Tell whether one of its parts is an element in its own right, and none of its substance."""
        return part.kind == "walls"

    def _all(self, entities: Iterable[Entity]) -> tuple["Element", ...]:
        return tuple(element_of(self.survey, entity) for entity in entities)

    def _solids(self, items: Iterable[Entity]) -> tuple[Solid, ...]:
        return tuple(solid for item in items for solid in solids_of(self.survey, item))

    def _measure(self, part: "Element") -> Part:
        return self.survey.remembered(("part", part, self), lambda: self._read_part(part))

    def _read_part(self, part: "Element") -> Part:
        try:
            materials, category = tuple(part.materials.distinct), text(part.entity, "ObjectType")
            return Part(part.name, part.body_in(self), materials, part.entity, category)
        except Unmeasurable as error:
            raise Unmeasurable(f"of its part {part.label}, {error}") from None

    def _read_voids(self, opening: "Element") -> tuple[Void, ...]:
        shape = opening.representations.body or opening.representations.main("Reference")
        if shape is None:
            return ()
        try:
            transform = self.survey.placements.relative(opening.entity, self.entity)
            return tuple(Void(solid.moved(transform)) for solid in self._solids(shape.items))
        except Unmeasurable as error:
            raise Unmeasurable(f"of {opening.label}, {error}") from None


@dataclass(frozen=True, eq=False)
class Wall(Element):
    """A wall is an element whose layers are stacked across its axis."""

    @lasting
    def drawn_axis(self) -> DrawnAxis | None:
        """Give what its Axis says, or None where it has none that layers could be measured from."""
        if is_a(self.materials.own, "IfcMaterialProfileSetUsage"):
            return None
        drawn = read_axis(self.survey, self.representations)
        # The Axis of a wall that is a swept profile runs along z, as a beam's does.
        return None if drawn and drawn.is_along_z and not self.materials.usage else drawn

    @measured
    def stacking(self) -> AcrossAxis:
        if self.has_body or (self.drawn_axis and self.drawn_axis.axis):
            return self._across_axis(has_usage=self.materials.usage is not None)
        return self._across_axis(has_usage=self.before_parts.had_usage)

    @measured
    def usage_stacking(self) -> AcrossAxis:
        return self._across_axis(has_usage=True)

    @property
    def axis(self) -> Axis:
        """Give the line that its layers are measured from: its Axis, or else the one that is assumed."""
        return self.stacking.axis

    def _across_axis(self, has_usage: bool) -> AcrossAxis:
        drawn, placement = self.drawn_axis.axis if self.drawn_axis else None, None
        with suppress(Unmeasurable):
            placement = None if drawn or has_usage else self.placement
        try:
            parts = [Part(None, (solid,)) for solid in self.body] if self.has_body else self.solid_parts
        except Unmeasurable:
            if drawn is None:
                raise
            parts = ()
        if not (drawn or has_usage):
            require_solid(solid for part in parts for solid in part.solids)
        return stacking_of_wall(parts, drawn, self.survey.tolerance, has_usage, placement)

    def _judge(self, usage: Usage | None) -> Layering:
        if usage and self.drawn_axis and self.drawn_axis.flaw:
            problem = f"its Axis is not valid: {self.drawn_axis.flaw}"
            return Layering(Verdict.UNUSABLE_AXIS, (), problem, "invalid-axis")
        return super()._judge(usage)


@dataclass(frozen=True, eq=False)
class Slab(Element):
    """A slab, a roof or a covering is an element whose layers are stacked along a normal."""

    @measured
    def materials(self) -> Materials:
        """Give its materials. One plane of a roof that has none inherits the roof's, as from a type."""
        found = materials_of(self.survey, self.entity)
        if found.definition or not self.roof or self.kind == "coverings":
            return found
        shared = materials_of(self.survey, self.roof.entity).definition
        return replace(found, inherited=layer_set_in(shared) or shared, is_of_roof=shared is not None)

    @property
    def roof(self) -> Element | None:
        """Give the roof that it is one plane of."""
        return next((each for each in self.wholes if each.kind == "roofs" and each._only_groups(self)), None)

    @measured
    def stacking(self) -> Stacking:
        up, tolerance, usage = self._up, self.survey.tolerance, None
        if self.has_body:
            solids = self.body
            with suppress(Unmeasurable):
                usage = self.usage
        else:
            parts = sorted((part for part in self.solid_parts if part.is_layer), key=lambda part: -part.size)
            solids = tuple(solid for part in parts for solid in part.solids)
            recorded = decode_planes(self.before_parts.planes, up, tolerance)
            if recorded and not is_turned_from(recorded, solids):
                return recorded
            if self.kind == "coverings" and self.before_parts.had_usage and not recorded:
                return self._as_wall(solids, has_usage=True)
        if usage:
            return stacking_by_usage(solids, usage, up, tolerance, self._upright(usage, solids))
        found = stacking_by_shape(solids, up, tolerance)
        is_band = self.kind == "coverings" and needs_axis(found, solids)
        return self._as_wall(solids, has_usage=False) if is_band else found

    @property
    def _up(self) -> Vector:
        try:
            return unit(self.placement[2, :3].tolist())
        except Unmeasurable:
            return Z

    def _upright(self, usage: Usage, solids: tuple[Solid, ...]) -> Stacking | None:
        """Return the stacking that the usage of a covering names by AXIS1 or AXIS2."""
        if self.kind != "coverings" or usage.direction not in ("AXIS1", "AXIS2"):
            return None
        if usage.direction == "AXIS1":
            return along_x(self._up, self.survey.tolerance)
        return self._as_wall(solids, has_usage=True)

    def _as_wall(self, solids: tuple[Solid, ...], has_usage: bool) -> AcrossAxis:
        drawn, parts = read_axis(self.survey, self.representations), [Part(None, (each,)) for each in solids]
        return stacking_of_wall(parts, drawn.axis if drawn else None, self.survey.tolerance, has_usage, None)

    def _judge(self, usage: Usage | None) -> Layering:
        return judge_slab(self._evidence, usage, self.section)

    def _only_groups(self, part: Element) -> bool:
        if part.kind in (None, "walls"):
            return part.kind is not None
        if self.kind == "roofs" and not self.before_parts.planes:
            return True
        return bool(part.parts or materials_of(self.survey, part.entity).layer_set)


def element_of(survey: Survey, entity: Entity) -> Element:
    """Return the survey's one measurement of the entity."""
    known: dict[int, Element] = survey.remembered(Element, dict)
    step_id = entity.id()
    if step_id not in known:
        ifc_class = entity.is_a(True)
        known[step_id] = _class_for(ifc_class)(survey, entity, step_id, ifc_class)
    return known[step_id]


@cache
def _class_for(ifc_class: str) -> type[Element]:
    if is_subclass(ifc_class, ("IfcWall",)):
        return Wall
    return Slab if is_subclass(ifc_class, tuple(CLASS_OF_KIND.values())) else Element


def all_of(survey: Survey, kinds: Iterable[Kind]) -> list[Element]:
    """Return all the elements of these kinds, kind by kind in the order of their step ids."""
    entities = (entity for kind in kinds for entity in instances(survey.ifc, CLASS_OF_KIND[kind]))
    return [element_of(survey, entity) for entity in entities]


def all_walls(survey: Survey) -> list[Wall]:
    """Return all the walls of the model, in the order of their step ids."""
    return [wall for entity in survey.walls if isinstance(wall := element_of(survey, entity), Wall)]
