from building import LAYERS
from rule_cases.case import add_part, complete, invalid, valid, whole

DUPLICATE, OVERLAP = "duplicate-element", "overlapping-elements"
INSIDE_OUT, APART = "wall-inside-out", "connection-without-contact"
PLAIN = (("Concrete", 300),)


def flat(b, ifc_class, low, high, **given):
    """A slab, roof or covering that is a box."""
    element = b.element(ifc_class, "Flat", body=b.box(low, high), material="Concrete", **given)
    b.contain(element)
    return complete(b, element)


def last_by_global_id(*elements):
    """Where neither is more to blame, this is the one that has the finding."""
    return max(elements, key=lambda each: each.GlobalId)


def room(b, turned=(), sides=4, layers=LAYERS):
    """Walls with mitres round a square, each with its first layer outside unless its number is `turned`."""
    walls = []
    for n, at in enumerate([(0, 0, 0), (4000, 0, 0), (4000, 4000, 0), (0, 4000, 0)][:sides]):
        body = b.extrusion([(0, 0), (4000, 0), (3700, 300), (300, 300)], 2800)
        order = {"sense": "NEGATIVE", "offset": 300} if n in turned else {}
        walls.append(b.wall(f"Side {n}", body=body, layers=layers, at=at, degrees=90 * n, **order))
    return walls


def connect(b, first, second):
    return b.rooted(
        "IfcRelConnectsPathElements",
        RelatingElement=first,
        RelatedElement=second,
        RelatingPriorities=[],
        RelatedPriorities=[],
        RelatedConnectionType="ATSTART",
        RelatingConnectionType="ATEND",
    )


@valid(DUPLICATE)
@valid(OVERLAP)
@valid(INSIDE_OUT)
@valid(APART)
def mitred_room(b):
    walls = room(b)
    for n in range(4):
        connect(b, walls[n - 1], walls[n])


@valid(OVERLAP)
def butt_lining_wall_above_and_slab_at_a_slant(b):
    site = b.element("IfcElementAssembly", degrees=33)
    b.wall(parent=site)
    b.wall("Butt", parent=site, at=(2000, 300, 0), degrees=90)
    b.wall("Lining", parent=site, at=(0, -11.2, 0), layers=[("Board", 12)])
    b.wall("Above", parent=site, at=(0, 0, 2800))
    flat(b, "IfcSlab", (0, 0, 2500), (4000, 4000, 2800), parent=site)
    b.ifc.remove(site)


@valid(DUPLICATE)
@valid(OVERLAP)
def wall_that_fills_an_opening(b):
    b.opening(b.wall())
    b.wall("Infill", length=1000, height=1200, at=(1000, 0, 900))


@valid(DUPLICATE)
@valid(OVERLAP)
def two_halves_of_one_box(b):
    for side in (1, -1):
        b.wall(body=b.clipped(b.box((0, 0, 0), (4000, 300, 2800)), (2000, 0, 1400), (side, 0, side)))


@valid(OVERLAP)
def just_under_either_limit(b):
    b.wall(), b.wall(at=(3921, 0, 0))
    for x in (0, 84):
        b.wall(length=100, height=1000, at=(x, 5000, 0))


@invalid(DUPLICATE, "warning", "fills the same space as IfcWall")
def wall_pasted_in_place(b):
    return last_by_global_id(b.wall(), b.wall())


@invalid(DUPLICATE, "warning", "fills the same space")
def copy_without_the_window_and_drawn_the_other_way(b):
    b.opening(b.wall())
    return b.wall(at=(4000, 300.5, 0), degrees=180)


@invalid(DUPLICATE, "warning", "fills the same space")
def solid_wall_in_the_place_of_one_with_parts(b):
    return last_by_global_id(b.elemented_wall(), b.wall())


@invalid(DUPLICATE, "warning", "lies wholly within")
def short_arc_within_a_long_one(b):
    b.wall(radius=3000)
    return b.wall(radius=3000, length=1500, height=2000)


@invalid(DUPLICATE, "warning", "fills the same space as IfcCovering")
def skirting_of_two_litres_twice(b):
    return last_by_global_id(*(flat(b, "IfcCovering", (0, 0, 0), (3000, 10, 70)) for _ in "ab"))


@invalid(DUPLICATE, "warning", "fills the same space as IfcRoof")
def roof_twice_and_not_its_slabs_as_well(b):
    roofs = whole(b, "IfcRoof"), whole(b, "IfcRoof")
    for roof in roofs:
        for x in (0, 3000):
            add_part(b, roof, "IfcSlab", body=b.box((x, 0, 0), (x + 3000, 5000, 200)))
    return last_by_global_id(*roofs)


@invalid(OVERLAP, "warning", "shares 0.252 m³ with")
def walls_that_both_run_to_the_corner(b):
    b.wall(layers=PLAIN)
    return b.wall(layers=PLAIN, length=3000, at=(4000, 0, 0), degrees=90)


@invalid(OVERLAP, "warning", "shares 0.18 m³ with")
def wall_that_reaches_into_the_one_above_but_for_its_door(b):
    below = b.wall(height=2600, at=(0, 0, 400))
    b.opening(b.wall(height=3000, at=(0, 0, 2800)), (1000, -100, 0), (2000, 400, 1000))
    return below


