import math

import ifcopenshell.geom
import ifcopenshell.util.element
import pytest

import wallwright
from building import LAYERS, SCHEMAS, Building
from converting import (
    bounds,
    colours,
    convert,
    errors,
    material_of,
    paint,
    parts_of,
    refusal,
    shape_of,
    statements,
    volume,
)
from wallwright.conversion.to_parts import plan as elemented

FACE = 4000 * 2800
STRICT = wallwright.Settings(profile="strict")


def to_parts(b, wall, **options):
    wall, result = convert(b.ifc, wall, "elemented", **options)
    assert result.parts == len(parts_of(wall))
    return parts_of(wall)


def spans(parts):
    return [(material_of(part).Name, round(bounds(part)[1], 3), round(bounds(part)[4], 3)) for part in parts]


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("unit", ["mm", "ft"])
def test_each_layer_becomes_a_part(schema, unit):
    b = Building(schema, unit)
    wall, _ = convert(b.ifc, b.wall(at=(5000, 7000, 0), degrees=30), "elemented")
    parts = parts_of(wall)
    assert spans(parts) == [("Brick", 0, 115), ("Mineral wool", 115, 275), ("Plaster", 275, 300)]
    assert [volume(part) for part in parts] == pytest.approx([FACE * t for _, t in LAYERS])
    assert all(part.ObjectPlacement.PlacementRelTo == wall.ObjectPlacement for part in parts)
    assert not any(part.ContainedInStructure for part in parts)
    assert shape_of(wall, "Axis")
    assert not shape_of(wall, "Body")
    assert not material_of(wall)


def test_the_sense_turns_the_layers_but_not_the_offset():
    b = Building()
    parts = to_parts(b, b.wall(sense="NEGATIVE", offset=40))
    assert spans(parts) == [("Brick", -75, 40), ("Mineral wool", -235, -75), ("Plaster", -260, -235)]


@pytest.mark.parametrize(
    ("schema", "old", "choice", "new"),
    [
        ("IFC2X3", "IfcWallStandardCase", "auto", "IfcWall"),
        ("IFC2X3", "IfcWallStandardCase", "case", "IfcWall"),
        ("IFC4", "IfcWallStandardCase", "auto", "IfcWallElementedCase"),
        ("IFC4", "IfcWallStandardCase", "plain", "IfcWall"),
        ("IFC4", "IfcWall", "auto", "IfcWall"),
        ("IFC4", "IfcWall", "case", "IfcWallElementedCase"),
        ("IFC4X3", "IfcWallStandardCase", "auto", "IfcWall"),
    ],
)
def test_classes(schema, old, choice, new):
    b = Building(schema)
    wall, _ = convert(b.ifc, b.wall(ifc_class=old), "elemented", wall_class=choice)
    assert wall.is_a() == new


def test_the_wall_keeps_its_identity_and_its_relationships():
    b = Building()
    wall = b.wall("North")
    opening, wall_type = b.opening(wall, filling="IfcWindow"), b.add_type(wall)
    b.add_properties(wall, "Pset_WallCommon", Reference="W1")
    global_id = wall.GlobalId
    wall, _ = convert(b.ifc, wall, "elemented")
    assert (wall.GlobalId, wall.Name) == (global_id, "North")
    assert wall.HasOpenings[0].RelatedOpeningElement == opening
    assert wall.IsTypedBy[0].RelatingType == wall_type
    assert wall.ContainedInStructure[0].RelatingStructure == b.storey
    assert ifcopenshell.util.element.get_pset(wall, "Pset_WallCommon", "Reference") == "W1"
    assert [volume(part) for part in parts_of(wall)] == pytest.approx(
        [(FACE - 1000 * 1200) * t for _, t in LAYERS]
    )


