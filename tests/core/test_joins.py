"""Layers that meet where walls do. Parts are measured by IfcOpenShell's kernel, in millimetres."""

import math
from collections import Counter
from itertools import pairwise

import pytest
import shapely

import wallwright
from building import SCHEMAS, Building
from converting import errors, material_of, parts_of, schema_errors, statements, volume
from rooms import (
    CAVITY,
    PLASTERED,
    STUDS,
    assert_filled_once,
    bodies,
    corner,
    found_at,
    pieces,
    prioritise,
    tee,
    wall_between,
)
from wallwright.geometry import plans
from wallwright.settings_file import read_settings

OVERLAPS = wallwright.Settings(select=("overlapping-elements", "overlapping-parts"))


def join(b, settings=None, heights=(1001,), has_air=False, **options):
    """Join all walls, whose parts must fill what their Bodies did. Return the notes by wall."""
    rooms, known = {z: bodies(b.ifc, z) for z in heights}, errors(b.ifc)
    results = wallwright.convert(b.ifc, "elemented", settings, join=True, **options)
    assert [each.reason for each in results if each.status != "converted"] == []
    for z, room in () if has_air else rooms.items():
        assert_filled_once([shape for *_, shape in pieces(b.ifc, z)], room)
    assert not schema_errors(b.ifc)
    assert not errors(b.ifc) - known
    assert not wallwright.check(b.ifc, OVERLAPS)
    return {each.name: " ".join(each.notes) for each in results}


def cubic_metres(ifc):
    found = Counter()
    for part in ifc.by_type("IfcBuildingElementPart"):
        found[material_of(part).Name] += volume(part) / 1e9
    return found


def taken_off(ifc, **options):
    result = wallwright.takeoff(ifc, **options)
    assert not result.unmeasured
    return [(item.wall, item.material, *item.amounts) for item in result.items]


def is_one_piece(cut, material):
    shapes = [shape.buffer(0.01) for _, name, shape in cut if name == material]
    return shapely.union_all(shapes).geom_type == "Polygon"


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize(("schema", "unit"), list(zip(SCHEMAS, ("mm", "ft", "m"), strict=True)))
def test_each_layer_runs_round_a_butted_corner(schema, unit, flipped):
    b = Building(schema, unit)
    corner(b, flipped=flipped)
    notes = join(b)
    # A layer's centre line is 4 m + 3 m long, less twice its distance from the outer faces.
    expected = {"Brick": 6.9 * 0.1, "Insulation": 6.72 * 0.08, "Block": 6.5 * 0.14, "Plaster": 6.345 * 0.015}
    assert cubic_metres(b.ifc) == pytest.approx({name: 2.8 * area for name, area in expected.items()})
    cut = pieces(b.ifc)
    assert all(is_one_piece(cut, name) for name, _ in CAVITY)
    assert found_at(cut, 3990, 330) == [("B", "Brick")]
    assert "equal layers" in notes["A"]


def bent(b, degrees, second=CAVITY):
    """Build A along x to the origin, where it runs through to the far face of B, which turns left."""
    turn, own, other = math.radians(degrees), 335, sum(t for _, t in second)

    def point(across_a, across_b):
        return (across_a * math.cos(turn) - across_b) / math.sin(turn), across_a

    far = 4000 * math.cos(turn), 4000 * math.sin(turn)
    beside = far[0] - other * math.sin(turn), far[1] + other * math.cos(turn)
    wall_between(b, "A", (-4000, 0), (0, 0), CAVITY, [(-4000, 0), (0, 0), point(own, 0), (-4000, own)])
    wall_between(b, "B", (0, 0), far, second, [point(own, 0), far, beside, point(own, other)])


