"""Every wall of the corpus to parts and back, before a judge that has none of our code."""

import csv
from collections import Counter

import pytest
from ifcopenshell.util.element import get_materials

import known_faults
import second_engine
import wallwright
from converting import errors, layers_of, material_of, parts_of, shape_of, unsound_outlines
from known_faults import assert_known, known_in
from real_models import judge

LAYERED_WALLS = 1106
# In bytes. The where-rules are too slow for a larger file.
SMALL = 30_000


def is_layered(wall):
    material = material_of(wall)
    return (
        material
        and material.is_a("IfcMaterialLayerSetUsage")
        and shape_of(wall, "Body")
        and not parts_of(wall)
    )


def texts(ifc, wall):
    return [str(each) for each in ifc.traverse(wall)], str(material_of(wall))


class Trip:
    """One model, converted and saved, then opened again, converted back and saved."""

    def __init__(self, source, folder):
        self.source, self.there, self.back = source, folder / "there.ifc", folder / "back.ifc"
        model = wallwright.open(source)
        walls = {wall.id(): texts(model.ifc, wall) for wall in model.ifc.by_type("IfcWall")}
        self.layered = {step_id for step_id in walls if is_layered(model.ifc.by_id(step_id))}
        known_errors, last = errors(model), model.ifc.get_max_id()
        results = wallwright.convert(model, "elemented")
        self.converted = {each.step_id for each in results if each.status == "converted"}
        self.reasons = {each.step_id: each.reason for each in results if each.status == "refused"}
        self.harmed = [n for n in self.reasons if texts(model.ifc, model.ifc.by_id(n)) != walls[n]]
        self.new_errors = errors(model) - known_errors
        self.unsound = unsound_outlines(model.ifc, last)
        model.save(self.there)
        guessed = wallwright.convert(model, "elemented", walls=list(self.reasons), allow_guess=True)
        self.refused_with_guess = {each.step_id: each.cause for each in guessed if each.status == "refused"}
        model = wallwright.open(self.there)
        returns = wallwright.convert(model, "standard", walls=self.converted)
        self.returned = {each.step_id for each in returns if each.status == "converted"}
        self.new_errors += errors(model) - known_errors
        self.crashes = [
            each.reason for each in results + returns if each.cause in ("Internal error", "Not proved")
        ]
        self.stayed = {each.step_id: each.reason for each in returns if each.status == "refused"}
        self.unsound += unsound_outlines(model.ifc, last)
        model.save(self.back)


@pytest.fixture(scope="module")
def sources(shared):
    with (shared / "corpus/index.csv").open(encoding="utf-8") as index:
        rows = [row for row in csv.DictReader(index) if row["opens"] == "yes" and row["n_wall"] != "0"]
    return {row["path"]: shared / "corpus" / row["path"] for row in rows}


@pytest.fixture(scope="module")
def trips(sources, tmp_path_factory):
    return {name: Trip(path, tmp_path_factory.mktemp("trip")) for name, path in sources.items()}


def faults_in(shared, pairs, **options):
    """Return the judge's faults by file and step id. `pairs` is {file: (before, after)}."""
    faults, judged = {}, 0
    for name, (before, after) in pairs.items():
        express = before.suffix == ".ifc" and before.stat().st_size < SMALL
        found, counts = judge(shared, before, after, express=express, **options)
        faults |= {(name, step_id): lines for step_id, lines in found.items()}
        judged += counts["judged"]
    print(f"{len(faults)} faults in {judged} walls judged")
    assert judged > LAYERED_WALLS
    return faults


def test_the_layered_walls_convert_and_come_back(trips):
    assert sum(len(trip.layered) for trip in trips.values()) == LAYERED_WALLS
    left = {(name, n): t.reasons.get(n) for name, t in trips.items() for n in t.layered - t.converted}
    assert_known(left, known_faults.NOT_CONVERTED)


def test_with_a_guess_only_contradictory_or_broken_walls_are_refused(trips):
    refused = {
        (name, step_id): cause
        for name, trip in trips.items()
        for step_id, cause in trip.refused_with_guess.items()
        if cause != "No material"
    }
    assert_known(refused, known_faults.NOT_CONVERTED | known_faults.NOT_TAKEN_OFF)


def test_every_wall_that_converts_comes_back_without_a_loss(trips):
    assert sum(len(trip.returned) for trip in trips.values()) > 1300
    assert {name: trip.stayed for name, trip in trips.items() if trip.stayed} == {}


def test_the_second_engine_finds_each_wall_as_it_was(trips):
    changed, compared = {}, 0
    for name, trip in trips.items():
        if trip.returned:
            before, after = (
                second_engine.volumes(wallwright.open(p).to_bytes()) for p in (trip.source, trip.back)
            )
            pairs = {n: (before[n], after.get(n, 0.0)) for n in trip.returned if n in before}
            changed |= {(name, n): (a, b) for n, (a, b) in pairs.items() if abs(b - a) > 0.02 * a}
            compared += len(pairs)
    assert compared > 1250
    assert_known(changed, known_faults.SECOND_ENGINE_ERRS_ON_ROUND_TRIP)


