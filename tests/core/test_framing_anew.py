"""Framing a wall that has our parts already."""

from collections import Counter
from pathlib import Path

import ifcopenshell.util.element as element_util
import pytest

import wallwright
from building import Building
from converting import colours, convert, layers_of, material_of, paint, parts_of, refusal, statements, volume
from frames import census, solid
from wallwright import FramingSettings

LAYERS = (("Brick", 100), (None, 40), ("OSB", 12), ("Timber studs", 120), ("Plasterboard", 13))
MODELS = [("IFC2X3", "ft"), ("IFC4", "mm"), ("IFC4X3", "m")]
# The wall less its window, in mm².
AREA = 2600 * 2500 - 800 * 1000


def house(schema="IFC4", unit="mm", layers=LAYERS):
    b = Building(schema, unit)
    wall = b.wall(length=2600, height=2500, layers=layers, sense="NEGATIVE", offset=50, degrees=30)
    b.opening(wall, (400, -500, 900), (1200, 500, 1900))
    return b, wall


def move_window(b, millimetres=900):
    b.ifc.by_type("IfcOpeningElement")[0].ObjectPlacement.RelativePlacement.Location = b.point(
        millimetres, 0, 0
    )


def pieces(wall):
    """Return what each part is, and where it lies to a tenth of a millimetre."""
    boxes = (
        (p, tuple(round(each, 4) for each in solid(p, openings=False).bounding_box())) for p in parts_of(wall)
    )
    return Counter((part.Name, material_of(part).Name, box) for part, box in boxes)


def again(b, framing="metric-600", **options):
    (result,) = wallwright.convert(b.ifc, "elemented", framing=framing, **options)
    return result


@pytest.mark.parametrize(("schema", "unit"), MODELS)
def test_plain_parts_are_framed_as_the_body_would_have_been_and_come_back(schema, unit):
    (b, wall), (direct, other) = house(schema, unit), house(schema, unit)
    before, layers = census(b.ifc), layers_of(b.ifc, wall)
    wall, _ = convert(b.ifc, wall, "elemented")
    wall, result = convert(b.ifc, wall, "elemented", framing="us-16")
    other, _ = convert(direct.ifc, other, "elemented", framing="us-16")
    assert (pieces(wall), result.parts, result.losses) == (pieces(other), len(parts_of(other)), ())
    assert census(b.ifc) == census(direct.ifc)
    wall, _ = convert(b.ifc, wall, "standard")
    assert (census(b.ifc), layers_of(b.ifc, wall)) == (before, layers)
    assert volume(wall) == pytest.approx(AREA * 285)


@pytest.mark.parametrize(("schema", "unit"), MODELS)
def test_a_frame_follows_a_window_that_has_moved(schema, unit):
    b, wall = house(schema, unit)
    wall, _ = convert(b.ifc, wall, "elemented", framing="metric-600")
    move_window(b)
    wall, _ = convert(b.ifc, wall, "elemented", framing="metric-600")
    assert sum(map(volume, parts_of(wall))) == pytest.approx(AREA * 245, rel=1e-4)
    assert all(volume(p) == pytest.approx(volume(p, openings=False)) for p in parts_of(wall) if p.Tag)
    convert(b.ifc, wall, "standard")


@pytest.mark.parametrize("framing", ["us-24", FramingSettings(service_holes=True, steel_gauge_mm=1)])
def test_the_same_settings_on_an_unchanged_wall_change_nothing(framing):
    b, _ = house()
    b.wall("Branch", layers=LAYERS, length=1000, at=(1500, 924, 0), degrees=120)
    wallwright.convert(b.ifc, "elemented", framing=framing)
    before = statements(b.ifc)
    results = wallwright.convert(b.ifc, "elemented", framing=framing, allow_loss=True)
    assert {(result.status, result.notes) for result in results} == {("unchanged", ())}
    assert statements(b.ifc) == before


def test_other_settings_give_the_frame_that_they_would_have_given_at_first():
    (b, wall), (direct, other) = house(), house()
    # No part of this first frame is of the layer's material, so only the record still has that.
    wall, _ = convert(b.ifc, wall, "elemented", framing=FramingSettings(steel_gauge_mm=1, service_holes=True))
    assert "Timber studs" not in [each.Name for each in b.ifc.by_type("IfcMaterial")]
    wall, _ = convert(b.ifc, wall, "elemented", framing=FramingSettings(spacing_mm=400, sheets=False))
    other, _ = convert(direct.ifc, other, "elemented", framing=FramingSettings(spacing_mm=400, sheets=False))
    assert pieces(wall) == pieces(other)
    assert set(census(b.ifc) - census(direct.ifc)) <= {"IfcRelAssociatesMaterial"}


def test_other_stock_alone_is_remembered():
    b, _ = house()
    again(b)
    assert again(b, FramingSettings(stock_lengths_mm=(5400,))).status == "converted"
    assert {row.length for row in wallwright.takeoff(b.ifc).stock} == {5.4}


def test_auto_keeps_to_the_layer_that_is_framed_and_a_frame_is_never_taken_away():
    b, wall = house(layers=(("Mineral wool", 120), ("Plaster", 10)))
    wall, _ = convert(b.ifc, wall, "elemented", framing="metric-600", frame_layer="thickest")
    assert again(b).status == "unchanged"
    left = again(b, frame_layer="Oak")
    assert (left.status, "keeps its frame" in left.notes[0]) == ("unchanged", True)
    assert again(b, "metric-400").status == "converted"
    assert b.ifc.by_type("IfcMember")


