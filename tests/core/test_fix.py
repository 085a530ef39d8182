"""What fixes leave behind, and the promises of `fix` itself. Each rule's own fix is in test_rules.py."""

from dataclasses import replace

import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
import pytest
from ifcopenshell.util.placement import get_local_placement

import wallwright
from building import Building
from rule_cases import decomposition, identity, materials, representations
from rule_cases.case import parts_of, piece, shape_of
from wallwright.checking.fix import FIX_FAILED
from wallwright.fixes.fix import Fix
from wallwright.rules.catalogue import RULES
from wallwright.settings import Settings


def fixed(build, schema="IFC4", unit="mm"):
    b = Building(schema, unit)
    step_id = build(b).id()
    assert wallwright.fix(b.ifc, unsafe=True).remaining == ()
    return b, b.ifc.by_id(step_id)


def corners(product):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    return sorted(map(tuple, np.round(np.reshape(shape.geometry.verts, (-1, 3)), 6).tolist()))


def layout(wall):
    usage = ifcopenshell.util.element.get_material(wall)
    thicknesses = [layer.LayerThickness for layer in usage.ForLayerSet.MaterialLayers]
    return usage.DirectionSense, usage.OffsetFromReferenceLine, thicknesses


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (materials.body_centred_on_the_axis, ("POSITIVE", -150, [115, 160, 25])),
        (materials.wrong_sense_on_a_curve, ("POSITIVE", 0, [115, 160, 25])),
        (materials.standard_case_of_one_material, ("POSITIVE", -120, [300])),
        (materials.layers_only_on_the_type, ("POSITIVE", 0, [115, 160, 25])),
        (materials.bare_layer_set, ("NEGATIVE", 0, [115, 160, 25])),
    ],
)
def test_measured_usage(build, expected):
    _, wall = fixed(build)
    sense, offset, thicknesses = layout(wall)
    assert (sense, round(offset, 6), thicknesses) == expected


def test_shared_usage_is_not_changed_for_the_other_walls():
    b = Building()
    right = b.wall()
    wrong = b.wall(material=None, offset=-150)
    right.HasAssociations[0].RelatedObjects = [right, wrong]
    wallwright.fix(b.ifc, unsafe=True)
    assert (layout(right)[1], layout(wrong)[1]) == (0, -150)


def test_derived_axis_runs_the_length_of_the_body():
    _, wall = fixed(representations.straight_wall_without_axis, unit="m")
    assert [point.Coordinates for point in shape_of(wall, "Axis").Items[0].Points] == [(0, 0), (4, 0)]


def test_derived_axis_of_a_curved_wall_is_its_arc():
    _, wall = fixed(representations.curved_wall_without_axis)
    arc = shape_of(wall, "Axis").Items[0]
    assert (arc.BasisCurve.Radius, arc.SenseAgreement) == (pytest.approx(3000), False)
    assert arc.Trim2[0].Coordinates == pytest.approx((3000 * np.sin(4 / 3), 3000 * (np.cos(4 / 3) - 1)))


def test_unmapped_body_keeps_its_shape_colour_and_class():
    b = Building()
    wall = representations.mapped_gable(b)
    red = b.new("IfcSurfaceStyle", "Red")
    b.new("IfcStyledItem", shape_of(wall, "Body").Items[0].MappingSource.MappedRepresentation.Items[0], [red])
    before = corners(wall)
    wallwright.fix(b.ifc)
    [item] = shape_of(wall, "Body").Items
    assert (wall.is_a(), item.is_a()) == ("IfcWallStandardCase", "IfcBooleanClippingResult")
    assert (corners(wall), item.StyledByItem[0].Styles) == (before, (red,))
    assert not b.ifc.by_type("IfcRepresentationMap")


def test_part_and_what_hangs_from_it_stay_where_they_are():
    b = Building(unit="ft")
    stud = decomposition.stud_placed_in_storey(b)
    child = piece(b, "IfcDiscreteAccessory", parent=stud, at=(5, 6, 7))
    before = [get_local_placement(each.ObjectPlacement) for each in (stud, child)]
    assert len(wallwright.fix(b.ifc).changes) == 1
    assert np.allclose([get_local_placement(each.ObjectPlacement) for each in (stud, child)], before)


