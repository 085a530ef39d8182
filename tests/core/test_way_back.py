"""Walls that one plain extrusion does not hold, and what the standard's text asks of all that we write."""

import math
from collections import Counter

import ifcopenshell.util.schema
import pytest

import second_engine
import wallwright
from building import SCHEMAS, Building
from converting import convert, layers_of, material_of, parts_of, refusal, schema_errors, shape_of, volume

ELEVATION = [(0, 0), (4000, 0), (4000, 2800), (0, 2800)]
WINDOW = [(1000, 900), (2200, 900), (2200, 2100), (1000, 2100)]
FACE = 4000 * 2800


def in_elevation(b, outline, low, high, *holes):
    solid = b.extrusion(outline, high - low, b.position((0, high, 0), (0, -1, 0)))
    if holes:
        inner = [b.polyline(hole, closed=True) for hole in holes]
        solid.SweptArea = b.new(
            "IfcArbitraryProfileDefWithVoids", "AREA", None, solid.SweptArea.OuterCurve, inner
        )
    return solid


def concrete_wall(b, body, **given):
    return b.wall(ifc_class="IfcWall", body=body, material="Concrete", **given)


def to_standard(b, wall, by_way_of_parts):
    return convert(b.ifc, convert(b.ifc, wall, "elemented")[0] if by_way_of_parts else wall, "standard")


def assert_in_every_engine(ifc, wall, cubic_mm):
    assert volume(wall) == pytest.approx(cubic_mm, rel=1e-4)
    assert second_engine.volumes(ifc.to_string().encode())[wall.id()] * 1e9 == pytest.approx(
        cubic_mm, rel=1e-3
    )
    assert wallwright.takeoff(ifc).items[0].amounts.net_volume * 1e9 == pytest.approx(cubic_mm, rel=1e-4)


def held_in(ifc):
    held = Counter()
    for item in wallwright.takeoff(ifc).items:
        held[item.material] += item.amounts.net_volume
    return dict(held)


def add_reference_opening(b, wall, low, high):
    opening = b.opening(wall, low, high, filling="IfcWindow")
    shape_of(opening, "Body").RepresentationIdentifier = "Reference"
    return opening


both_ways = pytest.mark.parametrize("by_way_of_parts", [False, True])


@both_ways
def test_a_reference_opening_whose_hole_is_filled_now_cuts_it(by_way_of_parts):
    b = Building(unit="m")
    wall = concrete_wall(b, in_elevation(b, ELEVATION, 0, 250, WINDOW))
    opening = add_reference_opening(b, wall, (1000, -50, 900), (2200, 300, 2100))
    wall, _ = to_standard(b, wall, by_way_of_parts)
    assert list(b.ifc.by_type("IfcOpeningElement")) == [opening]
    assert shape_of(opening, "Body")
    assert_in_every_engine(b.ifc, wall, (FACE - 1200 * 1200) * 250)


def test_a_reference_opening_that_is_larger_than_its_hole_still_cuts_nothing():
    b = Building()
    wall = concrete_wall(b, in_elevation(b, ELEVATION, 0, 250, WINDOW))
    opening = add_reference_opening(b, wall, (900, -50, 800), (2300, 300, 2200))
    wall, _ = convert(b.ifc, wall, "standard")
    assert shape_of(opening, "Body") is None
    assert second_engine.volumes(b.ifc.to_string().encode())[wall.id()] == pytest.approx(2.44, rel=1e-3)


@both_ways
@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_hole_becomes_an_opening(schema, by_way_of_parts):
    b = Building(schema, "ft")
    wall, result = to_standard(
        b, concrete_wall(b, in_elevation(b, ELEVATION, 0, 200, WINDOW)), by_way_of_parts
    )
    assert (shape_of(wall, "Body").RepresentationType, len(wall.HasOpenings)) == ("SweptSolid", 1)
    assert "have become 1 opening" in result.notes[0]
    assert_in_every_engine(b.ifc, wall, (FACE - 1200 * 1200) * 200)


