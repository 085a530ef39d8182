"""Slabs, roofs and coverings in the forms that exporters write them: their parts, and their quantities."""

import json
import math

import pytest
from ifcopenshell.util.element import get_psets

import wallwright
from building import SCHEMAS, Building
from commands import run, save
from converting import convert, layers_of, material_of, parts_of, refusal, shape_of, volume
from slabs import FLOOR, RECTANGLE, brep, in_section, pitched, slab, span, usage
from wallwright import Settings
from wallwright.reports.takeoff import render_takeoff

ALL = {"elements": "all"}
# Where the layers of FLOOR lie in a body from 0 to 300, with the finish on top.
UPRIGHT = [("Parquet", 280, 300), ("Screed", 220, 280), ("Insulation", 180, 220), ("Concrete", 0, 180)]
GUESS = "The order of its layers is a guess: the first is taken to lie on top."
PANES = (45, 24), (-45, 24), (90, 18)
BOARDS = ("Cedar", 20), ("Felt", 5), ("Plywood", 15)


@pytest.fixture(params=SCHEMAS)
def b(request):
    return Building(request.param, {"IFC2X3": "ft", "IFC4": "mm", "IFC4X3": "m"}[request.param])


@pytest.fixture
def b4():
    return Building()


def places(whole, normal=(0, 0, 1)):
    return [(material_of(part).Name, *(round(x, 3) for x in span(part, normal))) for part in parts_of(whole)]


def rows(b, elements="all"):
    """Return the gross area, the net area and the net volume of each material."""
    result = wallwright.takeoff(b.ifc, elements=elements)
    assert not result.unmeasured
    return {t.name: (*t.amounts[:2], t.amounts.net_volume) for t in result.totals("material")}


def assert_layered(b, gross, net=None, layers=FLOOR):
    net = gross if net is None else net
    assert rows(b) == {name: pytest.approx((gross, net, net * t / 1000), rel=1e-4) for name, t in layers}


def remarks(b):
    return " ".join(each.note for each in wallwright.takeoff(b.ifc, **ALL).remarks)


def there_and_back(b, element, **options):
    """Convert both ways, which must change neither the quantities nor the usage. Return the parts' places."""
    before, stated = rows(b), (layers_of(b.ifc, element), material_of(element).LayerSetDirection)
    whole, _ = convert(b.ifc, element, "elemented", **ALL, **options)
    found = places(whole)
    assert rows(b) == {name: pytest.approx(each, rel=1e-4) for name, each in before.items()}
    element, _ = convert(b.ifc, whole, "standard", **ALL)
    assert rows(b) == {name: pytest.approx(each, rel=1e-4) for name, each in before.items()}
    assert (layers_of(b.ifc, element), material_of(element).LayerSetDirection) == stated
    return found


# Where the layers lie


def test_a_floor_of_revit_counts_down_from_its_top(b):
    body = b.extrusion(RECTANGLE, 300, b.position((0, 0, 300), z=(0, 0, -1)))
    assert there_and_back(b, slab(b, body=body, material=usage(b, sense="POSITIVE", offset=0))) == UPRIGHT


def test_a_floor_of_archicad_counts_down_from_its_offset(b):
    assert there_and_back(b, slab(b)) == UPRIGHT


@pytest.mark.parametrize("plumb", [True, False])
@pytest.mark.parametrize("degrees", [5, 45, 70])
def test_a_pitched_roof_has_its_true_area_and_its_thickness_square_to_the_slope(b4, degrees, plumb):
    roof = slab(b4, body=pitched(b4, degrees, plumb=plumb))
    assert_layered(b4, 20)
    normal = 0, -math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    assert places(convert(b4.ifc, roof, "elemented", **ALL)[0], normal) == UPRIGHT


def test_a_plumb_opening_takes_more_of_a_slope_than_of_the_plan(b4):
    roof = slab(b4, body=pitched(b4, 60))
    b4.opening(roof, (1000, 500, -9000), (2000, 1000, 9000))
    assert_layered(b4, 20, 20 - 0.5 / math.cos(math.radians(60)))
    there_and_back(b4, roof)


