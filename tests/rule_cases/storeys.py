"""Elements that are listed in another storey than the one where they stand."""

from rule_cases.case import invalid, valid
from rule_cases.solids import slab


def storeys(b, *elevations):
    return [b.add_storey(f"Level {elevation}", elevation) for elevation in elevations or (3000, 6000)]


def list_in(b, element, storey):
    b.ifc.remove(element.ContainedInStructure[0])
    b.contain(element, storey=storey)
    return element


def window_in(b, wall, sill):
    opening = b.opening(wall, (1000, -100, sill), (2000, 400, sill + 1200), filling="IfcWindow")
    return opening.HasFillings[0].RelatedBuildingElement


@invalid(
    "wrong-storey", "warning", '3000 to 5800 mm, which is in IfcBuildingStorey "Level 3000"', fix="unsafe"
)
def wall_one_storey_up(b):
    storeys(b)
    return b.wall(at=(0, 0, 3000))


@invalid("wrong-storey", "warning", '"Ground floor"', fix="unsafe")
def wall_of_parts_listed_one_storey_up(b):
    return list_in(b, b.elemented_wall(), storeys(b)[0])


@invalid("wrong-storey", "warning", '"Level 6000"', fix="unsafe")
def slab_two_storeys_up(b):
    storeys(b)
    return slab(b, at=(0, 0, 6000))


@invalid("wrong-storey", "warning", '"Level 3000"', fix="unsafe")
def ceiling_of_the_storey_above(b):
    storeys(b)
    return slab(b, "IfcCovering", at=(0, 0, 5800))


@invalid("wrong-storey", "warning", '"Level 3000" and')
def wall_on_a_level_of_two_storeys(b):
    storeys(b, 3000, 3000)
    return b.wall(at=(0, 0, 3000))


@invalid("wrong-storey", "warning", '"Level 3000"', fix="unsafe")
def storeys_that_only_their_elevations_tell_apart(b):
    for storey in storeys(b):
        storey.ObjectPlacement = b.placement(b.building)
    return b.wall(at=(0, 0, 3000))


@invalid("wrong-storey", "warning", "stands in IfcWall", fix="unsafe")
def window_listed_above_its_wall(b):
    return list_in(b, window_in(b, b.wall(), 900), storeys(b)[0])


@valid("wrong-storey")
def windows_of_a_wall_through_two_storeys(b):
    wall = b.wall(height=6000)
    list_in(b, window_in(b, wall, 3900), storeys(b)[0])
    window_in(b, wall, 2400 + 300)


@valid("wrong-storey")
def foundation_and_parapet(b):
    storeys(b, -3000, 3000)
    b.wall(at=(0, 0, -1200), height=1200)
    b.wall(at=(0, 0, 3000), height=1100)
    b.wall("Foundation 300", at=(0, 1000, -2800))


@valid("wrong-storey")
def slabs_at_the_bottom_and_the_top(b):
    storeys(b, -3000, 3000, 6000)
    slab(b)
    slab(b, at=(0, 0, 3200))


@valid("wrong-storey")
def split_levels(b):
    storeys(b, 1400, 2800, 4200)
    b.wall(at=(0, 0, 1400))
    slab(b, "IfcCovering", at=(0, 1000, 2700))


@valid("wrong-storey")
def storey_of_another_building(b):
    b.building = b.rooted("IfcBuilding", ObjectPlacement=b.placement(), CompositionType="ELEMENT")
    b.aggregate(b.project, b.building)
    storeys(b)
    b.wall(at=(0, 0, 6000))
