"""Parts that overlap, stray, depart from their type, or stand in an opening."""

import wallwright
from building import LAYERS
from rule_cases.case import NEW, add_part, invalid, parts_of, valid, whole
from rule_cases.solids import slab

PART = "IfcBuildingElementPart"


def move(b, part, *by):
    part.ObjectPlacement.RelativePlacement = b.position(by)
    return part


def bare_wall(b):
    return b.wall(ifc_class="IfcWall", body=None, material=None)


def member(b, wall, low, high, material="Timber"):
    return add_part(b, wall, body=b.box(low, high), material=material)


def frame(b, studs=(0, 955, 2000, 3955), low=0):
    """A wall of 140 mm studs between two plates. There is room for an opening from 1,000 to 2,000 mm."""
    wall = bare_wall(b)
    for z in (0, 2755):
        member(b, wall, (0, low, z), (4000, low + 140, z + 45))
    for x in studs:
        member(b, wall, (x, low, 45), (x + 45, low + 140, 2755))
    return wall


def layered_slab(b, layers=(("Concrete", 200), ("Screed", 50))):
    floor, level = slab(b, body=None, material=None), 0
    for material, thickness in layers:
        add_part(
            b, floor, PART, body=b.box((0, 0, level), (5000, 4000, level + thickness)), material=material
        )
        level += thickness
    return floor


def typed(b, element, layers):
    b.add_type(element, material=b.layer_set(layers), ifc_class=f"{element.is_a()[:7]}Type")
    return element


@valid("overlapping-parts")
@valid("stray-part")
@valid("parts-differ-from-type")
@valid("member-in-opening")
def sound_wholes(b):
    b.opening(typed(b, b.elemented_wall(at=(0, 1000, 0)), LAYERS), filling="IfcWindow")
    b.opening(frame(b), filling="IfcWindow")
    typed(b, layered_slab(b), [("Concrete", 200), ("Screed", 50)])


@invalid("overlapping-parts", "warning", "shares 0.112 m³ with")
def plaster_10_mm_into_the_wool(b):
    return move(b, parts_of(typed(b, b.elemented_wall(), LAYERS))[2], 0, -10, 0)


@invalid("overlapping-parts", "warning", "shares 0.4 m³ with")
def screed_sunk_into_its_slab(b):
    floor = layered_slab(b, [("Concrete", 200)])
    return add_part(b, floor, PART, body=b.box((0, 0, 180), (5000, 4000, 230)))


@invalid("overlapping-parts", "warning", "is the twin of")
def metal_stud_drawn_twice(b):
    wall = bare_wall(b)
    twins = [member(b, wall, (0, 0, 0), (50, 75, 2800), "Steel") for _ in range(2)]
    return max(twins, key=lambda each: each.GlobalId)


@valid("overlapping-parts")
def parts_that_overlap_within_the_tolerance(b):
    move(b, parts_of(b.elemented_wall())[2], 0, -1, 0)


@valid("overlapping-parts")
def metal_stud_in_its_track(b):
    wall = bare_wall(b)
    member(b, wall, (0, 0, 0), (4000, 75, 40), "Steel")
    member(b, wall, (0, 0, 0), (50, 75, 600), "Steel")


@valid("overlapping-parts", schemas=NEW)
def screw_in_a_board(b):
    add_part(b, b.elemented_wall(), "IfcMechanicalFastener", body=b.box((100, 0, 100), (105, 60, 105)))


@valid("overlapping-parts")
def parts_whose_boxes_overlap(b):
    wall = bare_wall(b)
    for corners in ([(0, 0), (4000, 0), (0, 300)], [(4000, 0), (4000, 300), (0, 300)]):
        add_part(b, wall, PART, body=b.extrusion(corners, 2800))


@invalid("stray-part", "warning", "It lies 30000 mm from the rest")
def plaster_30_m_away(b):
    return move(b, parts_of(typed(b, b.elemented_wall(), LAYERS))[2], 0, 30000, 0)


@invalid("stray-part", "warning", "It lies 3200 mm from the rest")
def largest_part_two_storeys_up(b):
    return move(b, parts_of(b.elemented_wall())[1], 0, 0, 6000)


@invalid("stray-part", "warning", "All of its parts lie 2000 mm")
def wall_moved_without_its_parts(b):
    wall = b.elemented_wall()
    b.opening(wall)
    for part in parts_of(wall):
        move(b, part, 0, 2000, 0)
    return wall


@invalid("stray-part", "warning", "It lies 41000 mm from the rest")
def slab_far_from_its_roof(b):
    roof = whole(b, "IfcRoof")
    add_part(b, roof, "IfcSlab", body=b.box((0, 0, 2800), (9000, 8000, 3000)))
    return add_part(b, roof, "IfcSlab", body=b.box((50000, 0, 2800), (59000, 8000, 3000)))


@valid("stray-part")
def cavity_as_wide_as_the_type_says(b):
    layers = ("Brick", 115), (None, 800), ("Block", 140)
    typed(b, b.elemented_wall(layers=layers), layers)


@valid("stray-part")
def studs_without_plates(b):
    wall = bare_wall(b)
    for x in range(0, 4000, 1200):
        member(b, wall, (x, 0, 0), (x + 45, 140, 2800))


@valid("stray-part")
def wall_on_both_sides_of_a_column(b):
    wall = bare_wall(b)
    for first, last in ((0, 1500), (2500, 4000)):
        add_part(b, wall, PART, body=b.box((first, 0, 0), (last, 300, 2800)))


@valid("stray-part")
def nibs_of_a_low_wall_on_both_sides_of_a_gate(b):
    wall = bare_wall(b)
    for first, last in ((0, 200), (3800, 4000)):
        add_part(b, wall, PART, body=b.box((first, 0, 0), (last, 300, 1000)))


