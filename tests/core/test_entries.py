"""One cause is one entry for people, and a finding about two elements shows both."""

import csv
import json
import zipfile
from pathlib import Path

import pytest

import wallwright
from building import Building
from commands import run, save
from rule_cases.case import add_part, whole
from wallwright.reports.findings import entries_of

MESSAGE = "and not relative to its whole"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def glazing(b, mullions=4):
    """A curtain wall whose mullions are all placed relative to the storey."""
    curtain_wall = whole(b, "IfcCurtainWall")
    for number in range(mullions):
        add_part(b, curtain_wall, parent=b.storey, at=(number * 1000, 0, 0)).Name = f"Mullion {number}"
    return b


def overlapping(order=(0, 1)):
    b = Building()
    for number in order:
        b.wall("AB"[number], at=(number * 3000, 0, 0)).GlobalId = str(number + 1) * 22
    return b


def bcf_files(path, name):
    run("check", path, "-o", "r.bcf")
    with zipfile.ZipFile("r.bcf") as archive:
        return [archive.read(each).decode() for each in archive.namelist() if each.endswith(name)]


def test_the_text_gives_a_cause_once_with_its_count_and_all_lists_its_elements():
    path = save(glazing(Building()))
    short, full = run("check", path).out, run("check", path, "--all").out
    assert short.count(MESSAGE) == full.count(MESSAGE) == 1
    assert "Mullion 0 and 3 more" in short
    assert 'These 4 findings have one cause: IfcCurtainWall "Whole"' in short
    assert ("Mullion 3" in short, "Mullion 3" in full) == (False, True)
    assert run("fix", path, "-o", "out.ifc").out.count("Mullion") == 1


def test_the_page_and_bcf_give_it_once_but_json_and_csv_keep_every_element():
    path = save(glazing(Building()))
    run("check", path, "-o", "r.html"), run("check", path, "-o", "r.csv")
    page = Path("r.html").read_text()
    assert (page.count("<tr id="), page.count(MESSAGE), page.count('<a id="e')) == (1, 1, 4)
    [markup] = bcf_files(path, "markup.bcf")
    assert (markup.count(MESSAGE), "These 4 findings" in markup) == (1, True)
    assert len(run("check", path, "--format", "json").found) == 4
    assert len(list(csv.DictReader(Path("r.csv").read_text().splitlines()))) == 4


def test_wholes_of_one_name_are_two_causes():
    findings = wallwright.check(glazing(glazing(Building()), mullions=2).ifc)
    assert [len(entry.findings) for entry in entries_of(findings)] == [4, 2]


def test_a_cause_on_several_storeys_is_one_topic():
    b = Building()
    for number in range(3):
        b.wall().ContainedInStructure[0].RelatingStructure = b.add_storey(f"Storey {number}", 0)
    [markup] = bcf_files(save(b), "markup.bcf")
    assert "duplicate-element: Wall and 1 more, 2 storeys" in markup


def test_a_pair_is_one_finding_and_both_are_shown():
    path = save(overlapping())
    [finding] = run("check", path, "--format", "json").json["files"][0]["findings"]
    assert {finding["global_id"], *finding["related"]} == {"1" * 22, "2" * 22}
    assert f"{'2' * 22} and {'1' * 22}" in run("check", path).out
    run("check", path, "-o", "r.html")
    assert Path("r.html").read_text().count('<a id="e') == 2
    [view] = bcf_files(path, ".bcfv")
    for section in ("Selection", "Coloring"):
        listed = view.split(f"{section}>")[1]
        assert ("1" * 22 in listed, "2" * 22 in listed) == (True, True)


def test_a_baseline_knows_a_pair_whichever_comes_first_or_is_smaller_and_no_other_pair():
    run("check", save(overlapping()), "--write-baseline", "b.json")
    assert json.loads(Path("b.json").read_text())["files"] == {
        "model.ifc": {"overlapping-elements": [f"{'1' * 22} {'2' * 22}"]}
    }

    def tally(b):
        result = run("check", save(b), "--baseline", "b.json", "--format", "json")
        return len(result.found), result.json["baseline"]

    b = overlapping(order=(1, 0))
    assert tally(b) == (0, {"accepted": 1, "gone": 0})
    lower = b.ifc.by_guid("1" * 22)
    lower.Representation.Representations[1].Items[0].Depth = 2000.0
    assert tally(b) == (0, {"accepted": 1, "gone": 0})
    lower.GlobalId = "3" * 22
    assert tally(b) == (1, {"accepted": 0, "gone": 1})


@pytest.mark.parametrize(("sets", "cause"), [(1, "IfcMaterialLayerSet"), (3, "IfcCurtainWall")])
def test_panels_with_empty_layers_are_one_entry_whether_they_share_a_set_or_not(sets, cause):
    b = Building()
    curtain_wall = whole(b, "IfcCurtainWall")
    for number in range(3):
        empty = b.layer_set([(f"Glass {number % sets}", 0)])
        add_part(b, curtain_wall, "IfcPlate", material=empty, at=(number * 1000, 0, 0))
    [entry] = entries_of(wallwright.check(b.ifc))
    assert (len(entry.findings), entry.first.cause.split()[0]) == (3, cause)


def test_the_curtain_wall_case_is_two_entries_and_passes(shared):
    path = shared / "cases" / "curtain-wall.ifc"
    assert [len(each.findings) for each in entries_of(wallwright.check(wallwright.open(path)))] == [4, 1]
    assert run("check", path).status == 0
