from rule_cases.case import (
    IFC2X3,
    LAYERED,
    NEW,
    OLD,
    add_part,
    add_shape,
    invalid,
    parts_of,
    shape_of,
    valid,
    whole,
)

BODY = (0, 0, 0), (4000, 300, 2800)
FOOTPRINT = [(0, 0), (4000, 0), (4000, 300), (0, 300)]


@valid("missing-axis")
@valid("missing-body")
@valid("body-not-extruded")
@valid("extrusion-not-vertical")
@valid("axis-not-line-or-arc")
@valid("axis-not-along-x")
@valid("thickness-not-constant")
@valid("invalid-axis")
@valid("duplicate-representation")
@valid("unknown-representation-label")
@valid("items-do-not-match-type")
@valid("broken-placement")
def gable_arc_and_line_of_three_points(b):
    b.wall(body=b.clipped(b.box(*BODY), (0, 0, 2000), (-1, 0, 2)), degrees=33)
    b.wall(radius=2500, at=b.aside())
    b.wall(axis=b.polyline([(0, 0), (1000, 0), (4000, 0)]), at=b.aside())


@invalid("body-on-whole", "error", "so do its parts", fix="unsafe")
def body_on_wall_and_parts(b):
    return b.elemented_wall(body=b.box(*BODY))


@invalid("body-on-whole", "warning", "so do its parts")
def body_on_truss_that_its_members_do_not_fill(b):
    truss = whole(b, body=b.box(*BODY))
    add_part(b, truss)
    return truss


@invalid("body-on-whole", "warning", "so do its parts", fix="unsafe")
def body_on_cage_and_bars(b):
    cage = whole(b, body=b.box((0, 0, 0), (4000, 12, 12)))
    bar = b.element(
        "IfcReinforcingBar", "Bar", parent=cage, material="Steel", body=b.box((0, 0, 0), (4000, 12, 12))
    )
    b.aggregate(cage, bar)
    return cage


@invalid("body-on-whole", "warning", "belongs on its parts")
def body_on_wall_only(b):
    wall = b.wall(ifc_class="IfcWall", material=None)
    add_part(b, wall, body=None)
    return wall


@invalid("part-without-body", "warning", "no Body")
def stud_without_body(b):
    return add_part(b, b.elemented_wall(), body=None)


@invalid("missing-axis", LAYERED, "no Axis", fix="safe")
def straight_wall_without_axis(b):
    return b.wall(axis=None, offset=-150)


@invalid("missing-axis", LAYERED, "no Axis", fix="safe")
def curved_wall_without_axis(b):
    return b.wall(axis=None, radius=-3000)


@invalid("missing-axis", LAYERED, "no Axis")
def wall_along_y_without_axis(b):
    return b.wall(axis=None, body=b.extrusion([(0, 0), (3000, 4000), (2760, 4180), (-240, 180)], 2800))


@valid("missing-axis")
@valid("body-not-extruded")
def plain_wall_that_is_a_brep(b):
    b.wall(ifc_class="IfcWall", axis=None, material="Brick", body=b.mesh_box(*BODY))


@invalid("missing-body", LAYERED, "no Body")
def layered_wall_without_body(b):
    return b.wall(body=None)


@invalid("missing-body", "warning", "no Body")
def plain_wall_without_body(b):
    return b.wall(ifc_class="IfcWall", body=None, material="Brick")


@invalid("body-not-extruded", "error", "IfcFacetedBrep", schemas=OLD, fix="safe")
def brep_standard_case(b):
    return b.wall(body=b.mesh_box(*BODY))


@invalid("body-not-extruded", "warning", "IfcTriangulatedFaceSet", schemas=NEW)
def tessellated_layered_wall(b):
    return b.wall(ifc_class="IfcWall", body=b.mesh_box(*BODY, tessellated=True))


@invalid("body-not-extruded", LAYERED, "IfcMappedItem", fix="safe")
def mapped_gable(b):
    gable = b.clipped(b.box((0, -100, 0), (4000, 200, 2800)), (0, 0, 2000), (-1, 0, 2))
    return b.wall(body=b.mapped(gable, at=(0, 100, 0)))


@invalid("extrusion-not-vertical", LAYERED, "45° to the wall's")
def leaning_extrusion(b):
    return b.wall(body=b.extrusion(FOOTPRINT, 2800, direction=(0, 1, 1)))


