"""The take-off says where it counts a space twice, and how much."""

import csv
from pathlib import Path

import pytest

import wallwright
from building import Building
from commands import HOSTILE, run, save
from rule_cases.case import add_part, whole
from rule_cases.pairs import flat, room

FACE = 4 * 2.8
CAVITY = ("Brick", 100), (None, 50), ("Block", 150)


def twice(b, **options):
    return {each.name: each.volume for each in wallwright.takeoff(b.ifc, **options).double_counts}


def test_walls_that_only_touch_count_nothing_twice():
    b = Building()
    room(b), b.wall(at=(0, 0, 2800)), b.wall(at=(2000, 300, 0), degrees=90, length=3400)
    result = wallwright.takeoff(b.ifc)
    assert (result.double_counts, result.counted_twice, result.remarks) == ((), 0, ())


@pytest.mark.parametrize("unit", ["mm", "ft"])
def test_a_space_that_three_walls_share_is_counted_too_often_twice(unit):
    b = Building(unit=unit)
    for name, start, length in (("Long", 0, 4000), ("Middle", 2000, 3000), ("Short", 3500, 2000)):
        b.wall(name, length=length, at=(start, 0, 0))
    assert twice(b) == pytest.approx({"Middle": 2 * 0.84, "Short": 1.5 * 0.84})
    result = wallwright.takeoff(b.ifc)
    assert result.total.amounts.net_volume - result.counted_twice == pytest.approx(5.5 * 0.84)


def test_air_and_openings_are_not_counted_at_all():
    b = Building()
    b.opening(b.wall(layers=CAVITY)), b.wall(layers=CAVITY)
    assert sum(twice(b).values()) == pytest.approx((FACE - 1.2) * 0.25)


def test_copies_with_their_air_in_different_places_share_only_what_both_count():
    b = Building()
    b.wall(layers=CAVITY), b.wall(layers=CAVITY[::-1])
    assert sum(twice(b).values()) == pytest.approx(FACE * 0.2)


def test_an_overlap_too_small_for_a_finding_is_still_counted():
    b = Building()
    b.wall(), b.wall(at=(3990, 0, 0))
    assert sum(twice(b).values()) == pytest.approx(0.01 * 0.84)


def test_kinds_overlap_one_another_only_where_both_are_taken_off():
    b = Building()
    b.wall(), flat(b, "IfcSlab", (0, 0, 2600), (4000, 5000, 2800))
    add_part(b, whole(b, "IfcRoof"), "IfcSlab", body=b.box((0, 0, 5000), (4000, 5000, 5200)))
    assert twice(b) == twice(b, elements=["slabs", "roofs"]) == {}
    assert twice(b, elements=["all"]) == pytest.approx({"Wall": 4 * 0.3 * 0.2})


def test_joining_ends_the_overlap_of_a_corner():
    b = Building()
    b.wall(), b.wall(at=(4000, 0, 0), degrees=90)
    assert sum(twice(b).values()) == pytest.approx(0.3 * 0.84)
    assert twice(b, join=True) == {}


def test_parts_of_one_wall():
    b = Building()
    wall = b.elemented_wall(layers=[("Brick", 100)])
    add_part(b, wall, "IfcBuildingElementPart", body=b.box((0, 80, 0), (4000, 200, 2800)))
    [count] = wallwright.takeoff(b.ifc).double_counts
    assert (count.volume, count.others) == (pytest.approx(FACE * 0.02), ())


def test_every_format_says_how_much_and_where(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    b = Building()
    long, short = b.wall(HOSTILE), b.wall("Short", length=2000, at=(3000, 0, 0))
    path = save(b)
    data = run("takeoff", path, "--format", "json").json
    [row] = data["double_counts"]
    assert (row["global_id"], row["related"]) == (short.GlobalId, [long.GlobalId])
    assert row["net_volume_m3"] == data["counted_twice_m3"] == pytest.approx(0.84)
    run("takeoff", path, "-o", "t.csv"), run("takeoff", path, "-o", "t.html")
    rows = csv.DictReader(Path("t.csv").read_text("utf-8-sig").splitlines(keepends=True))
    assert [(e["related"], e["net_volume_m3"]) for e in rows if e["table"] == "double_counts"] == [
        (long.GlobalId, "0.84")
    ]
    for report in (run("takeoff", path).out, Path("t.html").read_text()):
        assert "0.840 m³ is counted twice: the net volumes add up to 5.040 m³" in report
        assert "\x1b" not in report
    assert "<img" not in Path("t.html").read_text()


def test_the_case_of_four_walls_that_fill_five_cubic_metres(shared):
    result = wallwright.takeoff(wallwright.open(shared / "cases" / "duplicate-and-overlapping-walls.ifc"))
    assert (result.total.amounts.net_volume, result.counted_twice) == pytest.approx((8, 3))


@pytest.mark.parametrize("step", [0.01, 30])
def test_a_pile_fills_no_more_than_its_length(step):
    b = Building()
    for number in range(30):
        b.wall(at=(number * step, 0, 0))
    filled = (4 + 29 * step / 1000) * 0.84
    assert wallwright.takeoff(b.ifc).counted_twice == pytest.approx(30 * 3.36 - filled, abs=0.001)