@valid("stray-part")
def roof_of_a_house_and_its_garage(b):
    roof = whole(b, "IfcRoof")
    add_part(b, roof, "IfcSlab", body=b.box((0, 0, 2800), (9000, 8000, 3000)))
    add_part(b, roof, "IfcSlab", body=b.box((12000, 0, 2200), (15000, 6000, 2400)))


@invalid("parts-differ-from-type", "warning", "120 mm of Mineral wool")
def wool_thinner_than_the_types(b):
    return typed(b, b.elemented_wall(layers=(LAYERS[0], ("Mineral wool", 120), LAYERS[2])), LAYERS)


@invalid("parts-differ-from-type", "warning", "160 mm of Mineral wool, 115 mm of Brick")
def parts_in_another_order(b):
    return typed(b, b.elemented_wall(layers=(LAYERS[1], LAYERS[0], LAYERS[2])), LAYERS)


@invalid("parts-differ-from-type", "warning", "115 mm of Stone")
def part_of_another_material(b):
    return typed(b, b.elemented_wall(layers=(("Stone", 115), *LAYERS[1:])), LAYERS)


@valid("parts-differ-from-type")
def parts_from_the_other_side_with_air_and_two_boards_in_one(b):
    wall = b.elemented_wall(layers=(("Board", 25), (None, 40), ("Brick", 115)))
    typed(b, wall, [("Brick", 115), ("Air", 40), ("Board", 12.5), ("Board", 12.5), ("Air", 20)])


@valid("parts-differ-from-type")
def frame_in_the_layer_of_its_insulation(b):
    wall = frame(b, low=15)
    add_part(b, wall, "IfcPlate", body=b.box((0, 0, 0), (4000, 15, 2800)), material="OSB")
    typed(b, wall, [("OSB", 15), ("Mineral wool", 140)])


def add_widths(b, wall, widths):
    groups = [
        b.new(
            "IfcPhysicalComplexQuantity",
            name,
            None,
            [b.new("IfcQuantityLength", "Width", None, None, w / b.unit)],
            "Layer",
        )
        for name, w in widths.items()
    ]
    quantities = b.rooted("IfcElementQuantity", Name="Qto_WallBaseQuantities", Quantities=groups)
    b.rooted("IfcRelDefinesByProperties", RelatingPropertyDefinition=quantities, RelatedObjects=[wall])
    return wall


@invalid("parts-differ-from-type", "warning", "its constituents are 30 mm of Board", schemas=NEW)
def items_contradict_the_widths(b):
    return add_widths(b, b.reference_view_wall(), {"Board": 30.0, "Board (2)": 20.0, "Stud": 250.0})


@valid("parts-differ-from-type", schemas=NEW)
def items_as_wide_as_the_widths(b):
    add_widths(b, b.reference_view_wall(), {"Board": 20.0, "Board (2)": 20.0, "Stud": 260.0})


@invalid("member-in-opening", "warning", "cuts through 1 member of its frame")
def stud_in_a_window(b):
    wall = frame(b, studs=(0, 1500, 3955))
    b.opening(wall, filling="IfcWindow")
    return wall


@invalid("member-in-opening", "warning", "cuts through 1 member of its frame")
def window_moved_20_mm_into_its_jamb(b):
    wall = frame(b)
    b.opening(wall, (1020, -100, 900), (2020, 300, 2100), filling="IfcWindow")
    return wall


@valid("stray-part")
def our_frame_parted_by_a_door_that_is_higher(b):
    wall = b.wall(length=2400, height=1200, layers=[("Timber studs", 95)])
    b.opening(wall, (200, -100, 0), (2200, 300, 2100), filling="IfcDoor")
    wallwright.convert(b.ifc, "elemented", framing="metric-600")


@invalid("member-in-opening", "warning", "cuts through", fix="unsafe")
def window_put_into_our_own_frame(b):
    step_id = b.wall(length=1800, height=1200, layers=[("Timber studs", 95)]).id()
    wallwright.convert(b.ifc, "elemented", framing="metric-600")
    b.opening(b.ifc.by_id(step_id), (400, -100, 300), (1000, 300, 800), filling="IfcWindow")
    return b.ifc.by_id(step_id)


@valid("member-in-opening")
def sole_plate_under_a_door(b):
    b.opening(frame(b), (1000, -100, 0), (2000, 300, 2100), filling="IfcDoor")


@valid("member-in-opening")
def stud_drilled_and_notched(b):
    wall = frame(b)
    b.opening(wall, (900, 50, 500), (1100, 90, 540))
    b.opening(wall, (900, -10, 1000), (1100, 40, 1100))


@invalid("stray-part", "warning", "It lies 800 mm from the rest")
def screed_above_its_slab(b):
    return add_part(b, layered_slab(b), PART, body=b.box((0, 0, 1050), (5000, 4000, 1100)))


@invalid("parts-differ-from-type", "warning", "70 mm of Screed")
def screed_thinner_than_the_types(b):
    return typed(b, layered_slab(b), [("Concrete", 200), ("Screed", 70)])


@invalid("stray-part", "warning", "It lies 2000 mm from the rest")
def stud_beyond_the_end_of_its_frame(b):
    return member(b, frame(b), (6000, 0, 45), (6045, 140, 2755))


@invalid("stray-part", "warning", "All of its parts lie 3200 mm")
def wall_and_window_moved_up_without_the_parts(b):
    wall = b.elemented_wall()
    b.opening(wall, filling="IfcWindow")
    for part in parts_of(wall):
        move(b, part, 0, 0, -6000)
    return wall
