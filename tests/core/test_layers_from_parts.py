"""The layer set, the type and the gaps that a wall gets from its parts."""

import ifcopenshell.api.root
import ifcopenshell.util.element as element_util
import pytest

import wallwright
from building import LAYERS, Building
from converting import convert, layers_of, material_of, parts_of, refusal, shape_of

STRICT = wallwright.Settings(profile="strict")
CAVITY = (("Brick", 100), (None, 50), ("Block", 150))


def test_only_a_gap_is_ventilated_and_a_parts_object_type_is_its_layers_category():
    b = Building()
    wall = b.elemented_wall(layers=CAVITY)
    parts_of(wall)[1].ObjectType = "LoadBearing"
    layers = material_of(convert(b.ifc, wall, "standard")[0]).ForLayerSet.MaterialLayers
    assert [bool(layer.IsVentilated) for layer in layers] == [False, True, False]
    assert [layer.Category for layer in layers] == [None, None, "LoadBearing"]


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        (1, [("Brick", 0, 100), ("Foil", 100, 100), (None, 100, 150), ("Block", 150, 300)]),
        (-1, [("Block", 300, 150), (None, 150, 100), ("Foil", 100, 100), ("Brick", 100, 0)]),
    ],
)
def test_parts_that_lie_as_the_type_says_get_its_very_layer_set(step, expected):
    b = Building()
    wall = b.elemented_wall(ifc_class="IfcWall", layers=CAVITY)
    declared = b.layer_set([("Brick", 100), ("Foil", 0), (None, 50), ("Block", 150)][::step])
    b.add_type(wall, material=declared)
    wall, _ = convert(b.ifc, wall, "standard")
    assert material_of(wall).ForLayerSet == declared
    assert layers_of(b.ifc, wall) == expected


def test_parts_of_other_thicknesses_than_the_types_keep_theirs_and_strict_gives_them_a_type():
    b = Building()
    wall = b.elemented_wall(layers=[("Brick", 100), ("Block", 200)])
    original = b.rooted("IfcWallType", Name="Without a PredefinedType")
    b.rooted("IfcRelDefinesByType", RelatingType=original, RelatedObjects=[wall])
    b.associate(b.layer_set([("Brick", 200), ("Block", 100)]), original)
    wall, _ = convert(b.ifc, wall, "standard", STRICT)
    assert layers_of(b.ifc, wall) == [("Brick", 0, 100), ("Block", 100, 300)]
    sibling = element_util.get_type(wall)
    assert material_of(sibling) == material_of(wall).ForLayerSet != material_of(original)
    assert sibling.PredefinedType == "NOTDEFINED"


def test_two_plates_in_one_layer_are_a_loss():
    b = Building()
    wall = b.wall(ifc_class="IfcWall", body=None, material=None)
    boxes = (b.box((x, 0, 0), (x + 2000, 100, 2800)) for x in (0, 2000))
    b.aggregate(wall, *(b.element("IfcPlate", parent=wall, body=box, material="Timber") for box in boxes))
    assert "Layer 1 is made of 2 parts" in refusal(b.ifc, wall, "standard")


def test_a_gap_goes_with_the_outer_part_that_enclosed_it():
    b = Building()
    wall, _ = convert(b.ifc, b.wall(layers=CAVITY), "elemented")
    ifcopenshell.api.root.remove_product(b.ifc, parts_of(wall)[0])
    assert layers_of(b.ifc, convert(b.ifc, wall, "standard")[0]) == [("Block", 150, 300)]


def test_a_named_gap_does_not_swell_into_the_place_of_a_deleted_part():
    b = Building()
    layers = ("Brick", 100), ("Air", 50), ("Wool", 80), ("Block", 150)
    wall, _ = convert(b.ifc, b.wall(layers=layers), "elemented")
    ifcopenshell.api.root.remove_product(b.ifc, parts_of(wall)[1])
    wall, result = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [("Brick", 0, 100), (None, 100, 230), ("Block", 230, 380)]
    assert any("no place" in note and "Air" in note for note in result.notes)


@pytest.mark.parametrize(("sense", "side"), [("POSITIVE", 1), ("NEGATIVE", -1)])
def test_a_named_gap_widens_when_the_part_beyond_it_moves_away(sense, side):
    b = Building()
    wall = b.wall(layers=[("Brick", 100), ("Air", 50), ("Block", 150)], sense=sense)
    wall, _ = convert(b.ifc, wall, "elemented")
    parts_of(wall)[1].ObjectPlacement = b.placement(wall, (0, side * 20, 0))
    assert layers_of(b.ifc, convert(b.ifc, wall, "standard")[0]) == [
        ("Brick", 0, side * 100),
        ("Air", side * 100, side * 170),
        ("Block", side * 170, side * 320),
    ]


