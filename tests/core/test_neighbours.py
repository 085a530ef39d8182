"""The spatial index finds what comparing each box with every other finds."""

from itertools import combinations

import numpy as np
import pytest

from building import Building
from wallwright.elements.element import all_walls
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.survey import Survey
from wallwright.geometry.box_index import BoxIndex
from wallwright.settings import Settings


@pytest.mark.parametrize("gap", [-0.2, 0.0, 0.5])
@pytest.mark.parametrize("count", [0, 1, 150])
def test_the_index_agrees_with_comparing_all_pairs(count, gap):
    random = np.random.default_rng(count)
    lows = random.uniform(-10, 10, (count, 3))
    boxes = np.stack([lows, lows + random.exponential(3, (count, 3))], axis=1)
    expected = [
        [a, b]
        for a, b in combinations(range(count), 2)
        if (boxes[a, 0] <= boxes[b, 1] + gap).all() and (boxes[b, 0] <= boxes[a, 1] + gap).all()
    ]
    assert BoxIndex(boxes).pairs(gap).tolist() == expected


def test_neighbours_are_of_one_kind_and_may_have_a_body_or_parts():
    b = Building("IFC4", "ft")
    b.wall("First")
    b.elemented_wall("In line", at=(4000, 0, 0))
    b.wall("Above", at=(0, 0, 2800), body=b.mesh_box((0, 0, 0), (3000, 300, 2800)))
    b.wall("Apart", at=(-50, 0, 0), degrees=180)
    b.wall("Without a shape", body=None)
    b.element("IfcSlab", body=b.box((0, 0, -200), (4000, 4000, 0)))
    survey = Survey(b.ifc, Settings())
    first, *_, shapeless = all_walls(survey)
    neighbours = neighbours_of(survey)

    assert [each.name for each in neighbours.near(first)] == ["In line", "Above"]
    assert [each.name for each in neighbours.near(first, 0.05)] == ["In line", "Above", "Apart"]
    assert neighbours.near(shapeless) == []
    assert [(a.name, b.name) for a, b in neighbours.pairs("walls")] == [
        ("First", "In line"),
        ("First", "Above"),
    ]