def test_a_recess_takes_volume_and_only_the_area_of_the_layers_that_it_passes(b4):
    b4.opening(slab(b4), (1000, 1000, 250), (2000, 3000, 400))
    found = rows(b4)
    assert found["Parquet"] == pytest.approx((20, 18, 18 * 0.02))
    assert found["Screed"] == pytest.approx((20, 20, 20 * 0.06 - 2 * 0.03))


def test_a_mitre_is_measured_at_the_middle_of_each_layer(b4):
    floor = slab(b4, body=b4.clipped(b4.extrusion(RECTANGLE, 300), (5000, 0, 0), (1, 0, 1)))
    areas = {name: 4 * (5000 - (low + high) / 2) / 1000 for name, low, high in UPRIGHT}
    assert {name: row[0] for name, row in rows(b4).items()} == pytest.approx(areas)
    there_and_back(b4, floor)


def test_a_mirrored_slab_keeps_its_layers(b4):
    body = b4.extrusion(RECTANGLE, 300, b4.position((0, 0, 300)), (0, 0, -1))
    mapped = b4.mapped(body, Axis1=b4.direction(-1, 0, 0), Axis2=b4.direction(0, 1, 0))
    assert there_and_back(b4, slab(b4, body=mapped, material=usage(b4, offset=0))) == UPRIGHT


def test_air_and_membranes_at_the_faces_come_back(b4):
    layers = ("Air", 30), ("Foil", 0), ("Screed", 90), ("Air", 50), ("Concrete", 130)
    floor = slab(b4, material=usage(b4, layers))
    assert rows(b4)["Foil"] == pytest.approx((20, 20, 0))
    assert there_and_back(b4, floor) == [("Screed", 180, 270), ("Concrete", 0, 130)]


def test_a_round_slab_keeps_its_arcs(b):
    body = b.extrusion(RECTANGLE, 300)
    centre = b.new("IfcAxis2Placement2D", b.point(0, 0))
    body.SweptArea = b.new("IfcCircleProfileDef", "AREA", None, centre, 2000 / b.unit)
    floor = slab(b, body=body)
    assert_layered(b, 4 * math.pi)
    assert there_and_back(b, floor) == UPRIGHT


def test_a_slab_may_lie_in_map_coordinates(b4):
    floor = slab(b4, body=pitched(b4, 20, at=(2.6e9, 1.2e9, 4e5)))
    assert wallwright.check(b4.ifc) == []
    assert_layered(b4, 20)
    there_and_back(b4, floor)


def test_an_extrusion_needs_no_position(b4):
    floor = slab(b4)
    shape_of(floor, "Body").Items[0].Position = None
    assert there_and_back(b4, floor) == UPRIGHT


def test_each_layer_may_be_an_item_under_one_usage(b4):
    floor = slab(b4, body=[body for _, body in boxes(b4)])
    assert wallwright.check(b4.ifc) == []
    assert there_and_back(b4, floor) == UPRIGHT


def test_a_notch_that_is_cut_already_is_gross_where_an_opening_stands_in_it(b4):
    outline = [(0, 0), (1000, 0), (1000, 500), (3000, 500), (3000, 0), *RECTANGLE[1:]]
    floor = slab(b4, body=b4.extrusion(outline, 300))
    assert_layered(b4, 19)
    opening = b4.opening(floor, (1000, -100, -100), (3000, 500, 400))
    shape_of(opening, "Body").RepresentationIdentifier = "Reference"
    assert_layered(b4, 20, 19)


def test_a_downstand_adds_volume_and_no_area(b4):
    slab(b4, body=[b4.extrusion(RECTANGLE, 300), b4.box((0, 0, -400), (5000, 250, 0))])
    found = rows(b4)
    assert (found["Concrete"], found[None]) == (pytest.approx((20, 20, 3.6)), pytest.approx((0, 0, 0.5)))
    assert "stands out from its layers" in remarks(b4)


def test_a_floor_that_is_clipped_to_falls_has_a_remark(b4):
    slab(b4, body=b4.clipped(b4.extrusion(RECTANGLE, 300), (0, 0, 300), (0, 0.01, 1)))
    assert rows(b4)["Parquet"][2] == pytest.approx(5 * 2 * 0.02 / 2)
    assert "Its faces are not parallel" in remarks(b4)