@pytest.mark.parametrize("were_downward", [False, True])
def test_the_body_is_extruded_downward_only_if_it_was_before(were_downward):
    def downward(low, high):
        outline = [(0, low), (4000, low), (4000, high), (0, high)]
        return b.extrusion(outline, 2800, b.position((0, 0, 2800)), (0, 0, -1))

    b = Building()
    given = {"body": downward(0, 115)} if were_downward else {}
    wall, _ = convert(b.ifc, b.wall(ifc_class="IfcWall", layers=LAYERS[:1], **given), "elemented")
    shape_of(parts_of(wall)[0], "Body").Items = [downward(0, 115)]
    [item] = shape_of(convert(b.ifc, wall, "standard")[0], "Body").Items
    assert item.ExtrudedDirection.DirectionRatios == (0, 0, -1 if were_downward else 1)


def wall_of(b, *parts):
    """Return a wall with a part for each pair of a body and a material."""
    wall = b.wall(ifc_class="IfcWall", body=None, material=None)
    made = (b.element("IfcBuildingElementPart", parent=wall, body=body, material=m) for body, m in parts)
    b.aggregate(wall, *made)
    return wall


def sheet(b, low, high):
    return b.box((0, low, 0), (4000, high, 2800))


@pytest.mark.parametrize(
    "declared",
    [
        [("Brick", 100), ("Timber", 200)],
        [("Brick", 200), ("Block", 100)],
        [("Brick", 100)],
        [("Brick", 100), ("Block", 200), ("Plaster", 20)],
    ],
    ids=["other material", "other thicknesses", "fewer layers", "more layers"],
)
def test_parts_that_differ_from_the_type_do_not_get_its_layer_set(declared):
    b = Building()
    wall = b.elemented_wall(ifc_class="IfcWall", layers=[("Brick", 100), ("Block", 200)])
    b.add_type(wall, material=b.layer_set(declared))
    wall, _ = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [("Brick", 0, 100), ("Block", 100, 300)]


def test_a_mixed_layer_is_of_the_material_that_it_holds_most_of():
    b = Building()
    spans = (0, 1600, "Timber"), (1600, 2800, "Wool"), (2800, 4000, "Wool")
    wall = wall_of(b, *((b.box((start, 0, 0), (end, 100, 2800)), m) for start, end, m in spans))
    assert layers_of(b.ifc, convert(b.ifc, wall, "standard", allow_loss=True)[0]) == [("Wool", 0, 100)]


def test_a_part_with_several_materials_keeps_its_first():
    b = Building()
    materials = b.new("IfcMaterialList", [b.material("Brick"), b.material("Mortar")])
    wall, _ = convert(b.ifc, wall_of(b, (sheet(b, 0, 100), materials)), "standard", allow_loss=True)
    assert layers_of(b.ifc, wall) == [("Brick", 0, 100)]


@pytest.mark.parametrize("ifc_class", ["IfcAnnotation", "IfcOpeningElement"])
def test_what_is_nothing_built_is_not_deleted_with_the_parts_even_as_a_loss(ifc_class):
    b = Building()
    wall = b.elemented_wall()
    wall.IsDecomposedBy[0].RelatedObjects += (b.element(ifc_class, parent=wall),)
    assert "nothing built" in refusal(b.ifc, wall, "standard", allow_loss=True)


def test_an_outer_gap_stays_outside_when_the_parts_are_moved():
    b = Building()
    wall, _ = convert(b.ifc, b.wall(layers=[("Air", 50), ("Brick", 100), ("Block", 150)]), "elemented")
    for part in parts_of(wall):
        part.ObjectPlacement = b.placement(wall, (0, 20, 0))
    assert wallwright.convert(b.ifc, "standard")[0].status == "converted"
    expected = [("Air", 20, 70), ("Brick", 70, 170), ("Block", 170, 320)]
    assert layers_of(b.ifc, *b.ifc.by_type("IfcWall")) == expected


def test_a_strict_profile_makes_a_standard_case_of_an_upright_wall_wherever_it_stands():
    b = Building()
    wall = b.elemented_wall(ifc_class="IfcWall", at=(5000, 2000, 0))
    assert convert(b.ifc, wall, "standard", STRICT)[0].is_a() == "IfcWallStandardCase"


def test_walls_that_are_converted_in_separate_runs_share_one_sibling_type():
    b = Building()
    walls = b.wall(), b.wall(at=(0, 3000, 0))
    b.add_type(*walls, material=b.layer_set())
    first, second = (element_util.get_type(convert(b.ifc, wall, "elemented", STRICT)[0]) for wall in walls)
    assert first == second
    assert len(b.ifc.by_type("IfcWallType")) == 2


@pytest.mark.parametrize("crack", [0.1, 0.9])
def test_a_crack_within_the_tolerance_is_closed(crack):
    b = Building()
    wall = wall_of(b, (sheet(b, 0, 100), "Brick"), (sheet(b, 100 + crack, 300), "Block"))
    layers = layers_of(b.ifc, convert(b.ifc, wall, "standard")[0])
    assert layers == [("Brick", 0, pytest.approx(100, abs=1)), ("Block", pytest.approx(100, abs=1), 300)]
