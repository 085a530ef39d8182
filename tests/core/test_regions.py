"""Shapes in a plane."""

import numpy as np
import pytest
import shapely

from wallwright.geometry.regions import grown, regions_of, welded


def test_triangles_that_almost_coincide_are_welded_without_losing_their_area():
    """They are the two ends of a doorway of 62 by 2,032 mm, with the rounding errors of a real model."""
    right, top = -2.1024848528838902e-15, 2.032
    corner = -2.1024847771384214e-15, 1.1376002993954041e-21
    triangles = [
        [(-0.0620000000000021, 2.48837855087878e-17), (-0.06200000000000105, top), corner],
        [
            (-0.06200000000000105, top),
            (right, 3.620096952742703e-21),
            (-0.0620000000000021, 1.2657269266544564e-17),
        ],
        [(-0.0620000000000021, 3.617259861177171e-17), (right, top), (-0.06200000000000209, top)],
        [(-0.06200000000000105, top), (right, top), corner],
    ]
    assert welded(shapely.polygons(triangles), 1e-6).area == pytest.approx(0.062 * 2.032)


@pytest.mark.parametrize("by", [5e-5, -5e-5])
def test_a_knot_that_rounding_has_left_at_a_corner_grows_no_spike(by):
    random = np.random.default_rng(1)
    corners = np.repeat([(0, 0), (0, 2.4), (1.3, 2.4), (1.3, 0)], 3, axis=0)
    knotted = shapely.polygons(corners + random.normal(scale=1e-14, size=(200, 12, 2)))
    knotted = knotted[shapely.is_valid(knotted)]
    assert len(knotted) > 5
    for shape in grown(knotted, by):
        assert shape.bounds == pytest.approx((-by, -by, 1.3 + by, 2.4 + by), abs=1e-9)
        assert shape.length == pytest.approx(7.4 + 8 * by)


@pytest.mark.parametrize("start", range(7))
@pytest.mark.parametrize("reach", [2e-6, 0.002, -0.002])
def test_a_whisker_without_width_is_no_part_of_an_outline(reach, start):
    """Written to ten digits, such an outline would touch itself, and a kernel could not cut with it."""
    corners = [(0, 0), (1, 0), (1, -reach), (1 + 1e-12, 0), (3, 0), (3, 2), (0, 2)]
    (region,) = regions_of(shapely.Polygon(corners[start:] + corners[:start]))
    assert [edge.start for edge in region.outer] == [(0, 0), (3, 0), (3, 2), (0, 2)]
