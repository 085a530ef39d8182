"""The built zips: what they hold, and that they work in a Python that has only bpy."""

import json
import os
import subprocess
import sys
import tomllib
import zipfile
from email import message_from_bytes
from io import BytesIO
from pathlib import Path

import ifcopenshell
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

import example.house
from tools import build_extension
from tools.environments import BARE_BLENDER, OLDER_IFCOPENSHELL, ROOT

# Blender has numpy, the command line alone needs click and rich, and only bcf's web client needs requests.
NOT_BUNDLED = {"numpy", "click", "rich", "requests"}
# Of the example's 15 walls, two have layers that cannot be placed.
CONVERTIBLE = 13


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, ROOT / "scripts" / "dev.py", "build", "--all", "-o", folder], check=True)
    return folder


def zip_for(folder, target):
    (archive,) = folder.glob(build_extension.zip_name("*", target))
    return archive


def bundled(archive, target):
    """The requirements of each bundled project, once the manifest and the wheels are found to agree."""
    projects, pythons = {}, {}
    with zipfile.ZipFile(archive) as outer:
        manifest = tomllib.loads(outer.read("blender_manifest.toml").decode())
        wheels = sorted(name for name in outer.namelist() if name.endswith(".whl"))
        assert manifest["platforms"] == [target]
        assert manifest["wheels"] == [f"./{name}" for name in wheels]
        for name in wheels:
            project, _, _, tags = parse_wheel_filename(Path(name).name)
            # A wheel for the stable ABI suits any later Python 3.
            versions = ("3" if tag.abi == "abi3" else tag.interpreter[2:] for tag in tags)
            pythons.setdefault(project, set()).update(versions)
            inner = zipfile.ZipFile(BytesIO(outer.read(name)))
            (metadata,) = (each for each in inner.namelist() if each.endswith(".dist-info/METADATA"))
            needs = map(Requirement, message_from_bytes(inner.read(metadata)).get_all("Requires-Dist", []))
            projects[project] = {canonicalize_name(n.name) for n in needs if "extra" not in str(n.marker)}
    assert all("3" in each or each == {"311", "313"} for each in pythons.values()), pythons
    return projects


@pytest.mark.parametrize("target", build_extension.PLATFORMS)
def test_a_standalone_zip_has_all_that_its_wheels_need(dist, target):
    projects = bundled(zip_for(dist, target), target)
    assert set(projects) == {"wallwright"}.union(*projects.values()) - NOT_BUNDLED


@pytest.mark.parametrize("target", build_extension.PLATFORMS)
def test_a_zip_for_bonsai_leaves_out_just_ifcopenshell_and_its_needs(dist, target):
    standalone = bundled(zip_for(dist, target), target)
    left_out = set(standalone) - set(bundled(zip_for(dist / "bonsai", target), target))
    assert (
        left_out
        == {"ifcopenshell", *standalone["ifcopenshell"], *standalone["python-dateutil"]} - NOT_BUNDLED
    )


def test_one_file_in_dist_is_for_linux(dist):
    assert len(list(dist.glob("*linux*.zip"))) == 1


def test_blender_4_2_0_takes_the_wheels_for_its_own_python(dist):
    """It ignores Python tags, and of two wheels of one version takes the one whose name sorts last."""
    names = sorted(zipfile.ZipFile(zip_for(dist, "linux-x64")).namelist())
    taken = {name.partition("-")[0]: name for name in names if name.endswith(".whl")}
    assert "311" in taken["wheels/ifcopenshell"]
    assert not [name for name in taken.values() if "313" in name]


@pytest.fixture
def in_blender(dist, tmp_path):
    """Runs a session in tmp_path, where others/ stands for the wheels of other extensions."""

    def run(*arguments, flavour="."):
        archive = zip_for(dist / flavour, build_extension.this_platform())
        command = [
            BARE_BLENDER.prepare(),
            Path(__file__).with_name("installed_session.py"),
            archive,
            *arguments,
        ]
        variables = {
            **os.environ,
            "BLENDER_USER_RESOURCES": str(tmp_path / "blender"),
            "PYTHONPATH": "others",
        }
        subprocess.run(command, cwd=tmp_path, env=variables, check=True, timeout=600)

    return run


def elemented_walls(path):
    model = ifcopenshell.open(path)
    return [len(each.RelatedObjects) for wall in model.by_type("IfcWall") for each in wall.IsDecomposedBy]


def test_the_main_job_on_a_real_model(shared, in_blender, tmp_path):
    duplex = shared / "corpus" / "web-ifc" / "duplex.ifc"
    in_blender(duplex)
    scenes = json.loads((tmp_path / "scenes.json").read_text())

    assert scenes["highlighted"]["colours"] != scenes["opened"]["colours"]
    assert scenes["cleared"] == scenes["opened"] == scenes["undone"]
    assert scenes["redone"] == scenes["converted"]
    assert (tmp_path / "undone.ifc").read_bytes() == duplex.read_bytes()
    parts = elemented_walls(tmp_path / "redone.ifc")
    assert len(parts) >= 50
    assert scenes["converted"]["classes"]["IfcBuildingElementPart"] == sum(parts)
    assert "duplex.ifc" in (tmp_path / "findings.html").read_text("utf-8")
    assert "bcf.version" in zipfile.ZipFile(tmp_path / "findings.bcf").namelist()
    assert "Plasterboard" in (tmp_path / "takeoff.csv").read_text("utf-8")


def test_the_headless_script(in_blender, tmp_path):
    example.house.write(tmp_path / "house.ifc")
    in_blender(ROOT / "scripts" / "headless.py", "house.ifc", "parts.ifc")
    assert len(elemented_walls(tmp_path / "parts.ifc")) == CONVERTIBLE


def test_the_zip_for_bonsai_works_on_an_ifcopenshell_from_elsewhere(in_blender, tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--target", tmp_path / "others"]
    subprocess.run([*pip, OLDER_IFCOPENSHELL, "numpy<2"], check=True)
    in_blender(example.house.write(tmp_path / "house.ifc"), flavour="bonsai")
    assert len(elemented_walls(tmp_path / "redone.ifc")) == CONVERTIBLE
    assert "Garage side" in (tmp_path / "findings.html").read_text("utf-8")
