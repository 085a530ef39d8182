"""The layout of a stud wall. Lengths in these tests are millimetres."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest
import shapely

from wallwright.framing.elevation import Elevation
from wallwright.framing.layout import lay_out
from wallwright.framing.members import Box, Role
from wallwright.framing.openings import Trouble
from wallwright.framing.sheets import sheet_cells
from wallwright.settings.framing import PRESETS

METRIC, US = PRESETS["metric-600"], PRESETS["us-16"]


def polygon(*corners):
    return shapely.Polygon([(x / 1000, y / 1000) for x, y in corners])


def box(left, bottom, right, top):
    return polygon((left, bottom), (right, bottom), (right, top), (left, top))


def frame(*voids, length=4000, height=2400, outline=None, junctions=(), settings=METRIC):
    junctions = tuple(Box(left / 1000, 0, right / 1000, height / 1000) for left, right in junctions)
    elevation = Elevation(outline or box(0, 0, length, height), voids, junctions)
    layout = lay_out(elevation, settings)
    assert_sound(elevation, layout, settings)
    return layout


def boxes(layout, role):
    return sorted(tuple(round(each * 1000, 1) for each in m.box) for m in layout.members if m.role == role)


def centres(layout, role):
    return [round((left + right) / 2, 1) for left, _, right, _ in boxes(layout, role)]


def troubles(layout):
    return [caution.trouble for caution in layout.cautions]


def assert_sound(elevation, layout, settings):
    material = elevation.outline.difference(shapely.union_all(elevation.voids))
    members = [shapely.Polygon(member.outline) for member in layout.members]
    assert all(shapely.is_valid(members))
    assert all(bay.shape.minimum_clearance > 1e-7 for bay in layout.bays), "a bay touches itself"
    pieces = members + [bay.shape for bay in layout.bays]
    cores = shapely.buffer(pieces, -1e-4)
    first, second = shapely.STRtree(cores).query(cores, predicate="intersects")
    assert all(first == second), "pieces overlap"
    assert all(material.covers(core) for core in cores if not core.is_empty), "outside, or in an opening"
    assert sum(shapely.area(pieces)) == pytest.approx(material.area, rel=1e-3, abs=1e-4)
    for bay in layout.bays:
        assert not holds_rectangle(bay.shape, settings.spacing + 1e-4, 2 * settings.thickness), "wide bay"
    hung = [c.opening for c in layout.cautions if c.trouble == Trouble.HUNG_LINTEL]
    for lintel in (member.box for member in layout.members if member.role == Role.LINTEL):
        assert is_borne(lintel, layout, settings) or any(max(lintel.apart(each)) < 1e-6 for each in hung)


def holds_rectangle(bay, width, height):
    left, bottom, right, top = bay.bounds
    if right - left < width or top - bottom < height:
        return False
    for n in range(21):
        y = bottom + (top - bottom - height) * n / 20
        blocked = shapely.get_parts(shapely.box(left - 1, y, right + 1, y + height).difference(bay))
        spans = sorted(part.bounds[::2] for part in blocked)
        if any(start - max(e for _, e in spans[:n]) > width for n, (start, _) in enumerate(spans) if n):
            return True
    return False


def is_borne(lintel, layout, settings):
    jacks = [m.box for m in layout.members if m.role == Role.JACK and abs(m.box.top - lintel.bottom) < 1e-4]
    under = [j for j in jacks if j.left > lintel.left - 1e-4 and j.right < lintel.right + 1e-4]
    reach = 4 * settings.thickness
    return len(under) > 1 and all(
        any(abs((j.left + j.right) / 2 - end) < reach for j in under) for end in (lintel.left, lintel.right)
    )


def random_wall(seed):
    dice = random.Random(seed)
    # Round numbers make edges coincide, and others make them miss by a hair.
    step = dice.choice([100, 5, 0.01])

    def between(low, high):
        return round(dice.uniform(low, high) / step) * step

    length, height = between(100, 1500) if dice.random() < 0.15 else between(1500, 14000), between(600, 5000)
    x, other, rise = between(0.2 * length, 0.8 * length), between(500, 5000), between(100, 3000)
    arch = [(length * (1 - n / 60), height + 0.15 * length * math.sin(math.pi * n / 60)) for n in range(61)]
    top = dice.choice(
        [
            [(length, height), (0, height)],
            [(length, other), (0, height)],
            [(length, other), (x, max(height, other) + rise), (0, height)],
            [(length, other), (x, other), (x, height), (0, height)],
            [(length, height), (x, height), (0, other)],
            [(length, height), (x, 400), (0, other)],
            [(x, height)],
            [(length - min(300, length / 2), height), (0, height)],
            arch,
        ]
    )
    drop, y = between(100, 900), between(0.2 * length, 0.8 * length)
    bottom = dice.choice(
        [[(0, 0), (length, 0)]] * 3
        + [[(0, -drop), (length, 0)], [(0, 0), (y, 0), (y, -drop), (length, -drop)]]
    )
    voids = []
    for _ in range(dice.randrange(6)):
        left, sill = between(-200, length), dice.choice([0, -50, 900, between(0, height)])
        right, head = left + between(100, 2800), sill + between(100, 2300)
        shapes = [box(left, sill, right, head)] * 5 + [
            polygon((left, sill), (right, sill), (right, head + 400), (left, head)),
            shapely.Point(left / 1000, head / 1000).buffer((right - left) / 4000),
        ]
        voids.append(dice.choice(shapes))
    starts = [between(0, length) / 1000 for _ in range(dice.randrange(3))]
    junctions = tuple(Box(start, 0, start + 0.125, 2.4) for start in starts)
    outline = shapely.make_valid(polygon(*bottom, *top)).buffer(0)
    return Elevation(outline, tuple(voids), junctions), dice.choice(list(PRESETS.values()))


@pytest.mark.parametrize("seed", range(250))
def test_any_wall_is_framed_soundly(seed):
    elevation, settings = random_wall(seed)
    assert_sound(elevation, lay_out(elevation, settings), settings)


def test_studs_stand_on_the_grid_and_the_last_bay_takes_the_rest():
    layout = frame()
    assert boxes(layout, Role.SOLE_PLATE) == [(0, 0, 4000, 45)]
    assert boxes(layout, Role.TOP_PLATE) == [(0, 2355, 4000, 2400)]
    assert boxes(layout, Role.END_STUD) == [(0, 45, 45, 2355), (3955, 45, 4000, 2355)]
    assert centres(layout, Role.STUD) == [600, 1200, 1800, 2400, 3000, 3600]
    assert {(b[1], b[3]) for b in boxes(layout, Role.NOGGIN)} == {(1177.5, 1222.5)}
    assert len(layout.bays) == 14
    assert not layout.cautions


def test_a_window_has_jacks_kings_a_lintel_a_sill_and_cripples_on_the_grid():
    layout = frame(box(1000, 900, 2000, 2000))
    assert boxes(layout, Role.JACK) == [(955, 45, 1000, 2000), (2000, 45, 2045, 2000)]
    assert boxes(layout, Role.KING) == [(910, 45, 955, 2355), (2045, 45, 2090, 2355)]
    assert boxes(layout, Role.LINTEL) == [(955, 2000, 2045, 2145)]
    assert boxes(layout, Role.SILL) == [(1000, 855, 2000, 900)]
    assert centres(layout, Role.CRIPPLE) == [1200, 1200, 1800, 1800]
    assert centres(layout, Role.STUD) == [600, 2400, 3000, 3600]
    assert len(boxes(layout, Role.SOLE_PLATE)) == 1


@pytest.mark.parametrize("drawn_in_outline", [False, True])
def test_a_door_cuts_the_sole_plate_and_has_no_sill(drawn_in_outline):
    door = box(1000, 0, 1900, 2100)
    layout = frame(outline=box(0, 0, 4000, 2400).difference(door)) if drawn_in_outline else frame(door)
    assert boxes(layout, Role.SOLE_PLATE) == [(0, 0, 1000, 45), (1900, 0, 4000, 45)]
    assert boxes(layout, Role.LINTEL) == [(955, 2100, 1945, 2245)]
    assert not boxes(layout, Role.SILL)


@pytest.mark.parametrize(
    ("span", "depth", "jacks", "warned"),
    [(1200, 145, 1, False), (1201, 195, 2, False), (2400, 245, 2, False), (2500, 245, 3, True)],
)
def test_the_span_chooses_the_lintel(span, depth, jacks, warned):
    layout = frame(box(700, 900, 700 + span, 2000))
    assert boxes(layout, Role.LINTEL) == [(700 - 45 * jacks, 2000, 700 + span + 45 * jacks, 2000 + depth)]
    assert len(boxes(layout, Role.JACK)) == 2 * jacks
    assert troubles(layout) == [Trouble.WIDE_SPAN] * warned


def test_an_opening_within_one_bay_gets_only_a_flat_head_and_sill():
    layout = frame(box(700, 1500, 1100, 1900))
    assert boxes(layout, Role.HEAD) == [(622.5, 1900, 1177.5, 1945)]
    assert boxes(layout, Role.SILL) == [(622.5, 1455, 1177.5, 1500)]
    assert not {Role.LINTEL, Role.JACK, Role.KING} & {member.role for member in layout.members}


@pytest.mark.parametrize(
    ("gap", "lintels", "kings", "jacks", "sills"),
    [(180, 2, 4, 4, 2), (150, 2, 3, 4, 2), (100, 1, 2, 6, 2), (50, 1, 2, 5, 2), (30, 1, 2, 4, 1)],
)
def test_a_close_pair_shares_a_king_then_a_lintel_then_all(gap, lintels, kings, jacks, sills):
    layout = frame(box(1000, 900, 1700, 2000), box(1700 + gap, 900, 2500, 2000))
    counts = Counter(member.role for member in layout.members)
    assert [counts[r] for r in (Role.LINTEL, Role.KING, Role.JACK, Role.SILL)] == [
        lintels,
        kings,
        jacks,
        sills,
    ]


def test_near_an_end_the_end_stud_is_the_king():
    layout = frame(box(110, 0, 1000, 2100))
    assert boxes(layout, Role.LINTEL) == [(45, 2100, 1045, 2245)]
    assert centres(layout, Role.KING) == [1067.5]
    assert not layout.cautions


@pytest.mark.parametrize("left", [60, 20, 0, -100])
def test_without_room_for_a_jack_the_lintel_is_hung(left):
    assert troubles(frame(box(left, 0, 1000, 2100))) == [Trouble.HUNG_LINTEL]


def test_low_headroom_trims_the_lintel():
    layout = frame(box(1000, 0, 1900, 2255))
    assert boxes(layout, Role.LINTEL) == [(955, 2255, 1945, 2355)]
    assert troubles(layout) == [Trouble.TRIMMED_LINTEL]


def test_without_headroom_kings_carry_the_top_plate():
    layout = frame(box(1000, 0, 1900, 2340))
    assert troubles(layout) == [Trouble.NO_LINTEL]
    assert centres(layout, Role.KING) == [977.5, 1922.5]


def test_cripples_shorter_than_they_are_thick_are_left_out():
    assert not boxes(frame(box(1000, 0, 1900, 2170)), Role.CRIPPLE)


def test_an_opening_of_full_height_makes_two_walls():
    layout = frame(box(1000, 0, 1900, 2400))
    assert centres(layout, Role.END_STUD) == [22.5, 977.5, 1922.5, 3977.5]
    assert not layout.cautions


def test_a_stud_ousted_from_the_grid_stands_beside_the_obstacle():
    assert centres(frame(length=3640), Role.STUD)[-2:] == [3000, 3572.5]
    assert centres(frame(length=3610), Role.STUD)[-1] == 3000


def test_a_sheet_joint_keeps_its_backing():
    # The king stands from 1210 to 1255, and a backer keeps the bay before it narrow.
    layout = frame(box(1300, 900, 2200, 2000), junctions=[(800, 900)])
    assert 1187.5 in centres(layout, Role.STUD)


def test_short_walls():
    assert [m.role for m in frame(length=80).members] == [Role.POST]
    assert [m.role for m in frame(length=600).members if m.is_upright] == [Role.END_STUD] * 2


def test_gable_studs_are_bevelled_and_measured_to_the_long_point():
    layout = frame(outline=polygon((0, 0), (4800, 0), (4800, 2400), (2400, 4200), (0, 2400)))
    rakes = [m for m in layout.members if m.role == Role.RAKED_PLATE]
    assert [m.length for m in rakes] == pytest.approx([3 + 0.045 * 0.75] * 2)
    studs = {round(m.box.left * 1000 + 22.5): m.length for m in layout.members if m.role == Role.STUD}
    # The slope is 3 in 4, so the plate is 45 × 5 / 4 thick where it is cut plumb.
    assert studs[600] == pytest.approx((2400 + 622.5 * 0.75 - 56.25 - 45) / 1000)
    assert studs[2400] == pytest.approx((4200 - 56.25 - 45) / 1000)


def test_plates_are_mitred_where_the_slope_changes_and_the_stud_below_bears_on_both():
    layout = frame(outline=polygon((0, 0), (3600, 0), (3600, 3600), (1200, 3600), (0, 2400)))
    (stud,) = (m for m in layout.members if m.role == Role.STUD and m.box.left < 1.2 < m.box.right)
    assert len(stud.outline) == 5
    assert stud.box.top == pytest.approx(3.555)


def test_a_step_has_a_stud_under_the_end_of_each_plate():
    layout = frame(outline=polygon((0, 0), (4000, 0), (4000, 2000), (2000, 2000), (2000, 2400), (0, 2400)))
    assert (1955, 45, 2000, 2355) in boxes(layout, Role.END_STUD)
    assert (2000, 45, 2045, 1955) in boxes(layout, Role.STUD)


def test_a_corner_has_one_backer_and_a_junction_two():
    layout = frame(junctions=[(0, 250), (2000, 2125)])
    assert centres(layout, Role.BACKER) == [272.5, 1977.5, 2147.5]


def test_long_plates_are_spliced_over_studs_and_doubles_are_staggered():
    layout = frame(length=20000, height=2438.4, settings=US)
    plates = boxes(layout, Role.TOP_PLATE) + boxes(layout, Role.SOLE_PLATE)
    assert max(right - left for left, _, right, _ in plates) < 7315.3
    joints = [(left, bottom) for left, bottom, _, _ in plates if left]
    assert all(abs(math.remainder(left, 406.4)) < 0.1 for left, _ in joints)
    upper = sorted(left for left, bottom in joints if bottom)
    assert len(upper) >= 4
    assert min(b - a for a, b in pairwise(upper)) >= 610


def test_noggins_back_the_level_joints_of_sheets():
    def rows(settings):
        return sorted(
            {round((b[1] + b[3]) / 2, 1) for b in boxes(frame(height=3000, settings=settings), Role.NOGGIN)}
        )

    assert rows(METRIC) == [1200, 2400]
    assert rows(US) == [2438.4]


def test_sheets_are_ripped_to_whole_bays():
    cells = sheet_cells(Box(0.1, 0, 2.5, 2.8), (0, 0), replace(METRIC, spacing_mm=500))
    assert sorted({cell.right for cell in cells}) == pytest.approx([1, 2, 2.5])
    assert sorted({cell.top for cell in cells}) == pytest.approx([2.4, 2.8])
