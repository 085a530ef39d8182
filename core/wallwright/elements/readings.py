"""The fair readings of each base quantity. Exporters differ on gross and net, and on where a length ends."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from wallwright.elements.dimensions import Dimensions
from wallwright.elements.element import Element, Wall
from wallwright.elements.layering import Verdict
from wallwright.geometry.axes import Line
from wallwright.geometry.regions import polygons_of
from wallwright.geometry.solids import Extrusion

# Each is an amount, or a range of amounts. They come lazily, the quickest to measure first.
Readings = Iterator[float | tuple[float, float]]


class Meaning(NamedTuple):
    """A meaning has a quantity's power of a length, its amount as the standard has it, and all fair ones.

    `per_metre` is how much it grows with a wall's length.
    """

    power: int
    amount: Callable[[Dimensions], float]
    readings: Callable[[Dimensions], Readings]
    per_metre: Callable[[Dimensions], float] = lambda it: 0.0

    def ranges(self, it: Dimensions) -> Iterator[tuple[float, float]]:
        """Yield each reading as a range. A wall whose layers we have joined may store what it had before."""
        traded = it.element.before_parts.traded
        slack = traded and traded * self.per_metre(it)
        for reading in self.readings(it):
            amounts = reading if isinstance(reading, tuple) else (reading,)
            yield min(amounts) - slack, max(amounts) + slack


def meaning_of(element: Element, name: str) -> Meaning | None:
    """Return what a base quantity of this name means on the element, or None if that is not known."""
    return (_OF_WALLS if element.kind == "walls" else _OF_SLABS).get(name.removeprefix("Nominal"))


def _net_volumes(it: Dimensions) -> Readings:
    yield it.body_volume
    yield it.net_volume
    yield it.net_volume * it.solid_share
    if it.is_hollow:
        yield it.net_volume, it.gross_area * it.thicknesses[-1]
    if it.element.kind == "walls":
        yield it.volume_outside_slabs


def _gross_volumes(it: Dimensions) -> Readings:
    yield it.uncut_volume
    if it.element.kind == "walls":
        yield it.uncut_volume, _longest(it) * it.uncut_height * it.thicknesses[-1]
    yield it.net_volume * it.solid_share, max(it.gross_volume, it.uncut_volume)
    yield from _net_volumes(it)


def _is_bent(it: Dimensions) -> bool:
    """Tell whether it turns a corner or a ridge that its stacking does not follow."""
    element = it.element
    if element.has_body and element.materials.usage and element.layering.verdict is Verdict.FITS:
        return False
    return not it.is_hollow and it.thickness > 2 * it.gross_volume / it.gross_area


def _width(it: Dimensions) -> float:
    return it.gross_volume / it.gross_area if _is_bent(it) else it.thickness


def _has_gaps(it: Dimensions) -> bool:
    """Tell whether the plan of a straight wall lacks more than joins take, as with two leaves or ribs."""
    if not (isinstance(it.element, Wall) and isinstance(it.element.axis, Line)) or _is_bent(it):
        return False
    return bool(it.gross_plan.convex_hull.area - it.gross_plan.area > 2 * it.thickness**2)


def _mean_length(it: Dimensions) -> float:
    """Return how long a wall is midway between its faces."""
    plan = it.gross_plan.convex_hull if _has_gaps(it) else it.gross_plan
    return float(plan.area / _width(it))


def _length(it: Dimensions) -> float:
    if _is_bent(it):
        return it.gross_area / it.height
    # An Axis may be as stale as the quantity.
    return _axis_length(it) if abs(_axis_length(it) - it.length) <= 2 * it.thickness else it.length


def _is_nib(it: Dimensions) -> bool:
    """Tell whether it is a wall so short that it may as well run across the axis that is assumed for it."""
    wall = it.element
    is_assumed = isinstance(wall, Wall) and not (wall.drawn_axis or wall.materials.usage)
    return is_assumed and it.length < 5 * it.thickness


def _nib_faces(it: Dimensions) -> Readings:
    if _is_nib(it):
        yield it.net_volume / it.length, it.thickness * it.uncut_height


def _widths(it: Dimensions) -> Readings:
    yield it.thickness
    yield it.thicknesses[0], it.thicknesses[-1]
    yield it.thickness / it.element.stacking.slant  # measured level, or plumb
    if it.stated_layers:  # whether they fit the Body is another rule's question
        yield sum(layer.thickness for layer in it.stated_layers)
    yield it.gross_volume / it.gross_area, _width(it)
    if _is_nib(it):
        yield it.length


def _axis_length(it: Dimensions) -> float:
    drawn = it.element.drawn_axis if isinstance(it.element, Wall) else None
    return drawn.axis.length if drawn and drawn.axis else it.length


def _longest(it: Dimensions) -> float:
    return max(it.length, _axis_length(it))


def _lengths(it: Dimensions) -> Readings:
    yield it.length
    yield _axis_length(it)
    # A wall may be measured along either face, and to the near or the far side of the next wall.
    yield min(it.length, _axis_length(it)) - _width(it), _longest(it) + _width(it)
    shorter = 2 * _mean_length(it) - it.length
    yield min(shorter, it.length) - _width(it), it.length
    yield _length(it) - _width(it), _length(it) + _width(it)
    yield it.gross_plan.area / _width(it)  # the sum of its pieces
    yield it.net_length  # an opening may take a whole end
    if _is_nib(it):
        yield it.thickness


def _heights(it: Dimensions) -> Readings:
    yield it.uncut_height
    # Under a sloping top, any height will do between the lowest and the highest.
    mean = it.body_volume / it.gross_plan.area if not it.is_hollow else it.gross_area / it.length
    yield min(2 * mean - it.height, it.height), it.uncut_height
    yield it.gross_area / _length(it)  # along a leaning face
    yield it.net_height


def _mitres(it: Dimensions) -> float:
    """Return by how much a face of a wall may differ in area from its middle."""
    return max(_longest(it) - _mean_length(it), 0.0) * it.height


def _all_faces(it: Dimensions) -> tuple[float, float]:
    """Return the range from both sides of a wall to all of its surface. Revit and others count those."""
    length, height = _longest(it), it.uncut_height
    surface = 2 * (length * height + (length + height) * it.thickness)
    has_cavity = it.is_hollow or (len(it.solids) > 1 and _has_gaps(it))
    return 2 * (it.net_area if has_cavity else it.net_volume / it.thickness), surface


def _net_side_areas(it: Dimensions) -> Readings:
    yield it.body_volume / it.thickness
    yield it.net_volume / it.thickness
    yield _all_faces(it)
    # On the side of a reveal, an opening is wider than where it is clear.
    least = it.net_area if it.is_hollow or _has_gaps(it) else min(it.net_area, it.net_volume / _width(it))
    yield least - _mitres(it), it.net_area + _mitres(it)
    yield it.gross_area - _mitres(it), it.gross_area + _mitres(it)
    yield from _nib_faces(it)


def _gross_side_areas(it: Dimensions) -> Readings:
    yield it.length * it.uncut_height
    yield it.body_volume / it.thickness
    yield _all_faces(it)
    yield it.net_area, _longest(it) * it.uncut_height
    yield it.net_area - _mitres(it), _longest(it) * it.uncut_height
    yield it.gross_area
    yield from _nib_faces(it)


def _footprints(it: Dimensions) -> Readings:
    yield it.uncut_volume / it.uncut_height
    yield _axis_length(it) * it.thickness
    yield it.standing_area, max(it.gross_plan.area, _longest(it) * it.thicknesses[-1])


def _net_areas(it: Dimensions) -> Readings:
    yield it.body_volume / it.thickness
    yield it.net_volume / it.thickness
    if not it.is_hollow:  # Revit counts every face
        yield 2 * it.net_volume / it.thickness, it.surface_area
    yield it.net_area
    yield it.gross_area
    yield it.top_area
    yield it.net_plan.area


def _gross_areas(it: Dimensions) -> Readings:
    yield it.uncut_volume / it.thickness
    yield it.net_area, max(it.gross_area, it.uncut_volume / it.thickness)
    yield it.net_plan.area, it.gross_plan.area
    yield it.top_area, it.top_area * it.gross_volume / it.net_volume


def _outer_length(it: Dimensions) -> float:
    return float(sum(polygon.exterior.length for polygon in polygons_of(it.outline)))


def _perimeters(it: Dimensions) -> Readings:
    if isinstance(base := it.solids[0].base, Extrusion) and len(it.solids) == 1:
        yield sum(edge.length for edge in base.profile.outer)
    yield _outer_length(it), it.outline.length
    yield it.gross_plan.length, it.net_plan.length


def _slab_widths(it: Dimensions) -> Readings:
    """Yield the thickness, and each side of the slab, since some take its width to lie in plan."""
    yield it.thickness
    yield from it.extents
    yield it.thickness / it.rise  # measured plumb
    yield it.main_thickness or it.thickness
    yield from _widths(it)


def _cross_section(it: Dimensions) -> float:
    return it.height * it.thicknesses[-1]


_VOLUMES = {
    "NetVolume": Meaning(3, lambda it: it.net_volume, _net_volumes, _cross_section),
    "GrossVolume": Meaning(3, lambda it: it.gross_volume, _gross_volumes, _cross_section),
}
_OF_WALLS = _VOLUMES | {
    "Length": Meaning(1, _length, _lengths, lambda it: 1.0),
    "Width": Meaning(1, _width, _widths),
    "Height": Meaning(1, lambda it: it.height, _heights),
    "NetSideArea": Meaning(2, lambda it: it.net_area, _net_side_areas, lambda it: it.height),
    "GrossSideArea": Meaning(2, lambda it: it.gross_area, _gross_side_areas, lambda it: it.height),
    "NetFootprintArea": Meaning(2, lambda it: it.standing_area, _footprints, _width),
    "GrossFootprintArea": Meaning(2, lambda it: it.gross_plan.area, _footprints, _width),
}
_OF_SLABS = _VOLUMES | {
    "Width": Meaning(1, lambda it: it.main_thickness or _width(it), _slab_widths),
    "Perimeter": Meaning(1, _outer_length, _perimeters),
    "NetArea": Meaning(2, lambda it: it.net_area, _net_areas),
    "GrossArea": Meaning(2, lambda it: it.gross_area, _gross_areas),
}
