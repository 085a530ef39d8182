"""The rules on two elements, beyond their single cases: heaps, runs, units, order and our own conversions."""

import pytest

import wallwright
from building import UNITS, Building
from converting import layers_of
from rule_cases.pairs import APART, DUPLICATE, INSIDE_OUT, OVERLAP, connect, room
from wallwright import Settings
from wallwright.elements.spaces import Space
from wallwright.reports.findings import entries_of

PAIRS = Settings(select=(DUPLICATE, OVERLAP, INSIDE_OUT, APART))
FRAME = ("OSB", 12), ("Studs", 263), ("Plasterboard", 25)


def found(ifc, settings=PAIRS):
    return [(each.rule, each.name) for each in wallwright.check(ifc, settings)]


@pytest.fixture
def intersections(monkeypatch):
    """Count how often exact solids are intersected."""
    calls, shared_with = [], Space.shared_with
    monkeypatch.setattr(Space, "shared_with", lambda *spaces: calls.append(spaces) or shared_with(*spaces))
    return calls


def test_a_heap_of_copies_is_one_entry_and_needs_no_exact_solid(intersections):
    b = Building()
    body = b.box((0, 0, 0), (4000, 300, 2800))
    first = min(b.wall(body=body).GlobalId for _ in range(200))
    [entry] = entries_of(wallwright.check(b.ifc))
    assert len(entry.findings) == 199
    assert {(each.rule, each.related) for each in entry.findings} == {(DUPLICATE, (first,))}
    assert not intersections


@pytest.mark.parametrize(("step", "rule", "most"), [(0.005, DUPLICATE, 1), (20, OVERLAP, 10)])
def test_a_pile_does_not_compare_every_two(intersections, step, rule, most):
    b = Building()
    for number in range(60):
        b.wall(at=(number * step, 0, 0))
    findings = wallwright.check(b.ifc)
    assert {each.rule for each in findings} == {rule}
    assert len({step_id for each in findings for step_id in each.step_ids}) == 60
    assert len(intersections) < 60 * most


def test_mitres_need_no_exact_solid(intersections):
    b = Building()
    room(b)
    assert (found(b.ifc), intersections) == ([], [])


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("origin", [(0, 0, 0), (6e8, 5.4e9, 3e5)])
def test_the_volume_is_right_in_any_unit_and_far_from_the_origin(unit, origin):
    b = Building(unit=unit)
    b.building.ObjectPlacement.RelativePlacement = b.position(origin, x=(3, 4, 0))
    b.wall("Long")
    b.wall("Short", length=2000, at=(3000, 0, 0))
    b.wall("Butt", at=(1000, 300, 0), degrees=90)
    [finding] = wallwright.check(b.ifc)
    volume = "0.84 m³" if unit in ("mm", "m") else "29.664 ft³"
    assert finding.name == "Short"
    assert f'{volume} with IfcWallStandardCase "Long", which is 50%' in finding.message


def test_what_cannot_be_measured_hides_no_other_pair():
    b = Building()
    faces = b.mesh_box((0, 0, 0), (4000, 300, 2800))
    faces.Outer.CfsFaces = faces.Outer.CfsFaces[1:]
    b.wall("Open", body=faces), b.wall("Flat", height=0)
    b.wall("Nowhere").ObjectPlacement = None
    b.wall("Long"), b.wall("Short", length=2000, at=(3000, 0, 0))
    assert found(b.ifc) == [(OVERLAP, "Short")]


def test_the_tolerance_decides_what_only_touches():
    b = Building()
    b.wall(), b.wall("Lining", layers=[("Board", 12)], at=(0, -9, 0))
    assert found(b.ifc) == [(OVERLAP, "Lining")]
    assert found(b.ifc, Settings(tolerance_mm=4)) == []


@pytest.mark.parametrize("ignored", [0, 1])
def test_ignoring_either_element_ignores_their_finding(ignored):
    b = Building()
    walls = b.wall(), b.wall(length=2000, at=(3000, 0, 0))
    assert found(b.ifc, Settings(ignored_elements=(walls[ignored].GlobalId,))) == []


