"""Layers from all that a file says, in the forms that exporters write."""

import pytest

import wallwright
from building import Building
from commands import run, save
from converting import bounds, colours, convert, material_of, paint, parts_of, refusal

LAYERS = (("Stone", 90), ("Cork", 60), ("Lime", 20))
BANDS = [("Stone", 0, 90), ("Cork", 90, 150), ("Lime", 150, 170)]
FACE = 5 * 3


@pytest.fixture(params=[("IFC4", "ft"), ("IFC4X3", "m")], ids="-".join)
def b(request):
    return Building(*request.param)


def wall_of(b, **given):
    return b.wall(**{"ifc_class": "IfcWall", "length": 5000, "height": 3000, "layers": LAYERS, **given})


def sheet(b, low, high):
    return b.box((0, low, 0), (5000, high, 3000))


def constituents(b, *members):
    """Each member is a name, a material and perhaps a fraction."""
    made = [b.new("IfcMaterialConstituent", name, None, b.material(m), *share) for name, m, *share in members]
    return b.new("IfcMaterialConstituentSet", "Wall", None, made)


def add_widths(b, wall, widths):
    lengths = {name: b.new("IfcQuantityLength", "Width", LengthValue=t / b.unit) for name, t in widths}
    groups = [b.new("IfcPhysicalComplexQuantity", name, None, [q], "Layer") for name, q in lengths.items()]
    quantities = b.rooted("IfcElementQuantity", Name="Qto_WallBaseQuantities", Quantities=groups)
    b.rooted("IfcRelDefinesByProperties", RelatedObjects=[wall], RelatingPropertyDefinition=quantities)


def thicknesses(b):
    return {
        each.name: each.amounts.net_volume / FACE * 1000
        for each in wallwright.takeoff(b.ifc).totals("material")
    }


def remarks(b):
    return " ".join(each.note for each in wallwright.takeoff(b.ifc).remarks)


def bands(b, wall, **options):
    """Convert the wall, and give the material of each part and where it lies, with the notes."""
    wall, result = convert(b.ifc, wall, "elemented", **options)
    found = [(material_of(p).Name, *(round(y, 2) for y in bounds(p)[1::3])) for p in parts_of(wall)]
    return found, " ".join(result.notes)


def assert_guessed(b, wall, expected=BANDS):
    assert "guess" in remarks(b)
    assert "--allow-guess" in refusal(b.ifc, wall, "elemented")
    found, notes = bands(b, wall, allow_guess=True)
    assert found == expected
    assert "guess" in notes


def test_revit_s_items_are_tied_to_their_constituents_by_aspects(b):
    found, notes = bands(b, b.reference_view_wall())
    assert found == [("Board", 280, 300), ("Board", 260, 280), ("Stud", 0, 260)]
    assert "guess" not in notes


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4X3"])
def test_a_bare_layer_set_leaves_only_the_side_to_guess(schema):
    b = Building(schema, "in")
    wall = wall_of(b, material=b.layer_set(LAYERS))
    assert thicknesses(b) == pytest.approx(dict(LAYERS))
    assert_guessed(b, wall)


def test_a_symmetrical_layer_set_needs_no_guess(b):
    layers = ("Lime", 20), ("Stone", 130), ("Lime", 20)
    assert bands(b, wall_of(b, material=b.layer_set(layers))) == (
        [("Lime", 0, 20), ("Stone", 20, 150), ("Lime", 150, 170)],
        "",
    )


def test_width_quantities_give_the_thicknesses_of_constituents(b):
    wall = wall_of(b, material=constituents(b, *((name, name) for name, _ in LAYERS)))
    add_widths(b, wall, LAYERS)
    assert thicknesses(b) == pytest.approx(dict(LAYERS))
    assert_guessed(b, wall)


def test_renga_s_names_give_order_and_thickness_of_a_mapped_body(b):
    named = [(f"Слой {n} - {name}: {t}.00 мм", name) for n, (name, t) in enumerate(LAYERS, start=1)]
    wall = wall_of(b, body=b.mapped(sheet(b, 0, 170)), material=constituents(b, *named[::-1]))
    assert thicknesses(b) == pytest.approx(dict(LAYERS))
    assert_guessed(b, wall)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_archicad_s_list_has_a_brep_for_each_layer_air_included(schema):
    b = Building(schema, "m")
    layers = [("Stone", 0, 90), ("Air Space", 90, 150), ("Lime", 150, 170)]
    body = [b.mesh_box((0, low, 0), (5000, high, 3000)) for _, low, high in layers]
    wall = wall_of(b, body=body, material=b.new("IfcMaterialList", [b.material(name) for name, *_ in layers]))
    assert thicknesses(b) == pytest.approx({"Stone": 90, "Lime": 20})
    assert_guessed(b, wall, layers[::2])


