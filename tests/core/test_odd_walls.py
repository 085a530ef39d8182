"""Walls that were built to get a wrong figure out of the take-off without a remark."""

import math
from dataclasses import replace

import ifcopenshell.util.element
import pytest

import wallwright
from building import LAYERS, Building
from converting import parts_of
from shapes import (
    Shape,
    assert_amounts,
    battered,
    bent,
    crosswise,
    curved,
    footing,
    leaning,
    less,
    pierced,
    plain,
    straight,
    taken_off,
    window,
)

T, H = 300, 2800
SINGLE = (("Brick", T),)
SECANT = 1 / math.cos(math.radians(12))


def cut(b, shape, area, *solids, has_opening=False):
    return pierced(b, shape, area, *solids, is_cut=True, has_opening=has_opening)


def with_face(b, body, face, **more):
    return replace(straight(b, body, 4000, 0, **more), face=face)


def skewed(b, slope):
    body = b.extrusion([(0, 0), (4000, 0), (4000 - slope * T, T), (0, T)], H)
    return with_face(b, body, lambda across: (4000 - slope * across) * H)


def stepped(b):
    elevation = [(0, 0), (4000, 0), (4000, 1000), (2000, 1000), (2000, H), (0, H)]
    return straight(b, crosswise(b, elevation, 0, T), 4000, 2000 * (H + 1000))


def splayed(b):
    reveal = b.extrusion([(1000, 0), (2000, 0), (2000 + T, T), (1000 - T, T)], 1200, b.position((0, 0, 900)))
    return replace(plain(b, T, cut=[reveal]), holes=lambda across: 1200 * (1000 + 2 * across))


def in_two_lumps(b):
    lumps = [less(b, b.box((0, 0, 0), (2500, T, H)), window(b)), b.box((3000, 0, 0), (4000, T, H))]
    return straight(b, lumps, 4000, 3500 * H, holes=lambda _: 1.2e6)


def far_away(b):
    x, y = 5e8, 6e9
    shape = Shape(
        b.box((x, y, 0), (x + 4000, y + T, H)), b.polyline([(x, y), (x + 4000, y)]), lambda _: 4000 * H
    )
    return pierced(b, shape, 1.2e6, window(b, x + 1000, x + 2000, front=y - 10, back=y + 400))


def mirrored(b):
    axes = {"Axis1": b.direction(1, 0, 0), "Axis2": b.direction(0, -1, 0), "Axis3": b.direction(0, 0, 1)}
    return straight(b, b.mapped(b.box((0, -T / 2, 0), (2000, 0, H / 2)), Scale=2.0, **axes), 4000, 4000 * H)


SHAPES = {
    "U": lambda b: bent(b, T, [3000, 4000, 3000], [90, 90]),
    "Z": lambda b: bent(b, T, [3000, 1500, 3000], [90, -90]),
    "acute corner": lambda b: bent(b, T, [3000, 2500], [130]),
    "L with a cut window": lambda b: cut(b, bent(b, T, [4000, 3000], [90]), 1.2e6, window(b)),
    "arc with a cut window": lambda b: curved(b, T, hole=(1000, 2000, 900, 2100), is_cut=True),
    "leaning with a window": lambda b: pierced(b, leaning(b, T), 1.2e6 * SECANT, window(b)),
    "leaning with a cut window": lambda b: cut(b, leaning(b, T), 1.2e6 * SECANT, window(b)),
    "footing with a cut window": lambda b: cut(b, footing(b, T), 1.2e6, window(b)),
    "splayed cut window": splayed,
    "two lumps and a cut window": in_two_lumps,
    "cut corner": lambda b: cut(b, plain(b, T), 0.8e6, window(b, 3000, 4100, 2000, 3000), has_opening=True),
    "cut slot": lambda b: cut(b, plain(b, T), 1000 * H, window(b, sill=-100, head=3000), has_opening=True),
    "opening above a step": lambda b: pierced(b, stepped(b), 0.2e6, window(b, 2200, 3200, 800, 2000)),
    "overlapping openings": lambda b: pierced(b, plain(b, T), 1.8e6, window(b), window(b, 1500, 2500)),
    "opening short of the faces": lambda b: pierced(
        b, plain(b, T), 1.2e6, window(b, front=0.1, back=T - 0.1)
    ),
    "opening through a mitre": lambda b: replace(
        skewed(b, 1), openings=[window(b, 3000, 5000)], holes=lambda across: (1000 - across) * 1200
    ),
    "very sharp end": lambda b: skewed(b, 5),
    "kerb with a sloping top": lambda b: with_face(
        b,
        b.clipped(b.box((0, 0, 0), (4000, T, H)), (0, 0, 50), (0, -1, 1)),
        lambda across: 4000 * (50 + across),
    ),
    "recess in most of a face": lambda b: plain(
        b, T, openings=[window(b, 200, 3800, 200, 2600, front=200)], recess=(3600 * 2400, 200, T)
    ),
    "closed cavity": lambda b: plain(b, T, cut=[window(b, front=130, back=200)], niche=(1.2e6, 130, 200)),
    "overlapping items": lambda b: straight(
        b, [b.box((0, 0, 0), (3000, T, H)), b.box((2000, 0, 0), (4000, T, H))], 4000, 4000 * H
    ),
    "pier deeper than long": lambda b: plain(b, T, length=100),
    "far from the origin": far_away,
    "mirrored and scaled": mirrored,
}