def test_the_order_of_the_file_does_not_choose_the_offender():
    def identities(order):
        b = Building()
        places = [(0, 0, 0), (0, 0, 0), (0, 0.2, 0), (3000, 0, 0), (9000, 0, 0)]
        walls = {number: b.wall(at=places[number]) for number in order}
        for number, wall in walls.items():
            wall.GlobalId = str(number % 4) * 21 + str(number)
        connect(b, *(wall for number, wall in walls.items() if number > 2))
        return sorted((each.rule, each.global_id, each.related[0]) for each in wallwright.check(b.ifc))

    assert [each[0] for each in identities(range(5))] == [APART, DUPLICATE, DUPLICATE, OVERLAP]
    assert identities(range(5)) == identities([4, 3, 2, 1, 0]) == identities([2, 4, 0, 3, 1])


def test_turning_a_wall_round_mirrors_its_layers_within_its_body():
    b = Building()
    wall = room(b, turned=[1])[1]
    wallwright.fix(b.ifc, unsafe=True)
    assert layers_of(b.ifc, wall) == [("Brick", 0, 115), ("Mineral wool", 115, 275), ("Plaster", 275, 300)]


def test_a_side_that_is_drawn_in_pieces_is_one_entry_and_is_turned_whole():
    b = Building()
    room(b, sides=3)
    for name, y in (("Upper", 3700), ("Lower", 2000)):
        b.wall(name, length=1700, at=(0, y, 0), degrees=-90, sense="NEGATIVE", offset=300)
    [entry] = entries_of(wallwright.check(b.ifc, Settings(select=(INSIDE_OUT,))))
    assert [each.name for each in entry.findings] == ["Upper", "Lower"]
    assert wallwright.fix(b.ifc, unsafe=True).remaining == ()


def test_fixing_one_connection_leaves_the_others_of_its_wall():
    b = Building()
    wall = b.wall()
    wall.GlobalId = "0" * 22
    kept, _ = (connect(b, wall, b.wall(at=(x, 0, 0))) for x in (5000, -5000))
    wallwright.fix(b.ifc, unsafe=True, only=wallwright.check(b.ifc)[1:])
    assert list(b.ifc.by_type("IfcRelConnectsPathElements")) == [kept]


@pytest.mark.parametrize("framing", [None, "metric-600"])
@pytest.mark.parametrize(("schema", "converted"), [("IFC2X3", 4), ("IFC4", 1), ("IFC4X3", 2)])
def test_sound_walls_are_still_sound_as_parts(schema, framing, converted):
    b = Building(schema)
    walls = room(b, layers=FRAME)
    for number in range(4):
        connect(b, walls[number - 1], walls[number])
    b.opening(walls[0], filling="IfcWindow")
    results = wallwright.convert(b.ifc, "elemented", walls=walls[:converted], framing=framing)
    assert sum(each.status == "converted" for each in results) == converted
    assert found(b.ifc) == []


@pytest.mark.parametrize("framing", [None, "metric-600"])
def test_faults_are_still_found_as_parts(framing):
    b = Building()
    room(b, turned=[1], layers=FRAME)
    b.wall("Through", layers=FRAME, length=2000, at=(2000, -500, 0), degrees=90)
    before = found(b.ifc)
    wallwright.convert(b.ifc, "elemented", framing=framing)
    assert found(b.ifc) == before == [(OVERLAP, "Through"), (INSIDE_OUT, "Side 1")]


def test_air_at_a_face_does_not_part_connected_walls_once_they_are_parts():
    b = Building()
    lining = b.wall(layers=[("Board", 15), ("Battens", 45), (None, 25)])
    connect(b, lining, b.wall(at=(2000, 85, 0), degrees=90))
    wallwright.convert(b.ifc, "elemented")
    assert found(b.ifc) == []