def test_the_options_of_walls_do_a_slab_no_harm(b4):
    floor = slab(b4, body=pitched(b4, 30))
    options = {"join": True, "framing": "metric-600", "surface": True, "quantities": True, "properties": True}
    whole, result = convert(b4.ifc, floor, "elemented", **options, **ALL)
    quantities = get_psets(parts_of(whole)[0])["BaseQuantities"]
    assert (quantities["Width"], quantities["NetArea"], result.notes) == (20, pytest.approx(20), ())
    convert(b4.ifc, whole, "standard", **ALL)


# Without an extrusion to count from


def mesh_floor(b):
    return b.mesh_box((0, 0, 0), (5000, 4000, 300))


def section_floor(b):
    return in_section(b, [(0, 0), (4000, 0), (4000, 300), (0, 300)])


@pytest.mark.parametrize("body", [mesh_floor, section_floor])
@pytest.mark.parametrize("sense", ["POSITIVE", "NEGATIVE"])
def test_the_order_is_a_guess_from_the_top_down(b, body, sense):
    floor = slab(b, body=body(b), material=usage(b, sense=sense, offset=0))
    assert "--allow-guess" in refusal(b.ifc, floor, "elemented", **ALL)
    assert "the first is taken to lie on top" in remarks(b)
    assert_layered(b, 20)
    assert there_and_back(b, floor, allow_guess=True) == UPRIGHT


def test_a_sloping_mesh_has_its_true_area(b4):
    corners = [(x, y * 0.8, y * 0.6 + z / 0.8) for z in (0, 300) for y in (0, 4000) for x in (0, 5000)]
    roof = slab(b4, "IfcRoof", body=brep(b4, corners))
    assert_layered(b4, 20)
    whole, _ = convert(b4.ifc, roof, "elemented", allow_guess=True, **ALL)
    assert places(whole, (0, -0.6, 0.8)) == UPRIGHT


def test_the_top_is_the_worlds_where_the_placement_is_upside_down(b4):
    floor = slab(b4, body=mesh_floor(b4))
    floor.ObjectPlacement.RelativePlacement = b4.position(z=(0, 0, -1))
    assert there_and_back(b4, floor, allow_guess=True)[0] == ("Parquet", 0, 20)


def test_symmetrical_layers_need_no_guess(b4):
    layers = ("Board", 20), ("Foam", 260), ("Board", 20)
    assert len(there_and_back(b4, slab(b4, body=mesh_floor(b4), material=usage(b4, layers)))) == 3


def test_a_narrow_strip_has_the_area_of_its_top(b4):
    slab(b4, body=b4.mesh_box((0, 0, 0), (900, 120, 300)), material="Concrete")
    assert rows(b4)["Concrete"][0] == pytest.approx(0.108)


def test_a_hollow_plank_has_the_area_of_its_top(b4):
    plank = in_section(b4, [(0, 0), (1200, 0), (1200, 200), (0, 200)])
    cores = [b4.polyline([(y, 40), (y + 200, 40), (y + 200, 160), (y, 160)], True) for y in (100, 500, 900)]
    plank.SweptArea = b4.new(
        "IfcArbitraryProfileDefWithVoids", "AREA", None, plank.SweptArea.OuterCurve, cores
    )
    slab(b4, body=plank, material="Concrete")
    assert rows(b4)["Concrete"] == pytest.approx((6, 6, 5 * (0.24 - 3 * 0.024)))


@pytest.mark.parametrize("rise", [700, 4000, 7000])
def test_a_gable_in_one_solid_has_the_area_of_both_slopes(b4, rise):
    length = math.hypot(4000, rise)
    depth = 300 * length / 4000
    outline = [(-4000, 0), (0, rise), (4000, 0), (4000, depth), (0, rise + depth), (-4000, depth)]
    roof = slab(b4, "IfcRoof", body=in_section(b4, outline), material=usage(b4, [("Thatch", 300)]))
    assert rows(b4)["Thatch"] == pytest.approx((length / 100, length / 100, 0.3 * length / 100))
    there_and_back(b4, roof)


