"""The take-off, against arithmetic."""

import csv
import io
import json
import math

import ifcopenshell.util.element as element_util
import pytest

import wallwright
from building import LAYERS, Building
from wallwright.quantities.cutting import sheets_for, stock_for
from wallwright.reports.takeoff import as_csv, as_json, as_text

STUD_WALL = (("Plasterboard", 15), ("Timber studs", 95), ("Plasterboard", 15))


def by(building, grouping="material"):
    return {total.name: total.amounts for total in wallwright.takeoff(building.ifc).totals(grouping)}


@pytest.mark.parametrize("unit", ["mm", "ft"])
def test_each_layer_has_gross_and_net_area_and_volume(unit):
    building = Building(unit=unit)
    building.opening(building.wall())
    gross, net = 4 * 2.8, 4 * 2.8 - 1 * 1.2
    assert by(building) == {
        name: pytest.approx((gross, net, gross * t / 1000, net * t / 1000)) for name, t in LAYERS
    }


def test_overlapping_openings_count_once_and_a_recess_only_where_it_cuts():
    building = Building()
    wall = building.wall()
    building.opening(wall, (1000, -100, 1000), (2000, 400, 2000))
    building.opening(wall, (1500, -100, 1000), (2500, 400, 2000))
    building.opening(wall, (3000, -100, 1000), (3500, 100, 2000))
    found = by(building)
    assert found["Brick"].net_volume == pytest.approx((11.2 - 1.5) * 0.115 - 0.5 * 0.1)
    assert found["Plaster"].net_area == pytest.approx(11.2 - 1.5)


def test_a_curved_layer_is_a_ring():
    building = Building()
    building.wall(radius=2000, length=math.pi * 1000)
    assert by(building)["Brick"].net_volume == pytest.approx(math.pi / 4 * (2**2 - 1.885**2) * 2.8, rel=1e-4)


def test_totals_by_type_and_storey_and_air_is_not_counted():
    building = Building()
    layers = (("Brick", 100), ("Air", 50), (None, 10), ("Foil", 0), ("Brick", 100))
    building.add_type(building.wall(layers=layers))
    building.wall(length=1000, layers=layers)
    takeoff = wallwright.takeoff(building.ifc)
    assert [(t.name, t.walls) for t in takeoff.totals("material")] == [("Brick", 2), ("Foil", 2)]
    assert [(t.name, t.amounts.net_volume) for t in takeoff.totals("wall_type")] == [
        ("Type", pytest.approx(2.24)),
        (None, pytest.approx(0.56)),
    ]
    assert by(building, "storey")["Ground floor"].gross_area == pytest.approx(3 * 14)


def test_totals_are_the_same_after_a_conversion():
    building = Building()
    mitred = building.extrusion([(0, 0), (4000, 0), (3700, 300), (300, 300)], 2800)
    building.opening(building.wall(body=building.clipped(mitred, (0, 0, 2000), (-1, 1, 4))))
    building.opening(building.wall(radius=-6000))
    building.wall(body=building.mesh_box((0, 0, 0), (4000, 300, 2800)), axis=None)
    building.wall(ifc_class="IfcWall", material="Concrete")
    before = by(building)
    assert {result.status for result in wallwright.convert(building.ifc, "elemented")} == {"converted"}
    assert by(building) == {name: pytest.approx(amounts, rel=1e-6) for name, amounts in before.items()}


def test_foreign_parts_are_net_of_their_own_openings_and_their_wholes():
    building = Building()
    wall = building.elemented_wall()
    building.opening(wall)
    building.opening(wall.IsDecomposedBy[0].RelatedObjects[0], (3000, -100, 0), (3500, 400, 1000))
    found = by(building)
    assert (found["Brick"].net_area, found["Plaster"].net_area) == pytest.approx((9.5, 10))


def test_a_wall_of_walls_is_counted_once():
    building = Building()
    outer = building.wall(ifc_class="IfcWall", body=None, material=None)
    building.aggregate(outer, building.wall(), building.wall(at=(0, 300, 0)))
    takeoff = wallwright.takeoff(building.ifc)
    assert (takeoff.total.walls, takeoff.unmeasured) == (2, ())
    assert takeoff.total.amounts.net_volume == pytest.approx(2 * 11.2 * 0.3)


def test_a_wall_that_cannot_be_measured_is_listed_and_not_counted():
    building = Building()
    building.wall("Ghost", body=None)
    leaking = building.mesh_box((0, 0, 0), (4000, 300, 2800))
    leaking.Outer.CfsFaces = leaking.Outer.CfsFaces[:2]
    building.wall("Leaking", body=leaking)
    takeoff = wallwright.takeoff(building.ifc)
    assert [wall.name for wall in takeoff.unmeasured] == ["Ghost", "Leaking"]
    assert not takeoff.items
    for report in (as_text(takeoff), as_json(takeoff), as_csv(takeoff).decode()):
        assert "It has no Body." in report


def test_layers_that_contradict_the_body_are_measured_with_a_remark():
    building = Building()
    building.wall("Shifted", body=building.box((0, -150, 0), (4000, 150, 2800)))
    building.wall("Too thick", body=building.box((0, 0, 0), (4000, 400, 2800)), at=building.aside())
    takeoff = wallwright.takeoff(building.ifc)
    assert [remark.name for remark in takeoff.remarks] == ["Shifted", "Too thick"]
    assert by(building)["Brick"].net_volume == pytest.approx(11.2 * 0.115)
    assert takeoff.total.amounts.net_volume == pytest.approx(11.2 * 0.7)


def framed(preset="metric-600", **options):
    building = Building()
    wall = building.wall(length=3600, height=2400, layers=STUD_WALL)
    building.opening(wall, (1300, -100, 0), (2200, 200, 2130))
    wallwright.convert(building.ifc, "elemented", framing=preset, **options)
    return building


