import csv
import io
import random
import re
from html.parser import HTMLParser

import numpy as np
import pytest

import wallwright
from building import SCHEMAS, UNITS, Building
from commands import HOSTILE, faulty, save, shifted_wall
from wallwright.elements.survey import Survey
from wallwright.reports.escaping import spreadsheet
from wallwright.reports.export import FORMATS, export
from wallwright.reports.findings import entries_of
from wallwright.reports.plans import plans_of
from wallwright.reports.sections import sections_of
from wallwright.rules.catalogue import RULES
from wallwright.settings import Settings


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.tags if attribute in attributes]


@pytest.fixture
def exported(tmp_path):
    def report(building, format, settings=None):
        export(tmp_path / "r", building.ifc, wallwright.check(building.ifc, settings), format=format)
        return (tmp_path / "r").read_bytes()

    return report


def drawn(draw, building):
    return draw(Survey(building.ifc, Settings()), wallwright.check(building.ifc))


def corners(path):
    return np.array(re.findall(r"-?\d+", path), dtype=int).reshape(-1, 2)


def size(path):
    return np.ptp(corners(path), axis=0).tolist()


# CSV


def test_csv_has_a_byte_order_mark_and_a_row_for_each_finding(exported):
    content = exported(faulty(), "csv")
    assert content.startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert [(row["name"], row["fix"]) for row in rows] == [
        ("Bare", "unsafe"),
        ("Außenwand Süd", "unsafe"),
        ("No axis", "safe"),
    ]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "\r=1"])
def test_text_is_never_a_formula_and_a_number_stays_one(text):
    [[cell, number]] = csv.reader(io.StringIO(spreadsheet([[text, -1.5]]).decode("utf-8-sig")))
    assert (cell[0], cell[-1], number) == ("'", text[-1], "-1.5")


# Plans


@pytest.mark.parametrize("unit", UNITS)
def test_a_plan_is_to_scale_with_y_up_in_any_unit(unit):
    building = Building(unit=unit)
    building.opening(building.wall("South", at=(500_000, 0, 0)))
    shifted_wall(building, "East", at=(505_000, 1000, 0), degrees=90)
    [plan] = drawn(plans_of, building)
    [south], [east] = plan.walls, plan.marks
    assert (size(south), size(east.path), size(plan.gaps)) == ([4000, 300], [300, 4000], [1000, 300])
    assert (corners(east.path).min(axis=0) - corners(south).min(axis=0)).tolist() == [4850, -4700]
    assert plan.scale_bar == ((610, "2 ft") if unit in ("in", "ft") else (1000, "1 m"))


def test_storeys_come_from_the_ground_up():
    building = faulty()
    cellar = building.add_storey("Cellar", -3000)
    building.contain(building.element("IfcWall", body=building.box((0, 0, 0), (9, 9, 9))), storey=cellar)
    building.element("IfcWall", "Homeless", body=building.box((0, 0, 0), (9, 9, 9)))
    building.add_storey("Without walls", 3000)
    assert [plan.storey for plan in drawn(plans_of, building)] == ["Cellar", "Ground floor", None]


def test_each_form_of_wall_is_drawn():
    building = Building()
    building.elemented_wall()
    mesh = building.mesh_box((0, 0, 0), (2000, 200, 900))
    building.wall(ifc_class="IfcWall", material="Brick", body=mesh, at=building.aside())
    building.wall(radius=1000, length=1000 * np.pi / 2, offset=-300, at=building.aside())
    building.wall(body=None, length=2500)
    [plan] = drawn(plans_of, building)
    assert [size(path) for path in plan.walls] == [[4000, 300], [2000, 200], [1300, 1300]]
    assert [size(mark.path) for mark in plan.marks] == [[2500, 0]]