@invalid(OVERLAP, "warning", "which is 25% of its own volume")
def slabs_of_one_roof(b):
    roof = whole(b, "IfcRoof")
    add_part(b, roof, "IfcSlab", body=b.box((0, 0, 0), (5000, 5000, 200)))
    return add_part(b, roof, "IfcSlab", body=b.mesh_box((4000, 0, 0), (8000, 5000, 200)))


@valid(INSIDE_OUT)
def corner_of_walls_that_are_drawn_toward_each_other(b):
    b.wall()
    b.wall(at=(4000, 4300, 0), degrees=-90, sense="NEGATIVE")


@valid(INSIDE_OUT)
def corner_of_symmetric_layers_and_corner_of_unlike_layers(b):
    symmetric = ("Plaster", 25), ("Brick", 250), ("Plaster", 25)
    for y, first, second in ((0, symmetric, symmetric), (9000, LAYERS, LAYERS[:2])):
        b.wall(layers=first, at=(0, y, 0))
        b.wall(layers=second, at=(3700, y + 300, 0), degrees=90, sense="NEGATIVE")


@valid(INSIDE_OUT)
def corner_of_symmetric_boards_that_would_round_two_ways(b):
    layers = ("Board", 12.4999), ("Studs", 275), ("Board", 12.5001)
    b.wall(layers=layers)
    b.wall(layers=layers, at=(3700, 300, 0), degrees=90, sense="NEGATIVE")


@valid(INSIDE_OUT)
def three_walls_that_end_in_one_place(b):
    b.wall(), b.wall(at=(4000, 0, 0))
    b.wall(at=(4150, 300, 0), degrees=90)


@invalid(INSIDE_OUT, "warning", "3 of the 4 walls of its run", fix="unsafe")
def one_side_of_a_room(b):
    return room(b, turned=[2])[2]


@invalid(INSIDE_OUT, "warning", "either may be wrong")
def one_of_only_two(b):
    return last_by_global_id(*room(b, turned=[0], sides=2))


@invalid(INSIDE_OUT, "warning", "2 of the 3 walls of its run")
def wall_of_parts(b):
    room(b, sides=2)
    return b.elemented_wall(layers=LAYERS[::-1], length=3700, at=(3700, 4000, 0), degrees=180)


@valid(APART)
def walls_that_meet_across_a_third_and_across_a_column(b):
    first = b.wall()
    connect(b, first, b.wall(at=(4300, 0, 0)))
    b.wall(at=(4300, -2000, 0), degrees=90)
    connect(b, first, b.wall(at=(-4400, 0, 0)))
    flat(b, "IfcColumn", (-400, -50, 0), (0, 350, 2800))


@invalid(APART, "info", "50 mm away", fix="unsafe")
def wall_that_stops_short(b):
    walls = b.wall(), b.wall(at=(4050, 0, 0))
    connect(b, *walls), connect(b, *walls[::-1])
    return min(walls, key=lambda wall: wall.GlobalId)


@invalid(APART, "info", "3400 mm away", fix="unsafe")
def opposite_sides_of_a_room(b):
    walls = room(b)[::2]
    connect(b, *walls)
    return min(walls, key=lambda wall: wall.GlobalId)


@invalid(APART, "info", "200 mm away", fix="unsafe")
def wall_on_the_next_storey(b):
    walls = b.wall(), b.wall(at=(0, 0, 3000))
    connect(b, *walls)
    return min(walls, key=lambda wall: wall.GlobalId)


@invalid(APART, "info", "300 mm away", fix="unsafe")
def gap_with_walls_above_below_and_beside_it(b):
    walls = b.wall(), b.wall(at=(4300, 0, 0))
    connect(b, *walls)
    for at in (0, 0, 2800), (0, 0, -2800), (0, 300, 0):
        b.wall(length=8300, at=at)
    return min(walls, key=lambda wall: wall.GlobalId)


@invalid(APART, "info", "20 mm away", fix="unsafe")
def narrow_gap_behind_a_lining(b):
    walls = b.wall(), b.wall(at=(4020, 0, 0))
    connect(b, *walls)
    b.wall("Lining", length=8020, layers=[("Plasterboard", 25)], at=(0, 300, 0))
    return min(walls, key=lambda wall: wall.GlobalId)


@valid(APART)
def walls_that_meet_in_a_column_at_a_corner(b):
    connect(b, b.wall(), b.wall(at=(4400, 400, 0), degrees=90))
    flat(b, "IfcColumn", (4000, 0, 0), (4400, 400, 2800))


@valid(DUPLICATE)
@valid(OVERLAP)
def insulation_that_stands_in_the_cavity_of_another_wall(b):
    b.wall(layers=[("Brick", 100), ("Air", 100), ("Block", 100)])
    b.wall("Insulation", layers=[("Wool", 100)], offset=100)
    b.wall(layers=[("Brick", 100), ("Air", 100), ("Block", 100)], radius=5000, at=(9000, 0, 0), degrees=40)
    b.wall("Insulation", layers=[("Wool", 100)], offset=100, radius=5000, at=(9000, 0, 0), degrees=40)


@invalid(DUPLICATE, "warning", "lies wholly within")
def insulation_that_reaches_into_the_leaf_beside_the_cavity(b):
    b.wall(layers=[("Brick", 100), ("Air", 100), ("Block", 100)])
    return b.wall("Insulation", layers=[("Wool", 120)], offset=100)
