"""The shapes that show a model's elements."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, field

import numpy as np

from wallwright.elements.element import element_of
from wallwright.elements.survey import Survey
from wallwright.files import Model
from wallwright.geometry.transforms import ORIGIN, Transform, Vector
from wallwright.ifc.entities import Entity, Unmeasurable, instances, is_a
from wallwright.progress import Progress
from wallwright.session import engines
from wallwright.session.elements import Identity, existing, identity_of, whole_above
from wallwright.session.surfaces import FAR, Surface, Surfaces, Tessellation


@dataclass(frozen=True, eq=False)
class Shape:
    """A shape shows one element. A part has a layered `whole`, which has no surface if parts show it."""

    element: Identity
    surface: Surface | None
    transform: Transform
    whole: int | None = None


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
        return (x, y, z if abs(z) > FAR else 0.0) if max(abs(x), abs(y), abs(z)) > FAR else ORIGIN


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


def draw(
    survey: Survey, products: list[Entity], progress: Progress | None = None, model: Model | None = None
) -> Drawing:
    """Draw the products. Given the surveyed `model`, IFClite draws what it can, and the kernel the rest."""
    shapes: dict[int, Shape] = {}
    surfaces = Surfaces()

    def add(tessellations: Iterable[Tessellation]) -> None:
        for each in filter(_is_sound, tessellations):
            identity = identity_of(survey, survey.ifc.by_id(each.step_id))
            shapes[each.step_id] = Shape(identity, *surfaces.of(each), whole_above(survey, each.step_id))
            if progress:
                progress(len(shapes), len(products))

    def left() -> list[Entity]:
        return [product for product in products if product.id() not in shapes]

    if model and len(products) > engines.BATCH:
        add(engines.by_ifclite(survey, products, model.to_bytes()))
        add(engines.by_cgal(survey, left()))
    add(engines.by_kernel(survey, left()))
    drawing = Drawing()
    for product in products:
        if product.id() in shapes:
            drawing.shapes.append(shapes[product.id()])
        elif element_of(survey, product).has_body:
            drawing.undrawn.append(identity_of(survey, product))
    return drawing


def with_wholes(survey: Survey, shapes: list[Shape], among: Set[int] | None = None) -> list[Shape]:
    """Add a shape for each whole that only its parts show, unless the whole is not `among` those to draw."""
    drawn = {shape.element.step_id for shape in shapes}
    parts = {shape.whole: shape for shape in shapes if shape.whole not in drawn}
    wholes = []
    for whole in existing(survey.ifc, (each for each in parts if among is None or each in among)):
        try:
            transform = survey.placements.world(whole)
        except Unmeasurable:
            transform = parts[whole.id()].transform
        wholes.append(Shape(identity_of(survey, whole), None, transform))
    return wholes + shapes


def _is_sound(made: Tessellation) -> bool:
    return bool(len(made.triangles) and np.isfinite(made.transform).all() and np.isfinite(made.points).all())
