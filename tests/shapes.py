"""Walls of odd shapes, each with its quantities by arithmetic. Lengths are given in millimetres."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

import ifcopenshell.geom
import numpy as np
import pytest

import wallwright


@dataclass
class Shape:
    """A shape is a Body whose layers lie to the left of its axis.

    `face` gives the gross area at a distance from the axis, and `holes` the area that openings take there.
    `recess` is an (area, from, to) of an opening that does not go through, and `niche` one that is cut
    already. `outside` is the volume that lies outside the layers.
    """

    body: object
    axis: object
    face: Callable
    holes: Callable = lambda _: 0
    openings: list = field(default_factory=list)
    recess: tuple = (0, 0, 0)
    niche: tuple = (0, 0, 0)
    outside: float = 0

    def amounts(self, low, high):
        def taken(area, first, last):
            return area * max(0, min(high, last) - max(low, first))

        def is_pierced(area, first, last):
            return area * (first <= low and last >= high)

        face, holes = self.face((low + high) / 2), self.holes((low + high) / 2)
        gross = face * (high - low) - taken(*self.niche) + is_pierced(*self.niche) * (high - low)
        net = (face - holes) * (high - low) - taken(*self.niche) - taken(*self.recess)
        holes += is_pierced(*self.niche) + is_pierced(*self.recess)
        return np.array([face / 1e6, (face - holes) / 1e6, gross / 1e9, net / 1e9])

    def expected(self, layers):
        """Return the amounts of each material. What lies outside several layers has none."""
        found, edge = defaultdict(lambda: np.zeros(4)), 0
        for name, thickness in layers:
            if name != "Air":
                found[name] += self.amounts(edge, edge + thickness)
            edge += thickness
        if self.outside:
            found[layers[0][0] if len(layers) == 1 else None][2:] += self.outside / 1e9
        return dict(found)

    def build(self, b, layers, mesh=False, axis=True, usage=True, **placement):
        items = self.body if isinstance(self.body, list) else [self.body]
        wall = b.wall(
            ifc_class="IfcWall",
            body=[meshed(b, item) for item in items] if mesh else items,
            axis=self.axis if axis else None,
            material=b.usage(layers) if usage else b.layer_set(layers) if layers[1:] else layers[0][0],
            **placement,
        )
        for solid in self.openings:
            opening = b.element("IfcOpeningElement", parent=wall, body=solid)
            b.rooted("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=opening)
        return wall


def taken_off(ifc):
    """Return the amounts of each material, and the remarks."""
    result, found = wallwright.takeoff(ifc), defaultdict(lambda: np.zeros(4))
    for item in result.items:
        found[item.material] += item.amounts
    return dict(found), [each.note for each in result.remarks] + [each.reason for each in result.unmeasured]


def meshed(b, item):
    """Return the item as a Brep of the triangles that IfcOpenShell's kernel makes of it."""
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), item)
    points = [b.point(*each) for each in (np.reshape(shape.verts, (-1, 3)) * 1000).tolist()]
    loops = (b.new("IfcPolyLoop", [points[n] for n in each]) for each in np.reshape(shape.faces, (-1, 3)))
    faces = [b.new("IfcFace", [b.new("IfcFaceOuterBound", loop, True)]) for loop in loops]
    return b.new("IfcFacetedBrep", b.new("IfcClosedShell", faces))


def less(b, solid, *others):
    for other in others:
        solid = b.new("IfcBooleanResult", "DIFFERENCE", solid, other)
    return solid


def lengthwise(b, section, length):
    """Return a section of (y, z) corners, extruded along x."""
    return b.extrusion(section, length, b.position(z=(1, 0, 0), x=(0, 1, 0)))


def crosswise(b, elevation, low, high):
    """Return an elevation of (x, z) corners, extruded between two values of y."""
    return b.extrusion(elevation, high - low, b.position((0, high, 0), z=(0, -1, 0)))


def straight(b, body, length, area, **more):
    return Shape(body, b.polyline([(0, 0), (length, 0)]), lambda _: area, **more)


def plain(b, t, length=4000, height=2800, cut=(), **more):
    return straight(b, less(b, b.box((0, 0, 0), (length, t, height)), *cut), length, length * height, **more)


