"""The rules on layers, materials and bodies, on slabs, roofs and coverings."""

import slabs
from rule_cases.case import IFC4, NEW, add_part, add_shape, complete, invalid, valid, whole
from slabs import FLOOR, RECTANGLE, brep, pitched, usage

THICKNESS, OFFSET, DIRECTION = "layer-thickness-mismatch", "layer-offset-mismatch", "wrong-layer-direction"


def slab(b, *arguments, **given):
    return complete(b, slabs.slab(b, *arguments, **given))


def typed(b, element, material):
    return b.add_type(element, material=material, ifc_class="IfcSlabType")


@valid(THICKNESS)
def oblique_roof_that_is_deeper_than_it_is_thick(b):
    slab(b, "IfcRoof", body=pitched(b, 40))


@invalid(THICKNESS, "warning", "add up to 300 mm, but the body is 302 mm thick")
def oblique_roof_that_is_too_thick(b):
    return slab(b, "IfcRoof", body=pitched(b, 40, 302))


@invalid(THICKNESS, "warning", "the body is 310 mm thick", also=("body-not-extruded",))
def mesh_that_is_too_thick(b):
    return slab(b, body=b.mesh_box((0, 0, 0), (5000, 4000, 310)))


@invalid(THICKNESS, "warning", "add up to 280 mm", schemas=IFC4)
def slab_standard_case_that_lacks_a_layer(b):
    return slab(b, "IfcSlabStandardCase", material=usage(b, FLOOR[1:]))


@valid(OFFSET)
def floor_whose_position_points_down(b):
    body = b.extrusion(RECTANGLE, 300, b.position((0, 0, 700), z=(0, 0, -1)))
    slab(b, body=body, material=usage(b, sense="POSITIVE", offset=0))


@invalid(OFFSET, "warning", "-300 to 0 mm from the plane of its profile", fix="unsafe")
def ceiling_whose_layers_hang_below_it(b):
    return slab(b, "IfcCovering", material=usage(b, offset=0))


@invalid(DIRECTION, "warning", "is AXIS2, where a slab's is AXIS3", fix="safe")
def slab_with_the_direction_of_a_wall(b):
    return slab(b, material=usage(b, direction="AXIS2"))


@invalid(DIRECTION, "warning", "is AXIS2", fix="unsafe")
def slab_with_the_direction_and_the_offset_of_a_wall(b):
    return slab(b, material=usage(b, sense="POSITIVE", offset=-150, direction="AXIS2"))


@invalid(DIRECTION, "warning", "where that of its body is AXIS3", fix="safe")
def ceiling_with_the_direction_of_cladding(b):
    return slab(b, "IfcCovering", material=usage(b, direction="AXIS2"))


@valid(DIRECTION)
def flooring_of_one_layer_in_any_direction(b):
    slab(b, "IfcCovering", material=usage(b, [("Screed", 300)], direction="AXIS2"))


@valid(DIRECTION)
def cladding_with_the_direction_of_a_wall(b):
    slab(b, "IfcCovering", body=b.box((0, 0, 0), (4000, 300, 2500)), material=usage(b, direction="AXIS2"))


@valid(DIRECTION)
def cladding_that_is_extruded_off_its_wall(b):
    slab(b, "IfcCovering", body=b.extrusion(RECTANGLE, 300, b.position(z=(0, 1, 0))))


@invalid("invalid-layer-thickness", "warning", "layer 2 is -60 mm thick")
def slab_with_a_negative_layer(b):
    return slab(b, material=usage(b, [("Concrete", 360), ("Screed", -60)]))


@invalid("layers-differ-from-type", "warning", "It has 4 layers, against 3")
def slab_with_more_layers_than_its_type(b):
    typed(b, element := slab(b), b.layer_set(FLOOR[1:]))
    return element


@invalid("layers-without-usage", "warning", "no usage", fix="unsafe")
def slab_with_a_bare_layer_set(b):
    return slab(b, material=b.layer_set(FLOOR))