def test_colours_tie_breps_to_a_list_without_a_guess(b):
    body = [b.mesh_box((0, low, 0), (5000, high, 3000)) for _, low, high in BANDS]
    for item, (name, _) in zip(body, LAYERS, strict=True):
        b.new("IfcStyledItem", item, [b.new("IfcSurfaceStyle", name, "BOTH", [_shading(b)])])
    materials = b.new("IfcMaterialList", [b.material(name) for name in ("Cork", "Lime", "Stone")])
    assert sorted(bands(b, wall_of(b, body=body, material=materials))[0]) == sorted(BANDS)


def _shading(b):
    return b.new("IfcSurfaceStyleShading", b.new("IfcColourRgb", None, 0.5, 0.5, 0.5))


def test_the_type_s_layers_tell_what_one_colour_hides(b):
    body = [sheet(b, 0, 90), sheet(b, 90, 170)]
    for item, name in zip(body, ("Stone", "Lime"), strict=True):
        b.new("IfcStyledItem", item, [b.new("IfcSurfaceStyle", name, "BOTH", [_shading(b)])])
    wall = wall_of(b, body=body, material=constituents(b, *((name, name) for name, _ in LAYERS)))
    b.add_type(wall, material=b.layer_set(LAYERS))
    assert thicknesses(b) == pytest.approx(dict(LAYERS))
    assert bands(b, wall)[0] == BANDS


def test_a_colour_stays_with_its_own_layer(b):
    body = [sheet(b, low, high) for _, low, high in BANDS]
    paint(b, body[1], 0.5)
    wall, _ = convert(b.ifc, wall_of(b, body=body), "elemented")
    assert [colours(part) for part in parts_of(wall)] == [[], ["Red 0.5"], []]


def test_solids_that_contradict_the_stated_widths_are_counted_with_a_remark(b):
    wall = b.reference_view_wall()
    add_widths(b, wall, [("Board", 30), ("Board (2)", 30), ("Stud", 240)])
    assert thicknesses(b) == pytest.approx({"Board": 40 * 11.2 / FACE, "Stud": 260 * 11.2 / FACE})
    assert "other thicknesses" in remarks(b)


def test_the_fraction_of_an_ingredient_is_no_layer(b):
    wall = wall_of(b, material=constituents(b, ("Matrix", "Concrete", 0.97), ("Rebar", "Steel", 0.03)))
    assert thicknesses(b) == pytest.approx({"Concrete + Steel": 170})
    assert "nothing tells where each lies" in refusal(b.ifc, wall, "standard")


def test_offsets_that_the_body_does_not_show_are_noted(b):
    wall = wall_of(b)
    layer_set = b.layer_set(LAYERS)
    first, *others = layer_set.MaterialLayers
    offsets = {"OffsetDirection": "AXIS3", "OffsetValues": [0.0, 250 / b.unit]}
    layer_set.MaterialLayers = [
        b.new("IfcMaterialLayerWithOffsets", first.Material, first.LayerThickness, **offsets),
        *others,
    ]
    material_of(wall).ReferenceExtent = 3000 / b.unit
    assert "contradicts the offsets of layer 1" in bands(b, wall)[1]


def test_a_membrane_has_an_area_and_no_volume_also_after_a_conversion(b):
    wall = wall_of(b, layers=[LAYERS[0], ("Foil", 0), *LAYERS[1:]])
    b.opening(wall, (1000, -100, 1000), (3000, 300, 2000))
    for _ in range(2):
        [foil] = [item.amounts for item in wallwright.takeoff(b.ifc).items if item.material == "Foil"]
        assert foil == pytest.approx((FACE, FACE - 2, 0, 0))
        wallwright.convert(b.ifc, "elemented")


def test_a_guess_is_allowed_by_the_flag_or_the_settings_and_said_in_every_format(b, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wall_of(b, material=b.layer_set(LAYERS))
    for form in ("text", "json", "csv"):
        assert "guess" in run("takeoff", save(b), "--format", form).out
    command = "convert", "model.ifc", "--to", "elemented", "--dry-run"
    assert (run(*command).status, run(*command, "--allow-guess").status) == (1, 0)
    (tmp_path / "wallwright.toml").write_text("allow_guess = true\n")
    assert run(*command).status == 0
