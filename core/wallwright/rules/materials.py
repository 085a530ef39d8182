"""Who has a material, and of which kind."""

from collections.abc import Iterator

from wallwright.elements.element import Element, Wall, element_of
from wallwright.elements.layers import layer_set_flaw
from wallwright.elements.materials import layer_set_in
from wallwright.elements.unread import partly_read
from wallwright.elements.wholes import (
    has_part_with_material,
    has_whole_with_material,
    is_in_wall,
)
from wallwright.fixes import layers, materials
from wallwright.fixes.identity import make_plain
from wallwright.ifc.data import are_equal
from wallwright.ifc.entities import (
    Entity,
    is_a,
    label,
)
from wallwright.rules import subjects
from wallwright.rules.rule import (
    DECOMPOSITION,
    SCHEMA,
    STANDARD_CASE,
    WALL_TYPE,
    Fault,
    named,
    rule,
)


@rule(
    "standard-case-without-usage", "error", STANDARD_CASE, of=subjects.solid_walls, also=subjects.solid_slabs
)
def standard_case_without_usage(element: Element) -> Iterator[Fault]:
    """An IfcWallStandardCase or an IfcSlabStandardCase has no layer set usage of its own.

    The usage is what gives a standard case its thickness and its offset from the axis. The type's layers do
    not say where they lie. Give it a layered structure, or export it as an IfcWall or an IfcSlab.

    Fix (unsafe, since the side of the first layer is a guess): measure a usage for its layer set or its
    single material, its own or its type's. Where none fits the body, give it the plain class.
    """
    if element.is_standard_case and not element.materials.usage:
        own = element.materials.own
        message = f"It has no layer set usage{f', only {label(own)}' if own else ''}."
        fix = layers.add_usage(element) or make_plain(element, safe=False)
        yield Fault(element, message, fix=fix)


@rule(
    "layers-without-usage",
    "warning",
    STANDARD_CASE,
    WALL_TYPE,
    of=subjects.solid_walls,
    also=subjects.solid_slabs,
    shows_section=True,
)
def layers_without_usage(element: Element) -> Iterator[Fault]:
    """An element or its type has a bare layer set, so nothing says where its layers lie.

    A reader cannot tell which face is the brick and which the plaster. Export with a view that keeps them
    parametric, such as Design Transfer View.

    Fix (unsafe, since the side of the first layer is a guess): measure a usage, where the layers fit the
    body.
    """
    said = element.materials
    if not is_a(said.definition, "IfcMaterialLayerSet") or said.usage or element.is_standard_case:
        return
    if not (element.has_body or element.needs_body):
        return
    if said.own:
        message = "It has a layer set, but no usage that says where the layers lie."
        cause: Element | str | None = None if element.kind == "walls" else "the exporter writes no usages"
    else:
        whose, cause = ("roof", element.wholes[0]) if said.is_of_roof else ("type", element.type)
        message = f"Its {whose} has a layer set, but it has no usage that says where the layers lie."
    yield Fault(element, message, fix=layers.add_usage(element), cause=cause)


@rule("material-on-whole", "error", DECOMPOSITION, of=subjects.wholes)
def material_on_whole(whole: Element) -> Iterator[Fault]:
    """A whole has a material of its own.

    The materials of a whole are those of its parts. Where a part has one too, a take-off counts the material
    twice, and this is an error; otherwise it is a warning. The material of the whole's type does not count.
    A roof that repeats the layers of its slabs gets only a warning.
    Assign materials to the parts only.

    Fix (unsafe, since it loses the whole's layers): hand a single material down to the parts that have none,
    and drop it from the whole.
    """
    if material := whole.materials.own:
        twice = has_part_with_material(whole)
        message = f"It has {label(material)}, and its parts have {'materials too' if twice else 'none'}."
        fix = materials.take_from_whole(whole)
        is_summary = whole.kind == "roofs" and whole.inner and layer_set_in(material)
        yield Fault(whole, message, "error" if twice and not is_summary else "warning", fix=fix)


@rule("part-without-material", "warning", DECOMPOSITION, of=subjects.leaves)
def part_without_material(leaf: Element) -> Iterator[Fault]:
    """A part of a wall, a slab, a roof or a covering has no material, neither its own nor its type's.

    It is missing from every take-off by material, and from thermal and carbon calculations. Assign one.
    """
    is_in_layered = is_in_wall(leaf) or (not leaf.kind and any(whole.kind for whole in leaf.wholes))
    if is_in_layered and not leaf.materials.definition and not leaf.is_a("IfcWallStandardCase"):
        yield Fault(
            leaf, f"It is a part of {leaf.wholes[0].label}, and has no material.", related=leaf.wholes
        )


# Whatever else stands for a material without being one is the fault of its relationship or its usage.
_HOLDERS = (
    "IfcMaterialList",
    "IfcMaterialConstituentSet",
    "IfcMaterialProfileSet",
    "IfcMaterialProfileSetUsage",
)


