import csv
import io
import json
import os
import shlex
import signal
from pathlib import Path

import pytest

import wallwright
from building import Building
from commands import FAULTS, HOSTILE, assert_refused, faulty, run, save, shifted_wall
from wallwright import Conversion
from wallwright.cli import workers
from wallwright.reports.conversions import conversion_text
from wallwright.reports.lines import as_plain
from wallwright.rules.catalogue import RULES

needs_fork = pytest.mark.skipif(not workers._CAN_FORK, reason="a spawned process would not see the patch")


@pytest.fixture(autouse=True)
def model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return save(faulty())


def one_wall(path, **given):
    building = Building()
    building.wall(**given)
    return save(building, path)


# check


def test_json_has_the_keys_of_the_contract(model):
    result = run("check", model, "--format", "json")
    assert (result.status, result.err) == (1, "")
    assert list(result.json) == ["version", "files"]
    [file] = result.json["files"]
    assert file | {"findings": None} == {
        "path": "model.ifc",
        "schema": "IFC4",
        "error": None,
        "findings": None,
    }
    assert result.found == FAULTS
    wall = next(each for each in faulty().ifc.by_type("IfcWall") if each.Name == "Außenwand Süd")
    assert file["findings"][1] == {
        "rule": "layer-offset-mismatch",
        "severity": "error",
        "global_id": wall.GlobalId,
        "step_id": wall.id(),
        "ifc_class": "IfcWallStandardCase",
        "name": "Außenwand Süd",
        "storey": "Ground floor",
        "message": "The layers span 0 to 300 mm from the axis, but the body spans -150 to 150 mm.",
        "related": [],
        "fix": "unsafe",
    }


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        ("", 1),
        ("--fail-on never", 0),
        ("--select layers-without-usage", 0),
        ("--select layers-without-usage --fail-on warning", 1),
        ("--select layers-without-usage --fail-on info", 1),
        ("--ignore missing-axis,layer-offset-mismatch", 0),
        ("--ignore missing-axis --ignore layer-offset-mismatch", 0),
    ],
)
def test_exit_status(model, flags, status):
    assert run("check", model, *flags.split()).status == status


def test_an_unknown_rule_suggests_the_nearest(model):
    for words in (["check", model, "--select"], ["fix", model, "--dry-run", "--ignore"], ["rules"]):
        assert_refused(run(*words, "mising-axis"), '"missing-axis"')


def test_text_puts_errors_first_and_gives_name_storey_and_values(model):
    out = run("check", model).out
    assert out.index("error layer-offset-mismatch (1)") < out.index("warning layers-without-usage (1)")
    assert "Außenwand Süd, Ground floor" in out
    assert "-150 to 150 mm" in out
    assert "2 errors, 1 warning in model.ifc." in out
    assert "\x1b" not in out


def test_the_offered_command_fixes_what_it_promises():
    path = save(faulty(), "my folder/it's.ifc")
    lines = run("check", path, "--ignore", "layers-without-usage").out.splitlines()
    safe, unsafe = (shlex.split(line)[1:] for line in lines if line.startswith("  wallwright fix"))
    assert "1 finding can be fixed safely:" in lines
    assert "Fixed 1 finding and" in run(*safe).out
    assert "Fixed 2 findings and" in run(*unsafe).out
    assert run("check", "my folder/it's-fixed.ifc", "--format", "json").found == FAULTS[:1]


def test_long_runs_are_folded_on_the_screen_only():
    building = Building()
    for number in range(12):
        building.wall(f"Wall {number}.", axis=None, at=building.aside())
    path = save(building)
    folded = run("check", path).out
    assert "... and 7 more" in folded
    assert "Wall 5." not in folded
    assert "Wall 11." in run("check", path, "--all").out
    run("check", path, "-o", "report.txt")
    assert "Wall 11." in Path("report.txt").read_text()


def test_a_sound_model_has_no_findings():
    assert run("check", one_wall("sound.ifc")) == (0, "No findings in sound.ifc.\n", "")


@pytest.mark.parametrize("jobs", [1, 3])
def test_an_unreadable_file_leaves_the_others_checked_and_in_order(model, jobs):
    Path("empty.ifc").touch()
    result = run("check", model, "empty.ifc", one_wall("sound.ifc"), "--format", "json", "--jobs", jobs)
    assert_refused(result, "empty.ifc", "empty")
    states = [(each["path"], bool(each["error"]), len(each["findings"])) for each in result.json["files"]]
    assert states == [("model.ifc", False, 3), ("empty.ifc", True, 0), ("sound.ifc", False, 0)]


def test_every_format_tells_of_an_unreadable_file(model):
    assert "1 file could not be checked." in run("check", model, "gone.ifc").out
    for format in ("csv", "html"):
        assert "gone.ifc: no such file" in run("check", model, "gone.ifc", "--format", format).out


