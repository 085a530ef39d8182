import csv
import json
import zipfile

import bpy
import numpy as np
import pytest
from blender import colours, opened, ops, session, state

from building import Building


def test_the_export_holds_what_the_list_shows(small, tmp_path):
    state().storey = "Upper floor"
    ops.export(filepath=str(tmp_path / "out.csv"))
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as stream:
        assert sorted(row["name"] for row in csv.DictReader(stream)) == ["Bare", "Plain"]


def test_a_name_without_a_suffix_gets_the_formats(small, tmp_path):
    ops.export(filepath=str(tmp_path / "out"), format="HTML")
    assert "Shifted" in (tmp_path / "out.html").read_text("utf-8")


def test_a_topics_snapshot_shows_its_offender_in_the_middle(small, tmp_path):
    before = colours(), len(bpy.data.scenes), len(bpy.data.objects)
    state().rule = "missing-axis"
    ops.export(filepath=str(tmp_path / "out.bcf"))
    with zipfile.ZipFile(tmp_path / "out.bcf") as bcf:
        (name,) = (name for name in bcf.namelist() if name.endswith(".png"))
        image = bpy.data.images.load(bcf.extract(name, tmp_path))
    pixels = np.array(image.pixels).reshape(*image.size, 4)[..., :3]
    assert pixels[320, 320] == pytest.approx((0xD5 / 255, 0x5E / 255, 0), abs=0.05)
    assert pixels[-1, 0] == pytest.approx((1, 1, 1), abs=0.05)
    assert (colours(), len(bpy.data.scenes), len(bpy.data.objects)) == before


@pytest.mark.parametrize("operator", ["export", "export_takeoff"])
def test_a_report_never_replaces_the_model(small, operator):
    with pytest.raises(RuntimeError, match="is the model itself"):
        getattr(ops, operator)(filepath=str(small))


def test_the_takeoff_is_summed_and_exported(tmp_path):
    building = Building()
    building.opening(building.wall())
    opened(building, tmp_path / "wall.ifc")
    ops.takeoff()
    brick = session().taken_off.totals["material"][0]
    assert (brick.name, brick.amounts.net_area) == ("Brick", pytest.approx(4 * 2.8 - 1 * 1.2))
    ops.export_takeoff(filepath=str(tmp_path / "out.json"))
    assert json.loads((tmp_path / "out.json").read_text())["version"] == 1
    ops.export_takeoff(filepath=str(tmp_path / "out"))
    assert "Mineral wool" in (tmp_path / "out.csv").read_text("utf-8-sig")


def test_reports_take_their_units_and_their_style_of_csv(small, tmp_path):
    bpy.context.scene.unit_settings.system = "IMPERIAL"
    ops.export_takeoff(filepath="scene.html")
    ops.export_takeoff(filepath="metric.html", units="METRIC")
    assert ["sq ft" in (tmp_path / f"{name}.html").read_text("utf-8") for name in ("scene", "metric")] == [
        True,
        False,
    ]
    for export in ops.export, ops.export_takeoff:
        export(filepath="table.csv", csv_style="SEMICOLON")
        assert (tmp_path / "table.csv").read_text("utf-8").partition("\n")[0].count(";") > 5
