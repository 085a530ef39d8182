"""Write files/ with the release. README.md says how to run this."""

import contextlib
import tempfile
from pathlib import Path
from shutil import copy

import bpy

import addon
from building import Building
from commands import faulty, run, save
from released import FILES, interface

CAVITY = ("Brick", 115), ("Air", 40), ("Foil", 0), ("Mineral wool", 100), ("Plaster", 15)
PARTITION = ("Plaster", 15), ("Block", 100), ("Plaster", 15)
TIMBER = ("OSB", 12), ("Studs", 140), ("Plasterboard", 13)

SETTINGS = """\
version = 1
profile = "strict"
select = ["layer-offset-mismatch", "layers-without-usage", "missing-axis", "missing-body"]
ignore = ["layers-without-usage"]
fail_on = "warning"
tolerance_mm = 5
tolerance_degrees = 0.5
max_nesting = 3
ignored_elements = ["{ignored}"]

[severities]
missing-axis = "warning"
layer-offset-mismatch = "info"

[framing]
preset = "metric-400"
layer = "thickest"
thickness_mm = 50
"""
FRAMING = """\
version = 1
preset = "us-16"
spacing_mm = 500
thickness_mm = 40
top_plates = 1
steel_gauge_mm = 0
noggin_spacing_mm = 0
insulation = false
sheets = false
sheet_width_mm = 1000
sheet_height_mm = 2500
service_holes = false
hole_diameter_mm = 30
hole_height_mm = 400
stock_lengths_mm = [3000, 4800]
kerf_mm = 4
lintels = [{ span_mm = 1200, depth_mm = 170, jacks = 1 }, { span_mm = 2400, depth_mm = 220, jacks = 2 }]
"""


def convert(building, name, *flags):
    result = run("convert", save(building), "--to", "elemented", "-o", FILES / name, *flags)
    assert result.status == 0, result


def write_plain_parts(schema, unit, *flags):
    building = Building(schema, unit)
    # IFC2X3 allows no layer without thickness.
    layers = [layer for layer in CAVITY if layer[1] or schema != "IFC2X3"]
    cavity = building.wall("Cavity", layers=layers, sense="NEGATIVE", offset=50)
    building.opening(cavity, filling="IfcWindow")
    building.add_type(cavity, material=building.layer_set(layers))
    building.add_properties(cavity, "Pset_WallCommon", FireRating="REI 90")
    layer_set = building.layer_set(PARTITION)
    building.wall("No usage", ifc_class="IfcWall", layers=PARTITION, material=layer_set, at=(0, 3000, 0))
    building.wall("No axis", axis=None, at=(0, 6000, 0))
    convert(building, f"parts-{schema}.ifc", *flags)


def write_frame():
    building = Building()
    wall = building.wall("Timber", layers=TIMBER, length=1800, height=2400)
    building.opening(wall, (600, -1000, 900), (1200, 1000, 1800), filling="IfcWindow")
    convert(building, "frame.ifc", "--framing", "metric-600")


def write_baseline_and_settings():
    building = faulty()
    building.wall("Off by 3 mm", material=building.usage(offset=3), at=(0, 12000, 0))
    ignored = building.wall("No body", body=None, at=(0, 8000, 0))
    building.wall("No GlobalId", axis=None, at=(0, 10000, 0)).GlobalId = ""
    text = building.ifc.to_string().replace("ENDSEC;\nEND-", "#9999=IFCNOTHING();\nENDSEC;\nEND-")
    (FILES / "faulty.ifc").write_text(text)
    assert run("check", FILES / "faulty.ifc", "--write-baseline", FILES / "baseline.json").status == 1
    # In a folder of their own, lest they apply to the models beside them.
    (FILES / "settings").mkdir(exist_ok=True)
    (FILES / "settings" / "wallwright.toml").write_text(SETTINGS.format(ignored=ignored.GlobalId))
    (FILES / "settings" / "framing.toml").write_text(FRAMING)


def write_blend():
    building = Building()
    building.opening(building.wall("Converted"), filling="IfcWindow")
    building.wall("Fixed", axis=None, at=(0, 3000, 0))
    source = save(building, "unsaved.ifc").absolute()
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wallwright.open(filepath=str(source))
    bpy.ops.wallwright.check()
    bpy.ops.wallwright.fix_safe()
    bpy.context.view_layer.update()
    for each in bpy.data.objects:
        each.select_set(each.name.endswith("/Converted"))
    bpy.ops.wallwright.convert(scope="SELECTED")
    blend = Path("unsaved.blend").absolute()
    bpy.ops.wm.save_as_mainfile(filepath=str(blend), compress=True)
    copy(source, FILES)
    copy(blend, FILES)


if __name__ == "__main__":
    addon.register()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_plain_parts("IFC2X3", "m")
        write_plain_parts("IFC4", "mm", "--quantities", "--surface")
        write_plain_parts("IFC4X3", "ft")
        write_frame()
        write_baseline_and_settings()
        write_blend()
        for describe in *interface.OF_THE_CORE, interface.operators:
            lines = sorted(set(describe()))
            (FILES / f"{describe.__name__}.txt").write_text("".join(f"{line}\n" for line in lines))
