"""The rules on one element in other units and places, what their fixes leave, and our own conversions."""

import random

import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.shape
import pytest

import wallwright
from building import LAYERS, SCHEMAS, UNITS, Building
from rule_cases import CASES
from rule_cases.case import add_part, parts_of
from rule_cases.parts import bare_wall, layered_slab, member
from rule_cases.quantities import WALL, store, with_window
from rule_cases.solids import doorway, plain_wall
from rule_cases.storeys import storeys, window_in
from wallwright import Settings

RULES = (
    *("unmeasurable-body", "missing-material", "opening-not-through", "quantity-mismatch", "wrong-storey"),
    *("overlapping-parts", "stray-part", "parts-differ-from-type", "member-in-opening"),
)
OURS = Settings(select=RULES)
STUD_WALL = ("Plasterboard", 12.5), ("Timber studs", 140), ("OSB", 15), ("Air", 40), ("Brick", 102)


def found(b):
    return [(finding.rule, finding.step_id) for finding in wallwright.check(b.ifc, OURS)]


def kernel_volume(element):
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
    return ifcopenshell.util.shape.get_volume(shape.geometry)


def declare(b, unit_type, name, prefix=None, factor=None):
    unit = b.new("IfcSIUnit", UnitType=unit_type, Prefix=prefix, Name=name)
    if factor:
        size = b.new("IfcMeasureWithUnit", b.new("IfcVolumeMeasure", factor), unit)
        exponents = b.new("IfcDimensionalExponents", 3, 0, 0, 0, 0, 0, 0)
        unit = b.new("IfcConversionBasedUnit", exponents, unit_type, "cubic foot", size)
    b.project.UnitsInContext.Units += (unit,)


@pytest.mark.parametrize(
    "case", [c for c in CASES if c.rule in RULES], ids=lambda c: f"{c.rule}-{c.build.__name__}"
)
def test_a_case_holds_in_feet_and_far_from_the_origin(case):
    b = Building("IFC4", "ft")
    b.building.ObjectPlacement.RelativePlacement = b.position((4e8, 5e9, 3e5), x=(3, 4, 0))
    element = case.build(b)
    assert found(b) == ([(case.rule, element.id())] if case.severity else [])


@pytest.mark.parametrize("length", UNITS)
@pytest.mark.parametrize(
    ("unit", "cubic_metres"),
    [({}, 1), ({"prefix": "MILLI"}, 1e-9), ({"prefix": "DECI"}, 1e-3), ({"factor": 0.3048**3}, 0.3048**3)],
)
def test_stored_volumes_are_judged_and_rewritten_in_the_files_unit(length, unit, cubic_metres):
    b = Building("IFC4", length)
    declare(b, "VOLUMEUNIT", "CUBIC_METRE", **unit)
    # The net volume is 3 m³, and the gross 3.36 m³.
    walls = [
        store(b, with_window(b, b.wall(at=b.aside())), NetVolume=volume / cubic_metres)
        for volume in (3 * 0.85, 3.36 * 1.15, 3 * 0.98, 3 * 1.02)
    ]
    assert found(b) == [("quantity-mismatch", wall.id()) for wall in walls[:2]]
    wallwright.fix(b.ifc, OURS, unsafe=True)
    written = [ifcopenshell.util.element.get_pset(wall, "BaseQuantities", "NetVolume") for wall in walls]
    assert written == pytest.approx([volume / cubic_metres for volume in (3, 3, 2.94, 3.06)])


def test_volumes_in_a_wrong_unit_have_one_cause_and_a_stale_one_another():
    b = Building("IFC4", "m")
    for length, volume in ((4000, 3360), (2000, 1680), (1000, 3.36)):
        store(b, b.wall(length=length, at=b.aside()), GrossVolume=volume)
    cause = "the exporter writes GrossVolume in another unit than the file declares"
    assert [finding.cause for finding in wallwright.check(b.ifc)] == [
        cause,
        cause,
        "they store the same GrossVolume, 3.36 m³",
    ]


