"""The package as a user gets it: installed by pip outside the checkout, with nothing else."""

import json
import subprocess
import sys
import zipfile

import ifcopenshell
import pytest

import example.house
import example.plan
from tools.environments import ROOT, program


@pytest.fixture(scope="module", params=["wheel", "git"])
def environment(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        # From the source archive, so that a file missing from either shows.
        subprocess.run(
            [sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", folder], cwd=ROOT, check=True
        )
        pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps"]
        subprocess.run([*pip, *folder.glob("*.tar.gz")], cwd=folder, check=True)
        (source,) = folder.glob("*.whl")
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    subprocess.run(
        [program(folder / "venv", "pip"), "install", "--quiet", "--no-compile", source], check=True
    )
    return folder / "venv"


@pytest.fixture
def run(environment, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    example.house.write(tmp_path / "house.ifc")

    def run(name, *arguments, exit_code):
        command = [program(environment, name), *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.returncode == exit_code, done.stderr
        assert "Traceback" not in done.stderr
        return done.stdout

    return run


def test_it_is_a_typed_copy_without_blender(run, environment):
    probe = (
        "import importlib.util, wallwright; print(wallwright.__path__[0], importlib.util.find_spec('bpy'))"
    )
    (marker,) = environment.rglob("wallwright/py.typed")
    assert run("python", "-c", probe, exit_code=0).strip() == f"{marker.parent} None"


def test_check(run):
    (file,) = json.loads(run("wallwright", "check", "house.ifc", "--format", "json", exit_code=1))["files"]
    assert {each["name"]: each["rule"] for each in file["findings"]} == example.plan.FAULTS


def test_reports_have_their_templates_and_libraries(run, tmp_path):
    for form in ("html", "bcf"):
        run("wallwright", "check", "house.ifc", "--format", form, "-o", f"report.{form}", exit_code=1)
    assert "Garage side" in (tmp_path / "report.html").read_text("utf-8")
    assert "bcf.version" in zipfile.ZipFile(tmp_path / "report.bcf").namelist()


def test_convert(run, tmp_path):
    run("wallwright", "convert", "house.ifc", "--to", "elemented", "-o", "parts.ifc", exit_code=1)
    model = ifcopenshell.open(tmp_path / "parts.ifc")
    parts = {
        wall.Name: [part.Name for each in wall.IsDecomposedBy for part in each.RelatedObjects]
        for wall in model.by_type("IfcWall")
    }
    assert parts["North wall"] == ["Brick", "Mineral wool", "Concrete block", "Plaster"]
    assert parts["Garage side"] == []
