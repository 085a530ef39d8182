"""Stored quantities. The wall is 4 m long, 2.8 m high and 0.3 m thick, and its window takes 1.2 m²."""

from rule_cases.case import invalid, valid
from rule_cases.parts import frame
from rule_cases.solids import plain_wall, slab
from slabs import in_section, pitched

WALL = {
    "Length": 4000,
    "Height": 2800,
    "Width": 300,
    "GrossVolume": 3.36,
    "NetVolume": 3.0,
    "GrossSideArea": 11.2,
    "NetSideArea": 10,
    "GrossFootprintArea": 1.2,
    "NetFootprintArea": 1.2,
}
SLAB = {"Width": 200, "Perimeter": 18000, "GrossArea": 20, "NetArea": 16, "GrossVolume": 4, "NetVolume": 3.2}


def store(b, *elements, name="BaseQuantities", unit=None, **amounts):
    """Lengths are in millimetres. Areas and volumes are written as given."""

    def quantity(name, amount):
        kind = next((each for each in ("Area", "Volume") if name.endswith(each)), "Length")
        return b.new(f"IfcQuantity{kind}", name, None, unit, amount / (b.unit if kind == "Length" else 1))

    quantities = b.rooted("IfcElementQuantity", Name=name, Quantities=[quantity(*q) for q in amounts.items()])
    b.rooted("IfcRelDefinesByProperties", RelatingPropertyDefinition=quantities, RelatedObjects=elements)
    return elements[0]


def with_window(b, wall):
    b.opening(wall)
    return wall


def slab_with_a_well(b):
    floor = slab(b)
    b.opening(floor, (1000, 1000, -300), (3000, 3000, 100))
    return floor


@valid("quantity-mismatch")
def true_quantities(b):
    store(b, with_window(b, b.wall()), **WALL)
    store(b, with_window(b, b.elemented_wall(at=(0, 1000, 0))), **WALL)
    store(b, slab_with_a_well(b), **SLAB)


@valid("quantity-mismatch")
def gross_for_net_and_a_length_to_the_next_walls_axis(b):
    store(b, with_window(b, b.wall()), NetVolume=3.36, GrossVolume=3.0, NetSideArea=11.2, Length=4300)


@valid("quantity-mismatch")
def volume_without_the_cavity(b):
    store(b, b.wall(layers=(("Brick", 100), ("Air", 100), ("Block", 100))), NetVolume=2.24)


@valid("quantity-mismatch")
def frame_with_the_quantities_of_its_outline(b):
    store(b, frame(b), Length=4000, Height=2800, Width=140, NetVolume=1.568, NetSideArea=11.2)


@valid("quantity-mismatch")
def height_of_a_sloping_wall_at_its_low_end(b):
    body = b.clipped(b.box((0, 0, 0), (4000, 300, 4000)), (0, 0, 2000), (-1, 0, 4))
    store(b, b.wall(body=body), Height=2000, NetVolume=3.0)


@valid("quantity-mismatch")
def quantity_in_a_unit_of_its_own(b):
    litre = b.new("IfcSIUnit", UnitType="VOLUMEUNIT", Prefix="DECI", Name="CUBIC_METRE")
    store(b, b.wall(), unit=litre, NetVolume=3360)


@valid("quantity-mismatch")
def set_with_a_meaning_of_its_own(b):
    store(b, b.wall(), name="Tiling", Height=1200)


@invalid("quantity-mismatch", "warning", "NetVolume is stored as 2.8 m³, but measures 3 m³.", fix="unsafe")
def volume_7_percent_short(b):
    return store(b, with_window(b, b.wall()), **WALL | {"NetVolume": 2.8})


@invalid("quantity-mismatch", "warning", "Length is stored as 1000 mm, but measures 4000 mm.", fix="unsafe")
def every_quantity_of_a_smaller_wall(b):
    return store(b, with_window(b, b.wall()), **{name: amount / 4 for name, amount in WALL.items()})


@invalid("quantity-mismatch", "warning", "but measures 3 m³", fix="unsafe")
def volume_of_parts(b):
    return store(b, with_window(b, b.elemented_wall()), NetVolume=4)


@invalid("quantity-mismatch", "warning", "but measures 2000 mm", fix="unsafe")
def set_shared_with_a_longer_wall(b):
    return store(b, b.wall(length=2000), b.wall(at=(0, 1000, 0)), Length=4000, Height=2800)


