"""Draws a section through the layers of a wall type, with their thicknesses."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from wallwright.geometry.curves import Point
from wallwright.quantities.drawings import BuildUp
from wallwright.reports.measures import Measures
from wallwright.reports.takeoff.lettering import LINE, Area, Label, length_of, path_of, spread

# Sections are at 1:10 where that is not too wide. All sizes are in tenths of a millimetre on paper.
_SCALE, _WIDEST, _HEIGHT = 1000, 600, 150
_STEM = 30


class Section(NamedTuple):
    """A Section is ready for SVG. It has the left and right edge of each layer of its build-up."""

    build_up: BuildUp
    paper: Area
    bands: Sequence[tuple[float, float]]
    height: float
    rules: str
    figures: Sequence[Label]


def section_of(build_up: BuildUp, measures: Measures) -> Section:
    """Return the drawing of a build-up, with each layer's number above it and its thickness below."""
    thicknesses = [layer.thickness for layer in build_up.layers]
    scale = _SCALE if sum(thicknesses) * _SCALE < _WIDEST else _WIDEST / sum(thicknesses)
    bands = list(pairwise(accumulate((scale * each for each in thicknesses), initial=0.0)))
    middles = [(left + right) / 2 for left, right in bands]
    places = spread(middles, gap=max(LINE, length_of(str(len(bands)))) + 8)
    rules: list[list[Point]] = []
    figures = []
    for number, (thickness, x, moved) in enumerate(zip(thicknesses, middles, places, strict=True), start=1):
        text = measures.size(thickness)
        rules += [
            [(x, 0.0), (x, -8.0), (moved, -_STEM)],
            [(x, _HEIGHT), (x, _HEIGHT + 8), (moved, _HEIGHT + _STEM)],
        ]
        figures.append(Label(str(number), moved, -_STEM - LINE / 2))
        figures.append(Label(text, moved, _HEIGHT + _STEM + 5 + length_of(text) / 2, is_turned=True))
    corners = [(0.0, 0.0), (bands[-1][1], 0.0), *(each for label in figures for each in label.area.corners)]
    return Section(build_up, Area.around(corners, margin=4), bands, _HEIGHT, path_of(rules), figures)
