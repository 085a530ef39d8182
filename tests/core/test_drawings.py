"""What the drawings of a take-off show, against the sizes that their walls were built with."""

import itertools

import pytest

import wallwright
from building import LAYERS, Building
from frames import STUD_WALL, foreign_frame, framed, gable, stud_wall
from wallwright.reports.measures import measures_for
from wallwright.reports.takeoff.lettering import spread
from wallwright.reports.takeoff.wall_sheet import sheet_of

PLATES = [("Plate", None, (0, 0, z), (1250, 100, z + 50)) for z in (0, 2350)]


def studs(*tags):
    return [("Stud", tag, (600 * n, 0, 50), (600 * n + 50, 100, 2350)) for n, tag in enumerate(tags)]


def drawings(building):
    return wallwright.takeoff(building.ifc, drawings=True).drawings


def sheet(building, units="metric"):
    [frame] = drawings(building).frames
    return sheet_of(1, frame, measures_for(units))


def cut_rows(sheet):
    return [tuple(row) for column in sheet.columns for row in column[1:]]


def figures(sheet, is_turned):
    return [label.text for label in sheet.elevation.figures if label.is_turned == is_turned]


def test_nothing_is_drawn_unless_it_is_asked_for():
    assert wallwright.takeoff(Building().ifc).drawings is None


@pytest.mark.parametrize(("unit", "degrees"), [("mm", 0), ("ft", 125)])
def test_a_sheet_has_the_sizes_that_a_framer_sets_out(unit, degrees):
    building = Building(unit=unit)
    wall = stud_wall(building, at=(5000, 700, 300), degrees=degrees)
    building.opening(wall, (1300, -100, 0), (2200, 200, 2130))
    found = sheet(framed(building))
    assert found.size == "3600 × 2400 mm"
    assert found.openings[1:] == [["RO1", "900", "2130", "1300", "0"]]
    # Studs are 45 thick and centred on multiples of 600. A jack and a king stand on each side of the door.
    running = ["0", "577.5", "1210", "1255", "1777.5", "2200", "2245", "2377.5", "2977.5", "3555"]
    assert set(running) <= set(figures(found, is_turned=True))
    assert {"2130", "2355", "3600"} <= set(figures(found, is_turned=False))
    assert ("2", "45 × 95", "2085", "Jack stud") in [row[1:] for row in cut_rows(found)]


def test_each_piece_is_marked_and_the_sheets_add_up_to_the_cut_list():
    building = Building()
    gable(building)
    for at in (1000, 2000):
        stud_wall(building, at=(0, at, 0))
    takeoff = wallwright.takeoff(framed(building).ifc, drawings=True)
    frames = takeoff.drawings.frames
    drawn = [member.timber for frame in frames for member in frame.members for _ in frame.sites]
    assert sorted(drawn) == sorted(
        (c.material, c.section, c.length) for c in takeoff.cuts for _ in range(c.count)
    )
    tags = {each.Tag for each in (*building.ifc.by_type("IfcMember"), *building.ifc.by_type("IfcBeam"))}
    sheets = [sheet_of(1, frame, measures_for("metric")) for frame in frames]
    assert {row[0] for each in sheets for row in cut_rows(each)} == tags
    assert {label.text.rpartition(" ")[2] for each in sheets for label in each.elevation.marks} >= tags


def test_equal_walls_share_a_drawing_and_a_moved_window_does_not():
    building = Building()
    for number, (name, left) in enumerate((("A", 1000), ("B", 1010), ("C", 1000))):
        wall = stud_wall(building, name, at=(10_000 * number, 0, 0), degrees=90 * number)
        building.opening(wall, (left, -100, 900), (left + 900, 200, 2000))
    sites = [
        [(site.name, site.seen_from) for site in frame.sites] for frame in drawings(framed(building)).frames
    ]
    assert sites == [[("A", "south"), ("C", "north")], [("B", "east")]]


def test_a_gable_gives_the_angle_of_each_bevel():
    building = Building()
    gable(building)
    uses = {row[4] for row in cut_rows(sheet(framed(building)))}
    assert {"End stud, cut at 45°", "Raked plate, cut at 45°", "Sole plate"} <= uses


def test_service_holes_are_given_from_the_foot_of_the_stud():
    building = Building()
    stud_wall(building)
    found = sheet(framed(building, wallwright.FramingSettings(service_holes=True, hole_height_mm=450)))
    assert any(row[4].endswith("hole at 405") for row in cut_rows(found))


def test_a_sheet_warns_of_an_opening_that_the_frame_does_not_leave_clear():
    building = Building()
    building.opening(stud_wall(building))
    [wall] = framed(building).ifc.by_type("IfcWall")
    building.opening(wall, (2700, -100, 900), (3300, 200, 2000))
    assert sheet(building).obstructed == ["RO2"]


def test_a_frame_stands_as_it_does_in_the_world_whichever_way_its_own_axes_point():
    building = Building()
    lying = [
        (n, t, (a[0], a[2], a[1]), (b[0], b[2], b[1])) for n, t, a, b in (*PLATES, *studs("S", "S", "S"))
    ]
    wall = foreign_frame(building, lying, axis=None)
    wall.ObjectPlacement.RelativePlacement = building.position(z=(0, -1, 0))
    found = sheet(building)
    assert (found.size, found.frame.sites[0].seen_from) == ("1250 × 2400 mm", "south")


def test_a_niche_in_the_lining_is_no_rough_opening():
    building = Building()
    building.opening(stud_wall(building), (1000, -100, 900), (1400, 15, 1200))
    assert sheet(framed(building)).openings == []