@rule("missing-material", "warning", "Material Association", of=subjects.built_elements)
def missing_material(element: Element) -> Iterator[Fault]:
    """An element without parts has no material, neither its own nor its type's.

    It is missing from every take-off by material, and from thermal and carbon calculations. Assign one. It
    is a warning on a wall, and only for information on a slab, a roof or a covering.
    """
    survey, said = element.survey, element.materials
    definition, layer_set = said.definition, said.layer_set
    shared = layer_set or definition
    if element.parts or (shared and survey.remembered(("distinct", shared.id()), lambda: said.distinct)):
        return
    if definition is None:
        is_other_fault = element.is_a("IfcWallStandardCase", "IfcWallElementedCase") or is_in_wall(element)
        message = "It has no material, neither its own nor its type's."
    elif layer_set is None:
        is_other_fault = not is_a(definition, *_HOLDERS)
        message = f"Its {definition.is_a()} names no material."
    else:
        is_other_fault = bool(layer_set_flaw(survey, layer_set))
        message = "None of its layers has a material."
    if not (is_other_fault or has_whole_with_material(element) or partly_read(element)):
        yield Fault(element, message, "warning" if element.kind == "walls" else "info", cause=element.type)


@rule("usage-on-type", "error", WALL_TYPE, of=subjects.wall_types, also=subjects.slab_types)
def usage_on_type(element_type: Element) -> Iterator[Fault]:
    """The type of a wall, a slab, a roof or a covering has a layer set usage.

    A usage places layers in one element's body, and a type has no body. Importers look for a plain layer
    set there, and find the type empty. This comes from the exporter.

    Fix (safe): give the type the layer set of that usage.
    """
    if usage := element_type.materials.usage:
        fix = materials.use_layer_set(element_type, layer_set_in(usage), safe=True)
        yield Fault(element_type, "It has a layer set usage, where a type takes a layer set.", fix=fix)


@rule("single-material-on-standard-type", "error", WALL_TYPE, of=subjects.wall_types)
def single_material_on_standard_type(wall_type: Element) -> Iterator[Fault]:
    """A wall type has a single IfcMaterial, but one of its walls is an IfcWallStandardCase.

    The type of a standard case must give the thickness too, in a layer set, even if that has only one layer.
    Give the type a layered structure.

    Fix (unsafe, since it drops the material): give the type the layer set that all its walls share.
    """
    material, survey = wall_type.materials.own, wall_type.survey
    if material and material.is_a("IfcMaterial"):
        walls = [element_of(survey, link.other) for link in survey.typing.below(wall_type.entity)]
        if cases := [wall for wall in walls if wall.is_a("IfcWallStandardCase")]:
            message = f"It has only {label(material)}, but is the type of {named(cases, most=1)}."
            fix = materials.use_layer_set(wall_type, _shared_layer_set(walls), safe=False)
            yield Fault(wall_type, message, None, cases, fix)


@rule("type-and-case-disagree", "warning", WALL_TYPE, of=subjects.walls)
def type_and_case_disagree(wall: Wall) -> Iterator[Fault]:
    """A wall's type has a layer set, but the wall is no IfcWallStandardCase.

    IFC2X3 and IFC4 keep layer sets for the types of standard cases. IFC4.3 gave that up and most exporters
    ignore it, so only the strict profile reports it. Give the wall a type without layers.
    """
    applies = wall.survey.strict and wall.survey.schema != "IFC4X3" and not wall.is_a("IfcWallStandardCase")
    if applies and wall.type and is_a(wall.materials.inherited, "IfcMaterialLayerSet"):
        message = f"It is an {wall.entity.is_a()}, but {wall.type.label} has a layer set."
        yield Fault(wall, message, related=[wall.type], cause=wall.type)


@rule("multiple-materials", "error", SCHEMA, of=subjects.elements, also=subjects.slabs_and_types)
def multiple_materials(element: Element) -> Iterator[Fault]:
    """An element has two material associations.

    Programs read only one, and not all the same one. Several materials belong in one layer set or
    constituent set. Assign the material again, and export.

    Fix (safe): where they are equal, keep the first.
    """
    links = element.materials.associations
    if len(links) > 1 and not element.is_a("IfcFeatureElementSubtraction"):
        first, *others = definitions = [link.other for link in links]
        are_copies = all(are_equal(element.survey, first, other) for other in others)
        fix = materials.drop_copies(element) if are_copies else None
        yield Fault(element, f"It has {len(links)} materials: {named(definitions)}.", fix=fix)


@rule("material-on-opening", "error", SCHEMA, of=subjects.openings, also=subjects.slab_openings)
def material_on_opening(opening: Element) -> Iterator[Fault]:
    """An opening has a material.

    An opening is an absence, and a take-off that adds up materials would count it as substance. Clear the
    material of the void.

    Fix (safe): drop it.
    """
    if (material := opening.materials.own) and opening.is_a("IfcFeatureElementSubtraction"):
        yield Fault(opening, f"It is a void, but has {label(material)}.", fix=materials.drop(opening))


def _shared_layer_set(walls: list[Element]) -> Entity | None:
    """Return the layer set of the first wall, if all the others have an equal one."""
    first, *others = (layer_set_in(wall.materials.own) for wall in walls)
    is_shared = first and all(each and are_equal(walls[0].survey, first, each) for each in others)
    return first if is_shared else None
