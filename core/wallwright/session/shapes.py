"""Elements as coloured triangles, from IfcOpenShell's geometry kernel."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wallwright.elements.element import element_of
from wallwright.elements.survey import Survey
from wallwright.geometry.transforms import ORIGIN, Transform, Vector, transform_at
from wallwright.ifc.entities import Entity, Unmeasurable, instances, is_a
from wallwright.ifc.kernel import danger_in
from wallwright.progress import Progress
from wallwright.session.colours import PLAIN, Colour, from_screen
from wallwright.session.elements import Identity, existing, identity_of

# Further out than this many metres, single precision is coarser than a tenth of a millimetre.
_FAR = 1000.0
# For fewer products, the iterator's look at the whole model costs more than it saves.
_BATCH = 200
# Glass that is wholly transparent could not be seen or picked.
_FAINTEST = 0.2


@dataclass(frozen=True, eq=False)
class Surface:
    """A surface is coloured triangles, in metres. Elements that look alike share one."""

    points: NDArray[np.float32]
    triangles: NDArray[np.int32]
    colours: tuple[Colour, ...]
    colour_numbers: NDArray[np.int32]  # one for each triangle


@dataclass(frozen=True, eq=False)
class Shape:
    element: Identity
    surface: Surface
    transform: Transform


@dataclass
class Drawing:
    shapes: list[Shape] = field(default_factory=list)
    # The elements that have a Body, and yet could not be drawn.
    undrawn: list[Identity] = field(default_factory=list)

    @property
    def origin(self) -> Vector:
        """Give a round point amid the shapes if they lie too far out for single precision, and else zero."""
        if not self.shapes:
            return ORIGIN
        x, y, z = np.median([shape.transform[:3, 3] for shape in self.shapes], axis=0).round().tolist()
        return (x, y, z if abs(z) > _FAR else 0.0) if max(abs(x), abs(y), abs(z)) > _FAR else ORIGIN


def drawable(survey: Survey, walls_only: bool = False, among: set[int] | None = None) -> list[Entity]:
    """Return the products that a view shows: all that is built, or only the walls and their parts."""
    products = instances(survey.ifc, "IfcProduct") if among is None else existing(survey.ifc, sorted(among))
    if walls_only:
        wanted = {wall.id() for wall in survey.walls} | survey.hierarchy.below(
            lambda whole: whole.is_a("IfcWall")
        )
        products = [product for product in products if product.id() in wanted]
    hidden = ("IfcFeatureElementSubtraction", "IfcSpace", "IfcSpatialZone", "IfcVirtualElement")
    built = (element_of(survey, product) for product in products if not is_a(product, *hidden))
    return [element.entity for element in built if element.representations.shape]


def draw(survey: Survey, products: list[Entity], progress: Progress | None = None) -> Drawing:
    kernel = _Kernel(survey)
    shapes: dict[int, Shape] = {}
    for shape in kernel.shapes(products):
        shapes[shape.element.step_id] = shape
        if progress:
            progress(len(shapes), len(products))
    drawing = Drawing()
    for product in products:
        if product.id() in shapes:
            drawing.shapes.append(shapes[product.id()])
        elif element_of(survey, product).has_body:
            drawing.undrawn.append(identity_of(survey, product))
    return drawing


class _Kernel:
    def __init__(self, survey: Survey) -> None:
        import ifcopenshell.geom

        self._geom, self._survey = ifcopenshell.geom, survey
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("no-normals", True)
        self._surfaces: dict[tuple[bytes, ...], tuple[Surface, Transform]] = {}

    def shapes(self, products: list[Entity]) -> Iterator[Shape]:
        left = {product.id(): product for product in products}
        # The iterator also visits products that it was not asked for.
        everything = instances(self._survey.ifc, "IfcProduct") if len(products) > _BATCH else []
        if everything and not any(danger_in(self._survey, each) for each in everything):
            for result in self._iterate(products):
                product = left.get(result.id)
                body = product and element_of(self._survey, product).representations.body
                if product and (not body or result.context == body.written_identifier):
                    yield from self._shape(left.pop(result.id), result.geometry, _transform_of(result))
        for product in left.values():
            with suppress(RuntimeError, Unmeasurable):
                yield from self._alone(product)

    def _iterate(self, products: list[Entity]) -> Iterator[Any]:
        with suppress(RuntimeError):
            yield from self._geom.iterator(
                self._settings, self._survey.ifc, os.cpu_count() or 1, include=products
            )

    def _alone(self, product: Entity) -> Iterable[Shape]:
        shape = element_of(self._survey, product).representations.body
        body = shape.entity if shape else None
        if not danger_in(self._survey, product):
            result = self._geom.create_shape(self._settings, product, body)
            return self._shape(product, result.geometry, _transform_of(result))
        if body is None or danger_in(self._survey, body):
            return ()
        # Its Body alone is harmless: we place it ourselves, and do without its openings.
        transform = self._survey.placements.world(product)
        return self._shape(product, self._geom.create_shape(self._settings, body), transform)

    def _shape(self, product: Entity, geometry: Any, transform: Transform) -> Iterable[Shape]:
        """Return the product's one shape, or none if it has no triangles or no valid coordinates."""
        key = (
            geometry.verts_buffer,
            geometry.faces_buffer,
            geometry.colors_buffer,
            geometry.material_ids_buffer,
        )
        if not key[1] or not np.isfinite(transform).all() or not np.isfinite(np.frombuffer(key[0])).all():
            return ()
        if key not in self._surfaces:
            self._surfaces[key] = _surface(*key)
        surface, shift = self._surfaces[key]
        return [Shape(identity_of(self._survey, product), surface, transform @ shift)]


def _transform_of(result: Any) -> Transform:
    return np.array(result.transformation.matrix, dtype=np.float64).reshape(4, 4).T


def _surface(
    vertices: bytes, faces: bytes, colours: bytes, colour_numbers: bytes
) -> tuple[Surface, Transform]:
    """Return the surface near the origin, and the transform that puts it back, as points may lie far out."""
    points = np.frombuffer(vertices).reshape(-1, 3)
    shift = points[0] if np.abs(points[0]).max() > _FAR else np.zeros(3)
    palette = np.nan_to_num(np.frombuffer(colours), nan=1.0).clip(0, 1).reshape(-1, 4).tolist()
    numbers = np.frombuffer(colour_numbers, np.int32)
    unstyled = [PLAIN] if not palette or numbers.min() < 0 else []
    surface = Surface(
        (points - shift).astype(np.float32),
        np.frombuffer(faces, np.int32).reshape(-1, 3),
        (*(from_screen(r, g, b, max(alpha, _FAINTEST)) for r, g, b, alpha in palette), *unstyled),
        np.where(numbers < 0, len(palette), numbers).astype(np.int32),
    )
    return surface, transform_at(shift.tolist())
