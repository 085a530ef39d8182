"""The benchmark's arithmetic and its model makers. No test judges a time."""

import math

import pytest

import wallwright
from benchmark import detailed_wall, tile_model, wall_field
from benchmark.costs import Cost, Row, run, table


def test_a_row_gives_ratios_and_is_judged_on_time_and_memory():
    theirs = Cost(4, 2, 600)
    rows = [
        Row("A", "B", Cost(6, 1, 300), theirs, 1.5, memory_limit=1.5),
        Row("A", "B", Cost(2, 2, 1200), theirs, 1.5, memory_limit=1.5),
        Row("A", "B", Cost(0.25, 0.1), theirs, 1 / 20),
    ]
    assert table(rows).splitlines()[2:] == [
        "| A | 6.0 s, 300 MB | B | 4.0 s, 600 MB | 1.5× | 0.5× | 0.5× | 1.5×, memory 1.5× | yes |",
        "| A | 2.0 s, 1200 MB | B | 4.0 s, 600 MB | 0.5× | 1× | 2× | 1.5×, memory 1.5× | **no** |",
        "| A | 250 ms | B | 4.0 s, 600 MB | 1/16 | 1/20 |  | 1/20 | **no** |",
    ]


def test_findings_are_timed_but_a_failure_is_not():
    assert run(["-c", "print(7); raise SystemExit(1)"])[1].strip() == "7"
    for failure in ("raise SystemExit(2)", "1 / 0"):
        with pytest.raises(SystemExit, match="failed"):
            run(["-c", failure])


def test_the_makers_give_sound_models_of_the_size_asked_for(tmp_path):
    wall_field.write(5, tmp_path / "field.ifc")
    tile_model.tile(tmp_path / "field.ifc", 3, tmp_path / "tiled.ifc")
    model = wallwright.open(tmp_path / "tiled.ifc")
    assert len({wall.GlobalId for wall in model.ifc.by_type("IfcWall")}) == 15
    assert [each for each in wallwright.check(model) if each.severity == "error"] == []


@pytest.mark.parametrize(
    ("detail", "volume"),
    [
        ("facets", 40 * math.tan(math.pi / 40) * (20 * math.cos(math.pi / 40) - 0.15) * 0.3 * 2.8),
        ("notches", (2.85 * 2.8 - 1.2 * 0.2) * 0.3),
    ],
)
def test_a_detailed_wall_holds_what_arithmetic_says(tmp_path, detail, volume):
    detailed_wall.write(detail, 20, tmp_path / "wall.ifc")
    takeoff = wallwright.takeoff(wallwright.open(tmp_path / "wall.ifc"))
    assert takeoff.total.amounts.net_volume == pytest.approx(volume, rel=1e-3)
