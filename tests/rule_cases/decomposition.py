from rule_cases.case import IFC2X3, IFC4, IFC4X3, NEW, OLD, add_part, invalid, parts_of, piece, valid, whole


@valid("elemented-case-without-parts", schemas=IFC4)
@valid("standard-case-with-parts")
@valid("unexpected-part-class")
@valid("unexpected-part-class", profile="strict")
@valid("part-not-placed-relative")
@valid("part-in-spatial-structure")
@valid("element-without-location")
@valid("multiple-wholes")
@valid("aggregation-cycle")
@valid("orphan-part")
@valid("broken-relationship")
@valid("material-on-whole")
@valid("part-without-material")
@valid("body-on-whole")
@valid("part-without-body")
@valid("missing-body")
def wall_of_layer_parts(b):
    b.opening(b.elemented_wall(), filling="IfcDoor")


@invalid("elemented-case-without-parts", "error", "no parts", schemas=IFC4, fix="safe")
def elemented_case_with_a_body_instead(b):
    return b.wall(ifc_class="IfcWallElementedCase")


@invalid("elemented-case-without-parts", "error", "no parts", schemas=IFC4, fix="safe")
def elemented_case_with_nothing(b):
    return b.wall(ifc_class="IfcWallElementedCase", body=None, material=None)


@valid("assembly-without-parts")
def truss(b):
    add_part(b, whole(b))


@invalid("assembly-without-parts", "error", "no parts")
def empty_assembly(b):
    return whole(b)


@invalid("assembly-without-parts", "error", "no parts", schemas=IFC2X3)
def nesting_is_no_aggregation(b):
    assembly = whole(b)
    b.rooted("IfcRelNests", RelatingObject=assembly, RelatedObjects=[piece(b, "IfcMember")])
    return assembly


@invalid("standard-case-with-parts", "error", "3 parts", schemas=OLD, fix="safe")
def standard_case_of_layer_parts(b):
    return b.elemented_wall(ifc_class="IfcWallStandardCase")


@invalid("unexpected-part-class", "warning", "IfcMechanicalFastener")
def column_in_wall(b):
    return add_part(b, b.elemented_wall(), "IfcColumn")


@valid("unexpected-part-class")
@valid("opening-on-part")
def fastener_in_wall_and_column_in_stair(b):
    add_part(b, b.elemented_wall(), "IfcMechanicalFastener")
    b.opening(add_part(b, whole(b, "IfcStair"), "IfcColumn"))


@invalid("unexpected-part-class", "error", "or IfcBeam", schemas=IFC4, profile="strict")
def fastener_in_elemented_case(b):
    return add_part(b, b.elemented_wall(), "IfcMechanicalFastener")


@invalid("unexpected-part-class", "warning", "or IfcMember", profile="strict")
def plate_in_plain_wall(b):
    return add_part(b, b.elemented_wall(ifc_class="IfcWall"), "IfcPlate")


@invalid("unexpected-part-class", "warning", "IfcStairFlight", profile="strict")
def column_in_stair(b):
    return add_part(b, whole(b, "IfcStair"), "IfcColumn")


@invalid("part-not-placed-relative", "error", "relative to IfcBuildingStorey", fix="safe")
def stud_placed_in_storey(b):
    return add_part(b, b.elemented_wall(at=(500, 700, 0), degrees=30), parent=b.storey, at=(501, 602, 3))


@invalid("part-not-placed-relative", "error", "not relative to its whole", fix="safe")
def stud_placed_relative_to_wall_and_not_frame(b):
    wall = b.elemented_wall()
    frame = add_part(b, wall, "IfcElementAssembly", body=None, material=None, degrees=90)
    return add_part(b, frame, parent=wall)


@invalid("part-not-placed-relative", "warning", "world coordinates", fix="safe")
def member_placed_in_world(b):
    member = add_part(b, whole(b, at=(0, 0, 900)))
    member.ObjectPlacement.PlacementRelTo = None
    return member


