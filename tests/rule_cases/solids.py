"""Bodies that hold no solid, openings that stop short, and elements of no material."""

from rule_cases.case import add_part, invalid, parts_of, shape_of, valid, whole

BODY = (0, 0, 0), (4000, 300, 2800)


def slab(b, ifc_class="IfcSlab", **given):
    """Of 5 by 4 m and 200 mm, with its top at its placement."""
    given = {"body": b.box((0, 0, -200), (5000, 4000, 0)), "material": "Concrete", **given}
    return whole(b, ifc_class, **given)


def plain_wall(b, **given):
    return b.wall(**{"ifc_class": "IfcWall", "material": "Brick", **given})


def add_solid(opening, solid):
    shape_of(opening, "Body").Items += (solid,)


@valid("unmeasurable-body")
@valid("missing-material")
@valid("opening-not-through")
def sound_elements_of_each_kind(b):
    b.opening(b.wall(), filling="IfcWindow")
    b.opening(b.elemented_wall(at=(0, 1000, 0)), filling="IfcWindow")
    plain_wall(b, body=b.mesh_box(*BODY), at=(0, 2000, 0))
    for n, ifc_class in enumerate(("IfcSlab", "IfcRoof", "IfcCovering")):
        element = slab(b, ifc_class, at=(6000 * n, 0, 0))
        b.opening(element, (1000, 1000, -200), (2000, 2000, 0), filling="IfcWindow")


@invalid("unmeasurable-body", "warning", "has no positive Depth")
def wall_without_depth(b):
    return b.wall(height=0)


@invalid("unmeasurable-body", "warning", "has no area")
def slab_whose_profile_is_a_line(b):
    return slab(b, body=b.extrusion([(0, 0), (2000, 0), (4000, 0)], 200))


@invalid("unmeasurable-body", "warning", "do not enclose a solid")
def wall_of_one_face(b):
    body = b.mesh_box(*BODY)
    body.Outer.CfsFaces = body.Outer.CfsFaces[2:3]
    return plain_wall(b, body=body)


@invalid("unmeasurable-body", "warning", "its clippings leave nothing")
def wall_clipped_from_below_its_foot(b):
    return b.wall(body=b.clipped(b.box(*BODY), (0, 0, -10), (0, 0, 1)))


@invalid("unmeasurable-body", "warning", "its openings leave nothing")
def wall_that_two_openings_take_away(b):
    wall = b.wall()
    b.opening(wall, (0, 0, 0), (2000, 300, 2800))
    b.opening(wall, (2000, 0, 0), (4000, 300, 2800))
    return wall


@valid("unmeasurable-body")
def wall_of_which_an_opening_leaves_a_strip(b):
    b.opening(b.wall(), (0, 0, 0), (4000, 300, 2790))


@invalid("unmeasurable-body", "warning", "has no positive Depth")
def part_without_depth(b):
    part = parts_of(b.elemented_wall())[1]
    shape_of(part, "Body").Items[0].Depth = 0.0
    return part


@invalid("unmeasurable-body", "warning", "has no positive Depth")
def opening_without_depth(b):
    return b.opening(b.wall(), (1000, -100, 900), (2000, 400, 900))


@invalid("missing-material", "warning", "neither its own nor its type's")
def wall_without_material(b):
    return plain_wall(b, material=None)


@invalid("missing-material", "warning", "None of its layers")
def wall_of_layers_without_material(b):
    return b.wall(layers=[(None, 300)])


@invalid(
    "missing-material", "warning", "IfcMaterialConstituentSet names no material", schemas=("IFC4", "IFC4X3")
)
def wall_with_a_set_of_no_constituents(b):
    return plain_wall(b, material=b.new("IfcMaterialConstituentSet", "Basic Wall"))


@invalid("missing-material", "info", "no material")
def covering_without_material(b):
    return slab(b, "IfcCovering", material=None)


@valid("missing-material")
def material_only_on_the_type(b):
    b.add_type(plain_wall(b, material=None), material="Brick")


@valid("missing-material", also=["material-on-whole"])
def material_only_on_the_roof_of_a_slab(b):
    add_part(b, whole(b, "IfcRoof", material="Tiles"), "IfcSlab", material=None)


def doorway(b, wall, low, high):
    return b.opening(wall, (1000, low, 0), (2000, high, 2100), filling="IfcDoor")


@invalid("opening-not-through", "warning", "but 85 mm of", fix="unsafe")
def doorway_of_a_wall_that_has_grown(b):
    return doorway(b, b.wall(), -50, 215)


@invalid("opening-not-through", "warning", "but 30 mm of", fix="unsafe")
def doorway_short_of_both_faces_of_parts(b):
    return doorway(b, b.elemented_wall(degrees=30), 10, 280)