def test_without_a_unit_of_volume_the_cube_of_the_length_will_do():
    b = Building()
    walls = [store(b, b.wall(at=b.aside()), NetVolume=volume) for volume in (3.36, 3.36e9, 2e9)]
    assert found(b) == [("quantity-mismatch", walls[2].id())]
    wallwright.fix(b.ifc, OURS, unsafe=True)
    assert ifcopenshell.util.element.get_pset(walls[2], "BaseQuantities", "NetVolume") == pytest.approx(
        3.36e9
    )


def test_the_fix_writes_every_quantity_and_leaves_a_shared_set_to_the_other_wall():
    b = Building()
    small = {name: amount / 2 for name, amount in WALL.items()}
    wall, bodiless = with_window(b, b.wall()), plain_wall(b, body=None, at=b.aside())
    store(b, wall, bodiless, **small)
    wallwright.fix(b.ifc, OURS, unsafe=True)
    for element, wanted in ((wall, WALL), (bodiless, small)):
        written = ifcopenshell.util.element.get_pset(element, "BaseQuantities")
        assert {name: written[name] for name in WALL} == pytest.approx(wanted)


def test_two_walls_that_share_a_wrong_set_each_get_their_own():
    b = Building()
    walls = b.wall(length=2000), b.wall(length=3000, at=b.aside())
    store(b, *walls, Length=9000)
    assert not wallwright.fix(b.ifc, unsafe=True).remaining
    assert [ifcopenshell.util.element.get_pset(wall, "BaseQuantities", "Length") for wall in walls] == [
        2000,
        3000,
    ]
    assert len(b.ifc.by_type("IfcElementQuantity")) == len(b.ifc.by_type("IfcQuantityLength")) == 2


def test_a_wall_may_leave_out_what_a_slab_takes_of_it():
    b = Building()
    store(b, b.wall(), NetVolume=4 * 0.3 * 2.55)
    assert found(b)
    layered_slab(b)
    assert not found(b)


def test_a_wall_round_a_corner_is_measured_along_its_legs():
    b = Building()
    legs = b.extrusion([(0, 0), (4000, 0), (4000, 3000), (3700, 3000), (3700, 300), (0, 300)], 2800)
    true = {"Length": 6700, "Width": 300, "Height": 2800, "NetSideArea": 6.7 * 2.8}
    store(b, plain_wall(b, body=legs, axis=None), **true)
    stale = store(b, plain_wall(b, body=legs, axis=None, at=b.aside()), Length=20000, Width=100)
    assert found(b) == [("quantity-mismatch", stale.id())]
    wallwright.fix(b.ifc, OURS, unsafe=True)
    written = ifcopenshell.util.element.get_pset(stale, "BaseQuantities")
    assert (written["Length"], written["Width"]) == pytest.approx((6700, 300))


@pytest.mark.parametrize("schema", SCHEMAS)
def test_deepened_doorways_go_through_in_the_kernel(schema):
    b = Building(schema)
    wall = b.wall(degrees=30)
    doorway(b, wall, -50, 215)
    b.opening(wall, (2500, 100, 900), (3500, 400, 2100), filling="IfcWindow")
    assert len(wallwright.fix(b.ifc, unsafe=True).changes) == 2
    assert kernel_volume(wall) == pytest.approx((4 * 2.8 - 2.1 - 1.2) * 0.3)


def test_a_wall_moves_to_its_storey_with_its_window_and_stays_where_it_stands():
    b = Building()
    upper, _ = storeys(b)
    wall = b.wall(at=(500, 0, 3000))
    window = window_in(b, wall, 900)
    assert not wallwright.fix(b.ifc, unsafe=True).remaining
    assert [ifcopenshell.util.element.get_container(each) for each in (wall, window)] == [upper, upper]
    assert wall.ObjectPlacement.PlacementRelTo == upper.ObjectPlacement
    assert wall.ObjectPlacement.RelativePlacement.Location.Coordinates == (500, 0, 0)