@invalid(
    "layers-without-usage", "warning", "Its roof has a layer set", fix="unsafe", also=("material-on-whole",)
)
def slab_with_the_layers_of_its_roof(b):
    return slab(b, whole=whole(b, "IfcRoof", material=usage(b)), material=None)


@invalid("material-on-whole", "warning", "its parts have materials too", fix="unsafe")
def roof_that_repeats_the_layers_of_its_slab(b):
    slab(b, whole=(roof := whole(b, "IfcRoof", material=usage(b))))
    return roof


@invalid("standard-case-without-usage", "warning", "no layer set usage", fix="unsafe", schemas=IFC4)
def slab_standard_case_of_one_material(b):
    return slab(b, "IfcSlabStandardCase", material="Concrete")


@invalid("usage-on-type", "warning", "a type takes a layer set", fix="safe")
def slab_type_with_a_usage(b):
    return typed(b, slab(b), usage(b))


@invalid("multiple-materials", "warning", "2 materials")
def slab_with_two_materials(b):
    b.associate("Steel", element := slab(b))
    return element


@invalid("material-on-opening", "warning", "It is a void", fix="safe")
def shaft_with_a_material(b):
    b.associate("Air", opening := b.opening(slab(b), (1000, 1000, -100), (2000, 2000, 400)))
    return opening


@invalid("part-without-material", "warning", "a part of IfcSlab")
def layer_of_a_slab_without_a_material(b):
    return add_part(b, whole(b, "IfcSlab"), "IfcBuildingElementPart", material=None)


@invalid("missing-body", "warning", "no Body")
def slab_without_a_body(b):
    return slab(b, body=None)


@valid("missing-body")
def finish_that_only_names_its_material(b):
    slab(b, "IfcCovering", body=None, material=b.layer_set(FLOOR))


@invalid("body-not-extruded", "warning", "an IfcFacetedBrep")
def layered_ceiling_as_a_mesh(b):
    return slab(b, "IfcCovering", body=b.mesh_box((0, 0, 0), (5000, 4000, 300)), material=usage(b, offset=0))


@invalid("thickness-not-constant", "warning", "is not parallel", also=("body-not-extruded",))
def floor_that_is_laid_to_falls(b):
    corners = [(x, y, z * (300 + y / 50)) for z in (0, 1) for y in (0, 4000) for x in (0, 5000)]
    return slab(b, body=brep(b, corners))


@invalid("opening-misses-wall", "warning", "does not touch IfcSlab")
def shaft_beside_its_slab(b):
    return b.opening(slab(b), (6000, 1000, -100), (7000, 2000, 400))


@invalid("duplicate-representation", "warning", '2 representations called "Body"', fix="safe")
def slab_with_its_body_twice(b):
    add_shape(element := slab(b), b.representation("Body", b.extrusion(RECTANGLE, 300)))
    return element


@invalid("elemented-case-without-parts", "warning", "IfcSlabElementedCase", fix="safe", schemas=IFC4)
def slab_elemented_case_without_parts(b):
    return slab(b, "IfcSlabElementedCase")


@invalid("standard-case-with-parts", "warning", "IfcSlabStandardCase", fix="safe", schemas=IFC4)
def slab_standard_case_with_parts(b):
    add_part(b, element := whole(b, "IfcSlabStandardCase"), "IfcBuildingElementPart")
    return element


@invalid("opening-on-part", "warning", "only a part of a slab", fix="unsafe", schemas=NEW)
def opening_in_one_layer_of_a_slab(b):
    return b.opening(add_part(b, whole(b, "IfcSlab"), "IfcBuildingElementPart"), (9, 9, -9), (50, 50, 200))


@valid("opening-on-part")
def skylight_in_a_slab_of_a_roof(b):
    b.opening(slab(b, whole=whole(b, "IfcRoof")), (1000, 1000, -100), (2000, 2000, 400))
