"""Frames where joined walls meet, as the kernel draws them."""

import numpy as np
import pytest
import shapely
from manifold3d import Manifold, OpType

import wallwright
from building import Building
from converting import parts_of, statements
from frames import solid
from wallwright.framing.panels import Panel
from wallwright.framing.pieces import sheet_pieces

TIMBER = (("OSB", 12), ("Timber studs", 140), ("Plasterboard", 13))
PARTITION = (("Plasterboard", 13), ("Timber studs", 89), ("Plasterboard", 13))
METAL = (("Plasterboard", 12.5), ("Plasterboard", 12.5), ("Metal studs", 75), ("Plasterboard", 12.5))
HEIGHT = 2400


def corner_and_tee(schema="IFC4", unit="mm", outer=TIMBER, inner=PARTITION, is_mitred=False):
    """Return a wall along x, with a corner at its start and a branch from x = 1430 to its left."""
    b, thick = Building(schema, unit), sum(t for _, t in outer)
    sizes = {"height": HEIGHT, "layers": outer}
    if is_mitred:
        south = b.extrusion([(0, 0), (2600, 0), (2600, thick), (thick, thick)], HEIGHT)
        west = b.extrusion([(0, 0), (1500, 0), (1500 - thick, thick), (0, thick)], HEIGHT)
        b.wall("South", length=2600, body=south, **sizes)
        b.wall("West", length=1500, body=west, at=(0, 1500, 0), degrees=-90, **sizes)
    else:
        b.wall("South", length=2600, **sizes)
        b.wall("West", length=1500 - thick, at=(0, 1500, 0), degrees=-90, **sizes)
    b.wall("Branch", length=1000, height=HEIGHT, layers=inner, at=(1430, thick + 1000, 0), degrees=-90)
    return b


def joined(b, framing, **options):
    results = wallwright.convert(b.ifc, "elemented", framing=framing, join=True, **options)
    assert {result.status for result in results} == {"converted"}, [result.reason for result in results]
    return results


def pieces(b):
    """Return the wall's name, the role and the solid of each part."""
    return [(w.Name, p.Name, solid(p, openings=False)) for w in b.ifc.by_type("IfcWall") for p in parts_of(w)]


def boxes(found, wall=None, role=""):
    """Return the boxes in millimetres of the pieces whose role ends so, as lowest and highest corners."""
    chosen = (each for name, own, each in found if wall in (None, name) and own.endswith(role))
    return [np.round(np.reshape(each.bounding_box(), (2, 3)) * 1000, 1) for each in chosen]


def contact(first, second):
    """Return the sides of the face in which two boxes touch, or None."""
    shared = np.minimum(first[1], second[1]) - np.maximum(first[0], second[0])
    return sorted(shared)[1:] if abs(shared.min()) < 0.7 else None


def assert_sound(b, whole, slack=2e-4):
    solids = [each for *_, each in pieces(b)]
    together = Manifold.batch_boolean(solids, OpType.Add)
    assert sum(each.volume() for each in solids) == pytest.approx(together.volume(), rel=1e-5)
    assert together.volume() == pytest.approx(whole.volume(), rel=slack)
    assert (together - whole).volume() < 1e-5 * whole.volume()
    assert not wallwright.check(b.ifc)


def bodies(b):
    return {wall.Name: solid(wall) for wall in b.ifc.by_type("IfcWall")}


def filled(b):
    return Manifold.batch_boolean(list(bodies(b).values()), OpType.Add)


