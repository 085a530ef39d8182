import json

import ifcopenshell.api.root
import ifcopenshell.util.element
import ifcopenshell.util.placement
import pytest

import wallwright
from building import SCHEMAS, Building
from converting import (
    bounds,
    convert,
    layers_of,
    material_of,
    parts_of,
    refusal,
    renumbered,
    shape_of,
    volume,
)

FACE = 4000 * 2800
PLAIN = [("Brick", 0, 115), ("Mineral wool", 115, 275), ("Plaster", 275, 300)]
CAVITY = [("Brick", 100), ("Air", 50), ("Foil", 0), ("Block", 150)]
MITRED = [(0, 0), (4000, 0), (3700, 300), (300, 300)]


def whole(b, *parts, ifc_class="IfcBuildingElementPart", **given):
    """A wall of (material, body) parts, as another program would write it."""
    wall = b.wall(ifc_class="IfcWall", **{"body": None, "material": None, **given})
    b.aggregate(
        wall, *(b.element(ifc_class, name, parent=wall, body=body, material=name) for name, body in parts)
    )
    return wall


def slab(b, low, high, top=2800):
    return b.box((0, low, 0), (4000, high, top))


def elemented(b, **given):
    wall, _ = convert(b.ifc, b.wall(**given), "elemented")
    return wall


def record_of(wall):
    (relationship,) = wall.IsDefinedBy
    return {each.Name: each for each in relationship.RelatingPropertyDefinition.HasProperties}


# Parts from other programs


@pytest.mark.parametrize(
    ("schema", "old", "choice", "new"),
    [
        ("IFC2X3", "IfcWall", "auto", "IfcWallStandardCase"),
        ("IFC2X3", "IfcWall", "plain", "IfcWall"),
        ("IFC4", "IfcWallElementedCase", "auto", "IfcWallStandardCase"),
        ("IFC4", "IfcWall", "auto", "IfcWall"),
        ("IFC4", "IfcWall", "case", "IfcWallStandardCase"),
        ("IFC4X3", "IfcWall", "auto", "IfcWall"),
    ],
)
def test_layer_parts_become_one_extrusion(schema, old, choice, new):
    b = Building(schema)
    wall, result = convert(b.ifc, b.elemented_wall(ifc_class=old), "standard", wall_class=choice)
    assert (wall.is_a(), result.parts, result.notes) == (new, 0, ())
    assert layers_of(b.ifc, wall) == PLAIN
    assert [item.is_a() for item in shape_of(wall, "Body").Items] == ["IfcExtrudedAreaSolid"]
    assert bounds(wall) == pytest.approx([0, 0, 0, 4000, 300, 2800])
    assert not b.ifc.by_type("IfcBuildingElementPart")


@pytest.mark.parametrize("form", [{}, {"tessellated": True}, {"inside_out": True}])
def test_mesh_parts_without_an_axis_and_with_an_air_gap(form):
    b = Building()
    bands = ("Block", 150, 300), ("Brick", 0, 100)
    wall = whole(
        b,
        *((name, b.mesh_box((0, low, 0), (4000, high, 2800), **form)) for name, low, high in bands),
        axis=None,
    )
    wall, _ = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [("Block", 300, 150), (None, 150, 100), ("Brick", 100, 0)]
    assert volume(wall) == pytest.approx(FACE * 300)
    assert [p.Coordinates for p in shape_of(wall, "Axis").Items[0].Points] == [(0, 0), (4000, 0)]


def test_a_part_with_a_usage_of_its_own_gives_its_material():
    b = Building("IFC2X3")
    wall = b.wall(ifc_class="IfcWall", body=None, material=None)
    body = b.mesh_box((0, 0, 0), (4000, 200, 2800), inside_out=True)
    b.aggregate(
        wall, b.element("IfcBuildingElementPart", parent=wall, body=body, material=b.usage([("Block", 200)]))
    )
    assert layers_of(b.ifc, convert(b.ifc, wall, "standard")[0]) == [("Block", 0, 200)]


def test_a_gable_that_is_drawn_in_elevation_becomes_clippings():
    b = Building()
    gable = [(0, 0), (4000, 0), (4000, 2000), (2000, 3000), (0, 2000)]
    parts = [
        (name, b.extrusion(gable, 100, b.position((0, y, 0), (0, -1, 0))))
        for name, y in (("A", 100), ("B", 200))
    ]
    wall, _ = convert(b.ifc, whole(b, *parts), "standard")
    assert shape_of(wall, "Body").RepresentationType == "Clipping"
    assert volume(wall) == pytest.approx((4000 * 2000 + 2000 * 1000) * 200)


