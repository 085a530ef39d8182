"""CSV with commas and with semicolons, as a spreadsheet splits it."""

import csv
import io
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wallwright
from building import Building
from commands import assert_refused, faulty, run, save
from wallwright.reports.escaping import spreadsheet


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def split(content, separator):
    return list(csv.reader(io.StringIO(content.removeprefix("\ufeff")), delimiter=separator))


def one_wall(name="Wall"):
    building = Building()
    building.wall(name, layers=[("Brick, 1.5 in", 102.5)])
    return save(building)


def test_semicolons_come_with_decimal_commas_in_numbers_only():
    content = run("takeoff", one_wall(), "--format=csv", "--csv-style=semicolon").out
    headings, item, *_ = split(content, ";")
    row = dict(zip(headings, item, strict=True))
    assert (row["material"], row["thickness_mm"], row["net_volume_m3"]) == ("Brick, 1.5 in", "102,5", "1,148")
    assert ";1,148;" in content


def test_the_findings_are_the_same_in_both_styles():
    path = save(faulty())
    comma, semicolon = (
        run("check", path, "--format=csv", f"--csv-style={s}").out for s in ("comma", "semicolon")
    )
    assert split(semicolon, ";") == split(comma, ",")
    assert len(split(semicolon, ";")[0]) > 5


@pytest.mark.parametrize("command", ["check", "takeoff"])
def test_the_settings_choose_the_style_and_the_flag_overrides_them(command):
    Path("wallwright.toml").write_text('csv_style = "semicolon"')
    path = one_wall()
    assert '";"' in run(command, path, "--format=csv").out
    assert '";"' not in run(command, path, "--format=csv", "--csv-style=comma").out


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.text("=+-@;,\" '\t\na1", max_size=5), min_size=1, max_size=3))
def test_no_cell_is_a_formula_at_either_separator(names):
    for style in ("comma", "semicolon"):
        content = spreadsheet([["row", *names, 1.5, *names], names], style).decode()
        cells = [cell for separator in ",;" for row in split(content, separator) for cell in row]
        assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == []


def test_an_unknown_style_lists_the_choices():
    path = one_wall()
    for command in ("check", "takeoff"):
        assert_refused(run(command, path, "--csv-style=tab"), "comma", "semicolon")
    model = wallwright.open(path)
    with pytest.raises(wallwright.WallwrightError, match="comma, semicolon"):
        wallwright.export("findings.csv", model, [], csv_style="tab")
    with pytest.raises(wallwright.WallwrightError, match="comma, semicolon"):
        wallwright.takeoff(model, csv_style="tab")
    Path("wallwright.toml").write_text('csv_style = "semicolons"')
    assert_refused(run("takeoff", path), "csv_style", "comma, semicolon")