@invalid("opening-not-through", "warning", "but 2 mm of", fix="unsafe")
def doorway_2_mm_short(b):
    return doorway(b, b.wall(), 2, 400)


@valid("opening-not-through")
def doorway_short_within_the_tolerance(b):
    doorway(b, b.wall(), 1, 299)


@invalid("opening-not-through", "warning", "still close it", fix="unsafe")
def window_in_a_curved_wall(b):
    return b.opening(b.wall(radius=20000), (100, -100, 900), (1100, 200, 2100), filling="IfcWindow")


@invalid("opening-not-through", "warning", "but 100 mm of", fix="unsafe")
def reveal_that_stops_short(b):
    opening = doorway(b, b.wall(), -50, 100)
    add_solid(opening, b.box((1000, 100, 0), (2000, 200, 2100)))
    return opening


@valid("opening-not-through")
def niche(b):
    b.opening(b.wall(), (1000, -50, 900), (2000, 100, 2100))


@valid("opening-not-through")
def stepped_reveal(b):
    add_solid(doorway(b, b.wall(), 115, 300), b.box((1100, 0, 0), (1900, 115, 2000)))


@valid("opening-not-through")
def second_opening_takes_the_rest(b):
    wall = b.wall()
    doorway(b, wall, 115, 300)
    b.opening(wall, (1000, 0, 0), (2000, 115, 2100))


@valid("opening-not-through")
def doors_in_both_legs_of_a_wall_round_a_corner(b):
    legs = [(0, 0), (4000, 0), (4000, 3000), (3700, 3000), (3700, 300), (0, 300)]
    wall = plain_wall(b, body=b.extrusion(legs, 2800), axis=None)
    doorway(b, wall, 0, 300)
    b.opening(wall, (3700, 1000, 0), (4000, 2000, 2100), filling="IfcDoor")


@invalid("opening-not-through", "warning", "but 50 mm of", fix="unsafe")
def skylight_short_of_the_ceiling(b):
    return b.opening(slab(b), (1000, 1000, -150), (2000, 2000, 100), filling="IfcWindow")


@invalid("unmeasurable-body", "warning", "no more than a film")
def wall_as_high_as_a_rounding_error(b):
    return b.wall(height=1e-7)


@invalid("unmeasurable-body", "warning", "leave nothing of its parts")
def opening_larger_than_a_wall_of_parts(b):
    wall = b.elemented_wall()
    b.opening(wall, (-10, -10, -10), (5000, 400, 3000))
    return wall


@invalid("unmeasurable-body", "info", "do not enclose a solid")
def brep_with_an_inner_face(b):
    body = b.mesh_box(*BODY)
    bottom, top = (face.Bounds[0].Bound.Polygon for face in body.Outer.CfsFaces[:2])
    loop = b.new("IfcPolyLoop", [bottom[0], bottom[2], top[2], top[0]])
    body.Outer.CfsFaces += (b.new("IfcFace", [b.new("IfcFaceOuterBound", loop, True)]),)
    return plain_wall(b, body=body)


@invalid("opening-not-through", "warning", "but 100 mm of", fix="unsafe")
def window_as_long_as_its_wall(b):
    return b.opening(b.wall(), (0, -50, 900), (4000, 200, 2100), filling="IfcWindow")


def narrow_u(b, low=0, high=200):
    """The body between two depths of a wall that comes back 600 mm behind itself."""
    outer = [(0, low), (4000 - low, low), (4000 - low, 1000 - low), (0, 1000 - low)]
    inner = [(0, high), (4000 - high, high), (4000 - high, 1000 - high), (0, 1000 - high)]
    return b.extrusion(outer + inner[::-1], 2800)


@valid("opening-not-through")
def door_in_one_leg_of_a_narrow_u(b):
    doorway(b, plain_wall(b, body=narrow_u(b)), -50, 250)
    doorway(b, plain_wall(b, body=[narrow_u(b, 0, 100), narrow_u(b, 100, 300)], at=b.aside()), -50, 350)


@valid("opening-not-through")
def hatch_in_the_lower_of_two_ceilings(b):
    levels = [b.box((0, 0, z), (4000, 4000, z + 20)) for z in (0, 600)]
    b.opening(slab(b, "IfcCovering", body=levels), (1000, 1000, -10), (2000, 2000, 30), filling="IfcDoor")


@invalid("opening-not-through", "warning", "but 50 mm of", fix="unsafe")
def doorway_short_in_one_leg_of_a_narrow_u(b):
    return doorway(b, plain_wall(b, body=narrow_u(b)), -50, 150)


@invalid("opening-not-through", "warning", "but 100 mm of", fix="unsafe")
def doorway_in_one_leaf_of_a_cavity_wall(b):
    return doorway(b, b.elemented_wall(layers=(("Block", 100), (None, 150), ("Brick", 100))), -50, 120)
