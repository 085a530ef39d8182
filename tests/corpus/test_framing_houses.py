"""Four real houses framed and brought back, before a judge that has none of our code."""

import ifcopenshell.geom
import numpy as np
import pytest
from manifold3d import Manifold, ManifoldError, Mesh64, OpType

import wallwright
from converting import material_of, parts_of, shape_of
from known_faults import FRAMED_PART_NOT_CLOSED, JUDGE_CANNOT_MEASURE, assert_known, known_in
from real_models import judge

# The number of walls that have a layer set usage. All of them are straight.
HOUSES = {
    "web-ifc/duplex.ifc": 57,
    "bim2sim/AC20-FZK-Haus.ifczip": 13,
    "freemvd/3196_Aalseth_Lane_02.ifc": 66,
    "xbim-essentials/House.ifc": 46,
}


def solid_of(part):
    """Return the kernel's solid of the part's Body without openings, or None if its mesh is not closed."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    shape = ifcopenshell.geom.create_shape(settings, part, shape_of(part, "Body"))
    points = np.array(shape.geometry.verts).reshape(-1, 3)
    try:
        return Manifold(Mesh64(points, np.array(shape.geometry.faces, dtype=np.uint64).reshape(-1, 3)))
    except ManifoldError:
        return None


def overlap_of(solids):
    """Return the share of the solids' volume that lies in more than one of them."""
    solids = [each for each in solids if each is not None]
    return 1 - Manifold.batch_boolean(solids, OpType.Add).volume() / sum(each.volume() for each in solids)


@pytest.mark.parametrize("name", HOUSES)
def test_a_house_is_framed_truly_and_comes_back(shared, tmp_path, name):
    source, there, back = shared / "corpus" / name, tmp_path / "there.ifc", tmp_path / "back.ifc"
    model = wallwright.open(source)
    materials = {wall.id(): material_of(wall) for wall in model.ifc.by_type("IfcWall")}
    layered = [
        n for n, material in materials.items() if material and material.is_a("IfcMaterialLayerSetUsage")
    ]
    assert len(layered) == HOUSES[name]

    wallwright.convert(model, "elemented", framing="metric-600", frame_layer="thickest")
    model.save(there)
    walls = [model.ifc.by_id(step_id) for step_id in layered]
    assert [wall.id() for wall in walls if not any(part.is_a("IfcMember") for part in parts_of(wall))] == []
    solids = {wall.id(): [solid_of(part) for part in parts_of(wall)] for wall in walls}
    not_closed = {(name, n): count for n in solids if (count := sum(each is None for each in solids[n]))}
    assert {n: overlap for n in solids if (overlap := overlap_of(solids[n])) > 1e-5} == {}
    faults, counts = judge(shared, source, there, framed=True)
    unmeasurable = len(known_in(JUDGE_CANNOT_MEASURE, name))
    assert (faults, counts["unmeasurable"]) == ({}, unmeasurable)
    assert counts["judged"] >= len(layered) - unmeasurable

    model = wallwright.open(there)
    results = {result.step_id: result.status for result in wallwright.convert(model, "standard")}
    assert {results[step_id] for step_id in layered} == {"converted"}
    model.save(back)
    assert judge(shared, source, back, round_trip=True)[0] == {}
    assert_known(not_closed, FRAMED_PART_NOT_CLOSED, [name])