def test_other_offenders_lie_under_or_over_the_walls_by_their_breadth():
    building = Building()
    bodies = [
        building.mapped(building.mesh_box((0, 0, 0), (5000, 4000, 200)), at=(1000, 0, 0)),
        building.mesh_box((0, 0, 0), (3000, 50, 50), tessellated=True),
        None,
    ]
    for body in bodies:
        building.contain(building.element("IfcBuildingElementPart", body=body))
    [plan] = drawn(plans_of, building)
    assert [(mark.kind, size(mark.path)) for mark in plan.marks] == [
        ("broad", [5000, 4000]),
        ("slim", [3000, 50]),
        ("dot", [0, 0]),
    ]


# Sections


def test_a_section_shows_the_layers_against_the_body():
    building = Building()
    shifted_wall(building, "Wall", layers=(("Brick", 150), (None, 75), ("Brick", 75)))
    [section] = drawn(sections_of, building).values()
    layers, body = section.strips
    assert (layers.low, layers.high, body.low, body.high, section.unit) == ("0", "300", "-150", "150", "mm")
    edges = [section.axis, *(band.end for band in layers.bands), *body.bands[0][:2]]
    assert edges == pytest.approx([1 / 3, 2 / 3, 5 / 6, 1, 0, 2 / 3], abs=1e-4)
    assert section.key == [("150 Brick", 0), ("75 Air gap", None), ("75 Brick", 0)]


def test_a_section_shows_the_type_where_it_differs():
    building = Building()
    building.add_type(building.wall(sense="NEGATIVE"), material=building.layer_set((("Stone", 400),)))
    [section] = drawn(sections_of, building).values()
    assert [strip[:3] for strip in section.strips] == [
        ("Type", "-400", "0"),
        ("Layers", "-300", "0"),
        ("Body", "-300", "0"),
    ]


# HTML


def test_every_link_stays_in_the_file_and_has_one_target(exported):
    page = Page(exported(faulty(), "html").decode())
    ids = page.values("id")
    assert len(ids) == len(set(ids))
    assert {link.removeprefix("#") for link in page.values("href")} - set(ids) == {"data:,"}
    assert not page.values("src")
    assert all(part in page.text for part in RULES["missing-axis"].explanation.split("\n"))


def test_names_stay_text(exported):
    def page(name):
        building = Building()
        shifted_wall(building, name, layers=((name, 300),))
        building.storey.Name = name
        return Page(exported(building, "html").decode())

    hostile, plain = page(HOSTILE), page("Plain")
    assert [(tag, list(keys)) for tag, keys in hostile.tags] == [
        (tag, list(keys)) for tag, keys in plain.tags
    ]
    assert '</script><img src=x onerror=alert(1)> & "q" {{7*7}}' in hostile.text
    assert "\x1b" not in hostile.text


def test_a_model_without_findings_storeys_or_drawable_walls(exported):
    assert "No findings" in Page(exported(Building(), "html").decode()).text
    building = Building()
    building.rooted("IfcWall", Name="Nowhere")
    building.ifc.remove(building.storey)
    html = exported(building, "html").decode()
    assert "Nowhere" in html
    assert "<figure" not in html


def test_a_report_never_replaces_its_model(tmp_path):
    model = wallwright.open(save(faulty(), tmp_path / "m.ifc"))
    with pytest.raises(wallwright.WallwrightError, match="the model itself"):
        export(model.path, model, [], format="csv")


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_model_still_gives_every_report(exported, seed):
    chance, building = random.Random(seed), faulty(SCHEMAS[seed % 3])
    building.opening(building.elemented_wall(), filling="IfcDoor")
    building.opening(shifted_wall(building, "Curved", radius=3000))
    entities = list(building.ifc)
    for entity in chance.sample(entities, len(entities) // 12):
        building.ifc.remove(entity)
    strict = Settings(profile="strict")
    reports = {format: exported(building, format, strict) for format in FORMATS}
    assert reports["html"].count(b"<tr id=") == len(entries_of(wallwright.check(building.ifc, strict))) > 0
