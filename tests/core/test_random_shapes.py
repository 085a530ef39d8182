"""Seeded random walls of many shapes, whose areas and volumes are known from arithmetic."""

import math
import random
from dataclasses import replace

import pytest

import shapes
import wallwright
from building import SCHEMAS, UNITS, Building
from shapes import assert_amounts, pierced, taken_off, window

ROUNDS = 4


def sizes(draw):
    return {"length": draw.uniform(3000, 8000), "height": draw.uniform(2400, 4000)}


def patch(draw):
    """Return the start, end, sill and head of a window that fits any of the walls."""
    start, sill = draw.uniform(800, 1200), draw.uniform(600, 1000)
    return start, start + draw.uniform(400, 900), sill, sill + draw.uniform(400, 1200)


def with_window(b, draw, shape, stretch=1.0):
    start, end, sill, head = patch(draw)
    is_cut, has_opening = draw.choice([(False, True), (True, True), (True, False)])
    solid = window(b, start, end, sill, head, front=-1500, back=1500 if stretch > 1 else 700)
    return pierced(
        b, shape, (end - start) * (head - sill) * stretch, solid, is_cut=is_cut, has_opening=has_opening
    )


def bent(b, t, draw):
    turns = [draw.choice((-1, 1)) * draw.uniform(20, 90) for _ in range(draw.randint(1, 2))]
    legs = [draw.uniform(3000, 6000) for _ in range(len(turns) + 1)]
    return with_window(b, draw, shapes.bent(b, t, legs, turns, draw.uniform(2400, 4000)))


def curved(b, t, draw):
    radius = draw.choice((-1, 1)) * draw.uniform(2500, 12000)
    return shapes.curved(b, t, radius, hole=patch(draw), is_cut=draw.random() < 0.5, **sizes(draw))


def leaning(b, t, draw):
    degrees = draw.choice((-1, 1)) * draw.uniform(2, 20)
    return with_window(
        b, draw, shapes.leaning(b, t, degrees, **sizes(draw)), 1 / math.cos(math.radians(degrees))
    )


def battered(b, t, draw):
    return shapes.battered(b, t, draw.uniform(0.05, 0.4) * t, **sizes(draw))


def pilaster(b, t, draw):
    jut = draw.uniform(1200, 1600), draw.uniform(200, 500), draw.uniform(30, 300)
    return shapes.pilaster(b, t, *jut, **sizes(draw))


def coping(b, t, draw):
    return shapes.coping(b, t, draw.uniform(20, 100), draw.uniform(40, 150), **sizes(draw))


def footing(b, t, draw):
    return with_window(
        b, draw, shapes.footing(b, t, draw.uniform(50, 400), draw.uniform(150, 500), **sizes(draw))
    )


def niche(b, t, draw):
    start, end, sill, head = patch(draw)
    back, shape = draw.uniform(0.2, 0.8) * t, shapes.plain(b, t, **sizes(draw))
    solid, space = window(b, start, end, sill, head, front=back), ((end - start) * (head - sill), back, t)
    if draw.random() < 0.5:
        return replace(shape, openings=[solid], recess=space)
    return replace(shape, body=shapes.less(b, shape.body, solid), niche=space)


def hole(b, t, draw):
    return with_window(b, draw, shapes.plain(b, t, **sizes(draw)))


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("kind", [bent, curved, leaning, battered, pilaster, coping, footing, niche, hole])
def test_areas_and_volumes_are_those_of_arithmetic_before_and_after_conversion(kind, seed):
    draw = random.Random(f"{kind.__name__} {seed}")
    b = Building(draw.choice(SCHEMAS), draw.choice(list(UNITS)))
    # Nothing says where several layers lie in a battered wall, which needs no usage for its one.
    names = ["Brick", "Wool", "Block", "Plaster"][: 1 if kind is battered else draw.randint(1, 4)]
    layers = tuple((name, draw.uniform(15, 130) + 100 * (name == "Brick")) for name in names)
    shape = kind(b, sum(thickness for _, thickness in layers), draw)
    at = [draw.uniform(-1e6, 1e6) for _ in "xyz"]
    shape.build(b, layers, mesh=seed % 2, usage=kind is not battered, at=at, degrees=draw.uniform(0, 360))
    assert_amounts(taken_off(b.ifc)[0], shape.expected(layers))
    (result,) = wallwright.convert(b.ifc, "elemented")
    assert result.status == "converted", result.reason
    assert_amounts(taken_off(b.ifc)[0], shape.expected(layers))
