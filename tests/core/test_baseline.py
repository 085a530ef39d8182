import json
import re
from pathlib import Path

import pytest

from building import Building
from commands import assert_refused, faulty, run, save


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def record(*models):
    assert run("check", *models, "--write-baseline", "b.json", "--fail-on", "never").status == 0
    return Path("b.json")


def compare(*words):
    """The new findings' names, and how many were accepted and gone."""
    result = run("check", *words, "--baseline", "b.json", "--format", "json")
    return [name for _, name in result.found], *result.json["baseline"].values()


def axisless(*global_ids):
    building = Building()
    for each in global_ids:
        building.wall(each, axis=None, at=building.aside()).GlobalId = each * 22
    return building


def test_the_file_is_sorted_with_one_finding_to_a_line():
    text = record(save(axisless("2", "1"), "models/m.ifc")).read_text()
    assert json.loads(text) == {
        "version": 1,
        "files": {"models/m.ifc": {"missing-axis": ["1" * 22, "2" * 22]}},
    }
    assert f'"{"2" * 22}"' in map(str.strip, text.splitlines())
    assert record(save(axisless("1", "2"), "models/m.ifc").absolute()).read_text() == text


def test_only_new_findings_are_reported_and_fail():
    record(save(axisless("1", "2", "3")))
    unchanged = run("check", "model.ifc", "--baseline", "b.json")
    assert unchanged[:2] == (0, "No new findings in model.ifc.\nBaseline: 3 accepted, 0 gone.\n")
    save(axisless("0", "3", "2"))
    assert compare("model.ifc") == (["0"], 2, 1)
    changed = run("check", "model.ifc", "--baseline", "b.json", "--format", "html")
    assert changed.status == 1
    assert "2 accepted, 1 gone" in changed.out


def test_a_renamed_file_is_recognised():
    record(save(axisless("1", "2"), "a.ifc"), save(axisless("3"), "b.ifc"))
    assert compare(save(axisless("1", "0"), "a-v2.ifc"), "b.ifc") == (["0"], 2, 1)
    record("a.ifc")
    assert compare(save(axisless(), "a-v3.ifc")) == ([], 0, 2)


def test_what_was_not_looked_for_is_not_gone():
    record(save(faulty(), "a.ifc"), save(axisless("3"), "b.ifc"))
    assert compare("b.ifc") == ([], 1, 0)
    assert compare("a.ifc", "--select", "missing-axis") == ([], 1, 0)
    Path("a.ifc").unlink()
    assert compare("a.ifc", "b.ifc") == ([], 1, 0)


def test_a_file_added_to_the_run_takes_nothing_from_the_others():
    record(save(axisless("1"), "a.ifc"))
    assert compare("a.ifc", save(axisless("2"), "new.ifc")) == (["2"], 1, 0)


def test_a_finding_accepted_in_one_file_is_new_in_another():
    record(save(axisless("1"), "a/m.ifc"), save(axisless(), "b/m.ifc"))
    assert compare("a/m.ifc", save(axisless("1"), "b/m.ifc")) == (["1"], 1, 0)


def test_a_repeated_global_id_is_accepted_as_often_as_it_was_recorded():
    record(save(axisless("1", "1")))
    assert compare(save(axisless("1", "1", "1")), "--select", "missing-axis") == (["1"], 2, 0)


def test_a_finding_without_a_global_id_survives_renumbering():
    def damaged(*statements):
        text = Building().ifc.to_string()
        Path("m.ifc").write_text(re.sub(r"ENDSEC;(?=\s*END-ISO)", "".join(statements) + "ENDSEC;", text))
        return "m.ifc"

    record(damaged("#9001=IFCNOVELTY();\n"))
    assert compare(damaged("#9500=IFCNOVELTY();\n")) == ([], 1, 0)
    assert compare(damaged("#9001=IFCODDITY();\n")) == ([None], 0, 1)


def test_one_run_can_compare_and_record_anew():
    record(save(axisless("1", "2")))
    assert compare(save(axisless("2", "3")), "--write-baseline", "b.json") == (["3"], 1, 1)
    assert compare("model.ifc") == ([], 2, 0)


def test_an_unreadable_model_leaves_the_baseline_as_it_was():
    before = record(save(faulty())).read_bytes()
    assert_refused(run("check", "model.ifc", "gone.ifc", "--write-baseline", "b.json"), "gone.ifc")
    assert Path("b.json").read_bytes() == before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_it_reads_the_same_as_windows_saves_it(encoding):
    baseline = record(save(faulty()))
    baseline.write_text(baseline.read_text(), encoding=encoding, newline="\r\n")
    assert compare("model.ifc") == ([], 3, 0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"version": 3, "novelty": 1}', "version 3 needs a later wallwright"),
        ('{"version": 2, "files": {}, "reasons": {"m.ifc": {"missing-axis": {"x": 1}}}}', '"reasons"'),
        ('{"version": "1", "files": {}}', '"version"'),
        ('{"version": 1, "file": {}}', 'Did you mean "files"'),
        ('{"version": 1, "files": []}', "not a baseline"),
        ('{"version": 1, "files": {"m.ifc": {"missing-axis": "x"}}}', '"missing-axis"'),
        ('{"version": 1, "files": {"m.ifc": {}, "m.ifc": {}}}', "repeated"),
        ("{\n<<<<<<< HEAD", "line 2"),
        ("[]", "not a baseline"),
        ("", "empty"),
    ],
)
def test_a_fault_names_its_cause(text, cause):
    Path("b.json").write_text(text)
    assert_refused(run("check", save(faulty()), "--baseline", "b.json"), "b.json", cause)


def test_each_model_is_compared_with_the_baseline_that_its_settings_name():
    for folder in "a", "b":
        save(axisless("1", "2"), f"{folder}/m.ifc")
        Path(folder, "wallwright.toml").write_text('baseline = "accepted.json"')
    assert len(run("check", "a/m.ifc", "--format", "json").found) == 2
    run("check", "a/m.ifc", "--write-baseline", "a/accepted.json")
    assert run("check", "a/m.ifc").status == 0
    result = run("check", "a/m.ifc", "b/m.ifc", "--format", "json")
    assert (len(result.found), result.json["baseline"]) == (2, {"accepted": 2, "gone": 0})
    assert run("check", "a/m.ifc", "-o", "a/accepted.json").status == 2


def test_writing_again_keeps_the_reasons_of_the_findings_that_are_left():
    path = record(save(axisless("1", "2"), "m.ifc"))
    reasons = {"m.ifc": {"missing-axis": {"1" * 22: "Agreed", "2" * 22: "Later"}}}
    path.write_text(json.dumps(json.loads(path.read_text()) | {"version": 2, "reasons": reasons}))
    written = json.loads(record(save(axisless("1", "3"), "m.ifc")).read_text())
    assert (written["version"], written["reasons"]) == (2, {"m.ifc": {"missing-axis": {"1" * 22: "Agreed"}}})
