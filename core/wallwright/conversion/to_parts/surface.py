"""The Surface representation of a whole: its elevation, standing on its axis."""

import numpy as np

from wallwright.editing.curves import write_curve
from wallwright.editing.editor import Editor
from wallwright.editing.shapes import context_for
from wallwright.editing.solids import write_position
from wallwright.elements.element import Wall
from wallwright.elements.representations import Representation
from wallwright.geometry import curves, volumes
from wallwright.geometry.axes import Line, Polyline
from wallwright.geometry.regions import Region, regions_of
from wallwright.geometry.transforms import Transform, inverse, transform_at
from wallwright.ifc.entities import Entity

Facet = tuple[Transform, Region]

SAGITTA = 0.005


def facets_of(wall: Wall) -> list[Facet]:
    """Return upright planes with their outlines: one for a straight wall, and several for a curved one."""
    import shapely

    axis, first, last = wall.axis, wall.section.sides.first, wall.section.sides.last
    body = volumes.union_of(wall.body)
    if isinstance(axis, Line):
        legs = [Line(axis.at(first), axis.heading, last - first)]
    else:
        legs = Polyline(tuple(curves.flattened(axis.parallel(0.0, first, last), SAGITTA))).legs
    reach = max(abs(wall.section.sides.low), abs(wall.section.sides.high)) + 2 * SAGITTA
    facets = []
    for leg in legs:
        transform = transform_at(
            (*leg.start, 0.0), z=(leg.heading[1], -leg.heading[0], 0.0), x=(*leg.heading, 0.0)
        )
        window = volumes.prism(shapely.box(0, -1e4, leg.length, 1e4), -reach, reach)
        shadow = volumes.shadow_of(body.transform(np.array(inverse(transform)[:3])) ^ window)
        facets += [(transform, region) for region in regions_of(shadow)]
    return facets


def new_surface(editor: Editor, facets: list[Facet], beside: Representation) -> Entity:
    items = []
    for transform, region in facets:
        outer, *holes = (write_curve(editor, loop) for loop in (region.outer, *region.holes))
        plane = editor.create("IfcPlane", write_position(editor, transform))
        items.append(editor.create("IfcCurveBoundedPlane", plane, outer, holes))
    kind = "GeometricSet" if editor.survey.schema == "IFC2X3" else "Surface3D"
    return editor.create(
        "IfcShapeRepresentation", context_for(editor, "Surface", beside), "Surface", kind, items
    )