@invalid("quantity-mismatch", "warning", "NetArea is stored as 8 m², but measures 16 m².", fix="unsafe")
def every_quantity_of_a_smaller_slab(b):
    return store(b, slab_with_a_well(b), **{name: amount / 2 for name, amount in SLAB.items()})


@valid("quantity-mismatch")
def leaning_wall_measured_level_and_along_its_face(b):
    body = b.extrusion([(0, 0), (4000, 0), (4000, 300), (0, 300)], 3000, direction=(0, 0.6, 0.8))
    store(b, plain_wall(b, body=body), Width=300, Height=3000, NetSideArea=12, NetVolume=2.88)


def with_downstand(b):
    return slab(b, body=in_section(b, [(0, -400), (300, -400), (300, 0), (4000, 0), (4000, 200), (0, 200)]))


@valid("quantity-mismatch")
def width_of_a_pitched_slab_measured_plumb(b):
    store(b, slab(b, body=pitched(b, 60)), Width=600)


@valid("quantity-mismatch")
def width_of_a_slab_beside_its_downstand(b):
    store(b, with_downstand(b), Width=200)


@invalid("quantity-mismatch", "warning", "but measures 200 mm", fix="unsafe")
def stale_width_of_a_slab_with_a_downstand(b):
    return store(b, with_downstand(b), Width=150)


@invalid("quantity-mismatch", "warning", "but measures 18000 mm", fix="unsafe")
def stale_perimeter_of_a_pitched_slab_with_plumb_edges(b):
    return store(b, slab(b, body=pitched(b, 30)), Perimeter=9000)


@valid("quantity-mismatch")
def nib_without_an_axis_that_is_thicker_than_long(b):
    nib = plain_wall(b, axis=None, body=b.box((0, 0, 0), (100, 300, 2800)))
    store(b, nib, Length=100, Width=300, NetSideArea=0.28, GrossSideArea=0.28)


@invalid("quantity-mismatch", "warning", "Length is stored as 300 mm, but measures 4000 mm.", fix="unsafe")
def long_wall_without_an_axis_with_its_length_and_width_swapped(b):
    return store(b, plain_wall(b, axis=None), Length=300, Width=4000)


@valid("quantity-mismatch")
def sizes_that_openings_have_left(b):
    wall = b.wall()
    b.opening(wall, (-10, -10, 2000), (4010, 310, 2900))
    b.opening(wall, (3000, -10, -10), (4010, 310, 2900))
    store(b, wall, Length=3000, Height=2000, NetVolume=1.8)


def two_leaves(b, cavity):
    """A wall of 4,000 by 2,800 by 300 mm, whose Body has an item for each leaf."""
    leaf = (300 - cavity) / 2
    body = [b.box((0, y, 0), (4000, y + leaf, 2800)) for y in (0, 300 - leaf)]
    return b.wall(body=body, layers=[("Concrete", leaf), ("Air", cavity), ("Concrete", leaf)])


@valid("quantity-mismatch")
def wall_that_is_mostly_cavity(b):
    store(b, two_leaves(b, 200), Length=4000, Width=300, NetSideArea=11.2, GrossSideArea=11.2, NetVolume=1.12)


@invalid("quantity-mismatch", "warning", "Length is stored as 3000 mm, but measures 4000 mm.", fix="unsafe")
def stale_length_of_two_leaves(b):
    return store(b, two_leaves(b, 100), Length=3000)


@invalid("quantity-mismatch", "warning", "NetSideArea is stored as 8 m², but measures 11.2 m².", fix="unsafe")
def stale_net_area_of_two_leaves(b):
    return store(b, two_leaves(b, 200), NetSideArea=8)


@invalid("quantity-mismatch", "warning", "stored as 5 m², but measures 11.2 m².", fix="unsafe")
def stale_gross_area_of_two_leaves(b):
    return store(b, two_leaves(b, 200), GrossSideArea=5)


@valid("quantity-mismatch")
def wall_in_two_pieces_with_the_sum_of_their_lengths(b):
    wall = b.wall(body=[b.box((x, 0, 0), (x + 1000, 300, 2800)) for x in (0, 3000)])
    store(b, wall, Length=2000, NetSideArea=5.6, GrossSideArea=5.6)