def test_mitred_ends_come_with_the_footprint():
    b = Building()
    parts = to_parts(b, b.wall(body=b.extrusion([(0, 0), (4000, 0), (3700, 300), (300, 300)], 2800)))
    middles = (57.5, 195, 287.5)
    expected = [(4000 - 2 * middle) * t * 2800 for middle, (_, t) in zip(middles, LAYERS, strict=True)]
    assert [volume(part) for part in parts] == pytest.approx(expected)


def test_nested_clippings_apply_to_every_part():
    b = Building()
    gable = b.clipped(b.box((0, 0, 0), (4000, 300, 4000)), (0, 0, 2000), (-1, 0, 1))
    parts = to_parts(b, b.wall(body=b.clipped(gable, (4000, 0, 2000), (1, 0, 1))))
    assert [volume(part) for part in parts] == pytest.approx(
        [(4000 * 2000 + 2000 * 2000) * t for _, t in LAYERS]
    )
    assert {shape_of(part, "Body").RepresentationType for part in parts} == {"Clipping"}


def test_a_chain_of_clippings_may_be_any_length():
    b = Building()
    body = b.box((0, 0, 0), (4000, 300, 2800))
    for n in range(1100):
        body = b.clipped(body, (0, 0, 2000 + n), (0, 0, 1))
    b.wall(body=body)
    assert [result.parts for result in wallwright.convert(b.ifc, "elemented")] == [3]


def test_a_subtracted_solid_stays_subtracted():
    b = Building()
    notch = b.box((1000, -10, 2000), (2000, 115, 3000))
    body = b.new("IfcBooleanResult", "DIFFERENCE", b.box((0, 0, 0), (4000, 300, 2800)), notch)
    parts = to_parts(b, b.wall(ifc_class="IfcWall", body=body))
    assert [volume(part) for part in parts] == pytest.approx(
        [(FACE - 1000 * 800) * 115, FACE * 160, FACE * 25]
    )


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize("radius", [5000, -5000])
def test_a_curved_wall_gives_rings_with_true_arcs(schema, radius):
    b = Building(schema)
    parts = to_parts(b, b.wall(radius=radius))
    middles = (57.5, 195, 287.5)
    expected = [FACE * (1 - middle / radius) * t for middle, (_, t) in zip(middles, LAYERS, strict=True)]
    assert [volume(part) for part in parts] == pytest.approx(expected, rel=0.005)
    circles = [each for part in parts for each in b.ifc.traverse(part) if each.is_a("IfcCircle")]
    radii = sorted(abs(radius - edge) for edge in (0, 115, 115, 275, 275, 300))
    assert sorted(circle.Radius for circle in circles) == pytest.approx(radii, abs=1e-4)


def test_layers_are_measured_from_an_axis_that_is_offset_and_turned():
    b = Building()
    axis, body = b.polyline([(500, 0), (500, 4000)]), b.box((200, 0, 0), (500, 4000, 2800))
    parts = to_parts(b, b.wall(ifc_class="IfcWall", axis=axis, body=body))
    assert [(bounds(part)[0], bounds(part)[3]) for part in parts] == [
        pytest.approx(x) for x in ((385, 500), (225, 385), (200, 225))
    ]


def test_an_axis_may_go_round_a_corner():
    b = Building()
    axis = b.polyline([(0, 0), (4000, 0), (4000, 3000)])
    body = b.extrusion([(0, 0), (4000, 0), (4000, 3000), (3700, 3000), (3700, 300), (0, 300)], 2800)
    parts = to_parts(b, b.wall(ifc_class="IfcWall", axis=axis, body=body))
    expected = [
        (7000 - 2 * middle) * t * 2800 for middle, (_, t) in zip((57.5, 195, 287.5), LAYERS, strict=True)
    ]
    assert [volume(part) for part in parts] == pytest.approx(expected)


