"""A take-off as people read it: its text and its page, in metric and imperial units."""

import csv
import re
from pathlib import Path

import lxml.html
import pytest

import wallwright
from building import Building
from commands import HOSTILE, assert_refused, run, save, shifted_wall
from frames import foreign_frame, wall_in_feet
from wallwright.ifc.entities import Unmeasurable
from wallwright.quantities.results import Amounts, Item
from wallwright.reports.takeoff import as_text


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows_in(text):
    return [re.split(r" {2,}", line) for line in text.splitlines()]


def page_of(building, *flags):
    assert run("takeoff", save(building), "-o", "page.html", *flags).status == 0
    return lxml.html.fromstring(Path("page.html").read_bytes())


def test_a_wall_in_feet_is_taken_off_in_the_words_of_a_us_framer():
    text = run("takeoff", save(wall_in_feet()), "--units=imperial").out
    rows = rows_in(text)
    assert rows[0] == ["Material", "Walls", "Gross sq ft", "Net sq ft", "Gross cu ft", "Net cu ft"]
    # It is 10 ft by 97 1/8 in, and half an inch thick.
    assert ["Gypsum board", "1", "80.94", "80.94", "3.37", "3.37"] in rows
    assert ["Wood studs", "2x4", "92 5/8 in", "7'-8 5/8\"", "9", "End stud, Common stud"] in rows
    assert ["Gypsum board", "1/2 in", "4 × 8 ft"] in [row[:3] for row in rows]
    assert not re.search(r"\bmm\b|m²|m³", text)


def test_the_page_is_imperial_too_and_json_and_csv_stay_metric():
    page = page_of(wall_in_feet(), "--units=imperial").body.find("main").text_content()
    assert all(words in page for words in ("2x4", "92 5/8 in", "10'-0\"", "sq ft"))
    assert not re.search(r"\bmm\b|m²|m³", page)
    for format in ("json", "csv"):
        flags = "takeoff", "model.ifc", f"--format={format}"
        assert run(*flags, "--units=imperial").out == run(*flags).out


def test_units_come_from_the_settings_the_flag_or_the_keyword():
    path = save(wall_in_feet())
    Path("wallwright.toml").write_text('units = "imperial"')
    assert "sq ft" in run("takeoff", path).out
    assert "sq ft" not in run("takeoff", path, "--units=metric").out
    model = wallwright.open(path)
    wallwright.export("takeoff.txt", model, wallwright.takeoff(model, units="imperial"))
    assert "sq ft" in Path("takeoff.txt").read_text("utf-8")


def test_an_unknown_unit_lists_the_choices():
    path = save(Building())
    assert_refused(run("takeoff", path, "--units=feet"), "metric", "imperial")
    with pytest.raises(wallwright.WallwrightError, match="metric, imperial"):
        wallwright.takeoff(wallwright.open(path), units="feet")
    Path("wallwright.toml").write_text('units = "imperal"')
    assert_refused(run("takeoff", path), "units", "metric, imperial")


def test_a_page_without_its_drawings_is_refused():
    ifc = Building().ifc
    with pytest.raises(wallwright.WallwrightError, match="drawings=True"):
        wallwright.export("page.html", ifc, wallwright.takeoff(ifc))


def test_a_material_has_a_row_for_each_of_its_thicknesses():
    building = Building()
    building.wall(layers=(("Block", 100), ("Block", 140)))
    building.wall(layers=(("Block", 140),), at=(0, 1000, 0))
    rows = [row for row in rows_in(run("takeoff", save(building)).out) if row[0] == "Block"]
    assert [(row[1], row[-3]) for row in rows[1:]] == [("100", "11.20"), ("140", "22.40")]


