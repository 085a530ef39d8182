"""Which layers are air. The names are model-labelled."""

import pytest

import wallwright
from building import Building
from converting import convert, parts_of

SOLID = [
    "Aircrete block", "Air-entrained concrete", "Cavity batts", "Cavity closer", "Air barrier", "Void former",
    "Air dried oak", "Gap filler", "Luftdichtung", "Luftporenbeton", "Spouwisolatie", "AR | Ziegel",
    "Fair-faced brick", "Stair lining", "Cavity wall", "Воздухововлекающий бетон", "Pare-air", "Default",
]  # fmt: skip
AIR = [
    "Air", "Misc. Air Layers - Air Space", "Cavity 50 mm", "Luftschicht ruhend", "Lame d'air", "Luchtspouw",
    "Cámara de aire", "Ilmarako", "Pustka powietrzna", "Légrés", "Воздушный зазор", "Hava boşluğu", "空气层",
    "空気層", "공기층", "Vzduchová mezera",
]  # fmt: skip


def counts(material, settings=None, at=1, schema="IFC4", **attributes):
    """Tell whether a layer of 40 mm is counted and becomes a part, and give the remarks."""
    b, layers = Building(schema, "m"), [("Stone", 90), ("Lime", 20)]
    layers.insert(at, (material, 40))
    wall = b.wall(layers=layers)
    for name, value in attributes.items():
        setattr(b.layer_set(layers).MaterialLayers[at], name, value)
    takeoff = wallwright.takeoff(b.ifc, settings)
    is_solid = len(takeoff.items) == 3
    assert takeoff.total.amounts.net_volume == pytest.approx(11.2 * (0.11 + 0.04 * is_solid))
    assert len(parts_of(convert(b.ifc, wall, "elemented", settings)[0])) == 2 + is_solid
    assert wallwright.takeoff(b.ifc, settings).total.amounts == pytest.approx(takeoff.total.amounts)
    return is_solid, " ".join(each.note for each in takeoff.remarks)


@pytest.mark.parametrize("name", SOLID)
def test_a_word_for_air_in_the_name_of_a_solid_does_not_make_it_air(name):
    assert counts(name)[0]


@pytest.mark.parametrize("name", AIR)
def test_air_is_left_out_and_that_is_said(name):
    assert counts(name, schema="IFC2X3") == (False, f'The material "{name}" is taken for air, and left out.')


@pytest.mark.parametrize(
    ("given", "is_solid"),
    [
        ({}, False),
        ({"at": 0}, True),
        ({"IsVentilated": False}, True),
        ({"Name": "Render"}, True),
        ({"at": 0, "IsVentilated": True}, False),
        ({"Name": "Air gap", "IsVentilated": False}, False),
    ],
)
def test_a_layer_without_a_material_is_weighed_and_the_outcome_is_said(given, is_solid):
    found, remark = counts(None, **given)
    assert found == is_solid
    assert ("to be solid" if is_solid else "taken for air") in remark


def test_neither_a_flag_nor_a_layer_s_name_outweighs_a_solid_material():
    assert counts("Timber battens", IsVentilated=True)[0]
    assert counts("Mineral wool", Name="Cavity")[0]


def test_the_settings_have_the_last_word():
    assert counts("XK-7", wallwright.Settings(air_materials=("xk-7",))) == (False, "")
    assert counts("Air", wallwright.Settings(solid_materials=("Air",))) == (True, "")
