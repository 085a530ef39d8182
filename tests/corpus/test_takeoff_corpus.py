"""The take-off of every real model, against the geometry kernel and against itself after a conversion."""

from collections import Counter

import pytest

import wallwright
from converting import shape_of, volume
from wallwright.elements.layers import is_air, layer_set_in, materials_in
from wallwright.ifc.index import Index

# Of each model, for the kernel is slow.
SAMPLE = 25
KERNEL_ERRS = {
    # It reads this file's millimetres as metres.
    "ifc4.ifc": {60, 87, 111, 134},
    # It distorts a scaled mapped item when it cuts an opening from it.
    "Wall_elemented_case.ifc": {133, 145},
    "wall-elemented-case.ifc": {133, 145},
    "Ifc4_WallElementedCase.ifc": {133, 145},
    # It fails to subtract. Its meshes of the operands, subtracted one by one, give our volumes.
    "1948--wall--wrong-geometry.ifc": {349, 564, 762},
    "487.ifc": {2022},
    "796--wall--no-geometry.ifc": {29},
    "FailingSubtraction.ifc": {1378561},
}


@pytest.fixture(scope="module")
def models(shared):
    found = []
    for path in sorted((shared / "corpus").glob("*/*.ifc*")):
        try:
            model = wallwright.open(path)
        except wallwright.WallwrightError:
            continue
        found.append((path.name, model, wallwright.takeoff(model)))
    return found


def net_volumes(takeoff, key):
    sums = Counter()
    for item in takeoff.items:
        sums[key(item)] += item.amounts.net_volume
    return sums


def holds_air(index, wall):
    definition = index.material_of(wall)
    layers = layer_set.MaterialLayers if (layer_set := layer_set_in(definition)) else ()
    return any(not each.Material for each in layers) or any(is_air(m.Name) for m in materials_in(definition))


def test_volumes_agree_with_the_kernel(models):
    errors = {}
    for name, model, takeoff in models:
        index = Index(model.ifc)
        measured = list(net_volumes(takeoff, lambda item: item.part_id or item.step_id).items())
        for key, ours in measured[:: 1 + len(measured) // SAMPLE]:
            element = model.ifc.by_guid(key) if isinstance(key, str) else model.ifc.by_id(key)
            if holds_air(index, element) or not shape_of(element, "Body"):
                continue
            try:
                theirs = abs(volume(element)) / 1e9
            except RuntimeError:
                continue
            errors[name, element.id()] = abs(ours - theirs) / max(theirs, 0.002)
    wrong = {key: error for key, error in errors.items() if error > 0.005}
    print(f"{len(errors) - len(wrong)} of {len(errors)} within 0.5%; the others: {wrong}")
    assert len(errors) > 500
    assert not [key for key in wrong if key[1] not in KERNEL_ERRS.get(key[0], ())]


def test_nearly_every_wall_is_measured(models):
    unmeasured = [(name, wall.step_id, wall.reason) for name, _, t in models for wall in t.unmeasured]
    print(f"{sum(t.total.walls for _, _, t in models)} walls measured, and not: {unmeasured}")
    assert len(unmeasured) <= 2


def test_a_plain_conversion_changes_no_total(models):
    for name, original, before in models:
        model = wallwright.open(original.path)
        wallwright.convert(model, "elemented")
        after = wallwright.takeoff(model)
        for by in ("material", "wall_type", "storey"):
            expected = {t.name: pytest.approx(t.amounts, rel=1e-5, abs=1e-6) for t in before.totals(by)}
            assert {t.name: t.amounts for t in after.totals(by)} == expected, name