@invalid("part-not-placed-relative", "warning", "not relative", schemas=NEW, fix="safe")
def member_shares_the_placement_of_its_whole(b):
    assembly = whole(b, at=(0, 0, 900))
    member = add_part(b, assembly)
    member.ObjectPlacement = assembly.ObjectPlacement
    return member


@invalid("part-not-placed-relative", "warning", "not relative")
def whole_hangs_from_its_part(b):
    member = piece(b, "IfcMember")
    b.aggregate(whole(b, parent=member), member)
    return member


@valid("part-not-placed-relative", schemas=IFC4X3)
def member_placed_along_an_alignment(b):
    add_part(b, whole(b)).ObjectPlacement = b.new("IfcLinearPlacement")


@invalid("part-in-spatial-structure", "error", "Ground floor", fix="safe")
def part_in_the_storey_of_its_wall(b):
    part = parts_of(b.elemented_wall())[0]
    b.contain(part)
    return part


@invalid("part-in-spatial-structure", "error", "Attic", fix="unsafe")
def part_in_another_storey(b):
    part = parts_of(b.elemented_wall())[0]
    b.contain(part, storey=b.add_storey("Attic", 3000))
    return part


@invalid("part-in-spatial-structure", "error", "Ground floor", also=("element-without-location",))
def part_in_storey_instead_of_its_whole(b):
    part = add_part(b, b.element("IfcCurtainWall"))
    b.contain(part)
    return part


@invalid("part-in-spatial-structure", "error", "only for elements", profile="strict")
def port_in_storey(b):
    return whole(b, "IfcDistributionPort")


@invalid("element-without-location", "warning", "no storey", fix="unsafe")
def wall_in_no_storey(b):
    return piece(b, "IfcWall")


@valid("element-without-location")
@invalid("element-without-location", "warning", "no storey", profile="strict", fix="unsafe")
def column_in_no_storey(b):
    return piece(b, "IfcColumn")


@valid("element-without-location", profile="strict")
def projection_and_nested_accessory(b):
    wall = b.wall()
    b.rooted(
        "IfcRelProjectsElement", RelatingElement=wall, RelatedFeatureElement=piece(b, "IfcProjectionElement")
    )
    b.rooted("IfcRelNests", RelatingObject=wall, RelatedObjects=[piece(b, "IfcDiscreteAccessory")])


@invalid("multiple-wholes", "error", "and is a part of", also=("duplicate-element",))
def part_of_two_walls(b):
    part = parts_of(b.elemented_wall())[0]
    b.aggregate(b.elemented_wall("Other"), part)
    return part


@invalid("multiple-wholes", "error", "Attic")
def wall_in_two_storeys(b):
    wall = b.wall()
    b.contain(wall, storey=b.add_storey("Attic", 3000))
    return wall


@invalid("multiple-wholes", "error", "and voids", fix="safe")
def opening_in_storey(b):
    opening = b.opening(b.wall())
    b.contain(opening)
    return opening


@invalid("multiple-wholes", "error", "and voids")
def opening_of_two_walls_in_storey(b):
    opening = b.opening(b.wall())
    other = b.wall("Other", at=(0, 500, 0))
    b.rooted("IfcRelVoidsElement", RelatingBuildingElement=other, RelatedOpeningElement=opening)
    b.contain(opening)
    return opening


@invalid("aggregation-cycle", "error", 'through IfcBuildingElementPart "Brick"')
def wall_is_part_of_its_part(b):
    wall = b.elemented_wall()
    b.aggregate(parts_of(wall)[0], wall)
    return wall


@invalid("aggregation-cycle", "error", "part of itself.")
def wall_is_its_own_part(b):
    wall = b.wall()
    b.aggregate(wall, wall)
    return wall


def nest(b, levels):
    top = inner = whole(b)
    for _ in range(levels - 1):
        inner = add_part(b, inner, "IfcElementAssembly", body=None, material=None)
    add_part(b, inner)
    return top