@needs_fork
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_crash_costs_one_file(model, monkeypatch, jobs):
    real = wallwright.open

    def deadly(path, **options):
        if path == "deadly.ifc":
            os.kill(os.getpid(), signal.SIGKILL)
        return real(path, **options)

    monkeypatch.setattr(wallwright, "open", deadly)
    result = run("check", "deadly.ifc", model, "--format", "json", "--jobs", jobs)
    assert_refused(result, "deadly.ifc", "crashed")
    assert result.found == FAULTS


def test_files_are_checked_alike_where_processes_are_spawned(model, monkeypatch):
    monkeypatch.setattr(workers, "_CAN_FORK", False)
    assert run("check", model, "--format", "json").found == FAULTS
    assert run("check", model, model, "--format", "html", "--jobs", 2).out.count("<tr id=") == 6


def test_a_fault_of_our_own_is_one_message_too(model, monkeypatch):
    monkeypatch.setattr(wallwright, "fix", lambda *_, **__: 1 / 0)
    result = run("fix", model, "--dry-run")
    assert result.status == 2
    assert result.err.startswith("Error: model.ifc: wallwright failed with ZeroDivisionError")
    assert result.err.count("\n") == 1


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("r.JSON", b"{"),
        ("r.csv", b"\xef\xbb\xbf"),
        ("r.html", b"<!DOCTYPE html>"),
        ("r.bcf", b"PK"),
        ("r.bcfzip", b"PK"),
        ("r.txt", b"model.ifc"),
    ],
)
def test_the_suffix_decides_the_format(model, name, start):
    Path(name).write_text("old")
    assert run("check", model, "-o", name)[:2] == (1, "")
    assert Path(name).read_bytes().startswith(start)


def test_the_format_outranks_the_suffix(model):
    assert_refused(run("check", model, "-o", "r.xlsx"), "r.xlsx", ".csv")
    run("check", model, "-o", "r.xlsx", "--format", "json")
    assert json.loads(Path("r.xlsx").read_text())["version"] == 1


def test_an_empty_name_is_not_taken_for_no_name(model):
    for flag in ("--baseline", "--config", "-o"):
        assert_refused(run("check", model, flag, ""), flag, "empty")


def test_the_size_limit(model):
    assert_refused(run("check", model, "--max-size", "1KiB"), "too large", "1,024", "--max-size")
    assert run("check", model, "--max-size", "0.5 GB").status == 1
    assert_refused(run("check", model, "--max-size", "huge"), "--max-size")


# Outputs

WRITERS = [
    ["check", "--format", "json", "-o"],
    ["check", "--write-baseline"],
    ["fix", "-o"],
    ["convert", "--to", "elemented", "-o"],
    ["takeoff", "--format", "csv", "-o"],
]


@pytest.mark.parametrize("words", WRITERS, ids=" ".join)
def test_the_input_is_never_the_output_by_accident(model, words):
    before = model.read_bytes()
    Path("folder").mkdir()
    Path("soft.ifc").symlink_to(model)
    Path("hard.ifc").hardlink_to(model)
    for alias in (model, model.absolute(), "folder/../model.ifc", "soft.ifc", "hard.ifc"):
        assert_refused(run(*words, alias, model), str(alias))
    assert model.read_bytes() == before


@pytest.mark.parametrize("words", WRITERS, ids=" ".join)
def test_a_bad_output_is_told_before_the_model_is_read(words):
    Path("folder").mkdir()
    assert_refused(run(*words, "nowhere/out", "unread.ifc"), "nowhere/out", "folder does not exist")
    assert_refused(run(*words, "folder", "unread.ifc"), "is a folder")
    assert_refused(run(*words, "model.ifc/out", "unread.ifc"), "model.ifc/out")


def test_a_flag_that_swallows_a_model_does_not_replace_it(model):
    before = model.read_bytes()
    assert_refused(run("check", "--write-baseline", model, one_wall("other.ifc")), "is a model")
    assert model.read_bytes() == before


def test_a_report_replaces_neither_baseline_nor_settings(model):
    Path("wallwright.toml").write_text("")
    assert_refused(run("check", model, "--baseline", "b.json", "-o", "./b.json"), "would replace")
    assert_refused(run("check", model, "--write-baseline", "b.json", "-o", "./b.json"), "would replace")
    assert_refused(run("check", model, "--write-baseline", "wallwright.toml"), "would replace")


@pytest.mark.parametrize(
    "words", [["check"], ["fix", "-o", "o.ifc"], ["convert", "--to", "standard", "-o", "o.ifc"], ["takeoff"]]
)
def test_a_missing_input(words):
    result = run(*words, "gone.ifc")
    assert_refused(result, "gone.ifc", "no such file")
    assert result.out == ""
    assert not Path("o.ifc").exists()