@pytest.mark.parametrize("degrees", [10, 30, 45, 77.7, 120, 150])
def test_a_corner_at_any_angle(degrees):
    b = Building()
    bent(b, degrees)
    join(b)
    shortening = 2 * math.tan(math.radians(degrees) / 2)
    assert cubic_metres(b.ifc)["Plaster"] == pytest.approx((8 - 0.3275 * shortening) * 0.015 * 2.8)
    assert all(is_one_piece(pieces(b.ifc), name) for name, _ in CAVITY)


def test_bodies_that_overlap_at_a_corner_fill_it_once():
    b = Building()
    wall_between(b, "A", (0, 0), (4000, 0))
    wall_between(b, "B", (4000, 0), (4000, 3000))
    join(b)
    assert cubic_metres(b.ifc)["Brick"] == pytest.approx(6.9 * 0.1 * 2.8)


def test_a_corner_that_is_mitred_already_stays_as_it_is():
    plain, joined = Building(), Building()
    for b in plain, joined:
        wall_between(b, "A", (0, 0), (4000, 0), outline=[(0, 0), (4000, 0), (3665, 335), (0, 335)])
        outline = [(4000, 0), (4000, 3000), (3665, 3000), (3665, 335)]
        wall_between(b, "B", (4000, 0), (4000, 3000), outline=outline)
    assert [each.notes for each in wallwright.convert(plain.ifc, "elemented")] == [(), ()]
    join(joined)
    assert statements(joined.ifc) == statements(plain.ifc)


def test_frames_and_boards_are_butted_and_the_same_wall_runs_through():
    b = Building()
    corner(b, STUDS, STUDS)
    join(b)
    boxes = sorted((wall, *(round(n, 2) for n in shape.bounds)) for wall, _, shape in pieces(b.ifc))
    assert boxes == [
        ("A", 0, 0, 4000, 12.5),
        ("A", 0, 12.5, 3987.5, 102.5),
        ("A", 0, 102.5, 3897.5, 115),
        ("B", 3885, 115, 3897.5, 3000),
        ("B", 3897.5, 102.5, 3987.5, 3000),
        ("B", 3987.5, 12.5, 4000, 3000),
    ]


def test_with_assumed_priorities_cores_meet_and_the_skin_runs_round():
    b = Building()
    first = ("Render", 10), ("Insulation", 100), ("Concrete", 200), ("Plaster", 15)
    corner(b, first, (("Render", 10), ("Insulation", 140), ("Block", 175), ("Plaster", 15)))
    notes = join(b)
    cut = pieces(b.ifc)
    assert all(is_one_piece(cut, name) for name in ("Render", "Insulation", "Plaster"))
    assert found_at(cut, 3840, 300) == [("A", "Concrete")]
    assert found_at(cut, 3840, 315) == [("B", "Block")]
    assert "assumed" in notes["A"]


def test_the_higher_priority_runs_through_a_corner():
    b = Building()
    other = ("Render", 20), ("Concrete", 200)
    corner(b, CAVITY, other)
    prioritise(b, CAVITY, 60, 70, 90, 10)
    prioritise(b, other, 5, 80)
    notes = join(b)
    cut = pieces(b.ifc)
    assert found_at(cut, 3900, 330) == [("B", "Concrete")]
    assert found_at(cut, 3990, 250) == [("A", "Block")]
    assert "in the file" in notes["B"]


@pytest.mark.parametrize("flipped", [False, True])
def test_the_cores_of_a_tee_meet_through_the_lining(flipped):
    b = Building()
    tee(b, flipped=flipped)
    notes = join(b)
    cut = pieces(b.ifc)
    assert found_at(cut, 1900, 327) == [("B", "Block")]
    assert found_at(cut, 1995, 327) == [("A", "Plaster")]
    assert found_at(cut, 1900, 315) == [("A", "Block")]
    assert "assumed" in notes["B"]


def connect(b, branch, through, own, others):
    b.rooted(
        "IfcRelConnectsPathElements",
        RelatingElement=branch,
        RelatedElement=through,
        RelatingPriorities=own,
        RelatedPriorities=others,
        RelatingConnectionType="ATSTART",
        RelatedConnectionType="ATPATH",
    )


