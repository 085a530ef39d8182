"""Areas and volumes of walls that are no plain boxes, against arithmetic."""

import json
import math
import subprocess
import sys

import ifcopenshell.util.element
import pytest

import wallwright
from building import Building
from commands import run, save
from converting import convert, parts_of, refusal

LAYERS = (("Stone", 90), ("Cork", 60), ("Lime", 20))
FACE = 5 * 3


@pytest.fixture(params=[("IFC2X3", "ft"), ("IFC4", "m"), ("IFC4X3", "in")], ids="-".join)
def b(request):
    return Building(*request.param)


@pytest.fixture(params=[("IFC4", "ft"), ("IFC4X3", "m")], ids="-".join)
def b4(request):
    return Building(*request.param)


def wall_of(b, **given):
    return b.wall(**{"ifc_class": "IfcWall", "length": 5000, "height": 3000, "layers": LAYERS, **given})


def slab(b):
    return b.box((0, 0, 0), (5000, 170, 3000))


def layered(gross, net=None):
    return {name: (gross, net or gross, gross * t / 1000, (net or gross) * t / 1000) for name, t in LAYERS}


def totals(b, settings=None):
    return {each.name: each.amounts for each in wallwright.takeoff(b.ifc, settings).totals("material")}


def remarks(b):
    return " ".join(each.note for each in wallwright.takeoff(b.ifc).remarks)


def assert_figures(b, wall, expected, rel=1e-5):
    """The take-off gives these, before and after a conversion, which writes the same."""
    expected = {name: pytest.approx(amounts, rel=rel, abs=1e-9) for name, amounts in expected.items()}
    assert totals(b) == expected
    wall, _ = convert(b.ifc, wall, "elemented", quantities=True)
    assert totals(b) == expected
    items = {item.part_id: item.amounts for item in wallwright.takeoff(b.ifc).items}
    for part in parts_of(wall):
        [written] = ifcopenshell.util.element.get_psets(part, qtos_only=True).values()
        ours = items[part.GlobalId]
        assert (written["NetArea"], written["NetVolume"]) == pytest.approx((ours.net_area, ours.net_volume))
    return wall


def rules(b):
    return {each.rule for each in wallwright.check(b.ifc)}


def test_a_wall_that_turns_a_corner_is_measured_along_both_legs(b):
    plan = [(0, 0), (5000, 0), (5000, 2000), (4750, 2000), (4750, 250), (0, 250)]
    wall = wall_of(b, body=b.extrusion(plan, 3000), axis=None, material="Stone")
    area = (4.875 + 1.875) * 3
    assert_figures(b, wall, {"Stone": (area, area, area * 0.25, area * 0.25)})


def test_a_pilaster_adds_volume_and_no_area(b):
    plan = [(0, 0), (5000, 0), (5000, 240), (1500, 240), (1500, 490), (1000, 490), (1000, 240), (0, 240)]
    wall = wall_of(b, body=b.extrusion(plan, 3000), material="Stone")
    volume = FACE * 0.24 + 0.5 * 0.25 * 3
    assert_figures(b, wall, {"Stone": (FACE, FACE, volume, volume)})


def test_a_recess_takes_volume_and_no_area(b):
    wall = wall_of(b)
    b.opening(wall, (1000, -50, 500), (2500, 40, 2500))
    assert_figures(b, wall, layered(FACE) | {"Stone": (FACE, FACE, FACE * 0.09, FACE * 0.09 - 3 * 0.04)})


def test_a_coping_is_a_part_of_its_own(b):
    wall = wall_of(b, body=[slab(b), b.box((0, -40, 3000), (5000, 210, 3060))])
    assert "outside" in remarks(b)
    coping = 5 * 0.25 * 0.06
    wall = assert_figures(b, wall, layered(FACE) | {None: (0, 0, coping, coping)})
    assert [part.Name for part in parts_of(wall)] == ["Stone", "Cork", "Lime", "Outside the layers"]


def test_a_wall_that_leans_is_measured_along_its_slope(b):
    angle = math.radians(20)
    position = b.position(z=(0, -math.sin(angle), math.cos(angle)))
    body = b.extrusion([(0, 0), (5000, 0), (5000, 170), (0, 170)], 3000, position)
    assert_figures(b, wall_of(b, body=body), layered(FACE))


def test_a_panel_whose_thickness_runs_along_z_has_the_area_of_its_face(b):
    wall = wall_of(b, body=b.box((0, 0, 0), (5000, 3000, 80)), axis=None, material="Stone")
    assert_figures(b, wall, {"Stone": (FACE, FACE, FACE * 0.08, FACE * 0.08)})


