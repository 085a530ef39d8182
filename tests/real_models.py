"""What the tests on real models share. None of it uses wallwright's own reading of IFC."""

import re
import runpy
import tempfile
import zipfile
from functools import cache
from pathlib import Path

from ifcopenshell.util.element import get_material, get_materials

AIR = re.compile(r"\bair\b|luft", re.IGNORECASE)


def corpus(shared):
    """Return the path of every model that is not ifcXML, by its name under corpus/."""
    paths = sorted(path for path in (shared / "corpus").glob("*/*") if path.suffix in (".ifc", ".ifczip"))
    assert len(paths) >= 100
    return {f"{path.parent.name}/{path.name}": path for path in paths}


def holds_air(element):
    """Return whether the element has a layer without a material, or a material that is named as air."""
    material = get_material(element, should_skip_usage=True)
    if material and material.is_a("IfcMaterialLayerSet"):
        return any(not each.Material or AIR.search(each.Material.Name) for each in material.MaterialLayers)
    return any(AIR.search(each.Name or "") for each in get_materials(element) if each)


def judge(shared, before, after, **options):
    """Return the independent judge's faults by the step id of their wall, and its counts of walls.

    A fault that is not of one wall, such as a new schema error, is filed under its own text.
    """
    with tempfile.TemporaryDirectory() as folder:
        lines, counts = _verify(shared)(unpacked(before, folder), str(after), **options)
    faults = {}
    for line in lines:
        wall = re.match(r"#(\d+): ", line) or re.search(r"of bystander #(\d+)", line)
        faults.setdefault(int(wall[1]) if wall else line, []).append(line)
    return faults, counts


@cache
def _verify(shared):
    return runpy.run_path(str(shared / "tools" / "verify_conversion.py"))["verify"]


def unpacked(path, folder):
    """Return the path of a model that plain IfcOpenShell can open, taken out of its archive if need be."""
    if Path(path).suffix != ".ifczip":
        return str(path)
    with zipfile.ZipFile(path) as archive:
        return archive.extract(next(name for name in archive.namelist() if name.endswith(".ifc")), folder)