BODIES = {
    "no axis": lambda b: {"axis": None},
    "flipped": lambda b: {
        "body": b.extrusion(
            [(0, 0), (4000, 0), (4000, -300), (0, -300)], 2800, b.position(z=(0, 0, -1)), (0, 0, -1)
        )
    },
    "elevation": lambda b: {
        "body": b.extrusion(
            [(0, 0), (4000, 0), (4000, 2800), (0, 2800)], 300, b.position((0, 300, 0), (0, -1, 0))
        )
    },
    "section": lambda b: {
        "body": b.extrusion(
            [(0, 0), (300, 0), (300, 2800), (0, 2800)], 4000, b.position(z=(1, 0, 0), x=(0, 1, 0))
        )
    },
    "two items": lambda b: {
        "body": [b.box((0, 0, 0), (4000, 300, 1000)), b.box((0, 0, 1000), (4000, 300, 2800))]
    },
    "mapped": lambda b: {
        "body": b.mapped(b.box((-500, 0, 0), (1500, 150, 1400)), at=(1000, 0, 0), Scale=2.0)
    },
    "mirrored": lambda b: {
        "body": b.mapped(b.box((0, -300, 0), (4000, 0, 2800)), Axis2=b.direction(0, -1, 0))
    },
    "brep": lambda b: {"body": b.mesh_box((0, 0, 0), (4000, 300, 2800))},
    "inside out": lambda b: {"body": b.mesh_box((0, 0, 0), (4000, 300, 2800), inside_out=True)},
    "tessellation": lambda b: {"body": b.mesh_box((0, 0, 0), (4000, 300, 2800), tessellated=True)},
    "union": lambda b: {
        "body": b.new(
            "IfcBooleanResult",
            "UNION",
            b.box((0, 0, 0), (3000, 300, 2800)),
            b.box((2000, 0, 0), (4000, 300, 2800)),
        )
    },
}


@pytest.mark.parametrize("form", BODIES)
def test_one_box_however_it_is_modelled(form):
    b = Building()
    wall = b.wall(ifc_class="IfcWall", **BODIES[form](b))
    parts = to_parts(b, wall)
    assert spans(parts) == [("Brick", 0, 115), ("Mineral wool", 115, 275), ("Plaster", 275, 300)]
    assert [volume(part) for part in parts] == pytest.approx([FACE * t for _, t in LAYERS])
    wall, _ = convert(b.ifc, wall, "standard")
    assert bounds(wall) == pytest.approx([0, 0, 0, 4000, 300, 2800], abs=1e-3)
    assert volume(wall) == pytest.approx(FACE * 300)


def test_a_brep_in_ifc2x3_gives_breps_of_whole_faces():
    b = Building("IFC2X3")
    parts = to_parts(b, b.wall(ifc_class="IfcWall", body=b.mesh_box((0, 0, 0), (4000, 300, 2800))))
    assert [len(shape_of(part, "Body").Items[0].Outer.CfsFaces) for part in parts] == [6, 6, 6]
    assert [volume(part) for part in parts] == pytest.approx([FACE * t for _, t in LAYERS])


def test_a_body_that_only_the_kernel_reads_is_noted_as_approximate():
    b = Building()
    position = b.new("IfcAxis2Placement2D", b.point(2000, 150))
    profile = b.new("IfcRoundedRectangleProfileDef", "AREA", None, position, 4000.0, 300.0, 100.0)
    body = b.new("IfcExtrudedAreaSolid", profile, b.position(), b.direction(0, 0, 1), 2800.0)
    wall, result = convert(b.ifc, b.wall(body=body), "elemented")
    assert sum(map(volume, parts_of(wall))) == pytest.approx(
        (4000 * 300 - (4 - math.pi) * 100**2) * 2800, rel=1e-3
    )
    assert "within 0.5 mm" in result.notes[0]


def test_gaps_and_membranes_get_no_part_and_a_repeated_material_gets_two():
    b = Building()
    layers = [("Board", 12), ("Foil", 0), (None, 30), ("Air barrier", 2), ("Air gap", 20), ("Board", 12)]
    parts = to_parts(b, b.wall(layers=layers))
    assert spans(parts) == [("Board", 0, 12), ("Air barrier", 42, 44), ("Board", 64, 76)]