def test_layers_follow_an_elliptical_axis(b):
    steps = [math.pi / 2 * n / 200 for n in range(201)]

    def side(left):
        speeds = [math.hypot(6000 * math.sin(t), 4000 * math.cos(t)) for t in steps]
        return [
            ((6000 - left * 4000 / v) * math.cos(t), (4000 - left * 6000 / v) * math.sin(t))
            for t, v in zip(steps, speeds, strict=True)
        ]

    ellipse = b.new("IfcEllipse", b.new("IfcAxis2Placement2D", b.point(0, 0)), 6000 / b.unit, 4000 / b.unit)
    trims = ([b.new("IfcParameterValue", angle)] for angle in (0.0, math.pi / 2))
    axis = b.new("IfcTrimmedCurve", ellipse, *trims, True, "PARAMETER")
    wall = wall_of(b, axis=axis, body=b.extrusion(side(0) + side(170)[::-1], 3000))
    quarter = math.pi * (3 * 10 - math.sqrt(22 * 18)) / 4  # Ramanujan's formula
    areas = [3 * (quarter - middle * math.pi / 2) for middle in (0.045, 0.12, 0.16)]
    expected = {n: (a, a, a * t / 1000, a * t / 1000) for (n, t), a in zip(LAYERS, areas, strict=True)}
    assert_figures(b, wall, expected, rel=5e-3)


def test_a_profile_wall_has_its_axis_along_z(b4):
    body = b4.box((0, 0, 0), (2000, 150, 1200))
    profile = b4.new("IfcMaterialProfile", Material=b4.material("Stone"), Profile=body.SweptArea)
    usage = b4.new("IfcMaterialProfileSetUsage", b4.new("IfcMaterialProfileSet", MaterialProfiles=[profile]))
    wall = wall_of(b4, body=body, axis=b4.polyline([(0, 0, 0), (0, 0, 1200)]), material=usage)
    wall.Representation.Representations[0].RepresentationType = "Curve3D"
    assert not rules(b4)
    assert "IfcMaterialProfileSetUsage" in wallwright.convert(b4.ifc, "elemented", dry_run=True)[0].notes[0]
    assert_figures(b4, wall, {"Stone": (2.4, 2.4, 0.36, 0.36)})


@pytest.mark.parametrize("margin", [0, 30])
def test_a_hole_that_is_cut_already_counts_as_gross_and_its_reference_shape_takes_nothing(b4, margin):
    hole = b4.box((1000, -100, 1000), (2500, 300, 2000))
    wall = wall_of(b4, body=b4.new("IfcBooleanResult", "DIFFERENCE", slab(b4), hole))
    opening = b4.opening(wall, (1000 - margin, -100, 1000 - margin), (2500 + margin, 300, 2000 + margin))
    opening.Representation.Representations[0].RepresentationIdentifier = "Reference"
    assert_figures(b4, wall, layered(FACE, FACE - 1.5))


def test_a_doorway_that_is_cut_already_is_filled_from_face_to_face_however_thin_its_shape(b4):
    hole = b4.box((1000, -100, -100), (2000, 300, 2000))
    wall = wall_of(b4, body=b4.new("IfcBooleanResult", "DIFFERENCE", slab(b4), hole), material="Stone")
    opening = b4.opening(wall, (1000, 60, 0), (2000, 100, 2000))
    opening.Representation.Representations[0].RepresentationIdentifier = "Reference"
    assert_figures(b4, wall, {"Stone": (FACE, FACE - 2, FACE * 0.17, (FACE - 2) * 0.17)})


def test_an_unset_second_axis_mirrors_a_mapped_item(b):
    body = b.mapped(slab(b), at=(5000, 0, 0), Axis1=b.direction(-1, 0, 0))
    wall = wall_of(b, body=body)
    assert "layer-offset-mismatch" not in rules(b)
    assert totals(b) == {name: pytest.approx(each) for name, each in layered(FACE).items()}
    assert len(parts_of(convert(b.ifc, wall, "elemented")[0])) == 3


def test_a_derived_profile_lies_where_its_operator_puts_it(b):
    body = b.box((-700, -85, 0), (1800, 0, 3000))
    operator = b.new("IfcCartesianTransformationOperator2D", LocalOrigin=b.point(1400, 170), Scale=2.0)
    body.SweptArea = b.new("IfcDerivedProfileDef", "AREA", None, body.SweptArea, operator)
    wall = wall_of(b, body=body)
    assert not rules(b) & {"layer-offset-mismatch", "layer-thickness-mismatch"}
    assert_figures(b, wall, layered(FACE))


