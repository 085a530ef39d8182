"""The data that parts get under `--properties`, as IfcOpenShell reads them."""

import ifcopenshell.util.classification as classification_util
import ifcopenshell.util.element as element_util
import pytest

import wallwright
from building import SCHEMAS, Building
from commands import run, save
from converting import convert, parts_of, refusal, statements
from frames import STUD_WALL

CAVITY = (("Brick", 100), ("Insulation", 80), ("Block", 140), ("Plaster", 15))
TYPES = {str: "IfcLabel", bool: "IfcBoolean", float: "IfcThermalTransmittanceMeasure"}


def single_values(building, **values):
    return [
        building.new("IfcPropertySingleValue", name, None, building.new(TYPES[type(each)], each))
        for name, each in values.items()
    ]


def common_set(building, **values):
    return building.rooted(
        "IfcPropertySet", Name="Pset_WallCommon", HasProperties=single_values(building, **values)
    )


def system(building, name):
    return building.new("IfcClassification", Source="Tests", Edition="1", Name=name)


def classify(building, element, code, source):
    reference = building.new("IfcClassificationReference", None, code, None, source)
    building.rooted(
        "IfcRelAssociatesClassification", RelatedObjects=[element], RelatingClassification=reference
    )


def wall_with(building, layers=CAVITY, at=(0, 0, 0), **values):
    wall = building.wall(layers=layers, at=at)
    definition = common_set(building, **values)
    building.rooted("IfcRelDefinesByProperties", RelatedObjects=[wall], RelatingPropertyDefinition=definition)
    return wall


def describe_layer(building, layers, number, category="LoadBearing"):
    layer = building.layer_set(layers).MaterialLayers[number]
    layer.Category, layer.Description = category, "As specified"
    building.new("IfcMaterialProperties", "Layer_Data", None, single_values(building, Grade="M5"), layer)


def data_of(part):
    sets = element_util.get_psets(part).values()
    return {name: each for values in sets for name, each in values.items() if name != "id"}


def codes_of(part):
    return sorted(reference[1] for reference in classification_util.get_references(part))


@pytest.mark.parametrize("schema", SCHEMAS)
def test_parts_get_what_is_true_of_each_and_go_back_without_loss(schema):
    building = Building(schema)
    wall = wall_with(building, FireRating="REI 90", IsExternal=True, ThermalTransmittance=0.2)
    classify(building, wall, "21.22", system(building, "Own codes"))
    kinds = "IfcPropertyDefinition", "IfcProperty", "IfcRelationship"
    counts = [len(building.ifc.by_type(kind)) for kind in kinds]
    wall, _ = convert(building.ifc, wall, "elemented", properties=True)
    assert [(data_of(part), codes_of(part)) for part in parts_of(wall)] == 4 * [
        ({"FireRating": "REI 90", "IsExternal": True}, ["21.22"])
    ]
    _, result = convert(building.ifc, wall, "standard")
    assert (result.losses, [len(building.ifc.by_type(kind)) for kind in kinds]) == ((), counts)


def test_only_the_layer_that_bears_is_load_bearing_and_has_its_own_data():
    building = Building()
    wall = wall_with(building, LoadBearing=True)
    describe_layer(building, CAVITY, 2)
    wall, _ = convert(building.ifc, wall, "elemented", properties=True)
    assert {part.Name: (data_of(part), part.Description) for part in parts_of(wall)} == {
        "Block": ({"LoadBearing": True, "Grade": "M5"}, "As specified"),
        **dict.fromkeys(("Brick", "Insulation", "Plaster"), ({"LoadBearing": False}, None)),
    }
    assert convert(building.ifc, wall, "standard")[1].losses == ()


@pytest.mark.parametrize(
    ("of_wall", "category", "expected"),
    [
        (True, "Structure", [False, False, True, False]),
        (True, "Non-loadbearing", 4 * [None]),
        (False, "LoadBearing", 4 * [False]),
        (None, "LoadBearing", [False, False, True, False]),
        (None, "Structure", 4 * [None]),
    ],
)
def test_load_bearing_is_never_guessed(of_wall, category, expected):
    building = Building()
    wall = wall_with(building, IsExternal=True, **({} if of_wall is None else {"LoadBearing": of_wall}))
    describe_layer(building, CAVITY, 2, category)
    wall, result = convert(building.ifc, wall, "elemented", properties=True)
    assert [data_of(part).get("LoadBearing") for part in parts_of(wall)] == expected
    assert any("LoadBearing" in note for note in result.notes) == (of_wall is True and None in expected)


def test_the_only_layer_of_a_bearing_wall_bears():
    building = Building()
    wall = wall_with(building, [("Concrete", 200)], LoadBearing=True)
    wall, _ = convert(building.ifc, wall, "elemented", properties=True)
    assert list(map(data_of, parts_of(wall))) == [{"LoadBearing": True}]


