import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

import example.house

sys.path[:0] = [str(Path(__file__).parent), str(Path(__file__).parents[2])]


@pytest.fixture(scope="package", autouse=True)
def registered():
    import addon

    addon.register()
    yield
    addon.unregister()


@pytest.fixture(autouse=True)
def empty_scene(registered, tmp_path, monkeypatch):
    import bpy

    monkeypatch.chdir(tmp_path)
    bpy.ops.wm.read_homefile(use_empty=True)


@pytest.fixture(scope="session")
def house_bytes(tmp_path_factory):
    path = tmp_path_factory.mktemp("example") / "house.ifc"
    example.house.write(path)
    return path.read_bytes()


@pytest.fixture
def house(house_bytes, tmp_path):
    """The path of the example house, which is not yet open."""
    path = tmp_path / "house.ifc"
    path.write_bytes(house_bytes)
    return path


@pytest.fixture
def small(tmp_path):
    """The path of a small model, open in the scene.

    Ground floor: "Sound" with a window, "Shifted" (an error with an unsafe fix) and a slab.
    Upper floor: "Bare" (an error with a safe fix), and "Plain" (a warning).
    """
    from blender import opened

    from building import Building

    building = Building()
    building.opening(building.wall("Sound"), filling="IfcWindow")
    building.wall("Shifted", at=(0, 3000, 0), material=building.usage(offset=-150))
    floor = building.box((0, 0, -200), (4000, 3300, 0))
    building.contain(building.element("IfcSlab", "Slab", body=floor, material="Concrete"))
    building.storey = building.add_storey("Upper floor", 3000)
    building.wall("Bare", axis=None)
    building.wall("Plain", ifc_class="IfcWall", at=(0, 3000, 0), material=building.layer_set())
    return opened(building, tmp_path / "small.ifc")


@pytest.fixture
def bonsai(house, request):
    """Bonsai's modules, or a stand-in's, with the example house open. A parameter builds another model."""
    import bonsai_stand_in
    import bpy

    if hasattr(request, "param"):
        request.param().ifc.write(str(house))
    with nullcontext() if hasattr(bpy.types.Scene, "BIMProperties") else bonsai_stand_in.installed():
        bpy.ops.bim.load_project(filepath=str(house), should_start_fresh_session=False)
        bpy.ops.ed.undo_push(message="Loaded")
        names = "tool", "bim.ifc", "bim.import_ifc"
        yield SimpleNamespace(**{name.split(".")[-1]: sys.modules[f"bonsai.{name}"] for name in names})