def test_a_layer_in_two_pieces_is_one_part():
    b = Building()
    outline = [(0, 0), (4000, 0), (4000, 300), (2500, 300), (2500, 275), (1500, 275), (1500, 300), (0, 300)]
    wall, result = convert(b.ifc, b.wall(body=b.extrusion(outline, 2800)), "elemented")
    assert [len(shape_of(part, "Body").Items) for part in parts_of(wall)] == [1, 1, 2]
    assert "2 pieces" in result.notes[0]


@pytest.mark.parametrize("by", ["clipping", "opening", "profile"])
def test_a_layer_that_vanishes_leaves_no_empty_part(by):
    b = Building()
    body = b.box((0, 0, 0), (4000, 275 if by == "profile" else 300, 2800))
    wall = b.wall(body=b.clipped(body, (0, 275, 0), (0, 1, 0)) if by == "clipping" else body)
    if by == "opening":
        b.opening(wall, (-10, 275, -10), (4010, 400, 2810))
    wall, result = convert(b.ifc, wall, "elemented")
    assert spans(parts_of(wall)) == [("Brick", 0, 115), ("Mineral wool", 115, 275)]
    assert any("Layer 3 (Plaster) has no part" in note for note in result.notes)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_parts_have_their_materials_colour_or_else_the_walls(schema):
    b = Building(schema)
    wall = b.wall()
    paint(b, b.material("Brick"), 0.75)
    paint(b, shape_of(wall, "Body").Items[0], 0.25)
    shapes = [
        ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), part) for part in to_parts(b, wall)
    ]
    assert [shape.geometry.materials[0].diffuse.r() for shape in shapes] == [0.75, 0.25, 0.25]
    wall, _ = convert(b.ifc, b.ifc.by_type("IfcWall")[0], "standard")
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), wall)
    assert shape.geometry.materials[0].diffuse.r() == 0.25


def test_parts_have_their_layers_name_and_category_and_the_walls_cad_layer():
    b = Building()
    wall = b.wall()
    first = b.layer_set().MaterialLayers[0]
    first.Name, first.Category = "Outer leaf", "LoadBearing"
    assignment = b.new("IfcPresentationLayerAssignment", "A-WALL", None, [shape_of(wall, "Body")])
    parts = to_parts(b, wall)
    assert [(part.Name, part.ObjectType) for part in parts[:2]] == [
        ("Outer leaf", "LoadBearing"),
        ("Mineral wool", None),
    ]
    assert list(assignment.AssignedItems) == [shape_of(part, "Body") for part in parts]


def test_a_single_material_gives_one_part():
    b = Building()
    assert spans(to_parts(b, b.wall(ifc_class="IfcWall", material="Concrete"))) == [("Concrete", 0, 300)]


def test_the_types_layers_serve_only_where_their_order_can_be_told():
    b = Building()
    even, uneven = (b.wall(ifc_class="IfcWall", material=None) for _ in range(2))
    b.add_type(even, material=b.layer_set([("Board", 25), ("Stud", 250), ("Board", 25)]))
    b.add_type(uneven, material=b.layer_set())
    assert spans(to_parts(b, even)) == [("Board", 0, 25), ("Stud", 25, 275), ("Board", 275, 300)]
    assert "on which side" in refusal(b.ifc, uneven, "elemented")


def test_reference_view_items_become_parts_by_their_aspects():
    b = Building()
    wall = b.reference_view_wall()
    assert spans(to_parts(b, wall)) == [("Board", 280, 300), ("Board", 260, 280), ("Stud", 0, 260)]
    assert not b.ifc.by_type("IfcShapeAspect")


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_surface_is_the_walls_elevation(schema):
    b = Building(schema)
    body = b.clipped(b.box((0, 0, 0), (4000, 300, 2800)), (0, 0, 800), (-1, 0, 2))
    wall, _ = convert(b.ifc, b.wall(body=body), "elemented", surface=True)
    (plane,) = shape_of(wall, "Surface").Items
    assert {p.Coordinates for p in plane.OuterBoundary.Points} == {(0, 0), (4000, 0), (4000, 2800), (0, 800)}
    assert plane.BasisSurface.Position.Axis.DirectionRatios == (0, -1, 0)
    assert not shape_of(convert(b.ifc, wall, "standard")[0], "Surface")