def shorten_a_stud(b):
    next(m for m in b.ifc.by_type("IfcMember") if "stud" in m.Name).Representation.Representations[0].Items[
        0
    ].Depth -= 300


def describe_a_stud(b):
    b.add_properties(b.ifc.by_type("IfcMember")[0], "Site", Grade="C24")


@pytest.mark.parametrize("edit", [shorten_a_stud, describe_a_stud])
def test_an_authors_edits_are_the_losses_that_they_are_on_the_way_back(edit):
    b, wall = house()
    layers = layers_of(b.ifc, wall)
    wall, _ = convert(b.ifc, wall, "elemented", framing="metric-600")
    edit(b)
    assert again(b).status == "unchanged"
    move_window(b)
    assert "`--allow-loss`" in refusal(b.ifc, wall, "elemented", framing="metric-600")
    losses = wallwright.convert(b.ifc, "standard", dry_run=True)[0].losses
    wall, result = convert(b.ifc, wall, "elemented", framing="metric-600", allow_loss=True)
    assert result.losses == losses != ()
    assert sum(map(volume, parts_of(wall))) == pytest.approx(AREA * 245, rel=1e-4)
    assert again(b).status == "unchanged"
    assert layers_of(b.ifc, convert(b.ifc, wall, "standard")[0]) == layers


def test_a_dry_run_changes_nothing():
    b, wall = house()
    convert(b.ifc, wall, "elemented", framing="metric-600")
    before = statements(b.ifc)
    assert again(b, "us-16", dry_run=True).status == "converted"
    assert statements(b.ifc) == before


def test_quantities_properties_and_colours_outlast_it():
    b, wall = house()
    b.add_properties(wall, "Pset_WallCommon", FireRating="REI 30")
    material_of(wall).ForLayerSet.MaterialLayers[0].Description = "Stretcher bond"
    paint(b, wall.Representation.Representations[1].Items[0], 0.5)
    wall, _ = convert(b.ifc, wall, "elemented", quantities=True, properties=True, surface=True)
    wall, _ = convert(b.ifc, wall, "elemented", framing="metric-600")
    for part in parts_of(wall):
        sets = element_util.get_psets(part)
        assert (sets.pop("Wallwright_Part")["FireRating"], len(sets)) == ("REI 30", 1)
    assert (parts_of(wall)[0].Description, colours(parts_of(wall)[0])) == ("Stretcher bond", ["Red 0.5"])
    wall, _ = convert(b.ifc, wall, "standard")
    assert colours(wall) == ["Red 0.5"]
    assert [each.RepresentationIdentifier for each in wall.Representation.Representations] == ["Axis", "Body"]


def test_another_programs_parts_are_left_alone():
    b = Building()
    b.elemented_wall(layers=LAYERS)
    result = again(b)
    assert (result.status, "Convert it to standard first" in result.notes[0]) == ("unchanged", True)


@pytest.mark.parametrize("name", ["frame.ifc", "parts-IFC2X3.ifc", "parts-IFC4.ifc", "parts-IFC4X3.ifc"])
def test_what_the_first_release_made_is_framed_anew_and_comes_back_as_it_would_have(name):
    path = Path(__file__).parents[1] / "released" / "files" / name
    model, direct = wallwright.open(path), wallwright.open(path)
    results = wallwright.convert(model, "elemented", framing="metric-400", frame_layer="thickest")
    assert "converted" in {result.status for result in results} <= {"converted", "unchanged"}
    for each in model, direct:
        assert {result.status for result in wallwright.convert(each, "standard")} == {"converted"}
    assert census(model.ifc) == census(direct.ifc)
    for wall in model.ifc.by_type("IfcWall"):
        other = direct.ifc.by_id(wall.id())
        assert layers_of(model.ifc, wall) == layers_of(direct.ifc, other)
        assert volume(wall) == pytest.approx(volume(other))


def test_a_new_wall_that_ends_against_a_frame_gets_its_backers():
    b = Building()
    wall = b.wall(layers=LAYERS[2:]).id()
    branch = b.wall("Branch", at=(2150, 9000, 0), degrees=90, layers=[("Brick", 100)])
    wallwright.convert(b.ifc, "elemented", framing="metric-600", walls=[wall])
    branch.ObjectPlacement.RelativePlacement.Location = b.point(2150, 145, 0)
    wall, _ = convert(b.ifc, b.ifc.by_id(wall), "elemented", framing="metric-600")
    assert [part.Name for part in parts_of(wall)].count("Backer stud") == 2


def test_the_fix_of_a_cut_frame_keeps_to_its_settings_and_says_what_is_lost():
    b, wall = house()
    wall, _ = convert(b.ifc, wall, "elemented", framing=(settings := FramingSettings(spacing_mm=500)))
    describe_a_stud(b)
    move_window(b)
    (change,) = wallwright.fix(b.ifc, unsafe=True).changes
    assert change.action == 'Frame it again. The properties of its parts cannot be kept: "Site"'
    assert (wallwright.check(b.ifc), again(b, settings).status) == ([], "unchanged")


def test_the_fix_of_a_frame_of_the_first_release_finds_its_preset():
    model = wallwright.open(Path(__file__).parents[1] / "released" / "files" / "frame.ifc")
    position = model.ifc.by_type("IfcOpeningElement")[0].ObjectPlacement.RelativePlacement
    position.Location = model.ifc.create_entity("IfcCartesianPoint", (150.0, 0.0, 0.0))
    result = wallwright.fix(model, unsafe=True)
    assert [change.action for change in result.changes] == ["Frame it again, with metric-600"]
    assert not wallwright.check(model)