@pytest.mark.parametrize(
    ("schema", "unit", "framing", "given"),
    [
        ("IFC2X3", "ft", "us-16", {}),
        ("IFC4", "mm", "metric-600", {"outer": METAL, "inner": METAL}),
        ("IFC4X3", "m", "us-24", {"is_mitred": True}),
    ],
)
def test_frames_touch_with_a_stud_behind_and_every_edge_of_a_lining_is_backed(schema, unit, framing, given):
    b = corner_and_tee(schema, unit, **given)
    whole, before = filled(b), bodies(b)
    joined(b, framing)
    assert_sound(b, whole, slack=0.003 if "inner" in given else 2e-4)

    found = pieces(b)
    for other in "West", "Branch":
        faces = (contact(a, c) for a in boxes(found, "South", "stud") for c in boxes(found, other, "stud"))
        assert any(face and face[0] > 30 and face[1] > 2000 for face in faces), other

    studs = boxes(found, role="stud")
    for low, high in (box for box in boxes(found, role="Sheet") if box[1, 2] - box[0, 2] > 1000):
        along = int(high[1] - low[1] > high[0] - low[0])
        for edge, inward in (low[along], 1), (high[along], -1):
            # The edge may pass the last stud by the boards that it covers at an outer corner.
            point = (low + high) / 2
            point[along] = edge + inward * 15
            gaps = (np.maximum(np.maximum(a - point, point - c), 0) for a, c in studs)
            assert any(gap[along] <= 10 * is_outer(point) and gap[1 - along] < 20 for gap in gaps), point

    state = statements(b.ifc)
    assert {r.status for r in wallwright.convert(b.ifc, "elemented", framing=framing, join=True)} == {
        "unchanged"
    }
    assert statements(b.ifc) == state
    assert {(r.status, r.losses) for r in wallwright.convert(b.ifc, "standard")} == {("converted", ())}
    for name, body in bodies(b).items():
        assert (body - before[name]).volume() + (before[name] - body).volume() < 1e-7


def is_outer(point):
    return max(point[:2]) < 30


def upper_plates(b):
    """Return where the upper top plates of each wall lie in plan, as (x from, y from, x to, y to)."""
    found = pieces(b)
    return {
        name: sorted(
            tuple(box[:, :2].ravel()) for box in boxes(found, name, "Top plate") if box[1, 2] == HEIGHT
        )
        for name in ("South", "West", "Branch")
    }


def test_double_top_plates_lap_at_a_corner_and_at_a_tee():
    b = corner_and_tee()
    joined(b, "us-16")
    assert upper_plates(b) == {
        "South": [(152, 12, 1443, 152), (1532, 12, 2600, 152)],
        "West": [(12, 12, 152, 1500)],
        "Branch": [(1443, 12, 1532, 1165)],
    }
    lower = [box for box in boxes(pieces(b), "South", "Top plate") if box[1, 2] < HEIGHT]
    assert [tuple(box[:, 0]) for box in lower] == [(12, 2600)]


def test_a_lower_branch_has_nothing_to_lap_over():
    b = Building()
    b.wall("South", length=2600, height=HEIGHT, layers=TIMBER)
    b.wall("Branch", length=1000, height=2000, layers=PARTITION, at=(1430, 1165, 0), degrees=-90)
    whole = filled(b)
    joined(b, "us-16")
    assert_sound(b, whole)
    assert upper_plates(b)["South"] == [(0, 12, 2600, 152)]


def test_a_wall_that_goes_back_alone_takes_its_lap_with_it():
    b = corner_and_tee(outer=[("Timber studs", 140)], inner=[("Timber studs", 89)])
    joined(b, "us-16")
    assert len(upper_plates(b)["South"]) == 2
    wallwright.convert(b.ifc, "standard", walls="IfcWall, Name=Branch")
    assert upper_plates(b)["South"] == [(140, 0, 2600, 140)]
    assert not wallwright.check(b.ifc)


def test_frames_that_were_made_apart_are_joined_as_they_would_have_been_at_first():
    b, direct = corner_and_tee(), corner_and_tee()
    wallwright.convert(b.ifc, "elemented", framing="metric-600")
    joined(b, "us-16")
    joined(direct, "us-16")
    assert sorted(map(str, boxes(pieces(b)))) == sorted(map(str, boxes(pieces(direct))))


def test_a_joined_frame_keeps_its_joints_when_a_window_is_put_in():
    b = corner_and_tee()
    joined(b, "us-16")
    plates, backers = upper_plates(b), boxes(pieces(b), "South", "Backer stud")
    b.opening(b.ifc.by_type("IfcWall")[0], (500, -100, 900), (1100, 300, 1900), filling="IfcWindow")
    assert len(wallwright.fix(b.ifc, unsafe=True).changes) == 1
    assert upper_plates(b) == plates
    assert np.array_equal(boxes(pieces(b), "South", "Backer stud"), backers)
    assert not wallwright.check(b.ifc)