def test_a_stepped_top_becomes_a_bounded_clipping():
    b = Building()
    steps = [(0, 0), (4000, 0), (4000, 2000), (1000, 2000), (1000, 3000), (0, 3000)]
    wall = whole(b, ("A", b.extrusion(steps, 100, b.position((0, 100, 0), (0, -1, 0)))))
    assert volume(convert(b.ifc, wall, "standard")[0]) == pytest.approx((4000 * 2000 + 1000 * 1000) * 100)


def test_curved_parts_give_a_curved_wall():
    b = Building()
    parts = [
        (name, b.ring(5000, 4000, low, high, 2800)) for name, low, high in (("A", 0, 100), ("B", 150, 300))
    ]
    wall, _ = convert(b.ifc, whole(b, *parts, radius=5000), "standard")
    assert layers_of(b.ifc, wall) == [("A", 0, 100), (None, 100, 150), ("B", 150, 300)]
    assert volume(wall) == pytest.approx(FACE * 300 * (1 - 150 / 5000), rel=0.005)


def test_parts_that_run_across_the_walls_frame_keep_it_an_ifcwall():
    b = Building("IFC2X3")
    parts = ("A", b.box((0, 0, 0), (100, 4000, 2800))), ("B", b.box((100, 0, 0), (300, 4000, 2800)))
    wall, result = convert(b.ifc, whole(b, *parts, axis=None), "standard")
    assert layers_of(b.ifc, wall) == [("A", 0, -100), ("B", -100, -300)]
    assert wall.is_a() == "IfcWall"
    assert "x axis" in result.notes[0]


def test_an_equal_layer_set_is_used_again():
    b = Building()
    existing = b.layer_set()
    assert material_of(convert(b.ifc, b.elemented_wall(), "standard")[0]).ForLayerSet == existing


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_an_opening_that_goes_through_part_by_part_moves_to_the_wall(schema):
    b = Building(schema)
    wall = b.elemented_wall()
    for part, filling in zip(parts_of(wall), ("IfcWindow", None, None), strict=True):
        b.opening(part, filling=filling)
    wall, _ = convert(b.ifc, wall, "standard")
    assert volume(wall) == pytest.approx((FACE - 1000 * 1200) * 300)
    assert (
        b.ifc.by_type("IfcWindow")[0]
        .FillsVoids[0]
        .RelatingOpeningElement.VoidsElements[0]
        .RelatingBuildingElement
        == wall
    )


def test_parts_without_a_material_are_of_the_walls_or_else_noted():
    b = Building()
    wall, result = convert(b.ifc, whole(b, (None, slab(b, 0, 200)), material="Concrete"), "standard")
    assert (layers_of(b.ifc, wall), result.notes) == ([("Concrete", 0, 200)], ())
    assert "no material" in convert(b.ifc, whole(b, (None, slab(b, 0, 200))), "standard")[1].notes[0]


def test_what_is_placed_relative_to_a_part_stays_where_it_is_in_ifc2x3():
    b = Building("IFC2X3")
    wall = b.wall(ifc_class="IfcWall", body=None, material=None, at=(500, 0, 0))
    part = b.element("IfcBuildingElementPart", parent=wall, body=slab(b, 0, 200), material="A", at=(0, 70, 0))
    b.aggregate(wall, part)
    shelf = b.element("IfcFurnishingElement", parent=part, at=(0, 200, 900))
    convert(b.ifc, wall, "standard")
    assert list(ifcopenshell.util.placement.get_local_placement(shelf.ObjectPlacement)[:3, 3]) == [
        500,
        270,
        900,
    ]


def with_properties(b):
    wall = b.elemented_wall()
    b.add_properties(parts_of(wall)[0], "Supplier", Name="Brickworks")
    return wall


def with_a_cut(b):
    wall = b.elemented_wall()
    b.opening(parts_of(wall)[0])
    return wall


def frame(b):
    plates = [("Timber", b.box((0, 0, z), (4000, 300, z + 45))) for z in (0, 2755)]
    studs = [("Timber", b.box((x, 0, 45), (x + 45, 300, 2755))) for x in (0, 2000, 3955)]
    return whole(b, *plates, *studs, ifc_class="IfcMember")