# A mesh of these would no longer show what is odd about them.
UNMESHED = "far from the origin", "mirrored and scaled"


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize(("layers", "unit"), [(SINGLE, "in"), (LAYERS, "mm")], ids=["mesh", "layers"])
def test_an_odd_wall_has_the_figures_of_arithmetic(name, layers, unit):
    b = Building(unit=unit)
    shape = SHAPES[name](b)
    shape.build(b, layers, mesh=layers is SINGLE and name not in UNMESHED)
    assert_amounts(taken_off(b.ifc)[0], shape.expected(layers))


@pytest.mark.parametrize("name", ["arc with a cut window", "splayed cut window", "opening above a step"])
def test_written_quantities_are_those_of_arithmetic(name):
    b = Building()
    shape = SHAPES[name](b)
    step_id = shape.build(b, LAYERS).id()
    wallwright.convert(b.ifc, "elemented", quantities=True)
    written = {}
    for part in parts_of(b.ifc.by_id(step_id)):
        (found,) = ifcopenshell.util.element.get_psets(part, qtos_only=True).values()
        written[part.Name] = [found[key] for key in ("GrossArea", "NetArea", "GrossVolume", "NetVolume")]
    assert_amounts(written, shape.expected(LAYERS))


@pytest.mark.parametrize(
    "make",
    [
        lambda b: pierced(b, bent(b, T, [4000, 3000], [90]), 1.2e6, window(b)),
        lambda b: cut(b, bent(b, T, [4000, 3000], [90]), 1.2e6, window(b)),
        lambda b: cut(
            b, bent(b, T, [4000, 1500, 4000], [90, 90]), 2.1e6, window(b, sill=-1, back=700), has_opening=True
        ),
    ],
    ids=["window", "cut window", "cut door"],
)
@pytest.mark.parametrize("has_axis", [False, True], ids=["no axis", "axis of one leg"])
def test_a_wall_that_leaves_its_axis_is_measured_along_itself(make, has_axis):
    b = Building()
    shape = replace(make(b), axis=b.polyline([(0, 0), (4000, 0)]))
    shape.build(b, SINGLE, axis=has_axis, usage=False)
    found, (remark,) = taken_off(b.ifc)
    assert_amounts(found, shape.expected(SINGLE))
    assert "along its own outline" in remark


@pytest.mark.parametrize(
    ("make", "core", "area"),
    [
        (lambda b: curved(b, T), lambda b: b.ring(3000, 3900, 100, 200, H), 10.64),
        (lambda b: bent(b, T, [4000, 3000], [90]), lambda b: b.box((100, 100, 0), (3600, 200, H)), 18.76),
    ],
    ids=["arc", "L"],
)
def test_the_inner_faces_of_a_hollow_wall_are_no_area(make, core, area):
    b = Building()
    shape = make(b)
    replace(shape, body=less(b, shape.body, core(b))).build(b, SINGLE)
    assert taken_off(b.ifc)[0]["Brick"][:2] == pytest.approx([area, area], rel=1e-3)


def test_leaves_that_stand_far_apart_each_have_their_area():
    b = Building()
    b.wall(body=[b.box((0, y, 0), (4000, y + T, H)) for y in (0, 3000)], axis=None, material="Brick")
    assert_amounts(taken_off(b.ifc)[0], {"Brick": [22.4, 22.4, 6.72, 6.72]})


def shaved(b):
    return straight(b, b.clipped(b.box((0, 0, 0), (4000, T, H)), (0, T, 0), (0, 14, 1)), 4000, 4000 * H)


@pytest.mark.parametrize("mesh", [False, True])
@pytest.mark.parametrize(
    ("make", "volume", "words"),
    [(shaved, 2.24, "faces are not parallel"), (lambda b: battered(b, T), 3.36, "counted whole")],
)
def test_layers_between_faces_that_are_not_parallel_get_a_remark(make, volume, words, mesh):
    b = Building()
    make(b).build(b, LAYERS, mesh=mesh)
    found, (remark,) = taken_off(b.ifc)
    assert sum(found.values())[3] == pytest.approx(volume)
    assert words in remark


def test_a_return_that_the_layers_do_not_follow_gets_a_remark():
    b = Building()
    bent(b, T, [3000, 600], [90]).build(b, LAYERS, axis=False)
    (remark,) = taken_off(b.ifc)[1]
    assert "turns a corner" in remark


@pytest.mark.parametrize(("start", "remarks"), [(100, 1), (200, 0)])
def test_parts_that_overlap_get_a_remark(start, remarks):
    b = Building()
    wall = b.wall(ifc_class="IfcWall", body=None, material=None)
    bodies = b.box((0, 0, 0), (4000, 200, H)), b.box((0, start, 0), (4000, T, H))
    b.aggregate(
        wall,
        *(b.element("IfcBuildingElementPart", parent=wall, body=each, material="Brick") for each in bodies),
    )
    assert ["parts overlap" in remark for remark in taken_off(b.ifc)[1]] == [True] * remarks
