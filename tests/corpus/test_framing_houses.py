"""Four real houses framed and brought back, before a judge that has none of our code."""

import ifcopenshell
import pytest
from manifold3d import Manifold, OpType

import second_engine
import wallwright
from converting import material_of, parts_of
from frames import solid
from known_faults import JUDGE_CANNOT_MEASURE, known_in
from real_models import judge

# The number of walls that have a layer set usage. All of them are straight.
HOUSES = {
    "web-ifc/duplex.ifc": 57,
    "bim2sim/AC20-FZK-Haus.ifczip": 13,
    "freemvd/3196_Aalseth_Lane_02.ifc": 66,
    "xbim-essentials/House.ifc": 46,
}
FRAMING = {"framing": "metric-600", "frame_layer": "thickest"}
RULES_ON_PARTS = "overlapping-parts", "stray-part", "member-in-opening", "parts-differ-from-type"


def overlap_of(solids):
    """Return the share of the solids' volume that lies in more than one of them."""
    return 1 - Manifold.batch_boolean(solids, OpType.Add).volume() / sum(each.volume() for each in solids)


def misdrawn(path, solids):
    """Return the two volumes of each piece on which the kernel and a second engine disagree, by step id."""
    # The second engine rounds whatever it subtracts an opening from, which channels of 0.6 mm would show.
    ifc = ifcopenshell.open(path)
    for voiding in ifc.by_type("IfcRelVoidsElement"):
        ifc.remove(voiding)
    second = second_engine.volumes(ifc.to_string().encode())
    pairs = {n: (each.volume(), second[n]) for n, each in solids.items() if ifc.by_id(n).Tag}
    assert pairs
    return {n: pair for n, pair in pairs.items() if pair[0] != pytest.approx(pair[1], rel=1e-3, abs=1e-7)}


@pytest.mark.parametrize("name", HOUSES)
def test_a_house_is_framed_truly_and_comes_back(shared, tmp_path, name):
    source, there, back = shared / "corpus" / name, tmp_path / "there.ifc", tmp_path / "back.ifc"
    model = wallwright.open(source)
    materials = {wall.id(): material_of(wall) for wall in model.ifc.by_type("IfcWall")}
    layered = [
        n for n, material in materials.items() if material and material.is_a("IfcMaterialLayerSetUsage")
    ]
    assert len(layered) == HOUSES[name]

    wallwright.convert(model, "elemented", **FRAMING)
    model.save(there)
    walls = [model.ifc.by_id(step_id) for step_id in layered]
    assert [wall.id() for wall in walls if not any(part.is_a("IfcMember") for part in parts_of(wall))] == []
    # A mesh that is not closed raises an error here.
    solids = {part.id(): solid(part, openings=False) for wall in walls for part in parts_of(wall)}
    assert misdrawn(there, solids) == {}
    overlaps = {wall.id(): overlap_of([solids[part.id()] for part in parts_of(wall)]) for wall in walls}
    assert {n: overlap for n, overlap in overlaps.items() if overlap > 1e-5} == {}
    faults, counts = judge(shared, source, there, framed=True)
    unmeasurable = len(known_in(JUDGE_CANNOT_MEASURE, name))
    assert (faults, counts["unmeasurable"]) == ({}, unmeasurable)
    assert counts["judged"] >= len(layered) - unmeasurable

    model = wallwright.open(there)
    assert wallwright.check(model, wallwright.Settings(select=RULES_ON_PARTS)) == []
    assert "converted" not in {result.status for result in wallwright.convert(model, "elemented", **FRAMING)}
    results = {result.step_id: result.status for result in wallwright.convert(model, "standard")}
    assert {results[step_id] for step_id in layered} == {"converted"}
    model.save(back)
    assert judge(shared, source, back, round_trip=True)[0] == {}


def test_the_insulation_round_a_splayed_reveal_is_drawn_rightly_with_its_opening(shared, tmp_path):
    model = wallwright.open(shared / "corpus" / "xbim-geometry" / "IfcWallWithIfcBooleanClippingResult2.ifc")
    wallwright.convert(model, "elemented", **FRAMING)
    model.save(tmp_path / "there.ifc")
    solids = {part.id(): solid(part) for part in parts_of(model.ifc.by_type("IfcWall")[0])}
    assert misdrawn(tmp_path / "there.ifc", solids) == {}


@pytest.mark.parametrize("name", ["bim2sim/AC20-FZK-Haus.ifczip", "xbim-essentials/House.ifc"])
def test_a_house_of_joined_frames_is_drawn_rightly_and_comes_back(shared, tmp_path, name):
    source, there, back = shared / "corpus" / name, tmp_path / "there.ifc", tmp_path / "back.ifc"
    model = wallwright.open(source)
    wallwright.convert(model, "elemented", framing="us-16", frame_layer="thickest", join=True)
    model.save(there)
    parts = (part for wall in model.ifc.by_type("IfcWall") for part in parts_of(wall))
    assert misdrawn(there, {part.id(): solid(part, openings=False) for part in parts}) == {}
    assert wallwright.check(model, wallwright.Settings(select=RULES_ON_PARTS)) == []
    assert {result.status for result in wallwright.convert(model, "standard")} == {"converted"}
    model.save(back)
    assert judge(shared, source, back, round_trip=True)[0] == {}
