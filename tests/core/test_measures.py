"""Figures in metric and imperial units, against the definitions of the inch and the pound."""

import pytest

from wallwright import WallwrightError
from wallwright.reports.measures import measures_for

INCH = 0.0254
METRIC, IMPERIAL = measures_for("metric"), measures_for("imperial")


@pytest.mark.parametrize(
    ("inches", "length", "size"),
    [
        (92.625, "7'-8 5/8\"", "92 5/8 in"),
        (120, "10'-0\"", "120 in"),
        (12.5, "1'-0 1/2\"", "12 1/2 in"),
        (11.98, "1'-0\"", "12 in"),
        (3.53, '3 1/2"', "3 1/2 in"),
        (0.4375, '7/16"', "7/16 in"),
        (0.006, '0"', "0.006 in"),
        (0, '0"', "0 in"),
    ],
)
def test_inches_are_given_to_the_sixteenth(inches, length, size):
    assert (IMPERIAL.length(inches * INCH), IMPERIAL.size(inches * INCH)) == (length, size)


@pytest.mark.parametrize(
    ("millimetres", "material", "name"),
    [
        ((38.1, 88.9), "SPF", "2x4"),
        ((38, 89), None, "2x4"),
        ((38.1, 184.15), None, "2x8"),
        ((19.05, 88.9), None, "1x4"),
        ((88.9, 139.7), None, "4x6"),
        ((139.7, 190.5), None, "6x8"),
        ((38.1, 241.3), "LVL", "1 1/2 × 9 1/2 in"),
        ((45, 95), None, "1 3/4 × 3 3/4 in"),
        ((38.1, 88.9), "Steel stud", "1 1/2 × 3 1/2 in"),
    ],
)
def test_only_lumber_has_a_nominal_name(millimetres, material, name):
    assert IMPERIAL.section(tuple(each / 1000 for each in millimetres), material) == name


def test_stock_is_sold_by_the_foot_unless_it_is_precut():
    sizes = [(96 * INCH,), (92.625 * INCH,), (48 * INCH, 96 * INCH)]
    assert [IMPERIAL.stock(*sides) for sides in sizes] == ["8 ft", "92 5/8 in", "4 × 8 ft"]


def test_areas_volumes_and_masses():
    units = IMPERIAL.area, IMPERIAL.volume, IMPERIAL.mass
    assert [f"{unit.figure(100)} {unit.symbol}" for unit in units] == [
        "1,076.39 sq ft",
        "3,531.47 cu ft",
        "220 lb",
    ]


def test_millimetres_keep_their_tenth_however_long():
    assert [METRIC.length(each) for each in (2.35268, 2.4, 123.4567, -1e-9)] == [
        "2352.7",
        "2400",
        "123456.7",
        "0",
    ]


def test_an_unknown_system_lists_the_choices():
    with pytest.raises(WallwrightError, match="metric, imperial"):
        measures_for("imperal")