def test_of_two_branches_that_end_at_one_place_only_one_laps():
    b = Building()
    for name, x, y, degrees in ("South", 0, 0, 0), ("Branch", 600, 1315, -90), ("West", 600, 0, -90):
        b.wall(name, length=1200, height=HEIGHT, layers=PARTITION, at=(x, y, 0), degrees=degrees)
    whole = filled(b)
    assert not [note for result in joined(b, "us-16") for note in result.notes if "left as it is" in note]
    assert_sound(b, whole)
    plates = upper_plates(b)
    assert plates["South"] == [(0, 13, 613, 102), (702, 13, 1200, 102)]
    assert sorted(each[3] - each[1] for each in plates["West"] + plates["Branch"]) == [1213, 1213 + 89]


def test_a_frame_that_ends_askew_touches_with_a_wedge_that_is_ripped_from_a_stud():
    b, shift = Building(), 115 / np.tan(np.radians(80))
    b.wall("South", length=1800, height=1200, layers=PARTITION)
    body = b.extrusion([(0, 0), (1000, 0), (1000, 115), (-shift, 115)], 1200)
    b.wall("Branch", length=1000, layers=PARTITION, body=body, at=(900, 115, 0), degrees=80)
    joined(b, "metric-600")
    (wedge,) = (each for _, role, each in pieces(b) if role == "Corner post")
    assert wedge.volume() == pytest.approx(0.089**2 / np.tan(np.radians(80)) / 2 * 1.2, rel=0.01)
    assert wedge.bounding_box()[1] == pytest.approx(0.102, abs=1e-4)
    assert {row.section for row in wallwright.takeoff(b.ifc).stock} == {(0.045, 0.089)}


def test_laps_for_other_plates_are_stepped_round_until_the_walls_are_joined_again():
    b = corner_and_tee()
    whole = filled(b)
    joined(b, "us-16")
    results = wallwright.convert(b.ifc, "elemented", framing="metric-600")
    assert all("`--join` renews" in " ".join(result.notes) for result in results)
    assert_sound(b, whole)
    joined(b, "metric-600")
    assert upper_plates(b)["South"] == [(12, 12, 2600, 152)]


def test_a_sheet_with_a_window_keeps_a_slight_bevel_against_a_frame_that_ends_askew():
    b, slope = Building(), np.tan(np.radians(5))
    wall = b.wall("South", length=2400, height=HEIGHT, layers=PARTITION)
    b.opening(wall, (300, -100, 900), (500, 200, 1100))
    body = b.extrusion([(0, 0), (1000, 0), (1000, 115), (115 * slope, 115)], HEIGHT)
    b.wall("Branch", length=1000, layers=PARTITION, body=body, at=(1150, 115, 0), degrees=95)
    assert not [note for result in joined(b, "metric-600") for note in result.notes if "left as" in note]
    solids = [each for *_, each in pieces(b)]
    assert sum(each.volume() for each in solids) - Manifold.batch_boolean(solids, OpType.Add).volume() < 2e-6


def test_the_tip_of_a_bevel_past_the_last_whole_sheet_is_no_sheet():
    b = Building()
    b.wall(
        length=2402, layers=PARTITION, body=b.extrusion([(0, 0), (2402, 0), (1972, 115), (0, 115)], HEIGHT)
    )
    joined(b, "metric-600")
    assert min(high[0] - low[0] for low, high in boxes(pieces(b), role="Sheet")) > 100
    assert not wallwright.check(b.ifc)


def test_a_crumb_of_a_lining_is_no_sheet():
    face = shapely.MultiPolygon([shapely.box(0, 0, 1, 2), shapely.box(1.01, 0, 1.0105, 0.0005)])
    sheets = sheet_pieces(Panel(0.0, 0.0125, face, (), face, ()), (0.0, 0.0), wallwright.FramingSettings())
    assert [each.size for each in sheets] == [pytest.approx((0.0125, 1, 2))]