def folded(b, rises, thickness=300):
    """A gable in one solid, whose two slopes rise by these heights over 4 m."""
    left, right = (thickness * math.hypot(4000, rise) / 4000 for rise in rises)
    slopes = [rise / 4000 for rise in rises]
    ridge = (right - left) / sum(slopes)
    top = [(4000, right - rises[1]), (ridge, left + slopes[0] * ridge), (-4000, left - rises[0])]
    return in_section(b, [(-4000, -rises[0]), (0, 0), (4000, -rises[1]), *top])


@pytest.mark.parametrize("rises", [(100, 100), (3000, 3000), (7000, 7000), (1000, 4000)])
def test_a_gable_in_one_solid_is_divided_into_its_layers(b, rises):
    roof = slab(b, "IfcRoof", body=folded(b, rises))
    area = sum(5 * math.hypot(4, rise / 1000) for rise in rises)
    # Between unequal slopes the ridge of each higher layer lies further to the steeper side.
    drift = 5 * (math.hypot(4000, rises[1]) - math.hypot(4000, rises[0])) ** 2 / 4000 / sum(rises)
    areas = {name: area - drift * (low + high) / 2000 for name, low, high in UPRIGHT}
    expected = {n: pytest.approx((areas[n], areas[n], areas[n] * t / 1000), rel=1e-4) for n, t in FLOOR}
    assert (rows(b), remarks(b)) == (expected, GUESS)
    assert sum(row[2] for row in rows(b).values()) == pytest.approx(volume(roof) / 1e9, rel=1e-5)
    heights = [high for _, _, high in there_and_back(b, roof, allow_guess=True)]
    assert heights == sorted(heights, reverse=True)


def test_a_gable_of_another_thickness_than_its_layers_is_found(b4):
    slab(b4, "IfcRoof", body=folded(b4, (3000, 3000), 302))
    assert [each.rule for each in wallwright.check(b4.ifc)] == ["layer-thickness-mismatch"]


def test_a_vault_has_the_area_of_its_middle(b4):
    def arc(radius):
        return [
            (radius * math.cos(n * math.pi / 60), radius * math.sin(n * math.pi / 60)) for n in range(5, 56)
        ]

    slab(b4, "IfcRoof", body=in_section(b4, arc(4000) + arc(4200)[::-1]), material="Brick")
    assert rows(b4)["Brick"][0] == pytest.approx(5 * 4.1 * math.pi * 50 / 60, rel=1e-3)
    assert "It is not flat" in remarks(b4)


# Roofs


def gable(b):
    return [pitched(b, 30), pitched(b, -30, at=(0, 4000 * math.cos(math.radians(30)), 2000))]


def test_each_plane_of_a_roof_in_one_body_has_its_own_position(b4):
    roof = slab(b4, "IfcRoof", body=gable(b4))
    assert wallwright.check(b4.ifc) == []
    assert_layered(b4, 40)
    assert remarks(b4) == ""
    there_and_back(b4, roof)


def test_planes_without_a_usage_get_one(b4):
    roof = slab(b4, "IfcRoof", body=gable(b4), material=b4.layer_set(FLOOR))
    assert_layered(b4, 40)
    roof, _ = convert(b4.ifc, roof, "standard", **ALL)
    assert layers_of(b4.ifc, roof) == [(name, high, low) for name, low, high in UPRIGHT]


def test_a_floor_on_two_levels_has_all_layers_on_each(b4):
    layers = FLOOR[0], ("Foil", 0), *FLOOR[1:]
    body = [b4.extrusion(RECTANGLE, 300, b4.position(at)) for at in ((0, 0, 0), (5000, 0, -50))]
    floor = slab(b4, body=body, material=usage(b4, layers))
    assert wallwright.check(b4.ifc) == []
    assert_layered(b4, 40, layers=layers)
    there_and_back(b4, floor)