def test_what_other_walls_share_is_not_edited():
    b = Building()
    first = b.wall()
    second = b.wall(body=None, axis=None, material=None, at=(0, 3000, 0))
    second.Representation = first.Representation
    first.HasAssociations[0].RelatedObjects = [first, second]
    before = [str(each) for each in b.ifc.traverse(second)], str(material_of(second))
    convert(b.ifc, first, "elemented")
    assert ([str(each) for each in b.ifc.traverse(second)], str(material_of(second))) == before


def test_only_what_the_conversion_leaves_unused_is_purged():
    b = Building()
    stray, wall = b.point(1, 2, 3), b.wall()
    convert(b.ifc, wall, "elemented")
    unused = [e for e in b.ifc if not e.is_a("IfcRoot") and not b.ifc.get_total_inverses(e)]
    assert unused == [stray]


def test_the_same_input_gives_the_same_output():
    models = [Building(), Building()]
    for b in models:
        b.wall(), b.wall()
        wallwright.convert(b.ifc, "elemented")
    assert statements(models[0].ifc) == statements(models[1].ifc)


def test_walls_with_one_global_id_get_parts_with_different_ones():
    b = Building()
    first, second = b.wall(), b.wall()
    second.GlobalId = first.GlobalId
    wallwright.convert(b.ifc, "elemented")
    assert len({part.GlobalId for part in b.ifc.by_type("IfcBuildingElementPart")}) == 6


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_strict_gives_a_sibling_type_and_the_way_back_takes_it_away(schema):
    b = Building(schema)
    wall = b.wall()
    original = b.add_type(wall, material=b.layer_set())
    original.HasPropertySets = [
        b.rooted("IfcPropertySet", Name="Common", HasProperties=[b.new("IfcPropertySingleValue", "Fire")])
    ]
    wall, _ = convert(b.ifc, wall, "elemented", STRICT)
    assert wallwright.check(b.ifc, STRICT) == []
    assert "Common" in ifcopenshell.util.element.get_psets(wall)
    wall, _ = convert(b.ifc, wall, "standard")
    assert list(b.ifc.by_type("IfcWallType")) == [original] == [ifcopenshell.util.element.get_type(wall)]
    assert not errors(b.ifc, "strict")


CONTRADICTIONS = {
    "layer-offset-mismatch": lambda b: b.wall(body=b.box((0, -150, 0), (4000, 150, 2800))),
    "layer-thickness-mismatch": lambda b: b.wall(body=b.box((0, 0, 0), (4000, 296, 2800))),
    "thickness-not-constant": lambda b: b.wall(
        body=b.extrusion([(0, 0), (4000, 0), (4000, 300), (0, 200)], 2800)
    ),
    "axis-not-along-x": lambda b: b.wall(axis=b.polyline([(0, 0), (0, 4000)])),
    "missing-body": lambda b: b.wall(body=None),
    "no material": lambda b: b.wall(material=None),
    "air or membranes": lambda b: b.wall(layers=[("Air", 50)]),
    "no valid thickness": lambda b: b.wall(material=b.usage([("Brick", 400), ("Wool", -100)])),
    "has no area": lambda b: b.wall(body=b.extrusion([(0, 0), (4000, 0), (2000, 0)], 2800)),
    "leave nothing": lambda b: b.wall(
        body=b.clipped(b.box((0, 0, 0), (4000, 300, 2800)), (0, 0, -1), (0, 0, 1))
    ),
}


@pytest.mark.parametrize("cause", CONTRADICTIONS)
def test_a_contradictory_wall_is_refused_and_stops_no_other(cause):
    b = Building()
    wall = CONTRADICTIONS[cause](b)
    assert cause in refusal(b.ifc, wall, "elemented")
    b.wall()
    assert [result.status for result in wallwright.convert(b.ifc, "elemented")] == ["refused", "converted"]


