"""IfcOpenShell's geometry kernel, behind a guard: bad data can crash or hang it, and it prints."""

import ctypes
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, NamedTuple

import ifcopenshell
import numpy as np

from wallwright.geometry.transforms import Array
from wallwright.ifc.entities import (
    Entity,
    Unmeasurable,
    attribute_positions,
    children_of,
    instances,
    is_a,
    ref,
    values_of,
)
from wallwright.ifc.index import Index

_DEEPEST = 400
# The kernel survives damage below these, and they hold most of a model's entities.
_HARMLESS_BELOW = (
    "IfcRelationship",
    "IfcPlacement",
    "IfcPolyline",
    "IfcFacetedBrep",
    "IfcTessellatedFaceSet",
    "IfcFaceBasedSurfaceModel",
)
# The schema requires these, yet some exporters leave them out. The kernel does without them.
_DISPENSABLE = "WorldCoordinateSystem", "Dimensions"


class Tessellation(NamedTuple):
    """A tessellation has points in metres, and edges and triangles that number them."""

    points: Array
    edges: list[list[int]]
    triangles: list[list[int]]


def tessellate(index: Index, entity: Entity, deflection: float) -> Tessellation:
    """Have the kernel tessellate an item, a curve or a profile. Raise Unmeasurable where it gives nothing."""
    import ifcopenshell.geom

    if danger := danger_in(index, entity):
        raise Unmeasurable(danger)
    settings = ifcopenshell.geom.settings()
    settings.set("mesher-linear-deflection", deflection)
    if is_a(entity, "IfcCurve", "IfcProfileDef"):
        settings.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
    with suppress(RuntimeError, AttributeError), quiet():
        shape = ifcopenshell.geom.create_shape(settings, entity)
        if shape.verts:
            edges, triangles = np.reshape(shape.edges, (-1, 2)), np.reshape(shape.faces, (-1, 3))
            return Tessellation(np.reshape(shape.verts, (-1, 3)), edges.tolist(), triangles.tolist())
    raise Unmeasurable(f"{entity.is_a()} #{entity.id()} gives no shape")


@contextmanager
def quiet() -> Iterator[None]:
    """Keep what the kernel prints from our standard output, which may be JSON for another program."""
    try:
        if sys.stdout:
            sys.stdout.flush()
        original = os.dup(1)
    except (OSError, ValueError):  # there is no standard output to protect
        yield
        return
    try:
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        # What C has buffered would otherwise come out later.
        with suppress(OSError, AttributeError):
            ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
        os.dup2(original, 1)
        os.close(original)


def danger_in(index: Index, entity: Entity) -> str | None:
    """Return a clause that says why the kernel must not be given the entity, or None where it is safe.

    The dangers are loops, very long chains, and references to entities of the wrong class. For a product,
    its placement, its material, its wholes and all their openings count too.
    """
    guard = index.remembered(_Guard, lambda: _Guard(index))
    return guard.danger_in_units or guard.danger_in(entity)


class _Guard:
    """The guard walks what the kernel would walk, and looks at each entity once."""

    def __init__(self, index: Index) -> None:
        self._index = index
        # How many levels lie below each entity, or else what is wrong there.
        self._depths: dict[int, int | str] = {}
        dangers = map(self.danger_in, instances(index.ifc, "IfcNamedUnit"))
        self.danger_in_units = next(filter(None, dangers), None)

    def danger_in(self, root: Entity) -> str | None:
        pending: list[tuple[Entity, list[Entity] | None]] = [(root, None)]
        while pending:
            entity, needs = pending.pop()
            step_id = entity.id()
            if needs is not None:
                self._depths[step_id] = self._depth_over(entity, needs)
            elif step_id in self._depths:
                continue
            elif not entity.is_a("IfcObjectDefinition") and (slot := _faulty_slot(entity)):
                self._depths[step_id] = f"{entity.is_a()} #{step_id} has no valid {slot}"
            else:
                # Whatever leads back to it before it is finished finds this.
                self._depths[step_id] = f"{entity.is_a()} #{step_id} is a part of itself"
                needs = [each for each in self._needs(entity) if each and each.id()]
                pending += [(entity, needs), *((each, None) for each in needs)]
        found = self._depths[root.id()]
        return found if isinstance(found, str) else None

    def _depth_over(self, entity: Entity, needs: list[Entity]) -> int | str:
        deepest = 0
        for found in (self._depths[each.id()] for each in needs):
            if isinstance(found, str):
                return found
            deepest = max(deepest, found)
        return deepest + 1 if deepest < _DEEPEST else f"{entity.is_a()} #{entity.id()} is nested too deeply"

    def _needs(self, entity: Entity) -> Iterable[Entity | None]:
        if not entity.is_a("IfcObjectDefinition"):
            return () if is_a(entity, *_HARMLESS_BELOW) else children_of(entity)
        index = self._index
        above = [*index.aggregation.above(entity), *index.nesting.above(entity)]
        if not entity.is_a("IfcProduct"):
            return [link.other for link in above]
        products = entity, *index.openings_of(entity)
        return (
            index.material_association.first_above(entity)
            or index.material_association.first_above(index.type_of(entity) or entity),
            *(link.other for link in above),
            *(link.relationship for link in (*above, *index.voiding.below(entity))),
            *(ref(product, name) for product in products for name in ("ObjectPlacement", "Representation")),
        )


def _faulty_slot(entity: Entity) -> str | None:
    """Return the first attribute that must refer to entities of some class, and does not."""
    values = values_of(entity)
    for name, optional, classes in _slots(entity.is_a(True)):
        held = values[name]
        if held is None and name in _DISPENSABLE:
            continue
        members = held if isinstance(held, tuple) else () if held is None else (held,)
        if not (members or optional) or not all(isinstance(m, tuple) or is_a(m, *classes) for m in members):
            return name
    return None


@cache
def _slots(qualified_class: str) -> list[tuple[str, bool, tuple[str, ...]]]:
    """List the attributes that refer to entities: the name, whether it is optional, and the classes."""
    schema, name = qualified_class.split(".")
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(name).as_entity()
    return [
        (attribute.name(), attribute.optional(), classes)
        for attribute in declaration.all_attributes()
        if attribute.name() in attribute_positions(qualified_class)
        and (classes := _classes(attribute.type_of_attribute()))
    ]


def _classes(parameter_type: Any) -> tuple[str, ...]:
    if aggregate := parameter_type.as_aggregation_type():
        return _classes(aggregate.type_of_element())
    named = parameter_type.as_named_type()
    declaration = named and named.declared_type()
    return (
        _choices(declaration)
        if declaration and (declaration.as_entity() or declaration.as_select_type())
        else ()
    )


def _choices(declaration: Any) -> tuple[str, ...]:
    select = declaration.as_select_type()
    return sum(map(_choices, select.select_list()), ()) if select else (declaration.name(),)