@pytest.mark.parametrize(
    ("tags", "marks"),
    [
        (("A", "A", "B"), {"A": "2", "B": "1", "M1": "2"}),
        ((None, None, None), {"M1": "3", "M2": "2"}),
        (("348001", "348002", "348003"), {"M1": "3", "M2": "2"}),
        (("M1", "M1", "M1"), {"M1": "3", "M2": "2"}),
    ],
)
def test_another_programs_pieces_keep_their_marks_or_get_some(tags, marks):
    building = Building()
    foreign_frame(building, [*PLATES, *studs(*tags)])
    found = sheet(building)
    assert {row[0]: row[1] for row in cut_rows(found)} == marks
    assert figures(found, is_turned=True) == ["0", "600", "1200", "2400"]


def test_a_mark_that_stands_for_two_sizes_is_replaced():
    building = Building()
    foreign_frame(building, [("Plate", "X", *PLATES[0][2:]), *studs("X", "X", "X")])
    assert [row[:4] for row in cut_rows(sheet(building))] == [
        ("M1", "3", "50 × 100", "2300"),
        ("M2", "1", "50 × 100", "1250"),
    ]


def test_meshes_in_one_member_are_drawn_one_by_one_without_an_axis():
    building = Building()
    meshes = [building.mesh_box(low, high) for _, _, low, high in studs(None, None, None)]
    foreign_frame(building, [*PLATES, ("Studs", None, meshes)], axis=None)
    assert figures(sheet(building), is_turned=True) == ["0", "600", "1200", "2400"]


def test_the_space_under_a_header_is_an_opening_and_its_plies_share_a_label():
    building = Building()
    jacks = [("Jack", "J", (x, 0, 50), (x + 50, 100, 2150)) for x in (100, 1100)]
    plies = [("Header", "H", (100, y, 2150), (1150, y + 40, 2350)) for y in (0, 60)]
    foreign_frame(building, [*PLATES, *jacks, *plies])
    found = sheet(building)
    assert "read from the gaps" in found.frame.caveats[0]
    assert found.openings[1:] == [["RO1", "950", "2100", "150", "50"]]
    assert "(2) H" in [label.text for label in found.elevation.marks]
    assert {row[4] for row in cut_rows(found) if row[0] == "H"} == {
        "Header, at the near face",
        "Header, at the far face",
    }


def test_wide_bays_under_noggins_are_no_openings():
    building = Building()
    stud_wall(building)
    assert sheet(framed(building, wallwright.FramingSettings(spacing_mm=1200))).openings == []


def test_each_leaf_of_a_double_wall_is_drawn():
    building = Building()
    second = [("Stud", None, (x, 150, 0), (x + 50, 250, 2400)) for x in (300, 900)]
    foreign_frame(building, [*PLATES, *studs(None, None, None), *second])
    frames = drawings(building).frames
    assert [(frame.sites[0].leaf, len(frame.members)) for frame in frames] == [(1, 5), (2, 2)]


def test_a_curved_frame_is_unrolled():
    building = Building()
    foreign_frame(
        building, [("Plate", None, building.ring(5000, 3000, 0, 100, 50))], length=3000, radius=5000
    )
    found = sheet(building)
    assert (found.size, "unrolled" in found.frame.caveats[0]) == ("3000 × 50 mm", True)


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_no_label_overlaps_another_in_a_crowd(units):
    building = Building()
    stubs = [
        ("Block", f"B{x}{z}", (20 * x, 0, 50 + 60 * z), (20 * x + 20, 100, 110 + 60 * z))
        for x in range(10)
        for z in range(8)
    ]
    foreign_frame(building, [("Plate", None, (0, 0, 0), (30_000, 100, 50)), *stubs])
    drawing = sheet(building, units).elevation
    assert len(drawing.marks) == 81
    pairs = itertools.combinations([*drawing.marks, *drawing.figures], 2)
    assert [(a.text, b.text) for a, b in pairs if a.area.meets_any([b.area])] == []


def test_crowded_figures_move_apart_about_their_middle():
    assert spread([0, 100, 100, 103, 200], gap=10) == [0, 91, 101, 111, 200]


def test_a_type_has_one_section_whether_its_walls_are_solid_or_in_parts():
    building = Building()
    cavity = (("Brick", 100), (None, 50), ("Block", 140))
    walls = [building.wall(layers=cavity), building.elemented_wall(layers=cavity[::-1], at=(0, 1000, 0))]
    building.add_type(*walls)
    building.wall(at=(0, 2000, 0)).ObjectType = "Untyped"
    found = [(each.wall_type, each.walls, each.layers) for each in drawings(building).build_ups]
    assert found == [
        ("Type", 2, (("Brick", "Brick", 0.1), ("Air gap", None, 0.05), ("Block", "Block", 0.14))),
        ("Untyped", 1, tuple((name, name, thickness / 1000) for name, thickness in LAYERS)),
    ]


def test_a_section_keeps_its_membrane_through_a_conversion():
    building = Building()
    building.wall(layers=(("Brick", 100), (None, 50), ("Foil", 0), ("Block", 140)))
    for _ in ("solid", "in parts"):
        [build_up] = drawings(building).build_ups
        assert [layer.name for layer in build_up.layers] == ["Brick", "Air gap", "Foil", "Block"]
        wallwright.convert(building.ifc, "elemented")


def test_the_section_of_a_frame_names_its_studs_and_its_insulation():
    building = Building()
    stud_wall(building)
    [build_up] = drawings(framed(building)).build_ups
    assert [layer.thickness * 1000 for layer in build_up.layers] == [thickness for _, thickness in STUD_WALL]
    assert [layer.name for layer in build_up.layers] == [
        "Plasterboard",
        "Insulation + Timber studs",
        "Plasterboard",
    ]