def bent(b, t, legs, degrees, height=2800):
    """Return a mitred wall whose legs each turn to the left of the last by some degrees."""
    turns = np.radians(degrees)
    headings = np.exp(1j * np.cumsum([0, *turns]))
    path = np.cumsum([0, *(headings * legs)])
    mitres = [1j, *(2j * a * c / (a + c) for a, c in pairwise(headings)), 1j * headings[-1]]
    outline = [(p.real, p.imag) for p in np.array([*path, *(path + t * np.array(mitres))[::-1]]).tolist()]
    shortening = 2 * np.tan(turns / 2).sum()
    return Shape(
        b.extrusion(outline, height),
        b.polyline(outline[: len(path)]),
        lambda across: (sum(legs) - across * shortening) * height,
    )


def curved(b, t, radius=3000, length=4000, height=2800, hole=None, is_cut=False):
    """Return an arc. Its `hole` is an (start, end, sill, head), with reveals that point to the centre."""
    shape = Shape(
        b.ring(radius, length, 0, t, height),
        b.arc(
            (0, radius), abs(radius), *(a - math.copysign(math.pi / 2, radius) for a in (0, length / radius))
        ),
        lambda across: length * height * (1 - across / radius),
    )
    if hole:
        start, end, sill, head = hole
        rays = [(math.sin(along / radius), math.cos(along / radius)) for along in (start, end)]
        plan = [(0, radius), *((2 * radius * x, radius - 2 * radius * y) for x, y in rays)]
        wedge = b.extrusion(plan, head - sill, b.position((0, 0, sill)))
        shape.holes = lambda across: (end - start) * (head - sill) * (1 - across / radius)
        shape.body, shape.openings = (less(b, shape.body, wedge), []) if is_cut else (shape.body, [wedge])
    return shape


def leaning(b, t, degrees=12, length=4000, height=2800, **more):
    """Return a wall that is `t` thick square to its faces, with a level foot and top."""
    cosine, shift = math.cos(math.radians(degrees)), height * math.tan(math.radians(degrees))
    section = [(0, 0), (t / cosine, 0), (t / cosine + shift, height), (shift, height)]
    return straight(b, lengthwise(b, section, length), length, length * height / cosine, **more)


def battered(b, t, batter=100, length=4000, height=2800):
    """Return a wall that is `t` thick half way up, and whose faces slope towards one another alike."""
    section = [(-batter, 0), (t + batter, 0), (t - batter, height), (batter, height)]
    return straight(b, lengthwise(b, section, length), length, length * height)


def pilaster(b, t, start=1500, width=400, depth=200, length=4000, height=2800):
    jut = [(start + width, t), (start + width, t + depth), (start, t + depth), (start, t)]
    body = b.extrusion([(0, 0), (length, 0), (length, t), *jut, (0, t)], height)
    return straight(b, body, length, length * height, outside=width * depth * height)


def footing(b, t, spread=200, depth=300, length=4000, height=2800):
    """Return a wall whose lowest part spreads to both sides."""
    left = [(t + spread, 0), (t + spread, depth), (t, depth), (t, height)]
    section = [*left, *((t - y, z) for y, z in left[::-1])]
    outside = 2 * spread * depth * length
    return straight(b, lengthwise(b, section, length), length, length * height, outside=outside)


def coping(b, t, overhang=50, depth=80, length=4000, height=2800):
    """Return a wall with a second item on top of it."""
    cap = b.box((0, -overhang, height), (length, t + overhang, height + depth))
    body, outside = [b.box((0, 0, 0), (length, t, height)), cap], (t + 2 * overhang) * depth * length
    return straight(b, body, length, length * height, outside=outside)


def window(b, start=1000, end=2000, sill=900, head=2100, front=-2000, back=2000):
    return b.box((start, front, sill), (end, back, head))


def pierced(b, shape, area, *solids, is_cut=False, has_opening=True):
    """Return the shape with holes that take this area, as openings or cut already or both."""
    body = less(b, shape.body, *solids) if is_cut else shape.body
    return replace(shape, body=body, holes=lambda _: area, openings=list(solids) if has_opening else [])


def assert_amounts(found, expected):
    assert found.keys() == expected.keys()
    for material, amounts in expected.items():
        assert found[material] == pytest.approx(amounts, rel=2e-3, abs=1e-6), material