@pytest.mark.parametrize("elements", ["roofs", "slabs", "all"])
def test_the_slabs_of_a_roof_are_counted_once_and_converted_by_themselves(b4, elements):
    roof = slab(b4, "IfcRoof", body=None, material=None)
    for body in gable(b4):
        slab(b4, whole=roof, body=body)
    for to in ("elemented", "standard"):
        result = wallwright.takeoff(b4.ifc, elements=elements)
        assert [(t.name, t.walls) for t in result.totals("kind")] == [("roofs", 2)]
        assert (result.total.amounts.net_volume, result.left_out) == (pytest.approx(12), ())
        assert not result.unmeasured + result.remarks
        results = wallwright.convert(b4.ifc, to, elements=elements)
        assert [each.status for each in results if each.step_id != roof.id()] == ["converted"] * 2
        assert [each.status for each in results if each.step_id == roof.id()] in ([], ["unchanged"])


def test_a_slab_without_a_material_has_the_layers_and_the_openings_of_its_roof(b4):
    roof = slab(b4, "IfcRoof", body=None, material=usage(b4, offset=0))
    plane = slab(b4, whole=roof, material=None)
    b4.opening(roof, (1000, 1000, -100), (2000, 2000, 900))
    assert_layered(b4, 20, 19)
    assert "taken to have its roof's" in remarks(b4)
    assert places(convert(b4.ifc, plane, "elemented", allow_guess=True, **ALL)[0]) == UPRIGHT


def test_a_roof_with_a_body_and_the_same_slab_is_counted_once(b4):
    slab(b4, whole=slab(b4, "IfcRoof"))
    assert_layered(b4, 20)


def test_each_pane_of_a_glazed_roof_has_its_own_area(b4):
    panes = [
        pitched(b4, degrees, t, at=(0, 5000 * n, 0), plumb=False) for n, (degrees, t) in enumerate(PANES)
    ]
    foreign(b4, [("Glass", pane) for pane in panes], "IfcRoof", "IfcPlate")
    assert rows(b4)["Glass"] == pytest.approx((60, 60, 20 * 0.066))


def test_the_strict_profile_makes_the_layers_of_a_roof_slabs(b4):
    strict = Settings(profile="strict")
    roof, _ = convert(b4.ifc, slab(b4, "IfcRoof"), "elemented", strict, **ALL)
    assert {part.is_a() for part in parts_of(roof)} == {"IfcSlab"}
    assert wallwright.check(b4.ifc, strict) == []
    assert_layered(b4, 20)
    assert len(wallwright.convert(b4.ifc, "standard", strict, **ALL)) == 1
    assert not b4.ifc.by_type("IfcSlab")


# Coverings


def test_cladding_is_layered_as_a_wall_is(b):
    body = b.box((0, 0, 0), (4000, 40, 2500))
    cladding = slab(b, "IfcCovering", body=body, material=usage(b, BOARDS, "POSITIVE", 0, "AXIS2"))
    assert wallwright.check(b.ifc) == []
    assert_layered(b, 10, layers=BOARDS)
    there_and_back(b, cladding)
    assert shape_of(b.ifc.by_id(cladding.id()), "Axis") is None
    whole, _ = convert(b.ifc, cladding, "elemented", **ALL)
    assert places(whole, (0, 1, 0)) == [("Cedar", 0, 20), ("Felt", 20, 25), ("Plywood", 25, 40)]


def test_cladding_may_be_layered_along_x(b4):
    body = b4.box((0, 0, 0), (40, 4000, 2500))
    cladding = slab(b4, "IfcCovering", body=body, material=usage(b4, BOARDS, direction="AXIS1"))
    assert wallwright.check(b4.ifc) == []
    assert_layered(b4, 10, layers=BOARDS)
    there_and_back(b4, cladding)


def test_curved_cladding_follows_its_arc(b4):
    material = usage(b4, BOARDS, "POSITIVE", 0, "AXIS2")
    cladding = slab(b4, "IfcCovering", body=b4.ring(3000, 4000, 0, 40, 2500), material=material)
    assert rows(b4)["Cedar"][0] == pytest.approx(10 * 2990 / 3000, rel=1e-4)
    there_and_back(b4, cladding)


def test_a_lining_round_a_corner_has_the_area_of_both_legs(b4):
    plan = [(0, 0), (3000, 0), (3000, 20), (20, 20), (20, 2000), (0, 2000)]
    slab(b4, "IfcCovering", body=b4.extrusion(plan, 2500), material="Plaster")
    assert rows(b4)["Plaster"][0] == pytest.approx(2.5 * 4.98, rel=0.005)