@valid("nesting-too-deep")
def five_levels(b):
    nest(b, 5)


@invalid("nesting-too-deep", "warning", "7 levels deep, and the limit is 5")
def seven_levels(b):
    return nest(b, 7)


@invalid("orphan-part", "warning", "no element aggregates it")
def part_of_nothing(b):
    return piece(b, "IfcBuildingElementPart")


@valid("orphan-part", schemas=NEW)
def part_of_a_type(b):
    b.aggregate(b.add_type(), piece(b, "IfcBuildingElementPart"))


@valid("filling-is-part")
@valid("opening-on-part")
@valid("material-on-opening")
@valid("opening-misses-wall")
def door_in_wall(b):
    b.opening(b.wall(), filling="IfcDoor")


@invalid("filling-is-part", "warning", "also its part", fix="safe")
def door_is_part_instead_of_contained(b):
    wall = b.elemented_wall()
    door = b.opening(wall, filling="IfcDoor").HasFillings[0].RelatedBuildingElement
    b.ifc.remove(door.ContainedInStructure[0])
    b.aggregate(wall, door)
    return door


@invalid("filling-is-part", "warning", "also its part", fix="safe")
def window_makes_no_whole_of_a_standard_case(b):
    wall = b.wall()
    window = b.opening(wall, filling="IfcWindow").HasFillings[0].RelatedBuildingElement
    b.aggregate(wall, window)
    return window


def window_of(b, assembly):
    window = b.opening(assembly, filling="IfcWindow").HasFillings[0].RelatedBuildingElement
    b.ifc.remove(window.ContainedInStructure[0])
    window.ObjectPlacement = b.placement(assembly)
    b.aggregate(assembly, window)
    return window


@invalid("filling-is-part", "warning", "IfcElementAssembly", fix="safe")
def window_is_part_of_the_assembly_that_it_voids(b):
    panel = whole(b)
    add_part(b, panel, body=b.box((0, 0, 0), (4000, 200, 2800)))
    return window_of(b, panel)


@valid("filling-is-part")
def assembly_of_nothing_but_its_window(b):
    window_of(b, whole(b))


@invalid("opening-on-part", "warning", "Brick", schemas=NEW, fix="unsafe")
@invalid("opening-on-part", "info", "Brick", schemas=IFC2X3)
def opening_in_one_layer(b):
    opening = b.opening(parts_of(b.elemented_wall())[0])
    if b.schema != "IFC2X3":
        opening.PredefinedType = "RECESS"
    return opening


@invalid("opening-on-part", "warning", "Brick", schemas=NEW)
def door_in_one_layer(b):
    return b.opening(parts_of(b.elemented_wall())[0], filling="IfcDoor")


@valid("opening-on-part", also=("unexpected-part-class",))
def opening_in_a_wall_of_a_wall(b):
    b.opening(add_part(b, b.elemented_wall(), "IfcWall"), low=(50, -100, 0))


@invalid("broken-relationship", "error", "RelatedObjects is empty", fix="safe")
def material_of_nothing(b):
    return b.rooted("IfcRelAssociatesMaterial", RelatingMaterial=b.material("Brick"), RelatedObjects=[])


@invalid("broken-relationship", "error", "RelatingType is empty", fix="safe")
def typed_by_nothing(b):
    return b.rooted("IfcRelDefinesByType", RelatedObjects=[b.wall()])


@invalid("broken-relationship", "error", "RelatedOpeningElement is empty", fix="safe")
def voided_by_nothing(b):
    return b.rooted("IfcRelVoidsElement", RelatingBuildingElement=b.wall())


@invalid("broken-relationship", "error", 'holds IfcMaterial "Brick"', fix="unsafe")
def material_among_the_parts(b):
    relationship = b.elemented_wall().IsDecomposedBy[0]
    relationship.RelatedObjects = [*relationship.RelatedObjects, b.material("Brick")]
    return relationship