LOSSES = {
    "grows by 0.32 m³": lambda b: whole(b, ("A", slab(b, 0, 100, top=2000)), ("B", slab(b, 100, 300))),
    'cannot be kept: "Concrete"': lambda b: whole(b, ("A", slab(b, 0, 300)), material="Concrete"),
    "Supplier": with_properties,
    "Cuts in single parts": with_a_cut,
    "made of 5 parts": frame,
}


@pytest.mark.parametrize("loss", LOSSES)
def test_a_loss_is_refused_or_else_noted(loss):
    b = Building()
    wall = LOSSES[loss](b)
    assert loss in refusal(b.ifc, wall, "standard")
    wall, result = convert(b.ifc, wall, "standard", allow_loss=True)
    assert any(loss in note for note in result.notes)
    assert volume(wall) == pytest.approx(FACE * 300)
    assert not b.ifc.by_type("IfcOpeningElement")


def test_what_is_no_layer_is_never_deleted():
    b = Building()
    group = b.wall(ifc_class="IfcWall", body=None, material=None)
    b.aggregate(group, b.wall())
    door = whole(b, ("Oak", slab(b, 0, 50)), ifc_class="IfcDoor")
    corner = whole(b, ("A", slab(b, 0, 200)), ("A", b.box((0, 200, 0), (200, 3000, 2800))))
    first, second = b.elemented_wall(), b.elemented_wall()
    b.aggregate(second, parts_of(first)[0])
    for wall, reason in (
        (group, "groups other walls"),
        (door, "IfcDoor"),
        (corner, "constant"),
        (first, "another whole"),
    ):
        assert reason in refusal(b.ifc, wall, "standard", allow_loss=True)


# Walls without parts or a usage


@pytest.mark.parametrize("schema", SCHEMAS)
def test_an_extrusion_of_one_material_gets_a_usage_and_keeps_its_body(schema):
    b = Building(schema)
    wall = b.wall(ifc_class="IfcWall", material="Concrete", offset=-150, axis=None)
    body = shape_of(wall, "Body")
    wall, _ = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [("Concrete", -150, 150)]
    assert shape_of(wall, "Body") == body
    assert shape_of(wall, "Axis")


def test_the_types_layer_set_is_used_with_a_note_on_its_order():
    b = Building()
    wall = b.wall(ifc_class="IfcWall", material=None)
    b.add_type(wall, material=b.layer_set())
    wall, result = convert(b.ifc, wall, "standard")
    assert material_of(wall).ForLayerSet == b.layer_set()
    assert layers_of(b.ifc, wall) == PLAIN
    assert "guess" in result.notes[0]


@pytest.mark.parametrize("by_way_of_parts", [False, True])
def test_a_reference_view_wall_gets_one_extrusion(by_way_of_parts):
    b = Building()
    wall = b.reference_view_wall()
    wall, _ = convert(b.ifc, convert(b.ifc, wall, "elemented")[0] if by_way_of_parts else wall, "standard")
    assert layers_of(b.ifc, wall) == [("Board", 300, 280), ("Board", 280, 260), ("Stud", 260, 0)]
    assert len(shape_of(wall, "Body").Items) == 1
    assert volume(wall) == pytest.approx(FACE * 300)


def test_a_type_with_one_material_keeps_its_wall_from_being_a_standard_case():
    b = Building("IFC2X3")
    plain, forced = (b.wall(ifc_class="IfcWall", material="Concrete") for _ in range(2))
    wall_type = b.add_type(plain, forced, material="Concrete")
    plain, _ = convert(b.ifc, plain, "standard")
    forced, _ = convert(b.ifc, forced, "standard", wall_class="case")
    assert (plain.is_a(), ifcopenshell.util.element.get_type(plain)) == ("IfcWall", wall_type)
    assert forced.is_a() == "IfcWallStandardCase"
    assert material_of(ifcopenshell.util.element.get_type(forced)) == material_of(forced).ForLayerSet


# Our own parts


def test_our_parts_come_back_after_another_program_has_renumbered_them():
    b = Building()
    elemented(b, layers=CAVITY, body=b.extrusion(MITRED, 2800))
    assert "Air" not in [material.Name for material in b.ifc.by_type("IfcMaterial")]
    ifc = renumbered(b.ifc)
    wall, result = convert(ifc, ifc.by_type("IfcWall")[0], "standard")
    assert (wall.is_a(), result.notes) == ("IfcWallStandardCase", ())
    assert layers_of(ifc, wall) == [
        ("Brick", 0, 100),
        ("Air", 100, 150),
        ("Foil", 150, 150),
        ("Block", 150, 300),
    ]
    assert {p.Coordinates for p in shape_of(wall, "Body").Items[0].SweptArea.OuterCurve.Points} == set(MITRED)
    assert not ifc.by_type("IfcPropertySet")


