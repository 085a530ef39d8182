"""Slabs drawn at random, whose parts and quantities are known by arithmetic."""

import math
import random
from typing import NamedTuple

import numpy as np
import pytest

import wallwright
from building import SCHEMAS, UNITS, Building
from converting import layers_of, material_of, parts_of, shape_of, volume
from slabs import slab, span, usage

NAMES = "Tiles", "Screed", "Membrane", "Insulation", "Concrete", "Plaster"


class Drawn(NamedTuple):
    """`layers` has each material with its two distances from `origin` along `normal`. Areas are in mm²."""

    b: Building
    element: object
    origin: tuple
    normal: tuple
    layers: list
    gross: float
    net: float


def rectangle(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def draw(seed):
    r = random.Random(seed)
    b = Building(r.choice(SCHEMAS), r.choice(list(UNITS)))
    slope, turn = math.radians(r.choice([0, 0, 2, r.uniform(5, 70), 90])), r.uniform(0, math.tau)
    flip = r.choice([1, -1])
    normal = tuple(
        flip * each
        for each in (-math.sin(turn) * math.sin(slope), math.cos(turn) * math.sin(slope), math.cos(slope))
    )
    origin = r.uniform(-9000, 9000), r.uniform(-9000, 9000), r.uniform(-500, 3000)

    def position(height=0):
        return b.position(
            np.add(origin, np.multiply(normal, height)).tolist(), normal, (math.cos(turn), math.sin(turn), 0)
        )

    layers = [
        (name, r.choice([r.randint(3, 200), r.uniform(3, 200)])) for name in r.sample(NAMES, r.randint(1, 5))
    ]
    thickness, way = sum(t for _, t in layers), r.choice([1, 1, -1])
    slant = r.choice([(0, 0), (0, r.uniform(-1, 1)), (r.uniform(-0.5, 0.5), r.uniform(-0.5, 0.5))])
    stretch = math.hypot(*slant, 1)
    direction = [way * each / stretch for each in (*slant, 1)]

    # An L, or a rectangle. The holes lie in its wide end.
    width, length, notch = r.uniform(6000, 9000), r.uniform(6000, 9000), r.choice([0, r.uniform(500, 2000)])
    outline = rectangle(0, 0, width, length)
    if notch:
        outline[2:3] = [(width, length - notch), (width - notch, length - notch), (width - notch, length)]
    gross = net = width * length - notch**2
    # A clipping along the layers takes a skin off the near face, so that the offset is no longer trivial.
    skin = r.choice([0, 0, r.uniform(10, 90)])
    body = b.extrusion(outline, (thickness + skin) * stretch, position(), direction)
    if r.random() < 0.4:
        size = r.uniform(300, 900)
        hole = b.polyline(rectangle(1200, 1200, 1200 + size, 2000), closed=True)
        body.SweptArea = b.new(
            "IfcArbitraryProfileDefWithVoids", "AREA", None, body.SweptArea.OuterCurve, [hole]
        )
        net -= size * 800
    if skin:
        plane = b.new("IfcPlane", position(way * skin))
        body = b.new(
            "IfcBooleanClippingResult", "DIFFERENCE", body, b.new("IfcHalfSpaceSolid", plane, way > 0)
        )

    low, high = sorted((way * skin, way * (skin + thickness)))
    sense = r.choice([1, -1])
    edges = np.cumsum([low if sense > 0 else high, *(sense * t for _, t in layers)]).tolist()
    material = usage(b, layers, "POSITIVE" if sense > 0 else "NEGATIVE", edges[0])
    classes = ["IfcSlab", "IfcRoof", "IfcCovering", *["IfcSlabStandardCase"] * (b.schema == "IFC4")]
    element = slab(
        b, r.choice(classes), body=body, material=material, at=(300, 200, 100), degrees=r.uniform(0, 360)
    )
    if element.is_a("IfcRoof") and b.schema == "IFC2X3":
        element.ShapeType = "NOTDEFINED"
    if r.random() < 0.5:
        size = r.uniform(300, 900)
        void = b.extrusion(rectangle(3500, 2000, 3500 + size, 2700), 4000, position(-2000))
        opening = b.element("IfcOpeningElement", parent=element, body=void)
        b.rooted("IfcRelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=opening)
        net -= size * 700
    placed = [(name, *sorted(edges[n : n + 2])) for n, (name, _) in enumerate(layers)]
    return Drawn(b, element, origin, normal, placed, gross, net)


def assert_quantities(drawn):
    result = wallwright.takeoff(drawn.b.ifc, elements="all")
    assert not result.remarks + result.unmeasured
    assert [item.material for item in result.items] == [name for name, *_ in drawn.layers]
    for item, (_, low, high) in zip(result.items, drawn.layers, strict=True):
        areas, thickness = (drawn.gross / 1e6, drawn.net / 1e6), (high - low) / 1000
        assert item.amounts == pytest.approx([*areas, *(area * thickness for area in areas)], rel=1e-5)
        assert item.thickness == pytest.approx(thickness, abs=1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_a_slab_is_sound_and_its_parts_are_where_and_what_arithmetic_says(seed):
    drawn = draw(seed)
    ifc, step_id, ifc_class = drawn.b.ifc, drawn.element.id(), drawn.element.is_a()
    stated, kind = layers_of(ifc, drawn.element), shape_of(drawn.element, "Body").RepresentationType
    assert wallwright.check(ifc) == []
    assert_quantities(drawn)

    [there] = wallwright.convert(ifc, "elemented", elements="all")
    assert (there.status, there.reason, there.notes) == ("converted", None, ())
    parts = parts_of(ifc.by_id(step_id))
    for part, (name, low, high) in zip(parts, drawn.layers, strict=True):
        assert material_of(part).Name == name
        assert span(part, drawn.normal, drawn.origin) == pytest.approx((low, high), abs=0.01)
        assert volume(part) == pytest.approx(drawn.net * (high - low), rel=1e-4)
    assert wallwright.check(ifc) == []
    assert_quantities(drawn)

    [back] = wallwright.convert(ifc, "standard", elements="all")
    assert (back.status, back.reason, back.notes) == ("converted", None, ())
    element = ifc.by_id(step_id)
    assert (element.is_a(), shape_of(element, "Body").RepresentationType) == (ifc_class, kind)
    assert layers_of(ifc, element) == stated
    low, high = min(each[1] for each in drawn.layers), max(each[2] for each in drawn.layers)
    assert span(element, drawn.normal, drawn.origin) == pytest.approx((low, high), abs=0.01)
    assert volume(element) == pytest.approx(drawn.net * (high - low), rel=1e-4)
    assert wallwright.check(ifc) == []
