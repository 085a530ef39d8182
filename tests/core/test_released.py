"""Programs written against release 0.1.0 keep working, and the files that it wrote still open."""

import shutil
from collections import Counter

import pytest
from ifcopenshell.util.element import get_psets, get_type
from ifcopenshell.util.placement import get_local_placement

import wallwright
from building import SCHEMAS, Building
from commands import run, save
from converting import (
    bounds,
    errors,
    layers_of,
    material_of,
    parts_of,
    schema_errors,
    shape_of,
    triangles,
    volume,
)
from released import FILES, interface

FAULTY = FILES / "faulty.ifc"
# In square metres: each wall is 4 m by 2.8 m, and the cavity wall's window 1 m by 1.2 m.
FACE, WINDOW = 4 * 2.8, 1 * 1.2


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("describe", interface.OF_THE_CORE)
def test_the_interface_has_lost_nothing(describe):
    assert sorted(interface.released(describe.__name__) - set(describe())) == []


@pytest.mark.parametrize(
    ("status", "words"),
    [
        (0, ["check", FILES / "frame.ifc"]),
        (0, ["check", FAULTY, "--fail-on", "never"]),
        (0, ["check", FAULTY, "--select", "layers-without-usage"]),
        (1, ["check", FAULTY, "--select", "layers-without-usage", "--fail-on", "warning"]),
        (1, ["check", FAULTY]),
        (2, ["check", FAULTY, "missing.ifc"]),
        (2, ["check", FAULTY, "--no-such-flag"]),
        (0, ["fix", FILES / "unsaved.ifc", "-o", "out.ifc"]),
        (1, ["fix", FAULTY, "-o", "out.ifc"]),
        (2, ["fix", "missing.ifc", "-o", "out.ifc"]),
        (0, ["convert", FILES / "unsaved.ifc", "--to", "elemented", "-o", "out.ifc"]),
        (1, ["convert", FAULTY, "--to", "elemented", "-o", "out.ifc"]),
        (2, ["convert", "missing.ifc", "--to", "elemented", "-o", "out.ifc"]),
        (0, ["takeoff", FAULTY]),
        (2, ["takeoff", "missing.ifc"]),
        (0, ["rules", "missing-axis"]),
        (2, ["rules", "no-such-rule"]),
    ],
    ids=lambda each: (
        " ".join(getattr(word, "name", word) for word in each) if isinstance(each, list) else None
    ),
)
def test_exit_status(status, words):
    assert run(*words).status == status


def to_standard(name):
    """Convert a stored model back without loss. Return the saved result, and its walls by name."""
    model = wallwright.open(FILES / name)
    results = wallwright.convert(model, "standard")
    assert {(each.status, each.reason, each.losses) for each in results} == {("converted", None, ())}
    model.save("back.ifc")
    ifc = wallwright.open("back.ifc").ifc
    assert not schema_errors(ifc)
    assert not errors(ifc)
    assert Counter(each.is_a() for each in ifc.by_type("IfcElement") if not each.is_a("IfcWall")) == {
        "IfcOpeningElement": 1,
        "IfcWindow": 1,
    }
    assert "Wallwright_Conversion" not in {each.Name for each in ifc.by_type("IfcPropertySet")}
    return ifc, {wall.Name: wall for wall in ifc.by_type("IfcWall")}


def net_volumes(name):
    takeoff = wallwright.takeoff(wallwright.open(FILES / name))
    assert not takeoff.unmeasured
    return {
        total.name: total.amounts.net_volume
        for total in takeoff.totals("material")
        if total.amounts.net_volume
    }


@pytest.mark.parametrize("schema", SCHEMAS)
def test_plain_parts_come_back_as_the_walls_that_they_were(schema):
    ifc, walls = to_standard(f"parts-{schema}.ifc")

    cavity = walls["Cavity"]
    membrane = [] if schema == "IFC2X3" else [("Foil", -105, -105)]
    assert layers_of(ifc, cavity) == [
        ("Brick", 50, -65),
        ("Air", -65, -105),
        *membrane,
        ("Mineral wool", -105, -205),
        ("Plaster", -205, -220),
    ]
    assert bounds(cavity) == pytest.approx([0, -220, 0, 4000, 50, 2800], abs=0.01)
    assert volume(cavity) == pytest.approx((FACE - WINDOW) * 1e6 * 270)
    assert cavity.is_a() == ("IfcWall" if schema == "IFC4X3" else "IfcWallStandardCase")
    assert material_of(get_type(cavity)) == material_of(cavity).ForLayerSet
    assert get_psets(cavity)["Pset_WallCommon"]["FireRating"] == "REI 90"
    assert cavity.HasOpenings[0].RelatedOpeningElement.HasFillings

    assert layers_of(ifc, walls["No usage"]) == [
        ("Plaster", 0, 15),
        ("Block", 15, 115),
        ("Plaster", 115, 130),
    ]
    assert volume(walls["No usage"]) == pytest.approx(FACE * 1e6 * 130)

    assert layers_of(ifc, walls["No axis"]) == [
        ("Brick", 0, 115),
        ("Mineral wool", 115, 275),
        ("Plaster", 275, 300),
    ]
    assert bounds(walls["No axis"]) == pytest.approx([0, 0, 0, 4000, 300, 2800], abs=0.01)
    for wall in walls.values():
        shapes = {each.RepresentationIdentifier for each in wall.Representation.Representations}
        assert shapes == {"Axis", "Body"}


