"""Forms of walls that were met in public models, each built anew."""

import pytest

import wallwright
from building import Building
from converting import bounds, convert, material_of, parts_of, refusal

LENGTH, HEIGHT = 3600, 2500
COMPONENTS = [("Render", -160, -145), ("Board", -145, -120), ("Wool", -100, 0), ("Board", 0, 18)]


@pytest.fixture(params=[("IFC4", "mm"), ("IFC4X3", "ft")], ids="-".join)
def b(request):
    return Building(*request.param)


def thicknesses(takeoff):
    face = LENGTH * HEIGHT / 1e6
    return {each.name: each.amounts.net_volume / face * 1000 for each in takeoff.totals("material")}


def complex_wall(b, shift=0):
    """As Archicad writes one: a profile in plan for each component, all extruded as one composite profile."""

    def strips(shift):
        return [b.box((0, y0 + shift, 0), (LENGTH, y1 + shift, 1)).SweptArea for _, y0, y1 in COMPONENTS]

    body = b.box((0, 0, 0), (1, 1, HEIGHT))
    body.SweptArea = b.new("IfcCompositeProfileDef", "AREA", None, strips(0))
    profiles = [
        b.new("IfcMaterialProfile", None, None, b.material(name), strip)
        for (name, _, _), strip in zip(COMPONENTS, strips(shift), strict=True)
    ]
    material = b.new("IfcMaterialProfileSet", "Complex", None, profiles[1:] + profiles[:1])
    return b.wall(ifc_class="IfcWall", length=LENGTH, body=body, material=material)


def test_each_component_of_a_complex_wall_has_the_material_of_its_profile(b):
    wall = complex_wall(b)
    takeoff = wallwright.takeoff(b.ifc)
    assert thicknesses(takeoff) == pytest.approx({"Render": 15, "Board": 43, "Wool": 100})
    assert not takeoff.remarks
    wall, _ = convert(b.ifc, wall, "elemented")
    found = sorted((bounds(part)[1], material_of(part).Name) for part in parts_of(wall))
    assert found == [(pytest.approx(low, abs=0.01), name) for name, low, _ in COMPONENTS]


def test_profiles_that_lie_elsewhere_than_the_solids_place_no_material(b):
    complex_wall(b, shift=7)
    (remark,) = wallwright.takeoff(b.ifc).remarks
    assert "nothing tells where each lies" in remark.note


def mixed_wall(b):
    """As Revit once wrote a wall of an odd shape: one mesh, with a list of the materials of its layers."""
    materials = b.new("IfcMaterialList", [b.material(name) for name in ("Brick", "Air", "Plaster")])
    body = b.mesh_box((0, 0, 0), (LENGTH, 290, HEIGHT))
    wall = b.wall(ifc_class="IfcWall", length=LENGTH, body=body, material=materials)
    b.opening(wall, (600, -100, 0), (1500, 400, 2000))
    return wall


@pytest.mark.parametrize("options", [{}, {"quantities": True, "properties": True, "surface": True}])
@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_materials_without_a_place_stay_together_in_one_part(schema, options):
    b = Building(schema, "m")
    wall = mixed_wall(b)
    assert "--allow-guess" in refusal(b.ifc, wall, "elemented")
    wall, result = convert(b.ifc, wall, "elemented", allow_guess=True, **options)
    (part,) = parts_of(wall)
    assert [each.Name for each in material_of(part).Materials] == ["Brick", "Air", "Plaster"]
    assert "one part that is made of them all" in result.notes[0]
    assert thicknesses(wallwright.takeoff(b.ifc)) == pytest.approx({"Brick + Air + Plaster": 290 * 0.8})


def test_an_undivided_wall_gets_no_frame(b):
    options = {"allow_guess": True, "framing": "metric-600", "frame_layer": "thickest"}
    wall, result = convert(b.ifc, mixed_wall(b), "elemented", **options)
    assert "It has plain parts and no frame: it has no layers." in result.notes
    assert [part.is_a() for part in parts_of(wall)] == ["IfcBuildingElementPart"]


def test_an_undivided_part_loses_no_material_in_silence(b):
    wall, _ = convert(b.ifc, mixed_wall(b), "elemented", allow_guess=True)
    assert "The materials of its parts cannot be kept" in refusal(b.ifc, wall, "standard")
