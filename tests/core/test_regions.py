"""Shapes in a plane."""

import pytest
import shapely

from wallwright.geometry.regions import welded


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
