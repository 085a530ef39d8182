"""The corpus with its walls joined, before judges that have none of our code."""

import csv
import re
import runpy
import sys
from collections import Counter

import pytest

import known_faults
import second_engine
import wallwright
from converting import parts_of, volume
from known_faults import assert_known
from real_models import judge, unpacked

OVERLAPS = wallwright.Settings(select=("overlapping-elements", "overlapping-parts"))


class Trip:
    """One model, joined and saved, then opened again, converted back and saved."""

    def __init__(self, source, folder):
        self.source, self.there, self.back = (
            unpacked(source, folder),
            folder / "there.ifc",
            folder / "back.ifc",
        )
        model = wallwright.open(source)
        self.takeoff = wallwright.takeoff(model, join=True)
        self.overlaps = overlaps_in(model)
        self.results = wallwright.convert(model, "elemented", join=True)
        self.joined = {x.step_id for x in self.results if any("are joined" in note for note in x.notes)}
        if self.joined:
            model.save(self.there)
            self.model, model = wallwright.open(self.there), wallwright.open(self.there)
            self.takeoff_of_parts = wallwright.takeoff(self.model)
            converted = [each.step_id for each in self.results if each.status == "converted"]
            self.results += wallwright.convert(model, "standard", walls=converted)
            model.save(self.back)


def overlaps_in(model):
    return {(each.rule, each.step_id) for each in wallwright.check(model, OVERLAPS)}


@pytest.fixture(scope="module")
def trips(shared, tmp_path_factory):
    with (shared / "corpus/index.csv").open(encoding="utf-8") as index:
        rows = [row for row in csv.DictReader(index) if row["opens"] == "yes" and row["n_wall"] not in "01"]
    paths = [row["path"] for row in rows if row["n_wall_multilayer"] != "0"]
    trips = {path: Trip(shared / "corpus" / path, tmp_path_factory.mktemp("joined")) for path in paths}
    return {path: trip for path, trip in trips.items() if trip.joined}


def test_the_judge_finds_corners_and_tees_joined(shared, trips, monkeypatch):
    monkeypatch.syspath_prepend(shared / "tools")
    verify = runpy.run_path(str(shared / "tools" / "verify_junctions.py"))["verify"]
    del sys.modules["verify_conversion"]
    total, found = Counter(), {}
    for name, trip in trips.items():
        faults, unjoined, counts = verify(trip.source, str(trip.there))
        total.update(counts)
        found |= {(name, min(map(int, re.findall(r"#(\d+)", line)))): line for line in faults + unjoined}
    print(dict(total))
    assert_known(found, known_faults.NOT_JOINED)
    assert total["corners joined"] >= 0.95 * total["corners"] > 150
    assert total["tees joined"] >= 0.9 * total["tees"] > 60
    assert total["faulty"] <= 0.005 * total["junctions"]


def test_no_joint_fails_the_proof_and_every_wall_comes_back(trips):
    results = [each for trip in trips.values() for each in trip.results]
    said = [text for each in results for text in (*each.notes, each.reason or "")]
    assert [
        text for text in said if any(s in text for s in ("proof", "cut to fit", "be lost", "failed"))
    ] == []


def test_the_judge_finds_each_joined_wall_as_it_was(shared, trips):
    faults = {}
    for name, trip in trips.items():
        found, _ = judge(shared, trip.source, trip.back, round_trip=True)
        faults |= {(name, n): lines for n, lines in found.items() if n in trip.joined or isinstance(n, str)}
    assert faults == {}


def test_joining_raises_no_overlap(trips):
    new = {(name, n): rule for name, x in trips.items() for rule, n in overlaps_in(x.model) - x.overlaps}
    assert_known(new, known_faults.NEW_OVERLAPS_WHEN_JOINED)


def test_a_take_off_with_join_is_that_of_the_joined_parts(trips):
    def rows(takeoff):
        return {(x.step_id, n): x.amounts for n, x in enumerate(takeoff.items) if x.step_id in trip.joined}

    for name, trip in trips.items():
        expected = rows(trip.takeoff)
        assert rows(trip.takeoff_of_parts) == {
            key: pytest.approx(amounts, rel=1e-4, abs=1e-5) for key, amounts in expected.items()
        }, name


def test_two_engines_draw_each_joined_part_as_it_is_measured(trips):
    faults = {}
    for name, trip in trips.items():
        ifc, second = trip.model.ifc, second_engine.volumes(trip.there.read_bytes())
        ours = {item.part_id: item.amounts for item in trip.takeoff_of_parts.items}
        for wall in map(ifc.by_id, trip.joined):
            for part in (each for each in parts_of(wall) if each.GlobalId in ours):
                # The second engine is asked only where no opening of the wall has to be subtracted.
                is_whole = not wall.HasOpenings
                found = [volume(part) / 1e9, *([second.get(part.id(), 0.0)] if is_whole else [])]
                if found != pytest.approx([ours[part.GlobalId].net_volume] * len(found), rel=2e-3, abs=1e-4):
                    faults[name, wall.id()] = part.Name, found, ours[part.GlobalId]
    assert_known(faults, known_faults.JOINED_PART_VOLUME_DIFFERS)