@both_ways
@pytest.mark.parametrize(
    ("low", "high"), [((500, 0, 1000), (900, 60, 1500)), ((3985, 180, 2600), (4000, 200, 2800))]
)
def test_a_niche_or_a_notch_becomes_an_opening(low, high, by_way_of_parts):
    b = Building()
    body = b.new("IfcBooleanResult", "DIFFERENCE", b.box((0, 0, 0), (4000, 200, 2800)), b.box(low, high))
    wall, _ = to_standard(b, concrete_wall(b, body), by_way_of_parts)
    assert shape_of(wall, "Body").RepresentationType == "SweptSolid"
    assert_in_every_engine(b.ifc, wall, FACE * 200 - math.prod(h - k for h, k in zip(high, low, strict=True)))


@both_ways
@pytest.mark.parametrize("facets", [3, 4, 12, 40])
def test_a_curved_top_is_no_row_of_nearly_parallel_clippings(facets, by_way_of_parts):
    b = Building()
    xs = [4000 * n / facets for n in range(facets + 1)]
    top = [(x, 2000 + 400 * math.sin(math.pi * x / 4000)) for x in xs]
    wall = concrete_wall(b, in_elevation(b, [(0, 0), (4000, 0), *top[::-1]], 0, 150))
    wall, _ = to_standard(b, wall, by_way_of_parts)
    assert len(b.ifc.by_type("IfcHalfSpaceSolid")) <= 2
    assert_in_every_engine(b.ifc, wall, sum(z for _, z in top[1:]) * 4000 / facets * 150)


def test_parts_that_no_extrusion_holds_get_back_the_body_that_they_had():
    b = Building()
    wedge = b.extrusion([(0, 0), (4000, 0), (4000, 400), (0, 100)], 2800)
    wall, _ = convert(b.ifc, concrete_wall(b, wedge), "elemented")
    assert "No one extrusion" in refusal(b.ifc, wall, "standard", wall_class="case")
    wall, result = convert(b.ifc, wall, "standard")
    assert (wall.is_a(), material_of(wall), parts_of(wall)) == ("IfcWall", b.material("Concrete"), [])
    assert "the kind of Body that it had" in result.notes[0]
    assert_in_every_engine(b.ifc, wall, FACE * 250)


@pytest.mark.parametrize("studs_reach", [260, 280])
def test_layers_of_unequal_height_get_back_an_item_each(studs_reach):
    b = Building()
    wall = b.reference_view_wall()
    _, inner, _ = shape_of(wall, "Body").Items
    inner.Depth = 2000.0
    if studs_reach > 260:
        # They wrap over the lower board, so no usage can tell where each material lies.
        lid = b.box((0, 200, 2800), (4000, studs_reach, 2900))
        shape_of(wall, "Body").Items += (lid,)
        b.ifc.by_type("IfcShapeAspect")[-1].ShapeRepresentations[0].Items += (lid,)
    held = held_in(b.ifc)
    wall, result = to_standard(b, wall, by_way_of_parts=True)
    assert len(shape_of(wall, "Body").Items) == (3 if studs_reach == 260 else 4)
    assert material_of(wall).is_a("IfcMaterialLayerSetUsage") == (studs_reach == 260)
    assert held_in(b.ifc) == pytest.approx(held)
    assert (held["Board"], result.losses) == (pytest.approx(4 * 0.02 * (2.8 + 2.0)), ())


def test_a_mesh_with_a_bare_layer_set_that_no_extrusion_holds_gets_both_back():
    b = Building()
    hollows = b.box((500, 50, 500), (900, 250, 900)), b.box((850, 100, 850), (1500, 200, 1500))
    body = b.mesh_box((0, 0, 0), (4000, 300, 2800))
    for hollow in hollows:
        body = b.new("IfcBooleanResult", "DIFFERENCE", body, hollow)
    layers = [("Board", 75), ("Core", 150), ("Board", 75)]
    wall = b.wall(ifc_class="IfcWall", body=body, material=b.layer_set(layers))
    b.add_type(material=b.layer_set(layers))
    held = held_in(b.ifc)
    wall, result = to_standard(b, wall, by_way_of_parts=True)
    assert "the kind of Body that it had" in result.notes[0]
    assert (material_of(wall), held_in(b.ifc)) == (b.layer_set(layers), pytest.approx(held))