@invalid("extrusion-not-vertical", LAYERED, "45° to the world's")
def leaning_placement(b):
    wall = b.wall()
    wall.ObjectPlacement.RelativePlacement = b.position(z=(0, 1, 1))
    return wall


@valid("extrusion-not-vertical")
def down_a_flipped_position(b):
    outline = [(x, -y) for x, y in FOOTPRINT]
    b.wall(body=b.extrusion(outline, 2800, b.position(z=(0, 0, -1)), direction=(0, 0, -1)))


@invalid("axis-not-line-or-arc", LAYERED, "2 segments")
def kinked_axis(b):
    return b.wall(axis=b.polyline([(0, 0), (2000, 40), (4000, 0)]))


@invalid("axis-not-along-x", LAYERED, "runs at 180°")
def reversed_axis(b):
    return b.wall(axis=b.polyline([(4000, 0), (0, 0)]))


@invalid("axis-not-along-x", LAYERED, "runs at 1.432°")
def turned_axis(b):
    return b.wall(axis=b.polyline([(0, 0), (4000, 100)]))


@invalid("axis-not-along-x", LAYERED, "runs at 90°")
def wall_drawn_along_y(b):
    return b.wall(axis=b.polyline([(0, 0), (0, 4000)]), body=b.box((-300, 0, 0), (0, 4000, 2800)))


@invalid("thickness-not-constant", LAYERED, "drifts 50 mm")
def tapered_wall(b):
    return b.wall(body=b.extrusion([(0, 0), (4000, 0), (4000, 350), (0, 300)], 2800))


@invalid("invalid-axis", "error", "ends where it starts")
def closed_axis(b):
    return b.wall(axis=b.polyline(FOOTPRINT, closed=True))


@invalid("invalid-axis", "error", "no length")
def axis_of_one_point_twice(b):
    return b.elemented_wall(axis=b.polyline([(0, 0), (0, 0)]))


@invalid("invalid-axis", "error", "IfcLine")
def endless_axis(b):
    return b.wall(axis=b.new("IfcLine", b.point(0, 0), b.new("IfcVector", b.direction(1, 0), 1.0)))


def with_surface(b, surface):
    wall = b.elemented_wall()
    add_shape(wall, b.representation("Surface", surface, kind="GeometricSet"))
    return wall


@valid("invalid-surface")
def bounded_plane(b):
    plane, outline = b.new("IfcPlane", b.position()), b.polyline(FOOTPRINT, closed=True)
    with_surface(b, b.new("IfcCurveBoundedPlane", plane, outline, []))


@invalid("invalid-surface", "warning", "an IfcPlane")
def endless_plane(b):
    return with_surface(b, b.new("IfcPlane", b.position()))


@invalid("opening-misses-wall", "warning", "does not touch")
def opening_past_the_end(b):
    return b.opening(b.wall(), low=(4005, -1000, 0), high=(5000, 1000, 2000))


@invalid("opening-misses-wall", "warning", "does not touch")
def opening_above_the_slope(b):
    wall = b.wall(body=b.clipped(b.box(*BODY), (0, 0, 1000), (-1, 0, 4)))
    return b.opening(wall, low=(100, -1000, 2000), high=(900, 1000, 2500))


@invalid("opening-misses-wall", "warning", "does not touch")
def opening_inside_the_curve(b):
    return b.opening(b.wall(radius=3000), low=(0, 1500, 0), high=(500, 2000, 2000))


@invalid("opening-misses-wall", "warning", "does not touch")
def opening_in_the_air_gap(b):
    wall = b.elemented_wall(layers=(("Brick", 100), (None, 100), ("Block", 100)))
    return b.opening(wall, low=(0, 120, 0), high=(500, 180, 2000))


@valid("opening-misses-wall")
def opening_that_is_already_cut(b):
    halves = [b.mesh_box((x, 0, 0), (x + 1000, 300, 2800)) for x in (0, 2000)]
    b.opening(b.wall(ifc_class="IfcWall", body=halves, material="Brick"))


@invalid("duplicate-representation", "error", '2 representations called "Body" in one context', fix="safe")
def two_equal_bodies(b):
    wall = b.wall()
    add_shape(wall, b.representation("Body", b.box(*BODY)))
    return wall


@invalid("duplicate-representation", "error", "Body")
def two_bodies_of_which_one_is_coloured(b):
    wall, box = b.wall(), b.box(*BODY)
    b.new("IfcStyledItem", box, [b.new("IfcSurfaceStyle", "Red")])
    add_shape(wall, b.representation("Body", box))
    return wall