def test_the_wall_follows_parts_that_were_made_higher():
    b = Building()
    wall = elemented(b, layers=CAVITY, body=b.extrusion(MITRED, 2800))
    for part in parts_of(wall):
        shape_of(part, "Body").Items[0].Depth = 3500.0
    wall, _ = convert(b.ifc, wall, "standard")
    assert volume(wall) == pytest.approx(3700 * 300 * 3500)
    assert [name for name, *_ in layers_of(b.ifc, wall)] == ["Brick", "Air", "Foil", "Block"]


def test_the_wall_follows_a_part_that_was_moved():
    b = Building()
    wall = elemented(b, layers=CAVITY)
    parts_of(wall)[0].ObjectPlacement.RelativePlacement.Location.Coordinates = (0.0, -30.0, 0.0)
    wall, _ = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [
        ("Brick", -30, 70),
        ("Air", 70, 150),
        ("Foil", 150, 150),
        ("Block", 150, 300),
    ]
    assert volume(wall) == pytest.approx(FACE * 330)


def test_the_wall_follows_a_part_that_was_given_another_material():
    b = Building()
    wall = elemented(b)
    parts_of(wall)[1].HasAssociations[0].RelatingMaterial = b.material("Cork")
    assert layers_of(b.ifc, convert(b.ifc, wall, "standard")[0]) == [PLAIN[0], ("Cork", 115, 275), PLAIN[2]]


@pytest.mark.parametrize(("number", "left"), [(0, PLAIN[1:]), (1, [PLAIN[0], (None, 115, 275), PLAIN[2]])])
def test_the_wall_follows_when_a_part_was_deleted(number, left):
    b = Building()
    wall = elemented(b)
    ifcopenshell.api.root.remove_product(b.ifc, parts_of(wall)[number])
    assert layers_of(b.ifc, convert(b.ifc, wall, "standard")[0]) == left


def item_of(element):
    return shape_of(element, "Body").Items[0]


@pytest.mark.parametrize(
    ("axis", "layers"),
    [
        ([(0, 20), (4000, 20)], [(-20, 80), (80, 130), (130, 130), (130, 280)]),
        ([(4000, 0), (0, 0)], [(0, -100), (-100, -150), (-150, -150), (-150, -300)]),
    ],
)
def test_the_usage_follows_an_axis_that_was_moved_or_reversed(axis, layers):
    b = Building()
    wall = elemented(b, ifc_class="IfcWall", layers=CAVITY)
    shape_of(wall, "Axis").Items = [b.polyline(axis)]
    wall, _ = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [(name, *span) for (name, _), span in zip(CAVITY, layers, strict=True)]


def test_the_axis_follows_parts_that_were_made_longer():
    b = Building()
    wall = elemented(b, body=b.box((-150, 0, 0), (4150, 300, 2800)))
    for part, (_, low, high) in zip(parts_of(wall), PLAIN, strict=True):
        shape_of(part, "Body").Items = [b.box((-150, low, 0), (6150, high, 2800))]
    wall, result = convert(b.ifc, wall, "standard")
    assert [p.Coordinates for p in shape_of(wall, "Axis").Items[0].Points] == [(0, 0), (6000, 0)]
    assert result.notes == ("Its Axis follows the ends of its parts.",)


@pytest.mark.parametrize("form", ["Tessellation", "SweptSolid"])
def test_parts_that_another_program_has_modelled_anew_give_one_upward_extrusion(form):
    b = Building()
    wall = elemented(b, layers=CAVITY)
    for part, (low, high) in zip(parts_of(wall), [(0, 100), (150, 300)], strict=True):
        body = shape_of(part, "Body")
        if form == "Tessellation":
            body.Items, body.RepresentationType = [b.mesh_box((0, low, 0), (4000, high, 2800), True)], form
        else:
            item_of(part).Position = b.position((0, 0, 2800))
            item_of(part).ExtrudedDirection = b.direction(0, 0, -1)
    wall, result = convert(b.ifc, wall, "standard")
    (item,) = shape_of(wall, "Body").Items
    assert (item.ExtrudedDirection.DirectionRatios, result.notes) == ((0, 0, 1), ())
    assert volume(wall) == pytest.approx(FACE * 300)


