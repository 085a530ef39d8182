"""Every real model is checked and fixed, and IfcOpenShell's kernel and validator judge the outcome."""

from collections import Counter

import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.shape
import ifcopenshell.util.unit
import ifcopenshell.validate
import numpy as np
import pytest

import wallwright
from converting import schema_errors
from real_models import corpus
from wallwright import Settings
from wallwright.checking.fix import FIX_FAILED

RULE_FAILED = "This rule failed"
LAYER_RULES = "layer-thickness-mismatch", "layer-offset-mismatch"
ELEMENT_RULES = (
    *("unmeasurable-body", "missing-material", "opening-not-through", "quantity-mismatch", "wrong-storey"),
    *("overlapping-parts", "stray-part", "parts-differ-from-type", "member-in-opening"),
)
# In bytes. The validator is slow, and its where-rules are far slower.
SMALL, LARGE = 12_000, 500_000
# Walls whose NetVolume is 15% off the kernel's net and gross volume, and passes.
VOLUME_PASSES = {
    "Four fifths of it is its volume without its air layer.": {
        "bimserver-testfiles/compare_by_guid_rev_1.ifc": {748}
    },
    "The kernel gives a quarter more than both the exporter and wallwright.": {
        "ifcopenshell-files/796--wall--no-geometry.ifc": {29}
    },
    "A slab takes half of it, which the exporter leaves out.": {
        "xbim-essentials/House.ifc": {3751, 3799, 3847}
    },
}


def models(shared):
    return ((name, wallwright.open(path)) for name, path in corpus(shared).items())


def kernel_points(product, identifier="Body", world=False):
    """Return the kernel's points of a shape, in metres and without openings, or None if it gives none."""
    shapes = product.Representation.Representations if product.Representation else ()
    shape = next((each for each in shapes if each.RepresentationIdentifier == identifier), None)
    settings = ifcopenshell.geom.settings()
    settings.set("disable-opening-subtractions", True)
    settings.set("use-world-coords", world)
    settings.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
    try:
        mesh = shape and ifcopenshell.geom.create_shape(settings, product, shape)
    except RuntimeError:
        return None
    return np.reshape(mesh.geometry.verts, (-1, 3)) if mesh and mesh.geometry.verts else None


def kernel_mismatch(wall, usage, scale):
    """Return by how much the faces of the kernel's mesh miss those of the layers, across its axis."""
    body, axis = kernel_points(wall), kernel_points(wall, "Axis")
    if body is None or usage.OffsetFromReferenceLine is None:
        return None
    points, line = body[:, :2], np.array([[0.0, 0.0], [1.0, 0.0]]) if axis is None else axis[:, :2]
    (ax, ay), (bx, by) = line[1] - line[0], line[-1] - line[0]
    turn = ax * by - ay * bx
    if abs(turn) > 1e-6:
        (x, y, _), *_ = np.linalg.lstsq(
            np.c_[2 * line, np.ones(len(line))], (line**2).sum(axis=1), rcond=None
        )
        across = np.sign(turn) * (np.hypot(*(line[0] - (x, y))) - np.hypot(*(points - (x, y)).T))
    else:
        across = (points - line[0]) @ np.array([-by, bx]) / np.hypot(bx, by)
    total = sum(layer.LayerThickness for layer in usage.ForLayerSet.MaterialLayers)
    near = usage.OffsetFromReferenceLine
    far = near + (total if usage.DirectionSense == "POSITIVE" else -total)
    return np.abs(np.sort([near, far]) * scale - (across.min(), across.max())).max()


def test_no_rule_raises(shared):
    for name, model in models(shared):
        findings = wallwright.check(model, Settings(profile="strict"))
        assert [each for each in findings if each.message.startswith(RULE_FAILED)] == [], name


def test_layer_rules_agree_with_the_kernel(shared):
    compared, mismatched, missed, false_alarms = 0, 0, [], []
    for name, model in models(shared):
        reported = {finding.step_id for finding in wallwright.check(model, Settings(select=LAYER_RULES))}
        scale = ifcopenshell.util.unit.calculate_unit_scale(model.ifc)
        for wall in model.ifc.by_type("IfcWall"):
            usage = ifcopenshell.util.element.get_material(wall, should_inherit=False)
            if (
                not usage
                or not usage.is_a("IfcMaterialLayerSetUsage")
                or ifcopenshell.util.element.get_parts(wall)
            ):
                continue
            if (mismatch := kernel_mismatch(wall, usage, scale)) is None:
                continue
            compared += 1
            mismatched += mismatch > 0.001
            if mismatch > 0.00199 and wall.id() not in reported:
                missed.append((name, wall.id(), mismatch))
            if mismatch <= 0.001 and wall.id() in reported:
                false_alarms.append((name, wall.id(), mismatch))
    print(f"{compared} walls compared, {mismatched} mismatched")
    assert compared > 1100
    assert mismatched > 20
    assert (missed, false_alarms) == ([], [])