def test_a_row_has_its_class_thickness_category_and_mass():
    building = Building()
    building.wall(layers=(("Block", 140),))
    building.layer_set((("Block", 140),)).MaterialLayers[0].Category = "LoadBearing"
    density = building.new(
        "IfcPropertySingleValue", "MassDensity", None, building.new("IfcMassDensityMeasure", 1500.0)
    )
    building.new("IfcMaterialProperties", "Pset_MaterialCommon", None, [density], building.material("Block"))
    [item] = run("takeoff", save(building), "--format=json").json["items"]
    expected = {
        "ifc_class": "IfcWallStandardCase",
        "thickness_mm": 140,
        "category": "LoadBearing",
        "mass_kg": 2352,
    }
    assert {key: item[key] for key in expected} == expected
    row = next(csv.DictReader(run("takeoff", "model.ifc", "--format=csv").out.splitlines()))
    assert [row[key] for key in expected] == ["IfcWallStandardCase", "140.0", "LoadBearing", "2352.0"]
    shown = [
        "Block",
        "140",
        "LoadBearing",
        "IfcWallStandardCase",
        "1",
        "11.20",
        "11.20",
        "1.568",
        "1.568",
        "2,352",
    ]
    assert shown in rows_in(run("takeoff", "model.ifc").out)
    assert shown in [[cell.text_content() for cell in row] for row in page_of(building).iter("tr")]


def test_a_mass_is_summed_only_where_all_of_it_is_known():
    def item(material, volume, mass):
        return Item(None, 1, None, None, None, None, material, Amounts(1, 1, volume, volume), mass=mass)

    known = item("Brick", 1, 1800), item("Brick", 1, 1800), item("Foil", 0, None)
    assert wallwright.Takeoff(known).total.mass == 3600
    rows = rows_in(as_text(wallwright.Takeoff((*known, item("Plaster", 1, None)))))
    assert [(row[0], row[-1]) for row in rows[2:6]] == [
        ("Brick", "3,600"),
        ("Foil", "unknown"),
        ("Plaster", "unknown"),
        ("Total", "unknown"),
    ]


def test_each_cause_is_told_once_and_before_the_totals():
    building = Building()
    for number in range(5):
        shifted_wall(building, f"Shifted {number}", at=(0, 1000 * number, 0))
        building.wall(f"Ghost {number}", body=None)
    page = page_of(building)
    summaries = [each.text_content() for each in page.get_element_by_id("summary").iter("summary")]
    assert [each[:25] for each in summaries] == ["5 walls: It has no Body.", "5 walls: Its layers lie b"]
    assert [each.get("id") for each in page.iter("section")][:2] == ["summary", "totals"]
    text = run("takeoff", "model.ifc").out
    assert (text.count("It has no Body."), text.count("Ghost"), text.count("5 walls: Its layers")) == (
        1,
        5,
        1,
    )
    assert len(run("takeoff", "model.ifc", "--format=json").json["remarks"]) == 5


def test_a_wall_that_cannot_be_drawn_is_still_counted_and_the_page_says_so(monkeypatch):
    def fail(wall):
        raise Unmeasurable("it is beyond us")

    monkeypatch.setattr("wallwright.quantities.drafting.frames_of", fail)
    page = page_of(wall_in_feet())
    assert "It is not drawn: it is beyond us." in page.get_element_by_id("remarks").text_content()
    assert "Gypsum board" in page.get_element_by_id("totals").text_content()


def test_the_page_loads_nothing_and_names_stay_text():
    building = Building()
    building.add_type(building.wall(HOSTILE, layers=((HOSTILE, 100),))).Name = HOSTILE
    foreign_frame(building, [(HOSTILE, "<img>", (0, 0, 0), (50, 100, 2400))], HOSTILE, at=(0, 1000, 0))
    page = page_of(building)
    assert (len(list(page.iter("script"))), list(page.iter("img"))) == (1, [])
    assert [link for _, _, link, _ in page.iterlinks() if not link.startswith(("#", "data:"))] == []
    assert "<img>" in [each.text for each in page.iter("text")]
    assert not re.search("[\x1b\u202e\x9b]", page.text_content())


def test_a_model_without_walls_has_a_page_that_says_so():
    assert "The model has no walls." in page_of(Building()).text_content()