@invalid("duplicate-representation", "warning", '"Axis".', fix="unsafe")
def axes_in_two_contexts(b):
    wall = b.wall()
    add_shape(
        wall,
        b.new("IfcShapeRepresentation", b.contexts["Body"], "Axis", "Curve2D", shape_of(wall, "Axis").Items),
    )
    return wall


@valid("unknown-representation-label", schemas=IFC2X3)
@invalid("unknown-representation-label", "warning", 'is spelt "Body"', schemas=NEW, fix="safe")
def body_in_capitals(b):
    wall = b.wall()
    shape_of(wall, "Body").RepresentationIdentifier = "BODY"
    return wall


@valid("missing-body", schemas=IFC2X3)
@invalid("unknown-representation-label", "warning", '"Solid"', schemas=NEW)
def body_by_another_name(b):
    wall = b.wall()
    shape_of(wall, "Body").RepresentationIdentifier = "Solid"
    return wall


@valid("unknown-representation-label", schemas=NEW)
@invalid("unknown-representation-label", "warning", "IFC2X3 does not know", schemas=IFC2X3)
def type_of_a_later_schema(b):
    wall = b.wall()
    shape_of(wall, "Axis").RepresentationType = "Curve"
    return wall


@invalid("items-do-not-match-type", "error", "type Brep, but holds an IfcExtrudedAreaSolid", fix="safe")
def extrusion_called_a_brep(b):
    wall = b.wall()
    shape_of(wall, "Body").RepresentationType = "Brep"
    return wall


@invalid("items-do-not-match-type", "error", "a 3D IfcPolyline", fix="safe")
def spatial_axis_called_flat(b):
    return b.wall(axis=b.polyline([(0, 0, 0), (4000, 0, 0)]))


@invalid("items-do-not-match-type", "error", "IfcPolyline")
def solid_and_curve_together(b):
    return add_part(b, whole(b), body=[b.box(*BODY), b.polyline(FOOTPRINT)])


@invalid("items-do-not-match-type", "error", "mapped Body", fix="safe")
def wrong_type_in_a_shape_that_is_mapped_twice(b):
    truss, item = whole(b), b.mapped(b.box(*BODY))
    item.MappingSource.MappedRepresentation.RepresentationType = "Clipping"
    members = [add_part(b, truss, body=item) for _ in range(2)]
    return members[0]


@valid("mapped-shape-mismatch")
def two_mapped_extrusions(b):
    add_part(b, whole(b), body=[b.mapped(b.box(*BODY)), b.mapped(b.box(*BODY))])


@invalid("mapped-shape-mismatch", "warning", 'maps "Box"')
def body_maps_a_box(b):
    item = b.mapped(b.box(*BODY))
    item.MappingSource.MappedRepresentation.RepresentationIdentifier = "Box"
    return add_part(b, whole(b), body=item)


@invalid("mapped-shape-mismatch", "warning", '"SweptSolid" and "Brep"')
def mapped_extrusion_and_brep(b):
    return add_part(b, whole(b), body=[b.mapped(b.box(*BODY)), b.mapped(b.mesh_box(*BODY))])


@invalid("broken-placement", "error", "loops")
def wall_placed_relative_to_its_part(b):
    wall = b.elemented_wall()
    b.opening(wall)
    wall.ObjectPlacement.PlacementRelTo = parts_of(wall)[0].ObjectPlacement
    return wall


@invalid("broken-placement", "error", "7 coordinates")
def point_with_thousands_separators(b):
    wall = b.wall()
    wall.ObjectPlacement.RelativePlacement.Location.Coordinates = [1.0] * 7
    return wall


@invalid("broken-placement", "error", "no placement")
def part_with_shape_and_no_placement(b):
    part = parts_of(b.elemented_wall())[0]
    part.ObjectPlacement = None
    return part


@valid("invalid-axis", schemas=NEW)
def swept_profile_with_an_upright_axis(b):
    body, axis = b.box((0, 0, 0), (600, 300, 2800)), b.polyline([(0, 0, 0), (0, 0, 2800)])
    profile = b.new("IfcMaterialProfile", Material=b.material("Concrete"), Profile=body.SweptArea)
    usage = b.new("IfcMaterialProfileSetUsage", b.new("IfcMaterialProfileSet", MaterialProfiles=[profile]))
    wall = b.wall(ifc_class="IfcWall", body=body, axis=axis, material=usage)
    shape_of(wall, "Axis").RepresentationType = "Curve3D"
