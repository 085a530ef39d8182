from building import LAYERS
from rule_cases.case import IFC2X3, IFC4X3, LAYERED, NEW, OLD, add_part, invalid, parts_of, valid, whole

CASE = "IfcWallStandardCase"
BODY = (0, 0, 0), (4000, 300, 2800)


@valid("standard-case-without-usage")
@valid("layers-without-usage")
@valid("usage-on-type")
@valid("single-material-on-standard-type")
@valid("layers-differ-from-type")
@valid("type-and-case-disagree", profile="strict")
@valid("wrong-layer-direction")
@valid("layer-thickness-mismatch")
@valid("layer-offset-mismatch")
@valid("invalid-layer-thickness")
@valid("multiple-materials")
@valid("wrong-type-class")
@valid("deprecated-wall-class")
@valid("unreadable-data")
@valid("duplicate-global-id")
def typed_layered_walls(b):
    walls = [b.wall(), b.wall(sense="NEGATIVE", offset=150, at=b.aside())]
    walls.append(b.wall(radius=-5000, offset=-100, at=b.aside()))
    b.add_type(*walls, material=b.layer_set())


@invalid("standard-case-without-usage", "error", "no layer set usage.", schemas=OLD, fix="unsafe")
def layers_only_on_the_type(b):
    wall = b.wall(material=None)
    b.add_type(wall, material=b.layer_set())
    return wall


@invalid("standard-case-without-usage", "error", 'only IfcMaterial "Brick"', schemas=OLD, fix="unsafe")
def standard_case_of_one_material(b):
    return b.wall(material="Brick", offset=-120)


@invalid("standard-case-without-usage", "error", "no layer set usage.", schemas=OLD, fix="unsafe")
def standard_case_of_no_material(b):
    return b.wall(material=None)


@invalid("layers-without-usage", "warning", "no usage", fix="unsafe")
def bare_layer_set(b):
    return b.wall(ifc_class="IfcWall", material=b.layer_set(), sense="NEGATIVE")


@invalid("layers-without-usage", "warning", "Its type has a layer set", fix="unsafe")
def layer_set_only_on_the_type(b):
    wall = b.wall(ifc_class="IfcWall", material=None)
    b.add_type(wall, material=b.layer_set())
    return wall


@invalid("layers-without-usage", "warning", "no usage")
def bare_layer_set_thinner_than_the_body(b):
    return b.wall(ifc_class="IfcWall", material=b.layer_set(LAYERS[:2]))


@invalid("material-on-whole", "error", "parts have materials too", fix="unsafe")
def usage_on_wall_and_materials_on_parts(b):
    return b.elemented_wall(material=b.usage())


@invalid("material-on-whole", "warning", "its parts have none", fix="unsafe")
def material_on_truss_only(b):
    truss = whole(b, material="Steel")
    add_part(b, truss, material=None)
    return truss


@valid("material-on-whole")
@valid("part-without-material")
@valid("type-and-case-disagree")
def materials_through_types(b):
    wall = b.elemented_wall()
    b.add_type(wall, material=b.layer_set())
    b.add_type(add_part(b, wall, material=None), material="Timber", ifc_class="IfcMemberType")


@invalid("part-without-material", "warning", "no material")
def stud_of_no_material(b):
    frame = add_part(b, b.elemented_wall(), "IfcElementAssembly", body=None, material=None)
    return add_part(b, frame, material=None)


@invalid("usage-on-type", "error", "layer set usage", fix="safe")
def type_shares_the_usage_of_its_wall(b):
    usage = b.usage()
    return b.add_type(b.wall(material=usage), material=usage)


@invalid("single-material-on-standard-type", "error", '"Brick"', schemas=OLD, fix="unsafe")
def brick_type_of_layered_walls(b):
    return b.add_type(b.wall(), b.wall(at=b.aside()), material="Brick")


@invalid("single-material-on-standard-type", "error", "and 1 more", schemas=OLD)
def brick_type_of_unlike_walls(b):
    return b.add_type(b.wall(), b.wall(layers=LAYERS[:2], at=b.aside()), material="Brick")


@invalid(
    "single-material-on-standard-type",
    "error",
    "Brick",
    schemas=IFC4X3,
    also=("deprecated-wall-class",),
    fix="unsafe",
)
def brick_type_of_a_deprecated_case(b):
    return b.add_type(b.wall(ifc_class=CASE), material="Brick")


@invalid(
    "standard-case-without-usage",
    "error",
    "usage",
    schemas=IFC4X3,
    also=("deprecated-wall-class",),
    fix="unsafe",
)
def deprecated_case_of_one_material(b):
    return b.wall(ifc_class=CASE, material="Brick")


@valid("single-material-on-standard-type")
def brick_type_of_a_plain_wall(b):
    b.add_type(b.wall(ifc_class="IfcWall", material=None), material="Brick")


def typed_with(b, layers):
    wall = b.wall()
    b.add_type(wall, material=b.layer_set(layers))
    return wall


@invalid("layers-differ-from-type", "warning", "3 layers, against 2")
def fewer_layers_on_the_type(b):
    return typed_with(b, LAYERS[:2])


@invalid("layers-differ-from-type", "warning", "layer 1 is 115 mm of Brick, against 25 mm of Plaster")
def reversed_layers_on_the_type(b):
    return typed_with(b, LAYERS[::-1])