def test_the_studs_of_a_bearing_layer_bear_and_its_insulation_does_not():
    building = Building()
    wall = wall_with(building, STUD_WALL, LoadBearing=True)
    describe_layer(building, STUD_WALL, 1)
    wall, _ = convert(building.ifc, wall, "elemented", framing="metric-600", properties=True)
    assert {(part.is_a(), *sorted(data_of(part).items())) for part in parts_of(wall)} == {
        ("IfcMember", ("Grade", "M5"), ("LoadBearing", True)),
        ("IfcBuildingElementPart", ("LoadBearing", False)),
        ("IfcPlate", ("LoadBearing", False)),
    }
    assert convert(building.ifc, wall, "standard")[1].losses == ()


def test_a_wall_overrides_its_type():
    building = Building()
    wall = wall_with(building, FireRating="REI 90")
    wall_type = building.add_type(wall)
    wall_type.HasPropertySets = [common_set(building, FireRating="REI 30", AcousticRating="52 dB")]
    shared = system(building, "Own codes")
    classify(building, wall, "21.22", shared)
    classify(building, wall_type, "21", shared)
    classify(building, wall_type, "EF_25", system(building, "Uniclass"))
    wall, _ = convert(building.ifc, wall, "elemented", properties=True)
    part = parts_of(wall)[0]
    assert (data_of(part), codes_of(part)) == (
        {"FireRating": "REI 90", "AcousticRating": "52 dB"},
        ["21.22", "EF_25"],
    )


def test_equal_data_share_one_set_which_outlives_one_walls_way_back():
    building = Building()
    for number, rating in enumerate(("REI 90", "REI 90", "REI 30")):
        wall_with(building, at=(0, 1000 * number, 0), FireRating=rating)
    wallwright.convert(building.ifc, "elemented", properties=True)
    links = building.ifc.by_type("IfcRelDefinesByProperties")
    ours = [each for each in links if each.RelatingPropertyDefinition.Name == "Wallwright_Part"]
    assert sorted(len(each.RelatedObjects) for each in ours) == [4, 8]
    first, second, _ = sorted(building.ifc.by_type("IfcWall"), key=lambda wall: wall.id())
    convert(building.ifc, first, "standard")
    assert list(map(data_of, parts_of(second))) == 4 * [{"FireRating": "REI 90"}]
    convert(building.ifc, second, "standard")


def test_an_edited_property_of_a_part_is_a_loss_and_leaves_the_wall_alone():
    building = Building()
    wall, _ = convert(building.ifc, wall_with(building, FireRating="REI 90"), "elemented", properties=True)
    [rating] = parts_of(wall)[0].IsDefinedBy[0].RelatingPropertyDefinition.HasProperties
    rating.NominalValue = building.new("IfcLabel", "EI 30")
    assert data_of(wall)["FireRating"] == "REI 90"
    assert "FireRating" in refusal(building.ifc, wall, "standard")


def test_a_dry_run_writes_none():
    building = Building()
    wall_with(building, FireRating="REI 90")
    before = statements(building.ifc)
    [result] = wallwright.convert(building.ifc, "elemented", properties=True, dry_run=True)
    assert (result.status, statements(building.ifc)) == ("converted", before)


@pytest.mark.parametrize(
    ("settings", "flags", "has_data"),
    [("", [], False), ("", ["--properties"], True), ("properties = true", [], True)],
)
def test_the_flag_or_the_settings_ask_for_them(tmp_path, settings, flags, has_data):
    building = Building()
    wall_with(building, FireRating="REI 90")
    (tmp_path / "wallwright.toml").write_text(settings)
    source, target = save(building, tmp_path / "model.ifc"), tmp_path / "parts.ifc"
    assert run("convert", source, "--to=elemented", "-o", target, *flags).status == 0
    model = wallwright.open(target)
    assert bool(data_of(model.ifc.by_type("IfcBuildingElementPart")[0])) == has_data


@pytest.mark.parametrize(
    ("standard", "other", "expected"),
    [
        ({"FireRating": "REI 90"}, {"Fire Rating": " "}, {"FireRating": "REI 90"}),
        ({"FireRating": ""}, {"Fire Rating": "2 HR"}, {"Fire Rating": "2 HR"}),
        ({"Status": "DEMOLISH"}, {"Status": "Approved"}, {"Status": "DEMOLISH"}),
        ({"FireRating": ""}, {"Status": "Approved"}, {}),
    ],
)
@pytest.mark.parametrize("is_of_type", [False, True])
def test_neither_a_blank_nor_the_status_of_a_review_is_passed_on(standard, other, expected, is_of_type):
    building = Building()
    wall = building.wall(layers=CAVITY) if is_of_type else wall_with(building, **standard)
    if is_of_type:
        building.add_type(wall).HasPropertySets = [common_set(building, **standard)]
    own = building.rooted("IfcPropertySet", Name="Review", HasProperties=single_values(building, **other))
    building.rooted("IfcRelDefinesByProperties", RelatedObjects=[wall], RelatingPropertyDefinition=own)
    wall, _ = convert(building.ifc, wall, "elemented", properties=True)
    assert [data_of(part) for part in parts_of(wall)] == 4 * [expected]