def test_membranes_stay_on_their_parts_beside_added_ones():
    b = Building()
    wall = elemented(b, layers=[("A", 100), ("Foil", 0), ("Air", 50), ("Felt", 0), ("B", 100)])
    wool = b.element("IfcBuildingElementPart", parent=wall, body=slab(b, 100, 150), material="Wool")
    wall.IsDecomposedBy[0].RelatedObjects += (wool,)
    wall, result = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [
        ("A", 0, 100),
        ("Foil", 100, 100),
        ("Wool", 100, 150),
        ("Felt", 150, 150),
        ("B", 150, 250),
    ]
    assert result.notes[0].endswith('had: "Air".')


def test_a_membrane_with_a_thickness_outlasts_an_edit():
    b = Building("IFC2X3")
    wall = elemented(b, layers=[("A", 100), ("Foil", 0.01), ("B", 100)])
    for part in parts_of(wall):
        item_of(part).Depth = 3000.0
    wall, _ = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [("A", 0, 100), ("Foil", 100, 100.01), ("B", 100.01, 200.01)]


def test_parts_that_changed_places_keep_their_layers_attributes():
    b = Building()
    b.layer_set([("A", 100), ("B", 100)]).MaterialLayers[0].Priority = 80
    wall = elemented(b, layers=[("A", 100), ("B", 100)])
    for part, y in zip(parts_of(wall), (100, -100), strict=True):
        part.ObjectPlacement.RelativePlacement.Location = b.point(0, y, 0)
    wall, _ = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [("A", 200, 100), ("B", 100, 0)]
    assert [layer.Priority for layer in material_of(wall).ForLayerSet.MaterialLayers] == [80, None]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_parts_name_and_object_type_go_to_its_layer_where_the_schema_has_them(schema):
    b = Building(schema)
    b.add_type(material=b.layer_set())
    wall = elemented(b)
    parts_of(wall)[0].Name, parts_of(wall)[0].ObjectType = "Veneer", "Finish"
    wall, result = convert(b.ifc, wall, "standard", allow_loss=True)
    layer_set = material_of(wall).ForLayerSet
    assert len(result.losses) == (2 if schema == "IFC2X3" else 0)
    if schema == "IFC2X3":
        assert layer_set == b.layer_set()
    else:
        assert (layer_set.MaterialLayers[0].Name, layer_set.MaterialLayers[0].Category) == (
            "Veneer",
            "Finish",
        )


def test_a_type_that_the_wall_was_given_since_stays():
    b = Building()
    wall = b.wall()
    b.add_type(wall, material=b.layer_set())
    wall, _ = convert(b.ifc, wall, "elemented", wallwright.Settings(profile="strict"))
    wall.IsTypedBy[0].RelatingType = chosen = b.add_type()
    assert ifcopenshell.util.element.get_type(convert(b.ifc, wall, "standard")[0]) == chosen


@pytest.mark.parametrize(
    ("name", "edit", "reason"),
    [
        ("Version", lambda old: 3, "later wallwright"),
        ("Record", lambda old: old[:255], "damaged"),
        ("Record", lambda old: old.replace('"IfcMaterial"', '"IfcProject"'), "damaged"),
        ("Record", lambda old: json.dumps([1]), "damaged"),
    ],
)
def test_a_record_that_cannot_be_read_is_a_loss(name, edit, reason):
    b = Building()
    wall = elemented(b)
    entry = record_of(wall)[name]
    entry.NominalValue = b.new(entry.NominalValue.is_a(), edit(entry.NominalValue.wrappedValue))
    assert reason in refusal(b.ifc, wall, "standard")
    assert layers_of(b.ifc, convert(b.ifc, wall, "standard", allow_loss=True)[0]) == PLAIN


