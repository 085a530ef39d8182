"""The two engines that tessellate: IFClite, which is quick, and IfcOpenShell's kernel, which does it all."""

import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from wallwright.elements.element import Element, element_of
from wallwright.elements.survey import Survey
from wallwright.geometry.transforms import Transform, inverse, transformed
from wallwright.ifc.entities import Entity, Unmeasurable, instances, is_a
from wallwright.ifc.kernel import danger_in
from wallwright.session.colours import screen_colour_of
from wallwright.session.surfaces import Tessellation

# For fewer products, an engine's look at the whole model costs more than it saves.
BATCH = 200
# IFClite would add to the Body whatever else another representation holds.
_NO_SURFACES = "IfcCurve", "IfcPoint", "IfcBoundingBox"
_CGAL = "hybrid-cgal-simple-opencascade"
# IFClite gives these sweeps another shape than they have.
_SWEEPS = "IfcSurfaceCurveSweptAreaSolid", "IfcFixedReferenceSweptAreaSolid", "IfcSectionedSolid"


def by_ifclite(survey: Survey, products: list[Entity], content: bytes) -> Iterator[Tessellation]:
    """Tessellate the products that IFClite draws as the kernel would. `content` is the model as a file."""
    from ifclite_geom import geometry_data_buffers

    elements = (element_of(survey, product) for product in products)
    wanted = {each.step_id: each for each in elements if _suits_ifclite(each)}
    with suppress(RuntimeError):
        for step_id, made in geometry_data_buffers(content, ids=set(wanted))["elements"].items():
            with suppress(Unmeasurable):
                placement = wanted[step_id].placement
                points = transformed(inverse(placement), np.frombuffer(made["vertices"]).reshape(-1, 3))
                triangles = np.frombuffer(made["faces"], np.uint32).reshape(-1, 3)
                numbers = np.zeros(len(triangles), np.int32)
                # IFClite misses the style of a clipped solid.
                body = wanted[step_id].representations.body
                colour = (body and screen_colour_of(body.styles)) or made["color"]
                yield Tessellation(step_id, placement, points, triangles, colour, numbers)


def _suits_ifclite(element: Element) -> bool:
    """Tell whether the element has one sound Body in one colour, since IFClite gives it only one."""
    shapes, body = element.representations, element.representations.body
    others = (item for each in shapes.all if each is not body for item, _ in each.contents)
    if body is None or not all(is_a(item, *_NO_SURFACES) for item in others):
        return False
    if danger_in(element.survey, element.entity) or body.has_coloured_faces:
        return False
    if any(is_a(item, *_SWEEPS) for item, _ in body.shown):
        return False
    return len(set(map(screen_colour_of, body.item_styles))) == 1


def by_cgal(survey: Survey, products: list[Entity]) -> Iterator[Tessellation]:
    """Tessellate the sound products that nothing voids with the kernel's quicker library, if it has that."""
    import ifcopenshell.geom

    settings = _settings()
    for product in products:
        element = element_of(survey, product)
        body = element.representations.body
        if body and not element.openings_through(element) and not danger_in(survey, product):
            with suppress(RuntimeError):
                made = ifcopenshell.geom.create_shape(settings, product, body.entity, geometry_library=_CGAL)
                yield _tessellation(product, made.geometry, _transform_of(made))


def by_kernel(survey: Survey, products: list[Entity]) -> Iterator[Tessellation]:
    """Tessellate the products, but for those that would crash the kernel or that it makes nothing of."""
    import ifcopenshell.geom

    settings = _settings()
    left = {product.id(): product for product in products}
    # The iterator also visits products that it was not asked for.
    everything = instances(survey.ifc, "IfcProduct") if len(products) > BATCH else []
    if everything and not any(danger_in(survey, each) for each in everything):
        with suppress(RuntimeError):
            for made in ifcopenshell.geom.iterator(settings, survey.ifc, os.cpu_count() or 1, products):
                shape = element_of(survey, left[made.id]).representations.body if made.id in left else None
                if made.id in left and (not shape or made.context == shape.written_identifier):
                    yield _tessellation(left.pop(made.id), made.geometry, _transform_of(made))
    for product in left.values():
        shape = element_of(survey, product).representations.body
        body = shape.entity if shape else None
        with suppress(RuntimeError, Unmeasurable):
            if not danger_in(survey, product):
                made = ifcopenshell.geom.create_shape(settings, product, body)
                yield _tessellation(product, made.geometry, _transform_of(made))
            elif body is not None and not danger_in(survey, body):
                # Its Body alone is harmless: we place it ourselves, and do without its openings.
                transform = survey.placements.world(product)
                yield _tessellation(product, ifcopenshell.geom.create_shape(settings, body), transform)


def _settings() -> Any:
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    return settings


def _transform_of(made: Any) -> Transform:
    return np.array(made.transformation.matrix, dtype=np.float64).reshape(4, 4).T


def _tessellation(product: Entity, geometry: Any, transform: Transform) -> Tessellation:
    return Tessellation(
        product.id(),
        transform,
        np.frombuffer(geometry.verts_buffer).reshape(-1, 3),
        np.frombuffer(geometry.faces_buffer, np.int32).reshape(-1, 3),
        np.frombuffer(geometry.colors_buffer),
        np.frombuffer(geometry.material_ids_buffer, np.int32),
    )