def test_a_frame_has_a_cut_list_stock_and_sheets():
    takeoff = wallwright.takeoff(framed().ifc)
    cuts = {(cut.section, cut.length): (cut.count, cut.roles) for cut in takeoff.cuts}
    assert cuts[(0.045, 0.095), 2.085] == (2, ("Jack stud",))
    assert cuts[(0.045, 0.145), 0.99] == (2, ("Lintel",))
    # It is shorter than it is deep.
    assert cuts[(0.045, 0.095), 0.08] == (1, ("Cripple stud",))
    needed, bought = (sum(row.length * row.count for row in rows) for rows in (takeoff.cuts, takeoff.stock))
    assert needed < bought < 1.15 * needed
    assert {row.length for row in takeoff.stock} <= {2.4, 3.0, 3.6, 4.2, 4.8, 6.0}
    assert [(s.material, s.thickness, s.pieces, s.count) for s in takeoff.sheets] == [
        ("Plasterboard", 0.015, 6, 6)
    ]
    assert takeoff.total.amounts.net_volume == pytest.approx((3.6 * 2.4 - 0.9 * 2.13) * 0.125)


def test_two_by_lumber_is_bought_in_feet_unless_settings_say_otherwise():
    ifc = (building := framed("us-16")).ifc
    for properties in ifc.by_type("IfcPropertySet"):
        properties.Name = "No record of ours, so the frame names no sizes"
    assert wallwright.takeoff(ifc).sheets[0].size == (1.2192, 2.4384)
    stock = wallwright.takeoff(
        building.ifc, framing=wallwright.FramingSettings(stock_lengths_mm=(3000,))
    ).stock
    assert {(row.length, row.special) for row in stock} == {(3.0, False), (3.6, True)}


def test_a_foreign_member_is_measured_along_its_grain():
    building = Building()
    wall = building.wall(ifc_class="IfcWall", body=None, material=None)
    brace = building.extrusion([(0, 0), (1600, 1200), (1570, 1240), (-30, 40)], 100)
    building.aggregate(wall, building.element("IfcMember", "Brace", parent=wall, body=brace))
    assert [(cut.section, cut.length) for cut in wallwright.takeoff(building.ifc).cuts] == [
        ((0.05, 0.1), 2.0)
    ]


def test_one_foreign_member_may_be_all_the_studs():
    building = Building()
    wall = building.wall(ifc_class="IfcWall", body=None, material=None)
    studs = [building.box((x, 0, 0), (x + 50, 100, 2400)) for x in (0, 600, 1200)]
    building.aggregate(wall, building.element("IfcMember", "Studs", parent=wall, body=studs))
    (cut,) = wallwright.takeoff(building.ifc).cuts
    assert (cut.section, cut.length, cut.count) == ((0.05, 0.1), 2.4, 3)


def test_the_saw_takes_its_kerf():
    assert stock_for([1.2, 1.2], [2.4, 3.0], 0.0) == [2.4]
    assert stock_for([1.2, 1.2], [2.4, 3.0], 0.003) == [3.0]
    assert sum(stock_for([2.31] * 4, [2.4, 6.0], 0.003)) == pytest.approx(9.6)


def test_offcuts_of_sheets_are_used():
    assert sheets_for([(0.4, 1.2)] * 6, 1.2, 2.4) == 1
    assert sheets_for([(0.6, 2.4)] * 3 + [(0.4, 1.2)], 1.2, 2.4) == 3
    assert sheets_for([(2.0, 3.0)], 1.2, 2.4) == 4


def test_quantities_are_written_in_the_units_of_the_model():
    building = Building()
    building.opening(building.wall())
    wallwright.convert(building.ifc, "elemented", quantities=True)
    brick = element_util.get_psets(building.ifc.by_type("IfcBuildingElementPart")[0])["BaseQuantities"]
    expected = {"Width": 115, "GrossArea": 11.2, "NetArea": 10, "GrossVolume": 1.288, "NetVolume": 1.15}
    assert {name: brick[name] for name in expected} == pytest.approx(expected)


def test_members_and_sheets_get_the_standard_sets():
    building = framed(quantities=True)
    lintel = element_util.get_psets(building.ifc.by_type("IfcBeam")[0])["Qto_BeamBaseQuantities"]
    section = 0.145 * 0.045
    assert (lintel["Length"], lintel["CrossSectionArea"]) == pytest.approx((990, section))
    assert lintel["NetSurfaceArea"] == pytest.approx(2 * section + 0.38 * 0.99)
    sheet = element_util.get_psets(building.ifc.by_type("IfcPlate")[0])["Qto_PlateBaseQuantities"]
    assert (sheet["Width"], sheet["Perimeter"], sheet["NetArea"]) == pytest.approx((15, 7200, 2.88))


def test_the_three_formats_agree_and_names_stay_text():
    building = Building()
    building.wall("=1+1", layers=(("\x1b[31mBrick", 100),))
    takeoff = wallwright.takeoff(building.ifc)
    data = json.loads(as_json(takeoff))
    assert (data["version"], data["totals"]["material"][0]["net_volume_m3"]) == (1, 1.12)
    rows = list(csv.DictReader(io.StringIO(as_csv(takeoff).decode("utf-8-sig"))))
    assert [row["table"] for row in rows] == ["items", "by_material", "by_wall_type", "by_storey", "total"]
    assert (rows[0]["wall"], rows[0]["net_volume_m3"]) == ("'=1+1", "1.12")
    assert "\x1b" not in as_text(takeoff)
    assert as_text(takeoff).splitlines()[2].split()[1:] == ["1", "11.20", "11.20", "1.120", "1.120"]