LINING_WINS = wallwright.Settings(priorities={"plaster ": 95})


@pytest.mark.parametrize(
    ("own", "overrides", "settings", "holder", "says"),
    [
        ((10, 90, 10), None, None, "Block", "in the file"),
        ((10, 5, 10), None, None, "Plaster", "in the file"),
        ((10, 90, 10), None, LINING_WINS, "Block", "in the file"),
        ((10, 90, 10), (10, 5, 10), None, "Plaster", "in the file"),
        ((10, 90, 10), (1,), None, "Block", "in the file"),
        ((10, 90, 10), (10, 2_000_000_000, 95), None, "Block", "in the file"),
        ((10, None, 10), None, LINING_WINS, "Plaster", "in the settings"),
        ((10, None, 10), None, None, "Block", "assumed"),
    ],
)
def test_the_first_usable_source_of_priorities_serves(own, overrides, settings, holder, says):
    b = Building()
    through, branch = tee(b)
    prioritise(b, CAVITY, 60, 70, 90, 10)
    prioritise(b, PLASTERED, *own)
    if overrides:
        connect(b, branch, through, overrides, ())
    assert says in join(b, settings)["A"]
    assert [material for _, material in found_at(pieces(b.ifc), 1900, 327)] == [holder]


def test_no_branch_passes_the_core():
    b = Building()
    tee(b)
    prioritise(b, CAVITY, 60, 70, 90, 10)
    prioritise(b, PLASTERED, 10, 100, 10)
    join(b)
    assert found_at(pieces(b.ifc), 1900, 315) == [("A", "Block")]


def test_a_category_names_the_core():
    b = Building()
    layers = ("X", 50), ("Y", 200)
    tee(b, layers, layers)
    b.layer_set(layers).MaterialLayers[0].Category = "LoadBearing"
    join(b)
    assert found_at(pieces(b.ifc), 1975, 60) == [("B", "X")]


@pytest.mark.parametrize("branch_runs_through", [False, True])
def test_of_three_walls_the_two_in_line_are_joined_first(branch_runs_through):
    b = Building()
    left, right, foot = (1830, 2000, 0) if branch_runs_through else (1900, 1900, 335)
    wall_between(b, "West", (0, 0), (left, 0))
    wall_between(b, "East", (right, 0), (4000, 0))
    wall_between(b, "North", (2000, foot), (2000, 3000), PLASTERED)
    join(b)
    cut = pieces(b.ifc)
    assert all(is_one_piece(cut, name) for name in ("Brick", "Insulation", "Block"))
    assert cubic_metres(b.ifc)["Brick"] == pytest.approx(4 * 0.1 * 2.8)


@pytest.mark.parametrize("count", [2, 3, 4])
def test_a_crossing_of_two_three_or_four_walls(count):
    b = Building()
    for n, (start, end) in enumerate([(-3000, 3000)] if count < 4 else [(-3000, -170), (0, 3000)]):
        wall_between(b, f"X{n}", (start, 0), (end, 0), PLASTERED)
    for n, (start, end) in enumerate(
        [(-2000, 2000)] if count < 3 else [(-2000, 0), (170 * (count < 4), 2000)]
    ):
        wall_between(b, f"Y{n}", (0, start), (0, end), PLASTERED)
    join(b)
    assert is_one_piece(pieces(b.ifc), "Block")
    assert cubic_metres(b.ifc)["Block"] == pytest.approx((6 + 4 - 0.14) * 0.14 * 2.8)


def test_where_heights_differ_only_the_shared_height_is_joined():
    b = Building()
    corner(b, height=2000, base=300)
    join(b, heights=(101, 1001, 2501))
    found = [found_at(pieces(b.ifc, z), 3990, 330) for z in (101, 1001, 2501)]
    assert found == [[("A", "Plaster")], [("B", "Brick")], [("A", "Plaster")]]


