import subprocess
import sys

import ifcopenshell.validate

import dev
import example.house
import example.plan
import wallwright


def test_it_is_valid_ifc():
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(example.house.build(), log, express_rules=True)
    assert log.statements == []


def test_another_process_writes_the_same_bytes(tmp_path):
    command = [sys.executable, "-m", "example.house", tmp_path / "there.ifc"]
    subprocess.run(command, env=dev.with_scripts_on_path(), check=True)
    assert example.house.write(tmp_path / "here.ifc").read_bytes() == (tmp_path / "there.ifc").read_bytes()


def test_its_findings_are_the_deliberate_faults():
    findings = wallwright.check(example.house.build())
    assert sorted((each.name, each.rule) for each in findings) == sorted(example.plan.FAULTS.items())