@pytest.mark.parametrize("colour", ["", "1"])
@pytest.mark.parametrize(
    "words", [["check"], ["fix", "--dry-run", "--unsafe"], ["convert", "--to", "elemented", "--dry-run"]]
)
def test_a_name_is_neither_control_sequence_nor_markup(words, colour, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", colour)
    building = Building()
    shifted_wall(building, HOSTILE)
    building.storey.Name = HOSTILE
    out = run(*words, save(building)).out
    assert r"\x1b[31m[bold" in out
    assert not {"\u202e", "\x9b"} & set(out)
    assert "\x1b[31m[" not in out


# fix


def test_fix_says_what_it_changed_and_what_is_left(model):
    before = model.read_bytes()
    result = run("fix", model, "-o", "out.ifc")
    assert result.status == 1
    assert "fixed missing-axis (1)" in result.out
    assert "1 error, 1 warning left." in result.out
    assert "wallwright fix out.ifc -o out-fixed.ifc --unsafe" in result.out
    assert run("check", "out.ifc", "--format", "json").found == FAULTS[:2]
    assert model.read_bytes() == before


def test_fix_in_place(model):
    assert run("fix", model, "-o", model, "--overwrite", "--unsafe").status == 0
    assert run("check", model, "--format", "json").found == []


@pytest.mark.parametrize("words", [["fix"], ["convert", "--to", "elemented"]])
def test_only_a_dry_run_needs_no_output_and_it_writes_none(model, words):
    assert_refused(run(*words, model), "-o")
    assert "dry run wrote nothing" in run(*words, model, "--dry-run", "-o", "out.ifc").out
    assert list(Path().iterdir()) == [model]


# convert


def test_convert_json_lists_every_wall():
    building = Building()
    first, _ = building.wall("First"), building.wall("Second")
    words = "--to", "elemented", "-o", "out.ifc", "--format", "json"
    result = run("convert", save(building), *words, "--walls", first.GlobalId)
    assert (result.status, result.json["version"]) == (0, 1)
    assert result.json["walls"][0] == {
        "global_id": first.GlobalId,
        "step_id": first.id(),
        "name": "First",
        "status": "converted",
        "reason": None,
        "notes": [],
        "parts": 3,
    }
    assert result.json["walls"][1]["status"] == "unchanged"
    assert len(wallwright.open("out.ifc").ifc.by_type("IfcBuildingElementPart")) == 3


def test_refusals_are_grouped_and_the_rest_is_written():
    building = Building()
    building.wall("Sound")
    for name in ("One", "Two"):
        shifted_wall(building, name)
    building.wall("Bodiless", body=None)
    result = run("convert", save(building), "--to", "elemented", "-o", "out.ifc")
    assert result.status == 1
    headings = [line for line in result.out.splitlines() if line.startswith("refused")]
    assert [heading[-3:] for heading in headings] == ["(2)", "(1)"]
    assert result.out.count("layer-offset-mismatch") == 1
    assert "Converted 1 of 4 walls to the elemented case, with 3 parts. 3 refused." in result.out
    assert len(wallwright.open("out.ifc").ifc.by_type("IfcBuildingElementPart")) == 3


def test_folding_hides_no_kind_of_note():
    common = [Conversion(None, n, "Wall", "converted", notes=(f"It is {n} mm short.",)) for n in range(20)]
    rare = Conversion(None, 99, "Wall", "converted", notes=("It is 1 mm short.", "A property is lost."))
    text = as_plain(conversion_text([*common, rare], "standard", "out.ifc", fold=True))
    assert "note (21)" in text
    assert "A property is lost." in text


def test_framing_comes_from_the_settings_unless_a_flag_overrides_it():
    path = one_wall("plain.ifc")

    def studs(*flags):
        assert run("convert", path, "--to", "elemented", "-o", "out.ifc", *flags).status == 0
        members = wallwright.open("out.ifc").ifc.by_type("IfcMember")
        return sum(member.PredefinedType == "STUD" for member in members)

    # In 4 m: one at each end, and one at each multiple of the spacing between them.
    assert studs("--framing", "metric-600", "--frame-layer", "2") == 2 + 6
    Path("wallwright.toml").write_text('[framing]\npreset = "metric-400"\nlayer = "thickest"\n')
    assert studs() == 2 + 9
    assert studs("--framing", "metric-600") == 2 + 6
    assert studs("--framing", "none") == 0
    assert run("convert", "out.ifc", "--to", "standard", "--dry-run").status == 0


def test_framing_flags_that_cannot_work(model):
    words = "convert", model, "--dry-run", "--to"
    assert_refused(run(*words, "elemented", "--framing", "metric600"), "metric-600")
    assert_refused(run(*words, "elemented", "--frame-layer", "thickest"), "--framing")
    assert_refused(run(*words, "standard", "--framing", "us-16"), "--to elemented")


# takeoff and rules


def test_takeoff_in_each_format():
    path = one_wall("plain.ifc")
    assert "Mineral wool" in run("takeoff", path).out
    assert run("takeoff", path, "--format", "json").json["version"] == 1
    assert run("takeoff", path, "-o", "t.csv").status == 0
    rows = list(csv.reader(io.StringIO(Path("t.csv").read_text("utf-8-sig"))))
    assert any("Mineral wool" in row for row in rows)
    assert_refused(run("takeoff", path, "-o", "t.bcf"), "t.bcf")


def test_rules_lists_all_and_explains_one():
    listing = run("rules").out
    assert all(f"  {rule_id}  " in listing for rule_id in RULES)
    assert RULES["missing-axis"].explanation in run("rules", "missing-axis").out