def test_a_covering_that_is_a_layer_of_a_wall_is_counted_with_the_wall_alone(b4):
    wall = b4.elemented_wall(layers=[("Brick", 100)])
    slab(b4, "IfcCovering", whole=wall, body=b4.box((0, 100, 0), (4000, 110, 2800)), material="Plaster")
    assert rows(b4)["Plaster"] == pytest.approx((11.2, 11.2, 0.112))
    assert [each.kind for each in wallwright.convert(b4.ifc, "elemented", **ALL)] == ["walls"]


# Layers that contradict the body


@pytest.mark.parametrize(
    ("direction", "sense", "offset"),
    [((0, 0, 1), "NEGATIVE", 0), ((0, 0, 1), "NEGATIVE", -300), ((0, 0, -1), "POSITIVE", 0)],
    ids=["Revit's ceiling", "Renga", "Bonsai"],
)
def test_layers_beside_the_body_are_refused_counted_and_fixed_with_the_finish_on_top(
    b4, direction, sense, offset
):
    body = b4.extrusion(RECTANGLE, 300, b4.position((0, 0, 300 * (direction[2] < 0))), direction)
    floor = slab(b4, body=body, material=usage(b4, sense=sense, offset=offset))
    reason = refusal(b4.ifc, floor, "elemented", allow_guess=True, **ALL)
    assert "(layer-offset-mismatch). `wallwright fix --unsafe`" in reason
    assert_layered(b4, 20)
    assert "layer-offset-mismatch" in remarks(b4)
    assert not wallwright.fix(b4.ifc, unsafe=True).remaining
    assert there_and_back(b4, floor) == UPRIGHT


@pytest.mark.parametrize("layers", [FLOOR[:3], (("Carpet", 10), *FLOOR), [("Concrete", 298)]])
def test_layers_of_another_thickness_are_refused_and_the_body_is_counted(b4, layers):
    floor = slab(b4, material=usage(b4, layers))
    assert "(layer-thickness-mismatch)" in refusal(b4.ifc, floor, "elemented", allow_guess=True, **ALL)
    assert sum(row[2] for row in rows(b4).values()) == pytest.approx(6)
    assert "but its body is 300 mm thick" in remarks(b4)


# Parts that another program wrote


def foreign(b, bodies, ifc_class="IfcSlab", part_class="IfcBuildingElementPart"):
    whole = slab(b, ifc_class, body=None, material=None)
    parts = [b.element(part_class, name, parent=whole, body=body, material=name) for name, body in bodies]
    b.aggregate(whole, *parts)
    return whole


def boxes(b):
    return [(name, b.box((0, 0, low), (5000, 4000, high))) for name, low, high in UPRIGHT]


def downward(b):
    mirrored = [(x, -y) for x, y in RECTANGLE]
    return [
        (n, b.extrusion(mirrored, high - low, b.position((0, 0, high), (0, 0, -1))))
        for n, low, high in UPRIGHT
    ]


def meshes(b):
    return [(name, b.mesh_box((0, 0, low), (5000, 4000, high))) for name, low, high in UPRIGHT]


@pytest.mark.parametrize("bodies", [boxes, downward, meshes])
@pytest.mark.parametrize("part_class", ["IfcBuildingElementPart", "IfcCovering", "IfcSlab"])
def test_layer_parts_become_one_extrusion_with_a_usage(b, bodies, part_class):
    whole = foreign(b, bodies(b), part_class=part_class)
    assert_layered(b, 20)
    floor, _ = convert(b.ifc, whole, "standard", **ALL)
    assert shape_of(floor, "Body").RepresentationType == "SweptSolid"
    assert (span(floor), volume(floor)) == (pytest.approx((0, 300), abs=1e-6), pytest.approx(6e9))
    assert wallwright.check(b.ifc) == []
    assert places(convert(b.ifc, floor, "elemented", **ALL)[0]) == UPRIGHT