def test_no_conversion_adds_an_error_or_harms_a_refused_wall(trips):
    assert not {name: found for name, t in trips.items() if (found := t.new_errors or t.harmed or t.crashes)}


def test_no_outline_that_is_written_is_open_or_touches_itself(trips):
    assert not {name: trip.unsound for name, trip in trips.items() if trip.unsound}


def test_the_walls_of_four_whole_models_convert(trips):
    names = (
        "web-ifc/duplex.ifc",
        "ibpsa/RE19-Sandwich-wall-with-windows.ifc",
        "freemvd/3196_Aalseth_Lane_02.ifc",
        "ifctolbd/Duplex_AJ.ifc",
    )
    assert all(trips[name].converted for name in names)
    refused = {(name, n): reason for name in names for n, reason in trips[name].reasons.items()}
    assert_known(refused, known_faults.NOT_CONVERTED, names)


def test_the_judge_accepts_the_parts(shared, trips):
    pairs = {name: (trip.source, trip.there) for name, trip in trips.items() if trip.converted}
    assert_known(faults_in(shared, pairs), known_faults.JUDGE_FAULTS_IN_PARTS)


def test_the_judge_accepts_the_round_trip(shared, trips):
    pairs = {name: (trip.source, trip.back) for name, trip in trips.items() if trip.returned}
    assert_known(faults_in(shared, pairs, round_trip=True), known_faults.JUDGE_FAULTS_IN_ROUND_TRIP)


def test_the_walls_that_the_judge_mistakes_have_their_very_items_and_materials_again(trips):
    def substance(path, step_id):
        ifc = wallwright.open(path).ifc
        wall = ifc.by_id(step_id)
        items = [str(each) for item in shape_of(wall, "Body").Items for each in ifc.traverse(item)]
        return items, [material.Name for material in get_materials(wall)]

    for name, trip in trips.items():
        for step_id in known_in(known_faults.JUDGE_FAULTS_IN_ROUND_TRIP, name):
            assert substance(trip.back, step_id) == substance(trip.source, step_id)


@pytest.mark.parametrize(
    "name", ["web-ifc/duplex.ifc", "ibpsa/RE19-Sandwich-wall-with-windows.ifc", "xbim-essentials/House.ifc"]
)
def test_ten_round_trips_add_no_entity(sources, name):
    model = wallwright.open(sources[name])
    count = len(list(model.ifc))
    for to in ("elemented", "standard") * 10:
        assert any(each.status == "converted" for each in wallwright.convert(model, to))
    assert len(list(model.ifc)) <= count


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("xbim-geometry/assembly_is_processed.ifc", 1),
        ("ifclca/multiLayer_IFC4_Rvt23.ifc", 1),
        ("bimserver-testfiles/WallStandardCase-01A.ifc", 4),
    ],
)
def test_layer_parts_of_other_programs_become_standard(shared, sources, tmp_path, name, count):
    model = wallwright.open(sources[name])
    known_errors = errors(model)
    statuses = Counter(each.status for each in wallwright.convert(model, "standard", allow_loss=True))
    assert (statuses["converted"], statuses["refused"]) == (count, 0)
    assert not errors(model) - known_errors
    model.save(tmp_path / "out.ifc")
    assert judge(shared, sources[name], tmp_path / "out.ifc") == (
        {},
        {"judged": count, "faulty": 0, "unmeasurable": 0},
    )


def test_the_standards_own_frame_becomes_three_layers(sources):
    """The kernel distorts this file, so the parameters are read directly."""
    ifc = wallwright.open(sources["ifcsamplefiles/Ifc4_WallElementedCase.ifc"]).ifc
    (result,) = wallwright.convert(ifc, "standard", allow_loss=True)
    wall = ifc.by_id(result.step_id)
    (solid,) = shape_of(wall, "Body").Items
    assert wall.is_a() == "IfcWallStandardCase"
    assert (solid.SweptArea.XDim, solid.SweptArea.YDim, solid.Depth) == pytest.approx((144, 4.5, 120))
    assert [(high - low) / 25.4 for _, low, high in layers_of(ifc, wall)] == pytest.approx([0.5, 3.5, 0.5])


def test_parts_that_share_a_layer_become_its_main_material(sources):
    """The kernel gets this file's parts wrong, so the figures are those of their extrusions."""
    ifc = wallwright.open(sources["ifcopenshell-files/1948--wall--wrong-geometry.ifc"]).ifc
    (result,) = wallwright.convert(ifc, "standard", allow_loss=True)
    layers = [("AR | DÄM | EPS", 180, 0), ("AR | MW | KS 2,0-20", 0, -240)]
    assert layers_of(ifc, ifc.by_id(result.step_id)) == layers
