"""Frames are made of what can be bought: channels, plies, and the sheets and lengths that they name."""

from itertools import combinations

import ifcopenshell
import pytest

import wallwright
from building import Building
from converting import convert, material_of, parts_of, volume
from frames import STUD_WALL, foreign_frame, solid
from wallwright import FramingSettings
from wallwright.conversion.to_parts.framed_layers import is_metal
from wallwright.elements.layers import Layer

MODELS = [("IFC2X3", "ft"), ("IFC4", "mm"), ("IFC4X3", "m")]


@pytest.mark.parametrize(
    ("schema", "unit", "preset", "flange"), [(*MODELS[0], "us-16", 38.1), (*MODELS[2], "metric-400", 45)]
)
def test_a_layer_of_metal_studs_becomes_channels_with_any_preset(schema, unit, preset, flange):
    b = Building(schema, unit)
    wall = b.wall(length=2000, height=2400, layers=[("Metal - Stud Layer", 92)])
    b.opening(wall, (500, -100, 900), (1400, 200, 2000))
    wall, result = convert(b.ifc, wall, "elemented", framing=preset)
    assert "0.6 mm thick" in result.notes[0]
    (sole,) = (part for part in parts_of(wall) if part.Name == "Sole plate")
    assert volume(sole) == pytest.approx((92 + 2 * (flange - 0.6)) * 0.6 * 2000, rel=1e-4)
    assert {material_of(p).Name for p in parts_of(wall) if p.Name != "Insulation"} == {"Metal - Stud Layer"}
    assert [part.Name for part in parts_of(wall)].count("Lintel") == 2

    # Insulation fills the hollows too. Only the play between a stud and the faces of its track stays empty.
    pieces = [solid(part, openings=False) for part in parts_of(wall)]
    assert sum(each.volume() for each in pieces) == pytest.approx((2 * 2.4 - 0.9 * 1.1) * 0.092, rel=0.004)
    assert max((a ^ b).volume() for a, b in combinations(pieces, 2)) < 1e-8
    convert(b.ifc, wall, "standard")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *((name, True) for name in ("Metallständer", "Light gauge framing", "Steel studs, timber noggins")),
        *((name, False) for name in ("Timber studs with steel straps", "Studs", "Holzständer")),
        *((name, False) for name in ("Stahlbeton", "Steel-reinforced concrete")),
    ],
)
def test_metal_is_told_from_timber(name, expected):
    assert is_metal(Layer(None, 0, 0.1, name)) == expected


@pytest.mark.parametrize(
    ("preset", "depth", "plies"),
    [
        ("metric-600", 90, [(0, 45), (45, 90)]),
        ("metric-600", 145, [(0, 45), (45, 90), (100, 145)]),
        ("metric-600", 70, [(0, 45)]),
        ("metric-600", 38, [(0, 38)]),
        ("us-16", 88.9, [(0, 38.1), (50.8, 88.9)]),
    ],
)
def test_a_lintel_is_built_up_from_plies_as_thick_as_the_studs(preset, depth, plies):
    b = Building(unit="in")
    wall = b.wall(length=2000, height=2400, layers=[("Timber studs", depth)])
    b.opening(wall, (500, -100, 900), (1400, 200, 2000))
    wall, _ = convert(b.ifc, wall, "elemented", framing=preset)
    found = (solid(part).bounding_box()[1::3] for part in b.ifc.by_type("IfcBeam"))
    from_left_face = ((round(depth - 1000 * high, 1), round(depth - 1000 * low, 1)) for low, high in found)
    assert sorted(from_left_face) == plies
    assert sum(map(volume, parts_of(wall))) == pytest.approx((2000 * 2400 - 900 * 1100) * depth, rel=1e-4)


def test_a_trimmed_lintel_is_bought_at_the_depth_that_it_is_ripped_from():
    b = Building()
    b.opening(b.wall(length=2000, height=2400, layers=STUD_WALL), (500, -100, 900), (1400, 200, 2240))
    wallwright.convert(b.ifc, "elemented", framing="metric-600")
    takeoff = wallwright.takeoff(b.ifc)
    assert [(cut.section, cut.count) for cut in takeoff.cuts if "Lintel" in cut.roles] == [
        ((0.045, 0.115), 2)
    ]
    assert {row.section for row in takeoff.stock} == {(0.045, 0.095), (0.045, 0.145)}


@pytest.mark.parametrize(("schema", "unit"), MODELS)
def test_each_frame_is_bought_in_the_sizes_that_it_was_laid_out_for(schema, unit):
    b = Building(schema, unit)
    big = FramingSettings(spacing_mm=625, sheet_width_mm=1250, sheet_height_mm=3000, stock_lengths_mm=(5000,))
    usual = FramingSettings(stock_lengths_mm=(2400,))
    first = b.wall(length=5000, height=3000, layers=STUD_WALL).id()
    second = b.wall(length=2400, height=2400, layers=STUD_WALL, at=(0, 3000, 0)).id()
    wallwright.convert(b.ifc, "elemented", framing=big, walls=[first])
    wallwright.convert(b.ifc, "elemented", framing=usual, walls=[second])
    takeoff = wallwright.takeoff(ifcopenshell.file.from_string(b.ifc.to_string()), framing="us-16")
    assert [(each.size, each.count) for each in takeoff.sheets] == [((1.2, 2.4), 4), ((1.25, 3.0), 8)]
    assert [(row.length, row.special) for row in takeoff.stock] == [(2.4, False), (5.0, False)]


def test_sizes_that_are_assumed_for_another_programs_frame_are_remarked_on():
    b = Building()
    foreign_frame(b, [("Stud", None, (0, 0, 0), (45, 95, 2400))])
    assert any("usual ones are assumed" in remark.note for remark in wallwright.takeoff(b.ifc).remarks)
    assert not any("usual" in remark.note for remark in wallwright.takeoff(b.ifc, framing="us-16").remarks)