def test_a_record_of_version_1_is_read():
    """Written from the documented format, so that no later change to the writer can hide a break."""
    b = Building()
    wall = b.elemented_wall(layers=[("Brick", 100), (None, 50)])
    gap = {"loops": [[[0, 0.1], [4, 0.1], [4, 0.15], [0, 0.15]]], "frame": [[0, 0, 0], [0, 0, 1], [1, 0, 0]]}
    brick = {
        "class": "IfcMaterialLayer",
        "Material": {"class": "IfcMaterial", "Name": "Brick"},
        "LayerThickness": 100.0,
    }
    air = {"class": "IfcMaterialLayer", "LayerThickness": 50.0, "Name": "Cavity"}
    usage = {"LayerSetDirection": "AXIS2", "DirectionSense": "POSITIVE", "OffsetFromReferenceLine": 0.0}
    record = {
        "ifc_class": "IfcWall",
        "layers": [
            {
                "low": 0,
                "high": 0.1,
                "attributes": brick,
                "part_name": "Brick",
                "signature": [1, 0, 0, 0, 0, 4, 0.1, 2.8, 1.12, 0, 2.05],
            },
            {
                "low": 0.1,
                "high": 0.15,
                "attributes": air,
                "solids": [gap | {"direction": [0, 0, 1], "depth": 2.8}],
            },
        ],
        "layer_set": {"class": "IfcMaterialLayerSet", "LayerSetName": "Veneer"},
        "usage": {"class": "IfcMaterialLayerSetUsage", **usage},
        "usage_is_shared": False,
        "sense": 1,
        "length_unit": 0.001,
        "styles": [],
        "body_position": 1,
    }
    b.add_properties(wall, "Wallwright_Conversion", Version="", Record=json.dumps(record))
    record_of(wall)["Version"].NominalValue = b.new("IfcInteger", 1)
    wall, _ = convert(b.ifc, wall, "standard")
    layer_set = material_of(wall).ForLayerSet
    assert (wall.is_a(), layer_set.LayerSetName, layer_set.MaterialLayers[1].Name) == (
        "IfcWall",
        "Veneer",
        "Cavity",
    )
    assert volume(wall) == pytest.approx(FACE * 150)


def test_a_standard_wall_is_left_unchanged():
    b = Building()
    b.wall()
    assert [result.status for result in wallwright.convert(b.ifc, "standard")] == ["unchanged"]


def test_a_body_that_its_clippings_taper_gets_no_usage():
    b = Building()
    wedge = b.clipped(slab(b, 0, 300), (0, 200, 0), (0, 10, 1))
    assert "no constant thickness" in refusal(
        b.ifc, b.wall(ifc_class="IfcWall", material="A", body=wedge), "standard"
    )


def test_an_outline_that_is_given_as_the_axis_is_replaced():
    b = Building()
    wall = b.elemented_wall(axis=b.polyline([(0, 0), (4000, 0), (4000, 300), (0, 300)], closed=True))
    assert "invalid-axis" in refusal(b.ifc, wall, "standard")
    wall, _ = convert(b.ifc, wall, "standard", allow_loss=True)
    assert layers_of(b.ifc, wall) == PLAIN
    assert [p.Coordinates for p in shape_of(wall, "Axis").Items[0].Points] == [(0, 0), (4000, 0)]


def test_a_wall_whose_placement_lies_on_its_side_is_refused():
    b = Building()
    wall = whole(b, ("Board", b.box((0, 0, 0), (4000, 2800, 100))), axis=None)
    wall.ObjectPlacement.RelativePlacement = b.position(z=(0, -1, 0))
    assert "on its side" in refusal(b.ifc, wall, "standard", allow_loss=True)


def test_the_air_gap_follows_parts_whose_mitre_went_to_the_other_end():
    b = Building()
    wall = elemented(b, layers=CAVITY, body=b.extrusion([(0, 0), (4000, 0), (3700, 300), (0, 300)], 2800))
    for part in parts_of(wall):
        points = set(shape_of(part, "Body").Items[0].SweptArea.OuterCurve.Points)
        far = max(point.Coordinates[0] for point in points)
        for point in points:
            point.Coordinates = (far - point.Coordinates[0], point.Coordinates[1])
    wall, _ = convert(b.ifc, wall, "standard")
    # Brick 3950 × 100, block 3775 × 150, and between their faces a gap from 3900 to 3850 long.
    assert volume(wall) == pytest.approx((3950 * 100 + 3875 * 50 + 3775 * 150) * 2800)


def test_a_doorway_is_left_to_its_opening_even_where_that_is_too_shallow():
    b = Building()
    doorway = [(0, 0), (1000, 0), (1000, 2100), (2000, 2100), (2000, 0), (4000, 0), (4000, 2800), (0, 2800)]
    wall = whole(b, ("Board", b.extrusion(doorway, 100, b.position((0, 100, 0), (0, -1, 0)))))
    b.opening(wall, (1000, -10, 0), (2000, 40, 2100))
    assert "grows by 0.126 m³" in refusal(b.ifc, wall, "standard")
    wall, _ = convert(b.ifc, wall, "standard", allow_loss=True)
    assert volume(wall, openings=False) == pytest.approx(FACE * 100)
