"""Joined walls on the way back, and walls that are joined when they have our parts already."""

import re

import ifcopenshell.api.root
import ifcopenshell.guid
import pytest

import wallwright
from building import SCHEMAS, Building
from converting import (
    bounds,
    colours,
    errors,
    layers_of,
    paint,
    parts_of,
    schema_errors,
    shape_of,
    statements,
    volume,
)
from rooms import CAVITY, STUDS, assert_filled_once, bodies, corner, found_at, pieces, tee, wall_between
from wallwright.session.edits import journaled

FRAMED = {"framing": "metric-600"}


def three_walls(layers=CAVITY, schema="IFC4"):
    """Build A, B and C in a U, where B butts against both of the others."""
    b, thickness = Building(schema), sum(each for _, each in layers)
    corner(b, layers, layers)
    wall_between(b, "C", (4000, 3000 + thickness), (0, 3000 + thickness), layers)
    return b


def named(ifc, name):
    return next(wall for wall in ifc.by_type("IfcWall") if wall.Name == name)


def converted(ifc, to, *names, **options):
    """Convert the walls of these names, or all. Return the results by name."""
    walls = [named(ifc, name) for name in names] or None
    return {each.name: each for each in wallwright.convert(ifc, to, walls=walls, **options)}


def shapes_of(ifc):
    return {w.Name: pytest.approx([volume(w), *bounds(w)], abs=1e-3) for w in ifc.by_type("IfcWall")}


def part_volumes(ifc):
    return {w.Name: pytest.approx([volume(p) for p in parts_of(w)]) for w in ifc.by_type("IfcWall")}


def expected(approximations):
    return {name: each.expected for name, each in approximations.items()}


def assert_fitting(ifc, room):
    assert_filled_once([bodies(ifc), *(shape for *_, shape in pieces(ifc))], room)


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(("layers", "options"), [(CAVITY, {}), (STUDS, FRAMED)])
def test_each_wall_gets_the_body_that_it_had(schema, layers, options):
    b = three_walls(layers, schema)
    shapes, stack = shapes_of(b.ifc), layers_of(b.ifc, named(b.ifc, "B"))
    converted(b.ifc, "elemented", join=True, **options)
    results = converted(b.ifc, "standard").values()
    assert [(each.status, each.notes) for each in results] == [("converted", ())] * 3
    assert expected(shapes_of(b.ifc)) == shapes
    assert layers_of(b.ifc, named(b.ifc, "B")) == stack
    assert all(len(shape_of(wall, "Body").Items) == 1 for wall in b.ifc.by_type("IfcWall"))


@pytest.mark.parametrize("options", [{}, {"quantities": True}, {"properties": True}])
def test_where_one_wall_goes_back_its_neighbour_is_cut_again_and_keeps_its_other_joint(options):
    b = three_walls()
    room, shapes = bodies(b.ifc), shapes_of(b.ifc)
    converted(b.ifc, "elemented", join=True, **options)
    results = converted(b.ifc, "standard", "A")
    assert [each.status for each in results.values()] == ["converted", "unchanged", "unchanged"]
    assert ["cut again" in " ".join(each.notes) for each in results.values()] == [True, True, False]
    assert_fitting(b.ifc, room)
    assert found_at(pieces(b.ifc), 3990, 3005) == [("B", "Brick")]
    assert not schema_errors(b.ifc)
    assert not errors(b.ifc)
    for part in parts_of(named(b.ifc, "B")) if "quantities" in options else ():
        (quantities,) = (each.RelatingPropertyDefinition.Quantities for each in part.IsDefinedBy)
        assert quantities[-1].VolumeValue == pytest.approx(volume(part) / 1e9)
    assert {each.reason for each in converted(b.ifc, "standard").values()} == {None}
    assert expected(shapes_of(b.ifc)) == shapes


@pytest.mark.parametrize("renamed", ["A", "B", "ABC"])
def test_joined_walls_still_know_one_another_with_new_global_ids(renamed):
    b = three_walls()
    room = bodies(b.ifc)
    converted(b.ifc, "elemented", join=True)
    for number, name in enumerate(renamed):
        named(b.ifc, name).GlobalId = ifcopenshell.guid.compress(f"{number:032}")
    assert converted(b.ifc, "elemented", "A", join=True)["A"].status == "unchanged"
    assert "cut again" in converted(b.ifc, "standard", "A")["B"].notes[0]
    assert_fitting(b.ifc, room)
    assert found_at(pieces(b.ifc), 3990, 3005) == [("B", "Brick")]


def test_parts_that_are_cut_again_keep_what_an_author_has_put_on_them():
    b = three_walls()
    converted(b.ifc, "elemented", join=True)
    brick = parts_of(named(b.ifc, "B"))[0]
    b.add_properties(brick, "Site", Bond="Flemish")
    paint(b, shape_of(brick, "Body").Items[0], 0.5)
    assert converted(b.ifc, "standard", "A")["A"].status == "converted"
    assert parts_of(named(b.ifc, "B"))[0] == brick
    assert bounds(brick)[0] == pytest.approx(0, abs=1e-6)
    assert (colours(brick), len(brick.IsDefinedBy)) == (["Red 0.5"], 1)


def test_a_neighbour_that_is_refused_is_cut_again_too():
    b = three_walls()
    room = bodies(b.ifc)
    converted(b.ifc, "elemented", join=True)
    b.add_properties(parts_of(named(b.ifc, "B"))[0], "Site", Bond="Flemish")
    results = converted(b.ifc, "standard")
    assert [each.status for each in results.values()] == ["converted", "refused", "converted"]
    assert "cut again" in results["B"].notes[0]
    assert_fitting(b.ifc, room)


