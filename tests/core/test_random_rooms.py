"""Seeded random rooms: joining fills just what the Bodies did, once, whatever the order of the walls."""

import math
import random
from functools import partial

import numpy as np
import pytest

import wallwright
from building import SCHEMAS, UNITS, Building
from converting import layers_of, material_of, parts_of, volume
from rooms import CAVITY, PLASTERED, STUDS, assert_filled_once, bodies, pieces, prioritise, wall_between

ROOMS = 8
BUILD_UPS = (
    CAVITY,
    PLASTERED,
    STUDS,
    (("Render", 12), ("Insulation", 120), ("Concrete", 200)),
    (("Block", 115),),
)
HEIGHTS = 2800, 2800, 2800, 2400, 3100


def thickness(layers):
    return sum(each for _, each in layers)


def crossing(first, across, second, other):
    """Return the point at these distances to the left of two lines, each given by two points."""
    rows, sides = [], []
    for (start, end), distance in (first, across), (second, other):
        dx, dy = np.subtract(end, start) / math.dist(start, end)
        rows.append((-dy, dx))
        sides.append(distance + np.dot(rows[-1], start))
    return tuple(np.linalg.solve(rows, sides).tolist())


def draw_walls(draw):
    """Return the arguments of `wall_between` for a room of three to six walls, with partitions."""
    count, turn = draw.randint(3, 6), draw.uniform(0, math.tau)
    angles = [turn + math.tau * (n + draw.uniform(-0.12, 0.12)) / count for n in range(count)]
    corners = [(7000 * math.cos(angle), 7000 * math.sin(angle)) for angle in angles]
    lines = [(corners[n - 1], corners[n]) for n in range(count)]
    usual = draw.choice(BUILD_UPS)
    layers = [draw.choice([usual, draw.choice(BUILD_UPS)]) for _ in lines]
    starts, ends = {}, {}
    for n in range(count):
        a, b = thickness(layers[n - 1]), thickness(layers[n])
        # Where each wall's outer and inner face stop: mitred, butted either way, or both running through.
        ends[(n - 1) % count], starts[n] = (
            [crossing(lines[n - 1], u, lines[n], v) for u, v in points]
            for points in draw.choice(
                [
                    ([(0, 0), (a, b)], [(a, b), (0, 0)]),
                    ([(0, 0), (a, 0)], [(a, b), (a, 0)]),
                    ([(0, b), (a, b)], [(0, b), (0, 0)]),
                    ([(0, 0), (a, 0)], [(0, b), (0, 0)]),
                ]
            )
        )
    walls = [(*lines[n], layers[n], starts[n] + ends[n]) for n in range(count)]
    for line, through in zip(lines, layers, strict=True):
        if draw.random() < 0.6:
            foot = np.average(line, axis=0, weights=[draw.uniform(4, 6), 5])
            angle = math.atan2(*np.subtract(line[1], line[0])[::-1]) + math.radians(draw.uniform(55, 125))
            branch = tuple(foot), (foot[0] + 1300 * math.cos(angle), foot[1] + 1300 * math.sin(angle))
            own, depth = draw.choice(BUILD_UPS), thickness(through) * draw.choice([1, 1, 0.5])
            stops = (depth, 0), (1200, 0), (1200, thickness(own)), (depth, thickness(own))
            walls.append((*branch, own, [crossing(line, u, branch, v) for u, v in stops]))
    options = ({"height": draw.choice(HEIGHTS), "flipped": draw.random() < 0.5} for _ in walls)
    return [((f"Wall {n}", *wall), more) for n, (wall, more) in enumerate(zip(walls, options, strict=True))]


def built(walls, schema, unit, priorities):
    b = Building(schema, unit)
    for arguments, options in walls:
        wall_between(b, *arguments, **options)
    for layers, given in priorities.items() if schema != "IFC2X3" else ():
        prioritise(b, layers, *given)
    return b.ifc


def volumes_of_parts(ifc):
    walls = ifc.by_type("IfcWall")
    return {(w.Name, n, material_of(p).Name): volume(p) for w in walls for n, p in enumerate(parts_of(w))}


@pytest.mark.parametrize("seed", range(ROOMS))
def test_a_random_room(seed):
    draw = random.Random(seed)
    walls = draw_walls(draw)
    priorities = {each: [10 * draw.randint(0, 9) for _ in each] for each in BUILD_UPS if seed % 2}
    build = partial(built, schema=draw.choice(SCHEMAS), unit=draw.choice(list(UNITS)), priorities=priorities)
    ifc, shuffled = build(walls), build(draw.sample(walls, len(walls)))
    before = {wall.id(): (volume(wall), layers_of(ifc, wall)) for wall in ifc.by_type("IfcWall")}
    rooms = {(low, high): bodies(ifc, high - 9) for low, high in ((0, 2400), (2400, 2800), (2800, 3100))}

    for model in ifc, shuffled:
        results = wallwright.convert(model, "elemented", join=True)
        assert {each.status for each in results} == {"converted"}
        assert [note for each in results for note in each.notes if "is left" in note] == []
    for (_, high), room in rooms.items():
        assert_filled_once([shape for *_, shape in pieces(ifc, high - 9)], room)
    found = volumes_of_parts(ifc)
    held = sum(room.area * (high - low) for (low, high), room in rooms.items())
    assert sum(found.values()) == pytest.approx(held, rel=1e-5)
    assert volumes_of_parts(shuffled) == pytest.approx(found)

    for chosen in draw.sample(sorted(before), 2), None:
        results = wallwright.convert(ifc, "standard", walls=chosen)
        assert [each.reason for each in results if each.reason] == []
    for step_id, (size, layers) in before.items():
        wall = ifc.by_id(step_id)
        assert (volume(wall), layers_of(ifc, wall)) == (pytest.approx(size), layers)