def test_single_material_is_handed_down():
    _, truss = fixed(materials.material_on_truss_only)
    assert ifcopenshell.util.element.get_material(parts_of(truss)[0]).Name == "Steel"


def test_element_goes_to_the_storey_at_its_height():
    def build(b):
        for name, elevation in (("First", 3000), ("Second", 6000)):
            b.add_storey(name, elevation)
        return piece(b, "IfcWall", parent=b.building, at=(0, 0, 3100))

    _, wall = fixed(build)
    assert ifcopenshell.util.element.get_container(wall).Name == "First"


def test_name_becomes_the_user_defined_type():
    _, wall_type = fixed(identity.type_of_no_kind)
    assert (wall_type.PredefinedType, wall_type.ElementType) == ("USERDEFINED", "Type")


def test_fixes_follow_one_another_until_none_is_left():
    _, wall = fixed(
        lambda b: b.wall(axis=None, material="Brick", body=b.mapped(b.box((0, 0, 0), (4000, 200, 2800))))
    )
    assert (wall.is_a(), layout(wall)) == ("IfcWallStandardCase", ("POSITIVE", 0, [200]))


@pytest.fixture
def two_faults():
    b = Building()
    b.wall("First", axis=None)
    b.wall("Second", axis=None, at=b.aside())
    return b.ifc


def test_settings_and_only_limit_the_fixes(two_faults):
    first, second = wallwright.check(two_faults)
    assert not wallwright.fix(two_faults, Settings(ignore=("missing-axis",))).changes
    assert not wallwright.fix(two_faults, Settings(ignored_elements=(first.global_id,)), only=[first]).changes
    assert wallwright.fix(two_faults, only=[first]).remaining == (second,)


def test_dry_run_tells_the_same_and_changes_nothing(two_faults):
    before = two_faults.to_string()
    planned = wallwright.fix(two_faults, dry_run=True)
    assert two_faults.to_string() == before
    assert len(planned.changes) == 2
    assert wallwright.fix(two_faults) == planned


def test_cancelling_undoes_the_fixes_so_far(two_faults):
    def cancel(done, _):
        if done > len(RULES):
            raise KeyboardInterrupt

    before = sorted(map(str, two_faults))
    with pytest.raises(KeyboardInterrupt):
        wallwright.fix(two_faults, progress=cancel)
    assert sorted(map(str, two_faults)) == before


def spoil(wall):
    wall.ObjectPlacement = None


def fail(wall):
    wall.Name = "Half done"
    raise ValueError


@pytest.mark.parametrize("bad_edit", [spoil, fail, lambda _: None])
def test_fix_that_adds_an_error_fails_or_does_nothing_is_withdrawn(two_faults, monkeypatch, bad_edit):
    original = RULES["missing-axis"]

    def faults(wall):
        bad = Fix("Do harm", lambda _: bad_edit(wall.entity), safe=True)
        for fault in original.faults(wall):
            yield fault._replace(fix=bad) if wall.entity.Name == "First" else fault

    monkeypatch.setitem(RULES, original.id, replace(original, faults=faults))
    result = wallwright.fix(two_faults)
    assert [change.finding.name for change in result.changes] == ["Second"]
    assert [(f.rule, f.name, f.fix) for f in result.remaining] == [("missing-axis", "First", None)]


def test_a_programming_error_in_a_fix_is_told_with_its_finding(two_faults, monkeypatch):
    original = RULES["missing-axis"]

    def faults(wall):
        broken = Fix("Draw it", lambda editor: editor.set(wall.entity), safe=True)
        return [fault._replace(fix=broken) for fault in original.faults(wall)]

    monkeypatch.setitem(RULES, original.id, replace(original, faults=faults))
    first, second = wallwright.fix(two_faults).remaining
    assert all(f"{FIX_FAILED}: TypeError" in finding.message for finding in (first, second))