@pytest.mark.parametrize("mitre", [0, 0.5])
def test_the_meshes_of_a_pitched_roof_become_an_oblique_extrusion(b4, mitre):
    def corners(*heights):
        return [
            (x - mitre * z * (x > 0), y * 0.8, y * 0.6 + z / 0.8)
            for z in heights
            for y in (0, 4000)
            for x in (0, 5000)
        ]

    whole = foreign(b4, [(name, brep(b4, corners(*heights))) for name, *heights in UPRIGHT], "IfcRoof")
    roof, _ = convert(b4.ifc, whole, "standard", **ALL)
    assert shape_of(roof, "Body").RepresentationType == ("Clipping" if mitre else "SweptSolid")
    assert volume(roof) == pytest.approx(4000 * 300 * (5000 - mitre * 150))
    assert places(convert(b4.ifc, roof, "elemented", **ALL)[0], (0, -0.6, 0.8)) == UPRIGHT


@pytest.mark.parametrize("has_opening", [False, True])
def test_a_hole_through_all_the_parts_stays(b4, has_opening):
    bodies = downward(b4)
    for _, body in bodies:
        hole = b4.polyline([(1000, -1000), (2000, -1000), (2000, -3000), (1000, -3000)], closed=True)
        body.SweptArea = b4.new(
            "IfcArbitraryProfileDefWithVoids", "AREA", None, body.SweptArea.OuterCurve, [hole]
        )
    whole = foreign(b4, bodies)
    if has_opening:
        b4.opening(whole, (1000, 1000, -100), (2000, 3000, 400))
    assert_layered(b4, 20, 18)
    assert volume(convert(b4.ifc, whole, "standard", **ALL)[0]) == pytest.approx(18e6 * 300)
    assert_layered(b4, 20, 18)


def test_the_void_over_a_suspended_ceiling_becomes_air(b4):
    whole = foreign(b4, [*boxes(b4)[3:], ("Tiles", b4.box((0, 0, -420), (5000, 4000, -400)))])
    floor, _ = convert(b4.ifc, whole, "standard", **ALL)
    assert layers_of(b4.ifc, floor) == [("Concrete", 600, 420), (None, 420, 20), ("Tiles", 20, 0)]


def test_a_finish_that_covers_half_of_the_floor_is_a_loss(b4):
    whole = foreign(b4, [("Parquet", b4.box((0, 0, 280), (2500, 4000, 300))), *boxes(b4)[1:]])
    reason = refusal(b4.ifc, whole, "standard", **ALL)
    assert "grows by 0.2 m³: its parts are smaller than the slab" in reason
    assert "wall" not in reason


@pytest.mark.parametrize("shift", [(0, 0, 50), (700, 0, -120)])
def test_our_parts_may_be_moved_together(b4, shift):
    whole, _ = convert(b4.ifc, slab(b4), "elemented", **ALL)
    for part in parts_of(whole):
        part.ObjectPlacement.RelativePlacement = b4.position(shift)
    floor, _ = convert(b4.ifc, whole, "standard", **ALL)
    assert wallwright.check(b4.ifc) == []
    moved = [(name, low + shift[2], high + shift[2]) for name, low, high in UPRIGHT]
    assert places(convert(b4.ifc, floor, "elemented", **ALL)[0]) == moved


def test_our_parts_may_be_tilted_together(b4):
    whole, _ = convert(b4.ifc, slab(b4), "elemented", **ALL)
    for part in parts_of(whole):
        part.ObjectPlacement.RelativePlacement = b4.position(z=(0, -0.6, 0.8))
    assert_layered(b4, 20)
    floor, _ = convert(b4.ifc, whole, "standard", **ALL)
    assert places(convert(b4.ifc, floor, "elemented", **ALL)[0], (0, -0.6, 0.8)) == UPRIGHT


# Classes