@pytest.mark.parametrize("schema", SCHEMAS)
def test_plain_parts_pass_a_check_and_are_taken_off(schema):
    assert not errors(wallwright.open(FILES / f"parts-{schema}.ifc"))
    assert net_volumes(f"parts-{schema}.ifc") == pytest.approx(
        {
            "Block": FACE * 0.1,
            "Brick": (FACE - WINDOW) * 0.115 + FACE * 0.115,
            "Mineral wool": (FACE - WINDOW) * 0.1 + FACE * 0.16,
            "Plaster": (FACE - WINDOW) * 0.015 + FACE * (0.015 + 0.015 + 0.025),
        }
    )


def test_a_frame_comes_back_as_the_wall_that_it_was():
    ifc, walls = to_standard("frame.ifc")
    wall = walls["Timber"]
    assert layers_of(ifc, wall) == [("OSB", 0, 12), ("Studs", 12, 152), ("Plasterboard", 152, 165)]
    assert shape_of(wall, "Body").RepresentationType == "SweptSolid"
    assert bounds(wall) == pytest.approx([0, 0, 0, 1800, 165, 2400])
    assert volume(wall) == pytest.approx((1800 * 2400 - 600 * 900) * 165)


def test_a_frame_is_taken_off():
    face = 1.8 * 2.4 - 0.6 * 0.9
    volumes = net_volumes("frame.ifc")
    assert (volumes.pop("OSB"), volumes.pop("Plasterboard")) == pytest.approx((face * 0.012, face * 0.013))
    # Members and insulation fill the stud layer.
    assert sum(volumes.values()) == pytest.approx(face * 0.14)
    cuts = wallwright.takeoff(wallwright.open(FILES / "frame.ifc")).cuts
    [plates] = [cut for cut in cuts if "Sole plate" in cut.roles]
    assert (*plates.section, plates.length, plates.count) == pytest.approx((0.045, 0.14, 1.8, 2))


def test_a_baseline_accepts_what_it_accepted():
    """Two of the findings have no GlobalId, so the baseline knows them by their messages."""
    result = run("check", FAULTY, "--baseline", FILES / "baseline.json", "--format", "json")
    assert (result.status, result.json["baseline"]) == (0, {"accepted": 7, "gone": 0})


def studs_in(path):
    """Return where each common stud of a model's only wall starts and ends along the axis, in mm."""
    [wall] = (ifc := wallwright.open(path).ifc).by_type("IfcWall")
    assert not errors(ifc)
    spans = []
    for stud in (part for part in parts_of(wall) if part.ObjectType == "Common stud"):
        x = get_local_placement(stud.ObjectPlacement)[0]
        along = triangles(stud) @ x[:3] + x[3]
        spans.append((round(along.min(), 3), round(along.max(), 3)))
    return sorted(spans)


def test_the_settings_of_a_project_apply_to_a_check():
    shutil.copy(FILES / "settings" / "wallwright.toml", ".")
    result = run("check", FAULTY, "--format", "json")
    # One wall is within the tolerance. One rule, and the wall without a Body, are ignored.
    assert {
        (each["rule"], each["name"], each["severity"]) for each in result.json["files"][0]["findings"]
    } == {
        ("layer-offset-mismatch", "Außenwand Süd", "info"),
        ("missing-axis", "No axis", "warning"),
        ("missing-axis", "No GlobalId", "warning"),
    }
    assert result.status == 1


def test_the_settings_of_a_project_frame_a_wall():
    shutil.copy(FILES / "settings" / "wallwright.toml", ".")
    building = Building()
    building.wall(length=2000, layers=[("Core", 140)])
    assert run("convert", save(building), "--to", "elemented", "-o", "out.ifc").status == 0
    assert studs_in("out.ifc") == [(centre - 25, centre + 25) for centre in (400, 800, 1200, 1600)]


def test_a_framing_file_frames_a_wall():
    building = Building()
    building.wall(length=2000, layers=[("Studs", 140), ("Plasterboard", 13)])
    framing = FILES / "settings" / "framing.toml"
    assert (
        run("convert", save(building), "--to", "elemented", "--framing", framing, "-o", "out.ifc").status == 0
    )
    assert studs_in("out.ifc") == [(centre - 20, centre + 20) for centre in (500, 1000, 1500)]
    ifc = wallwright.open("out.ifc").ifc
    assert [each.Name for each in ifc.by_type("IfcBuildingElementPart")] == ["Plasterboard"]
