"""The slabs, roofs and coverings of the corpus, before IfcOpenShell's kernel and the independent judge."""

import re
from collections import Counter
from typing import NamedTuple

import ifcopenshell.geom
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
import pytest
from ifcopenshell.util.element import copy, copy_deep, get_materials

import known_faults
import wallwright
from converting import errors, material_of, parts_of, shape_of
from known_faults import assert_known, known_in
from real_models import corpus, judge
from wallwright import Settings

KINDS = "slabs", "roofs", "coverings"
DIRECTION = "wrong-layer-direction"
LAYER_RULES = Settings(select=("layer-thickness-mismatch", "layer-offset-mismatch", DIRECTION))


class Model(NamedTuple):
    """`misses` has, by step id, how far the layers of each extruded element with a usage miss its body."""

    path: object
    misses: dict


def elements_of(ifc):
    return [each for name in ("IfcSlab", "IfcRoof", "IfcCovering") for each in ifc.by_type(name)]


def kernel_triangles(element):
    """Return the corners of each triangle of the element, in the world and after its openings."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element, shape_of(element, "Body"))
    return np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]


def kernel_volume(element):
    """Return the volume of the kernel's mesh, or None where it gives none whose faces all point outward."""
    try:
        corners = kernel_triangles(element)
    except RuntimeError:
        return None
    edges = Counter((tuple(t[n - 1]), tuple(t[n])) for t in corners.round(6).tolist() for n in range(3))
    if any(count != edges[end, start] for (start, end), count in edges.items()):
        return None
    a, b, c = (corners - corners[0, 0]).transpose(1, 0, 2)
    return (a * np.cross(b, c)).sum() / 6


def kernel_miss(element, scale):
    """Return in metres how far the layers miss the kernel's mesh, or None without a usage or extrusion."""
    usage, body = material_of(element), shape_of(element, "Body")
    if not (usage and usage.is_a("IfcMaterialLayerSetUsage") and body) or parts_of(element):
        return None
    solid = body.Items[0]
    while solid.is_a("IfcBooleanResult"):
        solid = solid.FirstOperand
    if not solid.is_a("IfcExtrudedAreaSolid"):
        return None
    frame = ifcopenshell.util.placement.get_axis2placement(solid.Position) if solid.Position else np.eye(4)
    meshes = [ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), item) for item in body.Items]
    points = np.concatenate([np.reshape(mesh.verts, (-1, 3)) for mesh in meshes])
    distances = (points - frame[:3, 3] * scale) @ frame[:3, 2]
    total = sum(layer.LayerThickness for layer in usage.ForLayerSet.MaterialLayers)
    near = usage.OffsetFromReferenceLine
    far = near + (total if usage.DirectionSense == "POSITIVE" else -total)
    return np.abs(np.sort([near, far]) * scale - (distances.min(), distances.max())).max()


@pytest.fixture(scope="module")
def models(shared):
    found = {}
    for name, path in corpus(shared).items():
        if path.suffix == ".ifc" and not re.search(rb"IFC(SLAB|ROOF|COVERING)", path.read_bytes()):
            continue
        ifc = wallwright.open(path).ifc
        if elements := elements_of(ifc):
            scale = ifcopenshell.util.unit.calculate_unit_scale(ifc)
            misses = {each.id(): kernel_miss(each, scale) for each in elements}
            found[name] = Model(path, {n: miss for n, miss in misses.items() if miss is not None})
    return found


def sound_in(model):
    return {n for n, miss in model.misses.items() if miss <= 0.001}


def accused_in(ifc):
    return {finding.step_id for finding in wallwright.check(ifc, LAYER_RULES)}


def test_the_layer_rules_agree_with_the_kernel(models):
    missed, accused = [], {}
    for name, model in models.items():
        reported = accused_in(wallwright.open(model.path))
        missed += [(name, n) for n, miss in model.misses.items() if miss > 0.00199 and n not in reported]
        accused |= {(name, n): "accused" for n in sound_in(model) & reported}
    sound, total = (sum(len(f(each)) for each in models.values()) for f in (sound_in, lambda m: m.misses))
    print(f"{total} compared, {sound} sound")
    assert sound == 128
    assert total == 160
    assert missed == []
    assert_known(accused, known_faults.SLABS_THAT_FIT_BUT_ARE_REPORTED)


