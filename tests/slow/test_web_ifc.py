"""A second engine measures converted models. It shares no code with IfcOpenShell."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import wallwright
from converting import layers_of, parts_of

HERE = Path(__file__).parent
AIR = re.compile(r"\bair\b|luft", re.IGNORECASE)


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

    def has_air(step_id):
        wall = original.by_id(step_id)
        layered = any(
            r.is_a("IfcRelAssociatesMaterial") and r.RelatingMaterial.is_a("IfcMaterialLayerSetUsage")
            for r in wall.HasAssociations
        )
        return layered and any(
            not material or AIR.search(material) for material, *_ in layers_of(original, wall)
        )

    walls = [step_id for step_id in converted if not has_air(step_id)]
    held = {n: sum(after.get(part.id(), 0) for part in parts_of(model.ifc.by_id(n))) for n in walls}
    off = {n: (held[n], before.get(n)) for n in walls if held[n] != pytest.approx(before.get(n, 0), rel=0.01)}
    print(f"{name}: {len(walls) - len(off)} of {len(walls)} walls agree; not {off}")
    assert len(walls) >= 20
    assert sum(held.values()) > 10
    assert len(off) <= 0.05 * len(walls)