def test_loops_and_open_shells_are_refused():
    b = Building()
    placed, clipped, meshed = b.wall(), b.wall(), b.wall(body=b.mesh_box((0, 0, 0), (4000, 300, 2800)))
    placed.ObjectPlacement.PlacementRelTo = placed.ObjectPlacement
    body = shape_of(clipped, "Body")
    body.Items = [b.clipped(body.Items[0], (0, 0, 2000), (0, 0, 1))]
    body.Items[0].FirstOperand = body.Items[0]
    shell = shape_of(meshed, "Body").Items[0].Outer
    shell.CfsFaces = shell.CfsFaces[2:]
    assert "broken-placement" in refusal(b.ifc, placed, "elemented")
    assert "loops" in refusal(b.ifc, clipped, "elemented")
    assert "do not enclose a solid" in refusal(b.ifc, meshed, "elemented")


def test_a_wall_that_fails_halfway_is_rolled_back(monkeypatch):
    b, expected = Building(), Building()
    for each in (b, expected):
        each.wall("Doomed"), each.wall("Sound")
    wallwright.convert(expected.ifc, "elemented", walls="Name=Sound")
    dissociate = elemented.dissociate

    def fail_late(editor, wall):
        dissociate(editor, wall)
        assert wall.name != "Doomed", "out of luck"

    monkeypatch.setattr(elemented, "dissociate", fail_late)
    doomed, sound = wallwright.convert(b.ifc, "elemented")
    assert (doomed.status, sound.status) == ("refused", "converted")
    assert "out of luck" in doomed.reason
    assert sorted(e.is_a() for e in b.ifc) == sorted(e.is_a() for e in expected.ifc)
    assert volume(b.ifc.by_id(doomed.step_id)) == pytest.approx(FACE * 300)