def plant(ifc, element, fault, by):
    """Give the element a usage of its own, whose first layer or whose offset is wrong by some length."""
    [link] = [each for each in element.HasAssociations if each.is_a("IfcRelAssociatesMaterial")]
    usage, own = copy_deep(ifc, link.RelatingMaterial, exclude=["IfcMaterial"]), copy(ifc, link)
    own.RelatingMaterial, own.RelatedObjects = usage, [element]
    link.RelatedObjects = [each for each in link.RelatedObjects if each != element]
    if fault == "offset":
        usage.OffsetFromReferenceLine += by
    else:
        max(usage.ForLayerSet.MaterialLayers, key=lambda layer: layer.LayerThickness).LayerThickness += by


@pytest.mark.parametrize("fault", ["offset", "thickness"])
def test_a_mismatch_of_two_millimetres_is_found_in_each_sound_one(models, fault):
    rule = "layer-offset-mismatch" if fault == "offset" else "layer-thickness-mismatch"
    missed = {}
    for name, model in models.items():
        if sound := sound_in(model):
            ifc = wallwright.open(model.path).ifc
            size = 0.002 / ifcopenshell.util.unit.calculate_unit_scale(ifc)
            for place, step_id in enumerate(sorted(sound)):
                plant(ifc, ifc.by_id(step_id), fault, size if place % 2 else -size)
            found = {each.step_id for each in wallwright.check(ifc, Settings(select=(rule, DIRECTION)))}
            missed |= {(name, n): rule for n in sound - found}
    assert missed == {}


class Trip:
    """One model, converted and saved, then opened again, converted back and saved."""

    def __init__(self, source, folder):
        self.source, self.there, self.back = source, folder / "there.ifc", folder / "back.ifc"
        model = wallwright.open(source)
        known_errors = errors(model)
        self.amounts = [amounts_of(model)]
        results = wallwright.convert(model, "elemented", elements=KINDS, allow_guess=True)
        self.converted = {each.step_id for each in results if each.status == "converted"}
        self.reasons = {each.step_id: each.reason for each in results if each.status == "refused"}
        self.returned, self.new_errors = set(), set()
        if not self.converted:
            return
        self.new_errors |= set(errors(model) - known_errors)
        model.save(self.there)
        model = wallwright.open(self.there)
        self.amounts.append(amounts_of(model))
        returns = wallwright.convert(model, "standard", elements=KINDS, walls=self.converted)
        self.returned = {each.step_id for each in returns if each.status == "converted"}
        self.new_errors |= set(errors(model) - known_errors)
        self.amounts.append(amounts_of(model))
        model.save(self.back)


def amounts_of(model):
    totals = wallwright.takeoff(model, elements=KINDS).totals("material")
    return {(each.name, n): each.amounts[n] for each in totals for n in (1, 3)}


@pytest.fixture(scope="module")
def trips(models, tmp_path_factory):
    return {name: Trip(model.path, tmp_path_factory.mktemp("trip")) for name, model in models.items()}


def test_the_sound_ones_convert_and_all_that_convert_come_back(models, trips):
    left = {
        (name, n): t.reasons[n] for name, t in trips.items() for n in sound_in(models[name]) - t.converted
    }
    assert left == {}
    print(f"{sum(len(trip.converted) for trip in trips.values())} converted")
    assert {name: stayed for name, trip in trips.items() if (stayed := trip.converted - trip.returned)} == {}
    assert {name: trip.new_errors for name, trip in trips.items() if trip.new_errors} == {}


def test_the_net_quantities_are_the_same_in_either_case(trips):
    for name, trip in trips.items():
        for later in trip.amounts[1:]:
            assert later == pytest.approx(trip.amounts[0], rel=1e-4), name


def test_no_message_calls_them_walls(trips):
    reasons = {reason for trip in trips.values() for reason in trip.reasons.values()}
    assert len(reasons) > 10
    assert [reason for reason in reasons if re.search(r"\b(walls?|IfcWall)\b", reason)] == []