def test_an_element_that_cannot_be_measured_stops_no_rule_for_the_others():
    b = Building()
    flat = store(b, b.wall(height=0), NetVolume=1)
    doorway(b, flat, 0, 100)
    stale = store(b, b.wall(at=b.aside()), NetVolume=1)
    blind = doorway(b, stale, 0, 100)
    assert {(finding.rule, finding.step_id) for finding in wallwright.check(b.ifc)} == {
        ("unmeasurable-body", flat.id()),
        ("quantity-mismatch", stale.id()),
        ("opening-not-through", blind.id()),
    }


def test_a_part_that_cannot_be_measured_stops_no_rule_for_the_other_parts():
    b = Building()
    wall = b.elemented_wall()
    flat, far = member(b, wall, (0, 0, 0), (45, 140, 0)), member(b, wall, (0, 9000, 0), (45, 9140, 2800))
    assert found(b) == [("stray-part", far.id()), ("unmeasurable-body", flat.id())]


def test_copies_of_one_stud_are_each_reported_once_for_one_cause():
    b = Building()
    wall = bare_wall(b)
    for _ in range(200):
        member(b, wall, (0, 0, 0), (45, 140, 2800))
    findings = wallwright.check(b.ifc)
    assert [finding.rule for finding in findings] == ["overlapping-parts"] * 199
    assert len({(finding.cause, finding.other_step_id) for finding in findings}) == 1


def test_boxes_overlap_just_where_arithmetic_says():
    choice = random.Random(15)
    for _ in range(40):
        b = Building()
        wall = bare_wall(b)
        low = [choice.randrange(0, 120, 10) for _ in range(3)]
        add_part(b, wall, body=b.box((0, 0, 0), (100, 100, 100)))
        add_part(b, wall, body=b.box(low, [each + 200 for each in low]))
        x, y, z = (max(100 - each, 0) for each in low)
        assert len(found(b)) == (x * y * z > 0.02 * 100**3), low


@pytest.mark.parametrize("options", [{}, {"framing": "metric-600"}, {"framing": "us-16", "quantities": True}])
@pytest.mark.parametrize(
    "layers", [LAYERS, STUD_WALL, (("Board", 12.5), ("Metal studs", 75), ("Board", 12.5))]
)
def test_our_own_conversions_raise_nothing(layers, options):
    b, thickness = Building(), sum(each for _, each in layers)
    gable = b.clipped(b.box((0, 0, 0), (4000, thickness, 4000)), (0, 0, 2500), (-1, 0, 4))
    walls = [b.wall(layers=layers), b.wall(layers=layers, body=gable, at=b.aside(), degrees=30)]
    b.add_type(*walls, material=b.layer_set(layers))
    for wall, area in zip(walls, (11.2, 12.0), strict=True):
        doorway(b, wall, -100, 400)
        b.opening(wall, (2400, -100, 900), (3600, 400, 2100), filling="IfcWindow")
        b.opening(wall, (550, -100, 300), (650, 400, 400))
        net = area - 2.1 - 1.44 - 0.01
        store(b, wall, Length=4000, Width=thickness, NetSideArea=net, NetVolume=net * thickness / 1000)
    assert not found(b)
    results = wallwright.convert(b.ifc, "elemented", **options)
    assert [each.status for each in results] == ["converted"] * 2
    assert not wallwright.check(b.ifc, OURS)


def test_joined_walls_may_store_what_they_had_before_but_no_other_figure():
    b = Building()
    long, short = b.wall(), b.wall(length=600, at=(4000, 300, 0), degrees=90)
    store(b, long, NetVolume=1)
    store(b, short, NetVolume=0.6 * 0.3 * 2.8, GrossFootprintArea=0.18, NetSideArea=1.68, Length=600)
    step_id = long.id()
    wallwright.convert(b.ifc, "elemented", join=True)
    assert sum(map(kernel_volume, parts_of(b.ifc.by_type("IfcWall")[1]))) > 1.1 * 0.6 * 0.3 * 2.8
    assert found(b) == [("quantity-mismatch", step_id)]