def test_a_partition_of_half_the_height_leaves_the_corner_joined():
    b = Building()
    corner(b)
    wall_between(b, "C", (2000, 335), (2000, 3000), PLASTERED, height=1400)
    assert "is left" not in join(b, heights=(1001, 2001))["A"]


def test_a_gable_is_joined_up_to_its_slope():
    b = Building()
    wall_between(
        b, "A", (0, 0), (4000, 0), height=4000, body=lambda s: b.clipped(s, (4000, 0, 2000), (1, 0, 2))
    )
    wall_between(b, "B", (4000, 335), (4000, 3000))
    before = sum(volume(wall) for wall in b.ifc.by_type("IfcWall")) / 1e9
    notes = join(b, heights=(1001, 2101, 2501, 3501))
    assert sum(cubic_metres(b.ifc).values()) == pytest.approx(before)
    assert found_at(pieces(b.ifc, 1901), 3990, 330) == [("B", "Brick")]
    assert "slopes" in notes["A"]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_meshes_are_joined_too(schema):
    b = Building(schema)
    b.wall("A", layers=CAVITY, ifc_class="IfcWall", body=b.mesh_box((0, 0, 0), (4000, 335, 2800)))
    wall_between(b, "B", (4000, 335), (4000, 3000))
    join(b)
    assert cubic_metres(b.ifc)["Brick"] == pytest.approx(6.9 * 0.1 * 2.8, rel=1e-5)


def test_a_cavity_runs_round_the_corner_and_stays_empty():
    b = Building()
    layers = ("Brick", 100), (None, 50), ("Block", 140)
    corner(b, layers, layers)
    join(b, has_air=True)
    assert found_at(pieces(b.ifc), 3875, 250) == []
    assert cubic_metres(b.ifc) == pytest.approx({"Brick": 6.9 * 0.1 * 2.8, "Block": 6.56 * 0.14 * 2.8})


def test_no_scrap_of_lining_stands_in_the_cavity_of_a_branch():
    b = Building()
    tee(b, branch=(("Block", 100), (None, 50), ("Block", 100)))
    join(b, has_air=True)
    assert [found_at(pieces(b.ifc), x, 327) for x in (1950, 1875)] == [[("B", "Block")], []]


def test_far_from_the_origin_a_corner_is_as_exact():
    b = Building()
    b.building.ObjectPlacement.RelativePlacement = b.position((6.9e8, 5.3e9, 4e5), x=(3, 4, 0))
    corner(b)
    assert {each.status for each in wallwright.convert(b.ifc, "elemented", join=True)} == {"converted"}
    assert cubic_metres(b.ifc)["Plaster"] == pytest.approx(6.345 * 0.015 * 2.8)


def with_a_corner_window(b):
    b.opening(corner(b)[0], (3000, -100, 900), (3900, 400, 2100))


def with_a_curved_wall(b):
    wall_between(b, "A", (0, 0), (4000, 0))
    b.wall("B", layers=CAVITY, radius=5000, length=2000, at=(4000, 335, 0), degrees=90)


def with_a_notch(b):
    wall_between(b, "A", (0, 0), (3665, 0))
    wall_between(b, "B", (4000, 335), (4000, 3000))


def with_a_gap(b):
    wall_between(b, "A", (0, 0), (4000, 0))
    wall_between(b, "B", (4000, 345), (4000, 3000))


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (with_a_corner_window, 'an opening of IfcWallStandardCase "A" reaches into it'),
        (with_a_curved_wall, '"B" is not straight'),
        (with_a_notch, "no more than an edge"),
        (with_a_gap, "10 mm apart"),
        (lambda b: corner(b, CAVITY, CAVITY[::-1]), "(wall-inside-out)"),
    ],
)
def test_a_joint_that_cannot_be_made_is_left_with_a_note(build, cause):
    plain, joined = Building(), Building()
    build(plain), build(joined)
    wallwright.convert(plain.ifc, "elemented")
    for result in wallwright.convert(joined.ifc, "elemented", join=True):
        assert result.status == "converted"
        assert any(cause in note and '"A" and' in note and '"B"' in note for note in result.notes)
    assert statements(joined.ifc) == statements(plain.ifc)


