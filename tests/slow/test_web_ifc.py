"""A second engine measures converted models. It shares no code with IfcOpenShell."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import wallwright
from converting import parts_of
from real_models import holds_air

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def volumes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web-ifc")
    shutil.copy(HERE / "package.json", folder)
    subprocess.run([shutil.which("npm"), "install", "--no-audit", "--no-fund"], cwd=folder, check=True)

    def measure(path):
        command = ["node", HERE / "web_ifc_volumes.cjs", path]
        output = subprocess.check_output(
            command, env=os.environ | {"NODE_PATH": str(folder / "node_modules")}
        )
        return {int(step_id): volume for step_id, volume in json.loads(output.splitlines()[-1]).items()}

    return measure


@pytest.mark.parametrize(
    "name", ["web-ifc/duplex.ifc", "freemvd/3196_Aalseth_Lane_02.ifc", "ifc-101/MAD_SCIENTIST_21.ifc"]
)
def test_the_parts_hold_what_the_wall_held(shared, volumes, tmp_path, name):
    source = shared / "corpus" / name
    original, model = wallwright.open(source).ifc, wallwright.open(source)
    converted = [
        each.step_id for each in wallwright.convert(model, "elemented") if each.status == "converted"
    ]
    model.save(tmp_path / "parts.ifc")
    before, after = volumes(source), volumes(tmp_path / "parts.ifc")
    walls = [step_id for step_id in converted if not holds_air(original.by_id(step_id))]
    held = {n: sum(after.get(part.id(), 0) for part in parts_of(model.ifc.by_id(n))) for n in walls}
    print(f"{name}: {len(walls)} walls compared")
    assert len(walls) >= 20
    assert sum(held.values()) > 10
    assert held == pytest.approx({n: before[n] for n in walls}, rel=0.01)