@pytest.mark.parametrize("round_trip", [False, True])
def test_the_judge_accepts_them(shared, trips, round_trip):
    faults, judged = {}, 0
    for name, trip in trips.items():
        if trip.converted and name not in known_faults.IFCOPENSHELL_CANNOT_OPEN:
            after = trip.back if round_trip else trip.there
            found, counts = judge(shared, trip.source, after, slabs=True, round_trip=round_trip)
            faults |= {(name, step_id): lines for step_id, lines in found.items()}
            judged += counts["judged"]
    print(f"{len(faults)} faults in {judged} judged")
    assert judged > 220
    assert_known(faults, known_faults.JUDGE_FAULTS_IN_SLAB_ROUND_TRIP if round_trip else {})


def test_those_that_the_judge_mistakes_have_their_very_items_and_materials_again(trips):
    def substance(path, step_id):
        ifc = wallwright.open(path).ifc
        element = ifc.by_id(step_id)
        items = {str(each) for item in shape_of(element, "Body").Items for each in ifc.traverse(item)}
        return items, {material.Name for material in get_materials(element)}

    for name, trip in trips.items():
        for step_id in known_in(known_faults.JUDGE_FAULTS_IN_SLAB_ROUND_TRIP, name):
            assert substance(trip.back, step_id) == substance(trip.source, step_id)


def test_revits_item_for_each_layer_becomes_a_standard_case(shared, models, tmp_path):
    source = models["ifctolbd/Duplex_AJ.ifc"].path
    model = wallwright.open(source)
    results = wallwright.convert(model, "standard", elements=KINDS)
    assert Counter(each.status for each in results) == {"converted": 34, "unchanged": 1}
    model.save(tmp_path / "out.ifc")
    counts = {"judged": 34, "faulty": 0, "unmeasurable": 0}
    assert judge(shared, source, tmp_path / "out.ifc", slabs=True) == ({}, counts)


@pytest.mark.parametrize(
    "name", ["bimserver-testfiles/doubleguids.ifc", "ifc-101/MAD_SCIENTIST_21.ifc", "web-ifc/duplex.ifc"]
)
def test_parts_without_our_record_become_standard_cases(trips, name):
    """The corpus has no slab that another program wrote as layer parts, so ours stand in for them."""
    trip = trips[name]
    ifc = wallwright.open(trip.there).ifc
    for link in ifc.by_type("IfcRelDefinesByProperties"):
        if link.RelatingPropertyDefinition.Name == "Wallwright_Conversion":
            ifc.remove(link)
    results = wallwright.convert(ifc, "standard", elements=KINDS, walls=trip.converted, allow_loss=True)
    assert {each.step_id for each in results if each.status == "converted"} == trip.converted
    assert amounts_of(ifc) == pytest.approx(trip.amounts[0], rel=1e-4)
    scale = ifcopenshell.util.unit.calculate_unit_scale(ifc)
    assert max(kernel_miss(ifc.by_id(step_id), scale) for step_id in trip.converted) < 1e-5


def test_the_take_off_has_the_kernels_volumes(models):
    differing, compared = {}, 0
    for name, model in models.items():
        opened = wallwright.open(model.path)
        result = wallwright.takeoff(opened, elements=KINDS)
        with_air = {each.step_id for each in result.remarks if "for air" in each.note}
        for step_id in {item.step_id for item in result.items if not item.part_id} - with_air:
            element = opened.ifc.by_id(step_id)
            if parts_of(element) or element.Decomposes or (expected := kernel_volume(element)) is None:
                continue
            ours = sum(item.amounts.net_volume for item in result.items if item.step_id == step_id)
            compared += 1
            if abs(ours - expected) > 0.005 * expected + 1e-5:
                differing[name, step_id] = ours, expected
    print(f"{compared} compared")
    assert compared > 330
    assert_known(differing, known_faults.KERNEL_VOLUME_OF_SLAB_DIFFERS)


def test_the_finishes_of_the_duplex_are_on_top(trips):
    ifc = wallwright.open(trips["web-ifc/duplex.ifc"].there).ifc
    tops = set()
    for slab in ifc.by_type("IfcSlab"):
        if len(parts := parts_of(slab)) > 1:
            tops.add(max(parts, key=lambda part: kernel_triangles(part)[:, :, 2].max()).Name)
    assert tops == {"Ceramic Tile", "Wood - Flooring", "Wood - Sheathing - plywood", "Site - Grass"}