def test_a_wall_that_is_inside_out_does_not_stop_the_joint_below_it():
    b = Building()
    corner(b, height=1400)
    wall_between(b, "C", (4000, 335), (4000, 3000), CAVITY[::-1], height=1400, base=1400)
    notes = join(b)
    assert found_at(pieces(b.ifc), 3990, 330) == [("B", "Brick")]
    assert ["inside out" in notes[name] for name in "ABC"] == [True, False, True]


def test_a_joint_with_a_wall_that_is_not_converted_is_left():
    b = Building()
    first, _ = corner(b)
    own, other = wallwright.convert(b.ifc, "elemented", walls=[first], join=True)
    assert (own.status, other.status, other.notes) == ("converted", "unchanged", ())
    assert '"B" is not being converted' in own.notes[0]
    assert cubic_metres(b.ifc)["Plaster"] == pytest.approx(4 * 0.015 * 2.8)


def test_a_joint_with_a_wall_that_is_refused_is_left():
    b = Building()
    _, second = corner(b)
    b.associate("Steel", second)
    own, other = wallwright.convert(b.ifc, "elemented", join=True)
    assert (own.status, other.status) == ("converted", "refused")
    assert "is left as it is" in own.notes[0]
    assert cubic_metres(b.ifc)["Plaster"] == pytest.approx(4 * 0.015 * 2.8)


@pytest.mark.parametrize(("kept", "says"), [("lost", "would leave a hole"), ("gained", "would overlap")])
def test_the_proof_compares_joined_walls_as_a_group(monkeypatch, kept, says):
    from wallwright.joining import joinery

    def halved(wall, trades):
        dropped = "gained" if kept == "lost" else "lost"
        return traded(
            wall, [x._replace(**{dropped: getattr(x, dropped) - getattr(x, dropped)}) for x in trades]
        )

    traded, b = joinery.traded, Building()
    monkeypatch.setattr(joinery, "traded", halved)
    corner(b)
    assert all(says in note for note in join(b).values())
    assert cubic_metres(b.ifc)["Plaster"] == pytest.approx(6.665 * 0.015 * 2.8)


def test_without_join_a_conversion_counts_the_open_joints():
    b = Building()
    corner(b)
    wall_between(b, "C", (2000, 335), (2000, 3000), PLASTERED)
    wall_between(b, "Apart", (0, 9000), (2000, 9000))
    notes = [each.notes for each in wallwright.convert(b.ifc, "elemented")]
    assert notes[3] == ()
    assert all("2 joints" in note and "`--join`" in note for (note,) in notes[:3])


def test_a_dry_run_joins_nothing():
    b = Building()
    corner(b)
    before = statements(b.ifc)
    assert "equal layers" in wallwright.convert(b.ifc, "elemented", join=True, dry_run=True)[0].notes[0]
    assert statements(b.ifc) == before


def test_a_take_off_with_join_is_that_of_the_joined_parts():
    b = Building()
    first, _ = corner(b, (*CAVITY[:2], ("Foil", 0), *CAVITY[2:]), height=2000)
    wall_between(b, "C", (2000, 335), (2000, 3000), PLASTERED, height=2400)
    b.opening(first, (300, -100, 900), (1300, 400, 2100))
    plain, expected = taken_off(b.ifc), taken_off(b.ifc, join=True)
    join(b, quantities=True)
    assert expected != plain
    for found in taken_off(b.ifc), taken_off(b.ifc, join=True):
        assert found == [pytest.approx(row) for row in expected]
    assert len(parts_of(b.ifc.by_type("IfcWall")[0])) == 4