def test_a_tapered_body_is_measured_and_the_kernel_prints_nothing(b4, tmp_path):
    foot, top = slab(b4), b4.box((1000, 0, 0), (4000, 170, 3000))
    body = b4.new("IfcExtrudedAreaSolidTapered", *foot, top.SweptArea)
    wall_of(b4, body=body).Representation.Representations[1].RepresentationType = "AdvancedSweptSolid"
    assert totals(b4) == {name: pytest.approx(each) for name, each in layered(4 * 3).items()}
    command = [sys.executable, "-m", "wallwright", "check", save(b4, tmp_path / "a.ifc"), "--format", "json"]
    assert json.loads(subprocess.run(command, capture_output=True, check=False).stdout)["files"]


def test_a_body_beside_a_small_part_counts_each_space_once(b):
    wall = wall_of(b, material="Stone")
    lintel = b.box((1000, 0, 2000), (2500, 170, 2200))
    b.aggregate(wall, b.element("IfcBuildingElementPart", parent=wall, body=lintel, material="Oak"))
    found = {name: each.net_volume for name, each in totals(b).items()}
    assert found == pytest.approx({"Stone": (FACE - 0.3) * 0.17, "Oak": 0.3 * 0.17})
    assert "counted once" in remarks(b)


def test_a_wall_that_aggregates_only_its_door_is_divided_by_its_layers(b):
    wall = wall_of(b)
    [filling] = b.opening(wall, (500, -100, 0), (1500, 300, 2000), filling="IfcDoor").HasFillings
    b.aggregate(wall, filling.RelatedBuildingElement)
    assert wallwright.convert(b.ifc, "elemented")[0].parts == 3
    assert totals(b) == {name: pytest.approx(each) for name, each in layered(FACE, FACE - 2).items()}


def test_a_single_face_is_not_measured_nor_converted_and_stops_no_other_wall(b):
    body = b.mesh_box((0, 0, 0), (5000, 170, 3000))
    body.Outer.CfsFaces = body.Outer.CfsFaces[2:3]
    face = wall_of(b, body=body, material="Stone")
    wall_of(b)
    takeoff = wallwright.takeoff(b.ifc)
    assert [each.reason for each in takeoff.unmeasured] == ["Its faces do not enclose a solid."]
    assert takeoff.total.amounts.net_volume == pytest.approx(FACE * 0.17)
    for to in ("elemented", "standard"):
        assert "do not enclose a solid" in refusal(b.ifc, face, to)


def test_a_mesh_whose_faces_are_all_doubled_is_one_solid(b):
    body = b.mesh_box((0, 0, 0), (5000, 170, 3000))
    body.Outer.CfsFaces += b.mesh_box((0, 0, 0), (5000, 170, 3000)).Outer.CfsFaces
    wall_of(b, body=body)
    assert totals(b) == {name: pytest.approx(each) for name, each in layered(FACE).items()}


def test_the_tolerance_of_the_settings_decides_whether_a_wall_is_counted_by_layers(b, tmp_path, monkeypatch):
    wall_of(b, body=b.box((0, 0, 0), (5000, 174, 3000)))
    assert list(totals(b)) == ["Stone + Cork + Lime"]
    assert set(totals(b, wallwright.Settings(tolerance_mm=6))) == {"Stone", "Cork", "Lime"}
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wallwright.toml").write_text("tolerance_mm = 6\n")
    assert len(run("takeoff", save(b), "--format", "json").json["items"]) == 3


def test_many_clippings_leave_the_polygon_that_they_touch():
    b, count = Building(), 50
    body = b.box((-2000, 0, 0), (2000, 170, 3000))
    for angle in (math.pi * n / count for n in range(1, count)):
        normal = math.cos(angle), 0, math.sin(angle)
        body = b.clipped(body, [2000 * each for each in normal], normal)
    wall_of(b, body=body, axis=b.polyline([(-2000, 0), (2000, 0)]))
    area = count * 4 * math.tan(math.pi / count / 2)
    assert totals(b) == {name: pytest.approx(each) for name, each in layered(area).items()}


def test_a_density_gives_a_mass(b):
    wall_of(b)
    stone = b.material("Stone")
    if b.schema == "IFC2X3":
        b.new("IfcGeneralMaterialProperties", stone, MassDensity=2600.0)
    else:
        density = b.new("IfcPropertySingleValue", "MassDensity", None, b.new("IfcMassDensityMeasure", 2600.0))
        b.new("IfcMaterialProperties", "Pset_MaterialCommon", None, [density], stone)
    masses = [item.mass for item in wallwright.takeoff(b.ifc).items]
    assert masses == [pytest.approx(FACE * 0.09 * 2600), None, None]