def test_stored_volumes_are_judged_as_the_kernel_would(shared):
    """Each stored NetVolume is judged as it is, and again when it is a fifth too low or too high."""
    settings = Settings(select=("quantity-mismatch",))
    counts, missed, false_alarms = Counter(), [], []
    for name, model in models(shared):
        stored = stored_net_volumes(model.ifc)
        bodies = {wall: kernel_volumes(wall) for wall in stored}
        unit = ifcopenshell.util.unit.calculate_unit_scale(model.ifc, "VOLUMEUNIT")
        if not ifcopenshell.util.unit.get_project_unit(model.ifc, "VOLUMEUNIT"):
            unit = ifcopenshell.util.unit.calculate_unit_scale(model.ifc) ** 3
        for plant in (None, lambda net, _: 0.8 * net, lambda _, gross: 1.2 * gross) if stored else ():
            measured = {wall: volumes for wall, volumes in bodies.items() if volumes}
            for wall, volumes in measured.items() if plant else ():
                stored[wall].VolumeValue = plant(*volumes) / unit
            found = {
                each.step_id for each in wallwright.check(model, settings) if "NetVolume" in each.message
            }
            for wall, (net, gross) in measured.items():
                volume = stored[wall].VolumeValue * unit
                if abs(volume - net) <= 0.02 * net:
                    counts["right"] += 1
                    false_alarms += [(name, wall.id())] * (wall.id() in found)
                elif all(abs(volume - each) >= 0.15 * each for each in (net, gross)):
                    counts["wrong"] += 1
                    missed += [(name, wall.id())] * (wall.id() not in found)
    print(counts, len(missed), "missed")
    assert min(counts["right"], counts["wrong"] / 2) > 500
    known = {(name, n) for files in VOLUME_PASSES.values() for name, ids in files.items() for n in ids}
    assert (set(missed), false_alarms) == (known, [])


def stored_net_volumes(ifc):
    """Return the last NetVolume of each wall. One that several walls share is left out."""
    found = {
        wall: quantity
        for wall in ifc.by_type("IfcWall")
        for link in wall.IsDefinedBy
        if link.is_a("IfcRelDefinesByProperties")
        and link.RelatingPropertyDefinition.is_a("IfcElementQuantity")
        for quantity in link.RelatingPropertyDefinition.Quantities
        if quantity.Name == "NetVolume"
    }
    users = Counter(found.values())
    return {wall: quantity for wall, quantity in found.items() if users[quantity] == 1}


def kernel_volumes(wall):
    """Return the kernel's net and gross volume of a wall, or None where it gives none."""
    volumes = []
    for is_gross in (False, True):
        settings = ifcopenshell.geom.settings()
        settings.set("disable-opening-subtractions", is_gross)
        try:
            shape = ifcopenshell.geom.create_shape(settings, wall)
        except RuntimeError:
            return None
        volumes.append(ifcopenshell.util.shape.get_volume(shape.geometry) if shape.geometry.verts else 0)
    return volumes if min(volumes) > 1e-6 else None


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ifc-101/MAD_SCIENTIST_21.ifc", {"join": True}),
        ("xbim-essentials/House.ifc", {"elements": ["all"]}),
        ("xbim-essentials/SampleHouse4.ifc", {"elements": ["all"]}),
        ("freemvd/3196_Aalseth_Lane_02.ifc", {"framing": "us-16"}),
        ("bim-whale/TallBuilding.ifc", {"framing": "metric-600", "frame_layer": "thickest"}),
    ],
)
def test_our_own_conversions_raise_no_rule_on_one_element(shared, name, options):
    model, settings = wallwright.open(shared / "corpus" / name), Settings(select=ELEMENT_RULES)
    before = {(each.rule, each.step_id) for each in wallwright.check(model, settings)}
    assert "converted" in {each.status for each in wallwright.convert(model, "elemented", **options)}
    assert {(each.rule, each.step_id) for each in wallwright.check(model, settings)} <= before


def errors(findings):
    return {(finding.rule, finding.step_id) for finding in findings if finding.severity == "error"}


@pytest.mark.parametrize("unsafe", [False, True])
def test_fixes_settle_add_no_error_and_if_safe_move_nothing(shared, tmp_path, unsafe):
    changes = 0
    for name, model in models(shared):
        before = wallwright.check(model)
        offered = [each for each in before if each.fix == "safe" or (unsafe and each.fix)]
        if not offered:
            continue
        original = wallwright.open(model.path)
        result = wallwright.fix(model, unsafe=unsafe)
        model.save(tmp_path / "fixed.ifc")
        saved = wallwright.open(tmp_path / "fixed.ifc")
        changes += len(result.changes)
        assert not [each for each in result.remaining if FIX_FAILED in each.message], name

        assert not set(offered) & set(wallwright.check(saved)), name
        assert not wallwright.fix(saved, unsafe=unsafe).changes, name
        assert errors(result.remaining) <= errors(before), name
        size = (tmp_path / "fixed.ifc").stat().st_size
        if unsafe and size < LARGE and (found := schema_errors(saved.ifc, express=size < SMALL)):
            assert not found - schema_errors(original.ifc, express=size < SMALL), name
        for step_id in () if unsafe else {change.finding.step_id for change in result.changes}:
            if original.ifc.by_id(step_id).is_a("IfcProduct"):
                was, now = (kernel_points(each.ifc.by_id(step_id), world=True) for each in (original, saved))
                assert (was is None) == (now is None), (name, step_id)
                if was is not None:
                    assert np.allclose(np.sort(was, axis=0), np.sort(now, axis=0), rtol=0, atol=1e-6), (
                        name,
                        step_id,
                    )
    assert changes > 100
