"""Slabs, roofs and coverings for a `Building`. Lengths are given in millimetres."""

import math

import numpy as np

from converting import triangles

# From the top down.
FLOOR = ("Parquet", 20), ("Screed", 60), ("Insulation", 40), ("Concrete", 180)
RECTANGLE = (0, 0), (5000, 0), (5000, 4000), (0, 4000)


def usage(b, layers=FLOOR, sense="NEGATIVE", offset=None, direction="AXIS3"):
    """By default as Archicad writes one: down from the top of a body that is extruded upward."""
    offset = sum(t for _, t in layers) if offset is None else offset
    return b.new("IfcMaterialLayerSetUsage", b.layer_set(layers), direction, sense, offset / b.unit)


def slab(b, ifc_class="IfcSlab", name="Floor", whole=None, **given):
    """A sound floor of 20 m² and 300 mm, unless `body` or `material` is given."""
    if "body" not in given:
        given["body"] = b.extrusion(RECTANGLE, 300)
    if "material" not in given:
        given["material"] = usage(b)
    element = b.element(ifc_class, name, parent=whole, **given)
    if whole:
        b.aggregate(whole, element)
    else:
        b.contain(element)
    return element


def pitched(b, degrees, thickness=300, at=(0, 0, 0), plumb=True):
    """A plane of 20 m² that rises along y, or for a negative angle falls. Its edges are plumb or square."""
    sine, cosine = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    position = b.position(at, z=(0, -sine, cosine))
    if plumb:
        return b.extrusion(RECTANGLE, thickness / cosine, position, (0, sine, cosine))
    return b.extrusion(RECTANGLE, thickness, position)


def in_section(b, outline, length=5000):
    """The body whose section has these (y, z) corners, swept along x."""
    return b.extrusion(outline, length, b.position(z=(1, 0, 0), x=(0, 1, 0)))


def brep(b, corners):
    """The mesh of a box that is bent any way. Its corners go by x, then y, then z."""
    item = b.mesh_box((0, 0, 0), (1, 1, 1))
    for point in {each for each in b.ifc.traverse(item) if each.is_a("IfcCartesianPoint")}:
        x, y, z = (round(each * b.unit) for each in point.Coordinates)
        point.Coordinates = [float(each) / b.unit for each in corners[x + 2 * y + 4 * z]]
    return item


def span(element, normal=(0, 0, 1), origin=(0, 0, 0)):
    """Between which distances along the normal the kernel draws the element."""
    distances = (triangles(element).reshape(-1, 3) - origin) @ np.array(normal)
    return distances.min(), distances.max()
