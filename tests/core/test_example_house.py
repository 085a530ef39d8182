import subprocess
import sys

import ifcopenshell.validate

import example_house
import house_plan
import wallwright


def test_it_is_valid_ifc():
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(example_house.build(), log, express_rules=True)
    assert log.statements == []


def test_another_process_writes_the_same_bytes(tmp_path):
    subprocess.run([sys.executable, example_house.__file__, tmp_path / "there.ifc"], check=True)
    assert example_house.write(tmp_path / "here.ifc").read_bytes() == (tmp_path / "there.ifc").read_bytes()


def test_its_findings_are_the_deliberate_faults():
    findings = wallwright.check(example_house.build())
    assert sorted((each.name, each.rule) for each in findings) == sorted(house_plan.FAULTS.items())