@pytest.mark.parametrize("film", [0, 1e-6, 0.5])
def test_a_film_in_a_window_does_not_lengthen_a_mitred_layer(film):
    b = Building()
    first, _ = corner(b, height=2000)
    b.opening(first, (300, film, 900), (1300, 400, 2100))
    brick = 4 * 2.8 - 0.1 / 2 * 2  # its mitre is 2 m high
    assert taken_off(b.ifc, join=True)[0][:4] == pytest.approx(("A", "Brick", brick, brick - 1.2), abs=1e-4)


def test_a_mesh_is_not_grazed_by_what_the_next_layer_loses():
    b = Building("IFC2X3")
    b.wall("A", ifc_class="IfcWall", layers=PLASTERED, body=b.mesh_box((0, 0, 0), (4000, 170, 2800)))
    wall_between(b, "B", (4000, 170), (4000, 3000), CAVITY[::-1], height=2200, base=200)
    join(b)
    assert len(b.ifc.by_type("IfcFacetedBrep")) >= 3
    for shell in b.ifc.by_type("IfcFacetedBrep"):
        across = {round(x.Coordinates[1], 4) for x in b.ifc.traverse(shell) if x.is_a("IfcCartesianPoint")}
        assert all(high - low > 0.01 for low, high in pairwise(sorted(across)))


def test_an_overlap_of_single_layers_that_must_stay_has_a_note():
    b, concrete = Building(), (("Concrete", 200),)
    wall_between(b, "A", (0, 0), (4000, 0), concrete)
    b.opening(wall_between(b, "B", (2000, 100), (2000, 3000), concrete), (50, -10, 0), (950, 210, 2000))
    notes = [" ".join(each.notes) for each in wallwright.convert(b.ifc, "elemented", join=True)]
    assert ["an opening of" in each for each in notes] == [True, True]


def test_a_layer_that_is_notched_right_to_its_far_face_is_two_profiles():
    notched = plans.within([(0, 0), (2, 0), (2, 0.01), (1.01, 0.01), (1, 1e-7), (0.99, 0.01), (0, 0.01)])
    assert [each.area for each in plans.regions_in(notched)] == pytest.approx([0.00995] * 2, abs=1e-6)


@pytest.mark.parametrize("line", ["Brick = 101", "Brick = 1.5", 'Brick = "high"', "Brick = 1\nbrick = 2"])
def test_priorities_in_the_settings_are_checked(tmp_path, line):
    path = tmp_path / "wallwright.toml"
    path.write_text(f"[priorities]\n{line}\n")
    with pytest.raises(wallwright.WallwrightError, match=r'priorities: "Brick"'):
        read_settings(path)


def test_the_shared_cases(shared):
    model = wallwright.open(shared / "cases" / "butt-corner.ifc")
    expected = taken_off(model, join=True)
    wallwright.convert(model, "elemented", join=True)
    found = cubic_metres(model.ifc)
    assert (found["Brick"], found["Plaster"]) == pytest.approx((1.725, 0.238), abs=5e-4)
    assert taken_off(model) == [pytest.approx(row) for row in expected]
    model = wallwright.open(shared / "cases" / "tee-with-priorities.ifc")
    wallwright.convert(model, "elemented", join=True)
    assert is_one_piece(pieces(model.ifc), "Block")


def test_a_layer_that_reaches_round_a_joint_of_three_raises_no_finding():
    b = Building()
    b.wall("A", length=3000, layers=CAVITY, at=(0, -167.5, 0))
    b.wall("B", length=2000, layers=CAVITY, offset=-167.5, at=(400, 167.5, 150), degrees=61.4)
    wall_between(b, "C", (567.5, -2000), (567.5, -167.5))
    inside_out = wallwright.Settings(select=("wall-inside-out",))
    assert not wallwright.check(b.ifc, inside_out)
    wallwright.convert(b.ifc, "elemented", join=True)
    assert not wallwright.check(b.ifc, inside_out)
