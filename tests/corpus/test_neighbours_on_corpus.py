"""The rules on two elements, beside the kernel's meshes of real models, and with faults planted in them."""

from itertools import combinations

import ifcopenshell.geom
import ifcopenshell.guid
import ifcopenshell.util.element
import ifcopenshell.util.unit
import manifold3d
import numpy as np
import pytest
from ifcopenshell.util.element import copy, get_material, get_parts

import wallwright
from real_models import corpus
from wallwright import Settings

SHARING = Settings(select=("duplicate-element", "overlapping-elements"))
PAIRS = Settings(select=(*SHARING.select, "wall-inside-out", "connection-without-contact"))


def kernel_solid(wall):
    """Return the kernel's solid of a wall or its parts, less the openings, or None if that is not closed."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    solids = []
    for product in (wall, *(part for part in get_parts(wall) if part.is_a("IfcBuildingElementPart"))):
        shapes = product.Representation.Representations if product.Representation else ()
        for body in (each for each in shapes if each.RepresentationIdentifier == "Body"):
            try:
                shape = ifcopenshell.geom.create_shape(settings, product, body)
                points, faces = np.array(shape.geometry.verts), np.array(shape.geometry.faces, np.uint64)
                mesh = manifold3d.Mesh64(points.reshape(-1, 3), faces.reshape(-1, 3))
                mesh.merge()
                solids.append(manifold3d.Manifold(mesh))
            except (RuntimeError, getattr(manifold3d, "ManifoldError", ValueError)):
                return None
    is_sound = solids and all(each.volume() > 0 for each in solids)
    return manifold3d.Manifold.batch_boolean(solids, manifold3d.OpType.Add) if is_sound else None


def shared_by(solids):
    """Return for each two walls that meet the volume that they share, and its share of the smaller."""
    boxes = {step_id: np.reshape(solid.bounding_box(), (2, 3)) for step_id, solid in solids.items()}
    found = {}
    for a, b in combinations(solids, 2):
        if (boxes[a][0] < boxes[b][1]).all() and (boxes[b][0] < boxes[a][1]).all():
            volume = (solids[a] ^ solids[b]).volume()
            found[frozenset((a, b))] = volume, volume / min(solids[a].volume(), solids[b].volume())
    return found


def test_overlaps_agree_with_the_kernel(shared):
    walls, plain, missed, false_alarms = 0, 0, [], []
    for name, path in corpus(shared).items():
        model = wallwright.open(path)
        if len(model.ifc.by_type("IfcWall")) < 2:
            continue
        solids = {wall.id(): solid for wall in model.ifc.by_type("IfcWall") if (solid := kernel_solid(wall))}
        exact = shared_by(solids)
        findings = wallwright.check(model, SHARING)
        reported = {frozenset(each.step_ids) for each in findings if set(each.step_ids) <= set(solids)}
        wanted = {pair for pair, (volume, share) in exact.items() if volume >= 0.01 and share >= 0.05}
        fair = {pair for pair, (volume, share) in exact.items() if volume > 0.0049 and share > 0.0199}
        walls, plain = walls + len(solids), plain + len(wanted)
        missed += [(name, *pair, exact[pair]) for pair in wanted - reported]
        false_alarms += [(name, *pair, exact.get(pair)) for pair in reported - fair]
    print(f"{walls} walls compared, {plain} pairs plainly overlap")
    assert walls > 1200
    assert plain >= 14
    assert (missed, false_alarms) == ([], [])


# All record their connections, and the first two have outer walls whose layers are not symmetric.
HOUSES = "web-ifc/duplex.ifc", "freemvd/3196_Aalseth_Lane_02.ifc", "xbim-essentials/House.ifc"
# From Archicad and curved, from Vectorworks, and in IFC4X3.
WALLS = (
    "ifcopenshell-files/487.ifc",
    "hypar/wall_with_window_vectorworks.ifc",
    "bsi-ifc43-samples/wall-extruded-solid.ifc",
)


def pairs_in(model):
    return {(each.rule, frozenset(each.step_ids)): each for each in wallwright.check(model, PAIRS)}


def move(ifc, wall, metres):
    """Move a wall, with its openings, by a vector in its own coordinates."""
    placement, scale = wall.ObjectPlacement, ifcopenshell.util.unit.calculate_unit_scale(ifc)
    placement.PlacementRelTo = copy(ifc, placement)
    placement.RelativePlacement = ifc.createIfcAxis2Placement3D(
        ifc.createIfcCartesianPoint([each / scale for each in metres])
    )


@pytest.mark.parametrize("name", HOUSES + WALLS)
@pytest.mark.parametrize(("rise", "rule"), [(0.0, "duplicate-element"), (0.3, "overlapping-elements")])
def test_planted_copy(shared, name, rise, rule):
    model = wallwright.open(shared / "corpus" / name)
    wall, before = model.ifc.by_type("IfcWall")[0], pairs_in(model)
    pasted = copy(model.ifc, wall)
    pasted.GlobalId, pasted.ObjectPlacement = ifcopenshell.guid.new(), copy(model.ifc, wall.ObjectPlacement)
    move(model.ifc, pasted, (0.0, 0.0, rise))
    new = pairs_in(model).keys() - before.keys()
    assert (rule, frozenset((wall.id(), pasted.id()))) in new
    assert rise or len(new) == 1


@pytest.mark.parametrize("name", HOUSES[:2])
def test_planted_wall_inside_out(shared, name):
    model, blamed = wallwright.open(shared / "corpus" / name), 0
    before = pairs_in(model)
    for wall in model.ifc.by_type("IfcWall"):
        usage = get_material(wall)
        if not (usage and usage.is_a("IfcMaterialLayerSetUsage")) or model.ifc.get_total_inverses(usage) > 1:
            continue
        layers = [(each.Material, each.LayerThickness) for each in usage.ForLayerSet.MaterialLayers]
        if layers == layers[::-1] or blamed == 3:
            continue
        sense, offset, total = usage.DirectionSense, usage.OffsetFromReferenceLine, sum(t for _, t in layers)
        usage.DirectionSense, sign = ("NEGATIVE", 1) if sense == "POSITIVE" else ("POSITIVE", -1)
        usage.OffsetFromReferenceLine += sign * total
        new = [finding for key, finding in pairs_in(model).items() if key not in before]
        assert all(wall.id() in each.step_ids for each in new)
        if [each.fix for each in new] == ["unsafe"]:
            blamed += 1
            assert wallwright.fix(model, PAIRS, unsafe=True, only=new).changes
            usage = get_material(wall)
            assert (usage.DirectionSense, usage.OffsetFromReferenceLine) == (sense, pytest.approx(offset))
        usage.DirectionSense, usage.OffsetFromReferenceLine = sense, offset
    assert blamed == 3


@pytest.mark.parametrize("name", HOUSES)
def test_planted_connection_without_contact(shared, name):
    model = wallwright.open(shared / "corpus" / name)
    wall, before = model.ifc.by_type("IfcRelConnectsPathElements")[0].RelatingElement, pairs_in(model)
    ends = {
        frozenset((e.RelatingElement.id(), e.RelatedElement.id()))
        for e in wall.ConnectedTo + wall.ConnectedFrom
    }
    move(model.ifc, wall, (0.0, 0.0, 50.0))
    new = {key: finding for key, finding in pairs_in(model).items() if key not in before}
    assert set(new) == {("connection-without-contact", pair) for pair in ends}
    wallwright.fix(model, PAIRS, unsafe=True, only=new.values())
    assert wall.ConnectedTo + wall.ConnectedFrom == ()


@pytest.mark.parametrize(
    ("name", "framing"), [(HOUSES[0], None), (HOUSES[1], None), (HOUSES[1], "metric-600")]
)
def test_converting_raises_no_finding(shared, name, framing):
    model = wallwright.open(shared / "corpus" / name)
    before = pairs_in(model)
    wallwright.convert(model, "elemented", framing=framing)
    assert [finding for key, finding in pairs_in(model).items() if key not in before] == []