@pytest.mark.parametrize(
    ("schema", "given", "wall_class", "there", "back"),
    [
        ("IFC4", "IfcSlabStandardCase", "auto", "IfcSlabElementedCase", "IfcSlabStandardCase"),
        ("IFC4", "IfcSlabStandardCase", "plain", "IfcSlab", "IfcSlab"),
        ("IFC4", "IfcSlab", "auto", "IfcSlab", "IfcSlab"),
        ("IFC4", "IfcSlab", "case", "IfcSlabElementedCase", "IfcSlabStandardCase"),
        ("IFC4", "IfcRoof", "case", "IfcRoof", "IfcRoof"),
        ("IFC4", "IfcCovering", "case", "IfcCovering", "IfcCovering"),
        ("IFC2X3", "IfcSlab", "case", "IfcSlab", "IfcSlab"),
        ("IFC4X3", "IfcSlab", "case", "IfcSlab", "IfcSlab"),
    ],
)
def test_the_classes_follow_the_schema(schema, given, wall_class, there, back):
    b = Building(schema)
    element = slab(b, given)
    element.PredefinedType = "NOTDEFINED"
    for to, expected in (("elemented", there), ("standard", back)):
        element, _ = convert(b.ifc, element, to, wall_class=wall_class, **ALL)
        assert (element.is_a(), element.PredefinedType) == (expected, "NOTDEFINED")


# Reports


def house(b):
    b.wall()
    slab(b)
    slab(b, at=(0, 0, 3000))
    slab(b, "IfcCovering", at=(0, 0, 2500))


def test_without_the_option_only_walls_are_taken_off_and_the_others_are_counted(b4):
    house(b4)
    result = wallwright.takeoff(b4.ifc)
    assert {item.kind for item in result.items} == {"walls"}
    assert (
        render_takeoff(result, "text")
        .decode()
        .endswith(
            "The model has 3 other layered elements: 2 slabs and 1 covering. --elements all includes them.\n"
        )
    )
    assert "kind" not in json.loads(render_takeoff(result, "json"))["totals"]


def test_convert_says_what_it_leaves_out_and_lists_the_others_by_themselves(b4, tmp_path):
    house(b4)
    words = "convert", save(b4, tmp_path / "house.ifc"), "--to", "elemented", "--dry-run"
    said = " ".join(run(*words).out.split())
    assert "Would convert 1 of 1 wall " in said
    assert "3 other layered elements: 2 slabs and 1 covering. --elements all includes them." in said
    assert "Would convert 2 of 2 slabs " in run(*words, "--elements", "slabs").out
    assert "Would convert 4 of 4 elements " in run(*words, "--elements", "all").out
    data = run(*words, "--elements", "all", "--format", "json").json
    assert [each["name"] for each in data["walls"]] == ["Wall"]
    others = [(each["kind"], each["status"], each["parts"]) for each in data["other_elements"]]
    assert others == [("slabs", "converted", 4), ("slabs", "converted", 4), ("coverings", "converted", 4)]


def test_an_exporters_habit_is_one_entry_and_fails_no_check(b4, tmp_path):
    for storey in range(30):
        slab(b4, material=usage(b4, offset=-300), at=(6000 * storey, 0, 0))
    result = run("check", save(b4, tmp_path / "renga.ifc"), "--all")
    assert (result.status, result.out.count("The layers span")) == (0, 1)
    assert "30 findings have one cause: the exporter gives the offset the wrong sign" in " ".join(
        result.out.split()
    )


def test_the_take_off_has_totals_by_kind(b4):
    house(b4)
    result = wallwright.takeoff(b4.ifc, drawings=True, **ALL)
    data = json.loads(render_takeoff(result, "json"))
    totals = [(each["name"], each["walls"], each["net_volume_m3"]) for each in data["totals"]["kind"]]
    assert totals == [("walls", 1, 3.36), ("slabs", 2, 12), ("coverings", 1, 6)]
    assert {(each["kind"], each["ifc_class"]) for each in data["items"]} >= {("slabs", "IfcSlab")}
    assert b"by_kind" in render_takeoff(result, "csv")
    for form in ("text", "html"):
        shown = render_takeoff(result, form).decode()
        assert "Elements" in shown
        assert "other layered" not in shown


def test_the_section_of_a_floor_runs_from_the_top_down_in_either_case(b4):
    slab(b4, material=usage(b4, FLOOR[::-1], "POSITIVE", 0))
    convert(b4.ifc, slab(b4, at=(0, 0, 3000)), "elemented", **ALL)
    for build_up in wallwright.takeoff(b4.ifc, drawings=True, **ALL).drawings.build_ups:
        assert [layer.material for layer in build_up.layers] == [name for name, _ in FLOOR]
