"""The take-off of every real model, against two geometry engines and against itself after a conversion."""

from collections import Counter, defaultdict

import pytest

import known_faults
import second_engine
import wallwright
from converting import shape_of, volume
from known_faults import assert_known, known_in
from real_models import corpus, holds_air

# The kernel is slow, so it measures only about this many elements of each model, and the known faults.
SAMPLE = 25


@pytest.fixture(scope="module")
def models(shared):
    opened = {name: wallwright.open(path) for name, path in corpus(shared).items()}
    return [(name, model, wallwright.takeoff(model)) for name, model in opened.items()]


def holder_of(ifc, item):
    """Return the step id of the part or the wall whose Body a row was measured from."""
    return ifc.by_guid(item.part_id).id() if item.part_id else item.step_id


def net_volumes(ifc, takeoff):
    """Return the net volume of each part, and of each wall without parts, by step id."""
    sums = Counter()
    for item in takeoff.items:
        sums[holder_of(ifc, item)] += item.amounts.net_volume
    return sums


def test_volumes_agree_with_the_kernel(models):
    compared, wrong = 0, {}
    for name, model, takeoff in models:
        ours = net_volumes(model.ifc, takeoff)
        sample = sorted(ours)[:: 1 + len(ours) // SAMPLE]
        for step_id in {*sample, *known_in(known_faults.KERNEL_VOLUME_DIFFERS, name)}:
            element = model.ifc.by_id(step_id)
            if holds_air(element) or not shape_of(element, "Body"):
                continue
            try:
                theirs = abs(volume(element)) / 1e9
            except RuntimeError:
                continue
            compared += 1
            if ours[step_id] != pytest.approx(theirs, rel=0.005, abs=1e-5):
                wrong[name, step_id] = f"we measure {ours[step_id]} m³, the kernel {theirs}"
    print(f"{compared - len(wrong)} of {compared} within 0.5%")
    assert_known(wrong, known_faults.KERNEL_VOLUME_DIFFERS)
    assert compared > 500


def test_each_wall_agrees_with_the_second_engine_or_has_a_remark(models):
    """Air is left out of a take-off, but never without a remark."""
    outcomes, silent = Counter(), {}
    for name, model, takeoff in models:
        ours, theirs = net_volumes(model.ifc, takeoff), second_engine.volumes(model.to_bytes())
        # What is assumed of the sizes to buy excuses no volume.
        remarked = {remark.step_id for remark in takeoff.remarks if "sizes to buy" not in remark.note}
        holders = defaultdict(set)
        for item in takeoff.items:
            holders[item.step_id].add(holder_of(model.ifc, item))
        for wall, own in holders.items():
            found, expected = (sum(volumes.get(each, 0.0) for each in own) for volumes in (ours, theirs))
            if not own <= theirs.keys():
                outcomes["that the engine cannot mesh"] += 1
            elif found == pytest.approx(expected, rel=0.03):
                outcomes["within 3%"] += 1
            elif wall in remarked:
                outcomes["with a remark"] += 1
            else:
                silent[name, wall] = f"we measure {found} m³, the engine {expected}"
    print(dict(outcomes), f"and {len(silent)} where the engine errs")
    assert_known(silent, known_faults.SECOND_ENGINE_VOLUME_DIFFERS)
    assert outcomes["within 3%"] > 1250


def test_every_wall_with_a_shape_is_measured(models):
    print(f"{sum(takeoff.total.walls for _, _, takeoff in models)} walls measured")
    unmeasured = {(name, wall.step_id): wall.reason for name, _, t in models for wall in t.unmeasured}
    assert_known(unmeasured, known_faults.NOT_TAKEN_OFF)


def test_a_plain_conversion_changes_no_total(models):
    for name, original, before in models:
        model = wallwright.open(original.path)
        wallwright.convert(model, "elemented")
        after = wallwright.takeoff(model)
        for by in ("material", "wall_type", "storey"):
            expected = {t.name: pytest.approx(t.amounts, rel=1e-5, abs=1e-6) for t in before.totals(by)}
            assert {t.name: t.amounts for t in after.totals(by)} == expected, name