def test_a_neighbour_that_cannot_be_cut_again_is_a_loss():
    b = three_walls()
    converted(b.ifc, "elemented", join=True)
    shape_of(parts_of(named(b.ifc, "B"))[0], "Body").Items[0].Depth = 2000.0
    before = statements(b.ifc)
    result = converted(b.ifc, "standard", "A")["A"]
    assert result.status == "refused"
    assert '"B", whose parts cannot be cut again' in result.reason
    assert statements(b.ifc) == before
    result = converted(b.ifc, "standard", "A", allow_loss=True)["A"]
    assert (result.status, len(result.losses)) == ("converted", 1)


def test_joined_parts_that_were_reshaped_do_not_go_back_in_silence():
    b = three_walls()
    converted(b.ifc, "elemented", join=True)
    for part in parts_of(named(b.ifc, "A")):
        shape_of(part, "Body").Items[0].Depth = 2000.0
    assert "joined parts were edited" in converted(b.ifc, "standard", "A")["A"].reason


def test_a_session_shows_and_undoes_the_parts_that_are_cut_again():
    b = three_walls()
    converted(b.ifc, "elemented", join=True)
    before, parts = statements(b.ifc), {part.id() for part in parts_of(named(b.ifc, "B"))}
    edit = journaled(b.ifc, wallwright.Settings(), lambda: converted(b.ifc, "standard", "A"))
    assert parts <= edit.touched
    edit.journal.revert()
    assert statements(b.ifc) == before


@pytest.mark.parametrize("damage", ['"top":"x"', '"top":-9', '"top":NaN', '"top":3,"lost":[[1]]'])
def test_a_record_with_damaged_trades_is_a_loss(damage):
    b = three_walls()
    converted(b.ifc, "elemented", join=True)
    (link,) = named(b.ifc, "A").IsDefinedBy
    text = link.RelatingPropertyDefinition.HasProperties[1]
    damaged = re.sub(r'("gained":[^}]*)', rf"\1,{damage}", text.NominalValue.wrappedValue)
    text.NominalValue = b.new("IfcText", damaged)
    assert "it is damaged" in converted(b.ifc, "standard", "A")["A"].reason


def test_joining_again_closes_the_place_of_a_wall_that_was_deleted():
    b = Building()
    tee(b)
    converted(b.ifc, "elemented", join=True)
    branch = named(b.ifc, "B")
    for each in (*parts_of(branch), branch):
        ifcopenshell.api.root.remove_product(b.ifc, each)
    assert converted(b.ifc, "elemented", join=True)["A"].status == "converted"
    assert found_at(pieces(b.ifc), 1900, 327) == [("A", "Plaster")]


def test_a_framed_neighbour_is_framed_again():
    b = three_walls(STUDS)
    room = bodies(b.ifc)
    converted(b.ifc, "elemented", join=True, **FRAMED)
    assert converted(b.ifc, "standard", "A")["A"].status == "converted"
    assert any(part.is_a("IfcMember") for part in parts_of(named(b.ifc, "B")))
    shapes = [shape for *_, shape in pieces(b.ifc)]
    assert all((shape & bodies(b.ifc)).area < 1 and (shape - room).area < 1 for shape in shapes)


@pytest.mark.parametrize("first", [(), ("A", "B")], ids=["all plain", "two joined"])
def test_walls_that_have_our_parts_are_joined_as_if_they_had_none(first):
    direct, b = three_walls(), three_walls()
    shapes = shapes_of(b.ifc)
    converted(direct.ifc, "elemented", join=True)
    converted(b.ifc, "elemented", *first, join=bool(first))
    foreseen = [item.amounts for item in wallwright.takeoff(b.ifc, join=True).items]
    converted(b.ifc, "elemented", join=True)
    assert [item.amounts for item in wallwright.takeoff(b.ifc).items] == [*map(pytest.approx, foreseen)]
    assert expected(part_volumes(b.ifc)) == part_volumes(direct.ifc)
    before = statements(b.ifc)
    for names in (), ("B",), ("A", "B"):
        results = converted(b.ifc, "elemented", *names, join=True).values()
        assert {(each.status, each.notes) for each in results} == {("unchanged", ())}
    assert statements(b.ifc) == before
    converted(b.ifc, "standard")
    assert expected(shapes_of(b.ifc)) == shapes


def test_other_priorities_join_the_parts_anew():
    b = Building()
    wall_between(b, "A", (0, 0), (4000, 0))
    wall_between(b, "B", (2000, 335), (2000, 3000))
    room = bodies(b.ifc)
    converted(b.ifc, "elemented", join=True)
    assert found_at(pieces(b.ifc), 1750, 327) == [("B", "Block")]
    wallwright.convert(b.ifc, "elemented", wallwright.Settings(join=True, priorities={"Plaster": 100}))
    assert found_at(pieces(b.ifc), 1750, 327) == [("A", "Plaster")]
    assert_fitting(b.ifc, room)


def test_joined_parts_stay_joined_when_they_are_framed():
    b = three_walls(STUDS)
    shapes = shapes_of(b.ifc)
    converted(b.ifc, "elemented", join=True)
    assert {each.status for each in converted(b.ifc, "elemented", **FRAMED).values()} == {"converted"}
    assert found_at(pieces(b.ifc), 3995, 110) == [("B", "Plasterboard")]
    converted(b.ifc, "standard")
    assert expected(shapes_of(b.ifc)) == shapes


def test_parts_of_another_program_are_left_with_a_note():
    b = Building()
    b.elemented_wall("A")
    wall_between(b, "B", (4000, 300), (4000, 3000))
    results = converted(b.ifc, "elemented", join=True)
    assert [each.status for each in results.values()] == ["unchanged", "converted"]
    assert all('"A" has parts that cannot be cut anew' in each.notes[0] for each in results.values())