def test_a_wall_that_lies_on_its_side_is_refused_and_its_parts_come_back():
    b = Building()
    wall = concrete_wall(b, b.extrusion([(0, 0), (300, 0), (200, 600), (100, 600)], 4000), axis=None)
    wall.ObjectPlacement.RelativePlacement = b.position(z=(1, 0, 0), x=(0, 1, 0))
    assert refusal(b.ifc, wall, "standard", allow_loss=True)
    assert_in_every_engine(b.ifc, to_standard(b, wall, by_way_of_parts=True)[0], 200 * 600 * 4000)


# Other programs' parts


def test_a_part_without_a_material_becomes_no_air():
    b = Building()
    wall = b.elemented_wall(layers=[("Brick", 100), ("Core", 50), ("Block", 100)])
    b.ifc.remove(parts_of(wall)[1].HasAssociations[0])
    parts_of(wall)[1].Name = None
    core = material_of(convert(b.ifc, wall, "standard")[0]).ForLayerSet.MaterialLayers[1]
    assert (core.Material, core.IsVentilated, core.Name) == (None, False, None)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_another_programs_frame_is_named_for_its_timber_too(schema):
    b = Building(schema)
    wall = b.wall(ifc_class="IfcWall", body=None, material=None)
    pieces = [("IfcMember", "Spruce", x, x + 100) for x in (0, 3900)] + [("IfcCovering", "Wool", 100, 3900)]
    b.aggregate(
        wall,
        *(
            b.element(ifc_class, name, parent=wall, body=b.box((x0, 0, 0), (x1, 140, 2800)), material=name)
            for ifc_class, name, x0, x1 in pieces
        ),
    )
    wall, result = convert(b.ifc, wall, "standard", allow_loss=True)
    assert layers_of(b.ifc, wall) == [("Spruce frame with Wool", 0, 140)]
    assert any('95% "Wool" and 5% "Spruce"' in note for note in result.notes)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_gap_is_named_air_and_is_not_said_to_be_ventilated(schema):
    b = Building(schema)
    wall, _ = convert(b.ifc, b.elemented_wall(layers=[("Board", 15), (None, 70), ("Board", 15)]), "standard")
    gap = material_of(wall).ForLayerSet.MaterialLayers[1]
    assert (gap.IsVentilated, gap.Material.Name if schema == "IFC2X3" else gap.Name) == ("UNKNOWN", "Air")
    assert len(parts_of(convert(b.ifc, wall, "elemented")[0])) == 2


def test_another_programs_labels_are_noted_and_its_colours_are_losses():
    b = Building()
    wall = b.elemented_wall()
    part = parts_of(wall)[0]
    part.Tag = "4711"
    assert wallwright.convert(b.ifc, "standard", dry_run=True)[0].notes == (
        'The tags of its parts cannot be kept: "4711".',
    )
    b.new("IfcStyledItem", shape_of(part, "Body").Items[0], [b.new("IfcSurfaceStyle", "Red")])
    assert 'The colours of its parts cannot be kept: "Red"' in refusal(b.ifc, wall, "standard")


# The standard's text


