"""The main job on real files through the command line, quick enough for every run of the tests."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from known_faults import JUDGE_CANNOT_MEASURE, known_in
from tools.environments import program

# The number of walls in each. All of them convert.
MODELS = {
    "web-ifc/duplex.ifc": 57,
    "ibpsa/RE19-Sandwich-wall-with-windows.ifc": 5,
}


def wallwright(*arguments):
    command = [program(Path(sys.prefix), "wallwright"), *arguments, "--format", "json"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)


def errors(path):
    (file,) = wallwright("check", path)["files"]
    return {(each["rule"], each["step_id"]) for each in file["findings"] if each["severity"] == "error"}


def judged(shared, *arguments):
    """How many walls the independent judge measured, having found no fault."""
    command = [sys.executable, shared / "tools" / "verify_conversion.py", *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout.splitlines()[-1])["judged"]


@pytest.mark.parametrize("name", MODELS)
def test_there_and_back(name, shared, tmp_path):
    source, there, back = shared / "corpus" / name, tmp_path / "there.ifc", tmp_path / "back.ifc"
    measurable = MODELS[name] - len(known_in(JUDGE_CANNOT_MEASURE, name))

    walls = wallwright("convert", source, "--to", "elemented", "-o", there)["walls"]
    assert [wall["status"] for wall in walls] == ["converted"] * MODELS[name]
    assert judged(shared, source, there) == measurable
    assert errors(there) <= errors(source)

    wallwright("convert", there, "--to", "standard", "-o", back)
    assert judged(shared, source, back, "--round-trip") == measurable