@invalid("layers-differ-from-type", "warning", "against 27 mm of Plaster")
def thicker_plaster_on_the_type(b):
    return typed_with(b, (*LAYERS[:2], ("Plaster", 27)))


@valid("layers-differ-from-type")
def equal_copy_on_the_type(b):
    layers = [b.new("IfcMaterialLayer", b.new("IfcMaterial", name), t + 0.01) for name, t in LAYERS]
    b.add_type(b.wall(), material=b.new("IfcMaterialLayerSet", layers))


@invalid("type-and-case-disagree", "warning", "has a layer set", schemas=OLD, profile="strict")
def plain_wall_of_a_layered_type(b):
    wall = b.wall(ifc_class="IfcWall")
    b.add_type(wall, material=b.layer_set())
    return wall


def stacked_upward(b, layers):
    usage = b.usage(layers)
    usage.LayerSetDirection = "AXIS3"
    return b.wall(material=usage)


@invalid("wrong-layer-direction", LAYERED, "AXIS3", fix="safe")
def slab_direction(b):
    return stacked_upward(b, LAYERS)


@invalid("wrong-layer-direction", LAYERED, "AXIS3")
def layers_that_really_are_courses(b):
    return stacked_upward(b, (("Brick", 800), ("Block", 2000)))


@invalid("layer-thickness-mismatch", LAYERED, "add up to 300 mm, but the body is 296 mm thick.")
def body_4_mm_thinner(b):
    return b.wall(body=b.box((0, 0, 0), (4000, 296, 2800)))


@invalid("layer-thickness-mismatch", LAYERED, "the body is 304 mm thick")
def curved_body_4_mm_thicker(b):
    return b.wall(radius=3000, body=b.ring(3000, 4000, 0, 304, 2800))


@invalid("layer-thickness-mismatch", LAYERED, "1000 suggests a unit slip between metres and millimetres")
def layers_in_metres(b):
    return b.wall(layers=(("Brick", 0.3),), body=b.box(*BODY))


@invalid("layer-thickness-mismatch", LAYERED, "25.4 suggests a unit slip")
def layers_in_inches(b):
    return b.wall(layers=(("Brick", 12),), body=b.box((0, 0, 0), (4000, 304.8, 2800)))


@invalid("layer-thickness-mismatch", LAYERED, "303 mm")
def step_of_3_mm_at_an_end(b):
    return b.wall(
        body=b.extrusion([(0, 0), (4000, 0), (4000, 303), (3900, 303), (3900, 300), (0, 300)], 2800)
    )


@valid("layer-thickness-mismatch")
@valid("thickness-not-constant")
def joins_and_rounding(b):
    lug = [(0, 0), (4000, 0), (4000, 415), (3885, 415), (3885, 300), (0, 300)]
    for outline in (lug, [(0, 0), (4000, 0), (3700, 300), (900, 300)], [(0, 0), (300, 0), (0, 300)]):
        b.wall(body=b.extrusion(outline, 2800), at=b.aside())
    b.wall(body=b.box((0, 0, 0), (4000, 300.9, 2800)), at=b.aside())


@invalid(
    "layer-offset-mismatch",
    LAYERED,
    "span 0 to 300 mm from the axis, but the body spans -150 to 150 mm",
    fix="unsafe",
)
def body_centred_on_the_axis(b):
    return b.wall(body=b.box((0, -150, 0), (4000, 150, 2800)))


@invalid("layer-offset-mismatch", LAYERED, "-300 to 0 mm", fix="unsafe")
def wrong_sense_on_a_curve(b):
    return b.wall(radius=3000, material=b.usage(sense="NEGATIVE"))


@invalid("layer-offset-mismatch", LAYERED, "body spans -50 to 250 mm", fix="unsafe")
def axis_moved_aside(b):
    return b.wall(axis=b.polyline([(0, 50), (4000, 50)]))


@invalid("invalid-layer-thickness", "error", "layer 2 is -10 mm thick")
def negative_layer(b):
    return b.wall(layers=(("Brick", 310), ("Plaster", -10)))


@valid("invalid-layer-thickness", schemas=NEW)
@invalid("invalid-layer-thickness", "error", "layer 2 is 0 mm thick", schemas=IFC2X3)
def membrane(b):
    return b.wall(layers=(("Brick", 300), ("Foil", 0)))


@invalid("invalid-layer-thickness", "error", "add up to nothing", schemas=NEW)
def nothing_but_a_membrane(b):
    return b.wall(layers=(("Foil", 0),), body=b.box(*BODY))


@invalid("invalid-layer-thickness", "warning", "In the layer set")
def empty_layer_in_a_curtain_wall(b):
    return add_part(b, whole(b, "IfcCurtainWall"), "IfcPlate", material=b.usage([("Glass", 0)]))


@invalid("invalid-layer-thickness", "error", "no layers")
def empty_set_on_a_type(b):
    return b.add_type(material=b.layer_set(()))


@invalid("multiple-materials", "error", "2 materials", fix="safe")
def two_equal_usages(b):
    wall = b.wall()
    b.associate(b.usage(), wall)
    return wall


@invalid("multiple-materials", "error", '"Brick" and IfcMaterial "Steel"')
def part_of_brick_and_of_steel(b):
    part = parts_of(b.elemented_wall())[0]
    b.associate("Steel", part)
    return part


@invalid("material-on-opening", "error", "Brick", fix="safe")
def brick_opening(b):
    opening = b.opening(b.wall())
    b.associate("Brick", opening)
    return opening