def test_parts_that_were_migrated_to_ifc4x3_give_no_deprecated_class():
    b = Building("IFC2X3")
    wall = b.wall()
    grey = b.new(
        "IfcSurfaceStyle",
        "Grey",
        "BOTH",
        [b.new("IfcSurfaceStyleShading", b.new("IfcColourRgb", None, 0.5, 0.5, 0.5))],
    )
    b.new("IfcStyledItem", shape_of(wall, "Body").Items[0], [b.new("IfcPresentationStyleAssignment", [grey])])
    convert(b.ifc, wall, "elemented")
    migrator = ifcopenshell.util.schema.Migrator()
    in_ifc4 = ifcopenshell.file(schema="IFC4")
    for entity in b.ifc:
        migrator.migrate(entity, in_ifc4)
    for styled in in_ifc4.by_type("IfcStyledItem"):
        styled.Styles = in_ifc4.by_type("IfcSurfaceStyle")
    for wrapper in in_ifc4.by_type("IfcPresentationStyleAssignment"):
        in_ifc4.remove(wrapper)
    ifc = ifcopenshell.file.from_string(in_ifc4.to_string().replace("(('IFC4'))", "(('IFC4X3_ADD2'))"))
    (result,) = wallwright.convert(ifc, "standard")
    assert (result.status, ifc.by_id(result.step_id).is_a()) == ("converted", "IfcWall")
    assert [each.Styles[0].Name for each in ifc.by_type("IfcStyledItem")] == ["Grey"]


def test_a_tapered_extrusion_is_an_advanced_swept_solid():
    b = Building()
    lower, upper = (b.box((x, 0, 0), (4000 - x, 200, 2800)) for x in (0, 500))
    tapered = b.new("IfcExtrudedAreaSolidTapered", *lower, upper.SweptArea)
    wall = concrete_wall(b, tapered)
    shape_of(wall, "Body").RepresentationType = "AdvancedSweptSolid"
    (part,) = parts_of(convert(b.ifc, wall, "elemented")[0])
    assert shape_of(part, "Body").RepresentationType == "AdvancedSweptSolid"


def test_a_long_record_is_split_into_texts_that_the_standard_allows():
    b = Building()
    corners = [(n * 2.5, 2500 + 100 * (n % 2)) for n in range(1600, -1, -1)]
    body = in_elevation(b, [(0, 0), (4000, 0), *corners], 0, 300)
    layers = [("Brick", 100), ("Air", 25), ("Board", 25), ("Air", 50), ("Block", 100)]
    wall, _ = convert(b.ifc, b.wall(ifc_class="IfcWall", body=body, layers=layers), "elemented")
    texts = [str(each) for each in b.ifc.by_type("IfcPropertySingleValue")]
    assert sum(map(len, texts)) > 32_767 > max(map(len, texts))
    assert [name for name, *_ in layers_of(b.ifc, convert(b.ifc, wall, "standard")[0])] == [
        n for n, _ in layers
    ]


def test_a_new_types_name_fits_into_a_label():
    b = Building()
    wall = b.wall()
    b.add_type(wall, material=b.layer_set()).Name = "x" * 255
    wall, _ = convert(b.ifc, wall, "elemented", wallwright.Settings(profile="strict"))
    assert wall.IsTypedBy[0].RelatingType.Name == "x" * 243 + " (elemented)"


def test_quantities_are_base_quantities():
    b = Building()
    convert(b.ifc, b.wall(layers=[("Timber studs", 140)]), "elemented", framing="metric-600", quantities=True)
    assert {each.MethodOfMeasurement for each in b.ifc.by_type("IfcElementQuantity")} == {"BaseQuantities"}


def test_a_frame_stays_in_the_reference_view_and_a_usage_leaves_it_with_a_note():
    b = Building()
    b.ifc.header.file_description.description = ("ViewDefinition [ReferenceView_V1.2]",)
    wall = b.wall(ifc_class="IfcWall", layers=[("Timber studs", 140)], material="Timber studs")
    wall, result = convert(b.ifc, wall, "elemented", framing="metric-600")
    assert (list(b.ifc.by_type("IfcParameterizedProfileDef")), result.notes) == ([], ())
    assert "It has left the Reference View" in convert(b.ifc, wall, "standard")[1].notes[-1]
    assert not schema_errors(b.ifc)
