"""Whether a wall's layers are taken to fit its body, and what is counted of them."""

import pytest

import wallwright
from building import Building
from converting import convert, layers_of, parts_of, refusal, volume


def volumes(b):
    return {each.name: each.amounts.gross_volume for each in wallwright.takeoff(b.ifc).totals("material")}


def test_a_bare_layer_set_that_is_thinner_than_the_body_is_not_taken_for_its_first_layer():
    b = Building()
    wall = b.wall(ifc_class="IfcWall", material=b.layer_set(), body=b.box((0, 0, 0), (4000, 400, 2800)))
    assert "add up to 300 mm, but its body is 400 mm thick" in refusal(b.ifc, wall, "standard")
    assert volumes(b).get("Brick") is None
    assert sum(volumes(b).values()) == pytest.approx(4 * 0.4 * 2.8)


def test_a_negative_thickness_is_blamed_on_its_layer():
    b = Building()
    wall = b.wall(material=b.usage([("Brick", 400), ("Wool", -100)]))
    [finding] = wallwright.check(b.ifc)
    assert "layer 2 is -100 mm thick" in finding.message
    assert "layer 2 has no valid thickness" in refusal(b.ifc, wall, "elemented").lower()


def test_a_refusal_names_the_direction_in_which_the_layers_are_stacked():
    b = Building()
    usage = b.usage()
    usage.LayerSetDirection = "AXIS3"
    assert "stacked along AXIS3" in refusal(b.ifc, b.wall(material=usage), "elemented")


@pytest.mark.parametrize("offset", [-100, 0, 100])
def test_a_stub_whose_mitres_have_cut_one_face_away_still_fits_its_layers(offset):
    b = Building()
    triangle = [(0, offset), (400, offset), (200, offset + 200)]
    b.wall(length=400, offset=offset, body=b.extrusion(triangle, 2800))
    assert wallwright.check(b.ifc) == []
    # The brick leaves a triangle of 85 mm to the wool, and nothing to the plaster.
    assert volumes(b) == pytest.approx({"Brick": (0.2**2 - 0.085**2) * 2.8, "Mineral wool": 0.085**2 * 2.8})


def test_aspects_may_name_the_constituents_and_not_their_materials():
    b = Building()
    wall = b.reference_view_wall()
    b.material("Board").Name, b.material("Stud").Name = "Gypsum", "Timber"
    assert wall.Representation.HasShapeAspects[0].Name == "Board"
    assert volumes(b) == pytest.approx({"Gypsum": 11.2 * 0.04, "Timber": 11.2 * 0.26})


def test_a_part_with_a_body_and_parts_of_its_own_is_counted_by_those():
    b = Building()
    [panel] = parts_of(b.elemented_wall(layers=[("Panel", 100)]))
    board = b.box((0, 0, 0), (4000, 20, 2800))
    b.aggregate(panel, b.element("IfcBuildingElementPart", parent=panel, body=board, material="Board"))
    assert volumes(b) == pytest.approx({"Board": 11.2 * 0.02})


def rules_broken(b):
    return {finding.rule for finding in wallwright.check(b.ifc)}


def test_a_problem_that_no_rule_reports_cites_none():
    b = Building()
    b.wall(ifc_class="IfcWall", material=b.layer_set(), body=b.box((0, 0, 0), (4000, 400, 2800)))
    [remark] = wallwright.takeoff(b.ifc).remarks
    assert remark.note.endswith("its body is 400 mm thick.")


@pytest.mark.parametrize(
    ("thickness", "rule"), [(350, "invalid-layer-thickness"), (250, "layer-thickness-mismatch")]
)
def test_a_layer_without_thickness_explains_only_a_body_that_is_too_thick(thickness, rule):
    b = Building("IFC2X3")
    layers = ("Brick", 100), ("Wool", 0), ("Block", 200)
    wall = b.wall(layers=layers, body=b.box((0, 0, 0), (4000, thickness, 2800)))
    assert f"({rule})" in refusal(b.ifc, wall, "elemented")
    assert rule in rules_broken(b)


@pytest.mark.parametrize(("low", "high", "fits"), [(4, 304, True), (-4, 304, False), (4, 296, False)])
def test_both_faces_and_the_thickness_must_be_within_the_tolerance(low, high, fits):
    b = Building()
    b.wall(body=b.box((0, low, 0), (4000, high, 2800)))
    found = {each.rule for each in wallwright.check(b.ifc, wallwright.Settings(tolerance_mm=5))}
    assert found == (set() if fits else {"layer-thickness-mismatch"})


def test_a_single_layer_is_the_whole_body_even_where_it_is_too_thin():
    b = Building()
    b.wall(layers=[("Foil", 0), ("Brick", 100)], body=b.box((0, 0, 0), (4000, 150, 2800)))
    assert volumes(b) == pytest.approx({"Brick": 11.2 * 0.15, "Foil": 0})


def test_a_body_that_lacks_its_first_layer_holds_only_the_others_there_and_back():
    b = Building()
    wall = b.wall(body=b.box((0, 115, 0), (4000, 300, 2800)))
    before = layers_of(b.ifc, wall)
    assert volumes(b) == pytest.approx({"Mineral wool": 11.2 * 0.16, "Plaster": 11.2 * 0.025})
    for to in ("elemented", "standard"):
        assert [each.status for each in wallwright.convert(b.ifc, to)] == ["converted"]
    assert layers_of(b.ifc, *b.ifc.by_type("IfcWall")) == before


def test_a_cut_that_shaves_a_whole_face_makes_the_body_thinner():
    b = Building()
    b.wall(body=b.clipped(b.box((0, 0, 0), (4000, 300, 2800)), (0, 250, 0), (0, 1, 0)))
    assert rules_broken(b) == {"layer-thickness-mismatch"}


def test_a_body_that_leans_is_divided_along_its_faces():
    b = Building()
    outline = [(0, 0), (4000, 0), (4000, 300), (0, 300)]
    wall = b.wall(ifc_class="IfcWall", body=b.extrusion(outline, 2800, direction=(0, 0.1, 1)))
    height = 2800 / 1.01**0.5
    parts = parts_of(convert(b.ifc, wall, "elemented")[0])
    assert [volume(part) for part in parts] == pytest.approx(
        [4000 * height * t for t in (115, 160, 25)], rel=6e-3
    )


def test_fractions_share_the_body_out_among_the_constituents():
    b = Building()
    shares = ("Plaster", 0.1), ("Block", 0.8), ("Plaster", 0.1)
    constituents = [b.new("IfcMaterialConstituent", None, None, b.material(m), part) for m, part in shares]
    material = b.new("IfcMaterialConstituentSet", None, None, constituents)
    b.wall(ifc_class="IfcWall", material=material, offset=100)
    assert volumes(b) == pytest.approx({"Plaster": 11.2 * 0.06, "Block": 11.2 * 0.24})


def test_what_stands_out_from_a_face_at_a_join_does_not_make_the_body_thicker():
    b = Building()
    outline = [(0, 0), (4000, 0), (4000, 350), (3900, 350), (3900, 300), (0, 300)]
    b.wall(body=b.extrusion(outline, 2800))
    assert rules_broken(b) == set()
    assert volumes(b)["Plaster"] == pytest.approx((4 * 0.025 + 0.1 * 0.05) * 2.8)


def test_a_wall_that_is_left_unchanged_tells_how_many_parts_it_has():
    b = Building()
    b.elemented_wall()
    [result] = wallwright.convert(b.ifc, "elemented")
    assert (result.status, result.parts) == ("unchanged", 3)