def test_a_cancelled_run_and_a_dry_run_change_nothing():
    b = Building()
    b.wall(), b.wall()
    before = statements(b.ifc)

    def cancel(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        wallwright.convert(b.ifc, "elemented", progress=cancel)
    planned = wallwright.convert(b.ifc, "elemented", dry_run=True)
    assert statements(b.ifc) == before
    assert planned == wallwright.convert(b.ifc, "elemented")


def test_selection():
    b = Building()
    north, _, _ = b.wall("North"), b.wall("South"), b.elemented_wall("Done")

    def statuses(walls):
        return [each.status for each in wallwright.convert(b.ifc, "elemented", walls=walls, dry_run=True)]

    assert statuses(None) == ["converted", "converted", "unchanged"]
    assert statuses(north.GlobalId) == statuses([north]) == ["converted", "unchanged", "unchanged"]
    assert statuses("IfcWall, Name=South") == ["unchanged", "converted", "unchanged"]
    for walls, message in (("0" * 22, "has no wall"), ("IfcSlab", "selects no wall"), ("((", "neither")):
        with pytest.raises(wallwright.WallwrightError, match=message):
            statuses(walls)


def test_the_colour_inside_a_mapped_body_goes_to_the_parts_and_comes_back():
    b = Building()
    item = b.box((0, 0, 0), (4000, 300, 2800))
    paint(b, item, 0.5)
    wall, _ = convert(b.ifc, b.wall(ifc_class="IfcWall", body=b.mapped(item)), "elemented")
    assert [colours(part) for part in parts_of(wall)] == [["Red 0.5"]] * 3
    assert colours(convert(b.ifc, wall, "standard")[0]) == ["Red 0.5"]


def test_a_hatch_comes_back():
    b = Building()
    wall = b.wall()
    pen = b.new("IfcCurveStyle", None, None, b.new("IfcPositiveLengthMeasure", 1.0))
    hatch = b.new(
        "IfcFillAreaStyleHatching", pen, b.new("IfcVector", b.direction(0, 1), 5.0), None, None, 0.5
    )
    b.new("IfcStyledItem", shape_of(wall, "Body").Items[0], [b.new("IfcFillAreaStyle", "Hatch", [hatch])])
    assert colours(convert(b.ifc, convert(b.ifc, wall, "elemented")[0], "standard")[0]) == ["Hatch"]


def test_aspects_of_single_items_go_with_a_note_and_their_colours_stay():
    b = Building()
    items = [b.box((0, 0, z), (4000, 300, z + 1400)) for z in (0, 1400)]
    wall = b.wall(ifc_class="IfcWall", body=items)
    for item, red in zip(items, (0.25, 0.75), strict=True):
        paint(b, item, red)
    b.new("IfcShapeAspect", [b.representation("Body", items[0])], "Plinth", None, False, wall.Representation)
    wall, result = convert(b.ifc, wall, "elemented")
    (aspects,) = result.notes
    assert "Plinth" in aspects
    for part in parts_of(wall):
        assert len({item.StyledByItem[0].Styles for item in shape_of(part, "Body").Items}) == 2


def test_a_layer_with_properties_keeps_its_set_and_comes_back():
    b = Building()
    wall = b.wall()
    bond = b.new("IfcPropertySingleValue", "Bond", None, b.new("IfcLabel", "Flemish"))
    properties = b.new("IfcMaterialProperties", "Laying", None, [bond], b.layer_set().MaterialLayers[0])
    wall, _ = convert(b.ifc, convert(b.ifc, wall, "elemented")[0], "standard")
    assert material_of(wall).ForLayerSet.MaterialLayers[0].HasProperties == (properties,)


def test_items_in_the_colour_of_one_layer_still_hold_all_layers():
    b = Building()
    paint(b, b.material("Brick"), 0.5)
    items = [b.box((x, 0, 0), (x + 1500, 300, 2800)) for x in (0, 2500)]
    for item in items:
        b.new("IfcStyledItem", item, b.ifc.by_type("IfcSurfaceStyle"))
    layer_set = b.layer_set([("Brick", 100), ("Wool", 100), ("Brick", 100)])
    parts = to_parts(b, b.wall(ifc_class="IfcWall", body=items, material=layer_set))
    assert spans(parts) == [("Brick", 0, 100), ("Wool", 100, 200), ("Brick", 200, 300)]


@pytest.mark.parametrize("to", ["elemented", "standard"])
def test_a_constituent_without_an_item_goes_with_a_note(to):
    b = Building()
    wall = b.reference_view_wall()
    material_of(wall).MaterialConstituents += (b.new("IfcMaterialConstituent", Material=b.material("Foil")),)
    assert convert(b.ifc, wall, to)[1].notes == ('Materials that no layer has cannot be kept: "Foil".',)


def test_types_of_one_name_get_a_sibling_each():
    b = Building()
    walls = [b.wall(), b.wall()]
    for wall, description in zip(walls, ("F30", "F90"), strict=True):
        b.add_type(wall, material=b.layer_set()).Description = description
    walls = [convert(b.ifc, wall, "elemented", STRICT)[0].id() for wall in walls]
    assert [ifcopenshell.util.element.get_type(b.ifc.by_id(n)).Description for n in walls] == ["F30", "F90"]


def test_colours_outrank_aspects_that_name_the_wrong_items():
    b = Building()
    wall = b.reference_view_wall()
    stud, *boards = shape_of(wall, "Body").Items
    for red, name, items in ((0.5, "Stud", [stud]), (0.75, "Board", boards)):
        paint(b, b.material(name), red)
        for item in items:
            b.new("IfcStyledItem", item, b.ifc.by_type("IfcSurfaceStyle")[-1:])
    first, _, last = b.ifc.by_type("IfcShapeAspect")
    first.Name, last.Name = last.Name, first.Name
    assert spans(to_parts(b, wall)) == [("Board", 280, 300), ("Board", 260, 280), ("Stud", 0, 260)]
